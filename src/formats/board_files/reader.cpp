#include "formats/board_files/reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "antennas/board/layout/layout_rules.hpp"
#include "formats/board_files/entries.hpp"
#include "formats/nec/units.hpp"
#include "text/context.hpp"
#include "text/number.hpp"
#include "text/quantity.hpp"
#include "text/words.hpp"

namespace creepwave::board {
namespace {

using Keys = std::vector<std::string>;

const toml::node& needed(const toml::table& table, std::string_view key, std::string_view example) {
  const toml::node* node = table.get(key);
  if (node == nullptr) {
    refuse_at(table, fmt::format("{0} is missing; write as in {0} = {1}", key, example));
  }
  return *node;
}

toml::table parsed(std::string_view text) {
  constexpr std::size_t most_bytes = 4'000'000;
  if (text.size() > most_bytes) {
    throw InputError("it passes the limit of 4 MB for a board");
  }
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format("line {}: it is not valid TOML ({})", error.source().begin.line,
                                 text::printable(error.description())));
  }
}

void check_version(const toml::table& file) {
  if (!file.contains("metal") && !file.contains("port")) {
    throw InputError("it is no board, since it has no [[metal]] and no [[port]]");
  }
  const toml::node& version = needed(file, "format-version", "1");
  if (version.value<double>() != 1.0) {
    refuse_at(version, "this release reads only format-version = 1, with no quotes");
  }
}

double unit_of(const toml::table& file) {
  const toml::node& node = needed(file, "unit", "\"mm\"");
  const std::optional<text::Unit> unit = text::find_unit(
      text::plain_characters(node.value_or(std::string())), text::Dimension::length);
  if (!unit) {
    refuse_at(node, fmt::format("the unit must be one of {}, in quotes",
                                text::unit_choices(text::Dimension::length)));
  }
  return text::to_real("1", *unit).value_or(1);
}

/// A length comes in the file's unit, and an angle in degrees.
double value_of(std::string_view written, double unit) {
  const std::string value = text::plain_characters(written);
  const std::string name =
      text::lower(text::trim(std::string_view(value).substr(text::number_length(value))));
  if (!name.empty() && text::find_unit(name, text::Dimension::length)) {
    return text::parse_quantity(value, text::Dimension::length).value / unit;
  }
  if (!name.empty() && text::find_unit(name, text::Dimension::angle)) {
    return text::to_degrees(text::parse_quantity(value, text::Dimension::angle));
  }
  return wires::Symbols::of_board({}, unit).evaluate(text::lower(value)).number;
}

wires::Symbols symbols_of(const toml::table& file, double unit,
                          std::span<const wires::Setting> settings) {
  std::vector<std::pair<std::string, const toml::node*>> own;
  if (const toml::node* table = file.get("symbols")) {
    if (!table->is_table()) {
      refuse_at(*table, "write the symbols under [symbols], as in arm = 21");
    }
    for (const auto& [key, node] : *table->as_table()) {
      own.emplace_back(text::lower(key.str()), &node);
    }
  }
  std::ranges::sort(own, [](const auto& a, const auto& b) {
    return a.second->source().begin < b.second->source().begin;
  });
  Keys names;
  for (const auto& [name, node] : own) {
    if (std::ranges::count(names, name) > 0) {
      refuse_at(*node, text::quote(name) + " is defined twice; capitals make no difference");
    }
    names.push_back(text::printable(name));
  }
  wires::Symbols::Numbers given;
  for (const wires::Setting& setting : settings) {
    const bool is_symbol = std::ranges::count(names, setting.name) > 0;
    if (is_symbol == wires::is_turning(setting)) {
      throw InputError(
          is_symbol ? fmt::format("{} is ambiguous, since it is both a setting and a symbol of the "
                                  "board; rename the symbol",
                                  text::quote(setting.name))
                    : fmt::format("it has no symbol {}; {}, and the settings are tilt, turn",
                                  text::quote(setting.name),
                                  names.empty()
                                      ? "it has no [symbols]"
                                      : fmt::format("its symbols are {}", fmt::join(names, ", "))));
    }
    if (is_symbol) {
      given[setting.name] = text::in_context(text::printable(setting.name),
                                             [&] { return value_of(setting.value, unit); });
    }
  }
  wires::Symbols symbols = wires::Symbols::of_board(given, unit);
  for (const auto& [name, node] : own) {
    const std::string definition = fmt::format("{}={}", name, Entries(unit, symbols).number(*node));
    text::in_context(fmt::format("line {}", node->source().begin.line),
                     [&] { symbols.define(definition); });
  }
  return symbols;
}

class LayoutReader {
 public:
  LayoutReader(const toml::table& file, std::span<const wires::Setting> settings,
               const MaterialReader& read_material)
      : file_(file),
        entries_(unit_of(file), symbols_of(file, unit_of(file), settings)),
        read_material_(read_material) {}

