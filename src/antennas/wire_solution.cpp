// Galerkin's impedance is stationary: a change D of the matrix moves it by I^T D I. So the coarse
// mesh is out by its residual times the current that it lacks, and sums of the sizes of such terms
// cannot cancel by chance (docs/methods.md, "Wires").

#include "antennas/wire_solution.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "antennas/wire/joint_detail.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

class MeshSolver {
 public:
  MeshSolver(std::shared_ptr<const WireMesh> mesh, double frequency, const MeshSystem& system,
             const WireEcho* scattered)
      : system_(system),
        echo_(scattered),
        feed_(mesh->mean_over(mesh->structure().feeds.front()).cast<Complex>()) {
    found_.mesh = std::move(mesh);
    found_.wavenumber = 2 * pi * frequency / speed_of_light;
    const ComplexColumn driven = system.solve(MeshSystem::Grade::whole, feed_);
    const Complex impedance = 1.0 / reaction(feed_, driven);
    found_.current = impedance * driven;
    // This keeps its digits beside a far larger reactance.
    found_.outer_resistance = system.resistance_of(found_.current);
    found_.ohmic_resistance = ohmic_of(found_.current);
    found_.impedance = {found_.outer_resistance + found_.ohmic_resistance, impedance.imag()};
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
      found_.echo_moments = system_.moments;
    }
    const double stored =
        sum_of_sizes(found_.current.cwiseAbs2().cast<Complex>(), system_.diagonal);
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
  [[nodiscard]] double ohmic_of(const ComplexColumn& current) const {
    return system_.loads.size() > 0 ? resistance_for(system_.loads.real(), current) : 0;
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
    const double outer = std::abs(system_.resistance_of(change));
    const double size = std::sqrt((outer + std::abs(ohmic_of(change))) / resistance);
    const double outer_size = std::sqrt(outer / std::abs(found_.outer_resistance));
    found_.outer_error += outer_size * (2 + outer_size) + real / std::abs(found_.outer_resistance);
    found_.change += change;
    found_.change_size += size;
    return {whole / std::abs(found_.impedance), size * (2 + size) + real / resistance};
  }

  void measure_mesh() {
    const ComplexColumn driven = system_.solve(MeshSystem::Grade::coarse, feed_);
    const Complex impedance = 1.0 / reaction(feed_, driven);
    const ComplexColumn coarse = impedance * driven;
    const ComplexColumn residual = system_.field_of(coarse) - impedance * feed_;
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

    const std::vector<double> unseen =
        unseen_at_joints(*found_.mesh, found_.current, found_.wavenumber);
    std::ranges::transform(cell_errors_, unseen, cell_errors_.begin(), std::plus());
    // It moves the current, and so the resistance, by about the same share.
    const double share = std::reduce(unseen.begin(), unseen.end()) / std::abs(found_.impedance);
    found_.mesh_error += {share, share};
    found_.outer_error += share;
    found_.change_size += share;
  }

  /// The change of the current that this change of the panels' field brings, with the feed's kept.
  [[nodiscard]] ComplexColumn response_to(const ComplexColumn& field) const {
    const ComplexColumn free =
        system_.solve(MeshSystem::Grade::whole, projected(system_.moments, field));
    return reaction(feed_, free) * found_.current - free;
  }

  void measure_echo() {
    const ComplexColumn moments = applied(system_.moments, found_.current);
    const auto error_from = [&](const ComplexMatrix& error_bound) {
      const ComplexColumn field = product(error_bound, moments);
      return add_change(response_to(field), sum_of_sizes(moments, field),
                        sum_of_sizes(moments, projected(error_bound.real(), moments)));
    };
    for (const ComplexMatrix& error_bound : echo_->error_bounds) {
      found_.error += found_.echo_errors.emplace_back(error_from(error_bound));
    }
    // A current with few moments still has the error of Gauss's rule, the square of the tail's.
    const auto left_out = [&](const ComplexColumn& field) {
      const ComplexColumn tail = echo_->panels->tail_of(field);
      return 2 * sum_of_sizes(moments, tail) +
             moments.norm() * tail.squaredNorm() / (field.norm() + 1e-300);
    };
    const ComplexColumn field = product(echo_->values, moments);
    found_.panel_error = add_change(response_to(echo_->panels->tail_of(field)), left_out(field),
                                    left_out(projected(echo_->values.real(), moments)));
    found_.panel_error += error_from(echo_->ripple);
    found_.error += found_.panel_error;
  }

  const MeshSystem& system_;
  const WireEcho* echo_;
  ComplexColumn feed_;
  std::vector<double> cell_errors_;
  WireSolution found_;
};

}  // namespace

WireSolution solve_on_mesh(std::shared_ptr<const WireMesh> mesh, double frequency,
                           const WireEcho* scattered, double tolerance, int threads) {
  constexpr int most_refinements = 14;
  for (int refinement = 0;; ++refinement) {
    const DenseSystem system(*mesh, frequency, scattered, threads);
    MeshSolver solver(mesh, frequency, system, scattered);
    const double wanted = solver.mesh_error() / std::max(tolerance, kernel_rule_error);
    mesh = wanted > 1 && std::isfinite(wanted) && refinement < most_refinements
               ? mesh->refined(solver.excess(wanted), threads)
               : nullptr;
    if (!mesh) {
      WireSolution found = std::move(solver).finish();
      found.factors = system.factors;
      found.coarse_factors = system.coarse_factors;
      return found;
    }
  }
}

WireSolution solve_system(std::shared_ptr<const WireMesh> mesh, double frequency,
                          const MeshSystem& system, const WireEcho* scattered) {
  return MeshSolver(std::move(mesh), frequency, system, scattered).finish();
}

}  // namespace creepwave
