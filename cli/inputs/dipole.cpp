#include "inputs/dipole.hpp"

#include "inputs/source.hpp"

namespace creepwave::cli {

OptionSpec dipole_option() {
  return {.name = "dipole",
          .value_name = "KIND",
          .help =
              "In place of --pol, a point source of 1 A m or 1 V m: electric-rho, -phi or -z, the "
              "same for magnetic, or electric:0,0.6,0.8",
          .replaces = {"pol", "plane-wave"}};
}

Dipole read_dipole(const Arguments& arguments, const AnyBody& body) {
  Dipole dipole = arguments.read("dipole", parse_dipole);
  dipole.position =
      arguments.read("source", [&](std::string_view text) { return parse_place(text, body); });
  dipole.strength = read_strength(arguments, dipole.kind == DipoleKind::electric ? "Am" : "Vm");
  return dipole;
}

}  // namespace creepwave::cli
