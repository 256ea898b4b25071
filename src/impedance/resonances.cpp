// The impedance is sampled until a ratio of polynomials follows it, and then wherever that shows a
// pole or a change of sign that the samples do not. So the rows of a sweep decide only its band.

#include "impedance/resonances.hpp"

#include <algorithm>
#include <array>

#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"
#include "numeric/rational.hpp"
#include "numeric/tolerance.hpp"

namespace creepwave {
namespace {

using SolveFeed = std::function<Feedpoint(double, double)>;

/// Each fit serves so many intervals, and sees so many more at either side.
constexpr std::size_t window_intervals = 12;
constexpr std::size_t window_margin = 4;
/// Relative to the frequency.
constexpr double least_interval = 1e-9;

double size_of(const Feedpoint& feed) { return std::hypot(feed.resistance, feed.reactance); }
double reactance_error(const Feedpoint& feed) { return feed.rel_err * size_of(feed); }

/// Adds the frequencies between two samples at which `model` has what they do not show.
void probe_between(const Rational& model, const FeedSample& below, const FeedSample& above,
                   double noise, std::vector<double>& wanted) {
  constexpr int steps = 8;
  const double width = above.frequency - below.frequency;
  const auto is_inside = [&](double frequency) {
    return frequency > below.frequency + width / 100 && frequency < above.frequency - width / 100;
  };
  std::vector<double> probes;
  for (int step = 1; step < steps; ++step) {
    probes.push_back(below.frequency + width * step / steps);
  }
  const auto pole = model.pole_from({below.frequency + width / 2, width / 16});
  if (pole && pole->place.real() > below.frequency && pole->place.real() < above.frequency &&
      5 * std::abs(pole->place.imag()) < 2 * width && std::abs(pole->residue) > noise * width / 4) {
    // Its flanks tell its place better than its width, so it is closed in on, unless the reactance
    // is seen to fall across it.
    const bool is_seen = below.feed.reactance >= 0 && above.feed.reactance < 0;
    const double reach = std::max(std::abs(pole->place.imag()), is_seen ? 0 : width / 20);
    const std::size_t known = wanted.size();
    std::ranges::copy_if(std::array{pole->place.real() - reach, pole->place.real() + reach},
                         std::back_inserter(is_seen ? probes : wanted), is_inside);
    if (wanted.size() > known) {
      return;
    }
    std::ranges::sort(probes);
  }
  // From the first change of sign to the second.
  std::vector<double> changes;
  bool is_negative = below.feed.reactance < 0;
  for (const double frequency : probes) {
    if ((model(frequency).imag() < 0) != is_negative) {
      changes.push_back(frequency);
      is_negative = !is_negative;
    }
  }
  if (changes.size() + (is_negative != (above.feed.reactance < 0) ? 1 : 0) > 1) {
    wanted.push_back(changes.front());
  }
}

/// For the intervals from `first` on.
void probe_window(std::span<const FeedSample> samples, std::size_t first, double tolerance,
                  std::vector<double>& wanted) {
  const std::size_t last = std::min(first + window_intervals, samples.size() - 1);
  const std::size_t end = std::min(samples.size(), last + window_margin + 1);
  std::vector<double> nodes;
  std::vector<Bounded> impedances;
  for (std::size_t i = end - std::min(end, window_intervals + 2 * window_margin + 1); i < end;
       ++i) {
    const Feedpoint& feed = samples[i].feed;
    nodes.push_back(samples[i].frequency);
    impedances.push_back({{feed.resistance, feed.reactance},
                          std::clamp(feed.rel_err, tolerance, 1.0) * size_of(feed)});
  }
  const std::optional<Rational> model = Rational::fit(nodes, impedances);
  const auto ratio = [&](std::size_t i) {
    return samples[i + 1].frequency / samples[i].frequency - 1;
  };
  std::vector<std::size_t> intervals;
  for (std::size_t i = first; i < last; ++i) {
    if (ratio(i) > least_interval) {
      intervals.push_back(i);
    }
  }
  if (!model) {
    std::ranges::stable_sort(intervals, std::greater(), ratio);
    intervals.resize((intervals.size() + 1) / 2);
  }
  for (const std::size_t i : intervals) {
    if (model) {
      const double size = std::min(size_of(samples[i].feed), size_of(samples[i + 1].feed));
      probe_between(*model, samples[i], samples[i + 1], tolerance * size, wanted);
    } else {
      wanted.push_back(std::sqrt(samples[i].frequency * samples[i + 1].frequency));
    }
  }
}

/// By false position, with the Illinois rule, until the reactance is within its own error.
Resonance resonance_between(FeedSample below, FeedSample above, double tolerance,
                            const SolveFeed& solve) {
  constexpr int most_steps = 40;
  std::array<double, 2> weights{1, 1};
  for (int step = 0;; ++step) {
    const double low = weights[0] * below.feed.reactance;
    const double frequency = below.frequency + (above.frequency - below.frequency) * low /
                                                   (low - weights[1] * above.feed.reactance);
    const FeedSample next{frequency, solve(frequency, tolerance)};
    const double error = std::abs(next.feed.reactance) + reactance_error(next.feed);
    if (std::abs(next.feed.reactance) <= reactance_error(next.feed) || step + 1 == most_steps) {
      // The slope there, over a step that changes the reactance by well above its error.
      const double rough =
          (above.feed.reactance - below.feed.reactance) / (above.frequency - below.frequency);
      const bool upward = above.frequency - frequency > frequency - below.frequency;
      const double near = std::clamp(frequency + (upward ? 20 : -20) * error / rough,
                                     below.frequency, above.frequency);
      const double slope =
          std::abs((solve(near, tolerance).reactance - next.feed.reactance) / (near - frequency));
      return {frequency, next.feed.resistance,
              or_unknown(1.5 * error / (std::min(slope, rough) * frequency))};
    }
    const std::size_t side = next.feed.reactance < 0 ? 0 : 1;
    (side == 0 ? below : above) = next;
    weights[side] = 1;
    weights[1 - side] /= step > 0 ? 2 : 1;
  }
}

void put_in_order(std::vector<FeedSample>& samples) {
  std::erase_if(samples, [](const FeedSample& own) { return !std::isfinite(size_of(own.feed)); });
  std::ranges::stable_sort(samples, {}, &FeedSample::frequency);
  const auto is_same = [](const FeedSample& a, const FeedSample& b) {
    return a.frequency == b.frequency;
  };
  samples.erase(std::unique(samples.begin(), samples.end(), is_same), samples.end());
}

}  // namespace

std::vector<double> scanning_frequencies(std::span<const double> frequencies, double length) {
  // A wire's resonances are pi apart in its phase. The fewest samples confirm a fit of degree 1.
  constexpr double most_phase = 0.7;
  constexpr double most_ratio = 1.5;
  constexpr double least_intervals = 4;
  std::vector<double> sorted(frequencies.begin(), frequencies.end());
  std::ranges::sort(sorted);
  std::vector<double> added;
  if (sorted.empty() || !(sorted.back() - sorted.front() > 1e3 * least_interval * sorted.back())) {
    return added;
  }
  const double widest = std::min(most_phase * speed_of_light / (2 * pi * length),
                                 1.01 * (sorted.back() - sorted.front()) / least_intervals);
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    for (double from = sorted[i - 1];;) {
      const double count =
          std::ceil((sorted[i] - from) / std::min(widest, (most_ratio - 1) * from));
      if (count <= 1) {
        break;
      }
      added.push_back(from += (sorted[i] - from) / count);
    }
  }
  return added;
}

