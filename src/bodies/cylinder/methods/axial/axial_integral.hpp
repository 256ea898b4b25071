#pragma once

#include <optional>
#include <span>

#include "bodies/cylinder/methods/dipole_job.hpp"
#include "bodies/cylinder/methods/precision.hpp"
#include "bodies/cylinder/methods/spectral_window.hpp"

namespace creepwave {

/// Sums the modes of whole orders, and integrates them over the axial wavenumber. With a `window`
/// the errors allow for its leak, so observers must lie beyond its distance, or get what it takes
/// away from integrate_polar. Each column takes memory, so give a few hundred at a time.
void integrate_axial(const DipoleJob& job, const std::optional<SpectralWindow>& window,
                     Precision precision, std::span<UnitDipoleField> fields);

/// The same in doubles for observers of one source, in one region, at a few heights and very many
/// radii, across which each order's field is interpolated. They must lie within ring_width.
void integrate_rings(const DipoleJob& job, const std::optional<SpectralWindow>& window,
                     std::span<UnitDipoleField> fields);

/// The radii at which integrate_rings finds the modes, and the most heights that it takes.
inline constexpr std::size_t ring_nodes = 32;
inline constexpr std::size_t most_ring_heights = 4;

/// The range of radii that integrate_rings can span from `edge` outward, in metres.
double ring_width(const TunedCylinder& body, Site source, Site edge, double log_accuracy);

/// From this many radians of air on, a carrier costs less than the stretches that it saves.
inline constexpr double least_carried = 100;

/// The most orders at one beta.
std::size_t most_coupled_orders(const TunedCylinder& body);

}  // namespace creepwave
