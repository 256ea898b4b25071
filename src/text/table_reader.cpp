#include "text/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

/// "#N/A", "#DIV/0!" or "#NAME?", which stand for a value and are not comments.
bool is_spreadsheet_error(std::string_view cell) {
  return cell == "#N/A" || cell == "#NV" ||
         (cell.starts_with('#') && cell.find(' ') == std::string_view::npos &&
          (cell.ends_with('!') || cell.ends_with('?')));
}

bool is_summary(std::string_view cell) {
  if (cell.empty() || !is_letter(cell.front())) {
    return false;
  }
  const std::string key = name_key(cell);
  return key == "total" || key == "totals" || key == "sum" || key == "mean" || key == "average";
}

/// "NaN", "Nan", "-nan(ind)" or "NaN+NaNi".
bool says_nan(std::string_view cell) {
  return cell.find_first_of("nN") != std::string_view::npos && symbol_key(cell).starts_with("nan");
}

/// Where the sign before a second number stands, as in "1e-3-2i"; or the end.
std::size_t second_sign(std::string_view text) {
  for (std::size_t at = 1; at < text.size(); ++at) {
    if ((text[at] == '+' || text[at] == '-') && text[at - 1] != 'e' && text[at - 1] != 'E') {
      return at;
    }
  }
  return text.size();
}

std::string_view name_of(Unit unit, Dimension dimension) {
  for (std::string_view name : split(unit_choices(dimension), ' ')) {
    name.remove_suffix(name.ends_with(',') ? 1 : 0);
    if (find_unit(name, dimension) == unit) {
      return name;
    }
  }
  return "another unit";
}

}  // namespace

TableReader::TableReader(std::string_view text, const TableSpec& spec,
                         const std::vector<std::string>& headings)
    : spec_(spec),
      header_(headings.empty() ? find_header(text, spec) : place_header(text, spec, headings)),
      rest_(header_.text.data() + header_.text.size(), text.data() + text.size()),
      line_(header_.line),
      assumed_(spec_.columns.size()),
      imposed_(spec_.columns.size()),
      has_unknown_unit_(spec_.columns.size()) {
  record_.lines = std::count(header_.text.begin(), header_.text.end(), '\n');
}

void TableReader::refuse(std::string_view cause) const {
  throw InputError(fmt::format("line {}: {}", line_, cause));
}

void TableReader::refuse_unit_below(std::size_t index) const {
  throw InputError(fmt::format(
      "line {}: {} is not known as a unit of the column {}; give the values in SI units",
      units_line_, quote(units_below_.at(index)), quote(header_.headings[index])));
}

std::string TableReader::heading_with_unit(std::size_t index) const {
  const std::string& heading = header_.headings[index];
  const std::string unit = index < units_below_.size() ? units_below_[index] : "";
  const std::size_t tag = std::min(heading.find('@'), heading.size());
  const std::string name = heading.substr(0, tag);
  if (find_unit(unit, Dimension::none) || symbol_key(name).ends_with(symbol_key(unit))) {
    return heading;
  }
  return fmt::format("{} ({}){}", name, unit, heading.substr(tag));
}

void TableReader::offer_unit(std::size_t column, Unit unit) {
  header_.columns[column].unit = header_.columns[column].unit.value_or(unit);
}

void TableReader::impose_unit(std::size_t column, std::string_view name) {
  const Dimension dimension = spec_.columns[column].dimension;
  const std::optional<Unit> unit = find_unit(name, dimension);
  if (!unit) {
    throw InputError(fmt::format("unit is {}; for the {} it must be {}", quote(name),
                                 spec_.columns[column].label, unit_choices(dimension)));
  }
  imposed_[column] = true;
  if (const std::optional<Unit> stated = std::exchange(header_.columns[column].unit, unit)) {
    warn_of_other_unit(column, *stated);
  }
}

void TableReader::warn_of_other_unit(std::size_t column, Unit stated) {
  const Unit used = header_.columns[column].unit.value_or(stated);
  const ColumnSpec& spec = spec_.columns[column];
  if (stated != used && !std::exchange(has_warned_of_unit_, true)) {
    header_.warnings.push_back(fmt::format("it gives the {} in {}, and unit={} wins over that",
                                           spec.label, name_of(stated, spec.dimension),
                                           name_of(used, spec.dimension)));
  }
}

