// S21 is sampled on panels that all the places share. For the places that miss the tolerance, the
// panels that err most are refined, or else the samples are found again more exactly.

#include "creepwave/pulse.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "bodies/warnings.hpp"
#include "links/end_sweeps.hpp"
#include "links/matching_loss.hpp"
#include "numeric/parallel.hpp"
#include "pulses/pulse_unseen.hpp"

namespace creepwave {
namespace {

constexpr std::size_t least_panel_degree = 8;
/// An antenna that has a mesh may resonate near the band.
constexpr std::size_t least_resonant_panel_degree = 10;
constexpr std::size_t most_panel_degree = 32;
/// A body without loss may ring at more frequencies than can be followed.
constexpr std::size_t most_pulse_samples = 1100;
/// Of the tolerance. Interpolation magnifies the samples' errors about twice, on the mean.
constexpr double sample_share = 1.0 / 3;

class PulseSearch {
 public:
  PulseSearch(const LinkJob& job, const PulseBand& band, MatchingWatch& matching)
      : job_(job),
        places_(job.places),
        band_(band),
        options_(job.options),
        matching_(matching),
        has_mesh_(traits_of(job.tx).has_mesh || traits_of(job.rx).has_mesh),
        sample_tolerance_(sample_share * options_.tolerance),
        panels_{{-pulse_edge, pulse_edge,
                 has_mesh_ ? least_resonant_panel_degree : least_panel_degree}},
        sweeps_(expected_frequencies()),
        pending_(places_.size()),
        noises_(places_.size(), HUGE_VAL),
        results_(places_.size(), {NAN, NAN, NAN, NAN, HUGE_VAL, nullptr}) {
    std::iota(pending_.begin(), pending_.end(), 0);
  }

  std::vector<Pulse> solve() && {
    while (!pending_.empty() && sample()) {
      plan(measure());
    }
    return std::move(results_);
  }

 private:
  [[nodiscard]] double frequency_at(double offset) const {
    return band_.frequency + offset * band_.bandwidth;
  }

  /// Most pulses need their first panel's degree doubled once.
  [[nodiscard]] std::vector<double> expected_frequencies() const {
    const ChebyshevBand whole(-pulse_edge, pulse_edge, 2 * least_resonant_panel_degree);
    std::vector<double> frequencies;
    for (const double offset : whole.nodes()) {
      frequencies.push_back(frequency_at(offset));
    }
    return frequencies;
  }

  /// For each frequency, at each place.
  std::vector<std::vector<Bounded>> s21_at(std::span<const double> frequencies,
                                           std::span<const Point3> places) {
    const LinkJob job{
        .body = job_.body,
        .tx = job_.tx,
        .rx = job_.rx,
        .places = places,
        .z0 = job_.z0,
        .options = {.tolerance = std::max(1e-12, sample_tolerance_), .threads = options_.threads},
        .with_efficiencies = false,
        .interpolates = false};
    std::vector<std::vector<Bounded>> values;
    for (const std::vector<SolvedLink>& links :
         solve_links(job, LinkEnds(job), frequencies, sweeps_)) {
      std::vector<Bounded>& row = values.emplace_back();
      for (const SolvedLink& link : links) {
        row.push_back({link.port.s21, link.s21_error});
        matching_.add(link);
      }
    }
    return values;
  }

  /// At the nodes that have no samples yet. Returns false if they are too many.
  bool sample() {
    std::set<double> offsets;
    for (const ChebyshevBand& panel : panels_) {
      std::ranges::copy_if(panel.nodes(), std::inserter(offsets, offsets.end()),
                           [&](double x) { return !samples_.contains(x); });
    }
    if (spent_ += offsets.size(); spent_ > most_pulse_samples) {
      return false;
    }
    std::vector<double> frequencies(offsets.size());
    std::ranges::transform(offsets, frequencies.begin(), [&](double x) { return frequency_at(x); });
    const std::vector<std::vector<Bounded>> values = s21_at(frequencies, picked(places_, pending_));
    auto found = values.begin();
    for (const double x : offsets) {
      std::vector<Bounded>& row = samples_[x];
      row.resize(places_.size());
      for (std::size_t k = 0; k < pending_.size(); ++k) {
        row[pending_[k]] = (*found)[k];
      }
      ++found;
    }
    return true;
  }

  /// Of each pending place, whose result it replaces if it is better.
  std::vector<PulseFigures> measure() {
    const Point3 from = job_.tx.place();
    const auto radius_of = [&](Point3 place) { return job_.body.radius_of(place); };
    const double lower =
        std::min(radius_of(from), radius_of(std::ranges::max(places_, {}, radius_of)));
    std::vector<Unseen> unseen(panels_.size());
    std::ranges::transform(panels_, unseen.begin(), [&](const ChebyshevBand& panel) {
      return unseen_between(shape_of(job_.body), band_, panel, lower);
    });
    std::vector<PulseFigures> figures(pending_.size());
    for_each_job(pending_.size(), options_.threads, [&](std::size_t k) {
      const std::size_t place = pending_[k];
      const double distance = distance_between(from, places_[place]);
      std::vector<SpectrumPanel> panels;
      for (const ChebyshevBand& panel : panels_) {
        std::vector<Bounded> samples;
        for (const double x : panel.nodes()) {
          if (!std::isfinite(std::abs(samples.emplace_back(samples_.at(x)[place]).value))) {
            return;
          }
        }
        panels.emplace_back(panel, samples, distance / speed_of_light * band_.bandwidth);
      }
      auto spectrum = std::make_shared<const PulseSpectrum>(std::move(panels), band_.bandwidth);
      const PulseFigures& own = figures[k] = measure_pulse(*spectrum, unseen);
      if (own.rel_err <= results_[place].rel_err) {
        const double delay = own.delay / band_.bandwidth;
        results_[place] = {delay,       speed_of_light * delay - distance,
                           own.energy,  own.spread / band_.bandwidth,
                           own.rel_err, std::isnan(delay) ? nullptr : std::move(spectrum)};
      }
    });
    return figures;
  }

