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
ComplexColumn resistive(const RealMatrix& matrix, const ComplexColumn& column) {
  const Eigen::VectorXd real = column.real();
  const Eigen::VectorXd imaginary = column.imag();
  ComplexColumn result(column.size());
  for (Eigen::Index j = 0; j < column.size(); ++j) {
    result[j] = {matrix.col(j).dot(real), matrix.col(j).dot(imaginary)};
  }
  return result;
}

double resistance_for(const RealMatrix& matrix, const ComplexColumn& current) {
  return reaction(current.conjugate(), resistive(matrix, current)).real();
}

class MeshSolver {
 public:
  /// `free` is the mesh's free_matrix, and `moments` are its own on the echo's panels.
  MeshSolver(std::shared_ptr<const WireMesh> mesh, double frequency, ComplexMatrix free,
             const WireEcho* echo, const RealMatrix& moments, std::span<const SolverGuide> guides)
      : echo_(echo),
        matrix_(std::move(free)),
        loads_(load_matrix(*mesh, frequency)),
        feed_(mesh->mean_over(mesh->structure().feed).cast<Complex>()) {
    found_.mesh = std::move(mesh);
    found_.wavenumber = 2 * pi * frequency / speed_of_light;
    diagonal_ = matrix_.diagonal();
    if (loads_.size() > 0) {
      matrix_ += loads_;
    }
    if (echo != nullptr) {
      moments_ = found_.wavenumber * moments;
      matrix_ += sandwich(moments_, echo->values, moments_);
    }
    resistances_ = matrix_.real();
    for (const SolverGuide& guide : guides) {
      guided_.emplace_back(matrix_, guide);
    }
    if (guides.empty()) {
      const Eigen::Index coarse = found_.mesh->coarse_unknowns();
      found_.factors = Factors(matrix_);
      found_.coarse_factors = Factors(matrix_.topLeftCorner(coarse, coarse));
    }
    const ComplexColumn driven = solve_for_feed(0);
    const Complex impedance = 1.0 / reaction(feed_, driven);
    found_.current = impedance * driven;
    // This keeps its digits beside a far larger reactance.
    found_.impedance = {resistance_for(resistances_, found_.current), impedance.imag()};
    found_.change = ComplexColumn::Zero(feed_.size());
    measure_mesh();
  }

