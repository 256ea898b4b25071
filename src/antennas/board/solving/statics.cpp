// The unknown is the total charge. On metal its potential is given, but for a constant on each
// piece, whose free charge is 0 in all. Elsewhere there is no free charge.

#include "antennas/board/solving/statics.hpp"

#include <numeric>

namespace creepwave::board {
namespace {

std::vector<Index> all_below(Index count) {
  std::vector<Index> all(static_cast<std::size_t>(count));
  std::iota(all.begin(), all.end(), 0);
  return all;
}

}  // namespace

Statics::Statics(const Equations& equations, Grade grade)
    : equations_(equations),
      unknowns_(equations.unknowns),
      loops_(grade == Grade::fine ? all_below(unknowns_.loops()) : unknowns_.coarse_loops()),
      charges_(grade == Grade::fine ? all_below(unknowns_.charges()) : unknowns_.coarse_charges()),
      is_own_(Eigen::VectorXd::Zero(unknowns_.charges())),
      means_(Eigen::VectorXd::Ones(unknowns_.charges())),
      jumps_(Eigen::VectorXd::Zero(unknowns_.charges())),
      pieces_(1 + std::ranges::max(unknowns_.pieces())) {
  is_own_(charges_).setOnes();
  for (std::size_t m = 0; m < equations.media.size(); ++m) {
    const std::size_t index = equations.rows.media[m].index;
    Medium& own =
        media_.emplace_back(Medium{outward_signs(unknowns_, index).cwiseProduct(is_own_), is_own_,
                                   Eigen::VectorXd::Ones(equations.media[m].size())});
    for (std::size_t cell = 0; cell < unknowns_.surface().cells.size(); ++cell) {
      const Face& face = unknowns_.surface().cells[cell].face;
      own.sides(Eigen::seq(unknowns_.first_charge(cell), unknowns_.first_charge(cell + 1) - 1)) *=
          (face.behind == index ? 1 : 0) + (face.ahead == index ? 1 : 0);
    }
    own.fields.tail(grade == Grade::fine ? 0 : own.fields.size() - equations.media[m].coarse)
        .setZero();
    means_ += equations.susceptibilities[m] / 2 * own.sides;
    jumps_ -= equations.susceptibilities[m] * own.signs;
  }
  factorise_loops();
  factorise_charges();
}

void Statics::factorise_loops() {
  constexpr Index block = 256;
  const Index currents = unknowns_.currents();
  const Index size = std::ssize(loops_);
  RealMatrix halfway(size, currents);
  for (Index first = 0; first < currents; first += block) {
    RealMatrix own = equations_.matrices.inductances.block(0, first, currents,
                                                           std::min(block, currents - first));
    for (std::size_t c = 0; c < equations_.losses.size(); ++c) {
      if (equations_.losses[c].rows() > 0) {
        own += equations_.loss_lengths[c] * equations_.losses[c].middleCols(first, own.cols());
      }
    }
    halfway.middleCols(first, own.cols()) = unknowns_.reactions_of(own)[0](loops_, Eigen::all);
  }
  const auto fill = [&](Eigen::Map<RealMatrix> matrix) {
    for (Index first = 0; first < size; first += block) {
      const RealMatrix own = halfway.middleRows(first, std::min(block, size - first)).transpose();
      matrix.middleCols(first, own.cols()) = unknowns_.reactions_of(own)[0](loops_, Eigen::all);
    }
  };
  of_loops_ = FactorsOf<double>(size, fill, equations_.threads);
}

void Statics::factorise_charges() {
  const StaticMatrices& matrices = equations_.matrices;
  const Index size = std::ssize(charges_);
  const Index metal = unknowns_.metal_charges();
  const Eigen::VectorXd scales = matrices.potentials.diagonal().head(metal).cwiseInverse();
  const auto fill = [&](Eigen::Map<RealMatrix> matrix) {
    matrix.rightCols(pieces_).setZero();
    matrix.bottomRows(pieces_).setZero();
    Eigen::VectorXd whole = Eigen::VectorXd::Zero(unknowns_.charges());
    for (Index column = 0; column < size; ++column) {
      const Index source = charges_[static_cast<std::size_t>(column)];
      if (media_.empty()) {
        whole.setZero();
      } else {
        whole.head(jumps_.size()) = jumps_.cwiseProduct(matrices.fluxes.col(source));
      }
      whole[source] += means_[source];
      for (std::size_t cell = 0; cell < unknowns_.pieces().size(); ++cell) {
        matrix(size + unknowns_.pieces()[cell], column) += whole[unknowns_.first_charge(cell)];
      }
      whole.head(metal) = scales.cwiseProduct(matrices.potentials.col(source).head(metal));
      for (Index row = 0; row < size; ++row) {
        matrix(row, column) = whole[charges_[static_cast<std::size_t>(row)]];
      }
    }
    for (std::size_t cell = 0; cell < unknowns_.pieces().size(); ++cell) {
      const Index charge = unknowns_.first_charge(cell);
      matrix(std::ranges::lower_bound(charges_, charge) - charges_.begin(),
             size + unknowns_.pieces()[cell]) = scales[charge];
    }
  };
  of_charges_ = FactorsOf<double>(size + pieces_, fill, equations_.threads);
}

RealMatrix Statics::loops_for(const RealBlockOf& fields) const {
  RealMatrix amplitudes = RealMatrix::Zero(unknowns_.loops(), fields.cols());
  amplitudes(loops_, Eigen::all) =
      of_loops_.solve(unknowns_.reactions_of(fields)[0](loops_, Eigen::all), equations_.threads);
  RealMatrix states = RealMatrix::Zero(equations_.rows.of_energy, fields.cols());
  states.topRows(unknowns_.currents()) = unknowns_.currents_with(amplitudes, RealMatrix());
  equations_.link(states);
  return states;
}

/// `sources` is the charge that the impressed fields would bind by themselves.
RealMatrix Statics::total_charges(const RealMatrix& potentials, const RealMatrix& sources) const {
  const Index size = std::ssize(charges_);
  RealMatrix whole = sources;
  whole.topRows(potentials.rows()) = equations_.matrices.potentials.diagonal()
                                         .head(potentials.rows())
                                         .cwiseInverse()
                                         .asDiagonal() *
                                     potentials;
  RealMatrix sides = RealMatrix::Zero(size + pieces_, sources.cols());
  sides.topRows(size) = whole(charges_, Eigen::all);
  for (std::size_t cell = 0; cell < unknowns_.pieces().size(); ++cell) {
    sides.row(size + unknowns_.pieces()[cell]) += sources.row(unknowns_.first_charge(cell));
  }
  whole.setZero();
  whole(charges_, Eigen::all) = of_charges_.solve(sides, equations_.threads).topRows(size);
  return whole;
}

RealMatrix Statics::charges_for(const RealBlockOf& fields, const RealMatrix& potentials,
                                const RealMatrix& impressed) const {
  const StateRows& rows = equations_.rows;
  const int threads = equations_.threads;
  RealMatrix states =
      impressed.size() > 0 ? impressed : RealMatrix::Zero(rows.of_energy, fields.cols());
  RealMatrix sources = RealMatrix::Zero(unknowns_.charges(), fields.cols());
  for (std::size_t m = 0; m < media_.size(); ++m) {
    const RealMatrix& fluxes = equations_.media[m].fluxes;
    const RealMatrix smooth =
        media_[m].fields.asDiagonal() *
        (rows.media[m].flows.of(fields) + inner_products(potentials, fluxes, threads).transpose());
    rows.media[m].smooth.of(states) += smooth;
    rows.media[m].bound.of(states) += is_own_.asDiagonal() * real_product(fluxes, smooth, threads);
    sources += equations_.susceptibilities[m] * rows.media[m].bound.of(states);
  }
  const RealMatrix total = total_charges(
      unknowns_.reactions_of(fields)[1] + potentials.topRows(unknowns_.metal_charges()), sources);
  rows.charges.of(states) = total;
  rows.potentials.of(states) = real_product(equations_.matrices.potentials, total, threads);
  const RealMatrix normal = real_product(equations_.matrices.fluxes, total, threads);
  RealMatrix free = total;
  rows.flow_charges.of(states).setZero();
  for (std::size_t m = 0; m < media_.size(); ++m) {
    const auto& [index, flows, smooth, inner, bound] = rows.media[m];
    const double own = equations_.susceptibilities[m];
    const RealMatrix& fluxes = equations_.media[m].fluxes;
    smooth.of(states) *= own;
    inner.of(states) = own * (inner.of(states) + media_[m].sides.cwiseMin(1).asDiagonal() *
                                                     rows.potentials.of(states));
    bound.of(states) = own * (bound.of(states) + media_[m].signs.asDiagonal() * normal -
                              (media_[m].sides / 2).asDiagonal() * total);
    flows.of(states) =
        smooth.of(states) - media_[m].fields.asDiagonal() *
                                inner_products(inner.of(states), fluxes, threads).transpose();
    free -= bound.of(states);
    rows.flow_charges.of(states) += real_product(fluxes, flows.of(states), threads);
  }
  rows.flow_charges.of(states).topRows(unknowns_.metal_charges()) +=
      free.topRows(unknowns_.metal_charges());
  states.topRows(unknowns_.currents()) = unknowns_.currents_with(RealMatrix(), free);
  equations_.link(states);
  return states - loops_for(equations_.inductive_drop(states));
}

Statics::Responses Statics::respond(const Drive<RealMatrix>& drive,
                                    const RealMatrix& impressed) const {
  Responses found{loops_for(drive.flows), {}};
  const Index count = drive.potentials.cols();
  // What the loops leave of a field on the metal is a gradient.
  found.charges = charges_for(
      drive.flows.leftCols(count) - equations_.inductive_drop(found.loops.leftCols(count)),
      drive.potentials, impressed);
  return found;
}

}  // namespace creepwave::board
