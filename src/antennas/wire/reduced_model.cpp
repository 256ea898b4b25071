// Galerkin's method again, in a few currents. The frequency times the matrix of perfect wires is
// smooth, and is interpolated over the band.

#include "antennas/wire/free_matrix.hpp"
#include "antennas/wire/geometry/groups.hpp"
#include "antennas/wire/wire_basis.hpp"
#include "antennas/wire/wire_scatterer.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"
#include "numeric/reactions.hpp"

namespace creepwave {
namespace {

/// By Gram and Schmidt's method, done twice over.
void extend_span(const ComplexColumn& current, RealMatrix& span) {
  for (Eigen::VectorXd rest : {Eigen::VectorXd(current.real()), Eigen::VectorXd(current.imag())}) {
    const double whole = rest.norm();
    const Eigen::Index count = span.cols();
    for (Eigen::Index k = 0; k < 2 * count; ++k) {
      rest -= span.col(k % count).dot(rest) * span.col(k % count);
    }
    if (rest.norm() > 1e-8 * whole) {
      span.conservativeResize(Eigen::NoChange, count + 1);
      span.col(count) = rest.normalized();
    }
  }
}

/// The unknowns of the wires, in the groups that a snapshot is cut into. Connections shift the
/// current from one conductor to another far faster than its shape on any of them changes.
std::vector<std::vector<Eigen::Index>> parts_of_snapshots(const WireMesh& mesh) {
  const WireStructure& structure = mesh.structure();
  wires::Groups conductors(structure.joints);
  for (const Wire& wire : structure.wires) {
    conductors.unite(wire.joints[0], wire.joints[1]);
  }
  // Those with no connection go together.
  std::vector<std::size_t> part_numbers(structure.joints);
  std::size_t count = 1;
  for (const WireSpan& node : mesh.circuit().nodes()) {
    if (!node.is_node) {
      std::size_t& number = part_numbers[conductors.leader(structure.wires[node.wire].joints[0])];
      number = number == 0 ? count++ : number;
    }
  }
  std::vector<std::vector<Eigen::Index>> parts(count);
  for (const WireMesh::Cell& cell : mesh.cells()) {
    for (const WireMesh::Term& term : cell.terms) {
      parts[part_numbers[conductors.leader(cell.wire->joints[0])]].push_back(term.unknown);
    }
  }
  return parts;
}

/// The band's own nodes suit the body. Between the far ends of a large antenna the phase may turn
/// by more than they follow: Chebyshev's coefficients of exp(i z x) are at most 2 (z / 2)^n / n!.
ChebyshevBand band_for_matrix(const WireMesh& mesh, const ChebyshevBand& band) {
  constexpr double most_tail = 1e-6;
  constexpr std::size_t most_degree = 32;
  const auto distance_from = [](Vector3 place) {
    return [place](const WireMesh::Cell& cell) { return length_of(cell.at(0).place - place); };
  };
  Vector3 end = mesh.cells().front().at(0).place;
  double width = 0;
  for (int pass = 0; pass < 2; ++pass) {
    const auto farthest = std::ranges::max_element(mesh.cells(), {}, distance_from(end));
    width = distance_from(end)(*farthest);
    end = farthest->at(0).place;
  }
  const std::span<const double> nodes = band.nodes();
  const double half_phase = pi / 2 * (nodes.back() - nodes.front()) * width / speed_of_light;
  std::size_t degree = 1;
  for (double tail = 1; tail > most_tail && degree < most_degree; ++degree) {
    tail *= half_phase / static_cast<double>(degree);
  }
  return degree < nodes.size() ? band : ChebyshevBand(nodes.front(), nodes.back(), degree);
}

struct ReducedWireModel final : ReducedModel {
  ReducedWireModel(const WireMesh& own_mesh, const ChebyshevBand& own_band,
                   const Snapshots& snapshots)
      : mesh(own_mesh),
        owner(own_mesh.shared_from_this()),
        band(own_band),
        solve_in_middle(snapshots.solve_in_middle),
        basis(snapshots.basis),
        span(RealMatrix::Identity(mesh.unknowns(), mesh.circuit().unknowns())),
        images(band.nodes().size()),
        matrices(band.nodes().size()) {
    const std::vector<std::vector<Eigen::Index>> parts = parts_of_snapshots(mesh);
    for (const Grade grade : {Grade::coarse, Grade::fine}) {
      coarse_size = span.cols();
      for (const ComplexColumn& current : snapshots.currents[static_cast<std::size_t>(grade)]) {
        for (const std::vector<Eigen::Index>& part : parts) {
          ComplexColumn own = ComplexColumn::Zero(current.size());
          for (const Eigen::Index unknown : part) {
            own[unknown] = current[unknown];
          }
          extend_span(own, span);
        }
      }
    }
    feeds = span.transpose().lazyProduct(mesh.feeds());
    if (basis) {
      mesh_moments = as_wire_basis(*basis).moments(mesh);
      moments = mesh_moments.lazyProduct(span);
    }
  }

