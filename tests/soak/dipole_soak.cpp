// Runs seeded dipole scenarios, checks each method against the others and by reciprocity, and some
// against Arb, at one point.
//
//     dipole_soak SCENARIOS CHECK_EVERY [FIRST_SEED [REGIME]]
//
// A seed gives the same scenario in every run: REGIME skips the seeds of the others. A CHECK_EVERY
// of 0 leaves Arb out. A single scenario is printed as a command.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdio>

#include "soak/dipole_trial.hpp"

namespace creepwave::testing {
namespace {

/// Each as often as it is to be drawn.
constexpr std::array regime_draws{
    DipoleRegime::everyday, DipoleRegime::everyday, DipoleRegime::everyday, DipoleRegime::awkward,
    DipoleRegime::awkward,  DipoleRegime::awkward,  DipoleRegime::shadow,   DipoleRegime::shadow,
    DipoleRegime::close,    DipoleRegime::close,    DipoleRegime::large,    DipoleRegime::far};

using Tallies = std::array<Tally, dipole_regime_names.size()>;

/// Returns whether the seed is of the regime `only`, or that is empty.
bool run_seed(std::uint64_t seed, std::string_view only, bool against_arb, bool alone,
              Tallies& tallies) {
  Random random(seed);
  const DipoleRegime regime = regime_draws.at(random.below(regime_draws.size()));
  const auto index = static_cast<std::size_t>(regime);
  if (!only.empty() && only != dipole_regime_names.at(index)) {
    return false;
  }
  const DipoleScenario scenario = dipole_scenario(random, regime);
  const Trial trial{seed, scenario, random.log_uniform(promised_tolerance, 1e-2),
                    tallies.at(index)};
  if (alone) {
    fmt::print("{} --tol {}\n", scenario.describe(), trial.tolerance);
    std::fflush(stdout);
  }
  // The cheapest sums in the shadow are already long.
  const double arb_work = regime == DipoleRegime::shadow ? 1.2e6 : 4e5;
  try {
    const std::vector<DipoleField> fields = check_fields(trial, random, against_arb ? arb_work : 0);
    if (random.chance(0.3)) {
      check_links(trial, random, fields);
    }
  } catch (const std::exception& error) {
    trial.fault(fmt::format("refused: {}", error.what()), scenario.describe());
  }
  return true;
}

void print_table(const Tallies& tallies) {
  fmt::print(
      "| Regime | Values by `auto` | Above the tolerance | `rel_err` infinite | {} | "
      "Past Arb's reach | Worst error / `rel_err` | Slowest |\n|",
      fmt::join(check_names, " | "));
  for (std::size_t column = 0; column < check_names.size() + 7; ++column) {
    fmt::print("---|");
  }
  fmt::print("\n");
  for (std::size_t i = 0; i < tallies.size(); ++i) {
    if (const Tally& tally = tallies.at(i); tally.values > 0) {
      fmt::print("| {} | {} | {} | {} | {} | {} | {:.2f} | {:.2f} s (seed {}) |\n",
                 dipole_regime_names.at(i), tally.values, tally.missed, tally.given_up,
                 fmt::join(tally.checks, " | "), tally.past_arb, tally.worst_ratio, tally.slowest,
                 tally.slowest_seed);
    }
  }
}

}  // namespace

void Trial::fault(const std::string& what, const std::string& command) const {
  // One cause can spoil every point of a grid.
  if (printed++ < 4) {
    fmt::print("seed {}: {}:\n  {}\n", seed, what, command);
    std::fflush(stdout);
  }
  ++tally.faults;
}

bool Trial::holds(Check check, double error, double allowed) const {
  ++tally.checks.at(static_cast<std::size_t>(check));
  if (error > 0) {
    tally.worst_ratio = std::max(tally.worst_ratio, error / allowed);
  }
  return error <= allowed;
}

}  // namespace creepwave::testing

int main(int argc, char** argv) try {
  using namespace creepwave::testing;
  const std::string_view only = argc > 4 ? argv[4] : "";
  if (argc < 3 || (argc > 4 && std::ranges::count(dipole_regime_names, only) == 0)) {
    fmt::print(stderr, "usage: dipole_soak SCENARIOS CHECK_EVERY [FIRST_SEED [{}]]\n",
               fmt::join(dipole_regime_names, "|"));
    return 2;
  }
  const std::uint64_t count = std::stoull(argv[1]);
  const std::uint64_t check_every = std::stoull(argv[2]);
  Tallies tallies;
  for (std::uint64_t done = 0, seed = argc > 3 ? std::stoull(argv[3]) : 1; done < count; ++seed) {
    done += run_seed(seed, only, check_every > 0 && seed % check_every == 0, count == 1, tallies)
                ? 1
                : 0;
  }
  print_table(tallies);
  std::size_t faults = 0;
  for (const Tally& tally : tallies) {
    faults += tally.faults;
  }
  fmt::print("{} faults\n", faults);
  return faults == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
