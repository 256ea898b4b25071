#pragma once

#include <span>
#include <vector>

#include "antennas/board/integrals/sheet_integrals.hpp"
#include "antennas/board/integrals/smooth_grid.hpp"
#include "antennas/board/integrals/static_matrices.hpp"
#include "antennas/board/solving/reduced_equations.hpp"

namespace creepwave::board {

/// Some rows of a matrix.
struct Rows {
  Index first = 0;
  Index count = 0;

  template <class Matrix>
  [[nodiscard]] auto of(Matrix& matrix) const {
    return matrix.middleRows(first, count);
  }
};

/// A state is a column, which holds all that is linear in it. In each medium its polarisation is a
/// smooth field less the gradient of an inner potential. The magnetic field is that of its flows:
/// the current on the metal, and the polarisation's nearest among the smooth fields.
struct StateRows {
  struct Medium {
    /// Among Layout::media.
    std::size_t index;
    /// The part of `flows`, and that among the flows alone.
    Rows flows;
    Rows smooth;
    Rows inner;
    /// Its charge.
    Rows bound;
  };

  /// These come first.
  Rows flows;
  Rows flow_charges;
  /// Free and bound.
  Rows charges;
  std::vector<Medium> media;
  Rows potentials;
  /// The inductances times the flows.
  Rows linked;
  /// For each of Layout::loss_terms, its loss matrix times the current.
  std::vector<Rows> losses;
  /// Those up to here give the energy.
  Index of_energy = 0;
  Rows flow_delays;
  Rows charge_delays;
  Rows grid_charges;
  Rows grid_flows;
  Index size = 0;
};

/// What acts on a board: reactions with its flows, and a potential on their charges.
template <class Matrix>
struct Drive {
  Matrix flows;
  Matrix potentials;
};

/// The equations of a board on one mesh, over a band. Its arguments must outlive it.
class Equations {
 public:
  Equations(const Layout& own_layout, const Unknowns& own_unknowns,
            std::span<const SmoothFields> smooth, double highest_wavenumber, int own_threads);

  /// Whether the terms in R matter on a board of this size.
  static bool is_retarded(const Layout& layout, double highest_wavenumber);

  /// Fills the rows from `linked` to `of_energy`; and those after.
  void link(Eigen::Ref<RealMatrix> states) const;
  void retard(Eigen::Ref<RealMatrix> states) const;
  /// The field of the inductances and of the metal's impedance, of linked states.
  [[nodiscard]] RealMatrix inductive_drop(const RealBlockOf& states) const;
  /// Inner products, which are the sums of the sizes of the reactances at the band's top.
  [[nodiscard]] RealMatrix energies(const RealBlockOf& first, const RealBlockOf& second) const;

  /// For the smooth fields that the coarse mesh lacks: the field along each, and the flow. Twice
  /// their product is what it adds to the electric energy.
  [[nodiscard]] std::array<RealMatrix, 2> finest_fields(const RealBlockOf& states) const;

  /// With no smooth part.
  [[nodiscard]] ReducedEquations reduced(const RealBlockOf& states) const;
  [[nodiscard]] ReducedEquations::Smooth smooth_part(const RealBlockOf& states, double wavenumber,
                                                     const SmoothGrid::Kernel& kernel) const;
  /// All that some states do to the board but through the static field of their charges, times
  /// -i k, and with its sign turned.
  [[nodiscard]] Drive<ComplexMatrix> dynamic_drive(const ComplexMatrix& states, double wavenumber,
                                                   const SmoothGrid::Kernel& kernel) const;

  const Layout& layout;
  const Unknowns& unknowns;
  double highest;
  int threads;
  std::vector<Polarisation> media;
  StaticMatrices matrices;
  SmoothGrid grid;
  /// As SmoothGrid::moments.
  std::array<RealMatrix, 2> on_grid;
  RealMatrix gaps;
  /// For each term of loss, and its impedance over that of free space and the wavenumber, in m.
  std::vector<Eigen::SparseMatrix<double>> losses;
  std::vector<double> loss_lengths;
  /// For each of `media`: a real one, for the static problem.
  std::vector<double> susceptibilities;
  StateRows rows;

 private:
  [[nodiscard]] RealMatrix polarised(std::size_t medium, const RealBlockOf& first,
                                     const RealBlockOf& second) const;
  void lay_rows(std::span<const SmoothFields> smooth);
};

inline double frequency_of(double wavenumber) {
  return wavenumber * speed_of_light / (2 * std::numbers::pi);
}

}  // namespace creepwave::board
