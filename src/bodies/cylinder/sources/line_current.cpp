#include "bodies/cylinder/sources/line_current.hpp"

#include "numeric/constants.hpp"
#include "numeric/dual.hpp"

namespace creepwave {

/// Ez = -(w mu / 4) H0 for 1 A, and Hz = -(w eps / 4) H0 for 1 V.
Complex LineCurrent::amplitude(const TunedCylinder& body, Polarisation polarisation) const {
  const double admittance =
      polarisation == Polarisation::ez ? 1 / vacuum_impedance : vacuum_impedance;
  return flux_divisor(body.media[place.region], polarisation) *
         (-body.wavenumber / (4 * admittance));
}

double LineCurrent::free_space_size(const TunedCylinder& body, Polarisation polarisation,
                                    double rho, double angle) const {
  const double offset = rho - place.rho;
  const double half_sine = std::sin(angle / 2);
  const double distance =
      body.wavenumber * std::sqrt(offset * offset + 4 * rho * place.rho * half_sine * half_sine);
  // Just under |H0|, which tends to sqrt(2 / (pi x)) from below (DLMF 10.18.17).
  return std::sqrt(2 / (pi * distance + 0.5)) /
         modulus(flux_divisor(body.media[place.region], polarisation));
}

}  // namespace creepwave
