#include "antennas/board/integrals/unknowns.hpp"

#include <utility>

#include "numeric/gauss_rule.hpp"

namespace creepwave::board {
namespace {

std::vector<std::array<double, 2>> unit_gauss_rule(int count) {
  const GaussRule& rule = gauss_rule(static_cast<std::size_t>(count));
  std::vector<std::array<double, 2>> found;
  for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
    found.push_back({(1 + rule.nodes[k]) / 2, rule.weights[k] / 2});
  }
  return found;
}

/// The functions of Unknowns::Current, and their derivatives.
struct Shapes {
  std::array<double, most_order + 2> polynomials;
  std::array<double, most_order + 1> values;
  std::array<double, most_order + 1> slopes;

  explicit Shapes(double x) : polynomials(), values{1 - x, x}, slopes{-1, 1} {
    unit_legendre(x, polynomials);
    const auto plain = [&](std::size_t k) {
      return polynomials[k] / std::sqrt(2 * static_cast<double>(k) + 1);
    };
    for (std::size_t k = 2; k < values.size(); ++k) {
      slopes[k] = polynomials[k - 1];
      values[k] = (plain(k) - plain(k - 2)) / (2 * std::sqrt(2 * static_cast<double>(k) - 1));
    }
  }
};

}  // namespace

void unit_legendre(double x, std::span<double> values) {
  legendre_values(2 * x - 1, values);
  for (std::size_t k = 1; k < values.size(); ++k) {
    values[k] *= std::sqrt(2 * static_cast<double>(k) + 1);
  }
}

CellRule::CellRule(const Cell& cell, Counts own_counts)
    : CellRule(cell, {unit_gauss_rule(own_counts[0]), unit_gauss_rule(own_counts[1])}) {}

CellRule::CellRule(const Cell& cell, const std::array<std::vector<std::array<double, 2>>, 2>& rules)
    : counts{static_cast<int>(rules[0].size()), static_cast<int>(rules[1].size())} {
  for (const auto& [t, t_weight] : rules[1]) {
    for (const auto& [s, s_weight] : rules[0]) {
      parameters.push_back({s, t});
      nodes.push_back(cell.at(s, t));
      weights.push_back(s_weight * t_weight);
    }
  }
}

Unknowns::Unknowns(const Surface& surface, std::vector<Counts> orders)
    : surface_(surface),
      orders_(std::move(orders)),
      nodes_(orders_),
      cell_currents_(surface.cells.size()) {
  for (const auto& [along_s, along_t] : orders_) {
    for (Index mode = 0; mode < Index{along_s} * along_t; ++mode) {
      if (mode % along_s < along_s - 1 && mode / along_s < along_t - 1) {
        coarse_charges_.push_back(first_charges_.back() + mode);
      }
    }
    first_charges_.push_back(first_charges_.back() + Index{along_s} * along_t);
  }
  add_links();
  grow_trees();
  for (const Seam& seam : surface.seams) {
    add_seam_loops(seam);
  }
  for (std::size_t cell = 0; cell < surface.metal_cells; ++cell) {
    add_inner_currents(cell);
  }
  constexpr int extra = 1;
  for (Counts& own : nodes_) {
    own = {own[0] + extra, own[1] + extra};
  }
}

void Unknowns::add_links() {
  for (const Seam& seam : surface_.seams) {
    for (std::size_t other = 1; other < seam.members.size(); ++other, ++currents_) {
      links_.push_back({seam.members[0].cell, seam.members[other].cell});
      for (const std::size_t member : {std::size_t{0}, other}) {
        const auto [cell, side, is_reversed] = seam.members[member];
        Current own{currents_, {1, 1}, {}};
        own.degrees[1 - side / 2] = static_cast<int>(side % 2);
        own.shares[1 - side / 2] = (side % 2 == 1) == (member == 0) ? 1 : -1;
        cell_currents_[cell].push_back(own);
      }
    }
  }
}

void Unknowns::grow_trees() {
  pieces_.assign(surface_.metal_cells, -1);
  std::vector<bool> is_in_tree(links_.size());
  Index piece = 0;
  for (std::size_t root = 0; root < pieces_.size(); ++root) {
    if (pieces_[root] >= 0) {
      continue;
    }
    pieces_[root] = piece;
    std::vector<std::size_t> reached{root};
    for (std::size_t next = 0; next < reached.size(); ++next) {
      const std::size_t parent = reached[next];
      for (const Current& own : cell_currents_[parent]) {
        const auto [from, to] = links_[static_cast<std::size_t>(own.unknown)];
        if (const std::size_t cell = from + to - parent; pieces_[cell] < 0) {
          pieces_[cell] = piece;
          is_in_tree[static_cast<std::size_t>(own.unknown)] = true;
          branches_.push_back({cell, parent, own.unknown, cell == to ? 1.0 : -1.0});
          reached.push_back(cell);
        }
      }
    }
    ++piece;
  }
  for (std::size_t link = 0; link < links_.size(); ++link) {
    if (!is_in_tree[link]) {
      coarse_loops_.push_back(loops());
      loops_.push_back(static_cast<Index>(link));
    }
  }
}

Index Unknowns::add_loop(bool is_coarse) {
  if (is_coarse) {
    coarse_loops_.push_back(loops());
  }
  return loops_.emplace_back(currents_++);
}

