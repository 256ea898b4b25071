#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "output/glossary.hpp"

namespace creepwave::cli {

/// One column of a table. Its unit and width follow from the rows so far, and never shrink, so that
/// a long table seldom needs new headings.
class TableColumn {
 public:
  /// It shows the column `index` of `columns`, which must outlive it.
  TableColumn(std::span<const Column> columns, std::size_t index, Meaning meaning);

  [[nodiscard]] const Meaning& meaning() const { return meaning_; }
  [[nodiscard]] std::size_t index() const { return index_; }
  [[nodiscard]] bool varies() const { return varies_; }

  /// Takes note of a page of whole rows.
  void survey(std::span<const double> cells);
  /// Makes the text of that page. Returns whether a level may be below the floor of its error.
  bool lay_out(std::span<const double> cells);

  /// "Frequency 2.45 GHz", for one that does not vary.
  [[nodiscard]] std::string title() const;

  /// These are all as wide as `width`.
  [[nodiscard]] std::size_t width() const;
  [[nodiscard]] std::string heading() const;
  [[nodiscard]] std::string unit() const;
  [[nodiscard]] std::string cell(std::size_t row) const;

 private:
  [[nodiscard]] const Column& column() const { return columns_[index_]; }
  [[nodiscard]] bool is_label() const { return column().kind == Column::Kind::label; }
  [[nodiscard]] std::string coordinate_text(double value, int digits) const;
  [[nodiscard]] std::string text_of(const double* row) const;
  [[nodiscard]] std::string aligned(const std::string& words) const;

  std::span<const Column> columns_;
  std::size_t index_;
  Meaning meaning_;
  bool has_rows_ = false;
  bool varies_ = false;
  double first_ = 0;
  double last_ = 0;
  double largest_ = 0;
  std::string unit_;
  /// One `unit_`, in the unit of the cells.
  double scale_ = 1;
  int coordinate_digits_ = 6;
  std::vector<std::string> texts_;
  /// The widths on either side of the decimal point.
  std::size_t before_ = 0;
  std::size_t after_ = 0;
};

}  // namespace creepwave::cli
