#pragma once

#include <span>
#include <vector>

#include "bodies/cylinder/plans/dipole_route.hpp"

namespace creepwave {

/// An observer of a dipole along one axis, on its way through a method.
struct DipoleTask {
  DipoleObserver observer;
  DipoleRoute route;
  /// Its place in the caller's list.
  std::size_t owner;
  UnitDipoleField field{};
};

/// Observers that go through one integral, in the order of `comes_before`.
struct DipoleGroup {
  DipoleRoute route;
  std::vector<DipoleTask*> members;
};

/// Gathers the tasks that gain from sharing the body's response. Some move to the method `rings`,
/// if `may_interpolate` allows it for their owners.
std::vector<DipoleGroup> group_tasks(const TunedCylinder& body, std::span<DipoleTask> tasks,
                                     const std::vector<bool>& may_interpolate);

/// Runs a group's method, and fills the fields of its members.
void run_group(const CylinderWaves& waves, const DipoleGroup& group, int threads);

}  // namespace creepwave
