#pragma once

// What is analytic in frequency is interpolated over the parts of a sweep that are dense enough.
// See docs/methods.md, "Dense sweeps".

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <iterator>
#include <optional>
#include <span>
#include <vector>

#include "numeric/chebyshev_band.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {

/// What could lie between the nodes of a band.
struct BandHazards {
  /// No resonance is narrower at a frequency, in Hz.
  std::function<double(double)> resonance_width;
  /// Whether the nodes show all the kinks that matter at some frequencies.
  std::function<bool(const ChebyshevBand&, std::span<const double>)> is_smooth;
};

struct SweepRules {
  std::size_t least_degree;
  std::size_t most_degree;
  /// The frequencies that a node must stand for. It bounds what a band that fails can waste.
  std::size_t least_gain;
  /// How many resonances' widths a degree may span. Above 1 a resonance may hide between the nodes,
  /// and the caller must allow for that.
  double widths_a_degree = 1;
  /// Of a band's highest frequency to its lowest.
  double most_ratio = HUGE_VAL;
};

/// One try at a part of a sweep.
struct BandTrial {
  const ChebyshevBand& nodes;
  /// A part of the sorted frequencies.
  std::span<const double> frequencies;
  /// The band over the narrowest resonance.
  double widths;
};

enum class BandFit { converged, partial, useless };

/// Covers `sorted` frequencies with bands, rising. `fit(trial, band)` samples a band at a trial's
/// nodes; `band` is empty, or holds the last trial's, whose nodes are among the new ones. The
/// degree doubles until it converges, and a part that no degree serves is halved.
template <class Band, class Fit>
std::vector<Band> cover_with_bands(std::span<const double> sorted, const SweepRules& rules,
                                   const BandHazards& hazards, int threads, const Fit& fit) {
  const auto repays = [&](std::size_t degree) { return rules.least_gain * degree < sorted.size(); };
  if (!repays(rules.least_degree) || !(sorted.back() - sorted.front() > 1e-9 * sorted.back())) {
    return {};
  }
  const double widths =
      (sorted.back() - sorted.front()) /
      std::min(hazards.resonance_width(sorted.front()), hazards.resonance_width(sorted.back()));
  const auto resolves = [&](std::size_t degree) {
    return widths <= rules.widths_a_degree * static_cast<double>(degree);
  };
  std::optional<Band> band;
  BandFit verdict = BandFit::useless;
  std::size_t degree = rules.least_degree;
  if (resolves(rules.most_degree / 2) && sorted.back() < rules.most_ratio * sorted.front()) {
    for (; verdict != BandFit::converged && degree <= rules.most_degree && repays(degree);
         degree *= 2) {
      const ChebyshevBand nodes(sorted.front(), sorted.back(), degree);
      if (resolves(degree) && hazards.is_smooth(nodes, sorted)) {
        verdict = fit(BandTrial{nodes, sorted, widths}, band);
      }
    }
  }
  std::array<std::vector<Band>, 2> halves;
  if (band && (verdict == BandFit::converged ||
               (verdict == BandFit::partial && !repays(4 * rules.most_degree)))) {
    halves[0].push_back(*std::move(band));
  } else if (!band || degree > rules.most_degree) {
    for_each_job(2, threads, [&](std::size_t half) {
      const std::size_t middle = sorted.size() / 2;
      halves[half] = cover_with_bands<Band>(
          half == 0 ? sorted.first(middle) : sorted.subspan(middle), rules, hazards, threads, fit);
    });
    std::ranges::move(halves[1], std::back_inserter(halves[0]));
  }
  return std::move(halves[0]);
}

/// A sample at each of `nodes`. `known` are at those of a lower degree, or none, and
/// `sample(frequencies)` gives the rest.
template <class Sample, class Sampler>
std::vector<Sample> sample_band(const ChebyshevBand& nodes, std::vector<Sample> known,
                                const Sampler& sample) {
  const std::size_t count = nodes.nodes().size();
  const std::size_t stride = known.empty() ? 0 : (count - 1) / (known.size() - 1);
  const auto is_known = [&](std::size_t j) { return stride > 0 && j % stride == 0; };
  std::vector<double> wanted;
  for (std::size_t j = 0; j < count; ++j) {
    if (!is_known(j)) {
      wanted.push_back(nodes.nodes()[j]);
    }
  }
  std::vector<Sample> found = sample(std::span<const double>(wanted));
  std::vector<Sample> all;
  all.reserve(count);
  auto next = found.begin();
  for (std::size_t j = 0; j < count; ++j) {
    all.push_back(std::move(is_known(j) ? known[j / stride] : *next++));
  }
  return all;
}

/// A sampler that calls `sample(frequency)` for each, on the library's threads.
template <class SampleOne>
auto one_by_one(int threads, SampleOne sample) {
  return [threads, sample](std::span<const double> frequencies) {
    std::vector<decltype(sample(0.0))> found(frequencies.size());
    for_each_job(found.size(), threads, [&](std::size_t j) { found[j] = sample(frequencies[j]); });
    return found;
  };
}

}  // namespace creepwave
