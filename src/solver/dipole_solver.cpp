#include "solver/dipole_solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <tuple>

#include "methods/axial/axial_path.hpp"
#include "methods/series/series_length.hpp"
#include "solver/frame.hpp"

namespace creepwave {
namespace {

/// No term is worth keeping once it has fallen by this much.
constexpr double standard_nepers = 36;
constexpr double extended_nepers = 70;
/// A point that is expected to need more than this starts in double-double.
constexpr double extended_from = standard_nepers + 2;
/// Ordinary points, those in double-double, and the source itself.
constexpr int classes_per_effort = 3;

/// How many angles and radii may have their spectra held at once. A long way needs a long spectrum.
std::size_t columns_that_fit(const Problem& problem, const DipoleObserver& observer) {
  const double way = observer.rho + problem.source_rho + problem.body.radii.front();
  return static_cast<std::size_t>(std::clamp(5e5 / (problem.body.wavenumber * way), 4.0, 256.0));
}

double norm_of_field(const UnitDipoleField& field, std::size_t kind) {
  const Complex* parts = &field.components[3 * kind];
  return std::sqrt(norm_of(parts[0]) + norm_of(parts[1]) + norm_of(parts[2]));
}

Problem dipole_problem(const Cylinder& cylinder, const Dipole& dipole, double frequency) {
  if (cylinder.boundary() == Boundary::impedance) {
    throw InputError(
        "the impedance boundary is for line sources and plane waves; use the exact one with a "
        "dipole");
  }
  if (!std::isfinite(dipole.position.z)) {
    throw InputError("the dipole's z must be finite");
  }
  return {cylinder,
          LineSource{Polarisation::ez, dipole.position.rho, dipole.position.phi, dipole.strength},
          frequency};
}

double distance_between(const DipoleObserver& observer, double source_rho) {
  const double chord = 2 * std::sqrt(observer.rho * source_rho) * std::sin(observer.angle.high / 2);
  return std::hypot(observer.rho - source_rho, chord, observer.height.high);
}

}  // namespace

std::array<double, 3> unit_direction(const std::array<double, 3>& direction) {
  const double length = std::hypot(direction[0], direction[1], direction[2]);
  if (!std::isfinite(length) || length == 0) {
    throw InputError("a dipole's direction must be finite and not zero");
  }
  return {direction[0] / length, direction[1] / length, direction[2] / length};
}

Complex received(const UnitDipoleField& field, const Dipole& receiver) {
  const Complex* parts = &field.components[receiver.kind == DipoleKind::electric ? 0 : 3];
  const std::array<double, 3> direction = unit_direction(receiver.direction);
  return direction[0] * parts[0] + direction[1] * parts[1] + direction[2] * parts[2];
}

DipoleSolver::DipoleSolver(const Cylinder& cylinder, const Dipole& dipole, double frequency,
                           const Options& options)
    : cylinder_(cylinder),
      dipole_(dipole),
      problem_(dipole_problem(cylinder, dipole, frequency)),
      options_(options) {
  check_options(options);
  if (options.method == Method::watson) {
    throw InputError("a dipole has no Watson series; use the method auto, series or extended");
  }
  dipole_.direction = unit_direction(dipole.direction);
}

void DipoleSolver::check(std::span<const Point3> points) const {
  for (const Point3& point : points) {
    const Point across{point.rho, point.phi};
    check_points(cylinder_, problem_.body, {&across, 1});
    const double reach = problem_.body.wavenumber * std::abs(point.z - dipole_.position.z);
    if (!(reach <= 1e6)) {
      throw InputError(fmt::format(
          "an observer is at z = {:g} m, where k0 times its distance from the dipole along the "
          "axis is {:g}; the limit is 1e6",
          point.z, reach));
    }
  }
}

std::vector<UnitDipoleField> DipoleSolver::integrate(std::span<const DipoleObserver> observers,
                                                     Precision precision, double nepers) const {
  std::vector<UnitDipoleField> total(observers.size());
  std::vector<UnitDipoleField> part(observers.size());
  for (const Axis axis : {Axis::rho, Axis::phi, Axis::z}) {
    const double weight = dipole_.direction[static_cast<std::size_t>(axis)];
    if (weight == 0) {
      continue;
    }
    integrate_dipole({problem_, dipole_.kind, axis}, observers, precision, nepers, options_.threads,
                     part);
    for (std::size_t i = 0; i < total.size(); ++i) {
      for (std::size_t c = 0; c < total[i].components.size(); ++c) {
        total[i].components[c] += weight * part[i].components[c];
      }
      for (std::size_t kind = 0; kind < 2; ++kind) {
        total[i].errors[kind] +=
            std::abs(weight) * (part[i].errors[kind] + 4 * roundoff * norm_of_field(part[i], kind));
        total[i].rounding[kind] += std::abs(weight) * part[i].rounding[kind];
      }
    }
  }
  return total;
}

/// The spectrum is as large as the field at the clearance; at a distance, and in the shadow, the
/// field is the small remainder of that.
double DipoleSolver::first_nepers(std::span<const DipoleObserver> observers, bool tapered) const {
  const double k0 = problem_.body.wavenumber;
  const auto strength = [k0](double distance) {
    return (1 + 1 / (k0 * k0 * distance * distance)) / distance;
  };
  double most = 0;
  for (const DipoleObserver& observer : observers) {
    // A taper hides the peak of the spectrum, as would a clearance of a tenth of the arc.
    const double arc = observer.rho * std::abs(observer.angle.high);
    const double near =
        std::max(clearance(problem_, observer), tapered ? arc / 10 : 1e-9 * cylinder_.radius());
    const double far = near + distance_between(observer, problem_.source_rho);
    const double shadow = 0.6 * shadow_nepers(problem_.body) * std::abs(observer.angle.high) / pi;
    most = std::max(most, std::log(strength(near) /
                                   strength(observer.without_own_field ? near + 1 / k0 : far)) +
                              shadow);
  }
  return (tapered || observers.front().without_own_field ? 2 : 4) + most -
         std::log(options_.tolerance);
}

/// Observers of one class go through the integral together. Negative if it is out of reach.
int DipoleSolver::class_of(const DipoleObserver& observer) const {
  const int effort = effort_class(problem_, observer, 12 - std::log(options_.tolerance));
  const bool extended = first_nepers({&observer, 1}, effort > 0) > extended_from;
  return classes_per_effort * effort +
         (observer.without_own_field ? 2 : static_cast<int>(extended));
}

/// The size that the error of E (`kind` 0) or H is measured against; infinite if it does not count.
double DipoleSolver::needed_size(const DipoleObserver& observer, const UnitDipoleField& field,
                                 const Aim& aim, std::size_t kind) const {
  const Dipole* along = observer.without_own_field ? &dipole_ : aim.along;
  if (along != nullptr && (along->kind == DipoleKind::electric) != (kind == 0)) {
    return HUGE_VAL;
  }
  if (observer.without_own_field) {
    return std::max(0.0, aim.own_resistance - received(field, dipole_).real() - field.errors[kind]);
  }
  // The least that the larger of E and H can be in free space, which is along the dipole's axis.
  const double x = problem_.body.wavenumber * distance_between(observer, problem_.source_rho);
  const double floor =
      1e-15 * std::hypot(1 / x, 1 / (x * x)) * std::min(1.0, x + 0.5) / (4 * pi * x);
  if (along == nullptr) {
    return std::max(floor, norm_of_field(field, kind) - field.errors[kind]);
  }
  // Symmetry gives a crossed receiver exact nulls, which have no relative error.
  const double aligned = std::max(norm_of_field(field, 0) - field.errors[0],
                                  norm_of_field(field, 1) - field.errors[1]);
  return std::max({floor, 1e-6 * aligned, modulus(received(field, *along)) - field.errors[kind]});
}

void DipoleSolver::solve_block(std::vector<DipoleObserver> observers, std::vector<Result*> results,
                               const Aim& aim, bool tapered) const {
  constexpr int most_attempts = 4;
  Precision precision =
      options_.method == Method::extended ? Precision::extended : Precision::standard;
  double nepers = first_nepers(observers, tapered);
  if (options_.method == Method::automatic && nepers > extended_from) {
    precision = Precision::extended;
  }
  for (int attempt = 0; attempt < most_attempts && !observers.empty(); ++attempt) {
    const double most_nepers = precision == Precision::extended ? extended_nepers : standard_nepers;
    nepers = std::min(nepers, most_nepers);
    const std::vector<UnitDipoleField> fields = integrate(observers, precision, nepers);
    double shortfall = 0;
    double rounding = 0;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      double rel_err = 0;
      for (std::size_t kind = 0; kind < 2; ++kind) {
        const double size = needed_size(observers[i], fields[i], aim, kind);
        const double ratio = std::isinf(size) ? 0 : fields[i].errors[kind] / size;
        rel_err = ratio >= 0 && std::isfinite(norm_of_field(fields[i], kind))
                      ? std::max(rel_err, ratio + 1e-15)
                      : HUGE_VAL;
        rounding = std::max(rounding, fields[i].rounding[kind] / size);
      }
      if (rel_err < results[i]->rel_err) {
        *results[i] = {fields[i], rel_err,
                       precision == Precision::extended ? Method::extended : Method::series};
      }
      if (rel_err > options_.tolerance) {
        shortfall = std::max(shortfall, std::min(std::log(rel_err / options_.tolerance), 20.0));
        observers[kept] = observers[i];
        results[kept++] = results[i];
      }
    }
    observers.resize(kept);
    // If more terms have not helped once, the rounding is worse than its model.
    const bool needs_digits =
        nepers == most_nepers || rounding > options_.tolerance / 2 || attempt > 0;
    if (needs_digits && options_.method == Method::automatic && precision == Precision::standard) {
      precision = Precision::extended;
    } else if (nepers == most_nepers) {
      return;
    }
    nepers += shortfall + 2;
  }
}

