// A dipole at the centre of a sphere of air excites one spherical wave. With the Riccati-Bessel
// functions psi = x j1(x) inside and xi = x h1(x) outside, matching it on the sphere gives
//   moment = i / (n^2 xi' psi / p - n xi psi'),  resistance = |moment|^2 Im(conj(n xi) n^2 xi' /
//   p),
// where p is eps for an electric dipole and mu for a magnetic one.

#include "antennas/point/capsule.hpp"

#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// x j1(x). Its closed form cancels for a small x, where its power series serves (DLMF 10.53.1).
long double riccati_bessel(long double x) {
  if (x > 1) {
    return std::sin(x) / x - std::cos(x);
  }
  long double sum = 1;
  for (int k = 11; k > 0; --k) {
    sum = 1 - sum * x * x / (2 * k * (2 * k + 3));
  }
  return x * x / 3 * sum;
}

}  // namespace

PointFeed feed_of(DipoleKind kind, const Surroundings& surroundings) {
  const Medium& medium = surroundings.medium;
  const bool electric = kind == DipoleKind::electric;
  const double radius = surroundings.capsule_radius;
  if (radius == 0) {
    return {1, ((electric ? medium.permeability : medium.permittivity) * medium.index).real() /
                   (6 * pi)};
  }

  // The resistance of a small capsule is the remainder of a far larger reactance.
  using Wide = std::complex<long double>;
  const Wide i(0, 1);
  const Wide n = std::sqrt(Wide(medium.permittivity) * Wide(medium.permeability));
  const Wide other(electric ? medium.permeability : medium.permittivity);  // n^2 / p
  const long double inside = surroundings.wavenumber * radius;
  const Wide x = n * inside;
  const long double psi = riccati_bessel(inside);
  const long double psi_slope = std::sin(inside) - psi / inside;
  // Both without their factor exp(i x).
  const Wide xi = -(1.0L + i / x);
  const Wide xi_slope = -i + 1.0L / x + i / (x * x);
  const Wide moment = i / (other * xi_slope * psi - n * xi * psi_slope);
  const long double flux = (std::conj(n * xi) * other * xi_slope).imag();
  return {Complex(moment * std::exp(-i * x)),
          static_cast<double>(std::norm(moment) * flux) / (6 * pi)};
}

}  // namespace creepwave
