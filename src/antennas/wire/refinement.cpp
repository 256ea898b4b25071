// Which cells of a wire's mesh are divided, and where.

#include <algorithm>
#include <numeric>

#include "antennas/wire/joint_detail.hpp"
#include "antennas/wire/mesh.hpp"

namespace creepwave {
namespace {

/// Each cell's error over what it may have, if all are to fall by `wanted`. The least are spared.
std::vector<double> excess_of(std::span<const double> errors, double wanted) {
  std::vector<double> result(errors.begin(), errors.end());
  std::vector<double> sorted = result;
  std::ranges::sort(sorted);
  double spare = 0.5 * std::reduce(sorted.begin(), sorted.end()) / wanted;
  std::size_t first = 0;
  for (; first + 1 < sorted.size() && spare > sorted[first]; ++first) {
    spare -= sorted[first];
  }
  // Mirror images are refined alike, and the worst cells first, since they spoil the others.
  const double allowed = std::max(0.99 * sorted[first], sorted.back() / 300);
  for (double& error : result) {
    error /= allowed;
  }
  return result;
}

/// At a corner the charge has detail down to the wire's radius, and the estimate of the error falls
/// only once a cell is that short. So the cells go there in one step. As shares of the cell.
std::vector<double> cuts_toward_corners(const WireMesh::Cell& cell,
                                        std::span<const double> sharpness) {
  constexpr double least_sharpness = 0.15;  // a bend of 60 degrees
  std::vector<double> shares;
  for (std::size_t side = 0; side < 2; ++side) {
    const std::size_t vertex = cell.vertices[side];
    if (vertex >= sharpness.size() || sharpness[vertex] < least_sharpness) {
      continue;
    }
    for (double share = cell.outer_radius() / cell.length(); share < 0.3; share *= grading) {
      shares.push_back(side == 0 ? share : 1 - share);
    }
  }
  return shares;
}

/// The same toward the end at which the charge is singular, or else in the middle.
std::vector<double> cuts_toward_end(const WireMesh::Cell& cell, double excess) {
  if (cell.sharp[0] == cell.sharp[1]) {
    return {0.5};
  }
  // The error falls with the length of the last cell, or faster.
  const double least = std::max(1 / (grading * grading * 1.01), 1 / (grading * std::sqrt(excess)));
  std::vector<double> shares;
  for (double share = 1 / grading; share >= least; share /= grading) {
    shares.push_back(cell.sharp[0] ? share : 1 - share);
  }
  return shares;
}

}  // namespace

std::shared_ptr<const AntennaMesh> WireMesh::refined(std::span<const double> errors, double wanted,
                                                     int threads) const {
  // Shorter cells would lose their ends to rounding.
  constexpr double least_width = 1e-8;
  // A large mesh is so dear that it should overshoot sooner than take another step.
  const bool is_large = unknowns_ >= least_large_unknowns && !structure_->is_wound;
  const std::vector<double> excess = excess_of(errors, is_large ? 3 * wanted : wanted);
  // A coil's corners have little of its energy.
  const std::vector<double> sharpness =
      structure_->is_wound ? std::vector<double>() : joint_sharpness(*structure_);
  auto finer = std::make_shared<WireMesh>(*this);
  finer->cells_.clear();
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const Cell& cell = cells_[i];
    const double width = cell.to - cell.from;
    if (!(excess[i] > 1) || cell.degree < most_degree_of_current || width < least_width) {
      finer->cells_.push_back(cell);
      finer->cells_.back().degree = excess[i] > 1 ? most_degree_of_current : cell.degree;
      continue;
    }
    std::vector<double> shares = cuts_toward_corners(cell, sharpness);
    if (shares.empty()) {
      shares = cuts_toward_end(cell, excess[i]);
    }
    std::vector<double> cuts{cell.from, cell.to};
    for (const double share : shares) {
      cuts.push_back(cell.from + share * width);
    }
    std::ranges::sort(cuts);
    finer->add_cells(cell, cuts);
  }
  finer->number_unknowns();
  finer->work_ += work_for(finer->unknowns_);
  if (finer->unknowns_ == unknowns_ || finer->unknowns_ > most_refined_ ||
      finer->work_ > work_for(most_unknowns)) {
    return nullptr;
  }
  finer->correct_near_pairs(threads);
  return finer;
}

}  // namespace creepwave
