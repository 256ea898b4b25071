#include "bodies/cylinder/methods/quadrature/reaction_matrix.hpp"

#include <memory>

#include "bodies/response.hpp"
#include "numeric/parallel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/quadrature/reaction_matrix.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/methods/quadrature/mode_reactions-inl.hpp"
#include "bodies/cylinder/sources/dipole_drive-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// One end of a matrix, whatever the beta.
struct ReactingEnd {
  const ReactingSet& set;
  std::size_t region;
  /// H and J, but for one that meets no interface.
  std::vector<Needs> waves;
  std::unique_ptr<const SampledPatterns> patterns;
  /// Rising.
  std::vector<Site> sites;

  ReactingEnd(const SpectralQuadrature& quadrature, const ReactingSet& own)
      : set(own), region(own.nodes.front().site.region) {
    const Needs needs = waves_in(region, quadrature.body().core_region());
    waves = needs == Needs::both ? std::vector{Needs::hankel, Needs::bessel} : std::vector{needs};
    if (own.patterns != nullptr) {
      patterns =
          std::make_unique<const SampledPatterns>(quadrature, own.nodes, own.patterns->panels);
      sites = patterns->radii.sites;
      return;
    }
    for (const CurrentElement& node : own.nodes) {
      place_among(sites, node.site);
    }
    std::ranges::sort(sites, {}, &Site::rho);
  }
};

/// Its reactions with the modes of one order, for one beta in each lane.
class EndReactions {
 public:
  HWY_NOINLINE EndReactions(const ReactingEnd& end, const TunedCylinder& body,
                            const AxialMedium<Wide>& medium, std::size_t first_site)
      : factors(drive_factors(medium)),
        reactions(end.waves.size() * end.set.size()),
        end_(end),
        first_site_(first_site) {
    if (end.patterns) {
      patterns_ = std::make_unique<PatternReactions>(*end.patterns, body, medium, first_site);
      return;
    }
    along_ = axial_waves(end.set.nodes, body.wavenumber, medium.beta);
    for (const CurrentElement& node : end.set.nodes) {
      for (const Axis axis : {Axis::rho, Axis::phi, Axis::z}) {
        dipoles_.push_back({{node.site, node.kind, axis},
                            medium,
                            Wide(body.wavenumber * off_axis(body, node.site.rho))});
      }
    }
  }

  HWY_NOINLINE void move_to(const QuadratureModes& modes, std::size_t index, Complex order) {
    for (std::size_t w = 0; w < end_.waves.size(); ++w) {
      SignedReactions* found = &reactions[w * end_.set.size()];
      exponents[w] = patterns_ ? patterns_->react(modes, index, end_.waves[w], found)
                               : react_as_dipoles(modes, order, end_.waves[w], found);
    }
  }

  Vector2<Wide> factors;
  /// For each wave, and by wave and then by pattern or dipole.
  std::array<Wide, 2> exponents;
  std::vector<SignedReactions> reactions;

 private:
  /// From how they drive the opposite mode.
  HWY_NOINLINE Wide react_as_dipoles(const QuadratureModes& modes, Complex order, Needs wave,
                                     SignedReactions* found) const {
    const Wide exponent = exponent_among(modes, first_site_, end_.sites.size(), wave);
    const Cx<Wide> zero = complex_zero<Wide>();
    const Vector2<Wide> units{reciprocal(factors.e), reciprocal(factors.g)};
    for (std::size_t n = 0; n < end_.set.nodes.size(); ++n, ++found) {
      const CurrentElement& node = end_.set.nodes[n];
      const auto site = std::ranges::lower_bound(end_.sites, node.site.rho, {}, &Site::rho);
      const Wave<Wide> own =
          wave_on_scale(modes.at(first_site_ + static_cast<std::size_t>(site - end_.sites.begin())),
                        wave, exponent);
      const Complex turn = std::polar(std::exp(-order.imag() * node.phi), order.real() * node.phi);
      const std::array turns{turn, creepwave::inverse(turn)};
      found->fill({zero, zero});
      for (std::size_t axis = 0; axis < 3; ++axis) {
        const Vector2<Wide> drive = dipoles_[3 * n + axis].excitation(own, modes.order());
        const Parity parity = CurrentLayout::parity_of({0, 0, static_cast<Axis>(axis), node.kind});
        for (std::size_t s = 0; s < 4; ++s) {
          const Parity flips = parity & ~s;
          const Complex share = (flips == 1 || flips == 2 ? -1 : 1) * node.direction[axis] *
                                times(turns[s / 2], moment_phase(node.kind));
          (*found)[s] = (*found)[s] + (complex_of<Wide>(share) * along_[n][s % 2]) *
                                          Vector2<Wide>{units.e * drive.e, units.g * drive.g};
        }
      }
    }
    return exponent;
  }