/// A seam has the highest order of its cells.
void Unknowns::add_seam_loops(const Seam& seam) {
  int order = 0;
  for (const Seam::Member& member : seam.members) {
    order = std::max(order, orders_[member.cell][member.side / 2]);
  }
  for (std::size_t other = 1; other < seam.members.size(); ++other) {
    for (int degree = 2; degree <= order; ++degree) {
      const Index unknown = add_loop(degree < order);
      for (const std::size_t member : {std::size_t{0}, other}) {
        const auto [cell, side, is_reversed] = seam.members[member];
        const bool is_turned = is_reversed && degree % 2 == 0;
        const double sign = ((side % 3 == 0) == (member == 0)) != is_turned ? 1 : -1;
        Current own{unknown, {degree, degree}, {sign, -sign}};
        own.degrees[1 - side / 2] = static_cast<int>(side % 2);
        cell_currents_[cell].push_back(own);
        nodes_[cell][side / 2] = std::max(nodes_[cell][side / 2], order);
      }
    }
  }
}

void Unknowns::add_inner_currents(std::size_t cell) {
  const auto [along_s, along_t] = orders_[cell];
  for (int mode = 1; mode < along_s * along_t; ++mode) {
    const Counts degrees{1 + mode % along_s, 1 + mode / along_s};
    stars_.push_back({first_charge(cell) + mode, currents_});
    cell_currents_[cell].push_back(
        {currents_++, degrees, {degrees[0] > 1 ? -1.0 : 0, degrees[0] > 1 ? 0 : -1.0}});
    if (degrees[0] > 1 && degrees[1] > 1) {
      cell_currents_[cell].push_back(
          {add_loop(degrees[0] < along_s && degrees[1] < along_t), degrees, {1, -1}});
    }
  }
}

Samples Unknowns::sample(std::size_t cell, CellRule rule) const {
  const auto [along_s, along_t] = orders_[cell];
  const std::span<const Current> functions = currents_on(cell);
  Samples found{std::move(rule)};
  const auto row = static_cast<std::size_t>(found.rule.counts[0]);
  std::array<std::vector<Shapes>, 2> shapes;
  for (std::size_t node = 0; node < row; ++node) {
    shapes[0].emplace_back(found.rule.parameters[node][0]);
  }
  for (std::size_t node = 0; node < found.rule.nodes.size(); node += row) {
    shapes[1].emplace_back(found.rule.parameters[node][1]);
  }
  found.charges.resize(found.rule.size(), Index{along_s} * along_t);
  const std::array normal = components(surface_.cells[cell].normal());
  for (std::size_t axis = 0; axis < 3 && !functions.empty(); ++axis) {
    if (std::abs(normal[axis]) < 1 - 1e-14) {
      found.currents[axis].resize(found.rule.size(), std::ssize(functions));
    }
  }
  for (std::size_t node = 0; node < found.rule.nodes.size(); ++node) {
    const Shapes& s = shapes[0][node % row];
    const Shapes& t = shapes[1][node / row];
    const double weight = found.rule.weights[node];
    const auto index = static_cast<Index>(node);
    for (int mode = 0; mode < along_s * along_t; ++mode) {
      found.charges(index, mode) =
          weight * s.polynomials[mode % along_s] * t.polynomials[mode / along_s];
    }
    const auto& [by_s, by_t] = found.rule.nodes[node].along;
    for (std::size_t k = 0; k < functions.size(); ++k) {
      const auto [i, j] = functions[k].degrees;
      const std::array flow =
          components(weight * (functions[k].shares[0] * s.values[i] * t.slopes[j] * by_s +
                               functions[k].shares[1] * s.slopes[i] * t.values[j] * by_t));
      for (std::size_t axis = 0; axis < 3; ++axis) {
        if (found.currents[axis].size() > 0) {
          found.currents[axis](index, static_cast<Index>(k)) = flow[axis];
        }
      }
    }
  }
  return found;
}

RealMatrix Unknowns::currents_with(const RealBlockOf& loops, const RealBlockOf& charges) const {
  RealMatrix found = RealMatrix::Zero(currents_, std::max(loops.cols(), charges.cols()));
  std::vector<double> owed(pieces_.size());
  for (Index column = 0; column < found.cols(); ++column) {
    for (std::size_t cell = 0; cell < owed.size(); ++cell) {
      owed[cell] = charges.rows() > 0 ? charges(first_charge(cell), column) : 0;
    }
    for (std::size_t k = 0; k < stars_.size() && charges.rows() > 0; ++k) {
      found(stars_[k][1], column) = charges(stars_[k][0], column);
    }
    for (Index loop = 0; loop < loops.rows(); ++loop) {
      const double flux = found(current_of(loop), column) = loops(loop, column);
      if (const auto link = static_cast<std::size_t>(current_of(loop)); link < links_.size()) {
        owed[links_[link].from] += flux;
        owed[links_[link].to] -= flux;
      }
    }
    std::for_each(branches_.rbegin(), branches_.rend(), [&](const auto& branch) {
      found(branch.link, column) = branch.sign * owed[branch.cell];
      owed[branch.parent] += owed[branch.cell];
    });
  }
  return found;
}

std::array<RealMatrix, 2> Unknowns::reactions_of(const RealBlockOf& fields) const {
  RealMatrix of_loops(loops(), fields.cols());
  RealMatrix of_charges = RealMatrix::Zero(metal_charges(), fields.cols());
  for (Index column = 0; column < fields.cols(); ++column) {
    const auto potential = [&](std::size_t cell) -> double& {
      return of_charges(first_charge(cell), column);
    };
    for (const Branch& branch : branches_) {
      potential(branch.cell) = potential(branch.parent) + branch.sign * fields(branch.link, column);
    }
    for (const auto& [charge, current] : stars_) {
      of_charges(charge, column) = fields(current, column);
    }
    for (Index loop = 0; loop < loops(); ++loop) {
      const auto link = static_cast<std::size_t>(current_of(loop));
      of_loops(loop, column) =
          fields(current_of(loop), column) -
          (link < links_.size() ? potential(links_[link].to) - potential(links_[link].from) : 0);
    }
  }
  return {std::move(of_loops), std::move(of_charges)};
}

}  // namespace creepwave::board
