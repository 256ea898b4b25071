#include "special/order_kernels.hpp"

#include <algorithm>

#include "special/olver_series.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "special/order_kernels.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "numeric/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

using Four = Pack<std::min<std::size_t>(4, widest_lanes)>;

template <class Lanes, class Destination>
HWY_INLINE void store_lanes(Cx<Lanes> from, const Destination& destination) {
  const auto re = from.re.values();
  const auto im = from.im.values();
  for (std::size_t lane = 0; lane < Lanes::lanes; ++lane) {
    *destination(lane) = {re[lane], im[lane]};
  }
}

/// The four polynomials of a term lie side by side in the lanes.
std::array<HalfSums, 2> debye_sums_in_lanes(Complex p, Complex inverse_root, std::size_t terms) {
  const Complex p_squared = times(p, p);
  std::array<std::array<double, 2>, most_debye_terms> powers;
  Complex power = 1;
  for (std::size_t j = 0; j < terms; ++j, power = times(power, p_squared)) {
    powers[j] = {power.real(), power.imag()};
  }
  const Complex inverse_square = times(inverse_root, inverse_root);
  const Cx<Four> two_steps{inverse_square.real(), inverse_square.imag()};

  std::array<HalfSums, 2> sums;
  for (std::size_t parity = 0; parity < 2; ++parity) {
    Monomial re{};
    Monomial im{};
    for (std::size_t first = 0; first < re.size(); first += Four::lanes) {
      Cx<Four> sum = complex_zero<Four>();
      for (std::size_t half = (terms + 1 - parity) / 2; half-- > 0;) {
        const std::size_t k = 2 * half + parity;
        Cx<Four> term = complex_zero<Four>();
        for (std::size_t j = 0; j <= k; ++j) {
          term = mul_add(Four::load(&debye_polynomials[k][j][first]),
                         Cx<Four>{powers[j][0], powers[j][1]}, term);
        }
        sum = mul_add(two_steps, sum, term);
      }
      sum.re.store(&re[first]);
      sum.im.store(&im[first]);
    }
    const Complex scale = parity == 0 ? 1 : inverse_root;
    const Complex chain = times(scale, times(p, inverse_root));
    sums[parity] = {{times(scale, {re[0], im[0]}), times(chain, {re[2], im[2]})},
                    {times(scale, {re[1], im[1]}), times(chain, {re[3], im[3]})}};
  }
  return sums;
}

/// So do the four series of Olver's expansion.
OlverSums olver_sums_in_lanes(Complex y, Complex inverse_nu_squared, double negligible) {
  const OlverSeries& series = olver_series();
  std::array<std::array<double, 3>, OlverSeries::degrees> powers;
  OlverSums sums{};
  Complex power = 1;
  std::size_t degrees = 0;
  for (double size = 1, radius = modulus(y);
       degrees < powers.size() && size * series.bounds[0][degrees] > negligible;
       size *= radius, ++degrees) {
    powers[degrees] = {power.real(), power.imag(), size};
    power = times(power, y);
    sums.zeta += series.zeta[degrees] * power;
  }

  const double fall = modulus(inverse_nu_squared);
  for (std::size_t first = 0; first < 4; first += Four::lanes) {
    Cx<Four> plain = complex_zero<Four>();
    Cx<Four> by_term = plain;
    Cx<Four> weight = as_complex(Four(1.0));
    double least = negligible;
    for (std::size_t k = 0; k < OlverSeries::terms && series.bounds[k][0] > least; ++k) {
      Cx<Four> term = complex_zero<Four>();
      for (std::size_t n = 0; n < degrees && series.bounds[k][n] * powers[n][2] > least; ++n) {
        term = mul_add(Four::load(&series.coefficients[k][n][first]),
                       Cx<Four>{powers[n][0], powers[n][1]}, term);
      }
      term = weight * term;
      plain = plain + term;
      by_term = mul_add(Four(static_cast<double>(k)), term, by_term);
      weight = weight * Cx<Four>{inverse_nu_squared.real(), inverse_nu_squared.imag()};
      least /= fall;
    }
    store_lanes(plain, [&](std::size_t lane) { return &sums.plain[first + lane]; });
    store_lanes(by_term, [&](std::size_t lane) { return &sums.by_term[first + lane]; });
  }
  return sums;
}

