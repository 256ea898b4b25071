// The power in a dipole's far field. A wave that leaves at an angle theta from the axis has
// beta = cos theta, and the outgoing amplitudes b carry 4 pi |b|^2 / kappa^2 for each unit of beta.
// The pattern has a logarithmic singularity on the axis, so the integral runs over ln theta.

#if defined(CREEPWAVE_DIPOLE_RADIATION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_DIPOLE_RADIATION_INL
#undef CREEPWAVE_DIPOLE_RADIATION_INL
#else
#define CREEPWAVE_DIPOLE_RADIATION_INL
#endif

#include <vector>

#include "body/coupled_solver-inl.hpp"
#include "methods/axial/axial_path.hpp"
#include "numeric/legendre-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// A distant dipole's own wave takes far more orders than reach the body, so its power is taken in
/// closed form, and only the change that the body makes is summed. Nearer, the two could cancel.
inline bool is_distant(const Problem& problem) {
  return problem.body.wavenumber * problem.source_rho > 2 * problem.body.size() + 20;
}

template <class T>
HWY_INLINE Vector2<T> unscaled(const CoupledAmplitude<T>& wave) {
  return scaled(wave.mantissa, power_of_two(wave.exponent, -480));
}

/// Re of the sum of conj(a) b.
template <class T>
HWY_INLINE BaseOf<T> overlap(const Vector2<T>& a, const Vector2<T>& b) {
  return mul_add(conj(leading(a.e)), leading(b.e), conj(leading(a.g)) * leading(b.g)).re;
}

/// At t = ln(2 theta / pi).
template <class T>
HWY_NOINLINE BaseOf<T> radiation_density(const DipoleProblem& dipole, BaseOf<T> t,
                                         std::size_t orders) {
  using Base = BaseOf<T>;
  const Base theta = split_half_pi.high * exp(t);
  const Cx<T> direction = unit_phasor(T(theta));
  const bool distant = is_distant(dipole.problem);
  CoupledSolver<T> solver(dipole, as_complex(direction.re), as_complex(direction.im * direction.im),
                          orders, 0, 0, !distant);
  Base sum = 0.0;
  for (std::size_t m = 0; m < orders; ++m) {
    solver.solve(m);
    const CoupledAmplitude<T>& wave = solver.region(0).hankel;
    Base power = overlap(unscaled(wave), unscaled(wave));
    if (distant) {
      const CoupledAmplitude<T> own = solver.own_outgoing(m);
      power = power + 2.0 * overlap(unscaled<T>({own.mantissa, own.exponent + wave.exponent}),
                                    wave.mantissa);
    }
    sum = mul_add(Base(m == 0 ? 1 : 2), power, sum);
  }
  // Twice for the resistance, and twice for the waves toward -z.
  return (32 * split_half_pi.high) * sum * theta / leading(direction.im);
}

template <class T>
RadiatedPower radiated(const DipoleProblem& dipole, double tolerance) {
  using Base = BaseOf<T>;
  constexpr std::size_t most_pieces = 2000;
  const Body& body = dipole.problem.body;
  const double size = body.wavenumber * std::max(body.radii.front(), dipole.problem.source_rho);
  // Near the axis the coupled modes lose digits, and the density falls as theta^2.
  const double lowest = std::log(tolerance) / 2 - (T::extended ? 8 : 2.5) - std::log1p(size) / 2;
  std::vector<std::array<double, 2>> pending{{lowest, -4}, {-4, -1.3}, {-1.3, 0}};
  const bool distant = is_distant(dipole.problem);
  RadiatedPower total{distant ? 1 / (6 * std::numbers::pi) : 0};
  for (std::size_t pieces = 0; !pending.empty(); ++pieces) {
    const auto [from, to] = pending.back();
    pending.pop_back();
    const double across =
        (distant ? body.size() : size) * std::min(1.0, split_half_pi.high * std::exp(to));
    const auto orders = longest_block * static_cast<std::size_t>(
                                            (across + 6 * std::cbrt(across)) / longest_block + 2);
    if (orders > most_coupled_orders(body)) {
      return {0, HUGE_VAL};
    }
    LegendreRow row{};
    for (std::size_t node = 0; node < legendre_terms; node += T::lanes) {
      const Base t = (from + to) / 2 + ((to - from) / 2) * legendre_rule().nodes.load<Base>(node);
      row.store(node, radiation_density<T>(dipole, t, orders));
    }
    const double at_start = std::abs(row.high.back());
    legendre_analysis<Base>(row);
    const double value = (to - from) * row.high[0];
    // Gauss's rule is exact to twice the degree of the expansion, so the error is well below its
    // tail.
    const double tail = (to - from) * tail_size(row);
    const double error = tail * std::clamp(std::sqrt(tail / std::abs(value)), 0.05, 1.0);
    if (error > tolerance / 8 * (total.value + value) && pieces < most_pieces && to - from > 1e-9) {
      pending.push_back({from, (from + to) / 2});
      pending.push_back({(from + to) / 2, to});
    } else {
      // Round a good conductor the density falls only as 1 / t^2.
      total = {total.value + value,
               total.error + (tail > 0 ? error : 0) + (from == lowest ? -from * at_start : 0),
               pieces >= most_pieces};
    }
  }
  return total;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