std::vector<DipoleSolver::Result> DipoleSolver::solve(std::span<const Point3> points,
                                                      const Aim& aim, bool with_reaction) const {
  check(points);
  std::vector<DipoleObserver> observers;
  for (const Point3& point : points) {
    const std::size_t region = cylinder_.region_at(point.rho);
    observers.push_back({region, problem_.body.snapped(region, point.rho),
                         angle_between(point.phi, dipole_.position.phi),
                         split_sum(point.z, -dipole_.position.z)});
  }
  if (with_reaction) {
    observers.push_back({problem_.source_region, problem_.source_rho, {}, {}, true});
  }

  std::vector<Result> results(observers.size());
  std::vector<std::size_t> order;
  std::vector<int> classes(observers.size(), -1);
  for (std::size_t i = 0; i < observers.size(); ++i) {
    const DipoleObserver& observer = observers[i];
    const double near = 2 * interface_rounding * (observer.rho + std::abs(dipole_.position.z)) +
                        1e-40 * cylinder_.radius();
    if (observer.region >= problem_.body.field_regions()) {
      results[i].rel_err = 0;
    } else if (!observer.without_own_field &&
               distance_between(observer, problem_.source_rho) <= near) {
      results[i].field.components.fill(
          {std::numeric_limits<double>::quiet_NaN(), std::numeric_limits<double>::quiet_NaN()});
    } else {
      const bool repeats = i > 0 && observer.rho == observers[i - 1].rho &&
                           observer.angle.high == observers[i - 1].angle.high &&
                           classes[i - 1] >= 0;
      classes[i] = repeats && !observer.without_own_field ? classes[i - 1] : class_of(observer);
    }
    if (classes[i] >= 0) {
      order.push_back(i);
    }
  }
  const auto column = [&](std::size_t i) {
    const DipoleObserver& observer = observers[i];
    return std::tuple(classes[i], observer.rho, observer.angle.high, observer.angle.low,
                      observer.without_own_field);
  };
  std::ranges::stable_sort(order, {}, column);

  const double least_reach = 1e-4 * cylinder_.radius();
  // A block's path suits its hardest point, so points much nearer to an interface go apart.
  for (std::size_t first = 0; first < order.size();) {
    std::vector<DipoleObserver> block;
    std::vector<Result*> destinations;
    const double reach = clearance(problem_, observers[order[first]]) + least_reach;
    const int kind = classes[order[first]];
    for (std::size_t columns = 0; first < order.size(); ++first) {
      const DipoleObserver& observer = observers[order[first]];
      if (block.empty() || column(order[first]) != column(order[first - 1])) {
        const double own = clearance(problem_, observer) + least_reach;
        if (++columns > columns_that_fit(problem_, observer) || classes[order[first]] != kind ||
            own > 3 * reach || 3 * own < reach) {
          break;
        }
      }
      block.push_back(observer);
      destinations.push_back(&results[order[first]]);
    }
    solve_block(std::move(block), std::move(destinations), aim, kind >= classes_per_effort);
  }
  return results;
}

