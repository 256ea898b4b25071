#pragma once

#include <cstddef>

#include "body/tuned_body.hpp"

namespace creepwave {

/// A smooth step from 1 to 0 in the wavenumber along the surface, k^2 = beta^2 + (m / k0 a)^2. Past
/// the last wave that travels, a dipole's spectrum is smooth, so what the window takes away is
/// confined to the neighbourhood of the source (docs/methods.md, "The window").
///
/// It is the incomplete gamma function Q(terms, terms (k / centre)^(2 power)), DLMF 8.4.10.
struct SpectralWindow {
  double centre;
  int power;
  /// It is within exp(-terms) of 1 below start(), and of 0 above end().
  int terms;

  /// The narrowest that spares the waves below `start`, and takes away nothing, to `nepers`, at k0
  /// times a `distance` from the source.
  static SpectralWindow sparing(double start, double distance, double nepers);

  [[nodiscard]] double start() const;
  [[nodiscard]] double end() const;
  /// The most radians for each unit of k that its shape holds at `k`.
  [[nodiscard]] double bandwidth(double k) const;
  /// The most that Im k^2 may be before it grows by more than a neper.
  [[nodiscard]] double most_imaginary_square() const;
  /// At or above the share of the spectrum's size that it moves to that distance.
  [[nodiscard]] double leak() const;
};

/// The wavenumber past which no wave goes the `angle` and the `height` in metres with less than
/// `nepers` of loss.
double last_travelling_wave(const Body& body, double angle, double height, double nepers);

}  // namespace creepwave
