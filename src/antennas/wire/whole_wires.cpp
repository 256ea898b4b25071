// Wires that are solved in all of their mesh's unknowns.

#include "antennas/wire/free_matrix.hpp"
#include "antennas/wire/sleeve_matrix.hpp"
#include "antennas/wire/wire_basis.hpp"
#include "antennas/wire/wire_proximity.hpp"
#include "antennas/wire/wire_scatterer.hpp"
#include "numeric/reactions.hpp"

namespace creepwave {
namespace {

class WholeWires : public WireScatterer {
 public:
  WholeWires(const WireMesh& mesh, const Surroundings& surroundings, int threads)
      : WireScatterer(mesh, surroundings) {
    if (const WireProximity* proximity = mesh.proximity()) {
      of_current_ = proximity->effect(mesh, Multipoles::magnetic, surroundings, threads);
      of_charge_ = proximity->effect(mesh, Multipoles::electric, surroundings, threads);
    }
  }

  [[nodiscard]] const RealMatrix& feeds() const final { return wire_mesh().feeds(); }

  [[nodiscard]] RealMatrix moments(const FieldBasis& basis) const final {
    RealMatrix found = as_wire_basis(basis).moments(wire_mesh());
    found *= surroundings().wavenumber;
    return found;
  }

  [[nodiscard]] MeshErrors measure(const Excitation& fine, const Excitation& coarse,
                                   const RealMatrix& moments, Complex impedance,
                                   double /*outer_resistance*/) const final {
    ComplexColumn residual = -applied(feeds(), coarse.voltages);
    residual.tail(from_coarse_.rows()) +=
        product(from_coarse_, ComplexColumn(coarse.current.head(from_coarse_.cols())));
    if (coarse.scattered.size() > 0) {
      residual += projected(moments, coarse.scattered);
    }
    MeshErrors found = errors_of(fine.current, residual, diagonal_, impedance);
    for (const Crowding* own : {&of_current_, &of_charge_}) {
      if (own->effect) {
        const Complex added = own->reaction(fine.current);
        found.fixed += {own->effect->rel_err * std::abs(added / impedance),
                        own->effect->rel_err * std::abs(added.real() / impedance.real())};
      }
    }
    return found;
  }

  [[nodiscard]] ComplexColumn crowding_drop(const ComplexColumn& current) const final {
    return of_charge_.effect ? of_charge_.drop(current) : ComplexColumn();
  }

 protected:
  /// The charge's takes power in the medium, and the current's in the metal.
  [[nodiscard]] const Crowding& of_charge() const { return of_charge_; }
  [[nodiscard]] const Crowding& of_current() const { return of_current_; }

  /// Keeps what the errors need of the whole matrix.
  template <class Matrix>
  void keep_for_errors(Matrix& matrix) {
    const Eigen::Index all = wire_mesh().unknowns();
    const Eigen::Index coarse = wire_mesh().coarse_unknowns();
    diagonal_.resize(all);
    from_coarse_.resize(all - coarse, coarse);
    for (Eigen::Index column = 0; column < all; ++column) {
      diagonal_[column] = matrix(column, column);
      for (Eigen::Index row = coarse; row < all && column < coarse; ++row) {
        from_coarse_(row - coarse, column) = matrix(row, column);
      }
    }
  }

  [[nodiscard]] double crowding_loss(const ComplexColumn& current) const {
    return of_current_.effect ? current.dot(of_current_.drop(current)).real() : 0;
  }

 private:
  [[nodiscard]] ComplexColumn on_mesh(const ComplexColumn& current) const final { return current; }

  Crowding of_current_;
  Crowding of_charge_;
  /// The rows that the coarse copy lacks, in the columns that it has.
  ComplexMatrix from_coarse_;
  ComplexColumn diagonal_;
};

/// With the whole matrix.
class DenseWires final : public WholeWires {
 public:
  DenseWires(const WireMesh& mesh, const Surroundings& surroundings, int threads)
      : WholeWires(mesh, surroundings, threads) {
    ComplexMatrix matrix = free_matrix(mesh, surroundings, threads);
    const auto add = [&](Eigen::Index row, Eigen::Index column, Complex value) {
      matrix(row, column) += value;
      matrix(column, row) = matrix(row, column);
    };
    of_charge().for_each_entry(add, threads);
    ComplexMatrix of_sleeves;
    add_sleeves(mesh, surroundings, matrix, of_sleeves);
    radiation_ = matrix.real();
    of_current().for_each_entry(add, threads);
    if (of_sleeves.size() > 0) {
      matrix += of_sleeves;
      sleeve_losses_ = of_sleeves.real();
    }
    for (const auto& [row, column, value] : loads()) {
      matrix(row, column) += value;
    }
    keep_for_errors(matrix);
    factors_ = GradedFactors(matrix, mesh.coarse_unknowns(), threads);
  }

  [[nodiscard]] ComplexMatrix solve(Grade grade, const ComplexMatrix& fields,
                                    int threads) const override {
    return factors_.solve(grade, fields, threads);
  }

 private:
  [[nodiscard]] Resistances without_loads(const ComplexColumn& current) const override {
    return {resistance_for(radiation_, current),
            resistance_for(sleeve_losses_, current) + crowding_loss(current)};
  }

  RealMatrix radiation_;
  RealMatrix sleeve_losses_;
  GradedFactors factors_;
};

/// With one triangle. Four in five of the unknowns are polynomials that vanish at both ends of a
/// short cell. Their charges' energy outweighs that of their currents, so they need no pivoting.
class LargeWires final : public WholeWires {
 public:
  LargeWires(const WireMesh& mesh, const Surroundings& surroundings, int threads)
      : WholeWires(mesh, surroundings, threads) {
    SymmetricMatrix<Complex> matrix = free_triangle(mesh, surroundings, threads);
    const auto add = [&](Eigen::Index row, Eigen::Index column, Complex value) {
      matrix(row, column) += value;
    };
    of_charge().for_each_entry(add, threads);
    radiation_ = std::make_unique<const SymmetricMatrix<double>>(real_part(matrix));
    of_current().for_each_entry(add, threads);
    for (const auto& [row, column, value] : loads()) {
      add(row, column, row == column ? value : value / 2.0);
    }
    keep_for_errors(matrix);
    factors_ = std::make_unique<const NestedFactors>(std::move(matrix), threads);
  }

  [[nodiscard]] ComplexMatrix solve(Grade grade, const ComplexMatrix& fields,
                                    int threads) const override {
    return factors_->solve(static_cast<std::size_t>(grade), fields, threads);
  }

  [[nodiscard]] std::array<ComplexMatrix, 2> induced_moments(const RealMatrix& moments,
                                                             int threads) const override {
    return factors_->inverse_between(moments, threads);
  }

 private:
  [[nodiscard]] Resistances without_loads(const ComplexColumn& current) const override {
    return {resistance_for(*radiation_, current), crowding_loss(current)};
  }

  std::unique_ptr<const SymmetricMatrix<double>> radiation_;
  std::unique_ptr<const NestedFactors> factors_;
};

}  // namespace

std::shared_ptr<const Scatterer> WireMesh::solve(const Surroundings& surroundings,
                                                 int threads) const {
  if (unknowns_ >= least_large_unknowns && !has_sleeves()) {
    return std::make_shared<const LargeWires>(*this, surroundings, threads);
  }
  return std::make_shared<const DenseWires>(*this, surroundings, threads);
}

}  // namespace creepwave