  void take(std::size_t node, const ComplexMatrix& matrix) {
    images[node] = band.nodes()[node] * product(matrix, span);
    matrices[node] = product(ComplexMatrix(images[node].transpose()), span);
    if (node == 0) {
      diagonal = matrix.diagonal();
    }
  }

  void finish() {
    for (std::size_t k = 0; k < tails.size(); ++k) {
      tails[k] = blend(matrices, band.coefficient(matrices.size() - 1 - k));
    }
  }

  [[nodiscard]] std::shared_ptr<const Scatterer> at(const Surroundings& surroundings,
                                                    double tolerance) const override;

  const WireMesh& mesh;
  std::shared_ptr<const AntennaMesh> owner;
  ChebyshevBand band;
  std::function<ComplexColumn(const ComplexColumn&)> solve_in_middle;
  std::shared_ptr<const FieldBasis> basis;
  /// Orthonormal currents. The first are the circuit's own unknowns, and then come the coarse
  /// mesh's.
  RealMatrix span;
  Eigen::Index coarse_size = 0;
  RealMatrix feeds;
  /// On `basis`, of the mesh's unknowns and of the span.
  RealMatrix mesh_moments;
  RealMatrix moments;
  /// At each node: the frequency times the matrix times the span, and that within the span.
  std::vector<ComplexMatrix> images;
  std::vector<ComplexMatrix> matrices;
  /// The last two coefficients of the second.
  std::array<ComplexMatrix, 2> tails;
  /// At the lowest node.
  ComplexColumn diagonal;
};

/// The model must outlive it.
class ReducedWires final : public WireScatterer {
 public:
  ReducedWires(const ReducedWireModel& model, const Surroundings& surroundings, double tolerance)
      : WireScatterer(model.mesh, surroundings), model_(model), tolerance_(tolerance) {
    std::vector<double> weights = model.band.weights(surroundings.frequency);
    for (double& weight : weights) {
      weight /= surroundings.frequency;
    }
    images_ = blend(model.images, weights);
    ComplexMatrix matrix = blend(model.matrices, weights);
    radiation_ = matrix.real();
    if (!loads().empty()) {
      const RealMatrix rows = model.span.transpose();
      ComplexMatrix loaded = ComplexMatrix::Zero(rows.rows(), rows.cols());
      for (const auto& [row, column, value] : loads()) {
        loaded.col(row) += value * rows.col(column);
      }
      images_ += loaded.transpose();
      matrix += product(loaded, model.span);
    }
    factors_ = GradedFactors(matrix, model.coarse_size, 1);
  }

  [[nodiscard]] ComplexMatrix solve(Grade grade, const ComplexMatrix& fields,
                                    int threads) const override {
    return factors_.solve(grade, fields, threads);
  }

  [[nodiscard]] const RealMatrix& feeds() const override { return model_.feeds; }

