#include "antennas/board/integrals/cell_kernels.hpp"

#include <map>

#include "numeric/constants.hpp"
#include "numeric/eigen/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "antennas/board/integrals/cell_kernels.cpp"
#include <hwy/foreach_target.h>

// This follows foreach_target.h, which compiles it again for each target.
#include "antennas/board/integrals/near_weights-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

using board::Index;

template <class Lanes, Index Rows, Index Columns>
HWY_INLINE void add_thin_tile(MatrixBlock<const double> a, MatrixBlock<const double> b,
                              MatrixBlock<double> c, Index row, Index column) {
  constexpr auto lanes = static_cast<Index>(Lanes::lanes);
  std::array<Lanes, Rows * Columns> sums;
#pragma GCC unroll 12
  for (Index k = 0; k < Rows * Columns; ++k) {
    sums[k] = Lanes::load(&c(row + k % Rows * lanes, column + k / Rows));
  }
  for (Index inner = 0; inner < a.cols; ++inner) {
#pragma GCC unroll 12
    for (Index k = 0; k < Rows * Columns; ++k) {
      sums[k] = mul_add(Lanes::load(&a(row + k % Rows * lanes, inner)),
                        Lanes(b(inner, column + k / Rows)), sums[k]);
    }
  }
#pragma GCC unroll 12
  for (Index k = 0; k < Rows * Columns; ++k) {
    sums[k].store(&c(row + k % Rows * lanes, column + k / Rows));
  }
}

/// Returns the first row that is left.
template <class Lanes, Index Rows>
HWY_INLINE Index add_thin_rows(MatrixBlock<const double> a, MatrixBlock<const double> b,
                               MatrixBlock<double> c, Index row) {
  constexpr Index height = Rows * static_cast<Index>(Lanes::lanes);
  for (; row + height <= c.rows; row += height) {
    Index column = 0;
    for (; column + 3 <= c.cols; column += 3) {
      add_thin_tile<Lanes, Rows, 3>(a, b, c, row, column);
    }
    for (; column < c.cols; ++column) {
      add_thin_tile<Lanes, Rows, 1>(a, b, c, row, column);
    }
  }
  return row;
}

HWY_NOINLINE void thin_product_in_lanes(MatrixBlock<const double> a, MatrixBlock<const double> b,
                                        MatrixBlock<double> c) {
  add_thin_rows<Single, 1>(a, b, c,
                           add_thin_rows<Wide, 1>(a, b, c, add_thin_rows<Wide, 3>(a, b, c, 0)));
}

/// Returns the first target that is left.
template <class Lanes>
HWY_INLINE std::size_t plain_column(const board::Targets& targets, std::size_t first, Vector3 node,
                                    Vector3 area, const std::array<double*, 3>& columns) {
  for (; first + Lanes::lanes <= targets.size(); first += Lanes::lanes) {
    const Lanes x = node.x - Lanes::load(&targets.coordinates[0][first]);
    const Lanes y = node.y - Lanes::load(&targets.coordinates[1][first]);
    const Lanes z = node.z - Lanes::load(&targets.coordinates[2][first]);
    const Lanes square = mul_add(x, x, mul_add(y, y, mul_add(z, z, Lanes(1e-100))));
    const Lanes inverse = 1.0 / sqrt(square);
    const Lanes green = inverse * (1 / (4 * pi));
    green.store(columns[0] + first);
    (green * square).store(columns[1] + first);
    (green * inverse * inverse * mul_add(x, Lanes(area.x), mul_add(y, Lanes(area.y), z * area.z)))
        .store(columns[2] + first);
  }
  return first;
}

HWY_NOINLINE std::array<RealMatrix, 3> plain_kernels(const board::CellRule& rule,
                                                     const board::Targets& targets) {
  std::array<RealMatrix, 3> found;
  for (RealMatrix& own : found) {
    own.resize(static_cast<Index>(targets.size()), rule.size());
  }
  for (Index k = 0; k < rule.size(); ++k) {
    const auto& [place, along] = rule.nodes[static_cast<std::size_t>(k)];
    const Vector3 area = cross(along[0], along[1]);
    const std::array columns{found[0].col(k).data(), found[1].col(k).data(),
                             found[2].col(k).data()};
    plain_column<Single>(targets, plain_column<Wide>(targets, 0, place, area, columns), place, area,
                         columns);
  }
  return found;
}

class CellKernels {
 public:
  CellKernels(const board::Cell& cell, const board::CellRule& rule, const board::Targets& targets,
              double log_accuracy)
      : cell_(cell),
        rule_(rule),
        targets_(targets),
        log_accuracy_(log_accuracy),
        kernels_(plain_kernels(rule, targets)) {
    for (std::size_t direction = 0; direction < 2; ++direction) {
      double steepest = 1;
      for (const double s : {0.0, 0.5, 1.0}) {
        steepest = std::max(
            {steepest, cell.warps[2 * direction].slope(s), cell.warps[2 * direction + 1].slope(s)});
      }
      lengths_[direction] = steepest * cell.length(direction);
      plain_distance_ = std::max(plain_distance_, distance_for(rule.counts[direction], direction));
    }
  }

