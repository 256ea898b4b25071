#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <map>
#include <string>

namespace creepwave::testing {

/// Holds the results of a soak's scenarios to their estimates.
class Tally {
 public:
  /// Both errors are relative; `other` is that of what the value is compared with.
  void expect(const std::string& what, double difference, double rel_err, double other,
              double tolerance) {
    Count& count = counts_[what];
    ++count.checks;
    if (!(rel_err <= tolerance)) {
      ++count.missed;
      fmt::print("seed {}: {} misses the tolerance with {:.1e}\n", seed_, what, rel_err);
    }
    const double ratio = difference / (rel_err + other + 1e-13);
    count.worst_ratio = std::max(count.worst_ratio, ratio);
    if (std::isfinite(rel_err) && !(ratio <= 1)) {
      ++faults_;
      fmt::print("seed {}: FAULT: {} is out by {:.1e}, with estimates of {:.1e} and {:.1e}\n",
                 seed_, what, difference, rel_err, other);
    }
    std::fflush(stdout);
  }

  /// Runs a `Trial(seed, tally)` for each seed of the command line, and returns the exit status.
  template <class Trial>
  static int run(int argc, char** argv) try {
    if (argc < 2) {
      fmt::print(stderr, "usage: {} SCENARIOS [FIRST_SEED]\n", argv[0]);
      return 2;
    }
    const std::uint64_t count = std::stoull(argv[1]);
    const std::uint64_t first = argc > 2 ? std::stoull(argv[2]) : 1;
    Tally tally;
    for (tally.seed_ = first; tally.seed_ < first + count; ++tally.seed_) {
      tally.attempt<Trial>(count == 1);
    }
    fmt::print(
        "| Check | Values | Above the tolerance | Worst error / `rel_err` |\n|---|---|---|---|\n");
    for (const auto& [what, own] : tally.counts_) {
      fmt::print("| {} | {} | {} | {:.2f} |\n", what, own.checks, own.missed, own.worst_ratio);
    }
    fmt::print("{} faults, and {} scenarios past a limit on work\n", tally.faults_,
               tally.too_slow_);
    return tally.faults_ == 0 ? 0 : 1;
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }

 private:
  struct Count {
    std::size_t checks = 0;
    std::size_t missed = 0;
    double worst_ratio = 0;
  };

  template <class Trial>
  void attempt(bool is_printed) try {
    Trial trial(seed_, *this);
    if (is_printed) {
      fmt::print("{}\n", trial.describe());
      std::fflush(stdout);
    }
    trial.run();
  } catch (const std::exception& error) {
    // The stated limits on work, which the scenarios can reach.
    const std::string_view message = error.what();
    const bool is_limit = message.find("would take over a minute") != std::string_view::npos ||
                          message.find("unknowns, which pass the limit") != std::string_view::npos;
    fmt::print("seed {}: {}refused: {}\n", seed_, is_limit ? "" : "FAULT: ", error.what());
    ++(is_limit ? too_slow_ : faults_);
  }

  std::uint64_t seed_ = 0;
  std::map<std::string, Count> counts_;
  std::size_t faults_ = 0;
  std::size_t too_slow_ = 0;
};

}  // namespace creepwave::testing
