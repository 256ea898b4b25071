// The modes that a job's sources drive at one beta in each lane, and their terms at a radius.

#if defined(CREEPWAVE_NODE_MODES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_NODE_MODES_INL
#undef CREEPWAVE_NODE_MODES_INL
#else
#define CREEPWAVE_NODE_MODES_INL
#endif

#include <algorithm>
#include <memory>
#include <vector>

#include "bodies/cylinder/layers/mode_field-inl.hpp"
#include "bodies/cylinder/layers/whole_orders-inl.hpp"
#include "bodies/cylinder/methods/axial/refinement.hpp"
#include "bodies/cylinder/methods/spectral_window-inl.hpp"
#include "bodies/cylinder/sources/dipole_drive-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
class NodeModes {
 public:
  /// `window` may be null.
  HWY_NOINLINE NodeModes(const TunedCylinder& body, const ObserverLayout& layout,
                         const WindowWeights<T>* window, Cx<T> beta, std::size_t orders)
      : body_(body),
        layout_(layout),
        orders_(orders),
        body_modes_(body, layout.driven, layout.reached, beta,
                    (as_complex(T(1.0)) - beta) * (as_complex(T(1.0)) + beta), orders) {
    const std::size_t core = body.core_region();
    std::vector<RadialWaves<T>> waves(layout.sources.size());
    std::vector<DipoleDrive<T>> drives;
    for (std::size_t s = 0; s < waves.size(); ++s) {
      const auto& [dipole, regions] = layout.sources[s];
      body_modes_.start(waves[s], dipole.site, waves_in(dipole.site.region, core), orders);
      drives.push_back({dipole, medium(dipole.site.region), body_modes_.radius(dipole.site)});
      amplitudes_.push_back(std::make_unique_for_overwrite<CoupledAmplitudes<T>[]>(
          orders * (regions.last - regions.first + 1)));
    }

    const Cx<T> beta_squared = beta * beta;
    const T per_order = reciprocal(body_modes_.radius({0, body.radii.front()}));
    const double open = window != nullptr ? std::pow(window->shape().start(), 2) : HUGE_VAL;
    std::vector<CoupledAmplitudes<T>> found(core + 1);
    for (std::size_t m = 0; m < orders; ++m) {
      const auto order = static_cast<double>(m);
      body_modes_.move_to(m);
      const T across = order * per_order;
      const Cx<T> square{mul_add(across, across, beta_squared.re), beta_squared.im};
      const bool windowed = window != nullptr && largest(magnitude(square)) > open;
      const Cx<T> weight = windowed ? (*window)(square) : square;
      for (std::size_t s = 0; s < waves.size(); ++s) {
        const auto& [dipole, regions] = layout.sources[s];
        waves[s].move_to(m);
        CoupledDrive<T> drive = drives[s](waves[s], order);
        if (windowed) {
          drive.inward = weight * drive.inward;
          drive.outward = weight * drive.outward;
        }
        body_modes_.layers().respond_to(dipole.site.region, drive, regions, found.data());
        for (std::size_t r = regions.first; r <= regions.last; ++r) {
          amplitudes_[s][(r - regions.first) * orders + m] = found[r];
        }
      }
    }
  }

  [[nodiscard]] const TunedCylinder& body() const { return body_; }
  [[nodiscard]] const WholeOrders<T>& body_modes() const { return body_modes_; }
  [[nodiscard]] const AxialMedium<T>& medium(std::size_t region) const {
    return body_modes_.layers()[region].medium;
  }
  [[nodiscard]] Site source_site(std::size_t source) const {
    return layout_.sources[source].dipole.site;
  }
  /// By order.
  [[nodiscard]] const CoupledAmplitudes<T>* amplitudes(std::size_t source,
                                                       std::size_t region) const {
    return &amplitudes_[source][(region - layout_.sources[source].regions.first) * orders_];
  }

 private:
  const TunedCylinder& body_;
  const ObserverLayout& layout_;
  std::size_t orders_;
  WholeOrders<T> body_modes_;
  std::vector<std::unique_ptr<CoupledAmplitudes<T>[]>> amplitudes_;
};

/// One channel's terms, a block of orders after another.
template <class T>
class RadialTerms {
 public:
  using Base = BaseOf<T>;
  using Block = std::array<AxialTerms<T>, longest_block>;

