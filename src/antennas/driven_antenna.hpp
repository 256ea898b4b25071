#pragma once

#include <vector>

#include "bodies/cylinder/sources/currents.hpp"
#include "creepwave/antenna.hpp"

namespace creepwave {

/// Any antenna as point currents, which have its field far from it and within the body.
struct DrivenAntenna {
  /// The elements' angles and heights are from here.
  Point3 place;
  /// For an input resistance of 1 in the units of radiated_by_dipole. So a unit field stands for
  /// k0 sqrt(2 P 377 ohm) V/m when the antenna accepts P.
  Currents currents;
  /// A change of the moments whose field, by its norm, is at or above the error that the mesh and
  /// the echo leave. Empty for a point antenna.
  std::vector<Complex> change;
  /// At or above the relative error of the moments' common factor.
  double scale_error = 0;
  /// At or above the root of the power that `change` would deliver, over that of the moments.
  double change_size = 0;
  /// The share of the power accepted that its own metal and loads take.
  double ohmic_share = 0;
  double capsule_radius = 0;
};

/// Aims for both errors to add up to no more than the tolerance.
DrivenAntenna drive_antenna(const Cylinder& body, const AnyAntenna& antenna, double frequency,
                            const Options& options);

class PlacedWires;
class WirePanels;
struct WireSolution;

DrivenAntenna drive_wires(const PlacedWires& wires, const WireSolution& solution,
                          const WirePanels& panels);

Point3 position_of(const AnyAntenna& antenna);
AnyAntenna moved(AnyAntenna antenna, Point3 place);

}  // namespace creepwave
