#pragma once

#include "antennas/board/solving/solution.hpp"
#include "bodies/unbounded_wave.hpp"

namespace creepwave::board {

/// The sources of two sums of a solution's states, ready for many points. The solution must outlive
/// it. Vectors are along the board's axes.
class NearField {
 public:
  NearField(const Solution& solution, const std::array<ComplexColumn, 2>& amplitudes,
            double wavenumber);

  /// E and H of each, in the units of bodies/currents.hpp.
  [[nodiscard]] std::array<std::array<ComplexVector, 2>, 2> at(Vector3 point) const;
  /// Of their currents, for each metre. NaN farther than `resolution` from the metal.
  [[nodiscard]] std::array<ComplexVector, 2> densities_at(Vector3 point, double resolution) const;

 private:
  /// What a node stands for.
  struct Source {
    Vector3 place;
    std::array<ComplexVector, 2> current{};
    /// Of the flows, and the rest, which has only its static field.
    std::array<Complex, 2> flow_charge{};
    std::array<Complex, 2> other_charge{};
  };
  /// A cell of the surface, or a sheet of a volume.
  struct Patch {
    Cell cell;
    Counts counts;
    CellShape shape{cell};
    std::vector<Source> sources = {};
    /// For a sheet, with the sign of its Column.
    std::size_t medium = 0;
    double thickness = 0;
  };
  using Bounds = std::array<std::array<double, 2>, 2>;

  [[nodiscard]] std::vector<Source> sources_on(std::size_t patch, const CellRule& rule) const;
  void add(std::span<const Source> sources, Vector3 point,
           std::array<std::array<ComplexVector, 2>, 2>& sums) const;

  Unknowns unknowns_;
  std::vector<SmoothFields> smooth_;
  double wavenumber_;
  /// Each has a column for each sum.
  ComplexMatrix currents_;
  ComplexMatrix flow_charges_;
  ComplexMatrix other_charges_;
  std::vector<ComplexMatrix> flows_;
  std::vector<Patch> patches_;
};

}  // namespace creepwave::board