void TableReader::state_unit(std::size_t column, Unit unit) {
  FoundColumn& found = header_.columns[column];
  if (imposed_[column]) {
    warn_of_other_unit(column, unit);
  } else if (found.unit.value_or(unit) != unit) {
    refuse(fmt::format("the column {} is given two different units; keep one",
                       quote(heading(column))));
  } else {
    found.unit = unit;
  }
}

std::string_view TableReader::cell(std::size_t column) const {
  return has(column) ? record_.cell(header_.columns[column].index) : std::string_view();
}

bool TableReader::is_remark(std::string_view row) const {
  if (record_.cells.empty() || row == trim(header_.text) || row == "```") {
    return true;
  }
  if (row.find_first_of("#%!") != 0) {
    return row.find_first_not_of("-=|:+, \t;") == std::string_view::npos &&
           row.find("---") != std::string_view::npos;  // a rule under the header
  }
  // "#1" may be a label and "#N/A" a value, so a mark alone does not make a comment of a row.
  const std::vector<std::size_t>& layout = spec_.layouts[header_.layout];
  const bool has_value = std::any_of(layout.begin(), layout.end(), [&](std::size_t column) {
    return number_length(cell(column)) > 0 || is_spreadsheet_error(cell(column));
  });
  const bool starts_with_number =
      std::any_of(layout.begin(), layout.end(),
                  [&](std::size_t column) { return header_.columns[column].index == 0; });
  return !has_value || row.substr(1).starts_with(' ') ||
         (starts_with_number && !is_spreadsheet_error(record_.cell(0)) && !row.starts_with("###"));
}

bool TableReader::read_units_row() {
  const auto unit_in = [&](std::size_t column) {
    return find_unit(cell(column), spec_.columns[column].dimension);
  };
  bool has_unit = false;
  bool has_dash = false;
  bool has_word = false;
  for (const std::size_t column : spec_.layouts[header_.layout]) {
    if (unit_in(column)) {
      has_unit = has_unit || spec_.columns[column].dimension != Dimension::none;
    } else if (number_length(plain_characters(cell(column))) > 0) {
      return false;
    } else {
      has_dash = has_dash || cell(column) == "-";
      has_word = has_word || !symbol_key(cell(column)).empty();
    }
  }
  if (!has_unit && (has_word || !has_dash)) {
    return false;
  }
  units_below_.assign(record_.cells.begin(), record_.cells.end());
  units_line_ = line_;
  for (std::size_t column = 0; column < spec_.columns.size(); ++column) {
    if (const std::optional<Unit> unit = unit_in(column)) {
      state_unit(column, *unit);
    } else if (has(column) && !imposed_[column]) {
      has_unknown_unit_[column] =
          !match_heading(heading_with_unit(header_.columns[column].index), {spec_.columns[column]});
    }
  }
  return true;
}

void TableReader::check_shape() {
  const std::size_t width = record_.cells.size();
  // Two stray quotes, such as ditto marks, would make one cell of the rows between them.
  if (record_.open_quote ||
      (record_.lines > 1 && record_.separators_across_lines + 1 >= record_.written_cells)) {
    refuse("a quote opens a cell and does not close it; close it or remove it");
  }
  if (is_summary(record_.cell(0))) {
    refuse(fmt::format("{} marks a summary, which is not data; remove the row",
                       quote(record_.cell(0))));
  }
  // Notes at the end of a row may be left out. Numbers may not: the rest could have shifted.
  for (std::size_t index = 0; rows_ == 0 && index < width; ++index) {
    least_width_ = number_length(record_.cells[index]) > 0 ? index + 1 : least_width_;
  }
  const std::size_t columns = header_.headings.size();
  if (rows_ == 0 && is_spacing(header_.separator) && least_width_ == width) {
    least_width_ = columns;  // blanks cannot mark an empty cell
  }
  // HFSS may write one NaN for all the values at a point outside its model.
  const bool cut_short = record_.written_cells < least_width_ && !says_nan(record_.cells.back());
  if (width > columns || cut_short) {
    refuse(fmt::format(
        "the row has {} {} and {}; {}", width, width == 1 ? "cell" : "cells",
        header_.text.empty() ? fmt::format("{} columns are named", columns)
                             : fmt::format("the header at line {} has {}", header_.line, columns),
        width > columns && header_.separator == ','
            ? "give each a heading, and with decimal commas separate the cells by semicolons"
            : "give each column one value, or start the line with # if it is a comment"));
  }
}