void step_airy_in_lanes(std::array<AiryStep, 2>& steps, std::size_t terms) {
  using Two = Pack<std::min<std::size_t>(2, widest_lanes)>;
  for (std::size_t first = 0; first < steps.size(); first += Two::lanes) {
    const auto load = [&](Complex AiryStep::*member) HWY_ATTR {
      return Cx<Two>{
          Two::generate([&](std::size_t lane) { return (steps[first + lane].*member).real(); }),
          Two::generate([&](std::size_t lane) { return (steps[first + lane].*member).imag(); })};
    };
    const Cx<Two> from = load(&AiryStep::from);
    const Cx<Two> by = load(&AiryStep::by);
    // The Taylor coefficients of degree n - 2, n - 1 and n, and by^(n - 1).
    Cx<Two> oldest = complex_zero<Two>();
    Cx<Two> older = load(&AiryStep::value);
    Cx<Two> latest = load(&AiryStep::derivative);
    Cx<Two> power = as_complex(Two(1.0));
    Cx<Two> rise = oldest;
    Cx<Two> derivative = oldest;
    for (std::size_t degree = 1; degree <= terms; ++degree) {
      const auto n = static_cast<double>(degree);
      const Cx<Two> term = latest * power;
      rise = rise + term;
      derivative = mul_add(Two(n), term, derivative);
      const Cx<Two> next = (1 / (n * (n + 1))) * mul_add(from, older, oldest);
      oldest = older;
      older = latest;
      latest = next;
      power = power * by;
    }
    store_lanes(mul_add(by, rise, load(&AiryStep::value)),
                [&](std::size_t lane) { return &steps[first + lane].value; });
    store_lanes(derivative, [&](std::size_t lane) { return &steps[first + lane].derivative; });
  }
}

void recur_fused(OrderWindow& window, Complex order, double direction, Complex two_over_z,
                 std::size_t steps) {
  using Number = Cx<Single>;
  const auto load = [](Complex value) HWY_ATTR { return Number{value.real(), value.imag()}; };
  const auto save = [](Number value)
                        HWY_ATTR { return Complex(first_lane(value.re), first_lane(value.im)); };
  const Number rate = load(two_over_z);
  const Number start = load(times(order, two_over_z));
  Number current = load(window.current.value);
  Number d_current = load(window.current.derivative);
  Number next = load(window.next.value);
  Number d_next = load(window.next.derivative);
  Single moved = 0.0;
  for (std::size_t step = 0; step < steps; ++step) {
    const Number factor = mul_add(moved, rate, start);
    const Number after = mul_sub(factor, next, current);
    const Number d_after = mul_add(factor, d_next, mul_sub(rate, next, d_current));
    current = next;
    d_current = d_next;
    next = after;
    d_next = d_after;
    moved = moved + direction;
  }
  window = {{save(current), save(d_current)}, {save(next), save(d_next)}};
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(debye_sums_in_lanes);
HWY_EXPORT(olver_sums_in_lanes);
HWY_EXPORT(step_airy_in_lanes);
HWY_EXPORT(recur_fused);

std::array<HalfSums, 2> debye_sums(Complex p, Complex inverse_root, std::size_t terms) {
  return HWY_DYNAMIC_DISPATCH(debye_sums_in_lanes)(p, inverse_root, terms);
}

OlverSums olver_sums(Complex y, Complex inverse_nu_squared, double negligible) {
  return HWY_DYNAMIC_DISPATCH(olver_sums_in_lanes)(y, inverse_nu_squared, negligible);
}

void step_airy(std::array<AiryStep, 2>& steps, std::size_t terms) {
  HWY_DYNAMIC_DISPATCH(step_airy_in_lanes)(steps, terms);
}

void recur_in_order(OrderWindow& window, Complex order, double direction, Complex two_over_z,
                    std::size_t steps) {
  HWY_DYNAMIC_DISPATCH(recur_fused)(window, order, direction, two_over_z, steps);
}

}  // namespace creepwave
#endif
