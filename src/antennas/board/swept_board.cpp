// Over a sweep in one setting, a few currents span all the others.

#include "antennas/board/board_scatterer.hpp"
#include "antennas/board/integrals/polarisation.hpp"
#include "numeric/reactions.hpp"

namespace creepwave::board {
namespace {

RealMatrix span_of(std::span<const ComplexColumn> currents) {
  RealMatrix parts(currents.front().size(), 2 * currents.size());
  for (std::size_t k = 0; k < currents.size(); ++k) {
    const ComplexColumn unit = currents[k].normalized();
    parts.middleCols(2 * static_cast<Index>(k), 2) << unit.real(), unit.imag();
  }
  std::vector<Index> kept;
  return real_product(parts,
                      orthonormal_sums(inner_products(parts, parts),
                                       Eigen::VectorXd::Constant(parts.cols(), 1e-11), kept));
}

struct SweptModel final : ReducedModel {
  SweptModel(const BoardMesh& own_mesh, const Snapshots& snapshots, int threads)
      : mesh(own_mesh),
        owner(mesh.shared_from_this()),
        solve_in_middle(snapshots.solve_in_middle),
        basis(snapshots.basis) {
    const std::array spans{span_of(snapshots.currents[0]), span_of(snapshots.currents[1])};
    fine = spans[0].cols();
    span.resize(spans[0].rows(), fine + spans[1].cols());
    span << spans[0], spans[1];
    images = mesh.rung().solution.equations.applied_to(span);
    equations = images.tested_with(span);
    if (basis) {
      mesh_reactions = as_field_grid(*basis).reactions(mesh.rung(), threads);
      reactions = real_product(mesh_reactions, span);
    }
    if (mesh.rougher()) {
      rougher = std::make_unique<const SweptModel>(
          *mesh.rougher(), Snapshots{snapshots.rougher_currents, {}, {}, basis}, threads);
    }
  }

  [[nodiscard]] std::shared_ptr<const Scatterer> at(const Surroundings& surroundings,
                                                    double tolerance) const override;

  const BoardMesh& mesh;
  std::shared_ptr<const AntennaMesh> owner;
  std::function<ComplexColumn(const ComplexColumn&)> solve_in_middle;
  std::shared_ptr<const FieldBasis> basis;
  /// In the mesh's states: the `fine` currents, and then the coarse.
  RealMatrix span;
  Index fine = 0;
  /// Between the mesh's states and the span, and within the span.
  ReducedEquations images;
  ReducedEquations equations;
  /// On `basis`.
  RealMatrix mesh_reactions;
  RealMatrix reactions;
  std::unique_ptr<const SweptModel> rougher;
};

/// The model must outlive it.
class SweptBoard final : public BoardScatterer {
 public:
  SweptBoard(const SweptModel& model, const Surroundings& surroundings, double tolerance)
      : BoardScatterer(model.mesh, surroundings, model.equations, model.fine, 1,
                       model.rougher ? model.rougher->at(surroundings, tolerance) : nullptr),
        model_(model),
        tolerance_(tolerance) {}

  [[nodiscard]] ComplexColumn on_mesh(const ComplexColumn& current) const override {
    return applied(model_.span, current);
  }

  [[nodiscard]] RealMatrix moments(const FieldBasis& basis) const override {
    return &basis == model_.basis.get() ? RealMatrix(surroundings().wavenumber * model_.reactions)
                                        : real_product(BoardScatterer::moments(basis), model_.span);
  }

  [[nodiscard]] MeshErrors measure(const Excitation& fine, const Excitation& coarse,
                                   const RealMatrix& moments, Complex impedance,
                                   double outer_resistance) const override {
    // A resonance that the span lacks could add the square of the correction, times its Q.
    constexpr double most_correction = 0.03;
    MeshErrors found = BoardScatterer::measure(fine, coarse, moments, impedance, outer_resistance);
    const double k = surroundings().wavenumber;
    const ReducedEquations& images = model_.images;
    ComplexColumn residual = product(images
                                         .at(model_.mesh.board().layout(), surroundings().frequency,
                                             images.smooth_at(k, model_.mesh.rung().highest))
                                         .whole,
                                     fine.current) -
                             applied(images.gaps.leftCols(fine.voltages.size()), fine.voltages);
    if (fine.scattered.size() > 0) {
      residual += k * projected(model_.mesh_reactions, fine.scattered);
    }
    // Twice, since the solver is that of another frequency.
    const double correction = 2 * model_.solve_in_middle(residual).norm() / fine.current.norm();
    found.fixed_change = correction;
    found.fixed +=
        {correction < most_correction * tolerance_ ? correction : HUGE_VAL, 2 * correction};
    found.fixed_outer += 2 * correction;
    return found;
  }

 private:
  const SweptModel& model_;
  double tolerance_;
};

std::shared_ptr<const Scatterer> SweptModel::at(const Surroundings& surroundings,
                                                double tolerance) const {
  return std::make_shared<const SweptBoard>(*this, surroundings, tolerance);
}

}  // namespace

std::vector<std::shared_ptr<const ReducedModel>> BoardMesh::reduced(
    const ChebyshevBand& /*band*/, std::span<const Snapshots> settings, int threads) const {
  std::vector<std::shared_ptr<const ReducedModel>> models;
  for (const Snapshots& snapshots : settings) {
    models.push_back(std::make_shared<const SweptModel>(*this, snapshots, threads));
  }
  return models;
}

}  // namespace creepwave::board
