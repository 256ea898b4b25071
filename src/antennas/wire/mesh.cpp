#include "antennas/wire/mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "antennas/wire/cycles.hpp"
#include "antennas/wire/wire_proximity.hpp"

namespace creepwave {
namespace {

constexpr std::size_t least_degree_of_current = 3;
constexpr double most_cell_turn = 1.1;
constexpr std::size_t most_loop_unknowns = 32;

/// A place on a wire at which a cell must end, and the length of the cells beside it.
struct Mark {
  double t;
  double size;
};

/// The charge at an open end goes as 1 / sqrt(s), which leaves an error in proportion to the last
/// cell. The current at any other joint is refined only if it proves to need that.
std::vector<double> sizes_at_joints(const WireStructure& structure, double tolerance) {
  std::vector<int> ends(structure.joints);
  for (const Wire& wire : structure.wires) {
    ++ends[wire.joints[0]];
    ++ends[wire.joints[1]];
  }
  std::vector<double> sizes(structure.joints, HUGE_VAL);
  for (const Wire& wire : structure.wires) {
    for (const std::size_t joint : wire.joints) {
      sizes[joint] = ends[joint] == 1 ? 0.4 * tolerance * wire.length : HUGE_VAL;
    }
  }
  return sizes;
}

std::vector<Mark> marks_on(const WireStructure& structure, std::size_t index,
                           std::span<const WireSpan> gaps, const std::vector<double>& joint_sizes) {
  const Wire& wire = structure.wires[index];
  std::vector<Mark> marks{{0, joint_sizes[wire.joints[0]]}, {1, joint_sizes[wire.joints[1]]}};
  const auto add = [&](const WireSpan& span, bool is_gap) {
    if (span.wire == index) {
      const double size = is_gap ? 2 * (span.to - span.from) * wire.length : HUGE_VAL;
      marks.insert(marks.end(), {{span.from, size}, {span.to, size}});
    }
  };
  for (const WireSpan& gap : gaps) {
    add(gap, true);
  }
  for (const Load& load : structure.loads) {
    add(load.span, !load.spread);
  }
  std::ranges::stable_sort(marks, {}, &Mark::t);
  std::vector<Mark> distinct;
  for (const Mark& mark : marks) {
    if (distinct.empty() || mark.t > distinct.back().t + 1e-12) {
      distinct.push_back(mark);
    }
    distinct.back().size = std::min(distinct.back().size, mark.size);
  }
  distinct.back().t = 1;
  return distinct;
}

/// The sizes are in t.
std::vector<double> cuts_between(Mark first, Mark last, double longest) {
  const double most = std::min(0.3 * (last.t - first.t), 0.7 * longest);
  std::vector<double> cuts{first.t};
  std::vector<double> from_end{last.t};
  for (double size = first.size; size < most; size *= grading) {
    cuts.push_back(first.t + size);
  }
  for (double size = last.size; size < most; size *= grading) {
    from_end.push_back(last.t - size);
  }
  const double start = cuts.back();
  const double rest = from_end.back() - start;
  const int count = static_cast<int>(std::ceil(rest / longest));
  for (int i = 1; i < count; ++i) {
    cuts.push_back(start + rest * i / count);
  }
  cuts.insert(cuts.end(), from_end.rbegin(), from_end.rend());
  return cuts;
}

}  // namespace

WireMesh::WireMesh(const WireStructure& structure, double longest, double tolerance, int threads)
    : structure_(&structure), circuit_(structure), vertices_(structure.joints) {
  const std::vector<double> joint_sizes = sizes_at_joints(structure, tolerance);
  const std::vector<WireSpan> gaps = gaps_of(structure);
  for (std::size_t wire = 0; wire < structure.wires.size(); ++wire) {
    divide_wire(wire, gaps, joint_sizes, longest);
  }
  put_on_sleeves();
  number_unknowns();
  if (unknowns_ > many_unknowns) {
    // Most of a wire grid carries little current, and refinement finds the part that does.
    for (Cell& cell : cells_) {
      if (cell.to - cell.from == 1 && cell.wire->curve.turn == 0) {
        cell.degree = least_degree_of_current;
      }
    }
    number_unknowns();
  }
  work_ = work_for(unknowns_);
  if (unknowns_ > most_unknowns) {
    throw InputError(
        fmt::format("these wires need {} unknowns, and the limit is {}; use fewer open ends, wires "
                    "or loads, or a looser tolerance",
                    unknowns_, most_unknowns));
  }
  most_refined_ = std::clamp(2 * unknowns_, many_unknowns, most_unknowns);
  correct_near_pairs(threads);
  if (structure.has_proximity) {
    proximity_ = std::make_shared<const WireProximity>(structure, threads);
  }
}

std::array<Complex, 2> WireMesh::Cell::current_at(const Shapes& shapes,
                                                  const ComplexColumn& current) const {
  std::array<Complex, 2> sums{};
  for (const Term& term : terms) {
    sums[0] += term.weight * shapes.current[term.shape] * current[term.unknown];
    sums[1] += term.weight * shapes.charge[term.shape] * current[term.unknown];
  }
  return sums;
}

void WireMesh::put_on_sleeves() {
  for (const Load& load : structure_->loads) {
    if (load.kind == Load::Kind::sleeve) {
      for (const Cell& cell : cells_in(load.span)) {
        cells_[static_cast<std::size_t>(&cell - cells_.data())].sleeve = &load;
      }
    }
  }
}

bool WireMesh::has_sleeves() const {
  return std::ranges::any_of(cells_, [](const Cell& cell) { return cell.sleeve != nullptr; });
}

void WireMesh::divide_wire(std::size_t index, std::span<const WireSpan> gaps,
                           const std::vector<double>& joint_sizes, double longest) {
  const Wire& wire = structure_->wires[index];
  const std::vector<Mark> marks = marks_on(*structure_, index, gaps, joint_sizes);
  const double step = std::min(longest / wire.length, most_cell_turn / std::abs(wire.curve.turn));
  std::size_t start = wire.joints[0];
  for (std::size_t i = 0; i + 1 < marks.size(); ++i) {
    const std::size_t end = i + 2 == marks.size() ? wire.joints[1] : vertices_++;
    const std::vector<double> cuts =
        cuts_between({marks[i].t, marks[i].size / wire.length},
                     {marks[i + 1].t, marks[i + 1].size / wire.length}, step);
    // A structure of many short wires would have needless unknowns.
    const bool is_short = structure_->wires.size() > 8 && cuts.size() == 2 &&
                          (cuts[1] - cuts[0]) * wire.length < longest / 8;
    add_cells({{&wire, marks[i].t, marks[i + 1].t},
               is_short ? least_degree_of_current : most_degree_of_current,
               {start, end},
               {true, true},
               0},
              cuts);
    start = end;
  }
}

void WireMesh::add_cells(const Cell& whole, std::span<const double> cuts) {
  std::size_t start = whole.vertices[0];
  for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
    const bool is_last = i + 2 == cuts.size();
    const std::size_t end = is_last ? whole.vertices[1] : vertices_++;
    cells_.push_back({{whole.wire, cuts[i], cuts[i + 1], whole.sleeve},
                      whole.degree,
                      {start, end},
                      {i == 0 && whole.sharp[0], is_last && whole.sharp[1]},
                      names_++});
    start = end;
  }
}

