#include "bodies/cylinder/plans/dipole_solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>

#include "bodies/cylinder/methods/helical/helical_series.hpp"
#include "bodies/cylinder/plans/dipole_effort.hpp"
#include "bodies/cylinder/plans/dipole_groups.hpp"
#include "bodies/cylinder/plans/frame.hpp"
#include "creepwave/on_source.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

constexpr std::array axes{Axis::rho, Axis::phi, Axis::z};

std::array<double, 3> unit_direction(const std::array<double, 3>& direction) {
  const double length = std::hypot(direction[0], direction[1], direction[2]);
  if (!std::isfinite(length) || length == 0) {
    throw InputError("a dipole's direction must be finite and not zero");
  }
  return {direction[0] / length, direction[1] / length, direction[2] / length};
}

const Cylinder& with_exact_boundary(const Cylinder& cylinder) {
  if (cylinder.boundary() == Boundary::impedance) {
    throw InputError(
        "the impedance boundary is for line sources and plane waves; use the exact one with a "
        "dipole or an antenna");
  }
  return cylinder;
}

Method label_of(const DipoleRoute& route) {
  if (route.method == DipoleMethod::helical) {
    return Method::watson;
  }
  return route.precision == Precision::extended ? Method::extended : Method::series;
}

/// A request that has yet to meet its tolerance.
struct Pending {
  std::size_t request;
  DipoleObserver observer;
  Attempts attempts;
};

DipoleRoute route_for(const CylinderWaves& waves, Method method, const Pending& pending,
                      std::size_t company) {
  const DipoleEffort& effort = pending.attempts.effort();
  if (method != Method::watson || pending.observer.scattered_only) {
    return choose_route(waves, pending.observer, effort, company);
  }
  const bool in_shadow = std::isfinite(helical_height(waves.body(), pending.observer, 0));
  return {in_shadow ? DipoleMethod::helical : DipoleMethod::none,
          Precision::standard,
          {effort.helical_log_accuracy}};
}

/// One attempt for each, as a task for each axis that its source has a part along.
std::vector<DipoleTask> attempt(const CylinderWaves& waves, Method method, int threads,
                                std::span<const DipoleRequest> requests,
                                std::span<const Pending> pending) {
  std::vector<DipoleTask> tasks;
  std::vector<bool> may_interpolate;
  std::map<double, std::size_t> by_radius;
  for (const Pending& own : pending) {
    ++by_radius[own.observer.site.rho];
  }
  for (std::size_t p = 0; p < pending.size(); ++p) {
    DipoleTask task{pending[p].observer,
                    route_for(waves, method, pending[p], by_radius[pending[p].observer.site.rho]),
                    p};
    for (const Axis axis : axes) {
      task.observer.source.axis = axis;
      if (requests[pending[p].request].source->direction[static_cast<std::size_t>(axis)] != 0) {
        tasks.push_back(task);
      }
    }
    may_interpolate.push_back(pending[p].attempts.effort().tries_rings);
  }
  const std::vector<DipoleGroup> groups = group_tasks(waves.body(), tasks, may_interpolate);
  // One at a time, since each may hold hundreds of megabytes.
  for_each_job(groups.size(), 1, [&](std::size_t g) { run_group(waves, groups[g], threads); });
  return tasks;
}

}  // namespace

Complex PlacedDipole::received(const UnitDipoleField& field) const {
  const Complex* parts = &field.components[3 * own_field()];
  return direction[0] * parts[0] + direction[1] * parts[1] + direction[2] * parts[2];
}

DipoleSolver::DipoleSolver(const Cylinder& cylinder, double frequency, const Options& options)
    : cylinder_(with_exact_boundary(cylinder)), waves_(cylinder, frequency), options_(options) {
  check_options(options);
}

PlacedDipole DipoleSolver::place(const Dipole& dipole) const {
  if (!std::isfinite(dipole.position.z)) {
    throw InputError("the dipole's z must be finite");
  }
  check_angle_and_strength(dipole.position.phi, dipole.strength);
  const Site site = source_site(cylinder_, body(), dipole.position.rho);
  return {dipole.kind, unit_direction(dipole.direction), site, dipole.position.phi,
          dipole.position.z};
}

void DipoleSolver::check(const PlacedDipole& source, std::span<const Point3> points) const {
  for (const Point3& point : points) {
    const Point across{point.rho, point.phi};
    check_points(cylinder_, body(), {&across, 1});
    const double reach = body().wavenumber * std::abs(point.z - source.z);
    if (!(reach <= 1e6)) {
      throw InputError(fmt::format(
          "an observer is at z = {:g} m, where k0 times its distance from the dipole along the "
          "axis is {:g}; the limit is 1e6",
          point.z, reach));
    }
  }
}

