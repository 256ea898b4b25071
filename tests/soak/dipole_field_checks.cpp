#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <optional>

#include "soak/dipole_trial.hpp"
#include "support/arb_dipole.hpp"

namespace creepwave::testing {
namespace {

/// In the units of `series_work`.
constexpr double most_series_work = 1e6;
constexpr double most_extended_work = 1e5;
constexpr std::size_t most_forced_points = 6;

/// Orders times kz nodes times interfaces of a plain modal series, from the geometry alone.
double series_work(const DipoleScenario& scenario, Point3 point) {
  const Point3 source = scenario.dipole.position;
  const Cylinder& body = scenario.body;
  const double k0 = wavenumber(scenario.frequency);
  double log_gap = HUGE_VAL;
  double gap = HUGE_VAL;
  double k = k0;
  double orders = k0 * body.radius();
  for (std::size_t i = 0; i < body.interfaces().size(); ++i) {
    const double radius = body.interfaces()[i];
    log_gap = std::min(
        log_gap, std::abs(std::log(source.rho / radius)) + std::abs(std::log(point.rho / radius)));
    gap = std::min(gap, std::abs(source.rho - radius) + std::abs(point.rho - radius));
    if (const Material& inside = body.material_of(i + 1); !inside.is_perfect_conductor()) {
      const Complex wave = k0 * std::sqrt(inside.permittivity(scenario.frequency) *
                                          inside.permeability(scenario.frequency));
      if (wave.imag() * radius < 20 || std::min(source.rho, point.rho) < radius) {
        k = std::max(k, wave.real());
        orders = std::max(orders, wave.real() * radius);
      }
    }
  }
  const double nodes = 200 + 2 * (k + 20 / gap) * std::abs(point.z - source.z) +
                       2 * k0 * (source.rho + point.rho) + 2 * (k - k0) * body.radius();
  const double work =
      (orders + 20 / log_gap + 20) * nodes * static_cast<double>(body.interfaces().size());
  return std::isnan(work) ? HUGE_VAL : work;
}

/// The values of one call, and how to repeat it.
struct Call {
  DipoleScenario scenario;
  double tolerance;
  Method method;
  std::vector<DipoleField> values = scenario.solve(tolerance, method);

  [[nodiscard]] std::string command() const {
    return fmt::format("{} --tol {} --method {}", scenario.describe(), tolerance,
                       to_string(method));
  }
};

class FieldChecks {
 public:
  FieldChecks(const Trial& trial, const Call& loose, const Call& tight)
      : trial_(trial), scenario_(trial.scenario), loose_(loose), tight_(tight) {}

  void against_tighter() const {
    check_numbers(loose_);
    check_numbers(tight_);
    for (std::size_t i = 0; i < loose_.values.size(); ++i) {
      const double rel_err = loose_.values[i].rel_err;
      ++trial_.tally.values;
      if (rel_err > loose_.tolerance) {
        ++(std::isinf(rel_err) ? trial_.tally.given_up : trial_.tally.missed);
        if (tight_.values[i].rel_err <= std::max(tight_.tolerance, promised_tolerance)) {
          trial_.fault(fmt::format("point {} has rel_err {:.2g}, but {:.2g} at a tighter tolerance",
                                   i + 1, rel_err, tight_.values[i].rel_err),
                       loose_.command());
        }
      }
      compare(Check::tighter, loose_, i, tight_.values[i], tight_.command());
    }
  }

  void against_forced(Check check, Method method, double tolerance, double most_work) const {
    DipoleScenario part = scenario_;
    part.points.clear();
    std::vector<std::size_t> chosen;
    const std::size_t stride = 1 + (scenario_.points.size() - 1) / most_forced_points;
    for (std::size_t i = 0; i < scenario_.points.size(); i += stride) {
      const double work =
          method == Method::watson ? 0 : series_work(scenario_, scenario_.points[i]);
      if (work <= most_work) {
        most_work -= work;
        chosen.push_back(i);
        part.points.push_back(scenario_.points[i]);
      }
    }
    if (chosen.empty()) {
      return;
    }
    const Call forced{part, tolerance, method};
    check_numbers(forced);
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      compare(check, forced, k, tight_.values[chosen[k]], tight_.command());
      if (forced.values[k].rel_err < tight_.values[chosen[k]].rel_err) {
        compare(check, loose_, chosen[k], forced.values[k], forced.command());
      }
    }
  }

  /// A companion far along z forces a path over kz closer to the real axis, which must not matter.
  void in_other_company(std::size_t i) const {
    const Point3 point = scenario_.points[i];
    const Point3 companion{point.rho, point.phi,
                           scenario_.dipole.position.z + 300 / wavenumber(scenario_.frequency)};
    const Call call{{scenario_.body, scenario_.dipole, scenario_.frequency, {point, companion}},
                    loose_.tolerance,
                    Method::automatic};
    compare(Check::company, call, 0, tight_.values[i], tight_.command());
  }

