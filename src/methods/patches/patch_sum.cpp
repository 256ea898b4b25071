#include "methods/patches/patch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/patches/patch_sum.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "methods/field_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

HWY_INLINE Cx<Wide> chebyshev_sum(const Patch& patch, Wide x, Wide y) {
  std::array<Wide, Patch::side> across;
  across[0] = 1.0;
  across[1] = y;
#pragma GCC unroll 10
  for (std::size_t k = 2; k < Patch::side; ++k) {
    across[k] = mul_sub(y + y, across[k - 1], across[k - 2]);
  }
  // Clenshaw's recurrence in x.
  Cx<Wide> current = complex_zero<Wide>();
  Cx<Wide> above = current;
  for (std::size_t i = Patch::side; i-- > 0;) {
    const auto coefficient = [&](std::size_t k) HWY_ATTR {
      return Cx<Wide>{patch.coefficients[i][k].real(), patch.coefficients[i][k].imag()};
    };
    Cx<Wide> even = coefficient(0);
    Cx<Wide> odd = y * coefficient(1);
#pragma GCC unroll 5
    for (std::size_t k = 2; k < Patch::side; k += 2) {
      even = mul_add(across[k], coefficient(k), even);
      odd = mul_add(across[k + 1], coefficient(k + 1), odd);
    }
    const Cx<Wide> below = mul_add(i == 0 ? x : x + x, current, even + odd - above);
    above = current;
    current = below;
  }
  return current;
}

void evaluate_patch(const Patch& patch, const Batch& batch) {
  const double rho_scale = 1 / patch.rho.half_width;
  const double angle_scale = 1 / patch.angle.half_width;
  const double rho_edge = 1 + patch.rho.rounding();
  const double angle_edge = 1 + patch.angle.rounding();
  for (std::size_t first = 0; first < batch.chosen.size(); first += Wide::lanes) {
    const auto chosen =
        batch.chosen.subspan(first, std::min(Wide::lanes, batch.chosen.size() - first));
    FieldLanes<Wide> field = no_field<Wide>();
    const Wide x = (gather(batch.observers, chosen, &Observer::rho) - patch.rho.centre) * rho_scale;
    const Wide y =
        (gather(batch.observers, chosen, &Observer::angle) - patch.angle.centre) * angle_scale;
    field.value = chebyshev_sum(patch, x, y);
    field.value_error = select(max(abs(x) - rho_edge, abs(y) - angle_edge) < 0.0, Wide(patch.error),
                               Wide(HUGE_VAL));
    scatter(field, chosen.size(), false,
            [&](std::size_t lane) -> UnitField& { return batch.fields[chosen[lane]]; });
  }
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(evaluate_patch);

void Patch::evaluate(const Batch& batch) const {
  HWY_DYNAMIC_DISPATCH(evaluate_patch)(*this, batch);
}

}  // namespace creepwave
#endif
