// Davidson's method: the board is solved in the states so far, and the static response to the
// dynamic fields of that solution joins them. Only the static problems are ever factorised.

#include "antennas/board/solving/reduction.hpp"

#include "numeric/parallel.hpp"

namespace creepwave::board {
namespace {

/// Of a state's energy. Less than this adds nothing to the span.
constexpr double least_energy_share = 3e-6;

RealMatrix real_and_imaginary(const ComplexMatrix& matrix) {
  RealMatrix parts(matrix.rows(), 2 * matrix.cols());
  parts << matrix.real(), matrix.imag();
  return parts;
}

class SpanBuilder {
 public:
  SpanBuilder(const Equations& equations, Grade grade, const OuterFields& outer)
      : equations_(equations),
        rows_(equations.rows),
        statics_(equations, grade),
        outer_(outer),
        states_(rows_.size, 0) {}

  StateSpan build() && {
    const auto smoothest = static_cast<Index>(outer_.ends[0]);
    const Index gaps = equations_.gaps.cols();
    const auto ports = static_cast<Index>(equations_.layout.ports);
    Drive<RealMatrix> feeds{RealMatrix::Zero(rows_.flows.count, gaps),
                            RealMatrix::Zero(rows_.charges.count, gaps)};
    feeds.flows.topRows(equations_.gaps.rows()) = equations_.gaps;
    add_responses(feeds);
    add_outer_fields(0, outer_.ends[0]);
    // It stirs any resonator that no port couples to.
    sides_.resize(rows_.flows.count, ports + 1);
    sides_ << feeds.flows.leftCols(ports), Eigen::VectorXd::Zero(rows_.flows.count);
    for (Index k = 0; k < smoothest; ++k) {
      const auto field = outer_.reactions.col(k);
      sides_.col(ports) +=
          std::sin(static_cast<double>(k * k + 1)) / (field.norm() + 1e-300) * field;
    }
    const double shortfall = converge();
    add_outer_fields(outer_.ends[0], outer_.ends[1]);
    const Index before = states_.cols();
    add_outer_fields(outer_.ends[1], outer_.fields.size());
    Eigen::VectorXd mixture = inner_products(rows_.flows.of(states_), sides_.rightCols(1));
    const Index finest = states_.cols() - before;
    return {std::move(states_), finest, std::move(mixture), shortfall};
  }

 private:
  /// Returns the most that any added, over its `scale`.
  double add(RealMatrix candidates, const Eigen::VectorXd& scales) {
    const int threads = equations_.threads;
    const auto known = states_.topRows(rows_.of_energy);
    candidates -= real_product(known, equations_.energies(known, candidates), threads);
    const RealMatrix products = equations_.energies(candidates, candidates);
    std::vector<Index> kept;
    const RealMatrix sums = orthonormal_sums(products, least_energy_share * scales, kept);
    states_.conservativeResize(Eigen::NoChange, states_.cols() + sums.cols());
    states_.topRightCorner(rows_.of_energy, sums.cols()) = real_product(candidates, sums, threads);
    equations_.retard(states_.rightCols(sums.cols()));
    return candidates.cols() == 0
               ? 0
               : (products.diagonal().array() / (scales.array() + 1e-300)).maxCoeff();
  }

  [[nodiscard]] Eigen::VectorXd own_energies(const RealMatrix& states) const {
    return equations_.energies(states, states).diagonal().cwiseAbs();
  }

  void add_responses(const Drive<RealMatrix>& drive) {
    const auto [loops, charges] = statics_.respond(drive, {});
    // A field that is a gradient leaves the loops only the errors of its integrals.
    const RealMatrix of_loops = equations_.unknowns.reactions_of(drive.flows)[0];
    std::vector<Index> driven;
    for (Index k = 0; k < loops.cols(); ++k) {
      if (of_loops.col(k).norm() > 1e-2 * drive.flows.col(k).norm()) {
        driven.push_back(k);
      }
    }
    RealMatrix both(loops.rows(), std::ssize(driven) + charges.cols());
    both << loops(Eigen::all, driven), charges;
    const Eigen::VectorXd scales = own_energies(both);
    add(std::move(both), scales);
  }

  void add_outer_fields(std::size_t first, std::size_t end) {
    std::vector<Index> order;
    for (std::size_t k = first; k < end; ++k) {
      order.push_back(static_cast<Index>(k));
    }
    const auto charged = std::stable_partition(order.begin(), order.end(), [&](Index k) {
      return outer_.fields[static_cast<std::size_t>(k)].kind != Solenoid::Kind::whirl;
    });
    if (!order.empty()) {
      add_responses({outer_.reactions(Eigen::all, order),
                     RealMatrix::Zero(rows_.charges.count, charged - order.begin())});
    }
  }

  /// Each round has other frequencies than the last, so a quiet one has checked between those.
  double converge() {
    constexpr int most_rounds = 24;
    constexpr std::array<std::array<double, 3>, 3> shares{
        {{1, 0.8, 0.5}, {0.9, 0.68, 1 / band_ratio}, {0.96, 0.74, 0.58}}};
    double added = HUGE_VAL;
    for (int round = 0, quiet = 0; round < most_rounds && quiet < 1; ++round) {
      added = improve(shares[static_cast<std::size_t>(round) % shares.size()]);
      quiet = added < 10 * least_energy_share && round > 1 ? quiet + 1 : 0;
    }
    return added;
  }

