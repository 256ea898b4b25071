// Sums the Watson series at one observer in each lane.

#include <array>
#include <numbers>

#include "bodies/cylinder/methods/creeping/residue_series.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/creeping/residue_sum.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/methods/field_lanes-inl.hpp"
#include "numeric/elementary-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// The wave that goes the long way round is left out below this share of the goal.
constexpr double negligible_share = 1e-4;

struct TravellingWave {
  Cx<Wide> value;
  Wide size;
};

/// exp(log_scale + i nu angle)
HWY_INLINE TravellingWave travelled(const RadialCell::Term& term, Wide angle) {
  // exp(-500) is far below any floor, and keeps the products clear of underflow.
  const Wide size = exp(max(term.log_scale - term.order.imag() * angle, Wide(-500.0)));
  return {size * unit_phasor(term.order.real() * angle), size};
}

struct RadialFactor {
  Cx<Wide> height;
  Cx<Wide> slope;
};

/// The terms' polynomials. The first are kept while the radii stay the same, as on a ring.
class RadialFactors {
 public:
  HWY_INLINE RadialFactors() : tau_(0.0) {}

  HWY_INLINE void move_to(Wide tau) {
    known_ = hn::AllTrue(Wide::Tag(), hn::Eq(tau.raw, tau_.raw)) ? known_ : 0;
    tau_ = tau;
  }

  /// Terms are asked for in order.
  template <bool Gradient>
  HWY_INLINE RadialFactor of(const RadialCell::Term& term, std::size_t index) {
    if (index < known_) {
      return kept_[index];
    }
    RadialFactor factor{complex_zero<Wide>(), complex_zero<Wide>()};
    for (std::size_t k = term.coefficients.size(); k-- > 0;) {
      if constexpr (Gradient) {
        factor.slope = mul_add(tau_, factor.slope, factor.height);
      }
      factor.height = mul_add(tau_, factor.height,
                              Cx<Wide>{term.coefficients[k].real(), term.coefficients[k].imag()});
    }
    if (index < kept_.size()) {
      kept_[known_++] = factor;
    }
    return factor;
  }

 private:
  Wide tau_;
  std::array<RadialFactor, 48> kept_;
  std::size_t known_ = 0;
};

template <bool Gradient>
HWY_INLINE FieldLanes<Wide> sum_terms(const RadialCell& cell, double goal,
                                      double negligible_log_accuracy, Wide rho, Wide angle,
                                      RadialFactors& factors) {
  const double left_out = goal * negligible_share;
  factors.move_to((rho - cell.centre) * (1 / cell.half_width));
  const Wide other_way = 2 * std::numbers::pi - angle;
  const double detour = smallest(other_way - angle);
  FieldLanes<Wide> field = no_field<Wide>();
  Wide previous = 0.0;
  Wide remainder = cell.steady ? HUGE_VAL : 0.0;
  for (std::size_t index = 0; index < cell.terms.size(); ++index) {
    const RadialCell::Term& term = cell.terms[index];
    const auto [height, slope] = factors.of<Gradient>(term, index);
    const TravellingWave direct = travelled(term, angle);
    TravellingWave back{complex_zero<Wide>(), 0.0};
    if (term.order.imag() * detour < negligible_log_accuracy) {
      back = travelled(term, other_way);
    }
    const Cx<Wide> both = direct.value + back.value;
    field.value = mul_add(height, both, field.value);
    if constexpr (Gradient) {
      const Cx<Wide> i_nu{-term.order.imag(), term.order.real()};
      field.radial = mul_add(slope, both, field.radial);
      field.angular = mul_add(i_nu * height, direct.value - back.value, field.angular);
    }
    // Three roundings: of the angle, of 2 pi less it, and of the product with the order.
    const double angle_error = term.order_error + 3 * Wide::unit_roundoff * modulus(term.order);
    const Wide size = direct.size + back.size;
    field.value_error =
        field.value_error + mul_add(Wide(left_out), Wide(term.envelope), Wide(term.error)) * size +
        (angle_error * term.envelope) * mul_add(direct.size, angle, back.size * other_way);

    // The last term counts as the first of a geometric remainder, once the terms fall by a tenth.
    // The poles close up, so later terms fall more slowly; 1.5 is a margin for that, which the soak
    // tests.
    const Wide latest = term.envelope * size;
    if (cell.steady) {
      const Wide fall = previous - latest;
      remainder =
          select(0.1 * previous - fall < 0.0, 1.5 * latest * (previous / fall), Wide(HUGE_VAL));
      Wide sought = magnitude(field.value);
      if constexpr (Gradient) {
        sought = min(sought, (magnitude(field.radial) * (1 / cell.half_width) +
                              magnitude(field.angular) * (1 / cell.centre)) *
                                 (1 / (cell.wavenumber * cell.steepness)));
      }
      // Below a tenth of the rounding, more terms gain nothing.
      if (largest(remainder - max(goal * sought, 0.1 * field.value_error)) <= 0) {
        break;
      }
    }
    previous = latest;
  }
  field.truncation_margin = field.value_error - remainder;
  field.value_error = field.value_error + remainder;
  if constexpr (Gradient) {
    field.radial = (1 / (cell.wavenumber * cell.half_width)) * field.radial;
    field.angular = reciprocal(cell.wavenumber * rho) * field.angular;
    field.gradient_error = cell.steepness * field.value_error;
  }
  return field;
}

void sum_cell(const RadialCell& cell, double goal, const Batch& batch) {
  const double negligible_log_accuracy = -std::log(goal * negligible_share);
  RadialFactors factors;
  for (std::size_t first = 0; first < batch.chosen.size(); first += Wide::lanes) {
    const auto chosen =
        batch.chosen.subspan(first, std::min(Wide::lanes, batch.chosen.size() - first));
    const Wide rho = gather(batch.observers, chosen, &Observer::rho);
    const Wide angle = gather(batch.observers, chosen, &Observer::angle);
    scatter(batch.with_gradient
                ? sum_terms<true>(cell, goal, negligible_log_accuracy, rho, angle, factors)
                : sum_terms<false>(cell, goal, negligible_log_accuracy, rho, angle, factors),
            chosen.size(), batch.with_gradient,
            [&](std::size_t lane) -> UnitField& { return batch.fields[chosen[lane]]; });
  }
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(sum_cell);

void sum_residues(const RadialCell& cell, double goal, const Batch& batch) {
  if (cell.terms.empty()) {
    for (const Index i : batch.chosen) {
      batch.fields[i] = {0, 0, 0, HUGE_VAL, HUGE_VAL, false};
    }
    return;
  }
  HWY_DYNAMIC_DISPATCH(sum_cell)(cell, goal, batch);
}

}  // namespace creepwave
#endif
