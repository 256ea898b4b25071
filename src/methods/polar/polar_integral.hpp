#pragma once

#include <optional>
#include <span>

#include "methods/dipole_job.hpp"
#include "methods/spectral_window.hpp"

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

/// Whether Debye's expansion is expected to be good to `nepers` for an observer, with this inner
/// window. The errors of integrate_polar do not rest on it.
bool polar_holds(const Body& body, const DipoleObserver& observer,
                 const std::optional<SpectralWindow>& inner, double nepers);

/// Doubles hold no more than this.
inline constexpr double most_polar_nepers = 33;

}  // namespace creepwave
