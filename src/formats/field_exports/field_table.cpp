#include "formats/field_exports/field_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "text/context.hpp"
#include "text/points_reader.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

/// Where the cells of a row are.
struct FieldCells {
  std::vector<std::size_t> values;
  std::optional<std::size_t> frequency;
  std::optional<Unit> frequency_unit;
  std::optional<std::size_t> polarisation;
};

const std::vector<ColumnSpec>& case_columns() {
  static const std::vector<ColumnSpec> cases{
      {"frequency", {"frequency", "freq", "f"}, Dimension::frequency},
      {"polarisation", {"pol", "polarisation", "polarization"}}};
  return cases;
}

/// Where x and y give the place, "Angle" after a value is its phase, and not phi.
bool is_phase_of_last(const TableReader& table, std::size_t index, const FieldCells& cells) {
  const std::optional<FieldHeading> meaning = parse_field_heading(table.header().headings[index]);
  return table.layout() == 0 && !cells.values.empty() && cells.values.back() + 1 == index &&
         meaning && meaning->part == FieldHeading::Part::phase;
}

FieldCells find_field_cells(const TableReader& table, std::vector<FieldColumn>& columns) {
  FieldCells cells;
  std::string others;
  std::string like_frequency;
  for (std::size_t index = 0; index < table.header().headings.size(); ++index) {
    if (!std::ranges::binary_search(table.header().unknown, index) &&
        !is_phase_of_last(table, index, cells)) {
      continue;
    }
    const std::string& heading = table.header().headings[index];
    const std::optional<HeadingMatch> match = match_heading(heading, case_columns());
    if (heading == "tx_rho_m") {
      table.refuse("it holds the transmitter at several places; keep one, without the tx_ columns");
    } else if (match && match->column == 0) {
      cells.frequency = index;
      cells.frequency_unit = match->unit;
    } else if (match) {
      cells.polarisation = index;
    } else if (const std::optional<FieldHeading> meaning = parse_field_heading(heading)) {
      cells.values.push_back(index);
      columns.push_back({heading, *meaning});
    } else {
      others += (others.empty() ? "" : ", ") + heading;
      like_frequency = names_a_frequency(heading) ? heading : like_frequency;
    }
  }
  // Passed over, it would pool the rows of all frequencies.
  if (!cells.frequency && !like_frequency.empty()) {
    table.refuse(fmt::format(
        "the column {} looks like the frequency, but cannot be read as that; name it as in "
        "freq_hz, or rename it if it is something else",
        quote(like_frequency)));
  }
  if (columns.empty()) {
    table.refuse(fmt::format(
        "no column{} can be recognised as a total field; name them as in Ez, Ex_re and Ex_im, or "
        "|H|, in the header or after the file, as in FILE,columns=x_mm+y_mm+Ez_re+Ez_im",
        others.empty() ? "" : " of " + quote(others)));
  }
  return cells;
}

void apply_units_row(const TableReader& table, FieldCells& cells,
                     std::vector<FieldColumn>& columns) {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const auto meaning = parse_field_heading(table.heading_with_unit(cells.values[i]));
    if (!meaning) {
      table.refuse_unit_below(cells.values[i]);
    }
    columns[i].meaning = *meaning;
  }
  if (cells.frequency) {
    const auto match = match_heading(table.heading_with_unit(*cells.frequency), case_columns());
    if (!match) {
      table.refuse_unit_below(*cells.frequency);
    }
    cells.frequency_unit = match->unit;
  }
}

Polarisation read_polarisation_cell(const TableReader& table, std::size_t index) {
  const std::string word = symbol_key(table.cell_at(index));
  if (word != "ez" && word != "hz") {
    table.refuse(
        fmt::format("the polarisation is {}; it must be Ez or Hz", quote(table.cell_at(index))));
  }
  return word == "ez" ? Polarisation::ez : Polarisation::hz;
}

StatedFrequency read_frequency_cell(TableReader& table, std::size_t index,
                                    std::optional<Unit> unit) {
  if (const std::string_view cell = table.cell_at(index); lower(cell).ends_with("hz")) {
    return {in_context(fmt::format("line {}", table.line()),
                       [&] { return parse_quantity(cell, Dimension::frequency).value; }),
            true};
  }
  const Complex number = table.complex_at(index);
  const double value = number.real() * std::pow(10.0, unit.value_or(Unit{}).power);
  if (!(value > 0 && std::isfinite(value)) || number.imag() != 0) {
    table.refuse(
        fmt::format("the frequency is {}; it must be positive", quote(table.cell_at(index))));
  }
  return {value, unit.has_value()};
}

Complex read_value_cell(TableReader& table, std::size_t index, const FieldColumn& column) {
  using Part = FieldHeading::Part;
  const Part part = column.meaning.part;
  if (part == Part::decibels && lower(table.cell_at(index)) == "-inf") {
    return -HUGE_VAL;
  }
  const Complex value = table.complex_at(index);
  const auto refuse = [&](std::string_view cause) {
    table.refuse(fmt::format("column {}: {} is {}", quote(column.heading),
                             quote(table.cell_at(index)), cause));
  };
  if (part != Part::whole && std::abs(value.imag()) > 0) {
    refuse("complex, where the heading names a real part of the field");
  }
  if ((part == Part::magnitude || part == Part::rms) && value.real() < 0) {
    refuse("negative, which a magnitude cannot be; if it is in decibels, name it as in Ez_dB");
  }
  // So that sums of squares stay in range.
  if (part == Part::decibels ? value.real() > 2400 : std::abs(value) > 1e120) {
    refuse("too large for a field; write NaN to leave the point out");
  }
  return value;
}

}  // namespace

FieldTable read_field_table(std::string_view text, const TableSettings& settings) {
  PointsReader reader(text, true, settings);
  TableReader& table = reader.table();
  FieldTable result;
  result.solver = reader.solver();
  FieldCells cells = find_field_cells(table, result.columns);
  bool has_row = reader.next();
  apply_units_row(table, cells, result.columns);
  for (; has_row; has_row = reader.next()) {
    for (std::size_t i = 0; i < cells.values.size(); ++i) {
      result.columns[i].values.push_back(
          read_value_cell(table, cells.values[i], result.columns[i]));
    }
    if (cells.frequency) {
      result.frequencies.push_back(
          read_frequency_cell(table, *cells.frequency, cells.frequency_unit));
    }
    if (cells.polarisation) {
      result.polarisations.push_back(read_polarisation_cell(table, *cells.polarisation));
    }
  }
  const PointsTable places = reader.take();
  result.warnings = places.warnings;
  for (std::size_t i = 0; i < places.rows.size(); ++i) {
    const auto [first, second] = places.rows[i];
    const double z = places.heights.empty() ? 0 : places.heights[i];
    if (settings.is_spherical && !places.cartesian) {
      result.points.push_back(on_sphere(first, to_radians(second), to_radians({z, false})));
      continue;
    }
    const double x = first + 0.0;  // -0 would turn the angle
    const double y = second.value + 0.0;
    result.points.push_back(places.cartesian ? Point3{std::hypot(x, y), std::atan2(y, x), z}
                                             : Point3{first, to_radians(second), z});
  }
  return result;
}

}  // namespace creepwave::text