/// At a vertex, each unknown flows in by the first cell and out by another. That out into the start
/// of a cell that closes a way gives its place to the current right round.
void WireMesh::number_vertex_unknowns() {
  struct End {
    Cell* cell = nullptr;
    std::size_t side = 0;
  };
  std::vector<std::array<std::size_t, 2>> edges(cells_.size());
  std::ranges::transform(cells_, edges.begin(), &Cell::vertices);
  const std::optional<std::vector<Cycle>> cycles = cycles_of(edges, vertices_, most_loop_unknowns);
  has_loop_unknowns_ = cycles.has_value();
  std::vector<bool> closes(cells_.size());
  for (const Cycle& cycle : cycles.value_or(std::vector<Cycle>())) {
    closes[cycle.front().edge] = true;
    for (const auto& [edge, sign] : cycle) {
      cells_[edge].terms.push_back({0, unknowns_, sign});
    }
    ++unknowns_;
  }
  // The ramp that is 1 at one side, for a current that flows toward the vertex there.
  const auto add_ramp = [&](End end, double sign) {
    end.cell->terms.push_back({0, unknowns_, end.side == 1 ? sign / 2 : -sign / 2});
    end.cell->terms.push_back({1, unknowns_, sign / 2});
    end.cell->is_at_joint |= end.cell->vertices[end.side] < structure_->joints;
  };
  std::vector<End> first(vertices_);
  for (const bool closing : {false, true}) {
    for (std::size_t k = 0; k < 2 * cells_.size(); ++k) {
      const End end{&cells_[k / 2], k % 2};
      End& inflow = first[end.cell->vertices[end.side]];
      if (closes[k / 2] != closing) {
        continue;
      }
      if (inflow.cell == nullptr) {
        inflow = end;
      } else if (!closing || end.side == 1) {
        add_ramp(inflow, 1);
        add_ramp(end, -1);
        ++unknowns_;
      } else if (end.cell->vertices[0] < structure_->joints) {
        inflow.cell->is_at_joint = end.cell->is_at_joint = true;
      }
    }
  }
}

