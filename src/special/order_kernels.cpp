#include "special/order_kernels.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "special/order_kernels.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "numeric/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// The four polynomials of a term lie side by side in the lanes.
std::array<HalfSums, 2> debye_sums_in_lanes(Complex p, Complex inverse_root, std::size_t terms) {
  using Lanes = Pack<std::min<std::size_t>(4, widest_lanes)>;
  const Complex p_squared = times(p, p);
  std::array<std::array<double, 2>, most_debye_terms> powers;
  Complex power = 1;
  for (std::size_t j = 0; j < terms; ++j, power = times(power, p_squared)) {
    powers[j] = {power.real(), power.imag()};
  }
  const Complex inverse_square = times(inverse_root, inverse_root);
  const Cx<Lanes> two_steps{inverse_square.real(), inverse_square.imag()};

  std::array<HalfSums, 2> sums;
  for (std::size_t parity = 0; parity < 2; ++parity) {
    Monomial re{};
    Monomial im{};
    for (std::size_t first = 0; first < re.size(); first += Lanes::lanes) {
      Cx<Lanes> sum = complex_zero<Lanes>();
      for (std::size_t half = (terms + 1 - parity) / 2; half-- > 0;) {
        const std::size_t k = 2 * half + parity;
        Cx<Lanes> term = complex_zero<Lanes>();
        for (std::size_t j = 0; j <= k; ++j) {
          term = mul_add(Lanes::load(&debye_polynomials[k][j][first]),
                         Cx<Lanes>{powers[j][0], powers[j][1]}, term);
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
HWY_EXPORT(recur_fused);

std::array<HalfSums, 2> debye_sums(Complex p, Complex inverse_root, std::size_t terms) {
  return HWY_DYNAMIC_DISPATCH(debye_sums_in_lanes)(p, inverse_root, terms);
}

void recur_in_order(OrderWindow& window, Complex order, double direction, Complex two_over_z,
                    std::size_t steps) {
  HWY_DYNAMIC_DISPATCH(recur_fused)(window, order, direction, two_over_z, steps);
}

}  // namespace creepwave
#endif