FoundResonances find_resonances(std::vector<FeedSample> samples, const Options& options,
                                const SolveFeed& solve) {
  constexpr std::size_t most_added = 400;
  FoundResonances found;
  put_in_order(samples);
  for (std::size_t added = 0; samples.size() > 4;) {
    std::vector<double> wanted;
    for (std::size_t first = 0; first + 1 < samples.size(); first += window_intervals) {
      check_for_cancelling();
      probe_window(samples, first, options.tolerance, wanted);
    }
    found.are_all = (added += wanted.size()) <= most_added;
    if (wanted.empty() || !found.are_all) {
      break;
    }
    const std::size_t known = samples.size();
    samples.resize(known + wanted.size());
    for_each_job(wanted.size(), options.threads, [&](std::size_t k) {
      samples[known + k] = {wanted[k], solve(wanted[k], options.tolerance)};
    });
    put_in_order(samples);
  }
  for (std::size_t i = 1; i < samples.size(); ++i) {
    if (samples[i - 1].feed.reactance < 0 && samples[i].feed.reactance >= 0) {
      // A reactance that rises slowly magnifies its error.
      found.resonances.push_back(meet_tolerance(options.tolerance, {1e-6}, [&](double own) {
        return resonance_between(samples[i - 1], samples[i], own, solve);
      }));
    }
  }
  return found;
}

}  // namespace creepwave
