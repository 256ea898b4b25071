// Runs seeded large batches and dense sweeps, which are interpolated, and checks a sample of each
// against the same points solved in small company at a far tighter tolerance.
//
//     batch_soak SCENARIOS [FIRST_SEED]

#include <fmt/format.h>

#include <array>

#include "bodies/cylinder/methods/series/series_length.hpp"
#include "bodies/cylinder/plans/field_bands.hpp"
#include "bodies/cylinder/plans/solver.hpp"
#include "support/batch_check.hpp"

namespace creepwave::testing {
namespace {

struct Tally {
  const char* name;
  std::size_t scenarios = 0;
  std::size_t values = 0;
  std::size_t interpolated = 0;
  std::size_t checked = 0;
  std::size_t missed = 0;
  double worst_ratio = 0;
};

/// A cloud over a random range of radii and angles, in which interfaces and the source may lie.
void fill_with_points(Random& random, Scenario& scenario) {
  const double radius = scenario.body.radius();
  const double wavelength = 2 * pi / wavenumber(scenario.frequency);
  const double centre = scenario.points.front().rho;
  const double depth = std::min(radius, 8 * wavelength) * random.log_uniform(0.01, 1.5);
  const double least = scenario.body.boundary() == Boundary::impedance ? radius : 0;
  const double low = std::max(least, centre - depth);
  const double spread = std::min(pi, 30 * wavelength / radius) * random.log_uniform(0.05, 1);
  const double middle = scenario.points.front().phi;
  const auto count = static_cast<std::size_t>(random.log_uniform(9000, 30000));
  while (scenario.points.size() < count) {
    const double rho = random.chance(0.01) ? centre : random.uniform(low, centre + depth);
    scenario.points.push_back({rho, middle + random.uniform(-spread, spread)});
  }
}

/// A thin layer of high index and low loss, whose faint guided waves are far shorter than those of
/// the air beside it. The points lie on a ring, on a ray or in a band there.
Scenario guided_scenario(Random& random) {
  constexpr double radius = 0.1;
  const double frequency = random.log_uniform(2e9, 3e10);
  const double eps = random.log_uniform(10, 300);
  const double reach = 1 / (wavenumber(frequency) * std::sqrt(eps));
  const Layer layer{
      Material::parse(fmt::format("eps={},tand={}", eps, random.log_uniform(1e-5, 1e-2))),
      reach * random.log_uniform(1.5, 5)};
  const bool hollow = random.chance(0.5);
  Scenario scenario{
      Cylinder(radius, hollow ? Material::air() : Material::perfect_conductor(), {layer}),
      LineSource{random.polarisation(), radius + reach * random.log_uniform(2, 12)},
      frequency,
      {}};
  const bool inside = hollow && random.chance(0.3);
  const double start = inside ? radius - layer.thickness : radius;
  const std::size_t shape = random.below(3);
  const double depth = shape == 0 ? 0 : std::min(0.5 * start, reach * random.log_uniform(1, 100));
  const double phi = random.uniform(0.1, pi);
  scenario.points.resize(static_cast<std::size_t>(random.log_uniform(9000, 40000)));
  for (Point& point : scenario.points) {
    point = {start + (inside ? -1 : 1) * random.uniform(1e-9, 1e-9 + depth),
             shape == 1 ? phi : random.uniform(0, pi)};
  }
  return scenario;
}

BatchCheck run_batch(Scenario& scenario, const Options& options, Tally& tally) {
  const Solver solver(scenario.body, scenario.source, scenario.frequency, options);
  std::vector<FieldValue> values(scenario.points.size());
  solver.evaluate(scenario.points, values);
  tally.values += values.size();
  tally.interpolated += solver.interpolated();
  BatchCheck check;
  check.add(scenario, values, options, values.size() / 200);
  return check;
}

/// A series of very many orders takes up to a second at each frequency; `soak` has those.
void drop_slow_points(Scenario& scenario) {
  const Problem problem(scenario.body, scenario.source, scenario.frequency);
  const Frame frame(scenario.body, problem, scenario.source, false);
  std::erase_if(scenario.points, [&](Point point) {
    Observer at{};
    const Placement placement = frame.place(point, at);
    return placement.needs_method() &&
           orders_at(problem.body, problem.site, placement.region, at.rho, 40) > 10000 &&
           !shorter_taper(problem.body, at.angle, 40, 20000);
  });
}

BatchCheck run_sweep(Random& random, Scenario& scenario, const Options& options, Tally& tally) {
  drop_slow_points(scenario);
  // Downward, and not far, so that the body stays within the limits of its size.
  const double highest = scenario.frequency;
  const double width = random.log_uniform(1e-3, 0.8);
  std::vector<double> frequencies(static_cast<std::size_t>(random.log_uniform(64, 600)));
  std::ranges::generate(frequencies, [&] { return highest * (1 - random.uniform(0, width)); });
  const std::size_t size = scenario.points.size();
  std::vector<FieldValue> values(frequencies.size() * size);
  sweep(scenario.body, scenario.source, frequencies, scenario.points, values, options);
  tally.values += values.size();

  const FieldBands bands(scenario.body, scenario.source, frequencies, scenario.points, options);
  std::vector<FieldValue> row(size);
  BatchCheck check;
  for (std::size_t f = 0; f < frequencies.size(); ++f) {
    bands.evaluate(frequencies[f], row);
    for (const FieldValue& value : row) {
      tally.interpolated += value.rel_err <= options.tolerance ? 1 : 0;
    }
    if (f < 10) {
      scenario.frequency = frequencies[f];
      check.add(scenario, std::span(values).subspan(f * size, size), options, 1);
    }
  }
  return check;
}

using Tallies = std::array<Tally, 5>;

Scenario scenario_with_three_points(Random& random, bool everyday) {
  Scenario scenario = everyday ? everyday_scenario(random, 3)
                               : awkward_scenario(random, random.chance(0.7) ? 1 : 1e-4, 100, 3);
  while (scenario.points.size() < 3) {
    const std::size_t region = random.below(scenario.body.interfaces().size() + 1);
    scenario.points.push_back({radius_in(random, scenario.body, region), random.uniform(-pi, pi)});
  }
  if (everyday && random.chance(0.2)) {
    scenario.frequency = random.uniform(20e9, 70e9);
  }
  return scenario;
}

/// Returns whether it was sound.
bool run(std::uint64_t seed, Tallies& tallies) {
  Random random(seed);
  const std::size_t kind = random.below(tallies.size());
  const bool is_sweep = kind == 2 || kind == 3;
  Scenario scenario =
      kind == 4 ? guided_scenario(random) : scenario_with_three_points(random, kind % 2 == 0);
  if (kind < 2) {
    fill_with_points(random, scenario);
  }
  const Options options{random.log_uniform(1e-9, 1e-2), Method::automatic, random.chance(0.5), 1};
  Tally& tally = tallies[kind];
  const BatchCheck check =
      is_sweep ? run_sweep(random, scenario, options, tally) : run_batch(scenario, options, tally);
  ++tally.scenarios;
  tally.checked += check.checked;
  tally.missed += check.missed;
  tally.worst_ratio = std::max(tally.worst_ratio, check.worst_ratio);
  if (check.worst_ratio > 1) {
    scenario.frequency = check.worst_frequency;
    fmt::print("seed {}: {} has {:.3g} times its rel_err:\n  {} --rho {}m --phi {}rad --tol {}{}\n",
               seed, tally.name, check.worst_ratio, scenario.describe(), check.worst_point.rho,
               check.worst_point.phi, options.tolerance, options.components ? " --components" : "");
    std::fflush(stdout);
  }
  return check.worst_ratio <= 1;
}

}  // namespace
}  // namespace creepwave::testing

int main(int argc, char** argv) try {
  using namespace creepwave::testing;
  if (argc < 2) {
    fmt::print(stderr, "usage: batch_soak SCENARIOS [FIRST_SEED]\n");
    return 2;
  }
  const std::uint64_t count = std::stoull(argv[1]);
  const std::uint64_t first = argc > 2 ? std::stoull(argv[2]) : 1;
  Tallies tallies{{{"everyday cloud"},
                   {"awkward cloud"},
                   {"everyday sweep"},
                   {"awkward sweep"},
                   {"beside a guiding layer"}}};
  std::size_t faults = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    faults += run(seed, tallies) ? 0 : 1;
  }
  fmt::print(
      "| Batch | Scenarios | Values | Interpolated | Checked | Above the tolerance only in company "
      "| "
      "Worst error / `rel_err` |\n|---|---|---|---|---|---|---|\n");
  for (const Tally& tally : tallies) {
    fmt::print("| {} | {} | {} | {} | {} | {} | {:.2f} |\n", tally.name, tally.scenarios,
               tally.values, tally.interpolated, tally.checked, tally.missed, tally.worst_ratio);
  }
  fmt::print("{} faults\n", faults);
  return faults == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
