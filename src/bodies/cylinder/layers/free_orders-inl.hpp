// The coupled modes of any order, with an order and a beta in each lane.

#if defined(CREEPWAVE_FREE_ORDERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_FREE_ORDERS_INL
#undef CREEPWAVE_FREE_ORDERS_INL
#else
#define CREEPWAVE_FREE_ORDERS_INL
#endif

#include <numbers>
#include <vector>

#include "bodies/cylinder/layers/coupled_layers-inl.hpp"
#include "special/complex_order.hpp"
#include "special/debye_waves-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

using FreeLayers = CoupledLayers<Wide, WavesAt<Wide>, Cx<Wide>>;

template <class Function>
HWY_INLINE Cx<Wide> complex_lanes(const Function& value_of) {
  return {Wide::generate([&](std::size_t lane) { return value_of(lane).real(); }),
          Wide::generate([&](std::size_t lane) { return value_of(lane).imag(); })};
}

HWY_INLINE std::array<Complex, Wide::lanes> lanes_of(Cx<Wide> a) {
  const auto re = a.re.values();
  const auto im = a.im.values();
  std::array<Complex, Wide::lanes> result;
  for (std::size_t lane = 0; lane < Wide::lanes; ++lane) {
    result[lane] = {re[lane], im[lane]};
  }
  return result;
}

/// Two functions of one order and argument, scaled as in WavesAt.
struct ScaledPair {
  BesselFunction bessel;
  BesselFunction hankel;
  double exponent = 0;

  ScaledPair() = default;
  ScaledPair(const BesselFunction& regular, const BesselFunction& outgoing) {
    const double size = modulus(outgoing.value.value) + modulus(outgoing.slope.value);
    exponent = std::round(outgoing.log_scale / std::numbers::ln2) + std::ilogb(size);
    const double scale = std::fma(exponent, split_ln2.high, exponent * split_ln2.low);
    bessel = std::exp(regular.log_scale + scale) * regular;
    hankel = std::exp(outgoing.log_scale - scale) * outgoing;
  }
};

/// The modes where Debye's expansion holds.
class DebyeModes {
 public:
  /// Terms of the expansion below `negligible` are left out.
  DebyeModes(const TunedCylinder& body, RegionRange driven, RegionRange reached, double negligible)
      : body_(body), layers_(body, driven, reached), negligible_(negligible) {}

  [[nodiscard]] FreeLayers& layers() { return layers_; }
  /// At or above the relative error of all the waves since the last set_order.
  [[nodiscard]] Wide error() const { return error_; }

  /// Sets the waves of the regions from `first` on, at the beta that the layers have.
  HWY_NOINLINE void set_order(Cx<Wide> order, std::size_t first = 0) {
    waves_.clear();
    error_ = 0.0;
    for (std::size_t r = 0; r < body_.field_regions(); ++r) {
      waves_.push_back(
          {order, layers_[r].medium.kappa_squared, body_.wavenumber * reference(r), negligible_});
      if (r > 0) {
        layers_[r].outer = at({r, body_.radii[r - 1]});
      }
      if (r >= first && r < body_.core_region()) {
        layers_[r].inner = at({r, body_.radii[r]});
      }
    }
  }

  [[nodiscard]] HWY_INLINE WavesAt<Wide> at(Site site) {
    const DebyePair pair =
        waves_[site.region].at(body_.wavenumber * (site.rho - reference(site.region)));
    error_ = error_ + pair.error;
    return {{pair.rising, pair.rising_slope},
            {pair.falling, pair.falling_slope},
            pair.exponent,
            0.0,
            {0.0, 0.0}};
  }

 private:
  [[nodiscard]] double reference(std::size_t region) const {
    return body_.radii[region > 0 ? region - 1 : 0];
  }

  const TunedCylinder& body_;
  FreeLayers layers_;
  double negligible_;
  std::vector<DebyeWaves> waves_;
  Wide error_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
