// With g = exp(i k R) / (4 pi R), the integrals of
//   E = i J g - i (q grad g) / k^2,   H = grad g x J / k.

#include "antennas/board/near_field.hpp"

#include "numeric/constants.hpp"
#include "numeric/dual.hpp"
#include "numeric/gauss_rule.hpp"

namespace creepwave::board {
namespace {

std::vector<std::array<double, 2>> rule_between(std::array<double, 2> ends, int count) {
  const GaussRule& rule = gauss_rule(static_cast<std::size_t>(count));
  std::vector<std::array<double, 2>> found;
  for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
    found.push_back({std::lerp(ends[0], ends[1], (1 + rule.nodes[k]) / 2),
                     (ends[1] - ends[0]) * rule.weights[k] / 2});
  }
  return found;
}

}  // namespace

NearField::NearField(const Solution& solution, const std::array<ComplexColumn, 2>& amplitudes,
                     double wavenumber)
    : unknowns_(*solution.plan.surface, solution.plan.orders),
      smooth_(solution.plan.smooth_fields()),
      wavenumber_(wavenumber) {
  ComplexMatrix both(amplitudes[0].size(), 2);
  both << amplitudes[0], amplitudes[1];
  currents_ = product(solution.currents, both);
  flow_charges_ = product(solution.flow_charges, both);
  other_charges_ = product(solution.charges, both) - flow_charges_;
  for (std::size_t cell = 0; cell < unknowns_.orders().size(); ++cell) {
    patches_.push_back({unknowns_.surface().cells[cell], unknowns_.nodes_of(cell)});
  }
  for (std::size_t m = 0; m < smooth_.size(); ++m) {
    flows_.push_back(product(solution.media[m].flows, both));
    const VolumeRule volume = smooth_[m].rule(unknowns_.surface());
    Index node = 0;
    for (const auto& [cell, rule] : volume.sheets) {
      patches_.push_back({cell,
                          rule.counts,
                          CellShape(cell),
                          {},
                          m,
                          volume.volumes[node] / (rule.weights[0] * rule.nodes[0].area())});
      node += rule.size();
    }
  }
  for (std::size_t k = 0; k < patches_.size(); ++k) {
    patches_[k].sources = sources_on(k, CellRule(patches_[k].cell, patches_[k].counts));
  }
}

std::vector<NearField::Source> NearField::sources_on(std::size_t patch,
                                                     const CellRule& rule) const {
  std::array<ComplexMatrix, 3> currents;
  std::array<ComplexMatrix, 2> charges;
  if (const Patch& own = patches_[patch]; own.thickness != 0) {
    const std::array values =
        solenoids_at(smooth_[own.medium].box, smooth_[own.medium].fields, rule.nodes);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      currents[axis] = product(values[axis], flows_[own.medium]);
      for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
        currents[axis].row(static_cast<Index>(k)) *=
            own.thickness * rule.weights[k] * rule.nodes[k].area();
      }
    }
  } else {
    const Samples samples = unknowns_.sample(patch, rule);
    std::vector<Index> functions;
    for (const Unknowns::Current& function : unknowns_.currents_on(patch)) {
      functions.push_back(function.unknown);
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (samples.currents[axis].size() > 0) {
        currents[axis] =
            samples.currents[axis].lazyProduct(ComplexMatrix(currents_(functions, Eigen::all)));
      }
    }
    const Index first = unknowns_.first_charge(patch);
    charges = {
        samples.charges.lazyProduct(flow_charges_.middleRows(first, samples.charges.cols())),
        samples.charges.lazyProduct(other_charges_.middleRows(first, samples.charges.cols()))};
  }
  std::vector<Source> sources;
  for (Index node = 0; node < rule.size(); ++node) {
    Source& source = sources.emplace_back(Source{rule.nodes[static_cast<std::size_t>(node)].place});
    for (std::size_t sum = 0; sum < 2; ++sum) {
      const auto value = [&](const ComplexMatrix& all) {
        return all.size() > 0 ? all(node, static_cast<Index>(sum)) : 0;
      };
      source.current[sum] = {value(currents[0]), value(currents[1]), value(currents[2])};
      source.flow_charge[sum] = value(charges[0]);
      source.other_charge[sum] = value(charges[1]);
    }
  }
  return sources;
}