bool TableReader::next() {
  while (!rest_.empty()) {
    line_ += record_.lines;
    record_.read(rest_, header_.separator);
    const std::string_view first_line = rest_.substr(0, rest_.find('\n'));
    if (is_remark(trim(first_line))) {
      record_.lines = 1;
      rest_.remove_prefix(std::min(first_line.size() + 1, rest_.size()));
      continue;
    }
    rest_.remove_prefix(record_.length);
    if (rows_ > 0 || !read_units_row()) {
      check_shape();
      ++rows_;
      return true;
    }
  }
  if (rows_ == 0) {
    throw InputError(fmt::format("line {}: there are no rows below the header", header_.line));
  }
  if (header_.separator != ';') {  // semicolons are what goes with decimal commas
    decimal_mark_.require_certain();
  }
  return false;
}

Quantity TableReader::convert(std::size_t column) {
  const Dimension dimension = spec_.columns[column].dimension;
  const std::string_view written = cell(column);
  if (written.empty()) {
    throw InputError("the cell is empty; fill it in, or remove the row");
  }
  const std::string_view plain = decimal_mark_.normalise(written, line_);
  const std::size_t length = number_length(plain);
  std::optional<Unit> unit = header_.columns[column].unit;
  bool valid = length > 0;
  if (valid && length < plain.size()) {
    const std::string_view name = trim(plain.substr(length));
    const std::optional<Unit> own = find_suffix(name, dimension);
    valid = own && dimension != Dimension::none && name.find_first_of("+-.,*/") != 0;
    if (valid && unit && unit != own) {
      throw InputError(fmt::format("{} is not in the column's unit; use one unit", quote(written)));
    }
    unit = own;
  }
  const bool radians = unit.value_or(Unit{}).radians;
  const std::optional<double> value = to_real(plain.substr(0, length), unit.value_or(Unit{}));
  if (!valid || !value || (radians && std::isinf(to_degrees({*value, true})))) {
    throw InputError(
        fmt::format("{} is not a finite number; correct it, or remove the row", quote(written)));
  }
  if (!unit && *value != 0) {
    if (dimension == Dimension::length) {
      throw InputError(
          fmt::format("{} has no unit; name it in the header, as in {}_mm, or after the file, as "
                      "in FILE,unit=mm",
                      quote(written), spec_.columns[column].label));
    }
    assumed_[column] = true;
  }
  return {*value, radians};
}

Quantity TableReader::number(std::size_t column) {
  if (has_unknown_unit_[column]) {
    refuse_unit_below(header_.columns[column].index);
  }
  try {
    return convert(column);
  } catch (const InputError& error) {
    refuse(fmt::format("column {}: {}", quote(heading(column)), error.what()));
  }
}

Complex TableReader::complex_at(std::size_t index) {
  const std::string_view written = record_.cell(index);
  if (written.empty() || says_nan(written)) {
    return {NAN, NAN};
  }
  try {
    if (number_length(written) == written.size()) {
      if (const std::optional<double> real = to_real(decimal_mark_.normalise(written, line_))) {
        return *real;
      }
    }
    const std::string plain = replace_all(plain_characters(written), "+-", "-");
    std::string_view text = trim(plain);
    const bool in_brackets = text.starts_with('(') && text.ends_with(')');
    if (in_brackets) {
      text = trim(text.substr(1, text.size() - 2));
    }
    const std::size_t sign = second_sign(text);
    std::string number(decimal_mark_.normalise(trim(text.substr(0, sign)), line_));
    if (sign < text.size()) {
      number += text[sign];
      number += decimal_mark_.normalise(trim(text.substr(sign + 1)), line_);
    }
    if (const std::optional<Complex> value =
            to_complex(in_brackets ? '(' + number + ')' : number)) {
      return *value;
    }
    throw InputError(
        fmt::format("{} is not a finite number, such as 1.2 or 1.2-3.4i; correct it, "
                    "or write NaN to leave the point out",
                    quote(written)));
  } catch (const InputError& error) {
    refuse(fmt::format("column {}: {}", quote(header_.headings[index]), error.what()));
  }
}

}  // namespace creepwave::text
