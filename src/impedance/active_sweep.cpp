#include "impedance/active_sweep.hpp"

#include <algorithm>

#include "impedance/feed_sweep.hpp"
#include "network/drive.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

Feedpoint in_ohms(Complex impedance, double error) {
  return {vacuum_impedance * impedance.real(), -vacuum_impedance * impedance.imag(),
          error == 0 ? 0 : or_unknown(error / (std::abs(impedance) - error))};
}

}  // namespace

ActiveSweep::ActiveSweep(const BodyShape& body, const AntennaArray& array, bool as_one,
                         std::span<const double> frequencies, std::size_t rows,
                         const Options& options)
    : body_(body),
      as_one_(as_one),
      options_(options),
      solver_(body, array, {.tolerance = 0.4 * options.tolerance, .threads = options.threads},
              frequencies),
      frequencies_(frequencies.begin(), frequencies.end()),
      feeds_(frequencies.size()) {
  for_each_job(feeds_.size(), options.threads, [&](std::size_t f) {
    feeds_[f] = solve(frequencies[f], options.tolerance, f < rows);
  });
}

std::vector<Feedpoint> ActiveSweep::feedpoints_of(const SolvedArray& solved) const {
  if (as_one_) {
    const PortImpedance port = solved.circuit().behind_dividers().impedances(0, 0);
    return {in_ohms(port.value, port.error)};
  }
  const auto [voltages, behind] = solved.sources();
  const PortCurrents currents = solved.circuit().currents(voltages, behind);
  std::vector<Feedpoint> found;
  for (Eigen::Index i = 0; i < voltages.size(); ++i) {
    // A port that has no source shows only what loads it, whatever its current.
    const Complex loop = voltages[i] == 0.0 ? 0 : voltages[i] / currents.values(i);
    const double share = currents.errors(i) / (std::abs(currents.values(i)) - currents.errors(i));
    found.push_back(
        in_ohms(loop - behind[i], loop == 0.0 ? 0 : std::abs(loop) * or_unknown(share)));
  }
  return found;
}

ActiveSweep::Feeds ActiveSweep::solve(double frequency, double tolerance, bool is_row) const {
  const auto response = body_.response(frequency, options_);
  // Between the rows an impedance only guides the search, or has its error judged by it.
  const Retries retries{solver_.retries().tightest, is_row ? solver_.retries().most_attempts : 1};
  return meet_tolerance(tolerance, retries, [&](double own) {
    const SolvedArray solved = solver_.solve(*response, options_.tolerance / own);
    Feeds feeds{feedpoints_of(solved)};
    const Efficiency efficiency = is_row ? efficiency_of(*response, solved, own) : Efficiency{0, 0};
    feeds.lost = is_row ? own_losses(solved.fed(solved.own_drive()).front().whole) : LostPower{};
    for (Feedpoint& feed : feeds.ports) {
      feed = with_efficiency(feed, efficiency);
      feeds.rel_err = std::max({feeds.rel_err, feed.rel_err, efficiency.rel_err});
    }
    return feeds;
  });
}

std::vector<FeedSample> ActiveSweep::samples(std::size_t port) const {
  std::vector<FeedSample> found(feeds_.size());
  for (std::size_t f = 0; f < found.size(); ++f) {
    found[f] = {frequencies_[f], feeds_[f].ports[port], feeds_[f].lost};
  }
  return found;
}

FoundResonances ActiveSweep::resonances(std::size_t port) const {
  // A port that has no source shows only its load.
  if (std::ranges::all_of(feeds_, [&](const Feeds& own) { return own.ports[port].rel_err == 0; })) {
    return {};
  }
  return find_resonances(samples(port), options_, [&](double frequency, double tolerance) {
    {
      const std::scoped_lock lock(mutex_);
      if (const auto known = known_.find({frequency, tolerance}); known != known_.end()) {
        return known->second.ports[port];
      }
    }
    const Feeds feeds = solve(frequency, tolerance, false);
    const std::scoped_lock lock(mutex_);
    known_[{frequency, tolerance}] = feeds;
    return feeds.ports[port];
  });
}

}  // namespace creepwave
