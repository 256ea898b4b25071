#include "materials/measured.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "materials/measured_columns.hpp"
#include "materials/tissue_filter.hpp"
#include "text/number.hpp"
#include "text/table_reader.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

LossForm loss_form(std::size_t column) {
  return column == measured::conductivity ? LossForm::conductivity
         : column == measured::tangent    ? LossForm::loss_tangent
                                          : LossForm::imaginary_part;
}

/// Whether another column gives a clearly different loss, as an ionic conductivity would.
bool losses_differ(text::TableReader& table, const PermittivityRow& row, std::size_t loss) {
  const double chosen = std::abs(imaginary_part(row, loss_form(loss)));
  for (const std::size_t other : {measured::imaginary, measured::conductivity, measured::tangent}) {
    if (other == loss || text::number_length(table.cell(other)) == 0) {
      continue;
    }
    const PermittivityRow other_row{row.frequency, row.real_part, table.number(other).value};
    const double other_loss = std::abs(imaginary_part(other_row, loss_form(other)));
    if (std::abs(other_loss - chosen) > 0.1 * chosen + 0.01 * row.real_part) {
      return true;
    }
  }
  return false;
}

/// From a column of frequencies, or of wavelengths in vacuum.
double row_frequency(text::TableReader& table, std::size_t column) {
  const double value = table.number(column).value;
  if (column == measured::wavelength && value <= 0) {
    table.refuse(fmt::format("the wavelength is {} m; it must be positive", value));
  }
  return column == measured::wavelength ? speed_of_light / value : value;
}

/// `row` holds n and k, and gets the two parts of their square.
void square_index(const text::TableReader& table, PermittivityRow& row) {
  const double n = row.real_part;
  const double k = row.loss;
  if (n <= std::abs(k)) {
    table.refuse(fmt::format(
        "n is {} and k is {}; n must be the larger and positive, for a positive permittivity", n,
        k));
  }
  row.real_part = (n - k) * (n + k);
  row.loss = 2 * n * k;
}

/// Beside frequencies, a wavelength is likely to be that in the material.
void check_wavelength_stands_alone(const text::TableReader& table) {
  for (const std::size_t index : table.header().unknown) {
    if (const std::string& heading = table.header().headings[index];
        text::names_a_frequency(heading)) {
      table.refuse(fmt::format(
          "the column {} looks like the frequency, but cannot be read as that; name it as in "
          "f_GHz, or remove it if the wavelengths are those in vacuum",
          text::quote(heading)));
    }
  }
}

/// "eps2" is a name of e'', but "eps_r2" may as well be the permittivity of a second sample.
void check_numbered_loss(const text::TableReader& table, std::vector<std::string>& notes) {
  const std::string key = text::symbol_key(table.heading(measured::imaginary));
  if (!key.ends_with('2')) {
    return;
  }
  const bool is_usual = key == "e2" || key == "eps2" || key == "epsilon2";
  const bool has_samples = std::ranges::any_of(table.header().unknown, [&](std::size_t index) {
    std::string heading = table.header().headings[index];
    std::erase_if(heading, text::is_digit);
    return text::match_heading(heading, measured::table_spec().columns).has_value();
  });
  const std::string name = text::quote(table.heading(measured::imaginary));
  if (has_samples ||
      (!is_usual && (table.has(measured::conductivity) || table.has(measured::tangent)))) {
    table.refuse(fmt::format(
        "the column {} could be e'' or a second sample; name the columns after the file, with - "
        "for those to pass over, as in FILE,columns=f_GHz+eps_r+sigma+-+-",
        name));
  }
  if (!is_usual) {
    notes.push_back(fmt::format("its column {} is taken as e'', and not as a second sample", name));
  }
}

text::TableReader open_measured(std::string_view text, const text::TableSpec& spec,
                                const MaterialFileOptions& options) {
  text::TableReader table(text, spec, text::split_headings(options.columns));
  if (!options.unit.empty()) {
    table.impose_unit(spec.layouts[table.layout()].front(), options.unit);
  }
  return table;
}

