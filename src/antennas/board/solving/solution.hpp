#pragma once

#include "antennas/board/solving/mesh_plan.hpp"
#include "antennas/board/solving/reduced_equations.hpp"

namespace creepwave::board {

/// A board on one mesh over one band, in free space: all that is kept of its equations. Its states
/// are those of the fine mesh, and then those of the coarse one.
struct Solution {
  /// Each is by state, as a column.
  struct Medium {
    /// As sums of its solenoids: the smooth field, and the polarisation's nearest among those.
    RealMatrix smooth;
    RealMatrix flows;
    /// The inner potential, times the outward sign of each charge's cell.
    RealMatrix inner;
  };

  MeshPlan plan;
  /// Nothing at the limit of the memory.
  std::optional<MeshPlan> finer = {};
  ReducedEquations equations = {};
  Index fine = 0;
  /// As StateSpan has them, for the fine mesh.
  Index finest = 0;
  double shortfall = 0;
  /// As SmoothGrid::error_at, at the top of the band.
  double grid_error = 0;
  /// As Equations::finest_fields, of the fine states.
  std::array<RealMatrix, 2> finest_fields = {};

  RealMatrix currents = {};
  RealMatrix charges = {};
  RealMatrix flow_charges = {};
  /// For each of MeshPlan::smooth_fields.
  std::vector<Medium> media = {};
};

Solution solution_of(const Layout& layout, double highest, MeshPlan plan, int threads);

/// The reactions of its states with some solenoids: by field, and then by state.
RealMatrix reactions_with(const Solution& solution, const Box& box,
                          std::span<const Solenoid> fields, int threads);

}  // namespace creepwave::board
