#include "network/drive.hpp"

#include "numeric/reactions.hpp"

namespace creepwave {

std::array<std::vector<Complex>, 2> currents_at_nodes(const MountedAntenna& mounted,
                                                      const AntennaCurrent& current,
                                                      const FieldBasis& basis,
                                                      const std::array<ComplexColumn, 2>& moments) {
  const Complex unit = mounted.scatterer().moment_factor() / std::sqrt(current.impedance.real());
  const ComplexColumn own = unit * moments[0];
  return {basis.at_nodes(own), traits_of(mounted.antenna).has_mesh
                                   ? basis.at_nodes(unit * moments[1] + basis.tail_of(own, 2))
                                   : std::vector<Complex>()};
}

DrivenCurrents as_point_currents(const MountedAntenna& mounted, const AntennaCurrent& current,
                                 double tolerance, const std::function<double(Vector3)>& distance) {
  const Scatterer& scatterer = mounted.scatterer();
  const auto basis =
      model_of(mounted.antenna)
          .basis(scatterer.surroundings().wavenumber, basis_log_accuracy(tolerance), distance);
  const RealMatrix on_basis = scatterer.moments(*basis);
  auto [moments, change] =
      currents_at_nodes(mounted, current, *basis,
                        {applied(on_basis, current.current), applied(on_basis, current.change)});
  return {.kind = traits_of(mounted.antenna).kind,
          .place = mounted.antenna.place(),
          .elements = {basis->nodes().begin(), basis->nodes().end()},
          .moments = std::move(moments),
          .change = std::move(change),
          .scale_error = current.error.real / 2 + basis->ripple(),
          .change_size = current.change_size,
          .ohmic_share = current.ohmic_resistance / current.impedance.real(),
          .capsule_radius = scatterer.surroundings().capsule_radius};
}

DrivenCurrents drive_antenna(const BodyResponse& body, const PlacedAntenna& antenna,
                             double tolerance) {
  // Both errors are a quarter of ImpedanceError::worst, or less.
  const MountedAntenna mounted = mount(body, antenna, std::min(1e-2, 2 * tolerance));
  return as_point_currents(mounted, mounted.ports.front(), tolerance, [&](Vector3 offset) {
    return body.shape().height_of(antenna.place(), offset);
  });
}

}  // namespace creepwave