/// Where a table of k alone starts below one of n alone, or npos.
std::size_t second_block(std::string_view text, const MaterialFileOptions& options) {
  if (!options.columns.empty() || text::has_layout(text, measured::table_spec(), {}) ||
      !text::has_layout(text, measured::block_spec(measured::index), {})) {
    return std::string_view::npos;
  }
  for (std::string_view rest = text; !rest.empty(); rest = text::after_line(rest)) {
    if (text::has_layout(rest.substr(0, rest.find('\n')),
                         measured::block_spec(measured::extinction), {})) {
      return text.size() - rest.size();
    }
  }
  return std::string_view::npos;
}

MaterialModel read_index_blocks(std::string_view text, std::size_t second,
                                const MaterialFileOptions& options) {
  text::TableReader indices =
      open_measured(text.substr(0, second), measured::block_spec(measured::index), options);
  text::TableReader losses =
      open_measured(text.substr(second), measured::block_spec(measured::extinction), options);
  losses.count_lines_from(std::ranges::count(text.substr(0, second), '\n'));
  TissueFilter filter(options.tissue);
  std::vector<PermittivityRow> rows;
  for (bool has_index = indices.next(), has_loss = losses.next(); has_index || has_loss;
       has_index = indices.next(), has_loss = losses.next()) {
    if (has_index != has_loss || row_frequency(indices, measured::wavelength) !=
                                     row_frequency(losses, measured::wavelength)) {
      losses.refuse("n and k are not at the same wavelengths; give both at each");
    }
    filter.accepts(indices, "");
    rows.push_back({row_frequency(indices, measured::wavelength),
                    indices.number(measured::index).value,
                    losses.number(measured::extinction).value, indices.line()});
    square_index(indices, rows.back());
  }
  filter.check_choice();
  MaterialModel model;
  model.notes = indices.warnings();
  model.table.emplace(std::move(rows), LossForm::imaginary_part, "line", model.notes);
  return model;
}

}  // namespace

bool is_measured(std::string_view text, const MaterialFileOptions& options) {
  return text::has_layout(text, measured::table_spec(), text::split_headings(options.columns));
}

MaterialModel read_measured(std::string_view text, const MaterialFileOptions& options) {
  if (const std::size_t second = second_block(text, options); second != std::string_view::npos) {
    return read_index_blocks(text, second, options);
  }
  text::TableReader table = open_measured(text, measured::table_spec(), options);
  const std::vector<std::size_t>& layout = measured::table_spec().layouts[table.layout()];
  const std::size_t loss = layout[2];
  MaterialModel model;
  if (layout[0] == measured::wavelength) {
    check_wavelength_stands_alone(table);
  }
  if (loss == measured::imaginary) {
    check_numbered_loss(table, model.notes);
  }
  TissueFilter filter(options.tissue);
  std::vector<PermittivityRow> rows;
  while (table.next()) {
    if (!filter.accepts(table, table.cell(measured::tissue))) {
      continue;
    }
    rows.push_back({row_frequency(table, layout[0]), table.number(layout[1]).value,
                    table.number(loss).value, table.line()});
    if (loss == measured::extinction) {
      square_index(table, rows.back());
    }
    if (model.notes.empty() && losses_differ(table, rows.back(), loss)) {
      model.notes.push_back(
          fmt::format("its columns of loss disagree (first at line {}); {} is used", table.line(),
                      measured::table_spec().columns[loss].label));
    }
  }
  filter.check_choice();
  model.notes.insert(model.notes.end(), table.warnings().begin(), table.warnings().end());
  if (table.has(measured::magnetic) ||
      std::ranges::any_of(table.header().headings, measured::names_a_permeability)) {
    model.notes.emplace_back("its permeability column is not read; mu is taken as 1");
  }
  model.hertz_assumed = table.assumed_unit(measured::frequency);
  model.table.emplace(std::move(rows), loss_form(loss), "line", model.notes);
  return model;
}

}  // namespace creepwave