  std::array<RealMatrix, 3> corrected(std::size_t own) && {
    const double longest = std::max(lengths_[0], lengths_[1]);
    const std::array distances{0.8 * longest, 0.35 * longest, 0.15 * longest};
    std::array<std::vector<Index>, distances.size()> tiers;
    const Vector3 centre = cell_.centre();
    double reach = 0;
    for (const Vector3 corner : cell_.corners) {
      reach = std::max(reach, plain_distance_ + length_of(corner - centre));
    }
    const board::CellShape shape(cell_);
    NearWeights near(cell_, rule_.counts, log_accuracy_);
    std::vector<double> weights(static_kernels * rule_.nodes.size());
    for (std::size_t k = 0; k < targets_.size(); ++k) {
      const Vector3 point = targets_[k];
      if (dot(point - centre, point - centre) > reach * reach) {
        continue;
      }
      const double distance = shape.distance_to(point);
      const auto tier =
          std::ranges::find_if(distances, [&](double least) { return distance > least; });
      if (distance > plain_distance_) {
        continue;
      }
      if (tier != distances.end()) {
        tiers[static_cast<std::size_t>(tier - distances.begin())].push_back(static_cast<Index>(k));
        continue;
      }
      const bool is_own = k >= own && k - own < rule_.nodes.size();
      near.find(point, is_own ? &rule_.parameters[k - own] : nullptr, weights.data());
      for (std::size_t kernel = 0; kernel < static_kernels; ++kernel) {
        kernels_[kernel].row(static_cast<Index>(k)) =
            Eigen::RowVectorXd::Map(&weights[kernel * rule_.nodes.size()], rule_.size()) / (4 * pi);
      }
    }
    for (std::size_t tier = 0; tier < tiers.size(); ++tier) {
      use_finer_rule(tiers[tier], distances[tier]);
    }
    return std::move(kernels_);
  }

 private:
  /// From which Gauss's rule of so many nodes is enough.
  [[nodiscard]] double distance_for(int count, std::size_t direction) const {
    return lengths_[direction] / 2 * std::sinh(log_accuracy_ / (2 * count));
  }

  void use_finer_rule(const std::vector<Index>& chosen, double distance) {
    if (chosen.empty()) {
      return;
    }
    board::Counts counts;
    for (std::size_t direction = 0; direction < 2; ++direction) {
      const double fall = std::asinh(2 * distance / lengths_[direction]);
      const int own = rule_.counts[direction];
      counts[direction] =
          std::max(own, static_cast<int>(std::ceil(log_accuracy_ / (2 * fall) + (own - 2) / 2.0)));
    }
    board::Targets near;
    for (std::size_t k = 0; k < 3 * chosen.size(); ++k) {
      near.coordinates[k % 3].push_back(targets_.coordinates[k % 3][chosen[k / 3]]);
    }
    const std::array<RealMatrix, 3> finer = plain_kernels(board::CellRule(cell_, counts), near);
    const RealMatrix along_s = anterpolation(counts[0], rule_.counts[0]);
    const RealMatrix along_t = anterpolation(counts[1], rule_.counts[1]);
    const auto size = std::ssize(chosen);
    for (std::size_t kernel = 0; kernel < static_kernels; ++kernel) {
      RealMatrix halfway = RealMatrix::Zero(size * counts[0], rule_.counts[1]);
      thin_product_in_lanes({finer[kernel].data(), size * counts[0], counts[1], size * counts[0]},
                            block_of(along_t), block_of(halfway));
      RealMatrix found = RealMatrix::Zero(size, rule_.size());
      for (Index j = 0; j < rule_.counts[1]; ++j) {
        thin_product_in_lanes({halfway.col(j).data(), size, counts[0], size}, block_of(along_s),
                              block_of(found).block(0, j * rule_.counts[0], size, rule_.counts[0]));
      }
      kernels_[kernel](chosen, Eigen::all) = found;
    }
  }

  /// What each node of a finer rule adds to each of the cell's own, over that one's weight.
  static RealMatrix anterpolation(int finer, int own) {
    const GaussRule& from = gauss_rule(static_cast<std::size_t>(finer));
    const GaussRule& to = gauss_rule(static_cast<std::size_t>(own));
    RealMatrix found(finer, own);
    for (Index k = 0; k < found.size(); ++k) {
      const auto row = static_cast<std::size_t>(k % finer);
      const auto node = static_cast<std::size_t>(k / finer);
      found(k) = from.weights[row] / to.weights[node];
      for (std::size_t other = 0; other < to.nodes.size(); ++other) {
        found(k) *= other == node
                        ? 1
                        : (from.nodes[row] - to.nodes[other]) / (to.nodes[node] - to.nodes[other]);
      }
    }
    return found;
  }

  const board::Cell& cell_;
  const board::CellRule& rule_;
  const board::Targets& targets_;
  double log_accuracy_;
  std::array<RealMatrix, 3> kernels_;
  /// As long as the cell would be if all its warp were as steep as the steepest part.
  std::array<double, 2> lengths_{};
  double plain_distance_ = 0;
};

std::array<RealMatrix, 3> kernels_in_lanes(const board::Cell& cell, const board::CellRule& rule,
                                           const board::Targets& targets, std::size_t own,
                                           double log_accuracy) {
  return CellKernels(cell, rule, targets, log_accuracy).corrected(own);
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(kernels_in_lanes);
HWY_EXPORT(thin_product_in_lanes);

std::array<RealMatrix, 3> board::cell_kernels(const Cell& cell, const CellRule& rule,
                                              const Targets& targets, std::size_t own,
                                              double log_accuracy) {
  return HWY_DYNAMIC_DISPATCH(kernels_in_lanes)(cell, rule, targets, own, log_accuracy);
}

void board::add_thin_product(const RealBlockOf& a, const RealBlockOf& b, Eigen::Ref<RealMatrix> c) {
  HWY_DYNAMIC_DISPATCH(thin_product_in_lanes)(block_of(a), block_of(b), block_of(c));
}

}  // namespace creepwave
#endif