void DipoleSolver::evaluate(std::span<const Point3> points, std::span<DipoleField> values) const {
  if (points.size() != values.size()) {
    throw InputError(
        fmt::format("{} points, but room for {} values", points.size(), values.size()));
  }
  const double k0 = problem_.body.wavenumber;
  const Complex unit =
      dipole_.strength * (k0 * k0 * (dipole_.kind == DipoleKind::electric ? vacuum_impedance : 1));
  const std::vector<Result> results = solve(points, {}, false);
  for (std::size_t i = 0; i < results.size(); ++i) {
    values[i] = {{}, {}, results[i].rel_err, results[i].method};
    for (std::size_t c = 0; c < 3; ++c) {
      values[i].e[c] = times(unit, results[i].field.components[c]);
      values[i].h[c] = times(unit / vacuum_impedance, results[i].field.components[3 + c]);
    }
  }
}

RadiatedPower DipoleSolver::radiated() const {
  RadiatedPower total;
  for (const Axis axis : {Axis::rho, Axis::phi, Axis::z}) {
    // By their parities, the three axes exchange no power.
    const double weight = std::norm(dipole_.direction[static_cast<std::size_t>(axis)]);
    if (weight == 0) {
      continue;
    }
    RadiatedPower part =
        radiated_by_dipole({problem_, dipole_.kind, axis}, Precision::standard, options_.tolerance);
    if (!(part.error <= options_.tolerance * part.value) && !part.unresolved &&
        options_.method != Method::series) {
      part = radiated_by_dipole({problem_, dipole_.kind, axis}, Precision::extended,
                                options_.tolerance);
    }
    total = {total.value + weight * part.value, total.error + weight * part.error};
  }
  return total;
}

}  // namespace creepwave