  /// The largest that the guides needed.
  [[nodiscard]] double correction() const { return correction_; }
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
    found_.ohmic_resistance = loads_.size() > 0 ? resistance_for(loads_.real(), found_.current) : 0;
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
  /// On the whole mesh, or the coarse one.
  ComplexColumn solve_for_feed(std::size_t grade) {
    if (guided_.empty()) {
      return (grade == 0 ? found_.factors : found_.coarse_factors).solve(feed_);
    }
    GuidedSolver::Solved solved = guided_[grade].solve(feed_);
    correction_ = solved.correction <= correction_ ? correction_ : solved.correction;
    return std::move(solved.solution);
  }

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
    const double size = std::sqrt(std::abs(resistance_for(resistances_, change)) / resistance);
    found_.change += change;
    found_.change_size += size;
    return {whole / std::abs(found_.impedance), size * (2 + size) + real / resistance};
  }

  void measure_mesh() {
    const ComplexColumn driven = solve_for_feed(1);
    const Complex impedance = 1.0 / reaction(feed_, driven);
    const ComplexColumn coarse = impedance * driven;
    const ComplexColumn residual = product(matrix_, coarse) - impedance * feed_;
    // At a bend the charge has detail down to the wire's radius, which two degrees show only in
    // part.
    constexpr double joint_margin = 4;
    double plain = 1e-300;
    for (const WireMesh::Cell& cell : found_.mesh->cells()) {
      double error = 0;
      bool is_at_joint = false;
      for (const WireMesh::Term& term : cell.terms) {
        if (term.unknown >= found_.mesh->coarse_unknowns()) {
          error += std::abs(residual[term.unknown] * found_.current[term.unknown]);
        }
        is_at_joint = is_at_joint || (term.shape < 2 &&
                                      cell.vertices[term.shape] < found_.mesh->structure().joints);
      }
      plain += error;
      cell_errors_.push_back((is_at_joint ? joint_margin : 1) * error);
    }
    const double error = std::reduce(cell_errors_.begin(), cell_errors_.end());
    found_.mesh_error =
        add_change(std::max(1.0, error / plain) * (found_.current - coarse), error, 0);
  }

  /// The change of the current that this change of the panels' field brings, with the feed's kept.
  [[nodiscard]] ComplexColumn response_to(const ComplexColumn& field) const {
    const ComplexColumn side = moments_.transpose().lazyProduct(field);
    const ComplexColumn free = guided_.empty() ? ComplexColumn(found_.factors.solve(side))
                                               : guided_[0].solve(side).solution;
    return reaction(feed_, free) * found_.current - free;
  }

  void measure_echo() {
    ComplexColumn moments = ComplexColumn::Zero(moments_.rows());
    for (Eigen::Index j = 0; j < moments_.cols(); ++j) {
      moments += found_.current[j] * moments_.col(j);
    }
    const auto error_from = [&](const ComplexMatrix& doubt) {
      const ComplexColumn field = product(doubt, moments);
      return add_change(response_to(field), sum_of_sizes(moments, field),
                        sum_of_sizes(moments, resistive(doubt.real(), moments)));
    };
    for (const ComplexMatrix& doubt : echo_->doubts) {
      found_.error += found_.echo_errors.emplace_back(error_from(doubt));
    }
    // A current with few moments still has the error of Gauss's rule, the square of the tail's.
    const auto left_out = [&](const ComplexColumn& field) {
      const ComplexColumn tail = echo_->panels->tail_of(field);
      return 2 * sum_of_sizes(moments, tail) +
             moments.norm() * tail.squaredNorm() / (field.norm() + 1e-300);
    };
    const ComplexColumn field = product(echo_->values, moments);
    found_.panel_error = add_change(response_to(echo_->panels->tail_of(field)), left_out(field),
                                    left_out(resistive(echo_->values.real(), moments)));
    found_.panel_error += error_from(echo_->ripple);
    found_.error += found_.panel_error;
  }

  const WireEcho* echo_;
  ComplexMatrix matrix_;
  RealMatrix resistances_;
  ComplexMatrix loads_;
  ComplexColumn feed_;
  ComplexColumn diagonal_;
  /// Of each unknown on the echo's panels, times k0.
  RealMatrix moments_;
  std::vector<GuidedSolver> guided_;
  double correction_ = 0;
  std::vector<double> cell_errors_;
  WireSolution found_;
};

}  // namespace

WireSolution solve_on_mesh(std::shared_ptr<const WireMesh> mesh, double frequency,
                           const WireEcho* echo, double tolerance, int threads) {
  constexpr int most_refinements = 14;
  for (int refinement = 0;; ++refinement) {
    MeshSolver solver(mesh, frequency, free_matrix(*mesh, frequency, threads), echo,
                      echo != nullptr ? echo->panels->moments(*mesh) : RealMatrix(), {});
    const double wanted = solver.mesh_error() / std::max(tolerance, kernel_rule_error);
    mesh = wanted > 1 && std::isfinite(wanted) && refinement < most_refinements
               ? mesh->refined(solver.excess(wanted), threads)
               : nullptr;
    if (!mesh) {
      return std::move(solver).finish();
    }
  }
}

MeshGuide::MeshGuide(std::span<const WireSolution> known, const WirePanels* panels)
    : mesh_(known.front().mesh),
      moments_(panels != nullptr ? panels->moments(*mesh_) : RealMatrix()) {
  const ComplexColumn feed = mesh_->mean_over(mesh_->structure().feed).cast<Complex>();
  for (const auto factors : {&WireSolution::factors, &WireSolution::coarse_factors}) {
    std::vector<ComplexColumn> currents;
    for (const WireSolution& solution : known) {
      currents.emplace_back((solution.*factors).solve(feed));
    }
    guides_.emplace_back(currents, guides_.empty() ? mesh_->unknowns() : mesh_->coarse_unknowns(),
                         known[known.size() / 2].*factors);
  }
}

std::optional<WireSolution> MeshGuide::solve(const ComplexMatrix& free, double frequency,
                                             const WireEcho* echo, double tolerance) const {
  // A resonance that the basis lacks could add the square of the correction, times its Q.
  constexpr double most_correction = 0.02;
  MeshSolver solver(mesh_, frequency, free, echo, moments_, guides_);
  const double correction = solver.correction();
  WireSolution solution = std::move(solver).finish();
  solution.error += {correction, 2 * correction};
  if (correction < most_correction * tolerance && solution.error.worst() <= tolerance) {
    return solution;
  }
  return std::nullopt;
}

}  // namespace creepwave
