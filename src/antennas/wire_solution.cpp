// Galerkin's impedance is stationary: a change D of the matrix moves it by I^T D I. So the coarse
// mesh is out by its residual times the current that it lacks, and sums of the sizes of such terms
// cannot cancel by chance (docs/methods.md, "Wires").

#include "antennas/wire_solution.hpp"

#include <algorithm>
#include <numeric>

#include "antennas/free_matrix.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

double sum_of_sizes(const ComplexColumn& a, const ComplexColumn& b) {
  return (a.cwiseAbs2().array() * b.cwiseAbs2().array()).sqrt().sum();
}

/// The real part of a symmetric matrix, times a column.
ComplexColumn resistive(const ComplexMatrix& matrix, const ComplexColumn& column) {
  ComplexColumn result = ComplexColumn::Zero(column.size());
  for (Eigen::Index j = 0; j < column.size(); ++j) {
    result += column[j] * matrix.col(j).real();
  }
  return result;
}

double resistance_for(const ComplexMatrix& matrix, const ComplexColumn& current) {
  return reaction(current.conjugate(), resistive(matrix, current)).real();
}

class MeshSolver {
 public:
  MeshSolver(std::shared_ptr<const WireMesh> mesh, double frequency, const WireEcho* echo,
             int threads)
      : echo_(echo),
        matrix_(free_matrix(*mesh, frequency, threads)),
        loads_(load_matrix(*mesh, frequency)),
        feed_(mesh->mean_over(mesh->structure().feed).cast<Complex>()) {
    found_.mesh = std::move(mesh);
    found_.wavenumber = 2 * pi * frequency / speed_of_light;
    diagonal_ = matrix_.diagonal();
    if (loads_.size() > 0) {
      matrix_ += loads_;
    }
    if (echo != nullptr) {
      moments_ = found_.wavenumber * echo->panels->moments(*found_.mesh);
      matrix_ += sandwich(moments_, echo->values, moments_);
    }
    const Eigen::Index coarse = found_.mesh->coarse_unknowns();
    found_.factors = Factors(matrix_);
    found_.coarse_factors = Factors(matrix_.topLeftCorner(coarse, coarse));
    const ComplexColumn driven = found_.factors.solve(feed_);
    const Complex impedance = 1.0 / reaction(feed_, driven);
    found_.current = impedance * driven;
    // This keeps its digits beside a far larger reactance.
    found_.impedance = {resistance_for(matrix_, found_.current), impedance.imag()};
    found_.change = ComplexColumn::Zero(feed_.size());
    measure_mesh();
  }

  [[nodiscard]] double mesh_error() const { return found_.mesh_error.worst(); }

  /// Each cell's error over what it may have, if all are to fall by `wanted`. The least are spared.
  [[nodiscard]] std::vector<double> excess(double wanted) const {
    std::vector<double> sorted = cell_errors_;
    std::ranges::sort(sorted);
    double spare = 0.5 * std::reduce(sorted.begin(), sorted.end()) / wanted;
    std::size_t first = 0;
    for (; first + 1 < sorted.size() && spare > sorted[first]; ++first) {
      spare -= sorted[first];
    }
    // Mirror images are refined alike, and the worst cells first, since they spoil the others.
    const double allowed = std::max(0.99 * sorted[first], sorted.back() / 300);
    std::vector<double> result = cell_errors_;
    for (double& error : result) {
      error /= allowed;
    }
    return result;
  }

  WireSolution finish() && {
    found_.error = found_.mesh_error;
    if (echo_ != nullptr) {
      measure_echo();
    }
    found_.ohmic_resistance = loads_.size() > 0 ? resistance_for(loads_, found_.current) : 0;
    const double stored = sum_of_sizes(found_.current.cwiseAbs2().cast<Complex>(), diagonal_);
    // The resistance is the remainder of terms that are larger by the square of the wavelength over
    // the size.
    const double size = found_.wavenumber *
                        std::ranges::max(found_.mesh->structure().wires, {}, &Wire::length).length;
    found_.error +=
        {kernel_rule_error * (1 + std::min(stored, magnetic_size()) / std::abs(found_.impedance)) +
             8 * roundoff * stored / std::abs(found_.impedance),
         kernel_rule_error + 200 * roundoff / (size * size)};
    if (!(found_.impedance.real() > 0 && std::isfinite(found_.error.whole + found_.error.real))) {
      found_.error.real = HUGE_VAL;
      found_.error.whole = found_.error.whole >= 0 ? found_.error.whole : HUGE_VAL;
    }
    return std::move(found_);
  }

