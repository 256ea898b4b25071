// Poisson's formula turns the sum over orders into an integral, but for what comes round the body.
// Over psi, harmonic n of the spectrum gives 2 pi i^n J_n(k d) (DLMF 10.9.2), which leaves k.

#include "bodies/cylinder/methods/polar/polar_integral.hpp"

#include "numeric/parallel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/polar/polar_integral.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/methods/polar/polar_spectrum-inl.hpp"
#include "bodies/cylinder/methods/spectral_window-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

class PolarIntegral {
 public:
  PolarIntegral(const DipoleJob& job, const PolarBand& band)
      : job_(job), band_(band), layout_(job.observers), path_(polar_path(job, layout_, band)) {}

  void run(std::span<UnitDipoleField> fields) {
    if (path_.empty()) {
      std::ranges::fill(fields, UnitDipoleField{});
      return;
    }
    refine();
    for (const PolarSpectrum& spectrum : spectra_) {
      weights_.push_back(weights_of(spectrum));
    }
    std::vector<std::size_t> channels(fields.size());
    for (std::size_t c = 0; c < layout_.channels.size(); ++c) {
      std::fill(&channels[layout_.channels[c].observers.first],
                channels.data() + layout_.channels[c].observers.end, c);
    }
    for_each_job(fields.size(), job_.threads, [&](std::size_t i) HWY_ATTR {
      fields[i] = field_at(job_.observers[i], channels[i]);
    });
  }

 private:
  static constexpr std::size_t most_directions = 48;

  /// Enough for the harmonics that Debye's terms add where they are largest.
  [[nodiscard]] std::size_t first_directions(const Stretch& stretch, bool at_source) const {
    const double order =
        job_.body.size() * std::max(modulus(stretch.from), stretch.from.imag() == 0 ? 0.3 : 0);
    // An inner window opens just past the turning points, where they are larger still.
    const bool opening = band_.inner && modulus(stretch.from) < 2 * band_.inner->end();
    const double log_accuracy = (opening ? 1.6 : 1) * (at_source ? 0.5 : 1) * job_.log_accuracy;
    return 3 + static_cast<std::size_t>(std::min(8.0, log_accuracy / std::log(3 + 2 * order)));
  }

  void refine() {
    const PolarSampler sampler(job_, layout_);
    std::vector<PolarSpectrum> pending;
    for (const Stretch& stretch : path_) {
      pending.push_back({stretch, first_directions(stretch, sampler.is_at_source()), {}});
    }
    // The first guess is rarely far out, so more work than this would be spent on noise.
    std::size_t budget = 30 + 4 * pending.size();
    std::vector<PolarSizes> goals;
    while (!pending.empty()) {
      for_each_job(pending.size(), job_.threads,
                   [&](std::size_t i) HWY_ATTR { sampler.fill(pending[i]); });
      if (goals.empty()) {
        goals = goals_for(pending);
      }
      std::vector<PolarSpectrum> finer;
      for (PolarSpectrum& spectrum : pending) {
        const auto [from, to] = spectrum.stretch;
        const bool rough = misses(spectrum, &PolarChannel::radial_tail, goals);
        const std::size_t directions =
            misses(spectrum, &PolarChannel::angular_tail, goals)
                ? std::min(most_directions, spectrum.directions * 3 / 2 + 1)
                : spectrum.directions;
        if (budget < 2 || (!rough && directions == spectrum.directions)) {
          spectra_.push_back(std::move(spectrum));
        } else if (rough) {
          finer.push_back({{from, spectrum.stretch.middle()}, directions, {}});
          finer.push_back({{spectrum.stretch.middle(), to}, directions, {}});
          budget -= 2;
        } else {
          finer.push_back({{from, to}, directions, {}});
          --budget;
        }
      }
      pending = std::move(finer);
    }
  }

