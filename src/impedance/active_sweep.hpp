#pragma once

#include <map>
#include <mutex>
#include <span>
#include <vector>

#include "impedance/resonances.hpp"
#include "network/solved_array.hpp"

namespace creepwave {

/// The active impedances of an array on one body, as FeedSweep gives the impedance of one port.
class ActiveSweep {
 public:
  /// The body must outlive it. With `as_one`, the ports of a lone antenna stand behind its divider.
  ActiveSweep(const BodyShape& body, const AntennaArray& array, bool as_one,
              std::span<const double> frequencies, std::size_t rows, const Options& options);

  [[nodiscard]] std::vector<FeedSample> samples(std::size_t port) const;
  [[nodiscard]] FoundResonances resonances(std::size_t port) const;

 private:
  struct Feeds {
    std::vector<Feedpoint> ports;
    /// The worst of them.
    double rel_err = 0;
    LostPower lost = {};
  };

  [[nodiscard]] Feeds solve(double frequency, double tolerance, bool is_row) const;
  [[nodiscard]] std::vector<Feedpoint> feedpoints_of(const SolvedArray& solved) const;

  const BodyShape& body_;
  bool as_one_;
  Options options_;
  ArraySolver solver_;
  std::vector<double> frequencies_;
  std::vector<Feeds> feeds_;
  /// By frequency and tolerance. Ports that are alike ask for much the same.
  mutable std::map<std::array<double, 2>, Feeds> known_;
  mutable std::mutex mutex_;
};

}  // namespace creepwave
