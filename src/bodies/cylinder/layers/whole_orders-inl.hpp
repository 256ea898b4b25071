// The coupled modes of whole orders, one after another, with one beta in each lane.

#if defined(CREEPWAVE_WHOLE_ORDERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_WHOLE_ORDERS_INL
#undef CREEPWAVE_WHOLE_ORDERS_INL
#else
#define CREEPWAVE_WHOLE_ORDERS_INL
#endif

#include <algorithm>
#include <vector>

#include "bodies/cylinder/layers/coupled_layers-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
class WholeOrders {
 public:
  using Layers = CoupledLayers<T, RadialWaves<T>, double>;

  /// The ranges are those of CoupledLayers. `orders` is a multiple of longest_block.
  HWY_NOINLINE WholeOrders(const TunedCylinder& body, RegionRange driven, RegionRange reached,
                           Cx<T> beta, Cx<T> air_kappa_squared, std::size_t orders)
      : body_(body), layers_(body, driven, reached), wavenumber_(LaneMedia<T>(body).wavenumber()) {
    layers_.set_beta(beta, air_kappa_squared);
    const std::size_t core = body.core_region();
    for (std::size_t r = 0; r < body.field_regions(); ++r) {
      kappas_.push_back(sqrt(layers_[r].medium.kappa_squared));
      if (r > 0) {
        const Needs needs = r == core && r > driven.last ? Needs::bessel : Needs::both;
        start(layers_[r].outer, {r, body.radii[r - 1]}, needs, orders);
        waves_.push_back(&layers_[r].outer);
      }
      if (r < core) {
        start(layers_[r].inner, {r, body.radii[r]}, Needs::both, orders);
        waves_.push_back(&layers_[r].inner);
      }
    }
  }
  WholeOrders(const WholeOrders&) = delete;
  WholeOrders& operator=(const WholeOrders&) = delete;

  [[nodiscard]] const Layers& layers() const { return layers_; }
  [[nodiscard]] Cx<T> kappa(std::size_t region) const { return kappas_[region]; }
  /// k0 rho
  [[nodiscard]] T radius(Site site) const { return off_axis(body_, site.rho) * wavenumber_; }

  /// Starts waves of the caller's, which it then moves itself.
  HWY_NOINLINE void start(RadialWaves<T>& waves, Site site, Needs needs, std::size_t orders) const {
    const Cx<T> z = radius(site) * kappas_[site.region];
    const double least = least_modulus(z);
    // Determinants square the growth of a block.
    const std::size_t block = safe_block(static_cast<double>(orders), least) / (least < 1 ? 2 : 1);
    waves.start(z, needs, orders, std::max<std::size_t>(1, block));
  }

  /// Call with m = 0, 1, 2 and so on.
  HWY_NOINLINE void move_to(std::size_t m) {
    for (RadialWaves<T>* waves : waves_) {
      waves->move_to(m);
    }
    layers_.match(static_cast<double>(m));
  }

 private:
  const TunedCylinder& body_;
  Layers layers_;
  T wavenumber_;
  std::vector<Cx<T>> kappas_;
  std::vector<RadialWaves<T>*> waves_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
