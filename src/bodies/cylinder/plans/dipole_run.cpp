// Calls the method of a group of observers.

#include <algorithm>
#include <map>

#include "bodies/cylinder/methods/axial/axial_integral.hpp"
#include "bodies/cylinder/methods/helical/helical_series.hpp"
#include "bodies/cylinder/methods/own_field.hpp"
#include "bodies/cylinder/methods/polar/polar_integral.hpp"
#include "bodies/cylinder/methods/stretch.hpp"
#include "bodies/cylinder/plans/dipole_groups.hpp"

namespace creepwave {
namespace {

/// Each takes memory for its harmonics or its residues.
constexpr std::size_t most_channels = 64;

void give_up(const DipoleGroup& group) {
  for (DipoleTask* task : group.members) {
    task->route.method = DipoleMethod::none;
    task->field.errors = task->field.real_errors = {HUGE_VAL, HUGE_VAL};
  }
}

/// Calls `method(job, fields)`, and adds the fields to those of `members`.
template <class Method>
void add_fields(DipoleJob job, std::span<DipoleTask* const> members, const Method& method) {
  std::vector<DipoleObserver> observers;
  for (const DipoleTask* task : members) {
    observers.push_back(task->observer);
  }
  std::vector<UnitDipoleField> fields(members.size());
  job.observers = observers;
  method(job, std::span(fields));
  for (std::size_t i = 0; i < members.size(); ++i) {
    members[i]->field.add(1, fields[i]);
  }
}

template <class Method>
void add_by_channels(const DipoleJob& job, std::span<DipoleTask* const> members,
                     const Method& method) {
  while (!members.empty()) {
    std::size_t end = 1;
    for (std::size_t channels = 1; end < members.size(); ++end) {
      if (members[end]->observer.site != members[end - 1]->observer.site &&
          ++channels > most_channels) {
        break;
      }
    }
    add_fields(job, members.first(end), method);
    members = members.subspan(end);
  }
}

/// The outer window and the path suit distances within a factor of two.
void add_polar(DipoleJob job, std::span<DipoleTask* const> members,
               const std::optional<SpectralWindow>& inner) {
  std::map<int, std::pair<AxialSpan, std::vector<DipoleTask*>>> by_distance;
  for (DipoleTask* task : members) {
    const AxialSpan own = polar_span(
        job.body, task->observer, std::min(task->route.span.log_accuracy, most_polar_log_accuracy));
    // Nearer than the clearance, the terms end by themselves.
    const double gap =
        job.body.wavenumber * clearance(job.body, task->observer.source.site, task->observer.site);
    auto& [span, tasks] = by_distance[std::ilogb(std::max(own.distance, std::min(gap, 1.0)))];
    span.include(own);
    tasks.push_back(task);
  }
  for (auto& [octave, group] : by_distance) {
    auto& [span, tasks] = group;
    span.spared.whole = std::max(span.spared.whole, inner ? inner->end() : 0);
    job.log_accuracy = span.log_accuracy;
    const PolarBand band{inner, span.window()};
    add_by_channels(job, tasks, [&](const DipoleJob& part, std::span<UnitDipoleField> fields) {
      integrate_polar(part, band, fields);
    });
  }
}

void run_polar(const DipoleJob& job, const DipoleGroup& group) {
  add_polar(job, group.members, std::nullopt);
  for (DipoleTask* task : group.members) {
    // The two ways round, and the way through the core.
    const double laps =
        3 * std::exp(log_full_strength(job.body, task->observer, lap_of(job.body, task->observer)) -
                     wanted_lap_attenuation(task->route.span.log_accuracy));
    task->field.add_error(0, laps);
    task->field.add_error(1, laps);
    add_own_field(job.body, task->observer, task->field);
  }
}

void run_helical(const CylinderWaves& waves, const DipoleJob& job, const DipoleGroup& group) {
  double height = 0;
  for (const DipoleTask* task : group.members) {
    const double own = helical_height(job.body, task->observer, task->route.span.log_accuracy);
    height = std::max(height, std::isfinite(own) ? own : tallest_helical_height(job.body));
  }
  const std::shared_ptr<const PoleSet> poles = waves.poles(height);
  add_by_channels(job, group.members,
                  [&](const DipoleJob& part, std::span<UnitDipoleField> fields) {
                    sum_helical_waves(part, *poles, fields);
                  });
}

void run_axial(const CylinderWaves& waves, DipoleJob job, const DipoleGroup& group) {
  job.safe_depth = waves.safe_depth();
  if (job.safe_depth == 0) {
    return give_up(group);
  }
  const std::optional<SpectralWindow> window = group.route.span.window();
  add_fields(job, group.members, [&](const DipoleJob& part, std::span<UnitDipoleField> fields) {
    if (group.route.method == DipoleMethod::rings) {
      integrate_rings(part, window, fields);
    } else {
      integrate_axial(part, window, group.route.precision, fields);
    }
  });
  std::vector<DipoleTask*> near;
  std::ranges::copy_if(group.members, std::back_inserter(near),
                       [](const DipoleTask* task) { return task->route.completed; });
  add_polar(job, near, window);
}

}  // namespace

void run_group(const CylinderWaves& waves, const DipoleGroup& group, int threads) {
  const DipoleJob job{waves.body(), {}, group.route.span.log_accuracy, threads, most_depth};
  switch (group.route.method) {
    case DipoleMethod::none:
      return give_up(group);
    case DipoleMethod::axial:
    case DipoleMethod::rings:
      return run_axial(waves, job, group);
    case DipoleMethod::polar:
      return run_polar(job, group);
    case DipoleMethod::helical:
      return run_helical(waves, job, group);
  }
}

}  // namespace creepwave
