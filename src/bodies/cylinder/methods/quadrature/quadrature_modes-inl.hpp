// The body's modes and their waves at some radii, order after order of a rule, with one beta in
// each lane.

#if defined(CREEPWAVE_QUADRATURE_MODES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_QUADRATURE_MODES_INL
#undef CREEPWAVE_QUADRATURE_MODES_INL
#else
#define CREEPWAVE_QUADRATURE_MODES_INL
#endif

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "bodies/cylinder/layers/free_orders-inl.hpp"
#include "bodies/cylinder/layers/whole_orders-inl.hpp"
#include "bodies/cylinder/methods/quadrature/spectral_quadrature.hpp"
#include "bodies/cylinder/methods/spectral_window-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Nodes of a path, one in each lane. Lanes past the last repeat it, with no weight.
struct BetaLanes {
  Cx<Wide> beta;
  Cx<Wide> weight;
  Complex first;
  Complex last;

  BetaLanes(std::span<const PathNode> nodes, std::size_t start)
      : first(nodes[start].at), last(nodes[std::min(start + Wide::lanes, nodes.size()) - 1].at) {
    const auto is_node = [&](std::size_t lane) { return start + lane < nodes.size(); };
    beta = complex_lanes(
        [&](std::size_t lane) { return is_node(lane) ? nodes[start + lane].at : last; });
    weight = complex_lanes(
        [&](std::size_t lane) { return is_node(lane) ? nodes[start + lane].weight : Complex(); });
  }

  [[nodiscard]] HWY_INLINE Cx<Wide> air_kappa_squared() const {
    return (as_complex(Wide(1.0)) - beta) * (as_complex(Wide(1.0)) + beta);
  }
};

/// A quadrature's window, for one beta in each lane.
class ModeWindow {
 public:
  ModeWindow(const SpectralQuadrature& quadrature, Cx<Wide> beta)
      : beta_squared_(beta * beta), unit_(1 / std::pow(quadrature.body().size(), 2)) {
    if (const std::optional<SpectralWindow>& window = quadrature.reach().window) {
      weights_.emplace(*window);
    }
  }

  [[nodiscard]] bool is_open() const { return !weights_; }
  [[nodiscard]] HWY_INLINE Cx<Wide> at(const Cx<Wide>& order) const {
    return weights_ ? (*weights_)(beta_squared_ + unit_ * (order * order)) : as_complex(Wide(1.0));
  }

 private:
  Cx<Wide> beta_squared_;
  double unit_;
  std::optional<WindowWeights<Wide>> weights_;
};

/// A radius at which the waves of the first `count` orders are wanted.
struct WaveSite {
  Site site;
  Needs needs;
  std::size_t count;
};

class QuadratureModes {
 public:
  struct Setting {
    const TunedCylinder& body;
    const OrderRule& orders;
    /// As for CoupledLayers.
    RegionRange driven;
    RegionRange reached;
    double log_accuracy;
  };

  HWY_NOINLINE QuadratureModes(const Setting& setting, Cx<Wide> beta, Cx<Wide> air_kappa_squared,
                               std::span<const WaveSite> sites)
      : orders_(setting.orders), sites_(sites), waves_(sites.size()) {
    const auto whole_of = [&](std::size_t count) {
      return std::min(orders_.whole, (count + longest_block - 1) / longest_block * longest_block);
    };
    count_ = std::max<std::size_t>(1, std::ranges::max(sites, {}, &WaveSite::count).count);
    if (orders_.whole > 0) {
      whole_.emplace(setting.body, setting.driven, setting.reached, beta, air_kappa_squared,
                     whole_of(count_));
      for (std::size_t s = 0; s < sites.size(); ++s) {
        if (sites[s].count > 0) {
          whole_->start(waves_[s], sites[s].site, sites[s].needs, whole_of(sites[s].count));
        }
      }
    }
    if (count_ > orders_.whole) {
      debye_.emplace(setting.body, setting.driven, setting.reached,
                     std::exp(-setting.log_accuracy - prefactor_log_accuracy));
      debye_->layers().set_beta(beta, air_kappa_squared);
    }
  }

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] const AxialMedium<Wide>& medium(std::size_t region) {
    return whole_ ? whole_->layers()[region].medium : debye_->layers()[region].medium;
  }

  /// Call with 0, 1, 2 and so on.
  HWY_NOINLINE void move_to(std::size_t index) {
    order_ = complex_of<Wide>(orders_.nodes[index].at);
    is_whole_ = index < orders_.whole;
    if (is_whole_) {
      whole_->move_to(index);
    } else {
      debye_->set_order(order_);
      debye_->layers().match(order_);
    }
    for (std::size_t s = 0; s < sites_.size(); ++s) {
      if (index >= sites_[s].count) {
        continue;
      }
      if (is_whole_) {
        waves_[s].move_to(index);
      } else {
        static_cast<WavesAt<Wide>&>(waves_[s]) = debye_->at(sites_[s].site);
      }
    }
  }

  [[nodiscard]] HWY_INLINE const Cx<Wide>& order() const { return order_; }
  [[nodiscard]] HWY_INLINE const WavesAt<Wide>& at(std::size_t site) const { return waves_[site]; }

  /// What the body sends back into the air, for waves that are scaled as those on its surface.
  [[nodiscard]] HWY_INLINE const Matrix2<Wide>& reflection() {
    return is_whole_ ? whole_->layers()[0].within.reflection
                     : debye_->layers()[0].within.reflection;
  }
  [[nodiscard]] HWY_INLINE Wide surface_exponent() {
    return is_whole_ ? whole_->layers()[0].inner.exponent : debye_->layers()[0].inner.exponent;
  }

  HWY_INLINE void respond_to(std::size_t region, CoupledDrive<Wide>& drive, RegionRange wanted,
                             CoupledAmplitudes<Wide>* amplitudes) {
    if (is_whole_) {
      whole_->layers().respond_to(region, drive, wanted, amplitudes);
    } else {
      debye_->layers().respond_to(region, drive, wanted, amplitudes);
    }
  }

 private:
  Cx<Wide> order_;
  const OrderRule& orders_;
  std::span<const WaveSite> sites_;
  std::size_t count_;
  bool is_whole_ = true;
  std::optional<WholeOrders<Wide>> whole_;
  std::optional<DebyeModes> debye_;
  std::vector<RadialWaves<Wide>> waves_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
