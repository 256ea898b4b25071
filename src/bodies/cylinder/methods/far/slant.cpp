#include "bodies/cylinder/methods/far/slant.hpp"

#include <fmt/format.h>

#include "bodies/cylinder/methods/axial/axial_integral.hpp"
#include "bodies/cylinder/methods/series/series_length.hpp"
#include "numeric/constants.hpp"
#include "numeric/dual.hpp"

namespace creepwave {
namespace {

Complex kappa_squared(const Medium& medium, double sine) {
  return times(medium.permittivity, medium.permeability) - 1.0 + sine * sine;
}

}  // namespace

void check_theta(double theta, std::string_view why) {
  const double degrees = theta * 180 / pi;
  if (!(theta > -least_theta && theta < pi + least_theta)) {
    throw InputError(fmt::format(
        "theta is {:g} degrees; it is from the +z axis, and must lie between 0 and 180", degrees));
  }
  if (theta < least_theta || theta > pi - least_theta) {
    throw InputError(fmt::format(
        "theta = {:g} degrees is along the axis, where {}; stay off it, as from 1 to 179 degrees",
        degrees, why));
  }
}

void check_height(const TunedCylinder& body, double z, std::string_view what) {
  if (!(body.wavenumber * std::abs(z) <= 1e6)) {
    throw InputError(fmt::format("{} is at z = {:g} m, where k0 z is {:g}; the limit is 1e6", what,
                                 z, body.wavenumber * z));
  }
}

std::size_t orders_at_angle(const TunedCylinder& body, double theta, double log_accuracy) {
  // Across the axis, the wave sees this body at normal incidence.
  const double sine = std::sin(theta);
  TunedCylinder across = body;
  across.wavenumber *= sine;
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    across.media[r].index = square_root(kappa_squared(body.media[r], sine)) / sine;
  }
  const std::size_t orders =
      orders_by_way_of(across, std::nullopt, 0, 0, body.radii.front(), log_accuracy);
  if (orders > most_coupled_orders(body)) {
    throw InputError(fmt::format(
        "k0 a is {:g}, which takes {} orders; with {} layers the limit is {}, so use fewer layers",
        body.size(), orders, body.radii.size() - 1, most_coupled_orders(body)));
  }
  return orders;
}

double conditioning(const TunedCylinder& body, double theta) {
  const double sine = std::sin(theta);
  double worst = 1;
  for (std::size_t r = 0; r < body.field_regions(); ++r) {
    const Medium& medium = body.media[r];
    worst = std::max(worst, norm_of(medium.index) / modulus(kappa_squared(medium, sine)));
  }
  return worst;
}

double most_resonant_gain(const TunedCylinder& body) {
  double gain = 1;
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    const Complex index = body.media[r].index;
    // A region whose index is nearly imaginary reflects without loss.
    const double loss = std::min(index.real(), index.imag());
    gain = loss > 0 ? std::max(gain, modulus(index) / (2 * loss)) : HUGE_VAL;
  }
  return gain;
}

double solve_roundings(const TunedCylinder& body, std::size_t orders) {
  double phase = body.size();
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    phase = std::max(phase, modulus(body.argument(r, body.radii[r - 1])));
  }
  return 32 * static_cast<double>(body.field_regions()) + 8 * static_cast<double>(orders) +
         8 * phase;
}

}  // namespace creepwave
