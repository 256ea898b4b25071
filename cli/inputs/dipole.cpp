#include "inputs/dipole.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "inputs/source.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::cli {

OptionSpec dipole_option() {
  return {.name = "dipole",
          .value_name = "KIND",
          .help =
              "In place of --pol, a point source of 1 A m or 1 V m: electric-rho, -phi or -z, the "
              "same for magnetic, or electric:0,0.6,0.8",
          .replaces = {"pol", "plane-wave"}};
}

Dipole parse_dipole(std::string_view text) {
  const std::string word = text::lower(text::trim(text));
  const std::size_t cut = std::min(word.find_first_of("-:"), word.size());
  const std::string_view kind = std::string_view(word).substr(0, cut);
  const std::string_view rest = std::string_view(word).substr(cut);
  Dipole dipole{kind == "electric" ? DipoleKind::electric : DipoleKind::magnetic,
                {rest == "-rho" ? 1.0 : 0.0, rest == "-phi" ? 1.0 : 0.0, rest == "-z" ? 1.0 : 0.0},
                {}};
  if (rest.starts_with(':') && std::ranges::count(rest, ',') == 2) {
    const std::vector<std::string_view> parts = text::split(rest.substr(1), ',');
    for (std::size_t i = 0; i < parts.size(); ++i) {
      dipole.direction[i] = text::to_real(text::trim(parts[i])).value_or(NAN);
    }
  }
  if ((kind != "electric" && kind != "magnetic") ||
      !(std::hypot(dipole.direction[0], dipole.direction[1], dipole.direction[2]) > 0)) {
    throw InputError(
        fmt::format("{} is not a dipole; write electric or magnetic, then -rho, -phi, -z, or a "
                    "direction that is not zero, as in electric:0,0.6,0.8",
                    text::quote(text)));
  }
  return dipole;
}

Point3 parse_position(std::string_view text, const Cylinder& body) {
  const Place place = parse_place(text, body);
  return {place.point.rho, place.point.phi, place.z};
}

Dipole read_dipole(const Arguments& arguments, const Cylinder& body) {
  Dipole dipole = arguments.read("dipole", parse_dipole);
  dipole.position =
      arguments.read("source", [&](std::string_view text) { return parse_position(text, body); });
  dipole.strength = read_strength(arguments, dipole.kind == DipoleKind::electric ? "Am" : "Vm");
  return dipole;
}

}  // namespace creepwave::cli
