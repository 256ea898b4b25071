#pragma once

#include <array>
#include <span>

#include "bodies/cylinder/layers/complex_mode.hpp"
#include "bodies/cylinder/methods/dipole_job.hpp"

namespace creepwave {

/// A residue is the mean of four points on a circle of this radius. That rounds as its inverse, and
/// takes up another pole's residue times (radius / gap)^4. Adding it to an order is exact.
inline constexpr double circle_radius = 0x1p-11;

/// The residue in the order of a channel's six components, to be multiplied by exp(log_scale).
struct CoupledResidue {
  std::array<Complex, 6> components;
  double log_scale;
  /// At or above its relative rounding error, by the norms of E and of H.
  FieldPair rounding;
};

struct PoleStep {
  /// Newton's, toward the zero of the body's determinant.
  Complex step;
  /// At or above the error that rounding gives the zero.
  double noise;
};

/// At beta = sin(alpha). If the step is shorter than `good_step` or the noise, `residues` gets one
/// for each of the layout's channels; they are wrong by a few times the step.
PoleStep approach_pole(const TunedCylinder& body, const ObserverLayout& layout, Complex alpha,
                       Complex order, CoreWave core_wave, double good_step,
                       std::span<CoupledResidue> residues);

}  // namespace creepwave
