#include "antennas/board/integrals/volume.hpp"

#include "numeric/gauss_rule.hpp"

namespace creepwave::board {
namespace {

/// The integrals over [-1, 1] squared of |a - b| times Lagrange's polynomials, over their weights,
/// less |a - b| at the nodes.
RealMatrix kink_missed(int count) {
  const auto size = static_cast<std::size_t>(count);
  const GaussRule& rule = gauss_rule(size);
  const GaussRule& exact = gauss_rule(size + 1);
  const auto lagrange = [&](double x) {
    Eigen::VectorXd values(count);
    legendre_values(x, {values.data(), size});
    return Eigen::VectorXd(RealMatrix::Map(rule.analysis.data(), count, count).lazyProduct(values));
  };
  RealMatrix sum = RealMatrix::Zero(count, count);
  for (std::size_t k = 0; k < exact.nodes.size() * exact.nodes.size(); ++k) {
    const double upper = exact.nodes[k % exact.nodes.size()];
    const double lower = -1 + (upper + 1) * (1 + exact.nodes[k / exact.nodes.size()]) / 2;
    sum += (exact.weights[k % exact.nodes.size()] * exact.weights[k / exact.nodes.size()] *
            (upper + 1) / 2 * (upper - lower)) *
           lagrange(upper).lazyProduct(lagrange(lower).transpose());
  }
  RealMatrix missed = sum + sum.transpose();
  for (std::size_t k = 0; k < size * size; ++k) {
    double& own = missed(static_cast<Index>(k));
    own = own / (rule.weights[k % size] * rule.weights[k / size]) -
          std::abs(rule.nodes[k % size] - rule.nodes[k / size]);
  }
  return missed;
}

}  // namespace

VolumeRule::VolumeRule(const Surface& surface, std::size_t medium,
                       const std::function<std::array<double, 2>(const Cell&)>& half_waves,
                       int degree_in_z) {
  constexpr double most_half_waves = 16;
  const GaussRule& heights = gauss_rule(static_cast<std::size_t>(degree_in_z / 2) + 1);
  std::vector<double> found;
  for (const auto& [whole, top, sign] : surface.columns) {
    const std::array waves = half_waves(whole);
    const Counts parts{1 + static_cast<int>(waves[0] / most_half_waves),
                       1 + static_cast<int>(waves[1] / most_half_waves)};
    const double thickness = top - whole.corners[0].z;
    for (int part = 0; part < parts[0] * parts[1] && whole.face.ahead == medium; ++part) {
      Cell cell = whole;
      const Counts first{part % parts[0], part / parts[0]};
      for (int corner = 0; corner < 4; ++corner) {
        const Counts own{first[0] + corner % 2, first[1] + corner / 2};
        cell.corners[corner] = whole.bilinear(1.0 * own[0] / parts[0], 1.0 * own[1] / parts[1]);
      }
      // Rounding would leave a triangle a fourth side, which points anywhere.
      if (whole.is_triangle() && first[1] + 1 == parts[1]) {
        cell.corners[2] = cell.corners[3] = whole.corners[2];
      }
      const std::array own = half_waves(cell);
      const auto count = [&](std::size_t direction) {
        return std::min(most_order + 3, static_cast<int>(2.5 + 0.55 * own[direction]));
      };
      piles.push_back({std::ssize(nodes), Index{count(0)} * count(1),
                       static_cast<int>(heights.nodes.size()), thickness});
      for (std::size_t layer = 0; layer < heights.nodes.size(); ++layer) {
        for (Vector3& corner : cell.corners) {
          corner.z = top - thickness * (1 - heights.nodes[layer]) / 2;
        }
        const CellRule& rule =
            sheets.emplace_back(Sheet{cell, {cell, Counts{count(0), count(1)}}}).rule;
        for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
          nodes.push_back(rule.nodes[k]);
          found.push_back(sign * rule.weights[k] * rule.nodes[k].area() * thickness *
                          heights.weights[layer] / 2);
        }
      }
    }
  }
  volumes = Eigen::VectorXd::Map(found.data(), std::ssize(found));
}

/// A sheet's potential has the kink -|z| / 2.
RealMatrix VolumeRule::excess_potential(const RealMatrix& moments) const {
  RealMatrix found = RealMatrix::Zero(moments.rows(), moments.cols());
  const RealMatrix missed = kink_missed(piles.front().sheets);
  for (const auto& [first, count, layers, thickness] : piles) {
    Eigen::VectorXd areas = Eigen::VectorXd::Zero(count);
    for (Index layer = 0; layer < layers; ++layer) {
      areas += volumes.segment(first + layer * count, count) / thickness;
    }
    for (Index k = 0; k < missed.size(); ++k) {
      found.middleRows(first + k % layers * count, count) +=
          (thickness / 4 * missed(k)) * areas.cwiseInverse().asDiagonal() *
          moments.middleRows(first + k / layers * count, count);
    }
  }
  return found;
}

SmoothFields::SmoothFields(const Surface& surface, std::size_t own_medium, double density)
    : medium(own_medium) {
  constexpr double coarse_share = 0.7;
  for (const auto& [base, top, sign] : surface.columns) {
    for (std::size_t corner = 0; corner < 4 && base.face.ahead == medium; ++corner) {
      box.take(base.corners[corner]);
      box.take(at_height(in_plane(base.corners[corner]), top));
    }
  }
  const Vector3 most = density * box.sides();
  for (const auto& [share, degrees] : degrees_up_to({2 + most.x, 2 + most.y, 0.3 + 1.5 * most.z})) {
    fields.push_back({Solenoid::Kind::along_x, degrees});
    fields.push_back({Solenoid::Kind::along_y, degrees});
    if (degrees[2] == 0) {
      fields.push_back({Solenoid::Kind::along_z, degrees});
    }
    coarse = share <= coarse_share ? fields.size() : coarse;
  }
}

VolumeRule SmoothFields::rule(const Surface& surface, const Box& other, Degrees degrees) const {
  const Degrees own = highest_degrees(fields);
  return {surface, medium,
          [&](const Cell& cell) {
            const std::array first = half_waves_on(cell, box, own);
            const std::array second = half_waves_on(cell, other, degrees);
            return std::array{first[0] + second[0], first[1] + second[1]};
          },
          own[2] + degrees[2] + 2};
}

}  // namespace creepwave::board
