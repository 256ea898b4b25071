// Galerkin's impedance is stationary: a change D of the matrix moves it by I^T D I. So the coarse
// mesh is out by its residual times the current that it lacks, and sums of the sizes of such terms
// cannot cancel by chance (docs/methods.md, "Wires").

#include "antennas/wire/wire_scatterer.hpp"

#include <algorithm>
#include <numeric>

#include "antennas/wire/free_matrix.hpp"
#include "antennas/wire/joint_detail.hpp"
#include "antennas/wire/own_wave.hpp"
#include "antennas/wire/panels.hpp"
#include "numeric/constants.hpp"
#include "numeric/reactions.hpp"

namespace creepwave {
namespace {

double inductive_size(const WireMesh& mesh, const ComplexColumn& current, double wavenumber) {
  double sum = 0;
  for (const WireMesh::Cell& cell : mesh.cells()) {
    for (const WireMesh::Term& term : cell.terms) {
      sum += term.shape < 2 ? std::norm(current[term.unknown]) * cell.length() : 0;
    }
  }
  return wavenumber * sum;
}

/// With the whole matrix.
class DenseWires final : public WireScatterer {
 public:
  DenseWires(const WireMesh& mesh, const Surroundings& surroundings, int threads)
      : WireScatterer(mesh.shared_from_this(), surroundings),
        matrix_(free_matrix(mesh, surroundings.frequency, threads)),
        diagonal_(matrix_.diagonal()) {
    factorise(matrix_, load_matrix(mesh, surroundings.frequency), mesh.coarse_unknowns(), threads);
  }

  [[nodiscard]] const RealMatrix& feeds() const override { return wire_mesh().feeds(); }

  [[nodiscard]] RealMatrix moments(const FieldBasis& basis) const override {
    return surroundings().wavenumber * as_panels(basis).moments(wire_mesh());
  }

  [[nodiscard]] MeshErrors measure(const Excitation& fine, const Excitation& coarse,
                                   const RealMatrix& moments, Complex impedance,
                                   double /*outer_resistance*/) const override {
    ComplexColumn residual = product(matrix_, coarse.current) - applied(feeds(), coarse.voltages);
    if (coarse.scattered.size() > 0) {
      residual += projected(moments, coarse.scattered);
    }
    return errors_of(fine.current, residual, diagonal_, impedance);
  }

 private:
  [[nodiscard]] ComplexColumn on_mesh(const ComplexColumn& current) const override {
    return current;
  }

  ComplexMatrix matrix_;
  ComplexColumn diagonal_;
};

}  // namespace

std::shared_ptr<const Scatterer> WireMesh::solve(const Surroundings& surroundings,
                                                 int threads) const {
  return std::make_shared<const DenseWires>(*this, surroundings, threads);
}

void WireScatterer::factorise(ComplexMatrix& matrix, const ComplexMatrix& loads,
                              Eigen::Index coarse, int threads) {
  radiation_ = matrix.real();
  if (loads.size() > 0) {
    ohmic_ = loads.real();
    matrix += loads;
  }
  factors_ = {Factors(matrix, threads), Factors(matrix.topLeftCorner(coarse, coarse), threads)};
}

ComplexMatrix WireScatterer::solve(Grade grade, const ComplexMatrix& fields, int threads) const {
  return factors_[static_cast<std::size_t>(grade)].solve(fields, threads);
}

Scatterer::Resistances WireScatterer::resistances(const ComplexColumn& current) const {
  return {resistance_for(radiation_, current), resistance_for(ohmic_, current)};
}

double WireScatterer::stored_reactance(const ComplexColumn& current) const {
  // Each vertex counts in two cells, and ln(length / radius) / 2 pi is about a half.
  return inductive_size(wire_mesh(), on_mesh(current), surroundings().wavenumber) / 4;
}

std::array<std::array<ComplexVector, 2>, 2> WireScatterer::own_waves(
    const std::array<const ComplexColumn*, 2>& currents, Vector3 offset) const {
  return own_waves_of(wire_mesh(), {on_mesh(*currents[0]), on_mesh(*currents[1])},
                      surroundings().wavenumber, offset);
}

MeshErrors WireScatterer::errors_of(const ComplexColumn& current, const ComplexColumn& residual,
                                    const ComplexColumn& diagonal, Complex impedance) const {
  // At a bend the charge has detail down to the wire's radius, which two degrees show only in part.
  constexpr double joint_margin = 4;
  const WireMesh& mesh = wire_mesh();
  const double wavenumber = surroundings().wavenumber;
  MeshErrors found{.cells = unseen_at_joints(mesh, current, wavenumber)};
  found.unseen = std::reduce(found.cells.begin(), found.cells.end()) / std::abs(impedance);
  double plain = 1e-300;
  for (std::size_t c = 0; c < found.cells.size(); ++c) {
    const WireMesh::Cell& cell = mesh.cells()[c];
    double error = 0;
    bool is_at_joint = false;
    for (const WireMesh::Term& term : cell.terms) {
      if (term.unknown >= mesh.coarse_unknowns()) {
        error += std::abs(residual[term.unknown] * current[term.unknown]);
      }
      is_at_joint =
          is_at_joint || (term.shape < 2 && cell.vertices[term.shape] < mesh.structure().joints);
    }
    plain += error;
    error *= is_at_joint ? joint_margin : 1;
    found.seen += error;
    found.cells[c] += error;
  }
  found.margin = std::max(1.0, found.seen / plain);

  const double stored = sum_of_sizes(current.cwiseAbs2().cast<Complex>(), diagonal);
  const double cancelled = std::min(stored, inductive_size(mesh, current, wavenumber));
  // The resistance is the remainder of terms that are larger by the square of the wavelength over
  // the size.
  const double size =
      wavenumber * std::ranges::max(mesh.structure().wires, {}, &Wire::length).length;
  found.fixed = {kernel_rule_error +
                     (kernel_rule_error * cancelled + 8 * roundoff * stored) / std::abs(impedance),
                 kernel_rule_error + 200 * roundoff / (size * size)};
  return found;
}

}  // namespace creepwave
