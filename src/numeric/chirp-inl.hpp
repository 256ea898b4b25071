// The integrals of Legendre's polynomials against a wave whose phase is smooth but not linear.
// Filon's method takes the linear part of the phase on pieces so short that little else is left,
// so the cost goes as the root of the phase.

#if defined(CREEPWAVE_CHIRP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_CHIRP_INL
#undef CREEPWAVE_CHIRP_INL
#else
#define CREEPWAVE_CHIRP_INL
#endif

#include <algorithm>
#include <vector>

#include "numeric/dual.hpp"
#include "numeric/legendre-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

using ChirpMoments = std::array<Complex, legendre_terms>;

/// The integrals over x from -1 to 1 of P_k(x) exp(i phase(x) + i rate x), for several rates.
/// `phase` takes any real type and gives a Cx of it, whose imaginary part is monotonic.
template <std::size_t Rates, class Phase>
class Chirp {
 public:
  using Number = DoubleDouble<Single>;

  /// Where the wave has fallen by `log_accuracy`, it is left out.
  Chirp(const Phase& phase, const std::array<Cx<Number>, Rates>& rates, double log_accuracy)
      : phase_(phase), rates_(rates), log_accuracy_(log_accuracy) {
    for (auto& row : sums_) {
      for (Cx<Wide>& sum : row) {
        sum = complex_zero<Wide>();
      }
    }
    // On each of these pieces the last polynomial has a third of the phase that the nodes follow.
    constexpr std::array<double, 9> edges{-1,    -0.921875, -0.703125, -0.375, 0,
                                          0.375, 0.703125,  0.921875,  1};
    for (std::size_t i = 0; i + 1 < edges.size(); ++i) {
      divide(edges[i], rough(edges[i]), edges[i + 1], rough(edges[i + 1]));
    }
  }

  [[nodiscard]] ChirpMoments moments(std::size_t rate) const {
    ChirpMoments result;
    for (std::size_t k = 0; k < legendre_terms; ++k) {
      result[k] = sum_of_lanes(sums_[rate][k]);
    }
    return result;
  }

 private:
  using Numbers = DoubleDouble<Wide>;

  [[nodiscard]] HWY_NOINLINE Complex rough(double x) const {
    const Cx<Single> value = phase_(Single(x));
    return {first_lane(value.re), first_lane(value.im)};
  }

  void divide(double from, Complex first, double to, Complex last) {
    // exp(i s x^2) needs 32 polynomials for the rounding of doubles at s = 4, and so does exp(2 s
    // x).
    constexpr double most_sag = 4;
    if (std::min(first.imag(), last.imag()) > log_accuracy_) {
      return;
    }
    const double centre = (from + to) / 2;
    const Complex middle = rough(centre);
    const double sag = modulus((first + last) / 2.0 - middle) + std::abs((last - first).imag()) / 4;
    if (sag > most_sag && to - from > 0x1p-40) {
      divide(from, first, centre, middle);
      divide(centre, middle, to, last);
    } else {
      add_piece(centre, (to - from) / 2, (last - first).real() / 2);
    }
  }

  /// The weights of the nodes for the wave exp(i turn t), t from -1 to 1.
  HWY_NOINLINE static std::array<std::array<double, legendre_terms>, 2> filon_weights(double turn) {
    const Cx<Single> phasor = unit_phasor(Single(turn));
    const auto bessels = spherical_bessels<Single>(Single(turn), phasor.im, phasor.re);
    std::array<std::array<double, legendre_terms>, 2> weights;
    static const auto transposed = [] {
      std::array<std::array<double, legendre_terms>, legendre_terms> table{};
      for (std::size_t k = 0; k < legendre_terms; ++k) {
        for (std::size_t j = 0; j < legendre_terms; ++j) {
          table[k][j] = (k % 4 < 2 ? 2 : -2) * legendre_rule().analysis[j].high[k];
        }
      }
      return table;
    }();
    for (std::size_t j = 0; j < legendre_terms; j += Wide::lanes) {
      Cx<Wide> sum = complex_zero<Wide>();
      for (std::size_t k = 0; k < legendre_terms; k += 2) {
        sum = {
            mul_add(Wide(first_lane(bessels[k])), Wide::load(&transposed[k][j]), sum.re),
            mul_add(Wide(first_lane(bessels[k + 1])), Wide::load(&transposed[k + 1][j]), sum.im)};
      }
      sum.re.store(&weights[0][j]);
      sum.im.store(&weights[1][j]);
    }
    return weights;
  }

  HWY_NOINLINE void add_piece(double centre, double half, double own_turn) {
    std::array<double, Rates> turns;
    std::array<std::array<std::array<double, legendre_terms>, 2>, Rates> weights;
    for (std::size_t r = 0; r < Rates; ++r) {
      turns[r] = own_turn + half * first_lane(rates_[r].re.high);
      weights[r] = filon_weights(turns[r]);
    }
    for (std::size_t j = 0; j < legendre_terms; j += Wide::lanes) {
      const auto t = legendre_rule().nodes.load<Numbers>(j);
      const Numbers x = half * t + Numbers(centre);
      const Cx<Numbers> phase = phase_(x);
      std::array<Cx<Wide>, Rates> waves;
      for (std::size_t r = 0; r < Rates; ++r) {
        const Cx<Numbers> whole = mul_add(x, spread<Numbers>(rates_[r]), phase);
        const Numbers angle = whole.re - turns[r] * t;
        const Numbers rest =
            reduced(angle, round(angle.high * (1 / split_two_pi.high)), split_two_pi);
        waves[r] = (half * exp(-whole.im.high)) * unit_phasor(rest.high) *
                   Cx<Wide>{Wide::load(&weights[r][0][j]), Wide::load(&weights[r][1][j])};
      }
      Wide below = 0.0;
      Wide legendre = 1.0;
      for (std::size_t k = 0; k < legendre_terms; ++k) {
        for (std::size_t r = 0; r < Rates; ++r) {
          sums_[r][k] = mul_add(legendre, waves[r], sums_[r][k]);
        }
        const Wide product = x.high * legendre;
        const Wide above = mul_add(Wide(static_cast<double>(k) / static_cast<double>(k + 1)),
                                   product - below, product);
        below = legendre;
        legendre = above;
      }
    }
  }

  const Phase& phase_;
  std::array<Cx<Number>, Rates> rates_;
  double log_accuracy_;
  std::array<std::array<Cx<Wide>, legendre_terms>, Rates> sums_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
