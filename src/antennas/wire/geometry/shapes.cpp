#include "antennas/wire/geometry/shapes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>

#include "antennas/wire/geometry/checks.hpp"
#include "creepwave/quantity.hpp"
#include "text/context.hpp"
#include "text/number.hpp"
#include "text/quantity.hpp"
#include "text/words.hpp"

namespace creepwave::wires {
namespace {

constexpr std::array<std::string_view, 3> axis_names{"rho", "phi", "z"};
constexpr std::array<Vector3, 3> axis_vectors{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

std::string kind_of(const Shape& shape) {
  return fmt::format("{}-{}", shape.loop ? "loop" : "wire",
                     axis_names.at(static_cast<std::size_t>(shape.axis)));
}

std::string_view size_name(const Shape& shape) { return shape.loop ? "diameter" : "length"; }

Shape parse_kind(std::string_view word) {
  std::vector<std::string> kinds;
  for (const bool loop : {false, true}) {
    for (const LocalAxis axis : {LocalAxis::rho, LocalAxis::phi, LocalAxis::z}) {
      const Shape shape{.loop = loop, .axis = axis};
      if (text::lower(word) == kinds.emplace_back(kind_of(shape))) {
        return shape;
      }
    }
  }
  throw InputError(fmt::format("{} is not a shape; choose {}, as in wire-z:length=56mm",
                               text::quote(word), text::either(kinds)));
}

double parse_conductivity(std::string_view value) {
  const std::string_view number = value.substr(0, text::number_length(value));
  const std::string_view name = text::trim(value.substr(number.size()));
  const std::optional<text::Unit> unit =
      name.empty() ? text::Unit{} : text::find_unit(name, text::Dimension::conductivity);
  const std::optional<double> sigma = unit ? text::to_real(number, unit->power) : std::nullopt;
  // Units are read in any letter case, which would turn mega into milli.
  if (!sigma || name.starts_with('M')) {
    throw InputError(
        fmt::format("{} is not a conductivity in S/m, such as 5.8e7", text::quote(value)));
  }
  return *sigma;
}

void require_positive_size(std::string_view name, double value) {
  if (!(value > 0) || std::isinf(value)) {
    throw InputError(fmt::format("the {} must be positive and finite, not {}", name, value));
  }
}

Curve curve_of(const Shape& shape) {
  const Vector3 axis = axis_vectors.at(static_cast<std::size_t>(shape.axis));
  if (!shape.loop) {
    return {.start = -shape.size / 2 * axis, .step = shape.size * axis};
  }
  const Vector3 first = -shape.size / 2 * axis_vectors[shape.axis == LocalAxis::rho ? 1 : 0];
  return {.start = {},
          .step = {},
          .turn = 2 * std::numbers::pi,
          .cosine = first,
          .sine = cross(axis, first)};
}

}  // namespace

bool names_shape(std::string_view text) {
  const std::string whole = text::lower(text::trim(text));
  const std::string kind = whole.substr(0, whole.find_first_of(":,="));
  return (kind.starts_with("wire") || kind.starts_with("loop")) &&
         kind.find_first_of("./") == std::string::npos && !whole.ends_with(".nec") &&
         whole.find(".nec,") == std::string::npos;
}

Shape parse_shape(std::string_view text) {
  const std::size_t colon = text.find(':');
  Shape shape = parse_kind(text::trim(text.substr(0, colon)));
  const std::array<std::string, 6> keys{
      std::string(size_name(shape)), "radius", "gap", "sigma", "tilt", "turn"};
  const std::array values{&shape.size,        &shape.options.radius,
                          &shape.options.gap, &shape.options.conductivity,
                          &shape.tilt,        &shape.turn};
  std::array<bool, 6> given{};
  const std::string_view list = colon == std::string_view::npos ? "" : text.substr(colon + 1);
  for (const std::string_view item : text::split(list, ',')) {
    if (item.empty()) {
      continue;
    }
    const std::size_t equals = item.find('=');
    if (equals == std::string_view::npos) {
      throw InputError(
          fmt::format("{} is not NAME=VALUE; write as in {}:{}=56.5mm,radius=0.5mm, with decimal "
                      "points",
                      text::quote(item), kind_of(shape), keys[0]));
    }
    const std::string key = text::lower(text::trim(item.substr(0, equals)));
    const auto index =
        static_cast<std::size_t>(std::find(keys.begin(), keys.end(), key) - keys.begin());
    if (index == keys.size()) {
      throw InputError(fmt::format("{} has no {}; it takes {}", kind_of(shape), text::quote(key),
                                   text::either(keys)));
    }
    if (given[index]) {
      throw InputError(fmt::format("{} is given twice", key));
    }
    given[index] = true;
    const std::string_view value = text::trim(item.substr(equals + 1));
    if (key == "tilt" || key == "turn") {
      *values[index] = text::in_context(key, [&] { return parse_angle(value); });
      continue;
    }
    *values[index] = text::in_context(key, [&] {
      return key == "sigma" ? parse_conductivity(value)
                            : text::parse_quantity(value, text::Dimension::length).value;
    });
    require_positive_size(key, *values[index]);
  }
  if (!given[0]) {
    throw InputError(fmt::format("{0} needs its {1}, as in {0}:{1}=56mm", kind_of(shape), keys[0]));
  }
  return shape;
}

WireStructure build_shape(const Shape& shape) {
  require_positive_size(size_name(shape), shape.size);
  const double length = shape.loop ? std::numbers::pi * shape.size : shape.size;
  const double radius = shape.options.radius == 0 ? length / 200 : shape.options.radius;
  const double gap = shape.options.gap == 0 ? length / 40 : shape.options.gap;
  const double conductivity = shape.options.conductivity;
  require_positive_size("radius", radius);
  require_positive_size("gap", gap);
  if (!(conductivity > 0)) {
    throw InputError(fmt::format("the conductivity must be positive, not {}", conductivity));
  }

  WireStructure structure;
  structure.joints = shape.loop ? 1 : 2;
  structure.wires = {{curve_of(shape), radius, {0, structure.joints - 1}, length}};
  structure.feeds = {{0, 0.5 - gap / length / 2, 0.5 + gap / length / 2}};
  structure.has_default_radius = shape.options.radius == 0;
  structure.name = fmt::format("{}, {}", kind_of(shape), format_length(shape.size));
  structure.state = fmt::format("{}:{}={}m,radius={}m,gap={}m", kind_of(shape), size_name(shape),
                                shape.size, radius, gap);
  if (!std::isinf(conductivity)) {
    structure.loads = {
        {.span = {}, .kind = Load::Kind::metal, .spread = true, .values = {conductivity}}};
    structure.state += fmt::format(",sigma={}", conductivity);
  }
  const std::array<std::string, 1> labels{shape.loop ? "the loop's wire" : "the wire"};
  structure.warnings = check_structure(structure, labels);
  return structure;
}

}  // namespace creepwave::wires
