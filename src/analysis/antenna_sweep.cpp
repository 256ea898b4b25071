#include <algorithm>
#include <numeric>

#include "analysis/wire_sweep.hpp"
#include "bodies/cylinder/plans/frame.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

Feedpoint feedpoint_of(const WireSolution& solution) {
  return {vacuum_impedance * solution.impedance.real(),
          -vacuum_impedance * solution.impedance.imag(), solution.error.whole};
}

double reactance_error(const Feedpoint& feed) {
  return feed.rel_err * std::hypot(feed.resistance, feed.reactance);
}

struct FeedSample {
  double frequency;
  Feedpoint feed;
};

/// By false position, with the Illinois rule, until the reactance is within its own error.
Resonance resonance_between(FeedSample below, FeedSample above,
                            const std::function<Feedpoint(double)>& solve) {
  constexpr int most_steps = 40;
  std::array<double, 2> weights{1, 1};
  Resonance found{0, 0, HUGE_VAL};
  for (int step = 0; step < most_steps; ++step) {
    const double low = weights[0] * below.feed.reactance;
    const double frequency = below.frequency + (above.frequency - below.frequency) * low /
                                                   (low - weights[1] * above.feed.reactance);
    const FeedSample next{frequency, solve(frequency)};
    const double error_bound = std::abs(next.feed.reactance) + reactance_error(next.feed);
    if (std::abs(next.feed.reactance) <= reactance_error(next.feed) || step + 1 == most_steps) {
      // The slope there, over a step that changes the reactance by well above its error.
      const double rough =
          (above.feed.reactance - below.feed.reactance) / (above.frequency - below.frequency);
      const bool upward = above.frequency - frequency > frequency - below.frequency;
      const double near = std::clamp(frequency + (upward ? 20 : -20) * error_bound / rough,
                                     below.frequency, above.frequency);
      const double slope =
          std::abs((solve(near).reactance - next.feed.reactance) / (near - frequency));
      found = {frequency, next.feed.resistance,
               1.5 * error_bound / (std::min(slope, rough) * frequency)};
      break;
    }
    const std::size_t side = next.feed.reactance < 0 ? 0 : 1;
    (side == 0 ? below : above) = next;
    weights[side] = 1;
    weights[1 - side] /= step > 0 ? 2 : 1;
  }
  return found;
}

std::vector<Resonance> resonances_of(std::span<const double> frequencies,
                                     std::span<const Feedpoint> feeds,
                                     const std::function<Feedpoint(double)>& solve) {
  std::vector<FeedSample> samples;
  for (std::size_t i = 0; i < feeds.size(); ++i) {
    samples.push_back({frequencies[i], feeds[i]});
  }
  std::ranges::sort(samples, {}, &FeedSample::frequency);
  std::vector<Resonance> found;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    if (samples[i - 1].feed.reactance < 0 && samples[i].feed.reactance >= 0) {
      found.push_back(resonance_between(samples[i - 1], samples[i], solve));
    }
  }
  return found;
}

}  // namespace

Complex Feedpoint::reflection(double z0) const {
  check_port_resistance(z0);
  const Complex impedance(resistance, -reactance);
  return (impedance - z0) / (impedance + z0);
}

AntennaSweep sweep_antenna(const Cylinder& body, const WireAntenna& antenna,
                           std::span<const double> frequencies, const Options& options) {
  check_options(options);
  const PlacedWires wires(body, antenna);
  WireSweep sweep(body, wires, frequencies, options.tolerance, options.threads);
  sweep.learn_bands();
  const auto in_free_space = [&](WireSolution free, double frequency) {
    const auto efficiency = [&] { return lossless_efficiency(free); };
    if (const double excess = efficiency().rel_err / options.tolerance; excess > 1) {
      free = solve_on_mesh(free.mesh, frequency, nullptr, free.error.real / std::min(excess, 1e3),
                           options.threads);
    }
    Feedpoint feed = feedpoint_of(free);
    feed.efficiency = efficiency().value;
    feed.efficiency_rel_err = efficiency().rel_err;
    return feed;
  };
  AntennaSweep result{std::vector<Feedpoint>(frequencies.size()),
                      std::vector<Feedpoint>(frequencies.size()),
                      {},
                      {}};
  std::vector<Radiator> radiators(frequencies.size());
  for_each_job(frequencies.size(), options.threads, [&](std::size_t f) {
    const SolvedWires solved = sweep.solve_quickly(frequencies[f]);
    std::optional<WireSolution> free = sweep.free_quickly(frequencies[f]);
    result.on_body[f] = feedpoint_of(solved.solution);
    result.in_free_space[f] =
        in_free_space(free ? *std::move(free)
                           : solve_on_mesh(solved.solution.mesh, frequencies[f], nullptr,
                                           0.9 * options.tolerance, options.threads),
                      frequencies[f]);
    radiators[f] = {solved, frequencies[f]};
  });
  const std::vector<Efficiency> efficiencies = sweep.efficiencies(radiators, options.tolerance);
  for (std::size_t f = 0; f < efficiencies.size(); ++f) {
    result.on_body[f].efficiency = efficiencies[f].value;
    result.on_body[f].efficiency_rel_err = efficiencies[f].rel_err;
  }
  result.resonances = resonances_of(frequencies, result.on_body, [&](double frequency) {
    return feedpoint_of(sweep.solve_quickly(frequency).solution);
  });
  std::shared_ptr<const WireMesh> mesh;
  result.free_resonances = resonances_of(frequencies, result.in_free_space, [&](double frequency) {
    if (const std::optional<WireSolution> quick = sweep.free_quickly(frequency)) {
      return feedpoint_of(*quick);
    }
    const WireSolution free =
        solve_on_mesh(mesh ? mesh
                           : first_mesh(wires, 2 * pi * frequency / speed_of_light,
                                        options.tolerance, options.threads),
                      frequency, nullptr, 0.9 * options.tolerance, options.threads);
    mesh = free.mesh;
    return feedpoint_of(free);
  });
  return result;
}

}  // namespace creepwave
