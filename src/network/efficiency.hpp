#pragma once

#include <span>
#include <vector>

#include "creepwave/board.hpp"
#include "network/mounted.hpp"

namespace creepwave {

class SolvedArray;

struct Efficiency {
  double value = 0;
  double rel_err = HUGE_VAL;
};

/// What an efficiency needs of an antenna that is fed as one port.
struct Radiator {
  double frequency = 0;
  /// That of the scattered field, unless that has patterns. Null without a body.
  std::shared_ptr<const FieldBasis> basis;
  /// As DrivenCurrents::moments, and then their change if it has a mesh.
  std::vector<std::vector<Complex>> currents;
  double resistance_rel_err = 0;
  /// An efficiency's error up to this is largely from simplifying, which no more work lessens.
  double lasting_error = 0;
  /// Its efficiency, were the body to take nothing.
  Efficiency lossless;

  Radiator() = default;
  Radiator(const BodyShape& body, const MountedAntenna& mounted);
};

/// Where the body takes nothing.
Efficiency lossless_efficiency(const AntennaCurrent& current);

/// In the antennas themselves.
LostPower own_losses(const AntennaCurrent& current);

/// The antenna is solved again if the tolerance needs it.
Efficiency efficiency_of(const BodyResponse& body, const PlacedAntenna& antenna,
                         const Radiator& radiator, double tolerance);

/// With its own drive.
Efficiency efficiency_of(const BodyResponse& body, const SolvedArray& solved, double tolerance);
/// The same where the body takes power.
Efficiency efficiency_of(const BodyResponse& body, const DrivenArray& driven, double tolerance);

/// For radiators on one basis. A few currents span them all, and what those radiate is
/// interpolated, with `magnification` as the margin on its last coefficients.
std::vector<Efficiency> band_efficiencies(const BodyShape& body, const PlacedAntenna& antenna,
                                          const ChebyshevBand& band, double magnification,
                                          std::span<const Radiator* const> radiators,
                                          const Options& options);

}  // namespace creepwave
