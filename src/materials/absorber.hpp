#pragma once

#include <optional>

#include "creepwave/material.hpp"

namespace creepwave {

/// What SAR needs of a lossy material at one frequency.
struct Absorber {
  double frequency;
  /// The imaginary parts of eps and mu, in F/m and H/m.
  double electric_loss;
  double magnetic_loss;
  double density;

  /// In W/kg, for the squared norms of the peak E and H.
  [[nodiscard]] double sar(double e_squared, double h_squared) const;
};

/// Nothing if the material has no loss. Throws InputError if it has loss and no density.
std::optional<Absorber> absorber_of(const Material& material, double frequency);

}  // namespace creepwave
