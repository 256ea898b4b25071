// The coarse mesh is out by its residual times what it lacks. So each unknown that it lacks has its
// own size, times its field from the difference of the two solutions.

#include "antennas/board/solving/indicators.hpp"

#include "numeric/constants.hpp"
#include "numeric/reactions.hpp"

namespace creepwave::board {
namespace {

class Indication {
 public:
  explicit Indication(const Equations& equations)
      : equations_(equations),
        unknowns_(equations.unknowns),
        rows_(equations.rows),
        is_fine_loop_(static_cast<std::size_t>(unknowns_.currents())) {
    for (Index loop = 0; loop < unknowns_.loops(); ++loop) {
      is_fine_loop_[static_cast<std::size_t>(unknowns_.current_of(loop))] =
          !std::ranges::binary_search(unknowns_.coarse_loops(), loop);
    }
    sum.cells.resize(unknowns_.orders().size());
  }

  /// `loss_weight` is that of an error of the metal's loss, beside one of the reactance.
  void add(const ComplexColumn& state, const ComplexColumn& change, double k, double loss_weight,
           double weight) {
    Eigen::VectorXd of_charges =
        rows_.charges.of(state).cwiseAbs().cwiseProduct(rows_.potentials.of(change).cwiseAbs()) / k;
    MeshIndicators own{std::vector<std::array<double, 2>>(sum.cells.size())};
    for (std::size_t m = 0; m < rows_.media.size(); ++m) {
      const StateRows::Medium& medium = rows_.media[m];
      const double unit = 1 / (k * equations_.susceptibilities[m]);
      of_charges +=
          unit * medium.bound.of(state).cwiseAbs().cwiseProduct(medium.inner.of(change).cwiseAbs());
      const Index finer = medium.smooth.count - equations_.media[m].coarse;
      own.smooth_fields +=
          smooth_field_margin * unit *
          sum_of_sizes(medium.smooth.of(state).tail(finer), medium.flows.of(state).tail(finer));
    }
    const Index currents = unknowns_.currents();
    Eigen::VectorXd drops = k * rows_.linked.of(change).head(currents).cwiseAbs();
    for (std::size_t c = 0; c < rows_.losses.size(); ++c) {
      drops.head(rows_.losses[c].count) +=
          loss_weight * k * equations_.loss_lengths[c] * rows_.losses[c].of(change).cwiseAbs();
    }
    double whole = own.smooth_fields + 1e-300;
    for (std::size_t cell = 0; cell < own.cells.size(); ++cell) {
      const Counts orders = unknowns_.orders()[cell];
      const auto share_out = [&](Counts degrees, double size) {
        const std::array is_last{degrees[0] >= orders[0], degrees[1] >= orders[1]};
        for (std::size_t direction = 0; direction < 2; ++direction) {
          own.cells[cell][direction] +=
              is_last[direction] ? size / (is_last[1 - direction] ? 2 : 1) : 0;
        }
      };
      for (int mode = 0; mode < orders[0] * orders[1]; ++mode) {
        share_out({1 + mode % orders[0], 1 + mode / orders[0]},
                  of_charges[unknowns_.first_charge(cell) + mode]);
      }
      for (const auto& [unknown, degrees, shares] : unknowns_.currents_on(cell)) {
        if (is_fine_loop_[static_cast<std::size_t>(unknown)]) {
          share_out(degrees, std::abs(state[unknown]) * drops[unknown]);
        }
      }
      whole += own.cells[cell][0] + own.cells[cell][1];
    }
    for (std::size_t k_cell = 0; k_cell < 2 * own.cells.size(); ++k_cell) {
      sum.cells[k_cell / 2][k_cell % 2] += weight / whole * own.cells[k_cell / 2][k_cell % 2];
    }
    sum.smooth_fields += weight / whole * own.smooth_fields;
  }

  MeshIndicators sum;

 private:
  const Equations& equations_;
  const Unknowns& unknowns_;
  const StateRows& rows_;
  /// For each current.
  std::vector<bool> is_fine_loop_;
};

}  // namespace

MeshIndicators indicators_of(const Equations& equations, const RealMatrix& states, Index fine,
                             const ReducedEquations& reduced, const Eigen::VectorXd& mixture) {
  constexpr double mixture_weight = 0.15;
  const auto ports = static_cast<Index>(equations.layout.ports);
  const Index coarse = states.cols() - fine;
  RealMatrix sides(states.cols(), ports + 1);
  sides << reduced.gaps.leftCols(ports), mixture;
  Indication indication(equations);
  for (const double share : {0.71, 0.78, 0.85, 0.92, 0.99}) {
    const double k = share * equations.highest;
    const auto impedances =
        reduced.at(equations.layout, frequency_of(k), reduced.smooth_at(k, equations.highest));
    std::array<ComplexMatrix, 2> solved;
    solved.fill(ComplexMatrix::Zero(sides.rows(), sides.cols()));
    solved[0].topRows(fine) = Factors(impedances.whole.topLeftCorner(fine, fine))
                                  .solve(sides.topRows(fine).cast<Complex>());
    solved[1].bottomRows(coarse) = Factors(impedances.whole.bottomRightCorner(coarse, coarse))
                                       .solve(sides.bottomRows(coarse).cast<Complex>());
    for (Index side = 0; side < sides.cols(); ++side) {
      const ComplexColumn own = solved[0].col(side);
      const ComplexColumn rough = solved[1].col(side);
      const ComplexColumn stored = applied(impedances.stored, rough);
      const ComplexColumn change = own - stored.dot(own) / stored.dot(rough) * rough;
      const double quality =
          resistance_for(impedances.stored, own) / resistance_for(impedances.whole.real(), own);
      if (change.allFinite()) {
        indication.add(applied(states, own), applied(states, change), k,
                       std::sqrt(std::clamp(quality, 1.0, 1e3)), side < ports ? 1 : mixture_weight);
      }
    }
  }
  return indication.sum;
}

}  // namespace creepwave::board
