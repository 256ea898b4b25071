#pragma once

#include <functional>
#include <vector>

#include "bodies/cylinder/methods/stretch.hpp"

namespace creepwave {

struct PathNode {
  Complex at;
  Complex weight;
};

/// What a rule along a path of a wavenumber must follow.
struct Integrand {
  /// It may be singular anywhere on these.
  std::vector<Stretch> singular;
  /// The radians that it turns along a stretch, for each unit of length.
  std::function<double(const Stretch&)> rate;
  /// From its size at a point to the error wanted.
  std::function<double(Complex)> log_accuracy;
};

struct GaussPanel {
  Stretch stretch;
  std::size_t nodes;
};

/// The start of `rest` that Gauss's rule covers with the fewest nodes for its length.
GaussPanel next_panel(const Integrand& integrand, const Stretch& rest);

/// Along straight lines through `corners`. It stops at `most` nodes, or just past them.
std::vector<PathNode> path_rule(const Integrand& integrand, const std::vector<Complex>& corners,
                                std::size_t most);

}  // namespace creepwave