  double improve(const std::array<double, 3>& shares) {
    const ReducedEquations reduced = equations_.reduced(states_);
    const ComplexMatrix sides = inner_products(rows_.flows.of(states_), sides_).cast<Complex>();
    const Index each = sides.cols();
    const Index count = each * std::ssize(shares);
    Drive<ComplexMatrix> drive{ComplexMatrix(rows_.flows.count, count),
                               ComplexMatrix(rows_.charges.count, count)};
    ComplexMatrix impressed = ComplexMatrix::Zero(rows_.of_energy, count);
    Eigen::VectorXd of_loops(count);
    for_each_job(shares.size(), equations_.threads, [&](std::size_t f) {
      const double k = shares[f] * equations_.highest;
      const Index first = each * static_cast<Index>(f);
      const SmoothGrid::Kernel kernel = equations_.grid.kernel(k, equations_.threads);
      const ComplexMatrix amplitudes = Factors(reduced
                                                   .at(equations_.layout, frequency_of(k),
                                                       equations_.smooth_part(states_, k, kernel))
                                                   .whole)
                                           .solve(sides);
      const RealMatrix parts = real_product(states_, real_and_imaginary(amplitudes));
      const ComplexMatrix solved = parts.leftCols(each) + Complex(0, 1) * parts.rightCols(each);
      const auto [flows, potentials] = equations_.dynamic_drive(solved, k, kernel);
      drive.flows.middleCols(first, each) = flows - Complex(0, k) * sides_;
      drive.potentials.middleCols(first, each) = potentials;
      for (std::size_t m = 0; m < rows_.media.size(); ++m) {
        const StateRows::Medium& own = rows_.media[m];
        const Complex excess =
            1 / equations_.susceptibilities[m] -
            1.0 / susceptibility(equations_.layout.media[own.index], frequency_of(k));
        for (const Rows part : {own.smooth, own.inner, own.bound}) {
          part.of(impressed).middleCols(first, each) = excess * part.of(solved);
        }
      }
      // The loops' response is k^2 times what they lack.
      of_loops.segment(first, each) =
          std::pow(k, 4) * amplitudes.colwise().squaredNorm().transpose();
    });
    const auto [loops, charges] =
        statics_.respond({real_and_imaginary(drive.flows), real_and_imaginary(drive.potentials)},
                         real_and_imaginary(impressed));
    const Eigen::VectorXd energies = own_energies(charges);
    const Eigen::VectorXd of_charges = energies.head(count) + energies.tail(count);
    RealMatrix both(loops.rows(), 4 * count);
    both << loops, charges;
    Eigen::VectorXd scales(4 * count);
    scales << of_loops, of_loops, of_charges, of_charges;
    return add(std::move(both), scales);
  }

  const Equations& equations_;
  const StateRows& rows_;
  Statics statics_;
  const OuterFields& outer_;
  /// The reactions with the flows of what the span must answer exactly.
  RealMatrix sides_;
  RealMatrix states_;
};

}  // namespace

OuterFields::OuterFields(const Equations& equations, int detail) {
  const Box box = equations.layout.box();
  const Vector3 sides = box.sides();
  const double density =
      std::pow(1.6, detail) * 4 / std::max({sides.x, sides.y, sides.z}) + 0.5 * equations.highest;
  const std::array most{1.5 + density * sides.x, 1.5 + density * sides.y,
                        0.2 + 1.5 * density * sides.z};
  for (const auto& [share, degrees] : degrees_up_to(most)) {
    if (degrees[0] + degrees[1] > 0) {
      fields.push_back({Solenoid::Kind::gradient, degrees});
      fields.push_back({Solenoid::Kind::whirl, degrees});
    }
    if (degrees[2] == 0 && sides.z > 0) {
      fields.push_back({Solenoid::Kind::along_z, degrees});
    }
    const double shell = 1 / std::max(most[0], most[1]);
    ends[0] = share < 2.5 * shell ? fields.size() : ends[0];
    ends[1] = share < std::min(0.8, 1 - shell) ? fields.size() : ends[1];
  }
  ends[1] = std::max(ends[0], ends[1]);
  reactions.setZero(equations.rows.flows.count, std::ssize(fields));
  reactions.topRows(equations.unknowns.currents()) =
      solenoid_moments(equations.unknowns, box, fields, true, false, equations.threads)
          .currents.transpose();
  for (std::size_t m = 0; m < equations.media.size(); ++m) {
    const Polarisation& medium = equations.media[m];
    const std::array values = solenoids_at(box, fields, medium.rule.nodes);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      equations.rows.media[m].flows.of(reactions) +=
          inner_products(medium.moments[axis], values[axis], equations.threads);
    }
  }
}

StateSpan span_of_states(const Equations& equations, Grade grade, const OuterFields& outer) {
  return SpanBuilder(equations, grade, outer).build();
}

}  // namespace creepwave::board
