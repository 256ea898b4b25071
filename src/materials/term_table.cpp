#include "materials/term_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "materials/tissue_filter.hpp"
#include "text/context.hpp"
#include "text/number.hpp"
#include "text/table_reader.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

enum TermColumn : std::size_t {
  name_column,
  limit_column,
  static_column,
  ionic_column,
  density_column,
  first_term_column
};
constexpr std::size_t most_terms = 9;

constexpr std::size_t step_column(std::size_t term) { return first_term_column + 3 * term; }
constexpr std::size_t time_column(std::size_t term) { return step_column(term) + 1; }
constexpr std::size_t alpha_column(std::size_t term) { return step_column(term) + 2; }

/// The first term's number may be left out.
text::ColumnSpec numbered_column(std::initializer_list<std::string_view> words, std::size_t term,
                                 text::Dimension dimension = text::Dimension::none) {
  text::ColumnSpec column{fmt::format("{}{}", *words.begin(), term + 1), {}, dimension};
  for (const std::string_view word : words) {
    column.names.push_back(fmt::format("{}{}", word, term + 1));
    if (term == 0) {
      column.names.emplace_back(word);
    }
  }
  return column;
}

text::TableSpec make_term_spec() {
  text::TableSpec spec{
      .columns = {tissue_column(),
                  {"eps_inf",
                   {"epsinf", "ef", "einf", "erinf", "epsrinf", "epsiloninf", "epsinfty",
                    "epsinfinity", "epsiloninfinity", "epsoo"}},
                  {"static permittivity",
                   {"epss", "es", "epsstatic", "epsilons", "epsilonstatic", "staticpermittivity"}},
                  {"conductivity",
                   {"sigma", "sig", "sigmai", "sigmas", "sigma0", "sigmadc", "dcsigma",
                    "sigmaionic", "sigmastatic", "cond", "eleccond", "staticcond", "conductivity",
                    "electricalconductivity", "dcconductivity", "ionicconductivity",
                    "staticconductivity"},
                   text::Dimension::conductivity},
                  {"density", {"density", "densitykgm3", "densitykgperm3", "rhokgm3"}}},
      .layouts = {{limit_column, step_column(0), time_column(0)},
                  {limit_column, static_column, time_column(0)}},
      .advice =
          "a table of terms needs a header with eps_inf, delta1 and tau1_ps, and may have alpha1, "
          "more terms, sigma and tissue",
      .example = "tissue+eps_inf+delta1+tau1_ps+alpha1+sigma"};
  for (std::size_t term = 0; term < most_terms; ++term) {
    spec.columns.push_back(numbered_column(
        {"delta", "del", "deltaeps", "deltaepsilon", "deltae", "deleps", "deps", "de"}, term));
    spec.columns.push_back(numbered_column({"tau", "relaxationtime"}, term, text::Dimension::time));
    spec.columns.push_back(
        numbered_column({"alpha", "alf", "alfa", "colecolealpha", "distributionparameter"}, term));
  }
  return spec;
}

const text::TableSpec& term_spec() {
  static const text::TableSpec spec = make_term_spec();
  return spec;
}

/// Most columns are optional, so one that is not understood would silently drop part of the model.
void check_term_headings(const text::TableReader& table) {
  constexpr std::array<std::string_view, 9> starts{"tau", "alp",  "alf",  "del",  "dep",
                                                   "sig", "cond", "beta", "ionic"};
  for (const std::size_t index : table.header().unknown) {
    const std::string& heading = table.header().headings[index];
    const std::string key = text::symbol_key(heading);
    const bool numbered = key.size() == 2 && text::is_digit(key[1]);
    const auto holds = [&](std::string_view part) { return key.find(part) != std::string::npos; };
    if (numbered || holds("conduct") || holds("sigma") || holds("alpha") ||
        heading.find("S/m") != std::string::npos ||
        std::ranges::any_of(starts, [&](auto start) { return key.starts_with(start); })) {
      table.refuse(fmt::format(
          "the column {} looks like part of the model, but cannot be read as that; name it as in "
          "delta2, tau2_ns, alpha2 or sigma, or rename it if it is something else",
          text::quote(heading)));
    }
  }
  for (std::size_t term = 0; term < most_terms; ++term) {
    const bool has_step = table.has(step_column(term)) || (term == 0 && table.has(static_column));
    if (has_step != table.has(time_column(term)) || (!has_step && table.has(alpha_column(term)))) {
      table.refuse(fmt::format("term {0} needs both of the columns delta{0} and tau{0}", term + 1));
    }
  }
}

