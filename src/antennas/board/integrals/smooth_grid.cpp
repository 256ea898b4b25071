#include "antennas/board/integrals/smooth_grid.hpp"

#include "antennas/board/integrals/cell_kernels.hpp"
#include "numeric/constants.hpp"
#include "numeric/gauss_rule.hpp"
#include "numeric/parallel.hpp"

namespace creepwave::board {
namespace {

/// (cos x - 1 + x^2 / 2) / x^4 and (sin x - x) / x^3.
std::array<double, 2> remainders(double x) {
  const double square = x * x;
  if (x > 0.5) {
    return {(std::cos(x) - 1 + square / 2) / (square * square), (std::sin(x) - x) / (square * x)};
  }
  std::array<double, 2> sums{1, 1};
  for (int k = 5; k > 0; --k) {
    sums = {1 - sums[0] * square / ((2 * k + 3) * (2 * k + 4)),
            1 - sums[1] * square / ((2 * k + 2) * (2 * k + 3))};
  }
  return {sums[0] / 24, -sums[1] / 6};
}

}  // namespace

SmoothGrid::SmoothGrid(const Box& box, double highest_wavenumber) : box_(box) {
  const std::array sides = components(box.sides());
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const double phase = highest_wavenumber * sides[axis];
    const double count = 2.6 + 1.6 * phase + 2 * std::min(1.0, 2 * phase);
    counts_[axis] =
        sides[axis] == 0 ? 1 : std::min(most_gauss_nodes, static_cast<std::size_t>(count));
  }
  nodes_.resize(static_cast<Index>(counts_[0] * counts_[1] * counts_[2]), 3);
  for (Index node = 0; node < size(); ++node) {
    auto rest = static_cast<std::size_t>(node);
    for (std::size_t axis = 0; axis < 3; rest /= counts_[axis++]) {
      nodes_(node, static_cast<Index>(axis)) =
          sides[axis] / 2 * gauss_rule(counts_[axis]).nodes[rest % counts_[axis]];
    }
  }
}

/// A current that changes faster than the grid has (k / K)^4 of its energy in this kernel.
double SmoothGrid::error_at(double wavenumber) const {
  double spacing = 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    spacing = std::max(
        spacing, pi / 2 * components(box_.sides())[axis] / static_cast<double>(counts_[axis]));
  }
  return 0.01 * std::pow(wavenumber * spacing / pi, 4);
}

SmoothGrid::Kernel SmoothGrid::kernel(double wavenumber, int threads) const {
  Kernel found{RealMatrix(size(), size()), RealMatrix(size(), size())};
  // The grid is its own image in its centre.
  for_each_job(static_cast<std::size_t>(size() + 1) / 2, size() > 300 ? threads : 1,
               [&](std::size_t job) {
                 const auto column = static_cast<Index>(job);
                 for (Index row = column; row < size() - column; ++row) {
                   const double distance = (nodes_.row(row) - nodes_.row(column)).norm();
                   const auto [real, imaginary] = remainders(wavenumber * distance);
                   const double square = distance * distance / (4 * pi);
                   const std::array values{real * square * distance, imaginary * square};
                   for (std::size_t part = 0; part < 2; ++part) {
                     const Index last = size() - 1;
                     found[part](row, column) = found[part](column, row) = values[part];
                     found[part](last - row, last - column) =
                         found[part](last - column, last - row) = values[part];
                   }
                 }
               });
  return found;
}

RealMatrix SmoothGrid::lagrange(std::span<const Cell::Mapped> places) const {
  RealMatrix found(size(), std::ssize(places));
  std::array<Eigen::VectorXd, 3> weights;
  Eigen::VectorXd values;
  for (std::size_t k = 0; k < places.size(); ++k) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto count = static_cast<Index>(counts_[axis]);
      values.resize(count);
      legendre_values(2 * components(places[k].place - box_.middle())[axis] /
                          (components(box_.sides())[axis] + 1e-300),
                      {values.data(), counts_[axis]});
      weights[axis] = RealMatrix::Map(gauss_rule(counts_[axis]).analysis.data(), count, count)
                          .lazyProduct(values);
    }
    for (Index line = 0; line < weights[1].size() * weights[2].size(); ++line) {
      found.col(static_cast<Index>(k)).segment(line * weights[0].size(), weights[0].size()) =
          (weights[1][line % weights[1].size()] * weights[2][line / weights[1].size()]) *
          weights[0];
    }
  }
  return found;
}

std::array<RealMatrix, 2> SmoothGrid::moments(const Unknowns& unknowns,
                                              std::span<const Polarisation> media,
                                              int threads) const {
  Index flows = unknowns.currents();
  for (const Polarisation& medium : media) {
    flows += medium.size();
  }
  RealMatrix of_charges = RealMatrix::Zero(size(), unknowns.charges());
  RealMatrix of_flows = RealMatrix::Zero(3 * size(), flows);
  for (std::size_t cell = 0; cell < unknowns.surface().cells.size(); ++cell) {
    const Samples own =
        unknowns.sample(cell, CellRule(unknowns.surface().cells[cell], unknowns.nodes_of(cell)));
    const RealMatrix weights = lagrange(own.rule.nodes);
    add_thin_product(weights, own.charges,
                     of_charges.middleCols(unknowns.first_charge(cell), own.charges.cols()));
    for (Index axis = 0; axis < 3; ++axis) {
      const RealMatrix& currents = own.currents[static_cast<std::size_t>(axis)];
      for (Index k = 0; k < currents.cols(); ++k) {
        const Index unknown = unknowns.currents_on(cell)[static_cast<std::size_t>(k)].unknown;
        add_thin_product(weights, currents.col(k),
                         of_flows.block(axis * size(), unknown, size(), 1));
      }
    }
  }
  Index first = unknowns.currents();
  for (const Polarisation& medium : media) {
    const RealMatrix weights = lagrange(medium.rule.nodes);
    for (Index axis = 0; axis < 3; ++axis) {
      of_flows.block(axis * size(), first, size(), medium.size()) =
          real_product(weights, medium.moments[static_cast<std::size_t>(axis)], threads);
    }
    first += medium.size();
  }
  return {std::move(of_charges), std::move(of_flows)};
}

}  // namespace creepwave::board
