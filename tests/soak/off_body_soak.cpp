// Runs seeded patterns, oblique waves and pulses, and checks each value's estimate.
//
//     off_body_soak SCENARIOS [FIRST_SEED [KIND]]
//
// A seed gives the same scenario in every run: KIND skips the seeds of the others.

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <ctime>

#include "bodies/cylinder/methods/far/far_field.hpp"
#include "bodies/cylinder/plans/dipole_solver.hpp"
#include "bodies/cylinder/plans/frame.hpp"
#include "support/antenna_scenario.hpp"
#include "support/dipole_scenario.hpp"
#include "support/off_body_reference.hpp"

namespace creepwave::testing {
namespace {

struct Counts {
  std::size_t scenarios = 0;
  std::size_t values = 0;
  std::size_t missed = 0;
  std::size_t checked = 0;
  std::size_t faults = 0;
  double worst_ratio = 0;
  double slowest = 0;
  std::uint64_t slowest_seed = 0;
};

/// One scenario under test.
struct Run {
  std::uint64_t seed;
  Random& random;
  Counts& counts;
  double tolerance = 0;
  /// For the program, to repeat it.
  std::string command = {};

  /// What `work` returns. Its time is counted.
  template <class Work>
  auto timed(const Work& work) {
    const std::clock_t start = std::clock();
    auto result = work(Options{.tolerance = tolerance, .threads = 1});
    if (const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
        seconds > counts.slowest) {
      counts.slowest = seconds;
      counts.slowest_seed = seed;
    }
    return result;
  }
  void tell(const std::string& what) const {
    fmt::print("seed {}: {}:\n  creepwave {} --tol {}\n", seed, what, command, tolerance);
    std::fflush(stdout);
  }
  /// Within 0.1 degrees of the axis only the estimate is promised, and not the tolerance.
  void count(double rel_err, double theta = pi / 2) {
    ++counts.values;
    if (!(rel_err <= tolerance) && std::sin(theta) > radians(0.1) && counts.missed++ == 0) {
      tell(fmt::format("the first miss of its kind, {:.1e}", rel_err));
    }
  }
  /// An estimate of 0.5 or more promises nothing.
  void check(double error, double allowed) {
    if (!(allowed >= 0.5)) {
      ++counts.checked;
      counts.worst_ratio = std::max(counts.worst_ratio, error / allowed);
      if (!(error <= allowed)) {
        ++counts.faults;
        tell(fmt::format("an error of {:.2e}, where {:.2e} is allowed", error, allowed));
      }
    }
  }
};

double any_theta(Random& random) {
  const double from_axis = random.chance(0.1)   ? pi / 2
                           : random.chance(0.3) ? random.log_uniform(1.1e-6, 0.3)
                                                : random.uniform(0.05, pi / 2);
  return random.chance(0.5) ? from_axis : pi - from_axis;
}

DipoleScenario any_scenario(Random& random) {
  constexpr std::array regimes{
      DipoleRegime::everyday, DipoleRegime::everyday, DipoleRegime::awkward, DipoleRegime::awkward,
      DipoleRegime::awkward,  DipoleRegime::shadow,   DipoleRegime::far};
  return dipole_scenario(random, regimes.at(random.below(regimes.size())));
}

/// `most` is in orders times interfaces. Miller's method also runs up to each argument.
bool arb_reaches(const DipoleScenario& scenario, double rho, double theta, double most) {
  const double k0 = wavenumber(scenario.frequency);
  return std::sin(theta) > least_arb_sine &&
         (2 * k0 * scenario.body.radius() * std::sin(theta) + 50) *
                     static_cast<double>(scenario.body.interfaces().size()) +
                 k0 * rho / 50 <
             most;
}

/// The sums alone, for a bare dipole anywhere.
void run_far_field(Run& run) {
  const DipoleScenario scenario = any_scenario(run.random);
  const auto& [body, dipole, frequency, points] = scenario;
  run.tolerance = run.random.log_uniform(1e-12, 1e-2);
  const std::array thetas{any_theta(run.random), any_theta(run.random), any_theta(run.random)};
  const double phi = awkward_angle(run.random);
  run.command = fmt::format("pattern {} --tx {}@{} --theta {}rad,{}rad,{}rad --phi {}rad",
                            describe_body(body, frequency), describe_kind(dipole),
                            describe_place(dipole.position), thetas[0], thetas[1], thetas[2], phi);
  const DipoleSolver solver(body, frequency, {});
  const PlacedDipole placed = solver.place(dipole);
  const Currents currents{dipole.kind, {{placed.site, 0, 0, placed.direction}}, {1.0}};
  const SplitConstant angle = angle_between(phi, dipole.position.phi);
  const auto solve = [&](const Options& options) {
    return far_fields({solver.body(),
                       currents,
                       placed.z,
                       thetas,
                       {&angle, 1},
                       options.tolerance,
                       floor_share,
                       1});
  };
  const std::vector<FarField> fields = run.timed(solve);
  const std::vector<FarField> tighter = solve({.tolerance = 1e-16});
  for (std::size_t i = 0; i < thetas.size(); ++i) {
    run.count(fields[i].rel_err, thetas[i]);
    run.check(error_of(fields[i], tighter[i], floor_share), fields[i].rel_err + tighter[i].rel_err);
  }
  if (arb_reaches(scenario, dipole.position.rho, thetas[0], 3000)) {
    const FarField exact = arb_far_field(body, dipole, frequency, thetas[0], phi);
    for (const FarField& field : {fields[0], tighter[0]}) {
      run.check(error_of(field, exact, floor_share), field.rel_err);
    }
  }
}

ObliqueWave any_wave(Run& run, const DipoleScenario& scenario, std::string_view command) {
  const ObliqueWave wave{run.random.polarisation(), awkward_angle(run.random),
                         any_theta(run.random)};
  run.tolerance = run.random.log_uniform(1e-12, 1e-2);
  run.command =
      fmt::format("{} {} --pol {} --plane-wave {}rad,{}rad", command,
                  describe_body(scenario.body, scenario.frequency),
                  wave.polarisation == Polarisation::ez ? "Ez" : "Hz", wave.phi, wave.theta);
  return wave;
}

void run_oblique(Run& run) {
  const DipoleScenario scenario = any_scenario(run.random);
  const ObliqueWave wave = any_wave(run, scenario, "field");
  const Point3 first = scenario.points.front();
  run.command += fmt::format(" --rho {}m --phi {}rad --z {}m", first.rho, first.phi, first.z);
  const auto solve = [&](const Options& options) {
    return ObliquePlan(scenario.body, wave, scenario.frequency, options).evaluate(scenario.points);
  };
  const std::vector<DipoleField> fields = run.timed(solve);
  const std::vector<DipoleField> tighter = solve({.method = Method::extended, .threads = 1});
  for (std::size_t i = 0; i < fields.size(); ++i) {
    run.count(fields[i].rel_err, wave.theta);
    run.check(error_of(fields[i], tighter[i], floor_share), fields[i].rel_err + tighter[i].rel_err);
  }
  if (arb_reaches(scenario, first.rho, wave.theta, 500) &&
      !scenario.body.material_of(scenario.body.region_at(first.rho)).is_perfect_conductor()) {
    const DipoleField exact = arb_oblique(scenario.body, wave, scenario.frequency, first);
    for (const DipoleField& field : {fields[0], tighter[0]}) {
      run.check(error_of(field, exact, floor_share), field.rel_err + 3e-16);
    }
  }
}

/// Against the flow in through the surface, and at a right angle against the two-dimensional code.
void run_power(Run& run) {
  const DipoleScenario scenario = any_scenario(run.random);
  const Cylinder& body = scenario.body;
  const double frequency = scenario.frequency;
  ObliqueWave wave = any_wave(run, scenario, "power");
  const auto solve = [&](const Options& options) {
    return oblique_power(body, wave, frequency, options);
  };
  const PowerBudget budget = run.timed(solve);
  run.count(budget.rel_err, wave.theta);

  const double size = wavenumber(frequency) * body.radius();
  std::vector<Point3> ring(2 * static_cast<std::size_t>(size + 8 * std::cbrt(size)) + 30);
  const double step = 2 * pi / static_cast<double>(ring.size());
  for (std::size_t j = 0; j < ring.size(); ++j) {
    ring[j] = {body.radius(), step * static_cast<double>(j), 0};
  }
  double excess = 0;
  double allowed = 0;
  for (const DipoleField& field :
       ObliquePlan(body, wave, frequency, {.tolerance = 1e-12, .threads = 1}).evaluate(ring)) {
    const double width = body.radius() * step / 2;
    excess +=
        width * (field.e[2] * std::conj(field.h[1]) - field.e[1] * std::conj(field.h[2])).real();
    allowed += width * norm_of(field.e) * norm_of(field.h) * (2 * field.rel_err + 1e-14);
  }
  const double floor = 1e-30 * body.radius() / vacuum_impedance;
  for (const double absorbed : budget.absorbed) {
    excess -= absorbed;
    allowed += budget.rel_err * std::max(absorbed, floor);
  }
  run.check(0.1 * std::abs(excess) / allowed, 0.1);

  wave.theta = pi / 2;
  const PowerBudget square = solve({});
  const PowerBudget plane = power(body, PlaneWave{wave.polarisation, wave.phi}, frequency);
  for (std::size_t r = 0; r <= plane.absorbed.size(); ++r) {
    const auto part = [&](const PowerBudget& own) {
      return r == 0 ? own.radiated : own.absorbed[r - 1];
    };
    run.check(std::abs(part(square) - part(plane)) / std::max(part(plane), 1e15 * floor),
              square.rel_err + plane.rel_err);
  }
}

/// On or in tissue, or beside a rod with little loss, which rings.
AntennaScenario any_antenna(Random& random, bool of_wire, double most_size) {
  const bool rings = random.chance(0.15);
  const double eps = random.uniform(1.5, 10);
  const Material plastic = Material::constant({eps, eps * random.log_uniform(1e-4, 0.1)});
  for (;;) {
    const Cylinder body = rings ? Cylinder(0.03, plastic) : tissue_body(random);
    AntennaScenario scenario =
        of_wire ? wire_scenario(random, body) : point_scenario(random, body, random.chance(0.25));
    if (wavenumber(scenario.frequency) * body.radius() < (rings ? 6 : most_size)) {
      return scenario;
    }
  }
}

/// With the antenna's resistance or its currents, which are found again more exactly.
template <bool of_wire>
void run_pattern(Run& run) {
  const AntennaScenario tx = any_antenna(run.random, of_wire, of_wire ? 40 : 1000);
  run.tolerance = run.random.log_uniform(of_wire ? 1e-3 : 1e-8, 1e-2);
  const std::array thetas{any_theta(run.random), any_theta(run.random), any_theta(run.random)};
  const std::array phis{awkward_angle(run.random), awkward_angle(run.random), tx.position().phi};
  run.command =
      fmt::format("pattern {} --theta {}rad,{}rad,{}rad --phi {}rad,{}rad,{}rad", tx.describe(),
                  thetas[0], thetas[1], thetas[2], phis[0], phis[1], phis[2]);
  const auto solve = [&](const Options& options) {
    return radiation_pattern(tx.body, tx.antenna, tx.frequency, thetas, phis, options);
  };
  const std::vector<FarField> fields = run.timed(solve);
  const std::vector<FarField> tighter = solve({.tolerance = run.tolerance / 30, .threads = 1});
  for (std::size_t i = 0; i < fields.size(); ++i) {
    run.count(fields[i].rel_err, thetas.at(i / phis.size()));
    run.check(error_of(fields[i], tighter[i], of_wire ? 1e-6 : floor_share),
              fields[i].rel_err + tighter[i].rel_err);
  }
}

/// Against S21 at evenly spaced frequencies. A third of those shows how far they can be trusted.
template <bool of_wire>
void run_pulse(Run& run) {
  constexpr std::size_t count = of_wire ? 63 : 135;
  const AntennaScenario tx = any_antenna(run.random, of_wire, of_wire ? 15 : 50);
  const double clear = of_wire ? 1.5 * std::min(0.5, speed_of_light / tx.frequency) : 0;
  Point3 place{tx.position().rho, run.random.uniform(-pi, pi),
               tx.position().z + clear + run.random.log_uniform(0.01, 0.5)};
  AnyAntenna rx = tx.antenna;
  std::string name = tx.text;
  if (run.random.chance(of_wire ? 0.3 : 0.7)) {
    place.rho = tx.body.radius() + run.random.log_uniform(2e-3, 3);
    const Dipole dipole = any_dipole(run.random, place);
    rx = Antenna{dipole};
    name = describe_kind(dipole);
  }
  const PulseBand band{tx.frequency,
                       tx.frequency * run.random.log_uniform(0.01, of_wire ? 0.3 : 0.8)};
  run.tolerance = run.random.log_uniform(of_wire ? 1e-3 : 1e-5, 1e-2);
  run.command = fmt::format("pulse {} --rx {}@{} --bandwidth {}Hz", tx.describe(), name,
                            describe_place(place), band.bandwidth);
  const Pulse pulse = run.timed([&](const Options& options) {
    return pulses(tx.body, tx.antenna, rx, {&place, 1}, band, 50, options).front();
  });
  run.count(pulse.rel_err);
  if (!(pulse.rel_err < 0.5)) {
    return;
  }
  std::array<std::vector<Complex>, 2> s21;
  double doubt = 20 / std::pow(count, 3);
  for (const std::vector<TwoPort>& ports :
       sweep_two_ports(tx.body, tx.antenna, rx, {&place, 1}, SampledPulse::frequencies(band, count),
                       50, {.tolerance = run.tolerance / (of_wire ? 10 : 100), .threads = 1})) {
    s21[0].push_back(ports[0].s21);
    if (s21[0].size() % 3 == 2) {
      s21[1].push_back(ports[0].s21);
    }
    doubt = std::max(doubt, ports[0].matched.rel_err);
  }
  const double error = SampledPulse(band, s21[0], pulse.peak_delay).error_of(pulse);
  const double rough = SampledPulse(band, s21[1], pulse.peak_delay).error_of(pulse);
  run.check(error, pulse.rel_err + doubt + std::abs(rough - error));
}

struct Kind {
  std::string_view name;
  void (*run)(Run&);
  /// Of the seeds, in per cent.
  std::size_t share;
};

constexpr std::array kinds{Kind{"far-field", run_far_field, 35},
                           Kind{"oblique", run_oblique, 30},
                           Kind{"power", run_power, 15},
                           Kind{"pattern", run_pattern<false>, 12},
                           Kind{"wire-pattern", run_pattern<true>, 4},
                           Kind{"pulse", run_pulse<false>, 3},
                           Kind{"wire-pulse", run_pulse<true>, 1}};

std::size_t any_kind(Random& random) {
  std::size_t kind = 0;
  for (std::size_t draw = random.below(100); draw >= kinds.at(kind).share; ++kind) {
    draw -= kinds.at(kind).share;
  }
  return kind;
}

/// Returns the number of faults.
std::size_t soak(std::uint64_t scenarios, std::uint64_t seed, std::string_view only) {
  std::array<Counts, kinds.size()> counts;
  for (std::uint64_t done = 0; done < scenarios; ++seed) {
    Random random(seed);
    const std::size_t kind = any_kind(random);
    if (only.empty() || only == kinds.at(kind).name) {
      Run run{seed, random, counts.at(kind)};
      try {
        kinds.at(kind).run(run);
      } catch (const std::exception& error) {
        run.tell(fmt::format("refused: {}", error.what()));
        ++run.counts.faults;
      }
      ++run.counts.scenarios;
      if (++done == 1 && scenarios == 1) {
        run.tell(std::string(kinds.at(kind).name));
      }
    }
  }
  fmt::print(
      "| Kind | Scenarios | Values | Above the tolerance | Checks | Worst error / `rel_err` | "
      "Slowest |\n|---|---|---|---|---|---|---|\n");
  std::size_t faults = 0;
  for (std::size_t k = 0; k < kinds.size(); ++k) {
    if (const Counts& own = counts.at(k); own.scenarios > 0) {
      fmt::print("| {} | {} | {} | {} | {} | {:.2f} | {:.2f} s (seed {}) |\n", kinds.at(k).name,
                 own.scenarios, own.values, own.missed, own.checked, own.worst_ratio, own.slowest,
                 own.slowest_seed);
      faults += own.faults;
    }
  }
  fmt::print("{} faults\n", faults);
  return faults;
}

}  // namespace
}  // namespace creepwave::testing

int main(int argc, char** argv) try {
  using namespace creepwave::testing;
  const std::string_view only = argc > 3 ? argv[3] : "";
  if (argc < 2 || (argc > 3 && std::ranges::count(kinds, only, &Kind::name) == 0)) {
    std::fputs("usage: off_body_soak SCENARIOS [FIRST_SEED [KIND]], with a kind from its table\n",
               stderr);
    return 2;
  }
  return soak(std::stoull(argv[1]), argc > 2 ? std::stoull(argv[2]) : 1, only) == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