void WireMesh::number_unknowns() {
  unknowns_ = circuit_.unknowns();
  for (Cell& cell : cells_) {
    cell.terms.clear();
  }
  number_vertex_unknowns();
  vertex_unknowns_ = unknowns_;
  for (const bool is_coarse : {true, false}) {
    for (Cell& cell : cells_) {
      for (std::size_t shape = 2; shape <= cell.degree; ++shape) {
        if ((shape + 2 <= cell.degree) == is_coarse) {
          cell.terms.push_back({shape, unknowns_++, 1});
        }
      }
    }
    coarse_unknowns_ = is_coarse ? unknowns_ : coarse_unknowns_;
  }
  feeds_.setZero(unknowns_, std::ssize(structure_->feeds));
  for (std::size_t port = 0; port < structure_->feeds.size(); ++port) {
    auto column = feeds_.col(static_cast<Eigen::Index>(port));
    if (const Eigen::Index own = circuit_.feed_unknown(port); own >= 0) {
      column[own] = 1;
      continue;
    }
    for (const auto& [unknown, mean] : mean_over(structure_->feeds[port])) {
      column[unknown] = mean;
    }
  }
}

void WireMesh::correct_near_pairs(int threads) {
  const Corrections known = std::exchange(corrections_, {});
  std::vector<std::array<const WireElement*, 2>> missing;
  std::vector<Corrections::key_type> names;
  for (const Cell& a : cells_) {
    for (const Cell* b = cells_.data(); b <= &a; ++b) {
      if (const auto found = known.find({a.name, b->name}); found != known.end()) {
        corrections_.insert(*found);
      } else if (needs_correction(a, *b)) {
        missing.push_back({&a, b});
        names.emplace_back(a.name, b->name);
      }
    }
  }
  const std::vector<std::shared_ptr<const NearCorrection>> found =
      near_corrections(missing, threads);
  for (std::size_t i = 0; i < missing.size(); ++i) {
    corrections_[names[i]] = found[i];
  }
}

std::span<const WireMesh::Cell> WireMesh::cells_in(const WireSpan& span) const {
  const Wire* wire = &structure_->wires[span.wire];
  // A cell that only rounding brings into the span is left out.
  const auto first = std::ranges::partition_point(cells_, [&](const Cell& cell) {
    return cell.wire != wire ? cell.wire < wire : cell.to < span.from + 1e-11;
  });
  const auto end = std::partition_point(first, cells_.end(), [&](const Cell& cell) {
    return cell.wire == wire && cell.from < span.to - 1e-11;
  });
  return {first, end};
}

const NearCorrection* WireMesh::correction(const Cell& a, const Cell& b) const {
  const auto found = corrections_.find({a.name, b.name});
  return found == corrections_.end() ? nullptr : found->second.get();
}

std::vector<std::pair<Eigen::Index, double>> WireMesh::mean_over(const WireSpan& span) const {
  const GaussRule& rule = gauss_rule(element_nodes);
  std::vector<std::pair<Eigen::Index, double>> sums;
  double length = 0;
  for (const Cell& cell : cells_in(span)) {
    ShapeValues integrals{};
    for (std::size_t j = 0; j < element_nodes; ++j) {
      const double step = rule.weights[j] * length_of(cell.at(rule.nodes[j]).velocity);
      const Shapes shapes(rule.nodes[j]);
      length += step;
      for (std::size_t shape = 0; shape < element_shapes; ++shape) {
        integrals[shape] += step * shapes.current[shape];
      }
    }
    for (const Term& term : cell.terms) {
      const auto known =
          std::ranges::find_if(sums, [&](const auto& sum) { return sum.first == term.unknown; });
      (known == sums.end() ? sums.emplace_back(term.unknown, 0) : *known).second +=
          term.weight * integrals[term.shape];
    }
  }
  for (auto& sum : sums) {
    sum.second /= length;
  }
  return sums;
}

}  // namespace creepwave
