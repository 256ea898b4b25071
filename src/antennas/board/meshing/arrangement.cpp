#include "antennas/board/meshing/arrangement.hpp"

#include <set>
#include <utility>

#include "numeric/parallel.hpp"

namespace creepwave::board {

int Vertices::number_of(Point2 point) {
  const std::array square{std::int64_t{std::llround(point.x / resolution_)},
                          std::int64_t{std::llround(point.y / resolution_)}};
  for (int near = 0; near < 9; ++near) {
    const auto [first, end] =
        by_square_.equal_range({square[0] + near % 3 - 1, square[1] + near / 3 - 1});
    for (auto own = first; own != end; ++own) {
      if (length_of((*this)[own->second] - point) < resolution_) {
        return own->second;
      }
    }
  }
  points_.push_back(point);
  return by_square_.emplace(square, static_cast<int>(points_.size()) - 1)->second;
}

std::vector<Segment> Arrangement::segments() const {
  std::vector<Segment> all(edges_.size());
  std::ranges::transform(edges_, all.begin(), [&](const Edge& edge) { return segment(edge); });
  return all;
}

std::vector<int> Arrangement::lying_on(const Edge& edge, std::span<const int> candidates) const {
  const Segment own = segment(edge);
  const auto share = [&](int vertex) { return own.share_nearest((*vertices_)[vertex]); };
  const double most = vertices_->resolution() * length_of(own.step());
  std::vector<int> found;
  for (const int vertex : candidates) {
    if (std::abs(cross(own.step(), (*vertices_)[vertex] - own.from)) < most &&
        vertex != edge.from && vertex != edge.to && share(vertex) > 0 && share(vertex) < 1) {
      found.push_back(vertex);
    }
  }
  std::ranges::stable_sort(found, {}, share);
  return found;
}

void Arrangement::cut(const std::function<std::vector<int>(const Edge&)>& pick) {
  std::map<std::pair<int, int>, bool> pieces;
  for (const Edge& edge : edges_) {
    std::vector<int> ends = pick(edge);
    ends.push_back(edge.to);
    int start = edge.from;
    for (const int end : ends) {
      if (start != end) {
        pieces[std::minmax(start, end)] |= edge.is_foot;
      }
      start = end;
    }
  }
  edges_.clear();
  for (const auto& [ends, is_foot] : pieces) {
    edges_.push_back({ends.first, ends.second, is_foot});
  }
}

void Arrangement::add(std::span<const Segment> segments, bool are_feet) {
  for (const Segment& own : segments) {
    edges_.push_back({vertices_->number_of(own.from), vertices_->number_of(own.to), are_feet});
  }
  // An edge bends a little where it is cut, and may then meet another.
  constexpr int most_rounds = 6;
  std::vector<int> meetings;
  for (int round = 0; round < most_rounds && (round == 0 || !meetings.empty()); ++round) {
    std::set<int> ends(meetings.begin(), meetings.end());
    for (const Edge& edge : edges_) {
      ends.insert({edge.from, edge.to});
    }
    const std::vector<int> candidates(ends.begin(), ends.end());
    cut([&](const Edge& edge) { return lying_on(edge, candidates); });
    const std::vector<Segment> all = this->segments();
    meetings.clear();
    for (std::size_t i = 0; i < all.size(); ++i) {
      check_for_cancelling();
      for (std::size_t j = 0; j < i; ++j) {
        if (all[i].crosses(all[j])) {
          meetings.push_back(vertices_->number_of(all[i].meeting(all[j])));
        }
      }
    }
  }
}

std::array<Point2, 2> Arrangement::beside(const Edge& edge) const {
  const Segment own = segment(edge);
  const Point2 aside = 1.5 * vertices_->resolution() * left_of(own.step());
  const Point2 point = own.at(std::sqrt(0.23));  // shapes often abut at the middle
  return {point + aside, point - aside};
}

void Arrangement::keep_boundaries(const std::function<bool(Point2, Point2)>& differ) {
  std::erase_if(edges_, [&](const Edge& edge) {
    const auto [left, right] = beside(edge);
    return !edge.is_foot && !differ(left, right);
  });
}

void Arrangement::straighten() {
  std::map<int, std::vector<std::size_t>> at_vertex;
  for (std::size_t e = 0; e < edges_.size(); ++e) {
    at_vertex[edges_[e].from].push_back(e);
    at_vertex[edges_[e].to].push_back(e);
  }
  for (const auto& [vertex, own] : at_vertex) {
    if (own.size() != 2 || edges_[own[0]].is_foot != edges_[own[1]].is_foot) {
      continue;
    }
    Edge& kept = edges_[own[0]];
    Edge& dropped = edges_[own[1]];
    const Edge whole{kept.from + kept.to - vertex, dropped.from + dropped.to - vertex,
                     kept.is_foot};
    if (segment(whole).distance_to((*vertices_)[vertex]) < vertices_->resolution() / 4) {
      std::ranges::replace(at_vertex[whole.to], own[1], own[0]);
      kept = whole;
      dropped.from = dropped.to;
    }
  }
  std::erase_if(edges_, [](const Edge& edge) { return edge.from == edge.to; });
}

std::map<int, std::vector<int>> Arrangement::stars() const {
  std::map<int, std::vector<int>> found;
  for (const Edge& edge : edges_) {
    found[edge.from].push_back(edge.to);
    found[edge.to].push_back(edge.from);
  }
  for (auto& star : found) {
    std::ranges::sort(star.second, {}, [&](int other) {
      const Point2 step = (*vertices_)[other] - (*vertices_)[star.first];
      return std::atan2(step.y, step.x);
    });
  }
  return found;
}

}  // namespace creepwave::board
