#include "antennas/board/integrals/sheet_integrals.hpp"

#include <numbers>

#include "numeric/constants.hpp"
#include "numeric/gauss_rule.hpp"

namespace creepwave::board {
namespace {

/// Crowded toward each end at which the area of a cell is small.
std::vector<std::array<double, 2>> graded_rule(int count, std::array<bool, 2> is_sharp) {
  constexpr std::array shares{0.0, 0.004, 0.016, 0.06, 0.2};
  std::vector<double> ends;
  for (std::size_t end = 0; end < 2; ++end) {
    for (std::size_t k = 0; k < (is_sharp[end] ? shares.size() : 1); ++k) {
      ends.push_back(end == 0 ? shares[k] : 1 - shares[k]);
    }
  }
  std::ranges::sort(ends);
  std::vector<std::array<double, 2>> found;
  for (std::size_t k = 1; k < ends.size(); ++k) {
    const double length = ends[k] - ends[k - 1];
    const GaussRule& rule = gauss_rule(static_cast<std::size_t>(3 + count * std::sqrt(length)));
    for (std::size_t node = 0; node < rule.nodes.size(); ++node) {
      found.push_back(
          {ends[k - 1] + length * (1 + rule.nodes[node]) / 2, length * rule.weights[node] / 2});
    }
  }
  return found;
}

}  // namespace

RealMatrix gap_currents(const Layout& layout, const Unknowns& unknowns) {
  RealMatrix found = RealMatrix::Zero(unknowns.currents(), std::ssize(layout.gaps));
  for (std::size_t cell = 0; cell < unknowns.surface().metal_cells; ++cell) {
    const Cell& own = unknowns.surface().cells[cell];
    if (own.face.gap == Face::none) {
      continue;
    }
    const Gap& gap = layout.gaps[static_cast<std::size_t>(own.face.gap)];
    const std::array field =
        components((1 / dot(gap.to - gap.from, gap.to - gap.from)) * (gap.to - gap.from));
    const Counts nodes = unknowns.nodes_of(cell);
    const Samples samples =
        unknowns.sample(cell, CellRule(own, Counts{nodes[0] + 2, nodes[1] + 2}));
    for (std::size_t axis = 0; axis < 3; ++axis) {
      for (Index k = 0; k < samples.currents[axis].cols(); ++k) {
        found(unknowns.currents_on(cell)[static_cast<std::size_t>(k)].unknown, own.face.gap) +=
            field[axis] * samples.currents[axis].col(k).sum();
      }
    }
  }
  return found;
}

/// The loss at the edge of a sheet would be infinite. That of a square edge is the same as if the
/// integral stopped 1 / (4 pi exp(pi)) of the thickness short (Lewin, IEEE Trans. MTT 32, 1984,
/// p. 717), and so as with this taper.
Eigen::SparseMatrix<double> loss_matrix(const Layout& layout, const Unknowns& unknowns,
                                        std::size_t conductor) {
  const Surface& surface = unknowns.surface();
  const double taper =
      layout.conductors[conductor].thickness * std::exp(std::numbers::egamma - pi) / (4 * pi);
  std::vector<std::vector<std::size_t>> edges(surface.metal_cells);
  for (const Seam& seam : surface.seams) {
    if (seam.is_edge() && taper > 0) {
      edges[seam.members.front().cell].push_back(seam.members.front().side);
    }
  }
  std::vector<Eigen::Triplet<double, Index>> entries;
  for (std::size_t cell = 0; cell < surface.metal_cells; ++cell) {
    const Cell& own = surface.cells[cell];
    if (own.face.conductor != static_cast<int>(conductor)) {
      continue;
    }
    const auto rule_along = [&](std::size_t direction) {
      const auto is_sharp = [&](double end) {
        return std::min(own.warps[2 * direction].slope(end),
                        own.warps[2 * direction + 1].slope(end)) < 0.2;
      };
      return graded_rule(unknowns.nodes_of(cell)[direction], {is_sharp(0), is_sharp(1)});
    };
    const Samples samples = unknowns.sample(cell, CellRule(own, {rule_along(0), rule_along(1)}));
    Eigen::VectorXd weights(samples.rule.size());
    for (std::size_t k = 0; k < samples.rule.nodes.size(); ++k) {
      double weight = 1 / (samples.rule.weights[k] * samples.rule.nodes[k].area());
      for (const std::size_t side : edges[cell]) {
        const Vector3 start = own.corners[Cell::ends_of(side)[0]] - samples.rule.nodes[k].place;
        weight *= -std::expm1(-length_of(cross(start, own.step_of(side))) /
                              (length_of(own.step_of(side)) * taper));
      }
      weights[static_cast<Index>(k)] = weight;
    }
    const std::span<const Unknowns::Current> functions = unknowns.currents_on(cell);
    for (const RealMatrix& currents : samples.currents) {
      const RealMatrix products =
          currents.size() > 0
              ? inner_products(currents, RealMatrix(weights.asDiagonal() * currents))
              : RealMatrix();
      for (Index k = 0; k < products.size(); ++k) {
        entries.emplace_back(functions[static_cast<std::size_t>(k % products.rows())].unknown,
                             functions[static_cast<std::size_t>(k / products.rows())].unknown,
                             products(k));
      }
    }
  }
  Eigen::SparseMatrix<double> found(unknowns.currents(), unknowns.currents());
  found.setFromTriplets(entries.begin(), entries.end());
  return found;
}

}  // namespace creepwave::board
