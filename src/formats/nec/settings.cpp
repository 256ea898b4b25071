#include "formats/nec/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "creepwave/quantity.hpp"
#include "formats/nec/units.hpp"
#include "text/context.hpp"
#include "text/number.hpp"
#include "text/quantity.hpp"
#include "text/words.hpp"

namespace creepwave::wires {
namespace {

constexpr std::array<std::string_view, 5> own_settings{"tilt", "turn", "coat", "coat-eps",
                                                       "coat-tand"};
/// Each costs a reading of the deck.
constexpr std::size_t most_settings = 64;

struct GivenValue {
  double number = 0;
  std::optional<DeckUnit> unit = {};
};

GivenValue parse_value(std::string_view written) {
  const std::string value = text::plain_characters(written);
  if (value.starts_with('#')) {
    return {Symbols().evaluate(value).number, DeckUnit{}};
  }
  const std::size_t digits = text::number_length(value);
  const std::string name = text::lower(text::trim(std::string_view(value).substr(digits)));
  if (const std::optional<double> number = text::to_real(value.substr(0, digits))) {
    if (name.empty() || name == "ohm") {
      return {*number};
    }
    if (const std::optional<DeckUnit> unit = find_deck_unit(name)) {
      return {*number, unit};
    }
    if (text::find_unit(name, text::Dimension::angle)) {
      return {text::to_degrees(text::parse_quantity(value, text::Dimension::angle))};
    }
    if (text::find_unit(name, text::Dimension::length)) {
      return {text::parse_quantity(value, text::Dimension::length).value, DeckUnit{}};
    }
    if (text::find_unit(name, text::Dimension::frequency)) {
      return {text::parse_quantity(value, text::Dimension::frequency).value / 1e6,
              DeckUnit{"", 1e6, Measure::frequency}};
    }
  }
  throw InputError(
      fmt::format("{} is not a number, alone or with a unit such as mm, in, pF, nH, MHz or deg",
                  text::quote(written)));
}

bool holds(const Card& card, std::size_t field, Measure measure) {
  if (measure == Measure::frequency) {
    return card.name == "FR" && (field == 4 || (field == 5 && card.spare(0) == 0));
  }
  if (measure != Measure::length) {
    return card.name == "LD" && card.spare(0) != 4 && card.spare(0) != 5 && card.spare(0) != 7 &&
           field == (measure == Measure::inductance ? 5 : 6);
  }
  if (card.name == "GW" || card.name == "GH") {
    return field >= 2 && field <= 8;
  }
  return (card.name == "GA" && (field == 2 || field == 5)) ||
         (card.name == "GM" && field >= 5 && field <= 7) || (card.name == "GS" && field == 2) ||
         ((card.name == "TL" || (card.name == "LD" && card.spare(0) == 7)) && field == 5);
}

/// What 1 of the traced symbol is in SI units, wherever it goes into a field of that measure.
double unit_of_traced(const Cards& cards, Measure measure) {
  std::vector<Card> all = measure == Measure::length ? cards.geometry : std::vector<Card>();
  all.insert(all.end(), cards.controls.begin(), cards.controls.end());
  std::optional<double> found;
  double scale = measure == Measure::frequency ? 1e6 : 1;
  // GS scales what is above it.
  for (std::size_t i = all.size(); i-- > 0;) {
    const Card& card = all[i];
    for (const auto& [field, factor] : card.traced) {
      if (!holds(card, field, measure)) {
        continue;
      }
      found = found.value_or(factor * scale);
      if (!(*found > 0 && std::abs(factor * scale / *found - 1) < 1e-9)) {
        throw InputError(fmt::format(
            "the deck does not use it in one unit, as on line {}; give the number alone, as its SY "
            "card does",
            card.line));
      }
    }
    scale *= card.name == "GS" ? card.real(2) : 1;
  }
  if (!found) {
    throw InputError(
        "no card uses it as a quantity with such a unit; give the number alone, as its SY card "
        "does");
  }
  return *found;
}

/// Whether it is a setting of any deck, and so not for a symbol.
bool is_own_setting(const Setting& setting, std::span<const Setting> all,
                    const Symbols::Numbers& symbols) {
  if (setting.name == "coat" && symbols.contains("coat")) {
    return std::ranges::count(all, "coat-eps", &Setting::name) > 0;
  }
  return std::ranges::count(own_settings, setting.name) > 0;
}

void check_name(const Setting& setting, bool is_own, const Symbols::Numbers& symbols) {
  const bool is_symbol = symbols.contains(setting.name);
  if (is_symbol && is_own) {
    throw InputError(fmt::format(
        "{} is ambiguous, since it is both a setting and a symbol of the deck; rename the symbol",
        text::quote(setting.name)));
  }
  if (is_symbol || is_own) {
    return;
  }
  std::vector<std::string> names;
  for (const auto& symbol : symbols) {
    names.push_back(text::printable(symbol.first));
  }
  throw InputError(
      fmt::format("it has no symbol {}; {}, and the settings are {}", text::quote(setting.name),
                  names.empty() ? "it has no SY card"
                                : fmt::format("its symbols are {}", fmt::join(names, ", ")),
                  fmt::join(own_settings, ", ")));
}

}  // namespace

std::vector<Setting> parse_settings(std::string_view list) {
  std::vector<Setting> settings;
  for (const std::string_view item : text::split(list, ',')) {
    if (item.empty()) {
      continue;
    }
    const std::size_t equals = item.find('=');
    if (equals == std::string_view::npos || item.find('\n') != std::string_view::npos) {
      throw InputError(fmt::format(
          "{} is not NAME=VALUE; write as in dipole.nec,half=27.2mm,tilt=90, with decimal points",
          text::quote(item)));
    }
    const std::string name = text::lower(text::trim(item.substr(0, equals)));
    if (std::ranges::count(settings, name, &Setting::name) > 0) {
      throw InputError(fmt::format("{} is given twice; keep one", text::quote(name)));
    }
    if (settings.size() == most_settings) {
      throw InputError(fmt::format("it passes the limit of {} settings", most_settings));
    }
    settings.push_back({name, std::string(text::trim(item.substr(equals + 1)))});
  }
  return settings;
}

bool is_turning(const Setting& setting) { return setting.name == "tilt" || setting.name == "turn"; }

Turning split_turning(std::span<const Setting> settings) {
  Turning found;
  for (const Setting& setting : settings) {
    if (is_turning(setting)) {
      (setting.name == "tilt" ? found.tilt : found.turn) =
          text::in_context(setting.name, [&] { return parse_angle(setting.value); });
    } else {
      found.rest +=
          fmt::format("{}{}={}", found.rest.empty() ? "" : ",", setting.name, setting.value);
    }
  }
  return found;
}

Coat coat_of(std::span<const Setting> settings, const Symbols::Numbers& symbols) {
  Coat coat;
  for (const Setting& setting : settings) {
    if (is_own_setting(setting, settings, symbols)) {
      coat.read(setting.name, setting.value);
    }
  }
  return coat;
}

Cards read_cards_with(std::string_view deck, std::span<const Setting> settings) {
  Cards plain = read_cards(deck);
  std::vector<std::pair<std::string, GivenValue>> values;
  for (const Setting& setting : settings) {
    const bool is_own = is_own_setting(setting, settings, plain.symbols);
    check_name(setting, is_own, plain.symbols);
    if (!is_own) {
      values.emplace_back(setting.name, text::in_context(text::printable(setting.name), [&] {
                            return parse_value(setting.value);
                          }));
    }
  }
  if (values.empty()) {
    return plain;
  }
  Symbols::Numbers given;
  // Twice, since the factor of GS may be among them.
  for (int pass = 0; pass < 2; ++pass) {
    for (const auto& [name, value] : values) {
      const Cards traced = read_cards(deck, Symbols(given, name));
      const std::optional<DeckUnit>& unit = value.unit;
      given[name] = value.number * text::in_context(text::printable(name), [&] {
                      return unit ? unit->value / unit_of_traced(traced, unit->measure) : 1;
                    });
      if (!std::isfinite(given[name])) {
        throw InputError(text::quote(name) + " is too large to compute with");
      }
    }
  }
  Cards cards = read_cards(deck, Symbols(given));
  for (const auto& [name, value] : values) {
    // The deck may convert in a way that cannot be told from a proportion, as in len/2000.
    const double own = plain.symbols.at(name);
    const double ratio = own == 0 || given[name] == 0 ? 1 : std::abs(given[name] / own);
    if (value.unit && (ratio > 20 || ratio < 1.0 / 20)) {
      cards.warnings.push_back(
          fmt::format("{} goes from {:.6g} to {:.6g}; if the deck has it in another unit, give the "
                      "number alone",
                      text::quote(name), own, given[name]));
    }
  }
  return cards;
}

}  // namespace creepwave::wires
