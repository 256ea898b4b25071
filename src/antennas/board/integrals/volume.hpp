#pragma once

#include <functional>
#include <vector>

#include "antennas/board/integrals/solenoids.hpp"

namespace creepwave::board {

/// A rule for the inside of one medium: sheets at Gauss's heights, each with a rule.
struct VolumeRule {
  struct Sheet {
    Cell cell;
    CellRule rule;
  };
  /// Sheets that lie over one another.
  struct Pile {
    Index first_node;
    Index nodes_a_sheet;
    int sheets;
    double thickness;
  };

  std::vector<Sheet> sheets;
  std::vector<Pile> piles;
  /// Of one sheet after another.
  std::vector<Cell::Mapped> nodes;
  Eigen::VectorXd volumes;

  /// `half_waves` of the integrand across a cell, along s and t; and its degree in z.
  VolumeRule(const Surface& surface, std::size_t medium,
             const std::function<std::array<double, 2>(const Cell&)>& half_waves, int degree_in_z);

  /// What the sheets' own potentials overstate, near by, of those of the volume that they stand
  /// for: the potential of some moments at the nodes.
  [[nodiscard]] RealMatrix excess_potential(const RealMatrix& moments) const;
};

/// The smooth fields in one medium. They carry the magnetic field of its polarisation, and the part
/// of that which no charge drives.
struct SmoothFields {
  std::size_t medium;
  Box box;
  /// By rising degree. The first `coarse` are those of the coarse mesh.
  std::vector<Solenoid> fields;
  std::size_t coarse = 0;

  /// With about `density` half waves a metre.
  SmoothFields(const Surface& surface, std::size_t own_medium, double density);

  /// For products of these with one another, or with the fields of another box.
  [[nodiscard]] VolumeRule rule(const Surface& surface) const {
    return rule(surface, box, highest_degrees(fields));
  }
  [[nodiscard]] VolumeRule rule(const Surface& surface, const Box& other, Degrees degrees) const;
};

}  // namespace creepwave::board