  /// The reaction of the dipole on another at point i equals that of the other on it.
  void reciprocity(std::size_t i, Random& random) const {
    const Dipole& dipole = scenario_.dipole;
    const Dipole other = any_dipole(random, scenario_.points[i]);
    if (scenario_.body.material_of(scenario_.body.region_at(other.position.rho))
            .is_perfect_conductor()) {
      return;
    }
    const Call back{{scenario_.body, other, scenario_.frequency, {dipole.position}},
                    loose_.tolerance,
                    Method::automatic};
    check_numbers(back);
    const auto bound = [&](const Dipole& from, const Dipole& on, const DipoleField& field) {
      const double floor = dipole_floor(from, scenario_.frequency, on.position);
      const double size = on.kind == DipoleKind::electric
                              ? std::max(norm_of(field.e), floor)
                              : std::max(norm_of(field.h), floor / vacuum_impedance);
      // The true field may be larger than this one, and the reaction rounds.
      return size * (field.rel_err / (1 - field.rel_err) + 8 * roundoff);
    };
    const DipoleField& there = tight_.values[i];
    if (std::max(there.rel_err, back.values[0].rel_err) < 0.5) {
      const double error =
          std::abs(reaction_on(other, there) - reaction_on(dipole, back.values[0]));
      const double allowed = bound(dipole, other, there) + bound(other, dipole, back.values[0]);
      if (!trial_.holds(Check::reciprocity, error, allowed)) {
        trial_.fault(fmt::format("the reactions with point {} differ by {:.2g} times their errors",
                                 i + 1, error / allowed),
                     tight_.command() + "\n  " + back.command());
      }
    }
  }

  /// At the first of a few points that is within Arb's reach.
  void against_arb(std::size_t first, double most_work) const {
    const std::size_t count = scenario_.points.size();
    for (std::size_t k = 0; k < std::min<std::size_t>(count, 2); ++k) {
      const std::size_t i = (first + k) % count;
      if (std::isinf(tight_.values[i].rel_err)) {
        continue;
      }
      if (const std::optional<DipoleField> exact =
              arb_dipole(scenario_.body, scenario_.dipole, scenario_.frequency, scenario_.points[i],
                         most_work)) {
        compare(Check::arb, loose_, i, *exact, "");
        compare(Check::arb, tight_, i, *exact, "");
        return;
      }
    }
    ++trial_.tally.past_arb;
  }

 private:
  void check_numbers(const Call& call) const {
    const auto bad = std::ranges::find_if(call.values, [](const DipoleField& value) {
      return !(value.rel_err >= 0) || !std::isfinite(norm_of(value.e) + norm_of(value.h));
    });
    if (bad != call.values.end()) {
      trial_.fault(fmt::format("point {} is not a number", bad - call.values.begin() + 1),
                   call.command());
    }
  }

  void compare(Check check, const Call& call, std::size_t i, const DipoleField& other,
               const std::string& other_command) const {
    const DipoleField& value = call.values[i];
    const auto [better, worse] = std::ranges::minmax(value, other, {}, &DipoleField::rel_err);
    if (!(better.rel_err < 0.5) || std::isinf(worse.rel_err)) {
      return;
    }
    const double error =
        error_of(worse, better,
                 dipole_floor(scenario_.dipole, scenario_.frequency, call.scenario.points[i]));
    // Each estimate is relative to the true field, which may be larger than the better value.
    if (!trial_.holds(check, error, (value.rel_err + other.rel_err) / (1 - better.rel_err))) {
      trial_.fault(
          fmt::format("point {} by {} with rel_err {:.2g} is {:.2g} from {} with {:.2g}", i + 1,
                      to_string(value.method), value.rel_err, error,
                      check == Check::arb ? "Arb" : to_string(other.method), other.rel_err),
          call.command() + (other_command.empty() ? "" : "\n  " + other_command));
    }
  }

  const Trial& trial_;
  const DipoleScenario& scenario_;
  const Call& loose_;
  const Call& tight_;
};

}  // namespace

Complex reaction_on(const Dipole& dipole, const DipoleField& field) {
  const bool electric = dipole.kind == DipoleKind::electric;
  Complex sum = 0;
  for (std::size_t c = 0; c < 3; ++c) {
    sum += dipole.direction.at(c) * (electric ? field.e.at(c) : -field.h.at(c));
  }
  return sum;
}

double reference_tolerance(const Trial& trial) {
  double work = 0;
  for (const Point3& point : trial.scenario.points) {
    work += series_work(trial.scenario, point);
  }
  return work < most_series_work ? tight_tolerance
                                 : std::max(3 * tight_tolerance, trial.tolerance / 30);
}

std::vector<DipoleField> check_fields(const Trial& trial, Random& random, double arb_work) {
  const auto start = std::chrono::steady_clock::now();
  const Call loose{trial.scenario, trial.tolerance, Method::automatic};
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  if (taken.count() > trial.tally.slowest) {
    trial.tally.slowest = taken.count();
    trial.tally.slowest_seed = trial.seed;
  }
  const Call tight{trial.scenario, reference_tolerance(trial), Method::automatic};
  const FieldChecks checks(trial, loose, tight);
  checks.against_tighter();
  checks.against_forced(Check::series, Method::series, trial.tolerance, most_series_work);
  // Near the lit region, or on a small body, a forced sum takes its most poles and a second or two.
  if (random.chance(0.1)) {
    checks.against_forced(Check::watson, Method::watson, trial.tolerance, 0);
  }
  checks.against_forced(Check::extended, Method::extended, tight_tolerance / 10,
                        most_extended_work);
  const std::size_t point = random.below(trial.scenario.points.size());
  checks.reciprocity(point, random);
  // A source inside the body launches the most guided waves.
  if (random.chance(0.2) || trial.scenario.dipole.position.rho < trial.scenario.body.radius()) {
    checks.in_other_company(point);
  }
  if (arb_work > 0) {
    checks.against_arb(point, arb_work);
  }
  return tight.values;
}

}  // namespace creepwave::testing
