#pragma once

#include <optional>
#include <span>

#include "bodies/cylinder/methods/dipole_job.hpp"
#include "bodies/cylinder/methods/spectral_window.hpp"

namespace creepwave {

/// The part of the spectrum that lies outside `inner` and inside `outer`.
struct PolarBand {
  std::optional<SpectralWindow> inner;
  std::optional<SpectralWindow> outer;
};

/// What the body sends to observers near the source, as an integral over a continuous order
/// (docs/methods.md, "Near the source"). Its cost does not depend on the body's size, and grows as
/// the logarithm of the band's width. The errors do not cover what comes round the body or through
/// its core, which an `inner` window leaves to integrate_axial.
void integrate_polar(const DipoleJob& job, const PolarBand& band,
                     std::span<UnitDipoleField> fields);

/// Whether Debye's expansion is expected to be good to `log_accuracy` for an observer, with this
/// inner window. The errors of integrate_polar do not rest on it.
bool polar_holds(const TunedCylinder& body, const DipoleObserver& observer,
                 const std::optional<SpectralWindow>& inner, double log_accuracy);

/// Doubles hold no more than this.
inline constexpr double most_polar_log_accuracy = 33;

}  // namespace creepwave
