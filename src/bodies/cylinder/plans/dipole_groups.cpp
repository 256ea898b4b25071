#include "bodies/cylinder/plans/dipole_groups.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "bodies/cylinder/methods/axial/axial_integral.hpp"

namespace creepwave {
namespace {

using Members = std::vector<DipoleTask*>;

/// Each takes memory for its spectrum.
constexpr std::size_t most_columns = 256;
/// The rings hold every order at every node at once.
constexpr double most_ring_orders = 4096;

void sort_members(Members& members) {
  std::ranges::stable_sort(members, comes_before, &DipoleTask::observer);
}

AxialSpan span_of(std::span<DipoleTask* const> members) {
  AxialSpan span;
  for (const DipoleTask* task : members) {
    span.include(task->route.span);
  }
  return span;
}

/// Of sorted members.
struct Counts {
  double channels = 0;
  double columns = 0;

  explicit Counts(std::span<DipoleTask* const> members) {
    for (std::size_t i = 0; i < members.size(); ++i) {
      const DipoleObserver& here = members[i]->observer;
      const DipoleObserver* before = i > 0 ? &members[i - 1]->observer : nullptr;
      channels +=
          before == nullptr || before->site != here.site || before->source != here.source ? 1 : 0;
      columns += before == nullptr || comes_before(*before, here) ? 1 : 0;
    }
  }
};

/// The members of a panel that save most time as rings, if any do. Those nearest to the source
/// would lengthen the spectrum of all, so the end of that is chosen too.
Members choose_ring_members(const TunedCylinder& body, std::span<DipoleTask* const> panel) {
  std::vector<double> ends;
  for (const DipoleTask* task : panel) {
    ends.push_back(task->route.span.end());
  }
  Members best;
  double most_saved = 0;
  for (double end = std::min(std::ranges::max(ends), most_ring_orders / body.size());
       end >= std::ranges::min(ends); end /= 1.3) {
    Members members;
    AxialSpan span;
    std::set<double> heights;
    double direct = 0;
    for (std::size_t i = 0; i < panel.size(); ++i) {
      if (ends[i] <= end) {
        direct += members.empty() || panel[i]->observer.site != members.back()->observer.site
                      ? panel[i]->route.own_time
                      : 0;
        members.push_back(panel[i]);
        span.include(panel[i]->route.span);
        heights.insert(panel[i]->observer.height.high);
      }
    }
    // A ring's orders cost half as much again as a channel's, for being integrated one by one.
    const double passes = std::ceil(static_cast<double>(heights.size()) / most_ring_heights);
    const double saved =
        direct - passes * axial_time(body, span, Precision::standard, 1.5 * ring_nodes, 0);
    if (saved > most_saved && span.end() * body.size() <= most_ring_orders) {
      most_saved = saved;
      best = std::move(members);
    }
  }
  return best;
}

/// `chosen` lie within one ring_width.
void add_rings(const Members& chosen, std::vector<DipoleGroup>& groups) {
  std::set<double> heights;
  for (const DipoleTask* task : chosen) {
    heights.insert(task->observer.height.high);
  }
  const std::vector<double> levels(heights.begin(), heights.end());
  std::vector<Members> by_pass((levels.size() + most_ring_heights - 1) / most_ring_heights);
  for (DipoleTask* task : chosen) {
    const auto level =
        std::ranges::lower_bound(levels, task->observer.height.high) - levels.begin();
    by_pass[static_cast<std::size_t>(level) / most_ring_heights].push_back(task);
  }
  for (Members& members : by_pass) {
    // The nodes must be distinct radii.
    if (members.back()->observer.site.rho > (1 + 1e-6) * members.front()->observer.site.rho) {
      for (DipoleTask* task : members) {
        task->route.method = DipoleMethod::rings;
      }
      const AxialSpan span = span_of(members);
      groups.push_back({{DipoleMethod::rings, Precision::standard, span}, std::move(members)});
    }
  }
}

/// `candidates` are sorted.
void gather_rings(const TunedCylinder& body, const Members& candidates,
                  std::vector<DipoleGroup>& groups) {
  const double log_accuracy = span_of(candidates).log_accuracy;
  for (auto first = candidates.begin(); first != candidates.end();) {
    const DipoleObserver& edge = (*first)->observer;
    const double last = edge.site.rho + ring_width(body, edge.source.site, edge.site, log_accuracy);
    const auto end = std::find_if(first, candidates.end(), [&](const DipoleTask* task) {
      const DipoleObserver& observer = task->observer;
      return observer.source != edge.source || observer.site.region != edge.site.region ||
             observer.site.rho > last;
    });
    if (end - first > static_cast<std::ptrdiff_t>(ring_nodes)) {
      add_rings(choose_ring_members(body, {first, end}), groups);
    }
    first = end;
  }
}

/// Joins groups of the axial method for as long as that saves time.
void merge_axial(const TunedCylinder& body, std::vector<DipoleGroup>& groups) {
  std::vector<Counts> counts;
  counts.reserve(groups.size());
  for (const DipoleGroup& group : groups) {
    counts.emplace_back(group.members);
  }
  const auto time = [&](const AxialSpan& span, Precision precision, const Counts& own) {
    return axial_time(body, span, precision, own.channels, own.columns);
  };
  for (std::size_t i = 0; i < groups.size(); ++i) {
    for (std::size_t j = i + 1; j < groups.size();) {
      DipoleRoute& route = groups[i].route;
      const DipoleRoute& other = groups[j].route;
      AxialSpan both = route.span;
      both.include(other.span);
      Counts sum = counts[i];
      sum.channels += counts[j].channels;
      sum.columns += counts[j].columns;
      // A wider spectrum cancels more, and a polar integral needs a window to start from.
      const bool gains =
          route.precision == other.precision && both.distance > 0 &&
          both.end() < 2 * std::min(route.span.end(), other.span.end()) &&
          both.end() * body.size() < static_cast<double>(most_coupled_orders(body)) &&
          time(both, route.precision, sum) < time(route.span, route.precision, counts[i]) +
                                                 time(other.span, route.precision, counts[j]);
      if (!gains) {
        ++j;
        continue;
      }
      route.span = both;
      groups[i].members.insert(groups[i].members.end(), groups[j].members.begin(),
                               groups[j].members.end());
      sort_members(groups[i].members);
      counts[i] = Counts(groups[i].members);
      groups.erase(groups.begin() + static_cast<std::ptrdiff_t>(j));
      counts.erase(counts.begin() + static_cast<std::ptrdiff_t>(j));
    }
  }
}

void split_by_columns(const DipoleGroup& group, std::vector<DipoleGroup>& groups) {
  const double columns = Counts(group.members).columns;
  const double each = std::ceil(columns / std::ceil(columns / most_columns));
  double taken = each;
  for (std::size_t i = 0; i < group.members.size(); ++i) {
    if (i == 0 || comes_before(group.members[i - 1]->observer, group.members[i]->observer)) {
      if (taken == each) {
        groups.push_back({group.route, {}});
        taken = 0;
      }
      ++taken;
    }
    groups.back().members.push_back(group.members[i]);
  }
}

}  // namespace

std::vector<DipoleGroup> group_tasks(const TunedCylinder& body, std::span<DipoleTask> tasks,
                                     const std::vector<bool>& may_interpolate) {
  Members all;
  for (DipoleTask& task : tasks) {
    all.push_back(&task);
  }
  sort_members(all);
  Members candidates;
  std::ranges::copy_if(all, std::back_inserter(candidates), [&](const DipoleTask* task) {
    const DipoleRoute& route = task->route;
    return may_interpolate[task->owner] && route.method == DipoleMethod::axial &&
           route.precision == Precision::standard && !task->observer.scattered_only &&
           air_between(body, task->observer) < least_carried;
  });
  std::vector<DipoleGroup> groups;
  gather_rings(body, candidates, groups);

  // Those of one class need about the same path and orders.
  std::map<std::tuple<DipoleMethod, Precision, bool, int, int>, Members> classes;
  for (DipoleTask* task : all) {
    const DipoleRoute& route = task->route;
    const bool axial = route.method == DipoleMethod::axial;
    if (route.method != DipoleMethod::rings) {
      classes[{route.method, route.precision, axial && route.span.distance > 0,
               axial ? static_cast<int>(2.5 * std::log(route.span.end())) : 0,
               axial ? static_cast<int>(std::log1p(route.span.height / 100) / 2) : 0}]
          .push_back(task);
    }
  }
  std::vector<DipoleGroup> axial;
  for (auto& [key, members] : classes) {
    DipoleRoute route = members.front()->route;
    route.span = span_of(members);
    (route.method == DipoleMethod::axial ? axial : groups).push_back({route, std::move(members)});
  }
  merge_axial(body, axial);
  for (const DipoleGroup& group : axial) {
    split_by_columns(group, groups);
  }
  return groups;
}

}  // namespace creepwave
