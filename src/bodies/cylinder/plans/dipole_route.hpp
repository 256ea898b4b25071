#pragma once

#include <optional>

#include "bodies/cylinder/methods/precision.hpp"
#include "bodies/cylinder/methods/spectral_window.hpp"
#include "bodies/cylinder/plans/dipole_body.hpp"

namespace creepwave {

enum class DipoleMethod {
  /// None is within reach.
  none,
  /// The sum over whole orders, integrated over beta.
  axial,
  /// The same, interpolated across radii.
  rings,
  /// The integral over a continuous order alone.
  polar,
  /// The creeping waves.
  helical,
};

/// What an observer may try next.
struct DipoleEffort {
  /// From the sizes of a spectrum's terms to the error wanted.
  double log_accuracy;
  /// The same from the first creeping wave; 0 if those are not to be tried.
  double helical_log_accuracy;
  Precision precision = Precision::standard;
  bool tries_polar = true;
  bool tries_rings = true;
  /// Whether the polar integral, which has only doubles, may complete the axial one.
  bool completes = true;
};

/// No term is worth keeping once it has fallen by this much.
inline double most_log_accuracy(Precision precision) {
  return precision == Precision::extended ? 70 : 36;
}

/// What the axial integral must span, for one observer or for all of a group.
struct AxialSpan {
  double log_accuracy = 0;
  /// Where the terms have died away without a window, as a wavenumber along the surface.
  double plain_end = 0;
  /// What a window must spare, and k0 times the distance that it may count on; 0 for no window.
  Spared spared{};
  double distance = HUGE_VAL;
  /// k0 times the longest way across the axis, and along it.
  double way = 0;
  double height = 0;

  void include(const AxialSpan& other);
  [[nodiscard]] std::optional<SpectralWindow> window() const;
  [[nodiscard]] double end() const;
  /// About how many modes it takes, over all orders and nodes.
  [[nodiscard]] double modes(const TunedCylinder& body) const;
};

struct DipoleRoute {
  DipoleMethod method = DipoleMethod::none;
  Precision precision = Precision::standard;
  /// The polar and helical methods use only its log_accuracy.
  AxialSpan span;
  /// Whether the polar integral must add what the axial integral's window takes away.
  bool completed = false;
  /// What its radius costs if others bear the cost of the body's response.
  double own_time = 0;
};

/// Times in nanoseconds. Only their ratios matter, and a wrong guess costs time only.
double axial_time(const TunedCylinder& body, const AxialSpan& span, Precision precision,
                  double channels, double columns);

/// The nepers by which the field is expected to lie below the terms of its spectrum.
double expected_cancellation(const TunedCylinder& body, const DipoleObserver& observer);

/// The window that ends a polar integral for an observer.
AxialSpan polar_span(const TunedCylinder& body, const DipoleObserver& observer,
                     double log_accuracy);

/// The fastest that the effort allows.
/// `company` counts the observers at its radius.
DipoleRoute choose_route(const CylinderWaves& waves, const DipoleObserver& observer,
                         const DipoleEffort& effort, std::size_t company);

/// The ray that goes the long way round, and the nepers that it must lose for the polar integral to
/// stand alone.
HelicalRay lap_of(const TunedCylinder& body, const DipoleObserver& observer);
double wanted_lap_attenuation(double log_accuracy);

}  // namespace creepwave