  /// Keeps the places that more work can help, and decides on that work.
  void plan(const std::vector<PulseFigures>& figures) {
    const double tightest = has_mesh_ ? 1e-5 : 1e-11;
    std::vector<bool> coarse(panels_.size());
    std::vector<std::size_t> still;
    std::vector<std::size_t> noisy;
    double excess = 1;
    for (std::size_t k = 0; k < pending_.size(); ++k) {
      const PulseFigures& own = figures[k];
      if (own.rel_err <= options_.tolerance || !(own.energy > 0)) {
        continue;
      }
      const double worst = std::ranges::max(own.truncations);
      // The samples' errors also show in the last terms of the series, at up to their own size.
      if (std::reduce(own.truncations.begin(), own.truncations.end()) > own.noise) {
        for (std::size_t p = 0; p < panels_.size(); ++p) {
          coarse[p] = coarse[p] || own.truncations[p] >= worst / 16;
        }
        still.push_back(pending_[k]);
      } else if (sample_tolerance_ > tightest && own.noise < noises_[pending_[k]]) {
        excess = std::max(excess, own.rel_err / options_.tolerance);
        noisy.push_back(k);
        still.push_back(pending_[k]);
      }
    }
    if (std::ranges::count(coarse, true) > 0) {
      refine(coarse);
    } else {
      for (const std::size_t k : noisy) {
        noises_[pending_[k]] = figures[k].noise;
      }
      // Only boards take coarse tolerances. There the bound on the peak's time is far from linear
      // in the samples' errors, and each further digit costs dearly.
      const double gain = options_.tolerance > 1e-2 ? 2 : std::min(100.0, 4 * excess);
      sample_tolerance_ = std::max(tightest, sample_tolerance_ / gain);
      samples_.clear();
      sweeps_ = EndSweeps(expected_frequencies());
    }
    pending_ = std::move(still);
  }

  void refine(const std::vector<bool>& coarse) {
    std::vector<ChebyshevBand> panels;
    for (std::size_t p = 0; p < panels_.size(); ++p) {
      const std::span<const double> nodes = panels_[p].nodes();
      const std::size_t degree = nodes.size() - 1;
      if (!coarse[p] || degree < most_panel_degree) {
        panels.emplace_back(nodes.front(), nodes.back(), coarse[p] ? 2 * degree : degree);
      } else {
        panels.emplace_back(nodes.front(), nodes[degree / 2], degree / 2);
        panels.emplace_back(nodes[degree / 2], nodes.back(), degree / 2);
      }
    }
    panels_ = std::move(panels);
  }

  const LinkJob& job_;
  std::span<const Point3> places_;
  PulseBand band_;
  Options options_;
  MatchingWatch& matching_;
  bool has_mesh_;
  double sample_tolerance_;
  /// Their nodes are offsets.
  std::vector<ChebyshevBand> panels_;
  /// At each offset, for each place that was pending then.
  std::map<double, std::vector<Bounded>> samples_;
  std::size_t spent_ = 0;
  /// To the samples' tolerance.
  EndSweeps sweeps_;
  std::vector<std::size_t> pending_;
  /// Each place's, before the samples were last tightened.
  std::vector<double> noises_;
  std::vector<Pulse> results_;
};

}  // namespace

WithWarnings<std::vector<Pulse>> pulses(const AnyBody& body, const PlacedAntenna& tx,
                                        const PlacedAntenna& rx, std::span<const Point3> places,
                                        const PulseBand& band, double z0, const Options& options) {
  return pulses(body, tx, rx, places, band, PortReference(z0), options);
}

WithWarnings<std::vector<Pulse>> pulses(const AnyBody& body, const PlacedAntenna& tx,
                                        const PlacedAntenna& rx, std::span<const Point3> places,
                                        const PulseBand& band, PortReference z0,
                                        const Options& options) {
  constexpr std::size_t block_places = 4096;  // bounds the memory
  WithWarnings<std::vector<Pulse>> found{
      {}, validate_pulses(body, tx, rx, places, band, z0.resistance(), options)};
  MatchingWatch matching(1);
  for (std::size_t first = 0; first < places.size(); first += block_places) {
    const LinkJob job{body, tx,
                      rx,   places.subspan(first, std::min(block_places, places.size() - first)),
                      z0,   without_method(options)};
    std::ranges::move(PulseSearch(job, band, matching).solve(), std::back_inserter(found.value));
  }
  matching.warn(found.warnings);
  const auto has = [&](const auto& holds) {
    return std::ranges::any_of(found.value, holds, &Pulse::energy_gain);
  };
  if (has([](double energy) { return std::isnan(energy); })) {
    found.warnings.emplace_back(ModelWarning::Subject::values, "touching",
                                "the antennas touch at a receiver's place, where the pulse is nan");
  }
  if (has([](double energy) { return energy == 0; })) {
    found.warnings.emplace_back(ModelWarning::Subject::values, "null",
                                "no pulse arrives at a null of symmetry, where its times are nan; "
                                "turn or move one of the antennas");
  }
  return found;
}

}  // namespace creepwave
