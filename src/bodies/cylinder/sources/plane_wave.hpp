#pragma once

#include <optional>

#include "bodies/cylinder/layers/tuned_cylinder.hpp"
#include "bodies/cylinder/sources/pole_drive.hpp"
#include "numeric/constants.hpp"

namespace creepwave {

/// The wave exp(-i k0 rho cos phi), which comes from phi = 0.
struct IncomingPlane {
  [[nodiscard]] static std::optional<Site> site() { return std::nullopt; }
  [[nodiscard]] static Complex amplitude(const TunedCylinder& body, Polarisation polarisation);
  [[nodiscard]] static double free_space_size(const TunedCylinder& /*body*/,
                                              Polarisation /*polarisation*/, double /*rho*/,
                                              double /*angle*/) {
    return 1;
  }
  /// It is as strong as a line current at the distance a would be, times sqrt(k0 a).
  [[nodiscard]] static double creeping_strength(const TunedCylinder& body) {
    return std::sqrt(1 + body.size());
  }

  /// exp(-i nu pi / 2), which continues Jacobi and Anger's (-i)^m (DLMF 10.12.1).
  template <class ModeAt>
  [[nodiscard]] static PoleDrive drive_pole(Complex order, const ModeAt& /*mode_at*/) {
    return {std::polar(1.0, -order.real() * pi / 2), order.imag() * pi / 2, 0};
  }
};

}  // namespace creepwave
