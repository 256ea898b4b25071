#pragma once

#include <map>
#include <string>

#include "links/link_solver.hpp"

namespace creepwave {

/// The ends of links that have a mesh, over a band. Jobs that differ only in their places may
/// share them, one after another.
class EndSweeps {
 public:
  /// About those that will be asked for.
  explicit EndSweeps(std::span<const double> frequencies)
      : frequencies_(frequencies.begin(), frequencies.end()) {}

  [[nodiscard]] const MountedSweep& of(const LinkJob& job, const PlacedAntenna& antenna);

 private:
  struct End {
    PlacedAntenna antenna;
    std::unique_ptr<const MountedSweep> sweep;
  };

  std::vector<double> frequencies_;
  std::map<std::pair<std::string, std::array<double, 3>>, End> ends_;
};

}  // namespace creepwave
