// Points go in by Lawson's flips, and edges by Sloan's (Computers & Structures 47, 1993, p. 441).

#include "antennas/board/meshing/triangulation.hpp"

#include <fmt/format.h>

#include <deque>

#include "antennas/board/layout/layout.hpp"
#include "numeric/parallel.hpp"

namespace creepwave::board {
namespace {

/// So the test of a circle has under 120 bits.
constexpr std::int64_t frame = std::int64_t{1} << 28;
__extension__ using WideInteger = __int128;

}  // namespace

Triangulation::Triangulation(const Arrangement& arrangement) : vertices_(arrangement.vertices()) {
  const std::map<int, std::vector<int>> stars = arrangement.stars();
  Box box;
  for (const auto& star : stars) {
    box.take(at_height(vertices_[star.first], 0));
  }
  centre_ = in_plane(box.middle());
  unit_ = 4 * box.diagonal() / frame;
  places_ = {
      {-1, {-frame, -frame}}, {-2, {frame, -frame}}, {-3, {frame, frame}}, {-4, {-frame, frame}}};
  add(-1, -2, -3);
  add(-1, -3, -4);
  for (const auto& star : stars) {
    insert(star.first);
  }
  for (const Edge& edge : arrangement.edges()) {
    constrain({edge.from, edge.to});
  }
}

std::int64_t Triangulation::turn(int a, int b, int c) const {
  const auto& [ax, ay] = places_.at(a);
  const auto& [bx, by] = places_.at(b);
  const auto& [cx, cy] = places_.at(c);
  return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
}

bool Triangulation::is_in_circle(int a, int b, int c, int d) const {
  const auto lifted = [&](int own) {
    const WideInteger x = places_.at(own)[0] - places_.at(d)[0];
    const WideInteger y = places_.at(own)[1] - places_.at(d)[1];
    return x * x + y * y;
  };
  return lifted(a) * turn(d, b, c) + lifted(b) * turn(d, c, a) + lifted(c) * turn(d, a, b) > 0;
}

bool Triangulation::do_cross(Side first, Side second) const {
  const auto parts = [&](Side line, Side ends) {
    return WideInteger{turn(line.first, line.second, ends.first)} *
               turn(line.first, line.second, ends.second) <
           0;
  };
  return parts(first, second) && parts(second, first);
}

void Triangulation::add(int a, int b, int c) {
  apexes_[{a, b}] = c;
  apexes_[{b, c}] = a;
  apexes_[{c, a}] = b;
}

void Triangulation::remove(int a, int b, int c) {
  apexes_.erase({a, b});
  apexes_.erase({b, c});
  apexes_.erase({c, a});
}

Triangulation::Side Triangulation::flip(Side side) {
  const auto [a, b] = side;
  const int left = apexes_.at({a, b});
  const int right = apexes_.at({b, a});
  remove(a, b, left);
  remove(b, a, right);
  add(a, right, left);
  add(b, left, right);
  return {left, right};
}

void Triangulation::restore_delaunay(std::vector<Side> sides) {
  while (!sides.empty()) {
    const auto [a, b] = sides.back();
    sides.pop_back();
    if (apexes_.contains({a, b}) && apexes_.contains({b, a}) && !is_constrained(a, b) &&
        is_in_circle(a, b, apexes_.at({a, b}), apexes_.at({b, a}))) {
      const auto [left, right] = flip({a, b});
      sides.insert(sides.end(), {{a, left}, {left, b}, {b, right}, {right, a}});
    }
  }
}

void Triangulation::insert(int vertex) {
  check_for_cancelling();
  const Point2 place = (1 / unit_) * (vertices_[vertex] - centre_);
  if (!places_
           .try_emplace(vertex,
                        std::array<std::int64_t, 2>{std::llround(place.x), std::llround(place.y)})
           .second) {
    return;
  }
  // A walk that takes either way out by chance cannot go round for ever.
  auto [a, b] = std::prev(apexes_.end())->first;
  if (turn(a, b, vertex) < 0) {
    std::swap(a, b);
  }
  int c = apexes_.at({a, b});
  for (std::uint32_t chance = 1;; c = apexes_.at({a, b})) {
    chance = chance * 1664525 + 1013904223;
    const bool leaves_by_b = turn(b, c, vertex) < 0;
    const bool leaves_by_a = turn(c, a, vertex) < 0;
    if (!leaves_by_a && !leaves_by_b) {
      break;
    }
    (leaves_by_b && (!leaves_by_a || chance >> 31 == 0) ? a : b) = c;
  }
  remove(a, b, c);
  std::vector<Side> rim;
  for (const auto& [from, to] : std::array<Side, 3>{{{a, b}, {b, c}, {c, a}}}) {
    if (turn(from, to, vertex) > 0) {
      rim.emplace_back(from, to);
    } else {
      const int beyond = apexes_.at({to, from});
      remove(to, from, beyond);
      rim.insert(rim.end(), {{from, beyond}, {beyond, to}});
    }
  }
  for (const auto& [from, to] : rim) {
    add(from, to, vertex);
  }
  restore_delaunay(rim);
}

void Triangulation::constrain(Side side) {
  std::deque<Side> crossing;
  if (!apexes_.contains(side)) {
    check_for_cancelling();
    for (const auto& entry : apexes_) {
      if (entry.first.first < entry.first.second && do_cross(side, entry.first)) {
        crossing.push_back(entry.first);
      }
    }
  }
  std::vector<Side> made;
  for (std::size_t in_vain = 0; in_vain < crossing.size();) {
    const Side own = crossing.front();
    crossing.pop_front();
    const bool is_free = !is_constrained(own.first, own.second) &&
                         do_cross(own, {apexes_.at(own), apexes_.at({own.second, own.first})});
    in_vain = is_free ? 0 : in_vain + 1;
    if (const Side next = is_free ? flip(own) : own; do_cross(side, next)) {
      crossing.push_back(next);
    } else {
      made.push_back(next);
    }
  }
  if (!apexes_.contains(side)) {
    const Point2 place = vertices_[side.first];
    throw InputError(
        fmt::format("edges almost coincide near x = {:.6g} mm, y = {:.6g} mm; draw them alike, or "
                    "further apart",
                    1e3 * place.x, 1e3 * place.y));
  }
  constrained_.insert(std::minmax(side.first, side.second));
  restore_delaunay(made);
}

std::vector<std::array<int, 3>> Triangulation::triangles() const {
  std::vector<std::array<int, 3>> found;
  for (const auto& [side, apex] : apexes_) {
    if (side.first >= 0 && side.first < side.second && side.first < apex) {
      found.push_back({side.first, side.second, apex});
    }
  }
  return found;
}

}  // namespace creepwave::board