 private:
  /// About the reactance of the current's own inductance, which its charge's cancels at a
  /// resonance.
  [[nodiscard]] double magnetic_size() const {
    double sum = 0;
    for (const WireMesh::Cell& cell : found_.mesh->cells()) {
      for (const WireMesh::Term& term : cell.terms) {
        sum += term.shape < 2 ? std::norm(found_.current[term.unknown]) * cell.length() : 0;
      }
    }
    return found_.wavenumber * sum;
  }

  /// By Cauchy's inequality, since the real part of a passive matrix is positive.
  ImpedanceError add_change(const ComplexColumn& change, double whole, double real) {
    const double resistance = std::abs(found_.impedance.real());
    const double size = std::sqrt(std::abs(resistance_for(matrix_, change)) / resistance);
    found_.change += change;
    found_.change_size += size;
    return {whole / std::abs(found_.impedance), size * (2 + size) + real / resistance};
  }

  void measure_mesh() {
    const ComplexColumn driven = found_.coarse_factors.solve(feed_);
    const Complex impedance = 1.0 / reaction(feed_, driven);
    const ComplexColumn coarse = impedance * driven;
    const ComplexColumn residual = product(matrix_, coarse) - impedance * feed_;
    for (const WireMesh::Cell& cell : found_.mesh->cells()) {
      double& error = cell_errors_.emplace_back();
      for (const WireMesh::Term& term : cell.terms) {
        if (term.unknown >= found_.mesh->coarse_unknowns()) {
          error += std::abs(residual[term.unknown] * found_.current[term.unknown]);
        }
      }
    }
    found_.mesh_error = add_change(found_.current - coarse,
                                   std::reduce(cell_errors_.begin(), cell_errors_.end()), 0);
  }

  /// The change of the current that this change of the panels' field brings, with the feed's kept.
  [[nodiscard]] ComplexColumn response_to(const ComplexColumn& field) const {
    const ComplexColumn free =
        found_.factors.solve(product(ComplexMatrix(field.transpose()), moments_).transpose());
    return reaction(feed_, free) * found_.current - free;
  }

  void measure_echo() {
    ComplexColumn moments = ComplexColumn::Zero(moments_.rows());
    for (Eigen::Index j = 0; j < moments_.cols(); ++j) {
      moments += found_.current[j] * moments_.col(j);
    }
    for (const ComplexMatrix& doubt : echo_->doubts) {
      const ComplexColumn field = product(doubt, moments);
      found_.error += found_.echo_errors.emplace_back(
          add_change(response_to(field), sum_of_sizes(moments, field),
                     sum_of_sizes(moments, resistive(doubt, moments))));
    }
    // A current with few moments still has the error of Gauss's rule, the square of the tail's.
    const auto left_out = [&](const ComplexColumn& field) {
      const ComplexColumn tail = echo_->panels->tail_of(field);
      return 2 * sum_of_sizes(moments, tail) +
             moments.norm() * tail.squaredNorm() / (field.norm() + 1e-300);
    };
    const ComplexColumn field = product(echo_->values, moments);
    found_.panel_error = add_change(response_to(echo_->panels->tail_of(field)), left_out(field),
                                    left_out(resistive(echo_->values, moments)));
    found_.error += found_.panel_error;
  }

  const WireEcho* echo_;
  ComplexMatrix matrix_;
  ComplexMatrix loads_;
  ComplexColumn feed_;
  ComplexColumn diagonal_;
  /// Of each unknown on the echo's panels, times k0.
  RealMatrix moments_;
  std::vector<double> cell_errors_;
  WireSolution found_;
};

}  // namespace

WireSolution solve_on_mesh(std::shared_ptr<const WireMesh> mesh, double frequency,
                           const WireEcho* echo, double tolerance, int threads) {
  constexpr int most_refinements = 14;
  for (int refinement = 0;; ++refinement) {
    MeshSolver solver(mesh, frequency, echo, threads);
    const double wanted = solver.mesh_error() / std::max(tolerance, kernel_rule_error);
    mesh = wanted > 1 && std::isfinite(wanted) && refinement < most_refinements
               ? mesh->refined(solver.excess(wanted), threads)
               : nullptr;
    if (!mesh) {
      return std::move(solver).finish();
    }
  }
}

}  // namespace creepwave
