// A mode with value u and flux w = (rho / p) du/drho carries (pi / 2) Im(conj(u) w) outward, and a
// region takes what enters less what leaves. This is scalar work, so it has no run-time dispatch.

#include "methods/series/mode_power.hpp"

#include <numbers>

#include "body/mode_solver-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {
namespace {

using Number = DoubleDouble<Single>;
using Solver = ModeSolver<Number>;

struct Power {
  Number value = 0.0;
  Single error = 0.0;

  void add(double factor, const Power& other) {
    value = value + factor * other.value;
    error = error + std::abs(factor) * other.error;
  }
};

struct Superposition {
  Uncertain<Number> value{complex_zero<Number>(), 0.0};
  Uncertain<Number> slope = value;

  HWY_NOINLINE void add(const Amplitude<Number>& amplitude, const Wave<Number>& wave,
                        Single exponent, double m) {
    const Uncertain<Number> weight =
        scaled(amplitude.mantissa, power_of_two(amplitude.exponent + exponent));
    const Uncertain<Number> own = uncertain_value(wave, m);
    value = value + weight * own;
    slope = slope + weight * Uncertain<Number>{wave.slope, (m + 1) * own.error};
  }
};

/// Outward through the inner interface of region r, from that region's own waves.
Power flow_through(const Solver& solver, const Problem& problem, std::size_t r, double m) {
  const Solver::Region& region = solver.region(r);
  const RadialWaves<Number>& at = region.inner;
  Superposition sum;
  sum.add(region.hankel, at.hankel, at.exponent, m);
  if (r == problem.source_region || r > 0) {
    sum.add(r == problem.source_region ? solver.inward() : region.bessel, at.bessel, -at.exponent,
            m);
  }
  const Uncertain<Number> product =
      Uncertain<Number>{conj(sum.value.value), sum.value.error} * sum.slope;
  return {Number(split_half_pi) * (region.coupling.inverse_p * product.value).im,
          2.0 * region.coupling.weight * product.error};
}

/// What the wave that the body sends back adds to the source's output, for a real p.
Power work_on_source(const Solver& solver, const Problem& problem, double m) {
  const Solver::Region& region = solver.region(problem.source_region);
  const RadialWaves<Number>& at = solver.at_source();
  Superposition sum;
  if (problem.source_region > 0) {
    sum.add(region.bessel, at.bessel, -at.exponent, m);
  }
  if (problem.source_region < problem.body.core_region()) {
    sum.add(region.hankel, at.hankel, at.exponent, m);
  }
  return {region.coupling.inverse_p.re * sum.value.value.re,
          region.coupling.weight * sum.value.error};
}

/// |B|^2, which keeps its digits where the flux of a high order is nearly all reactive.
Power outgoing(const Amplitude<Number>& amplitude) {
  const Uncertain<Number> wave = scaled(amplitude.mantissa, power_of_two(amplitude.exponent));
  return {norm(wave.value), 2.0 * wave.error * magnitude(wave.value)};
}

/// Re H0(k R) / p as R goes to 0, by DLMF 10.8.2.
Power own_output(const Problem& problem) {
  const std::size_t region = problem.source_region;
  const double loss_angle = 2 * std::numbers::inv_pi * std::arg(problem.body.media[region].index);
  const double p = problem.flux_divisor(region).real();
  return {(Number(1.0) - Number(loss_angle)) / Number(p),
          0x1p-50 / Number::unit_roundoff * loss_angle / p};
}

std::vector<PowerSeries> sum_power(const Problem& problem, std::size_t orders) {
  const std::size_t core = problem.body.core_region();
  const bool line_source = !problem.plane_wave();
  const LaneMedia<Number> media({&problem, 1});
  Solver solver(media, orders, 0, problem.body.field_regions() - 1);
  std::vector<PowerSeries> series(core + 1);
  std::vector<Power> sums(core + 1);
  if (line_source) {
    sums[problem.source_region] = own_output(problem);
  }
  std::size_t part = 0;
  for (std::size_t m = 0; m < orders; ++m) {
    solver.solve(m);
    const auto order = static_cast<double>(m);
    const double pairing = m == 0 ? 1 : 2;
    for (std::size_t r = 0; r < core; ++r) {
      const bool leaves_body = r == 0 && problem.source_region > 0;
      const Power flow =
          leaves_body ? outgoing(solver.region(0).hankel) : flow_through(solver, problem, r, order);
      sums[r].add(pairing, r > 0 || line_source ? flow : outgoing(solver.region(0).hankel));
      sums[r + 1].add(-pairing, flow);
    }
    if (line_source) {
      sums[problem.source_region].add(pairing, work_on_source(solver, problem, order));
    }
    if (m + 1 == orders >> (3 - part)) {
      for (std::size_t r = 0; r <= core; ++r) {
        series[r].parts[part] = first_lane(leading(sums[r].value));
        series[r].rounding += Number::unit_roundoff * first_lane(sums[r].error);
        sums[r] = {};
      }
      ++part;
    }
  }
  return series;
}

}  // namespace
}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace creepwave {

std::vector<PowerSeries> sum_mode_power(const Problem& problem, std::size_t orders) {
  return HWY_STATIC_DISPATCH(sum_power)(problem, orders);
}

}  // namespace creepwave