bool is_left_out(std::string_view cell) {
  return cell.empty() || cell == "-" || cell == "–" || text::lower(cell) == "nan";
}

std::vector<Relaxation> read_terms(text::TableReader& table, double limit) {
  std::vector<Relaxation> terms;
  double least_bare_time = HUGE_VAL;
  for (std::size_t term = 0; term < most_terms; ++term) {
    const bool from_static = term == 0 && !table.has(step_column(0));
    if (!from_static && is_left_out(table.cell(step_column(term))) &&
        is_left_out(table.cell(time_column(term)))) {
      continue;
    }
    const double step = from_static ? table.number(static_column).value - limit
                                    : table.number(step_column(term)).value;
    if (step == 0) {
      continue;
    }
    if (!terms.empty() && !table.has(step_column(0))) {
      table.refuse("with several terms the static permittivity is ambiguous; give delta1");
    }
    terms.push_back({step, table.number(time_column(term)).value,
                     table.has(alpha_column(term)) ? table.number(alpha_column(term)).value : 0});
    text::in_context(fmt::format("line {}: term {}", table.line(), term + 1),
                     [&] { check_relaxation(terms.back()); });
    if (table.assumed_unit(time_column(term))) {
      least_bare_time = std::min(least_bare_time, terms.back().tau);
      // Gabriel's own table has each time in another unit, from ps to ms, and all above 1.
      if (terms.back().tau > 0.1 || least_bare_time > 1e-6) {
        table.refuse(fmt::format(
            "the column {} has no unit, and its time seems not to be in seconds; name the unit in "
            "the header, as in tau{}_ps",
            text::quote(table.heading(time_column(term))), term + 1));
      }
    }
  }
  return terms;
}

MaterialModel read_term_row(text::TableReader& table) {
  const double limit = table.number(limit_column).value;
  MaterialModel model;
  model.permittivity = limit;
  model.conductivity = table.has(ionic_column) ? table.number(ionic_column).value : 0;
  model.relaxations = ColeCole(read_terms(table, limit));
  if (limit <= 0 || model.conductivity < 0) {
    table.refuse("eps_inf must be positive, and the conductivity not negative");
  }
  if (!is_left_out(table.cell(density_column))) {
    model.density = table.number(density_column).value;
    if (*model.density < 20) {  // lighter than any foam
      table.refuse(fmt::format("the density is {}; give it in kg/m^3", *model.density));
    }
  }
  return model;
}

/// The first column names the tissues whatever its heading, if it holds nothing else.
std::string_view row_name(const text::TableReader& table) {
  const std::vector<std::size_t>& unknown = table.header().unknown;
  const bool in_first = !table.has(name_column) && !unknown.empty() && unknown.front() == 0;
  return in_first ? table.cell_at(0) : table.cell(name_column);
}

/// No list of headings is complete, so a number that is passed over is named.
void note_unread_numbers(const text::TableReader& table, std::vector<std::string>& notes) {
  for (const std::size_t index : table.header().unknown) {
    const std::string& heading = table.header().headings[index];
    const std::string_view cell = table.cell_at(index);
    const bool counts_rows =
        index == 0 && cell.find_first_not_of("0123456789") == std::string_view::npos;
    if (!counts_rows && heading != "-" && text::number_length(cell) > 0) {
      notes.push_back(fmt::format(
          "its column {} is not read; if it is part of the model, name it as in alpha1 or sigma",
          text::quote(heading)));
    }
  }
}

}  // namespace

bool is_term_table(std::string_view text, const MaterialFileOptions& options) {
  return text::has_layout(text, term_spec(), text::split_headings(options.columns));
}

MaterialModel read_term_table(std::string_view text, const MaterialFileOptions& options) {
  text::TableReader table(text, term_spec(), text::split_headings(options.columns));
  check_term_headings(table);
  for (std::size_t term = 0; term < most_terms && !options.unit.empty(); ++term) {
    table.impose_unit(time_column(term), options.unit);
  }
  TissueFilter filter(options.tissue);
  MaterialModel model;
  std::size_t found_at = 0;
  while (table.next()) {
    if (!filter.accepts(table, row_name(table))) {
      continue;
    }
    if (found_at > 0) {
      table.refuse(fmt::format(
          "line {} has given this material already; give each tissue one row with all its terms, "
          "and its name in a column tissue",
          found_at));
    }
    found_at = table.line();
    model = read_term_row(table);
    note_unread_numbers(table, model.notes);
  }
  filter.check_choice();
  model.notes.insert(model.notes.end(), table.warnings().begin(), table.warnings().end());
  return model;
}

}  // namespace creepwave
