#pragma once

#include <algorithm>

#include "bodies/cylinder/layers/tuned_cylinder.hpp"

namespace creepwave {

/// The wavenumbers that a window must let through.
struct Spared {
  /// Waves that reach the observer with little loss lie below this, and must pass whole.
  double whole = 0;
  /// Those that are absorbed on the way lie above this, and one below it is the weaker the nearer
  /// it is. So the window's centre may be here,
  double half = 0;
  /// or its start here, past all of them, if that is sooner.
  double all = 0;

  [[nodiscard]] Spared with(const Spared& other) const {
    return {std::max(whole, other.whole), std::max(half, other.half), std::max(all, other.all)};
  }
};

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

  /// The narrowest that spares these waves, and takes away nothing, to `log_accuracy`, at k0
  /// times a `distance` from the source.
  static SpectralWindow sparing(Spared spared, double distance, double log_accuracy);

  [[nodiscard]] double start() const;
  [[nodiscard]] double end() const;
  /// The most radians for each unit of k that its shape holds at `k`.
  [[nodiscard]] double bandwidth(double k) const;
  /// The most that Im k^2 may be before it grows by more than a neper.
  [[nodiscard]] double most_imaginary_square() const;
  /// At or above the share of the integral of the spectrum's size that it moves to that distance.
  [[nodiscard]] double leak() const;
};

/// The waves that go the `angle` and the `height` with less than `log_accuracy` of loss, between
/// ends whose depths in the body add up to `depth`. Lengths are in metres.
Spared travelling_waves(const TunedCylinder& body, double angle, double height, double depth,
                        double log_accuracy);

}  // namespace creepwave
