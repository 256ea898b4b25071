#include "network/simplification_error.hpp"

#include "numeric/reactions.hpp"

namespace creepwave {

/// The two have different meshes, so only their impedances and their powers can be compared.
void add_simplification_error(const MultipleScattering& system, const ComplexColumn& port_currents,
                              AntennaCurrent& found) {
  const MultipleScattering& rougher = *system.rougher();
  const ComplexColumn current = product(rougher.driven(Grade::fine), port_currents);
  const auto [outer, ohmic, dielectric] = rougher.resistances(current);
  const Complex impedance(
      outer + ohmic,
      port_currents.dot(product(rougher.impedances(Grade::fine), port_currents)).imag());
  const double resistance = found.impedance.real();
  const auto change_of = [&](double own, double other) {
    return std::abs(other / impedance.real() * resistance / own - 1);
  };
  const double for_each_watt =
      std::max(change_of(found.outer_resistance, outer),
               change_of(system.scatterer()->resistances(found.current).outer,
                         rougher.scatterer()->resistances(current).outer));
  // What both leave out alike is taken as a shift of any resonance; docs/validation.md has the
  // soak.
  constexpr double unseen_shift = 3e-4;
  const double shift = std::abs(impedance - found.impedance) +
                       2 * unseen_shift * system.scatterer()->stored_reactance(found.current);
  // The resistance may stay by chance, as the impedance moves along a circle.
  const double real =
      std::max({std::abs(impedance.real() - resistance) / std::min(impedance.real(), resistance),
                for_each_watt, 0.5 * shift / std::abs(found.impedance)});
  found.simplification_error = {shift / std::abs(found.impedance), real, real - for_each_watt};
  found.error += found.simplification_error;
  found.outer_error += for_each_watt;
  found.change_size += for_each_watt;
  found.cell_errors.push_back(shift);
}

}  // namespace creepwave
