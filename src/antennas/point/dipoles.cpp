#include "antennas/point/dipoles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "antennas/orientation.hpp"
#include "creepwave/quantity.hpp"
#include "text/context.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

constexpr std::array<std::string_view, 3> axis_endings{"-rho", "-phi", "-z"};

/// Takes tilt= and turn= off the end of `word`. In radians.
std::array<double, 2> take_turns(std::string& word) {
  std::array<std::optional<double>, 2> angles;
  for (std::size_t equals = word.rfind('='); equals != std::string::npos;
       equals = word.rfind('=')) {
    const std::size_t start = word.find_last_of(",:", equals);
    if (start == std::string::npos) {
      break;
    }
    const std::string name(
        text::trim(std::string_view(word).substr(start + 1, equals - start - 1)));
    if (name != "tilt" && name != "turn") {
      throw InputError(fmt::format(
          "{} is not a setting of a point antenna, which takes tilt or turn", text::quote(name)));
    }
    std::optional<double>& angle = angles[name == "tilt" ? 0 : 1];
    if (angle) {
      throw InputError(fmt::format("{} is given twice; keep one", name));
    }
    angle = text::in_context(name, [&] { return parse_angle(word.substr(equals + 1)); });
    word = std::string(text::trim(std::string_view(word).substr(0, start)));
  }
  return {angles[0].value_or(0), angles[1].value_or(0)};
}

}  // namespace

Vector3 unit_direction_of(const Dipole& dipole) {
  const auto [x, y, z] = dipole.direction;
  const double length = std::hypot(x, y, z);
  if (!std::isfinite(length) || length == 0) {
    throw InputError("a dipole's direction must be finite and not zero");
  }
  if (!std::isfinite(std::abs(dipole.strength))) {
    throw InputError("the source's angle and strength must be finite");
  }
  return {x / length, y / length, z / length};
}

bool names_dipole(std::string_view text) {
  const std::string word = text::lower(text::trim(text));
  return word.starts_with("electric") || word.starts_with("magnetic");
}

Dipole parse_dipole(std::string_view text) {
  std::string word = text::lower(text::trim(text));
  const auto [tilt, turn] = take_turns(word);
  const std::size_t cut = std::min(word.find_first_of("-:"), word.size());
  const std::string_view kind = std::string_view(word).substr(0, cut);
  const std::string_view rest = std::string_view(word).substr(cut);
  Dipole dipole{kind == "electric" ? DipoleKind::electric : DipoleKind::magnetic, {}, {}};
  const std::vector<std::string_view> parts =
      text::split(rest.substr(rest.starts_with(':') ? 1 : 0), ',');
  for (std::size_t i = 0; i < dipole.direction.size(); ++i) {
    dipole.direction[i] = rest.starts_with(':') && parts.size() == 3
                              ? text::to_real(text::trim(parts[i])).value_or(NAN)
                              : static_cast<double>(rest == axis_endings[i]);
  }
  if ((kind != "electric" && kind != "magnetic") ||
      !(std::hypot(dipole.direction[0], dipole.direction[1], dipole.direction[2]) > 0)) {
    throw InputError(
        fmt::format("{} is not a dipole; write electric or magnetic, then -rho, -phi, -z, or a "
                    "direction that is not zero, as in electric:0,0.6,0.8",
                    text::quote(text)));
  }
  return turned(dipole, tilt, turn);
}

Dipole turned(Dipole dipole, double tilt, double turn) {
  if (!std::isfinite(tilt) || !std::isfinite(turn)) {
    throw InputError("tilt and turn must be finite");
  }
  const auto [x, y, z] =
      oriented({dipole.direction[0], dipole.direction[1], dipole.direction[2]}, tilt, turn);
  dipole.direction = {x + 0.0, y + 0.0, z + 0.0};
  return dipole;
}

std::string name_of(const Dipole& dipole) {
  const std::string_view kind = dipole.kind == DipoleKind::electric ? "electric" : "magnetic";
  const std::array<double, 3>& direction = dipole.direction;
  for (std::size_t i = 0; i < direction.size(); ++i) {
    if (direction[i] > 0 && std::ranges::count(direction, 0.0) == 2) {
      return fmt::format("{}{}", kind, axis_endings[i]);
    }
  }
  return fmt::format("{}:{:.4g},{:.4g},{:.4g}", kind, direction[0] + 0.0, direction[1] + 0.0,
                     direction[2] + 0.0);
}

}  // namespace creepwave
