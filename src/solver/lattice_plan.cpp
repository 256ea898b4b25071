#include "solver/lattice_plan.hpp"

#include "solver/dipole_route.hpp"

namespace creepwave {

ModeLattice plan_lattice(const DipoleBody& waves, const LatticeReach& reach, double nepers) {
  // Below these, Debye's expansion fails, or counting the poles costs more than it saves.
  constexpr double least_size = 30;
  constexpr std::size_t least_orders = 250;
  const Body& body = waves.body();
  // A backward wave's pole may lie just below the safe depth.
  const double safe = waves.safe_depth();
  ModeLattice summed(body, reach, nepers, safe < most_depth ? safe / 2 : safe);
  if (body.size() < least_size ||
      (summed.is_whole() && summed.orders().nodes.size() < least_orders)) {
    return summed;
  }
  const DipoleObserver farthest{{reach.source, DipoleKind::electric, Axis::z},
                                reach.observer,
                                {reach.angle, 0},
                                {reach.height, 0}};
  std::optional<ModeLattice> flat = summed.unrolled();
  if (flat && 3 * flat->modes() < summed.modes() &&
      waves.absorbs(lap_of(body, farthest), nepers + 2)) {
    return *std::move(flat);
  }
  return summed;
}

}  // namespace creepwave