  const ReactingEnd& end_;
  std::size_t first_site_;
  std::unique_ptr<PatternReactions> patterns_;
  std::vector<DipoleDrive<Wide>> dipoles_;
  std::vector<std::array<Cx<Wide>, 2>> along_;
};

class ReactionMatrix {
 public:
  ReactionMatrix(const SpectralQuadrature& quadrature, const ReactingSet& observers,
                 const ReactingSet& sources)
      : quadrature_(quadrature), rows_(observers.size()), columns_(sources.size()) {
    ends_.emplace_back(quadrature, observers);
    if (&observers != &sources) {
      ends_.emplace_back(quadrature, sources);
    }
    // With itself, the modes of -beta give the transpose.
    signs_ =
        ends_.size() == 1 ? std::vector<std::size_t>{0, 2} : std::vector<std::size_t>{0, 1, 2, 3};
    depth_ = 2 * signs_.size() * ends_.front().waves.size();
  }

  [[nodiscard]] ComplexMatrix sum(int threads) const {
    // The shares are fixed, so that no digit depends on the threads.
    constexpr std::size_t shares = 4;
    std::vector<ComplexMatrix> parts(shares);
    for_each_job(shares, threads, [&](std::size_t share) HWY_ATTR {
      Work work{Lanes(rows_ * stride), Lanes(columns_ * stride),
                Lanes(rows_ * columns_, complex_zero<Wide>())};
      for (std::size_t first = share * Wide::lanes; first < quadrature_.betas().size();
           first += shares * Wide::lanes) {
        add_betas(BetaLanes(quadrature_.betas(), first), work);
      }
      parts[share].resize(static_cast<Eigen::Index>(rows_), static_cast<Eigen::Index>(columns_));
      for (std::size_t k = 0; k < work.sums.size(); ++k) {
        parts[share].data()[k] = sum_of_lanes(work.sums[k]);
      }
    });
    const ComplexMatrix total = parts[0] + parts[1] + parts[2] + parts[3];
    return ends_.size() == 1 ? ComplexMatrix(total + total.transpose()) : total;
  }

 private:
  using Lanes = std::vector<Cx<Wide>>;
  /// So many terms are multiplied at once.
  static constexpr std::size_t stride = 48;

  struct Work {
    Lanes received;
    Lanes sent;
    Lanes sums;
  };

  HWY_NOINLINE void add_betas(const BetaLanes& lanes, Work& work) const {
    const TunedCylinder& body = quadrature_.body();
    const std::size_t count = quadrature_.most_count(lanes.first, lanes.last);
    if (count == 0) {
      return;
    }
    std::vector<WaveSite> sites;
    for (const ReactingEnd& end : ends_) {
      for (const Site site : end.sites) {
        sites.push_back({site, waves_in(end.region, body.core_region()), count});
      }
    }
    const RegionRange driven{ends_.back().region, ends_.back().region};
    QuadratureModes modes({body, quadrature_.orders(), driven, driven.with(ends_.front().region),
                           quadrature_.log_accuracy()},
                          lanes.beta, lanes.air_kappa_squared(), sites);
    std::vector<EndReactions> own;
    own.reserve(ends_.size());
    for (const ReactingEnd& end : ends_) {
      own.emplace_back(end, body, modes.medium(end.region),
                       own.empty() ? 0 : ends_.front().sites.size());
    }
    std::vector<CoupledAmplitudes<Wide>> amplitudes(body.core_region() + 1);
    const ModeWindow window(quadrature_, lanes.beta);
    for (std::size_t index = 0, filled = 0; index < count; ++index) {
      check_for_cancelling();
      const PathNode& order = quadrature_.orders().nodes[index];
      modes.move_to(index);
      for (EndReactions& end : own) {
        end.move_to(modes, index, order.at);
      }
      const auto response = respond(
          modes, own.front(), own.back(),
          complex_of<Wide>(order.weight) * lanes.weight * window.at(modes.order()), amplitudes);
      store(own.front(), own.back(), response, filled, work);
      filled += depth_;
      if (filled == stride || index + 1 == count) {
        add_products({work.sent.data(), columns_, stride}, {work.received.data(), rows_, stride},
                     std::exchange(filled, 0), work.sums.data());
      }
    }
  }

  /// For each wave at the observers, from the sources' reaction with each of theirs.
  using Response = std::array<std::array<Matrix2<Wide>, 2>, 2>;

