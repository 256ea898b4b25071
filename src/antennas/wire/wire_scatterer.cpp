// Galerkin's impedance is stationary: a change D of the matrix moves it by I^T D I. So the coarse
// mesh is out by its residual times the current that it lacks, and sums of the sizes of such terms
// cannot cancel by chance (docs/methods.md, "Wires").

#include "antennas/wire/wire_scatterer.hpp"

#include <algorithm>
#include <numeric>

#include "antennas/wire/free_matrix.hpp"
#include "antennas/wire/joint_detail.hpp"
#include "antennas/wire/own_wave.hpp"
#include "antennas/wire/placement_rules.hpp"
#include "antennas/wire/wire_proximity.hpp"
#include "numeric/constants.hpp"
#include "numeric/reactions.hpp"

namespace creepwave {
namespace {

double inductive_size(const WireMesh& mesh, const ComplexColumn& current, double wavenumber) {
  const std::array ends{Shapes(-1), Shapes(1)};
  double sum = 0;
  for (const WireMesh::Cell& cell : mesh.cells()) {
    for (const Shapes& end : ends) {
      sum += std::norm(cell.current_at(end, current)[0]) * cell.length();
    }
  }
  return wavenumber * sum;
}

/// A network may transform a large impedance at a gap into a small one at the feed, and the errors
/// of the first do not shrink with it.
double circuit_error(const WireCircuit& circuit, std::span<const MatrixEntry> entries,
                     const ComplexColumn& current) {
  double sum = 0;
  if (circuit.unknowns() > 0) {
    for (const auto& [row, column, value] : entries) {
      sum += row < circuit.unknowns() ? std::abs(current[row] * value * current[column]) : 0;
    }
  }
  return kernel_rule_error * sum + circuit.line_error(current);
}

}  // namespace

// The coarse first, so that the copy of its corner is gone before the larger factors are made.
GradedFactors::GradedFactors(const ComplexMatrix& matrix, Eigen::Index coarse, int threads)
    : coarse_(matrix.topLeftCorner(coarse, coarse), threads) {
  fine_ = Factors(matrix, threads);
}

WireScatterer::WireScatterer(const WireMesh& mesh, const Surroundings& surroundings)
    : Scatterer(mesh.shared_from_this(), surroundings),
      loads_(load_entries(mesh, surroundings.frequency)) {}

Scatterer::Resistances WireScatterer::resistances(const ComplexColumn& current) const {
  Resistances found = without_loads(current);
  if (!loads_.empty()) {
    const ComplexColumn own = on_mesh(current);
    for (const auto& [row, column, value] : loads_) {
      found.ohmic += value.real() *
                     (own[row].real() * own[column].real() + own[row].imag() * own[column].imag());
    }
  }
  return found;
}

double WireScatterer::stored_reactance(const ComplexColumn& current) const {
  // Each vertex counts in two cells, and ln(length / radius) / 2 pi is about a half.
  return inductive_size(wire_mesh(), on_mesh(current), surroundings().wavenumber) / 4;
}

Scatterer::OwnWaves WireScatterer::own_waves(
    const std::array<const ComplexColumn*, 2>& currents) const {
  return [this, own = std::array{on_mesh(*currents[0]), on_mesh(*currents[1])}](Vector3 offset) {
    return own_waves_of(wire_mesh(), own, surroundings(), offset);
  };
}

DrivenCurrents WireScatterer::densely_split(
    const std::array<const ComplexColumn*, 2>& currents) const {
  return densely_split_on(wire_mesh(), {on_mesh(*currents[0]), on_mesh(*currents[1])},
                          surroundings().wavenumber);
}

ComplexMatrix WireScatterer::on_slices(const ComplexMatrix& currents) const {
  ComplexMatrix own(wire_mesh().unknowns(), currents.cols());
  for (Eigen::Index k = 0; k < own.cols(); ++k) {
    own.col(k) = on_mesh(currents.col(k));
  }
  return product(
      creepwave::on_slices(wire_mesh(), WireSlices(wire_mesh().structure()), Multipoles::magnetic),
      own);
}

MeshErrors WireScatterer::errors_of(const ComplexColumn& current, const ComplexColumn& residual,
                                    const ComplexColumn& diagonal, Complex impedance) const {
  // At a bend the charge has detail down to the wire's radius, which two degrees show only in part.
  constexpr double joint_margin = 4;
  const WireMesh& mesh = wire_mesh();
  const double wavenumber = surroundings().wavenumber;
  MeshErrors found{.cells = unseen_at_joints(mesh, current, surroundings())};
  found.has_lossy_ripple = mesh.structure().is_wound || surroundings().region > 0 ||
                           is_inductive_in(mesh.structure(), surroundings());
  found.unseen = std::reduce(found.cells.begin(), found.cells.end()) / std::abs(impedance);
  double plain = 1e-300;
  for (std::size_t c = 0; c < found.cells.size(); ++c) {
    const WireMesh::Cell& cell = mesh.cells()[c];
    double error = 0;
    for (const WireMesh::Term& term : cell.terms) {
      if (term.unknown >= mesh.coarse_unknowns()) {
        error += std::abs(residual[term.unknown] * current[term.unknown]);
      }
    }
    plain += error;
    error *= cell.is_at_joint ? joint_margin : 1;
    found.seen += error;
    found.cells[c] += error;
  }
  // Along close turns the charge follows the ends and joints of its neighbours, which no cell
  // shows. For spirals of thin wire, Z is out by up to 2.8 times what is seen, and R by twice that.
  if (mesh.structure().is_wound && mesh.proximity() != nullptr) {
    constexpr double of_neighbours = 4;
    found.unseen += of_neighbours * found.seen / std::abs(impedance);
    for (double& error : found.cells) {
      error *= 1 + of_neighbours;
    }
  }
  found.margin = std::max(1.0, found.seen / plain);

  const double stored = sum_of_sizes(current.cwiseAbs2().cast<Complex>(), diagonal);
  const double cancelled = std::min(stored, inductive_size(mesh, current, wavenumber));
  // In a grid the resistance is the remainder of terms that are larger by the square of the
  // wavelength over the size.
  const double size =
      wavenumber * std::ranges::max(mesh.structure().wires, {}, &Wire::length).length;
  found.fixed = {
      kernel_rule_error +
          (kernel_rule_error * cancelled + 8 * roundoff * stored) / std::abs(impedance),
      kernel_rule_error + (mesh.has_loop_unknowns() ? 0 : 200 * roundoff / (size * size))};
  const double of_circuit = circuit_error(mesh.circuit(), loads_, current) / std::abs(impedance);
  found.fixed += {of_circuit, 2 * of_circuit};
  return found;
}

}  // namespace creepwave