  Layout read() && {
    const Keys shape{"rectangle", "polygon", "circle", "holes", "z"};
    const auto with = [](Keys keys, const Keys& more) {
      keys.insert(keys.end(), more.begin(), more.end());
      return keys;
    };
    read_all("dielectric", with(shape, {"material"}), &LayoutReader::add_dielectric);
    read_all("metal", with(shape, {"sigma", "thickness"}), &LayoutReader::add_metal);
    read_all("via", {"at", "z", "diameter", "sigma"}, &LayoutReader::add_via);
    read_all("port", {"from", "to", "width"}, &LayoutReader::add_gap);
    layout_.ports = layout_.gaps.size();
    read_all("load", {"from", "to", "width", "r", "l", "c"}, &LayoutReader::add_load);
    if (layout_.ports == 0) {
      throw InputError("it has no [[port]]; add one, with from, to and width");
    }
    check_size();
    return tidied(std::move(layout_));
  }

 private:
  void read_all(std::string_view kind, const Keys& keys,
                void (LayoutReader::*add)(const toml::table&)) {
    const toml::node* node = file_.get(kind);
    std::vector<const toml::node*> tables;
    if (node != nullptr && node->is_array()) {
      std::ranges::transform(*node->as_array(), std::back_inserter(tables),
                             [](const toml::node& own) { return &own; });
    } else if (node != nullptr) {
      tables.push_back(node);
    }
    for (const toml::node* table : tables) {
      if (!table->is_table()) {
        refuse_at(*table, fmt::format("start each with a line [[{}]]", kind));
      }
      check_keys(*table->as_table(), fmt::format("[[{}]]", kind), keys);
      (this->*add)(*table->as_table());
    }
  }

  Prism prism(const toml::table& table, Polygon polygon, std::size_t material) const {
    const toml::node& z = needed(table, "z", "0 for a sheet, or [0, 1.6]");
    const std::vector<double> heights =
        z.is_array() ? entries_.lengths(z, "[z0, z1]") : std::vector{entries_.length(z)};
    return {
        std::move(polygon), {heights.front(), heights.back()}, material, table.source().begin.line};
  }

  /// A setting's value may be a symbol, as in "eps=er".
  [[nodiscard]] std::string with_symbols(std::string_view material) const {
    Keys parts;
    for (const std::string_view part : text::split(material, ',')) {
      const std::size_t equals = part.find('=');
      const std::string value =
          equals == std::string::npos ? "" : text::lower(text::trim(part.substr(equals + 1)));
      parts.push_back(entries_.symbols().defaults().contains(value)
                          ? fmt::format("{}={}", part.substr(0, equals),
                                        entries_.symbols().evaluate(value).number)
                          : std::string(part));
    }
    return fmt::format("{}", fmt::join(parts, ","));
  }

  void add_dielectric(const toml::table& table) {
    constexpr std::size_t most_media = 12;
    const toml::node& node = needed(table, "material", "\"eps=4.4,tand=0.02\"");
    if (!node.is_string()) {
      refuse_at(node, "write the material in quotes, as in \"eps=4.4,tand=0.02\"");
    }
    const std::string words = with_symbols(node.as_string()->get());
    const Material material = text::in_context(fmt::format("line {}", node.source().begin.line),
                                               [&] { return read_material_(words); });
    if (material.is_perfect_conductor()) {
      refuse_at(node, "a dielectric cannot be a perfect conductor; draw it as [[metal]]");
    }
    const auto index = static_cast<std::size_t>(
        std::ranges::find(layout_.media, material.serialise(), &Material::serialise) -
        layout_.media.begin());
    if (index > most_media) {
      refuse_at(node, fmt::format("the dielectrics pass the limit of {} materials", most_media));
    }
    if (index == layout_.media.size()) {
      layout_.media.push_back(material);
      layout_.media_texts.push_back(words);
    }
    layout_.dielectrics.push_back(prism(table, entries_.polygon(table), index));
  }

  std::size_t conductor_of(const toml::table& table, bool is_sheet) {
    constexpr std::size_t most_conductors = 12;
    const toml::node* sigma = table.get("sigma");
    const toml::node* thickness = table.get("thickness");
    if (thickness != nullptr && !is_sheet) {
      refuse_at(*thickness, "a block's z gives its thickness; leave this out");
    }
    if (is_sheet && (sigma == nullptr) != (thickness == nullptr)) {
      refuse_at(table,
                "a sheet with loss needs both, as in sigma = 5.8e7 and thickness = \"0.035mm\"");
    }
    if (sigma == nullptr) {
      return 0;
    }
    const Conductor own{entries_.electrical(*sigma),
                        is_sheet ? entries_.positive_length(*thickness, "thickness") : 0};
    if (!(own.conductivity >= 100 && own.conductivity <= 1e12)) {
      refuse_at(*sigma, "a metal's sigma is in S/m, from 100 to 1e12; copper has 5.8e7");
    }
    const auto index = static_cast<std::size_t>(std::ranges::find(layout_.conductors, own) -
                                                layout_.conductors.begin());
    if (index > most_conductors) {
      refuse_at(*sigma, fmt::format("the metals pass the limit of {} kinds", most_conductors));
    }
    if (index == layout_.conductors.size()) {
      layout_.conductors.push_back(own);
    }
    return index;
  }