  HWY_NOINLINE Response respond(QuadratureModes& modes, const EndReactions& to,
                                const EndReactions& from, Cx<Wide> weight,
                                std::vector<CoupledAmplitudes<Wide>>& amplitudes) const {
    constexpr double least_exponent = -500;  // so that no product turns subnormal
    const ReactingEnd& observers = ends_.front();
    const ReactingEnd& sources = ends_.back();
    const Cx<Wide> zero = complex_zero<Wide>();
    Response response;
    for (std::size_t k = 0; k < 2 * sources.waves.size(); ++k) {
      const bool is_electric = k % 2 == 0;
      CoupledDrive<Wide> drive{{zero, zero}, {zero, zero}, from.exponents[k / 2]};
      (sources.waves[k / 2] == Needs::hankel ? drive.inward : drive.outward) =
          is_electric ? Vector2<Wide>{weight * from.factors.e, zero}
                      : Vector2<Wide>{zero, weight * from.factors.g};
      modes.respond_to(sources.region, drive, {observers.region, observers.region},
                       amplitudes.data());
      const CoupledAmplitudes<Wide>& mode = amplitudes[observers.region];
      for (std::size_t w = 0; w < observers.waves.size(); ++w) {
        const bool is_hankel = observers.waves[w] == Needs::hankel;
        const CoupledAmplitude<Wide>& own = is_hankel ? mode.hankel : mode.bessel;
        const Vector2<Wide> wave =
            scaled(own.mantissa, power_of_two(is_hankel ? own.exponent + to.exponents[w]
                                                        : own.exponent - to.exponents[w],
                                              least_exponent));
        Matrix2<Wide>& entry = response[w][k / 2];
        (is_electric ? entry.ee : entry.eg) = wave.e;
        (is_electric ? entry.ge : entry.gg) = wave.g;
      }
    }
    return response;
  }

  HWY_NOINLINE void store(const EndReactions& to, const EndReactions& from,
                          const Response& response, std::size_t slot, Work& work) const {
    const bool has_two_waves = ends_.back().waves.size() == 2;
    for (std::size_t w = 0; w < ends_.front().waves.size(); ++w) {
      for (const std::size_t s : signs_) {
        for (std::size_t row = 0; row < rows_; ++row) {
          const Vector2<Wide>& received = to.reactions[w * rows_ + row][s];
          work.received[row * stride + slot] = received.e;
          work.received[row * stride + slot + 1] = received.g;
        }
        for (std::size_t column = 0; column < columns_; ++column) {
          Vector2<Wide> sent = response[w][0] * from.reactions[column][3 - s];
          if (has_two_waves) {
            sent = sent + response[w][1] * from.reactions[columns_ + column][3 - s];
          }
          work.sent[column * stride + slot] = sent.e;
          work.sent[column * stride + slot + 1] = sent.g;
        }
        slot += 2;
      }
    }
  }

  const SpectralQuadrature& quadrature_;
  std::size_t rows_;
  std::size_t columns_;
  /// The observers, and the sources if they are others.
  std::vector<ReactingEnd> ends_;
  /// Among SignedReactions.
  std::vector<std::size_t> signs_;
  /// The terms of one order.
  std::size_t depth_;
};

ComplexMatrix reactions_in_lanes(const SpectralQuadrature& quadrature, const ReactingSet& observers,
                                 const ReactingSet& sources, int threads) {
  return ReactionMatrix(quadrature, observers, sources).sum(threads);
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(reactions_in_lanes);

double reaction_seconds(const SpectralQuadrature& quadrature, const ReactingSet& observers,
                        const ReactingSet& sources) {
  const TunedCylinder& body = quadrature.body();
  const auto waves = [&](const ReactingSet& set) {
    return set.nodes.front().site.region % body.core_region() == 0 ? 1.0 : 2.0;
  };
  const auto sampling = [&](const ReactingSet& set) {
    const double patterns =
        set.patterns != nullptr
            ? static_cast<double>(set.size()) / static_cast<double>(set.patterns->panels.size())
            : 40;
    return waves(set) * sampling_seconds(set.nodes.size(), patterns);
  };
  const double products =
      5e-10 * waves(observers) * static_cast<double>(observers.size() * sources.size());
  return quadrature.modes() *
         (5e-8 * static_cast<double>(body.radii.size()) + sampling(observers) + products +
          (&observers == &sources ? 0 : sampling(sources) + products));
}

ComplexMatrix reaction_matrix(const SpectralQuadrature& quadrature, const ReactingSet& observers,
                              const ReactingSet& sources, int threads) {
  return HWY_DYNAMIC_DISPATCH(reactions_in_lanes)(quadrature, observers, sources, threads);
}

}  // namespace creepwave
#endif
