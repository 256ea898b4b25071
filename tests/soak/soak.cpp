// Runs seeded awkward scenarios over the whole domain, and checks some against Arb, at one point.
//
//     soak SCENARIOS CHECK_EVERY [FIRST_SEED]

#include <fmt/format.h>

#include <array>
#include <chrono>
#include <cstdlib>

#include "support/arb_field.hpp"

namespace creepwave::testing {
namespace {

constexpr std::size_t points_per_scenario = 2;
constexpr std::size_t most_arb_orders = 16000;

struct Regime {
  const char* name;
  double least_size;
  double most_size;
  /// Of ten scenarios.
  std::size_t share;

  std::size_t values = 0;
  std::size_t missed = 0;
  std::size_t given_up = 0;
  std::size_t checked = 0;
  std::size_t past_arb = 0;
  double worst_ratio = 0;
  double slowest = 0;
};

Regime& regime_for(std::array<Regime, 5>& regimes, std::size_t draw) {
  for (Regime& regime : regimes) {
    if (draw < regime.share) {
      return regime;
    }
    draw -= regime.share;
  }
  return regimes.back();
}

bool on_source(const Scenario& scenario, Point point) {
  const auto* line = std::get_if<LineSource>(&scenario.source);
  return line != nullptr && std::abs(std::polar(point.rho, point.phi) -
                                     std::polar(line->rho, line->phi)) <= 1e-14 * point.rho;
}

/// Returns the number of faults.
std::size_t run(std::uint64_t seed, bool against_arb, std::array<Regime, 5>& regimes) {
  Random random(seed);
  Regime& regime = regime_for(regimes, random.below(10));
  const Scenario scenario =
      awkward_scenario(random, regime.least_size, regime.most_size, points_per_scenario);
  // Poles for a body far smaller than a wavelength are slow to find, so they are tried seldom.
  const Method forced =
      random.chance(regime.most_size > 3 ? 0.15 : 0.02) ? Method::watson : Method::series;
  const Options options{random.log_uniform(1e-12, 1e-2),
                        random.chance(0.8) ? Method::automatic : forced, random.chance(0.7), 1};

  const auto start = std::chrono::steady_clock::now();
  const std::vector<FieldValue> values =
      FieldPlan(scenario.body, scenario.source, scenario.frequency, options)
          .evaluate(scenario.points);
  regime.slowest =
      std::max(regime.slowest,
               std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());

  std::size_t faults = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const FieldValue& value = values[i];
    const Point point = scenario.points[i];
    if (on_source(scenario, point)) {
      continue;
    }
    const auto report = [&](const std::string& what) {
      fmt::print(
          "seed {}: {}, rel_err {:.2g} by {}:\n  {} --rho {}m --phi {}rad --tol {} --method {}{}\n",
          seed, what, value.rel_err, to_string(value.method), scenario.describe(), point.rho,
          point.phi, options.tolerance, to_string(options.method),
          options.components ? " --components" : "");
      std::fflush(stdout);
      ++faults;
    };
    if (std::isnan(value.rel_err) ||
        !std::isfinite(std::abs(value.axial + value.radial + value.azimuthal))) {
      report("not a number");
    }
    if (options.method == Method::automatic) {
      ++regime.values;
      if (value.rel_err > options.tolerance) {
        ++(std::isinf(value.rel_err) ? regime.given_up : regime.missed);
      }
    }
    if (!against_arb || i > 0 || std::isinf(value.rel_err)) {
      continue;
    }
    const std::optional<ExactField> exact =
        arb_field(scenario, point, most_arb_orders / scenario.body.interfaces().size());
    ++(exact ? regime.checked : regime.past_arb);
    // A field that is exactly zero still differs from Arb's by the rounding of the latter.
    const double error =
        exact ? error_of(value, *exact, scenario.polarisation(), options.components) : 0;
    if (error > 1e-18) {
      regime.worst_ratio = std::max(regime.worst_ratio, error / value.rel_err);
      if (error > value.rel_err) {
        report(fmt::format("error {:.2g}", error));
      }
    }
  }
  return faults;
}

}  // namespace
}  // namespace creepwave::testing

int main(int argc, char** argv) try {
  using creepwave::testing::Regime;
  if (argc < 3) {
    fmt::print(stderr, "usage: soak SCENARIOS CHECK_EVERY [FIRST_SEED]\n");
    return 2;
  }
  const std::uint64_t count = std::stoull(argv[1]);
  const std::uint64_t check_every = std::max(1ULL, std::stoull(argv[2]));
  const std::uint64_t first = argc > 3 ? std::stoull(argv[3]) : 1;
  std::array<Regime, 5> regimes{{{"1e-6 to 1e-2", 1e-6, 1e-2, 2},
                                 {"1e-2 to 3", 1e-2, 3, 2},
                                 {"3 to 50", 3, 50, 3},
                                 {"50 to 1000", 50, 1e3, 2},
                                 {"1000 to 10000", 1e3, 1e4, 1}}};
  std::size_t faults = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    try {
      faults += creepwave::testing::run(seed, seed % check_every == 0, regimes);
    } catch (const creepwave::InputError& refusal) {
      fmt::print("seed {}: refused: {}\n", seed, refusal.what());
      ++faults;
    }
  }
  fmt::print(
      "| k0 a | Values by `auto` | Above the tolerance | `rel_err` infinite | Checked by Arb | "
      "Past Arb's reach | Worst error / `rel_err` | Slowest "
      "|\n|---|---|---|---|---|---|---|---|\n");
  for (const Regime& regime : regimes) {
    fmt::print("| {} | {} | {} | {} | {} | {} | {:.2f} | {:.1f} s |\n", regime.name, regime.values,
               regime.missed, regime.given_up, regime.checked, regime.past_arb, regime.worst_ratio,
               regime.slowest);
  }
  fmt::print("{} faults\n", faults);
  return faults == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
