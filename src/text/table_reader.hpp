#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "creepwave/types.hpp"
#include "text/decimal_mark.hpp"
#include "text/record.hpp"
#include "text/table_header.hpp"

namespace creepwave::text {

/// Reads a table as instruments, spreadsheets and people write it. Below the header, each line is
/// a row, is plainly not one, or is refused. Messages start with the line, and name no file.
class TableReader {
 public:
  /// `text` is as `decode` gives it. It and `spec`, which columns index, outlive the reader.
  /// Any `headings` take the place of a header.
  TableReader(std::string_view text, const TableSpec& spec,
              const std::vector<std::string>& headings = {});

  [[nodiscard]] std::size_t layout() const { return header_.layout; }
  [[nodiscard]] bool has(std::size_t column) const { return header_.columns[column].present; }
  [[nodiscard]] const TableHeader& header() const { return header_; }
  [[nodiscard]] const std::string& heading(std::size_t column) const {
    return header_.headings[header_.columns[column].index];
  }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return header_.warnings; }

  /// A unit that the file names elsewhere, for a column whose heading names none.
  void offer_unit(std::size_t column, Unit unit);

  /// The value of `unit=`. It wins over the file's, with a warning.
  void impose_unit(std::size_t column, std::string_view name);

  /// For a table that is a later part of its file.
  void count_lines_from(std::size_t lines_before) {
    line_ += lines_before;
    header_.line += lines_before;
  }

  /// Moves to the next row; false after the last. A table with no rows is refused.
  bool next();

  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] std::string_view cell(std::size_t column) const;

  /// The cell in SI units or degrees. Only a length must have its unit named.
  Quantity number(std::size_t column);

  /// Whether a number other than 0 has been read from the column with no unit named.
  [[nodiscard]] bool assumed_unit(std::size_t column) const { return assumed_[column]; }

  /// A cell by its place in the row, for columns that the TableSpec cannot name in advance.
  [[nodiscard]] std::string_view cell_at(std::size_t index) const { return record_.cell(index); }

  /// The same as a real number or as "1.2-3.4i". NaN if it is empty or says so.
  Complex complex_at(std::size_t index);

  /// Once a row has been read: a heading with what a row of units adds to it.
  [[nodiscard]] std::string heading_with_unit(std::size_t index) const;

  [[noreturn]] void refuse(std::string_view cause) const;
  [[noreturn]] void refuse_unit_below(std::size_t index) const;

 private:
  [[nodiscard]] bool is_remark(std::string_view row) const;
  void state_unit(std::size_t column, Unit unit);
  void warn_of_other_unit(std::size_t column, Unit stated);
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
  std::vector<bool> imposed_;
  /// The row of units, if there is one, and the columns for which it has one that is not known.
  std::vector<std::string> units_below_;
  std::size_t units_line_ = 0;
  std::vector<bool> has_unknown_unit_;
  bool has_warned_of_unit_ = false;
};

}  // namespace creepwave::text
