#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "text/decimal_mark.hpp"
#include "text/record.hpp"
#include "text/table_header.hpp"

namespace creepwave::text {

/// Reads a table as instruments, spreadsheets and people write it. Below the header, each line is
/// a row, is plainly not one, or is refused. Messages start with the line, and name no file.
class TableReader {
 public:
  /// `text` is as `decode` gives it. It and `spec`, which columns index, outlive the reader.
  TableReader(std::string_view text, const TableSpec& spec);

  [[nodiscard]] std::size_t layout() const { return header_.layout; }
  [[nodiscard]] bool has(std::size_t column) const { return header_.columns[column].present; }
  [[nodiscard]] const std::vector<std::string>& unknown_headings() const {
    return header_.unknown_headings;
  }

  /// Sets the unit of a column, which must not contradict the header.
  void set_unit(std::size_t column, Unit unit);

  /// Moves to the next row; false after the last. A table with no rows is refused.
  bool next();

  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] std::string_view cell(std::size_t column) const;

  /// The cell in SI units or degrees. Only a length must have its unit named.
  Quantity number(std::size_t column);

  /// Whether a number other than 0 has been read from the column with no unit named.
  [[nodiscard]] bool assumed_unit(std::size_t column) const { return assumed_[column]; }

  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  [[nodiscard]] bool is_remark(std::string_view row) const;
  bool read_units_row();
  void check_shape();
  Quantity convert(std::size_t column);

  const TableSpec& spec_;
  TableHeader header_;
  std::string_view rest_;
  Record record_;
  std::size_t line_;
  std::size_t rows_ = 0;
  std::size_t least_width_ = 0;
  DecimalMark decimal_mark_;
  std::vector<bool> assumed_;
};

}  // namespace creepwave::text