  /// What a stretch may leave out in each channel.
  [[nodiscard]] std::vector<PolarSizes> goals_for(const std::vector<PolarSpectrum>& spectra) const {
    std::vector<PolarSizes> goals(layout_.channels.size());
    const double share = std::exp(-job_.log_accuracy) / static_cast<double>(spectra.size());
    for (std::size_t c = 0; c < goals.size(); ++c) {
      const DipoleObserver& first = job_.observers[layout_.channels[c].observers.first];
      const bool has_scattered =
          std::any_of(&first, job_.observers.data() + layout_.channels[c].observers.end,
                      [](const DipoleObserver& observer) { return observer.scattered_only; });
      const double nearest = std::max(clearance(job_.body, first.source.site, first.site),
                                      1 / (job_.body.wavenumber * path_.back().to.real()));
      const FieldPair own = own_wave_size(job_.body, first.source, nearest);
      for (std::size_t part = 0; part < 4; ++part) {
        double size = 0;
        for (const PolarSpectrum& spectrum : spectra) {
          size += spectrum.stretch.length() * spectrum.channels[c].size[part];
        }
        // A faint scattered field has the rounding of the source's own wave; a resistance is beside
        // that of free space, 1 / (6 pi).
        const double least = part < 2        ? 1e2 * Wide::unit_roundoff * own[part]
                             : has_scattered ? share / (6 * pi)
                                             : HUGE_VAL;
        goals[c][part] = std::max(share * size, least);
      }
    }
    return goals;
  }

  /// Whether a tail is above its goal, and above the error that no finer sampling lessens.
  [[nodiscard]] bool misses(const PolarSpectrum& spectrum, PolarSizes PolarChannel::*tail,
                            const std::vector<PolarSizes>& goals) const {
    const double length = spectrum.stretch.length() * share_of(spectrum.stretch);
    const double noise = std::ranges::min(spectrum.errors.high);
    for (std::size_t c = 0; c < goals.size(); ++c) {
      const PolarChannel& channel = spectrum.channels[c];
      for (std::size_t part = 0; part < 4; ++part) {
        const double own = (channel.*tail)[part];
        if (own * length > goals[c][part] && own > noise * channel.size[part]) {
          return true;
        }
      }
    }
    return false;
  }

  /// What the windows let through at k.
  [[nodiscard]] HWY_NOINLINE Cx<Wide> passed(Cx<Wide> k) const {
    Cx<Wide> weight = as_complex(Wide(1.0));
    if (inner_ && smallest(k.re) < band_.inner->end()) {
      weight = weight - (*inner_)(k * k);
    }
    if (outer_ && largest(magnitude(k)) > band_.outer->start()) {
      weight = weight * (*outer_)(k * k);
    }
    return weight;
  }

  /// About the most that they let through on a stretch.
  [[nodiscard]] double share_of(const Stretch& stretch) const {
    const double rising =
        inner_ ? 1 - first_lane((*inner_)(complex_of<Wide>(stretch.to * stretch.to)).re) : 1;
    const double falling =
        outer_ ? first_lane(magnitude((*outer_)(complex_of<Wide>(stretch.from * stretch.from))))
               : 1;
    return std::abs(rising) * falling;
  }

  struct Weights {
    ComplexRow nodes;
    double share;
    /// The mean of the relative error of the spectrum, times the windows.
    double error;
  };

  [[nodiscard]] HWY_NOINLINE Weights weights_of(const PolarSpectrum& spectrum) const {
    const StretchLine<Wide> line(spectrum.stretch);
    Weights weights{{}, share_of(spectrum.stretch), 0};
    for (std::size_t node = 0; node < legendre_terms; node += Wide::lanes) {
      const Wide gauss = Wide::generate(
          [&](std::size_t lane) { return 2 * legendre_rule().analysis[node + lane].high[0]; });
      const Cx<Wide> weight = gauss * passed(line.nodes(node));
      weights.nodes.store(node, (2 * pi) * (line.half * weight));
      weights.error += sum_of_lanes(magnitude(weight) * spectrum.errors.load<Wide>(node)) / 2;
    }
    return weights;
  }

  [[nodiscard]] HWY_NOINLINE UnitDipoleField field_at(const DipoleObserver& observer,
                                                      std::size_t channel) const {
    const Bearing bearing(job_.body, observer);
    std::vector<Complex> turns(2 * most_directions);
    for (std::size_t n = 0; n < turns.size(); ++n) {
      turns[n] = n % 8 == 0 ? std::polar(1.0, static_cast<double>(n) * bearing.angle)
                 : n == 1   ? std::polar(1.0, bearing.angle)
                            : times(turns[n - 1], turns[1]);
    }
    const Cx<Wide> zero = complex_zero<Wide>();
    ModeField<Wide> sums{zero, zero, zero, zero, zero, zero};
    UnitDipoleField field;
    for (std::size_t s = 0; s < spectra_.size(); ++s) {
      const PolarChannel& own = spectra_[s].channels[channel];
      const StretchLine<Wide> line(spectra_[s].stretch);
      for (std::size_t node = 0; node < legendre_terms; node += Wide::lanes) {
        add_nodes(observer.source, own, node, bearing.distance * line.nodes(node),
                  weights_[s].nodes.load<Wide>(node), turns, sums);
      }
      add_errors(spectra_[s], own, weights_[s], observer.scattered_only, bearing.distance, field);
    }
    for (std::size_t c = 0; c < sums.size(); ++c) {
      field.components[c] = sum_of_lanes(sums[c]);
    }
    return field;
  }