void NearField::add(std::span<const Source> sources, Vector3 point,
                    std::array<std::array<ComplexVector, 2>, 2>& sums) const {
  const double k = wavenumber_;
  for (const Source& source : sources) {
    const std::array offset = components(point - source.place);
    const double distance = length_of(point - source.place);
    const Complex green = std::polar(1 / (4 * pi * distance), k * distance);
    const Complex slope = times(green, {-1, k * distance}) / (distance * distance);
    const double static_slope = -1 / (4 * pi * distance * distance * distance);
    for (std::size_t sum = 0; sum < 2; ++sum) {
      const ComplexVector& current = source.current[sum];
      const Complex push =
          (times(source.flow_charge[sum], slope) + static_slope * source.other_charge[sum]) /
          (k * k);
      for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::size_t next = (axis + 1) % 3;
        const std::size_t last = (axis + 2) % 3;
        sums[sum][0][axis] += times({0, 1}, times(current[axis], green) - offset[axis] * push);
        sums[sum][1][axis] +=
            times(slope, offset[next] * current[last] - offset[last] * current[next]) / k;
      }
    }
  }
}

std::array<std::array<ComplexVector, 2>, 2> NearField::at(Vector3 point) const {
  std::array<std::array<ComplexVector, 2>, 2> sums{};
  for (std::size_t k = 0; k < patches_.size(); ++k) {
    const Patch& patch = patches_[k];
    // A sheet stands for a layer, whose field has no detail finer than that.
    const double least = std::abs(patch.thickness) / 2;
    const double longest = std::max(patch.cell.length(0), patch.cell.length(1));
    if (length_of(point - patch.cell.centre()) > (patch.thickness != 0 ? 0.9 : 2.5) * longest) {
      add(patch.sources, point, sums);
      continue;
    }
    for (std::vector<Bounds> pending{{{{0, 1}, {0, 1}}}}; !pending.empty();) {
      const Bounds bounds = pending.back();
      pending.pop_back();
      Cell part;
      for (std::size_t corner = 0; corner < 4; ++corner) {
        part.corners[corner] = patch.cell.at(bounds[0][corner % 2], bounds[1][corner / 2]).place;
      }
      const std::size_t longer = part.length(0) > part.length(1) ? 0 : 1;
      const double distance = std::max(least, CellShape(part).distance_to(point));
      if (distance < 0.6 * part.length(longer) && bounds[longer][1] - bounds[longer][0] > 1e-6) {
        for (std::size_t end = 0; end < 2; ++end) {
          pending.emplace_back(bounds)[longer][end] = (bounds[longer][0] + bounds[longer][1]) / 2;
        }
        continue;
      }
      const auto along = [&](std::size_t direction) {
        const auto [low, high] = bounds[direction];
        return rule_between(
            bounds[direction],
            static_cast<int>(2 + 2 * std::min(1.5, part.length(direction) / distance) +
                             patch.counts[direction] * (high - low)));
      };
      add(sources_on(k, CellRule(patch.cell, {along(0), along(1)})), point, sums);
    }
  }
  return sums;
}

std::array<ComplexVector, 2> NearField::densities_at(Vector3 point, double resolution) const {
  const auto metal = std::span(patches_).first(unknowns_.surface().metal_cells);
  const auto own = std::ranges::find_if(
      metal, [&](const Patch& patch) { return patch.shape.distance_to(point) < resolution; });
  if (own == metal.end()) {
    const Complex none(NAN, NAN);
    return {{{none, none, none}, {none, none, none}}};
  }
  const auto [s, t] = own->cell.parameters_of(own->shape.nearest_to(point));
  using Rule = std::vector<std::array<double, 2>>;
  const CellRule rule(own->cell, std::array{Rule(1, {s, 1.0}), Rule(1, {t, 1.0})});
  std::array densities =
      sources_on(static_cast<std::size_t>(own - metal.begin()), rule).front().current;
  for (std::size_t k = 0; k < 6; ++k) {
    densities[k / 3][k % 3] /= rule.nodes.front().area();
  }
  return densities;
}

}  // namespace creepwave::board
