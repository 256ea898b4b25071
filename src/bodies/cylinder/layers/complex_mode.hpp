#pragma once

#include <cstddef>

#include "bodies/cylinder/layers/tuned_cylinder.hpp"
#include "special/complex_order.hpp"

namespace creepwave {

/// The solution taken in a penetrable core.
enum class CoreWave {
  /// H2, the first term of Debye's series: what enters the core never comes back.
  inward,
  /// J, for orders too high to enter it.
  regular,
};

/// A mode of complex order inside the body, to within a factor that is the same at every radius.
struct InnerMode {
  BesselFunction function;
  /// Its relative error, in units of the roundoff.
  double roundings = 0;
};

/// Builds modes from the core outward.
struct InnerModes {
  const TunedCylinder& body;
  Polarisation polarisation;
  CoreWave core_wave;
  Accuracy accuracy = Accuracy::full;

  /// u and z du/dz at `rho`, in a region from 1 on.
  [[nodiscard]] InnerMode at(Complex nu, std::size_t region, double rho) const;
  /// u and (rho / p) du/drho on the outer surface.
  [[nodiscard]] InnerMode on_surface(Complex nu) const;
};

/// f g.slope - f.slope g, to be multiplied by exp(f.log_scale + g.log_scale).
inline Dual cross(const BesselFunction& f, const BesselFunction& g) {
  return f.value * g.slope - f.slope * g.value;
}

/// The usual size of slope / value, which does not vanish at the turning point.
inline double slope_scale(Complex nu, Complex z) {
  return std::sqrt(modulus(times(nu - z, nu + z))) + std::cbrt(norm_of(z)) + 0.1;
}

}  // namespace creepwave
