#include "antennas/board/integrals/sheet_integrals.hpp"

#include "numeric/gauss_rule.hpp"

namespace creepwave::board {
namespace {

/// Crowded toward each end at which the area of a cell is small.
std::vector<std::array<double, 2>> graded_rule(int count, std::array<bool, 2> is_sharp) {
  constexpr std::array shares{0.0, 0.015, 0.05, 0.12, 0.3};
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

/// The free edges on a sheet's level that may come within `reach` of it.
std::vector<Segment> edges_near(const Surface& surface, const Cell& sheet, double reach) {
  std::vector<Segment> edges;
  for (const Seam& seam : surface.seams) {
    const auto [from, to] = surface.ends_of(seam);
    const Segment edge{in_plane(from), in_plane(to)};
    if (reach > 0 && seam.is_edge() && from.z == sheet.corners[0].z && to.z == from.z &&
        edge.distance_to(in_plane(sheet.centre())) < reach + sheet.length(0) + sheet.length(1)) {
      edges.push_back(edge);
    }
  }
  return edges;
}

/// Corners that rounding has left beside an end go onto it. Otherwise the field would drive a large
/// current round the tiny loop that they make.
Cell squared_off(Cell cell, const Gap& gap, double resolution) {
  const Vector3 step = gap.to - gap.from;
  for (Vector3& corner : cell.corners) {
    const double share = dot(corner - gap.from, step) / dot(step, step);
    if (const double past = share - std::round(share);
        std::abs(past) * length_of(step) < 7 * resolution) {
      corner = corner - past * step;
    }
  }
  return cell;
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
    const Samples samples = unknowns.sample(
        cell,
        CellRule(squared_off(own, gap, layout.resolution()), Counts{nodes[0] + 2, nodes[1] + 2}));
    for (std::size_t axis = 0; axis < 3; ++axis) {
      for (Index k = 0; k < samples.currents[axis].cols(); ++k) {
        found(unknowns.currents_on(cell)[static_cast<std::size_t>(k)].unknown, own.face.gap) +=
            field[axis] * samples.currents[axis].col(k).sum();
      }
    }
  }
  return found;
}

/// The loss at the edge of a thin sheet would be infinite. So at x times half the thickness from an
/// edge the surface has the weight 1 - exp(-x), and the edge x exp(-x), or exp(-x) if the
/// current cannot crowd into it. An even current loses the same with either.
Eigen::SparseMatrix<double> loss_matrix(const Layout& layout, const Unknowns& unknowns,
                                        std::size_t term) {
  const Surface& surface = unknowns.surface();
  const std::size_t conductor = term / 3;
  const double taper = layout.conductors[conductor].thickness / 2;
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
    const std::vector<Segment> edges = edges_near(surface, own, 20 * taper);
    Eigen::VectorXd weights(samples.rule.size());
    for (std::size_t k = 0; k < samples.rule.nodes.size(); ++k) {
      double x = 100;
      for (const Segment& edge : edges) {
        x = std::min(x, edge.distance_to(in_plane(samples.rule.nodes[k].place)) / taper);
      }
      const std::array of_terms{-std::expm1(-x), x * std::exp(-x), std::exp(-x)};
      weights[static_cast<Index>(k)] =
          of_terms[term % 3] / (samples.rule.weights[k] * samples.rule.nodes[k].area());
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
