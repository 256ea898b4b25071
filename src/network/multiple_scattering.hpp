#pragma once

#include <array>
#include <memory>
#include <vector>

#include "antennas/scatterer.hpp"

namespace creepwave {

/// What a body adds to the impedances between the moments of a basis.
struct ScatteredField {
  std::shared_ptr<const FieldBasis> basis;
  ComplexMatrix values;
  /// Changes of the values, each at least as large as one of their errors. The first is the body's.
  std::vector<ComplexMatrix> error_bounds;
  /// The same for what it sends back of the nodes' ripple, which those nodes cannot tell from a
  /// smooth field. Empty if they have none.
  ComplexMatrix ripple;
  /// If it serves only the moments that these orthonormal columns span, each matrix is times them.
  std::shared_ptr<const RealMatrix> span = nullptr;
  /// Its matrices are still the fields between the nodes. A large basis transforms the few currents
  /// that they multiply for far less.
  bool is_on_nodes = false;

  /// One of its matrices, times some moments.
  [[nodiscard]] ComplexColumn times(const ComplexMatrix& matrix,
                                    const ComplexColumn& moments) const;
  [[nodiscard]] ComplexMatrix times(const ComplexMatrix& matrix,
                                    const ComplexMatrix& moments) const;
  [[nodiscard]] ComplexMatrix times(const ComplexMatrix& matrix, const RealMatrix& moments,
                                    int threads) const;
  /// The real part of one of its matrices, times some moments.
  [[nodiscard]] ComplexColumn real_times(const RealMatrix& real_part,
                                         const ComplexColumn& moments) const;
  [[nodiscard]] ScatteredField on_span(std::shared_ptr<const RealMatrix> columns,
                                       int threads) const;

 private:
  [[nodiscard]] ComplexMatrix operands(const ComplexMatrix& moments) const;
  [[nodiscard]] ComplexMatrix results(ComplexMatrix products) const;
};

/// An antenna's current for some currents at its ports.
struct AntennaCurrent {
  /// Twice the complex power that it accepts. For 1 A at one port, that port's impedance.
  Complex impedance;
  /// Of the metal and the loads, and the rest, which may be too small to find by a difference.
  double ohmic_resistance = 0;
  double outer_resistance = 0;
  /// At or above the relative error of the second.
  double outer_error = 0;
  /// The part of the first that is in a board's dielectrics.
  double dielectric_resistance = 0;

  ComplexColumn current;
  /// A change of it that is at least as large as its error.
  ComplexColumn change;
  /// The root of the power that `change` would deliver, over that of the current.
  double change_size = 0;
  /// Of both, on the basis of the scattered field, if there is one.
  std::array<ComplexColumn, 2> moments;

  ImpedanceError mesh_error;
  std::vector<double> cell_errors;
  ImpedanceError basis_error;
  /// For each of ScatteredField::error_bounds.
  std::vector<ImpedanceError> field_errors;
  ImpedanceError simplification_error;
  /// With that of the arithmetic, which nothing lessens.
  ImpedanceError error;
};

/// A scatterer, with all that goes to and fro between it and a body. Immutable.
class MultipleScattering {
 public:
  /// `field` is null without a body.
  MultipleScattering(std::shared_ptr<const Scatterer> scatterer,
                     std::shared_ptr<const ScatteredField> field, int threads);

  [[nodiscard]] const std::shared_ptr<const Scatterer>& scatterer() const { return scatterer_; }
  [[nodiscard]] const std::shared_ptr<const ScatteredField>& field() const { return field_; }
  /// That of Scatterer::rougher, or null.
  [[nodiscard]] const MultipleScattering* rougher() const { return rougher_.get(); }

  /// As Scatterer::solve.
  [[nodiscard]] ComplexMatrix solve(Grade grade, const ComplexMatrix& fields) const;
  /// The same with the ports open.
  [[nodiscard]] ComplexMatrix induced(Grade grade, const ComplexMatrix& fields) const;
  /// For 1 A at each port in turn, with the others open: the currents, and the ports' voltages.
  [[nodiscard]] const ComplexMatrix& driven(Grade grade) const { return of(grade).driven; }
  [[nodiscard]] const ComplexMatrix& impedances(Grade grade) const { return of(grade).impedances; }

  [[nodiscard]] Scatterer::Resistances resistances(const ComplexColumn& current) const;
  /// With its errors.
  [[nodiscard]] AntennaCurrent excite(const ComplexColumn& port_currents) const;

 private:
  struct System {
    /// Of the identity plus one round trip, among the moments or among the unknowns.
    Factors round_trips;
    /// For the first way: what each moment of a field drives in the scatterer alone. Empty if that
    /// is dearer than a second solve each time.
    ComplexMatrix responses;
    ComplexMatrix driven;
    ComplexMatrix impedances;
  };
  class ErrorBudget;

  [[nodiscard]] const System& of(Grade grade) const {
    return systems_[static_cast<std::size_t>(grade)];
  }
  [[nodiscard]] Excitation excitation(Grade grade, const ComplexColumn& port_currents) const;

  std::shared_ptr<const Scatterer> scatterer_;
  std::shared_ptr<const ScatteredField> field_;
  int threads_;
  RealMatrix moments_;
  bool is_among_moments_ = false;
  RealMatrix scattered_resistances_;
  std::array<System, 2> systems_;
  std::shared_ptr<const MultipleScattering> rougher_;
};

}  // namespace creepwave
