#include "creepwave/power.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "bodies/cylinder/methods/series/mode_power.hpp"
#include "bodies/cylinder/methods/series/series_length.hpp"
#include "bodies/cylinder/plans/frame.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

struct Estimate {
  double value;
  double error;
};

/// With the source on an interface the terms fall as a power of the order, so successive parts
/// fall geometrically, and Aitken's formula gives the rest.
Estimate limit_of(const PowerSeries& series, bool power_law) {
  const auto [first, second, third, last] = series.parts;
  const double sum = first + second + third + last;
  // Each part is rounded to a double, and so is each sum: 2^-50 is eight such roundings.
  const double rounding =
      series.rounding + 0x1p-50 * (std::abs(first) + std::abs(second) + std::abs(third));
  if (std::abs(last) <= rounding) {
    return {sum, 2 * rounding};
  }
  // While parts fall to 0.6 or less, the rest is at most 1.5 times the last, which 2 covers.
  // Terms that fall as 1 / m^2 give 0.5.
  if (std::abs(last) > 0.6 * std::abs(third)) {
    return {sum, HUGE_VAL};
  }
  const Estimate plain{sum, rounding + 2 * std::abs(last)};
  if (!power_law || std::abs(third) > 0.6 * std::abs(second)) {
    return plain;
  }
  const double rest = last * last / (third - last);
  const double earlier_rest = third * third / (second - third);
  // The change from the estimate of one part earlier measures the error; 2 and 4 are margins for
  // that, and for the rounding that Aitken's formula magnifies.
  const Estimate extrapolated{sum + rest, 4 * rounding + 2 * std::abs(last + rest - earlier_rest)};
  return extrapolated.error < plain.error ? extrapolated : plain;
}

bool is_lossless(const TunedCylinder& body, std::size_t region) {
  // What crosses an impedance boundary never comes back, whatever the material.
  return body.core != Core::impedance && body.media[region].permittivity.imag() == 0 &&
         body.media[region].permeability.imag() == 0;
}

/// Enough that the first eighth holds every order which propagates outside or can resonate inside.
std::size_t first_orders(const TunedCylinder& body) {
  double carried = body.size();
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    const Complex z = body.argument(r, body.radii[r - 1]);
    // A wave that loses 20 nepers in a radian cannot resonate.
    carried = z.imag() < 20 ? std::max(carried, z.real()) : carried;
  }
  return std::bit_ceil(static_cast<std::size_t>(4 * carried + 64));
}

}  // namespace

PowerBudget power(const Cylinder& body, const Source& source, double frequency,
                  const Options& options) {
  const Problem problem(body, source, frequency);
  check_options(options);
  const TunedCylinder& numbers = problem.body;
  const std::size_t own = problem.source_region();
  const bool on_interface = own < numbers.core_region() && problem.source_is_at(numbers.radii[own]);
  const auto unbounded = [&](std::size_t region) {
    const bool touches = region == own || (on_interface && region == own + 1);
    return touches && region < numbers.field_regions() && problem.flux_divisor(region).imag() > 0;
  };

  const bool electric = problem.polarisation == Polarisation::ez;
  const double unit = 2 * std::norm(Frame(body, problem, source, false).amplitude()) *
                      (electric ? 1 / vacuum_impedance : vacuum_impedance) / numbers.wavenumber;
  // 300 dB, as a power.
  const double floor = 1e-30 / std::norm(problem.flux_divisor(own));
  const bool shorted =
      electric && numbers.core == Core::conductor && problem.source_is_at(numbers.radii.back());

  PowerBudget budget{std::vector<double>(numbers.core_region()), 0, shorted ? 0 : HUGE_VAL};
  const std::size_t most = std::bit_floor(most_orders(numbers));
  for (std::size_t orders = first_orders(numbers); budget.rel_err > options.tolerance;
       orders *= 4) {
    const std::vector<PowerSeries> series = sum_mode_power(problem, std::min(orders, most));
    budget.rel_err = 0;
    bool limited_by_terms = false;
    for (std::size_t region = 0; region < series.size(); ++region) {
      double& figure = region == 0 ? budget.radiated : budget.absorbed[region - 1];
      if (unbounded(region)) {
        figure = unit > 0 ? HUGE_VAL : 0;
      } else if (region == 0 || !is_lossless(numbers, region)) {
        const Estimate estimate = limit_of(series[region], on_interface);
        // 2e-15 is for the scaling to SI units: twice that of a field, as `unit` is its square.
        const double error =
            2e-15 + estimate.error / std::max(estimate.value - estimate.error, floor);
        figure = unit * std::max(0.0, estimate.value);
        budget.rel_err = error >= 0 ? std::max(budget.rel_err, error) : HUGE_VAL;
        // limit_of gives up to 4 times the rounding by itself; below twice that, more terms gain
        // little.
        limited_by_terms = limited_by_terms || estimate.error > 8 * series[region].rounding;
      }
    }
    if (orders >= most || !limited_by_terms) {
      break;
    }
  }
  return budget;
}

}  // namespace creepwave