/// Its source's axis is still to be set.
DipoleObserver DipoleSolver::observer_of(const DipoleRequest& request) const {
  const PlacedDipole& source = *request.source;
  const UnitDipole unit{source.site, source.kind, Axis::z};
  if (request.aim == DipoleRequest::Aim::resistance) {
    return {unit, source.site, {}, {}, true};
  }
  const auto [rho, phi, z] = request.point;
  const std::size_t region = cylinder_.region_at(rho);
  return {unit,
          {region, body().snapped(region, rho)},
          angle_between(phi, source.phi),
          split_sum(z, -source.z)};
}

std::vector<DipoleResult> DipoleSolver::solve_by(Method method,
                                                 std::span<const DipoleRequest> requests) const {
  std::vector<DipoleResult> results(
      requests.size(), {{}, HUGE_VAL, method == Method::automatic ? Method::series : method});
  std::vector<Pending> pending;
  for (std::size_t i = 0; i < requests.size(); ++i) {
    const DipoleObserver observer = observer_of(requests[i]);
    const PlacedDipole& source = *requests[i].source;
    if (observer.site.region >= body().field_regions()) {
      results[i].rel_err = 0;
    } else if (!observer.scattered_only &&
               is_on_source(cylinder_, {source.site.rho, source.phi, source.z},
                            requests[i].point)) {
      constexpr double nan = std::numeric_limits<double>::quiet_NaN();
      results[i].field.components.fill({nan, nan});
    } else {
      pending.push_back({i, observer, Attempts(body(), observer, requests[i].tolerance, method)});
    }
  }
  while (!pending.empty()) {
    const std::vector<DipoleTask> tasks =
        attempt(waves_, method, options_.threads, requests, pending);
    std::vector<Pending> missed;
    for (auto task = tasks.begin(); task != tasks.end();) {
      Pending& own = pending[task->owner];
      const DipoleRequest& request = requests[own.request];
      const DipoleTask& first = *task;
      UnitDipoleField field;
      for (; task != tasks.end() && task->owner == first.owner; ++task) {
        field.add(request.source->direction[static_cast<std::size_t>(task->observer.source.axis)],
                  task->field);
      }
      const Verdict verdict = judge(body(), request, own.observer, field);
      if (verdict.rel_err < results[own.request].rel_err) {
        results[own.request] = {field, verdict.rel_err, label_of(first.route)};
      } else if (method == Method::watson && std::isinf(results[own.request].rel_err) &&
                 std::isfinite(field.norm(0) + field.norm(1))) {
        results[own.request].field = field;  // still to be measured
      }
      if (verdict.rel_err > request.tolerance && own.attempts.raise(first.route, verdict)) {
        missed.push_back(own);
      }
    }
    pending = std::move(missed);
  }
  return results;
}

/// The bound on what the poles omit is loose, so where it fails the other methods measure it.
void DipoleSolver::measure_against_series(std::span<const DipoleRequest> requests,
                                          std::span<DipoleResult> results) const {
  std::vector<std::size_t> unproven;
  std::vector<DipoleRequest> tighter;
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (results[i].method == Method::watson && results[i].rel_err > requests[i].tolerance &&
        results[i].field.norm(0) > 0) {
      unproven.push_back(i);
      tighter.emplace_back(requests[i]).tolerance /= 4;
    }
  }
  const std::vector<DipoleResult> exact = solve_by(Method::extended, tighter);
  for (std::size_t k = 0; k < unproven.size(); ++k) {
    DipoleResult& result = results[unproven[k]];
    UnitDipoleField difference = exact[k].field;
    UnitDipoleField measured{result.field.components};
    difference.add(-1, measured);
    for (std::size_t kind = 0; kind < 2; ++kind) {
      constexpr double margin = 1.25;
      measured.add_error(kind, margin * difference.norm(kind) + difference.errors[kind]);
    }
    const double rel_err = judge(body(), tighter[k], observer_of(tighter[k]), measured).rel_err;
    if (std::isfinite(exact[k].rel_err) && rel_err < result.rel_err) {
      result = {measured, rel_err, Method::watson};
    }
    result.rel_err = result.rel_err < 1 ? result.rel_err : HUGE_VAL;  // a sum that has diverged
  }
}

std::vector<DipoleResult> DipoleSolver::solve(std::span<const DipoleRequest> requests) const {
  std::vector<DipoleResult> results = solve_by(options_.method, requests);
  if (options_.method == Method::watson) {
    measure_against_series(requests, results);
  }
  return results;
}

}  // namespace creepwave
