#pragma once

#include <span>

#include "antennas/board/integrals/polarisation.hpp"

namespace creepwave::board {

/// The integrals that are singular, none of which depends on the frequency. A flow is a current on
/// the metal or, after those, a smooth field of each medium in turn.
struct StaticMatrices {
  /// With the kernel 1 / (4 pi R): between charges, and between flows.
  RealMatrix potentials;
  RealMatrix inductances;
  /// With R / (4 pi). Empty unless it is `retarded`.
  RealMatrix charge_delays;
  RealMatrix flow_delays;
  /// The principal value of each charge's normal field, against each one's polynomial as a row.
  /// Empty with no media.
  RealMatrix fluxes;

  StaticMatrices(const Unknowns& unknowns, std::span<const Polarisation> media, bool is_retarded,
                 int threads);
};

}  // namespace creepwave::board
