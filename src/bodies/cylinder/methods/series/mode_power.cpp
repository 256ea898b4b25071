// A mode with value u and flux w = (rho / p) du/drho carries (pi / 2) Im(conj(u) w) outward, and a
// region takes what enters less what leaves. This is scalar work, so it has no run-time dispatch.

#include "bodies/cylinder/methods/series/mode_power.hpp"

#include <numbers>

#include "bodies/cylinder/sources/axial_source-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {
namespace {

using Number = DoubleDouble<Single>;

/// One order's response to the source.
struct Mode {
  PartedLayers<Number> layers;
  PartedDrive<Number> drive;
  std::vector<RegionAmplitudes<Amplitude<Number>>> amplitudes;
};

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
    // At the high orders, where the rounding matters, the slope is about m times the value.
    slope = slope + weight * Uncertain<Number>{wave.slope, (m + 1) * own.error};
  }
};

/// Outward through the inner interface of region r, from that region's own waves.
Power flow_through(const Mode& mode, const Problem& problem, std::size_t r, double m) {
  const Coupling<Number>& coupling = mode.layers[r].coupling;
  const RadialWaves<Number>& at = mode.layers[r].inner;
  Superposition sum;
  sum.add(mode.amplitudes[r].hankel, at.hankel, at.exponent, m);
  if (r == problem.source_region()) {
    sum.add({mode.drive.inward, mode.drive.exponent}, at.bessel, -at.exponent, m);
  } else if (r > 0) {
    sum.add(mode.amplitudes[r].bessel, at.bessel, -at.exponent, m);
  }
  const Uncertain<Number> product =
      Uncertain<Number>{conj(sum.value.value), sum.value.error} * sum.slope;
  // 2 is pi / 2, rounded up.
  return {Number(split_half_pi) * (coupling.inverse_p * product.value).im,
          2.0 * coupling.weight * product.error};
}

/// What the wave that the body sends back adds to the source's output, for a real p.
Power work_on_source(const Mode& mode, const Problem& problem, double m) {
  const RegionAmplitudes<Amplitude<Number>>& region = mode.amplitudes[problem.source_region()];
  const Coupling<Number>& coupling = mode.layers[problem.source_region()].coupling;
  const RadialWaves<Number>& at = mode.layers.at_site();
  Superposition sum;
  if (problem.source_region() > 0) {
    sum.add(region.bessel, at.bessel, -at.exponent, m);
  }
  if (problem.source_region() < problem.body.core_region()) {
    sum.add(region.hankel, at.hankel, at.exponent, m);
  }
  return {coupling.inverse_p.re * sum.value.value.re, coupling.weight * sum.value.error};
}

/// |B|^2, which keeps its digits where the flux of a high order is nearly all reactive.
Power outgoing(const Amplitude<Number>& amplitude) {
  const Uncertain<Number> wave = scaled(amplitude.mantissa, power_of_two(amplitude.exponent));
  // A square has twice the relative error.
  return {norm(wave.value), 2.0 * wave.error * magnitude(wave.value)};
}

/// Re H0(k R) / p as R goes to 0, by DLMF 10.8.2.
Power own_output(const Problem& problem) {
  const std::size_t region = problem.source_region();
  const double loss_angle = 2 * std::numbers::inv_pi * std::arg(problem.body.media[region].index);
  const double p = problem.flux_divisor(region).real();
  // The angle is only a double: 2^-50 is eight of its roundings, for the index, arg and the
  // scaling.
  return {(Number(1.0) - Number(loss_angle)) / Number(p),
          0x1p-50 / Number::unit_roundoff * loss_angle / p};
}

std::vector<PowerSeries> sum_power(const Problem& problem, std::size_t orders) {
  const std::size_t core = problem.body.core_region();
  const bool line_source = problem.site.has_value();
  Mode mode{{LaneMedia<Number>(problem.body),
             problem.polarisation,
             orders,
             problem.site,
             {0, problem.body.field_regions() - 1}},
            {},
            {}};
  mode.amplitudes.resize(core + 1);
  std::vector<PowerSeries> series(core + 1);
  std::vector<Power> sums(core + 1);
  if (line_source) {
    sums[problem.source_region()] = own_output(problem);
  }
  std::size_t part = 0;
  for (std::size_t m = 0; m < orders; ++m) {
    mode.layers.move_to(m);
    drive_by(problem.source, mode.layers, m, mode.drive);
    mode.layers.respond_to(mode.drive, mode.amplitudes.data());
    const auto order = static_cast<double>(m);
    const double pairing = m == 0 ? 1 : 2;
    for (std::size_t r = 0; r < core; ++r) {
      const bool leaves_body = r == 0 && problem.source_region() > 0;
      const Power flow =
          leaves_body ? outgoing(mode.amplitudes[0].hankel) : flow_through(mode, problem, r, order);
      sums[r].add(pairing, r > 0 || line_source ? flow : outgoing(mode.amplitudes[0].hankel));
      sums[r + 1].add(-pairing, flow);
    }
    if (line_source) {
      sums[problem.source_region()].add(pairing, work_on_source(mode, problem, order));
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