  /// `argument` is k d, in the fourth quadrant.
  HWY_NOINLINE static void add_nodes(const UnitDipole& dipole, const PolarChannel& channel,
                                     std::size_t node, Cx<Wide> argument, Cx<Wide> weight,
                                     const std::vector<Complex>& turns, ModeField<Wide>& sums) {
    const double least = least_modulus(argument);
    const std::size_t count = least > 1e-30 ? 2 * channel.harmonics.size() : 1;
    const std::size_t orders = (count + longest_block - 1) / longest_block * longest_block;
    RadialWaves<Wide> waves;
    if (count > 1) {
      waves.start(conj(argument), Needs::bessel, orders,
                  safe_block(static_cast<double>(orders), least));
    }
    for (std::size_t n = 0; n < count; ++n, weight = times_i(weight)) {
      Cx<Wide> kernel = weight;
      if (count > 1) {
        waves.move_to(n);
        kernel = weight * conj(scaled(waves.bessel.value, power_of_two(-waves.exponent, -700)));
      }
      for (std::size_t c = 0; c < sums.size(); ++c) {
        if (harmonic_of(dipole, c, n / 2) == n) {
          const double turn = dipole.even_in_z(c) ? turns[n].real() : turns[n].imag();
          sums[c] = mul_add(turn * kernel, channel.harmonics[n / 2][c].load<Wide>(node), sums[c]);
        }
      }
    }
  }

  void add_errors(const PolarSpectrum& spectrum, const PolarChannel& channel,
                  const Weights& weights, bool scattered, double distance,
                  UnitDipoleField& field) const {
    const auto [from, to] = spectrum.stretch;
    const double share = weights.share;
    // |J_n(w)| is below this times exp(|Im w|) for the harmonics that matter.
    const double kernel = 2 * pi * std::min(1.0, 1 / std::sqrt(distance * modulus(from))) *
                          std::exp(-distance * std::min(from.imag(), to.imag()));
    const double length = kernel * spectrum.stretch.length();
    const double rounding = Wide::unit_roundoff * (100 + 4 * distance * modulus(to));
    const bool leaks = band_.outer && to.real() > band_.outer->start();
    for (std::size_t part = 0; part < 4; ++part) {
      const std::size_t own = scattered ? part : part % 2;
      const double size = length * channel.size[own];
      double error = length * share * (channel.radial_tail[own] / 4 + channel.angular_tail[own]) +
                     size * (weights.error + share * rounding);
      error += 2 * pi * spectrum.stretch.length() * channel.size[own] *
               (leaks ? band_.outer->leak() : 0);
      if (to == path_.back().to) {
        // The rest falls by a neper in end / log_accuracy; 4 allows for a slower fall at first.
        error += 4 * kernel * share_of({to, to}) * channel.last_size[own] * to.real() /
                 job_.log_accuracy;
      }
      (part < 2 ? field.errors : field.real_errors)[part % 2] += error;
      field.rounding[part % 2] += part < 2 ? 0 : size * share * rounding;
    }
  }

  const DipoleJob& job_;
  const PolarBand& band_;
  std::optional<WindowWeights<Wide>> inner_{band_.inner};
  std::optional<WindowWeights<Wide>> outer_{band_.outer};
  ObserverLayout layout_;
  std::vector<Stretch> path_;
  std::vector<PolarSpectrum> spectra_;
  std::vector<Weights> weights_;
};

void polar_in_lanes(const DipoleJob& job, const PolarBand& band,
                    std::span<UnitDipoleField> fields) {
  PolarIntegral(job, band).run(fields);
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(polar_in_lanes);

void integrate_polar(const DipoleJob& job, const PolarBand& band,
                     std::span<UnitDipoleField> fields) {
  HWY_DYNAMIC_DISPATCH(polar_in_lanes)(job, band, fields);
}

}  // namespace creepwave
#endif