  HWY_NOINLINE RadialTerms(const NodeModes<T>& modes, const ObserverLayout::Channel& channel,
                           AxialPath::Truncation truncation, bool carried)
      : modes_(modes),
        site_(channel.site),
        source_(modes.source_site(channel.source)),
        truncation_(truncation),
        carried_(carried),
        needs_(waves_in(site_.region, modes.body().core_region())),
        amplitudes_(modes.amplitudes(channel.source, site_.region)),
        transverse_(modes.medium(site_.region), modes.body_modes().radius(site_)) {
    modes.body_modes().start(waves_, site_, needs_, truncation.orders);
    for (const Site end : {site_, source_}) {
      if (carried && end.region == 0) {
        // The first argument is the waves' own, so that its rounding cancels.
        const WholeOrders<T>& body = modes.body_modes();
        const Scaled<Cx<T>> back = scaled_wave(-(body.radius(end) * body.kappa(0)));
        const Scaled<Cx<T>> forth =
            scaled_wave(body.radius({0, modes.body().radii.front()}) * body.kappa(0));
        carrier_ = {carrier_.mantissa * back.mantissa * forth.mantissa,
                    carrier_.exponent + back.exponent + forth.exponent};
      }
    }
  }

  /// Call with first = 0, longest_block and so on.
  HWY_NOINLINE void fill(std::size_t first, Block& block) {
    std::array<Base, 2> squares{0.0, 0.0};
    for (std::size_t m = first; m < first + longest_block; ++m) {
      if (m + last_orders == first + longest_block) {
        squares_ = {squares_[0] + squares[0], squares_[1] + squares[1]};
        squares = {0.0, 0.0};
      }
      const auto order = static_cast<double>(m);
      waves_.move_to(m);
      const AxialTerms<T>& terms = block[m - first] =
          axial_terms(amplitudes_[m], waves_, needs_, order, carrier_.exponent);
      const Base rate = waves_.modulus * waves_.modulus + order * order;
      squares = {mul_add(rate, norm(leading(terms[0])), squares[0] + norm(leading(terms[1]))),
                 mul_add(rate, norm(leading(terms[3])), squares[1] + norm(leading(terms[4])))};
    }
    last_squares_ = squares;
    squares_ = {squares_[0] + squares[0], squares_[1] + squares[1]};
  }

  /// Of one order's terms, or of a sum of them.
  [[nodiscard]] HWY_INLINE ModeField<T> field(const AxialTerms<T>& terms) const {
    ModeField<T> result = transverse_(terms);
    for (std::size_t c = 0; carried_ && c < result.size(); ++c) {
      result[c] = carrier_.mantissa * result[c];
    }
    return result;
  }

  /// Call after the last block.
  HWY_NOINLINE void summarise(double log_accuracy, double leak, ChannelSummary& summary) const {
    const AxialMedium<T>& medium = modes_.medium(site_.region);
    const TunedCylinder& body = modes_.body();
    const auto orders = static_cast<double>(truncation_.orders);
    const Base own = magnitude(medium.beta) + magnitude(modes_.body_modes().kappa(site_.region));
    // Twice, for the order -m.
    const Base unit =
        2.0 * magnitude(carrier_.mantissa) *
        magnitude(reciprocal(modes_.body_modes().radius(site_) * medium.kappa_squared));
    for (std::size_t field = 0; field < 2; ++field) {
      const Base other = magnitude(field == 0 ? medium.permeability : medium.permittivity);
      const auto size = [&](const std::array<Base, 2>& sums) HWY_ATTR {
        return largest(unit * (own * sqrt(sums[field]) + other * sqrt(sums[1 - field])));
      };
      summary.size[field] = std::max(summary.size[field], size(squares_));
      // The terms after the last fall by a neper in orders / log_accuracy orders; 2 is a margin.
      // The leak is a share of the sum of all their sizes.
      const double cut =
          truncation_.closed ? 0 : 2 * size(last_squares_) * (1 + orders / log_accuracy);
      const double leaked = truncation_.windowed ? leak * std::sqrt(orders) * size(squares_) : 0;
      summary.cut[field] = std::max(summary.cut[field], cut);
      summary.leak[field] = std::max(summary.leak[field], leaked);
    }
    // The matching rounds about 20 times, a recurrence as a random walk, and each argument three
    // times, which turns the phase.
    const double reach =
        std::max(body.radii.front(), carried_ ? 0 : std::max(site_.rho, source_.rho));
    summary.roundings =
        std::max(summary.roundings, 20 + orders / 4 + 3 * reach * body.wavenumber * largest(own));
  }

 private:
  /// They measure the remainder. One alone could be small by chance.
  static constexpr std::size_t last_orders = 3;

  const NodeModes<T>& modes_;
  Site site_;
  Site source_;
  AxialPath::Truncation truncation_;
  bool carried_;
  Needs needs_;
  const CoupledAmplitudes<T>* amplitudes_;
  TransverseField<T> transverse_;
  RadialWaves<T> waves_;
  Scaled<Cx<T>> carrier_{as_complex(T(1.0)), 0.0};
  /// Of Ez and of Hz, with their gradients times rho.
  std::array<Base, 2> squares_{0.0, 0.0};
  std::array<Base, 2> last_squares_{0.0, 0.0};
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