  [[nodiscard]] RealMatrix moments(const FieldBasis& basis) const override {
    const double wavenumber = surroundings().wavenumber;
    if (&basis == model_.basis.get()) {
      return wavenumber * model_.moments;
    }
    return wavenumber * as_wire_basis(basis).moments(model_.mesh).lazyProduct(model_.span);
  }

  [[nodiscard]] MeshErrors measure(const Excitation& fine, const Excitation& coarse,
                                   const RealMatrix& /*moments*/, Complex impedance,
                                   double outer_resistance) const override {
    // A resonance that the span lacks could add the square of the correction, times its Q.
    constexpr double most_correction = 0.03;
    const ComplexColumn current = on_mesh(fine.current);
    MeshErrors found = errors_of(current, residual_of(coarse), model_.diagonal, impedance);
    // Twice, since the solver is that of another frequency.
    const ComplexColumn step = 2 * model_.solve_in_middle(-residual_of(fine));
    // A circuit's unknowns may be far larger than the wires', or far smaller.
    const Eigen::Index of_wires = current.size() - model_.mesh.circuit().unknowns();
    const double correction = std::max(step.norm() / current.norm(),
                                       step.tail(of_wires).norm() / current.tail(of_wires).norm());
    found.fixed_change = correction;
    found.fixed +=
        {correction < most_correction * tolerance_ ? correction : HUGE_VAL, 2 * correction};
    found.fixed_outer += 2 * correction;
    if (model_.basis) {
      found.fixed_moments = surroundings().wavenumber * applied(model_.mesh_moments, step);
    }
    const ComplexColumn& shares = fine.current;
    const double frequency = surroundings().frequency;
    for (const ComplexMatrix& tail : model_.tails) {
      const double whole =
          2 * sum_of_sizes(shares, product(tail, shares)) / (frequency * std::abs(impedance));
      const double real = 2 * sum_of_sizes(shares, projected(tail.real(), shares)) / frequency;
      found.fixed += {whole, 2 * whole + real / std::abs(impedance.real())};
      found.fixed_outer += 2 * whole + real / std::abs(outer_resistance);
    }
    return found;
  }

 private:
  [[nodiscard]] ComplexColumn on_mesh(const ComplexColumn& current) const override {
    return applied(model_.span, current);
  }

  [[nodiscard]] Resistances without_loads(const ComplexColumn& current) const override {
    return {resistance_for(radiation_, current)};
  }

  /// In the mesh's unknowns.
  [[nodiscard]] ComplexColumn residual_of(const Excitation& own) const {
    ComplexColumn residual =
        product(images_, own.current) - applied(model_.mesh.feeds(), own.voltages);
    if (own.scattered.size() > 0) {
      residual += surroundings().wavenumber * projected(model_.mesh_moments, own.scattered);
    }
    return residual;
  }

  const ReducedWireModel& model_;
  double tolerance_;
  ComplexMatrix images_;
  RealMatrix radiation_;
  GradedFactors factors_;
};

std::shared_ptr<const Scatterer> ReducedWireModel::at(const Surroundings& surroundings,
                                                      double tolerance) const {
  return std::make_shared<const ReducedWires>(*this, surroundings, tolerance);
}

}  // namespace

std::vector<std::shared_ptr<const ReducedModel>> WireMesh::reduced(
    const ChebyshevBand& band, std::span<const Snapshots> settings, int threads) const {
  const ChebyshevBand own = band_for_matrix(*this, band);
  std::vector<std::shared_ptr<ReducedWireModel>> models;
  for (const Snapshots& snapshots : settings) {
    models.push_back(std::make_shared<ReducedWireModel>(*this, own, snapshots));
  }
  // One large matrix at a time.
  for_each_job(own.nodes().size(), unknowns_ > many_unknowns ? 1 : threads, [&](std::size_t node) {
    const ComplexMatrix matrix = free_matrix(*this, in_free_space(own.nodes()[node]), threads);
    for (const auto& model : models) {
      model->take(node, matrix);
    }
  });
  for (const auto& model : models) {
    model->finish();
  }
  return {models.begin(), models.end()};
}

}  // namespace creepwave
