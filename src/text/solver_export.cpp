#include "text/solver_export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "creepwave/types.hpp"
#include "text/table_header.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

constexpr std::size_t preamble_lines = 60;

/// The line's `symbol_key`, without the marks of a comment or a quotation.
std::string line_key(std::string_view line) {
  std::string plain(line);
  std::erase_if(plain, [](char c) { return c == '%' || c == '"' || c == '\''; });
  return symbol_key(plain);
}

/// The unit in "Length unit: mm", "Units in mm", or at the end of HFSS's line on its grid. `key` is
/// the line's `name_key`.
std::optional<Unit> stated_length_unit(std::string_view key) {
  if (key.starts_with("grid_output") && key.find("_unit_") != std::string_view::npos) {
    key.remove_prefix(key.find("_unit_") + 6);
    return find_unit(split(key, '_').front(), Dimension::length);
  }
  for (const std::string_view start : {"length_unit_", "length_units_", "unit_", "units_"}) {
    if (!key.starts_with(start)) {
      continue;
    }
    std::string_view rest = key.substr(start.size());
    rest.remove_prefix(rest.starts_with("in_") ? 3 : 0);
    // After "Unit" alone, several words may be a row of units, one for each column.
    const std::vector<std::string_view> words = split(rest, '_');
    if (words.size() == 1 || start.starts_with("length")) {
      return find_unit(words.front(), Dimension::length);
    }
  }
  return std::nullopt;
}

/// From the key of an expression of HFSS's calculator, such as "CmplxMag(ScalarZ(<Ex,Ey,Ez>))".
std::string short_expression(std::string key) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 15> shorter{
      {{"smooth", ""},
       {"scalarxexeyez", "ex"},
       {"scalaryexeyez", "ey"},
       {"scalarzexeyez", "ez"},
       {"scalarxhxhyhz", "hx"},
       {"scalaryhxhyhz", "hy"},
       {"scalarzhxhyhz", "hz"},
       {"exeyez", "e"},
       {"hxhyhz", "h"},
       {"cmplxmag", "abs"},
       {"complexmag", "abs"},
       {"magabs", "abs"},
       {"complexvector", ""},
       {"vector", "real"},
       {"field", ""}}};
  for (const auto& [from, to] : shorter) {
    key = replace_all(key, from, to);
  }
  return key;
}

/// For a line such as `X, Y, Z, Complex Vector data "<Ex,Ey,Ez>"`; none for any other.
std::vector<std::string> hfss_headings(std::string_view row, std::size_t line, bool has_headings) {
  const std::string whole = line_key(row);
  std::string_view key = whole;
  const auto take = [&](std::string_view start) {
    const bool found = key.starts_with(start);
    key.remove_prefix(found ? start.size() : 0);
    return found;
  };
  const bool curved = take("rhophiz") || take("rphiz") || take("rthetaphi") || take("rhothetaphi");
  if (!take("xyz") && !curved && row.find("data \"") == std::string_view::npos) {
    return {};  // a title such as "Vector data of run 3"
  }
  const bool complex = take("complex");
  const bool vector = take("vector");
  const bool scalar = !vector && take("scalar");
  if (!(complex || vector || scalar) || !take("data") || key.empty()) {
    return {};
  }
  if (curved && !has_headings) {
    throw InputError(
        fmt::format("line {}: it is an export of HFSS on a grid that is not Cartesian, whose units "
                    "it does not state; export on a Cartesian one, or name the columns after the "
                    "file, as in FILE,columns=rho_m+phi_rad+z_m+Ez_re+Ez_im",
                    line));
  }
  const std::string name = short_expression(std::string(key));
  std::vector<std::string> headings{"x", "y", "z"};
  for (const std::string_view axis : split(vector ? "x y z" : "", ' ')) {
    const std::string component = name + std::string(axis);
    if (complex) {
      headings.insert(headings.end(), {component + "_re", component + "_im"});
    } else {
      headings.push_back(component);
    }
  }
  return headings;
}

bool holds_any(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(
      parts, [&](std::string_view part) { return text.find(part) != std::string_view::npos; });
}

/// By a line that no other program writes.
std::string_view solver_of(std::string_view line) {
  const std::string small = lower(plain_characters(line));
  if (line_key(line).starts_with("versioncomsol") || holds_any(small, {"emw.", "ewfd."})) {
    return "COMSOL";
  }
  const std::string packed = replace_all(small, " ", "");
  return holds_any(packed, {"exre[", "eyre[", "ezre[", "hxre[", "hyre[", "hzre["}) ? "CST" : "";
}

}  // namespace

ExportTraits recognise_export(std::string_view text, bool has_headings) {
  ExportTraits traits;
  bool speaks_of_unit = false;
  for (std::size_t line = 1; line <= preamble_lines && !text.empty() && traits.solver != "HFSS";
       ++line, text = after_line(text)) {
    const std::string_view row = text.substr(0, text.find('\n'));
    const std::string key = name_key(row);
    traits.length_unit = traits.length_unit ? traits.length_unit : stated_length_unit(key);
    speaks_of_unit = speaks_of_unit || holds_any(key, {"unit"});
    traits.solver = traits.solver.empty() ? solver_of(row) : traits.solver;
    traits.headings = hfss_headings(row, line, has_headings);
    traits.solver = traits.headings.empty() ? traits.solver : "HFSS";
  }
  // Its line on the grid is in the model's units, and its rows are in metres all the same.
  if (traits.solver == "HFSS" && !speaks_of_unit && !traits.length_unit) {
    traits.length_unit = Unit{};
  }
  return traits;
}

}  // namespace creepwave::text