  void add_metal(const toml::table& table) {
    Prism& own = layout_.metals.emplace_back(prism(table, entries_.polygon(table), 0));
    own.material = conductor_of(table, own.is_sheet());
  }

  void add_via(const toml::table& table) {
    const std::vector<double> at = entries_.lengths(needed(table, "at", "[5, 5]"), "[x, y]");
    const double diameter = entries_.positive_length(needed(table, "diameter", "0.3"), "diameter");
    const Prism& own = layout_.metals.emplace_back(
        prism(table, {{via_as_ring({at[0], at[1]}, diameter)}}, conductor_of(table, false)));
    if (own.is_sheet()) {
      refuse_at(table, "a via joins two levels; write as in z = [0, 1.6]");
    }
    if (4 * layout_.metals.size() > most_corners) {
      refuse_at(table, fmt::format("the shapes pass the limit of {} corners", most_corners));
    }
  }

  void add_gap(const toml::table& table) {
    const auto end = [&](std::string_view key) {
      const std::vector<double> own =
          entries_.lengths(needed(table, key, "[0, 1, 0.8]"), "[x, y, z]");
      return Vector3{own[0], own[1], own[2]};
    };
    if (layout_.gaps.size() == Gap::most) {
      refuse_at(table, fmt::format("the ports and loads pass the limit of {}", Gap::most));
    }
    layout_.gaps.push_back(
        {.from = end("from"),
         .to = end("to"),
         .width = entries_.positive_length(needed(table, "width", "1.5"), "width"),
         .line = table.source().begin.line});
  }

  void add_load(const toml::table& table) {
    add_gap(table);
    if (!table.contains("r") && !table.contains("l") && !table.contains("c")) {
      refuse_at(table, "a load needs r, l or c, as in l = \"2.7nH\"; r = 0 is a short");
    }
    const auto read = [&](std::string_view key, wires::Measure measure, double& value,
                          std::array<double, 2> limits, std::string_view range) {
      if (const toml::node* node = table.get(key)) {
        value = entries_.electrical(*node);
        const std::string written = text::lower(text::trim(node->value_or(std::string())));
        const std::size_t digits = text::number_length(written);
        if (const auto unit = wires::find_board_unit(text::trim(written.substr(digits)));
            digits > 0 && unit && unit->measure != measure) {
          refuse_at(*node,
                    fmt::format("the unit does not suit {}; r is in ohms, l in H and c in F", key));
        }
        if (!(value >= limits[0] && value <= limits[1])) {
          refuse_at(*node, fmt::format("{} is {:g}, and must be {}", key, value, range));
        }
      }
    };
    Gap& load = layout_.gaps.back();
    read("r", wires::Measure::resistance, load.resistance, Gap::resistances, "from 0 to 1e9 ohm");
    read("l", wires::Measure::inductance, load.inductance, Gap::inductances,
         "from 0 to 0.01 H; give its unit, as in \"2.7nH\"");
    read("c", wires::Measure::capacitance, load.capacitance, Gap::capacitances,
         "from 1e-17 to 0.001 F; give its unit, as in \"1.2pF\", or leave it out for none");
  }

  void check_size() const {
    const double size = layout_.box().diagonal();
    if (!(size >= 3e-4 && size <= 3)) {
      refuse_at(*file_.get("unit"), fmt::format("with this unit the board is {:.3g} mm across, and "
                                                "it must be from 0.3 mm to 3 m; check the unit",
                                                1e3 * size));
    }
    for (const Prism& metal : layout_.metals) {
      if (const double thickness = layout_.conductors[metal.material].thickness;
          thickness > size / 20) {
        throw InputError(
            fmt::format("line {}: the sheet is {:.3g} mm thick, on a board of {:.3g} mm; the "
                        "thickness is in the file's unit, and a block takes z = [z0, z1]",
                        metal.line, 1e3 * thickness, 1e3 * size));
      }
    }
  }

  const toml::table& file_;
  Entries entries_;
  const MaterialReader& read_material_;
  Layout layout_;
};

}  // namespace

Layout read_layout(std::string_view text, std::span<const wires::Setting> settings,
                   const MaterialReader& read_material) {
  const toml::table file = parsed(text);
  check_version(file);
  check_keys(
      file, "a board",
      Keys{"format-version", "unit", "symbols", "dielectric", "metal", "via", "port", "load"});
  return LayoutReader(file, settings, read_material).read();
}

}  // namespace creepwave::board
