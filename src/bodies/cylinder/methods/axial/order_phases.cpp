#include "bodies/cylinder/methods/axial/order_phases.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/axial/order_phases.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/layers/free_orders-inl.hpp"
#include "bodies/cylinder/layers/whole_orders-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

HWY_INLINE Cx<Wide> of_size_one(Cx<Wide> a) { return scaled(a, normalising_power(magnitude(a))); }

HWY_INLINE Cx<Wide> inverse_phase(const Matrix2<Wide>& m, Cx<Wide> wave) {
  const Cx<Wide> unit = of_size_one(wave);
  return conj(of_size_one(mul_sub(m.ee, m.gg, m.eg * m.ge)) * (unit * unit));
}

std::vector<std::vector<Complex>> phases_in_lanes(const TunedCylinder& body,
                                                  std::span<const Complex> betas,
                                                  std::size_t orders) {
  std::vector<std::vector<Complex>> phases(betas.size(), std::vector<Complex>(orders));
  for (std::size_t first = 0; first < betas.size(); first += Wide::lanes) {
    const Cx<Wide> one = as_complex(Wide(1.0));
    const Cx<Wide> beta = complex_lanes(
        [&](std::size_t lane) { return betas[std::min(first + lane, betas.size() - 1)]; });
    WholeOrders<Wide> modes(body, {0, 0}, {0, body.core_region()}, beta,
                            (one - beta) * (one + beta), orders);
    for (std::size_t m = 0; m < orders; ++m) {
      modes.move_to(m);
      Cx<Wide> phase = one;
      for (std::size_t r = 0; r < body.core_region(); ++r) {
        const auto& layer = modes.layers()[r];
        phase =
            of_size_one(phase * inverse_phase(layer.within.transmission, layer.inner.hankel.value));
        phase =
            r == 0 ? phase : phase * inverse_phase(layer.within.entry, layer.outer.bessel.value);
      }
      const auto values = lanes_of(phase);
      for (std::size_t lane = 0; lane < Wide::lanes && first + lane < betas.size(); ++lane) {
        phases[first + lane][m] = values[lane];
      }
    }
  }
  return phases;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(phases_in_lanes);

std::vector<std::vector<Complex>> determinant_phases(const TunedCylinder& body,
                                                     std::span<const Complex> betas,
                                                     std::size_t orders) {
  return HWY_DYNAMIC_DISPATCH(phases_in_lanes)(body, betas, orders);
}

}  // namespace creepwave
#endif
