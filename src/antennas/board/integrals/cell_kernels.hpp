#pragma once

#include <array>
#include <vector>

#include "antennas/board/integrals/unknowns.hpp"

namespace creepwave::board {

/// Places, by coordinate.
struct Targets {
  std::array<std::vector<double>, 3> coordinates;

  void add(const CellRule& rule) {
    for (const Cell::Mapped& node : rule.nodes) {
      coordinates[0].push_back(node.place.x);
      coordinates[1].push_back(node.place.y);
      coordinates[2].push_back(node.place.z);
    }
  }
  [[nodiscard]] std::size_t size() const { return coordinates[0].size(); }
  [[nodiscard]] Vector3 operator[](std::size_t k) const {
    return {coordinates[0][k], coordinates[1][k], coordinates[2][k]};
  }
};

/// 1 / R, R, and the flux through a cell of the field of a charge at a target, all over 4 pi. They
/// are by target and then by node of the cell's rule. Close to the cell they are changed, so that
/// the rule gives the integral over the cell of what it interpolates, to about exp(-log_accuracy).
/// The rule's own nodes are the targets from `own` on, if that is not past the last.
std::array<RealMatrix, 3> cell_kernels(const Cell& cell, const CellRule& rule,
                                       const Targets& targets, std::size_t own,
                                       double log_accuracy);

/// c += a b, where `a` has so few columns that it does not repay packing.
void add_thin_product(const RealBlockOf& a, const RealBlockOf& b, Eigen::Ref<RealMatrix> c);

}  // namespace creepwave::board
