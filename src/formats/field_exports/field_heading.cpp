#include "formats/field_exports/field_heading.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

using Part = FieldHeading::Part;
using Field = FieldHeading::Field;
using Direction = FieldHeading::Direction;

constexpr std::array<std::pair<std::string_view, Part>, 25> part_words{
    {{"", Part::whole},
     {"complex", Part::whole},
     {"re", Part::real},
     {"real", Part::real},
     {"realpart", Part::real},
     {"realpartof", Part::real},
     {"im", Part::imaginary},
     {"imag", Part::imaginary},
     {"imaginary", Part::imaginary},
     {"imaginarypart", Part::imaginary},
     {"imaginarypartof", Part::imaginary},
     {"abs", Part::magnitude},
     {"mag", Part::magnitude},
     {"magnitude", Part::magnitude},
     {"complexmag", Part::magnitude},
     {"amp", Part::magnitude},
     {"amplitude", Part::magnitude},
     {"norm", Part::magnitude},
     {"rms", Part::rms},
     {"db", Part::decibels},
     {"phase", Part::phase},
     {"ph", Part::phase},
     {"arg", Part::phase},
     {"angle", Part::phase},
     {"ang", Part::phase}}};

constexpr std::array<std::pair<std::string_view, Direction>, 7> direction_words{
    {{"x", Direction::x},
     {"y", Direction::y},
     {"z", Direction::z},
     {"rho", Direction::rho},
     {"phi", Direction::phi},
     {"r", Direction::rho},
     {"", Direction::none}}};

/// Drops the name of COMSOL's physics from "abs(emw.Ez)", and leaves "Ez.real" as it is.
std::string without_physics(std::string_view heading) {
  std::string rest(heading);
  for (std::size_t dot = rest.find('.'); dot != std::string::npos; dot = rest.find('.', dot + 1)) {
    std::size_t start = dot;
    while (start > 0 && (is_letter(rest[start - 1]) || is_digit(rest[start - 1]))) {
      --start;
    }
    const std::string word = lower(rest.substr(start, dot - start));
    if (word.starts_with("emw") || word.starts_with("ewfd") || word.starts_with("comp")) {
      rest.replace(start, dot - start, dot - start, ' ');
    }
  }
  return rest;
}

std::string field_key(std::string_view heading) {
  std::string key = symbol_key(without_physics(heading));
  for (const auto& [from, to] : {std::pair("electricfield", "e"),
                                 {"magneticfield", "h"},
                                 {"field", ""},
                                 {"component", ""}}) {
    key = replace_all(key, from, to);
  }
  return std::ranges::count(heading, '|') == 2 ? "abs" + key : key;
}

/// Of a word before the name and one after it, as in "|Ez| (dB)".
std::optional<Part> combine(Part before, Part after) {
  if (before == Part::whole || after == Part::whole) {
    return std::max(before, after);
  }
  const bool refines = after == Part::rms || after == Part::decibels;
  return before == Part::magnitude && refines ? std::optional(after) : std::nullopt;
}

/// `rest` must be nothing, or a unit that suits the heading.
std::optional<FieldHeading> with_unit(FieldHeading heading, std::string_view rest) {
  if (rest.empty()) {
    return heading;
  }
  if (heading.part == Part::phase) {
    heading.unit = find_unit(rest, Dimension::angle);
    return heading.unit ? std::optional(heading) : std::nullopt;
  }
  for (const auto& [field, dimension] :
       {std::pair(Field::electric, Dimension::electric), {Field::magnetic, Dimension::magnetic}}) {
    heading.unit = find_unit(rest, dimension);
    if (heading.unit && (heading.field == field || heading.field == Field::unnamed)) {
      heading.field = field;
      return heading;
    }
  }
  return std::nullopt;
}

/// `rest` follows the name.
std::optional<FieldHeading> with_ending(FieldHeading heading, std::string_view rest) {
  const Part before = heading.part;
  if (before == Part::whole && heading.field != Field::unnamed &&
      find_unit(rest, Dimension::angle)) {
    heading.part = Part::phase;  // "Ez_deg"
    return with_unit(heading, rest);
  }
  for (const auto& [word, after] : part_words) {
    const std::optional<Part> part = combine(before, after);
    if (!part || !rest.starts_with(word)) {
      continue;
    }
    heading.part = *part;
    if (const std::optional<FieldHeading> found = with_unit(heading, rest.substr(word.size()))) {
      return found;
    }
  }
  return std::nullopt;
}

/// `rest` starts with the name, if there is one.
std::optional<FieldHeading> with_name(Part before, std::string_view rest) {
  if (rest.starts_with('e') || rest.starts_with('h')) {
    const Field field = rest.front() == 'e' ? Field::electric : Field::magnetic;
    for (const auto& [word, direction] : direction_words) {
      if (!rest.substr(1).starts_with(word)) {
        continue;
      }
      if (const auto found =
              with_ending({field, direction, before}, rest.substr(1 + word.size()))) {
        return found;
      }
    }
  }
  return with_ending({Field::unnamed, Direction::none, before},
                     rest.substr(rest.starts_with("value") ? 5 : 0));
}

/// From the "freq=3 GHz, a=2" after an @.
std::optional<StatedFrequency> tagged_frequency(std::string_view tag) {
  const std::string small = lower(tag);
  const std::size_t at = small.find("freq=");
  if (at == std::string::npos) {
    return std::nullopt;
  }
  std::string_view rest = std::string_view(small).substr(at + 5);
  const std::string_view number = rest.substr(0, number_length(rest));
  rest.remove_prefix(number.size());
  const std::optional<Unit> unit = find_unit(rest.substr(0, rest.find(',')), Dimension::frequency);
  const std::optional<double> value = to_real(number, unit.value_or(Unit{}));
  return value ? std::optional(StatedFrequency{*value, unit.has_value()}) : std::nullopt;
}

}  // namespace

std::optional<FieldHeading> parse_field_heading(std::string_view heading) {
  const std::size_t tag = std::min(heading.find('@'), heading.size());
  const std::string key = field_key(heading.substr(0, tag));
  for (const auto& [word, before] : part_words) {
    if (key.empty() || !key.starts_with(word)) {
      continue;
    }
    if (std::optional<FieldHeading> found = with_name(before, key.substr(word.size()))) {
      found->frequency = tagged_frequency(heading.substr(tag));
      return found;
    }
  }
  return std::nullopt;
}

}  // namespace creepwave::text
