#include "antennas/board/meshing/tiling.hpp"

#include "antennas/board/meshing/triangulation.hpp"
#include "numeric/constants.hpp"

namespace creepwave::board {
namespace {

/// Anticlockwise from `first` to `second`, above 0 and up to a whole turn.
double angle_between(Point2 first, Point2 second) {
  const double angle = std::atan2(cross(first, second), dot(first, second));
  return angle > 0 ? angle : angle + 2 * pi;
}

class Tiler {
 public:
  Tiler(const Arrangement& arrangement, const std::function<bool(Point2)>& is_wanted)
      : arrangement_(arrangement),
        vertices_(arrangement.vertices()),
        segments_(arrangement.segments()),
        is_wanted_(is_wanted),
        triangulation_(arrangement) {}

  /// Charge is singular at an edge, which a tile can follow only if it has a side there.
  void line_edges() {
    for (const auto& [vertex, star] : arrangement_.stars()) {
      for (std::size_t k = 0; k < star.size(); ++k) {
        line_corner(vertices_[vertex], vertices_[star[k]] - vertices_[vertex],
                    vertices_[star[(k + 1) % star.size()]] - vertices_[vertex]);
      }
    }
  }

  /// At the centres of the largest empty circles.
  void fill(const std::function<double(Point2)>& size_at) {
    for (std::size_t known = inner_.size() + 1; known != inner_.size();) {
      known = inner_.size();
      std::vector<std::pair<double, Point2>> circles;
      for (const auto& [a, b, c] : wanted_triangles()) {
        const Point2 u = vertices_[b] - vertices_[a];
        const Point2 v = vertices_[c] - vertices_[a];
        const Point2 radius =
            (0.5 / cross(u, v)) * (dot(u, u) * Point2{v.y, -v.x} - dot(v, v) * Point2{u.y, -u.x});
        circles.emplace_back(length_of(radius), vertices_[a] + radius);
      }
      std::ranges::stable_sort(circles, std::greater(), &std::pair<double, Point2>::first);
      for (const auto& [radius, centre] : circles) {
        const double least = 0.7 * size_at(centre);
        if (radius > least && room_at(centre) > least) {
          add_if_clear(centre, least);
        }
      }
    }
  }

  /// The pairs of triangles that make the squarest tiles are joined first.
  [[nodiscard]] std::vector<Tile> tiles() const {
    const std::vector<std::array<int, 3>> triangles = wanted_triangles();
    std::map<std::pair<int, int>, std::pair<std::size_t, int>> owners;
    struct Pair {
      double skew;
      std::array<std::size_t, 2> triangles;
      Tile tile;
    };
    std::vector<Pair> pairs;
    for (std::size_t k = 0; k < 3 * triangles.size(); ++k) {
      const std::array<int, 3>& own = triangles[k / 3];
      const int from = own[k % 3];
      const int to = own[(k + 1) % 3];
      owners[{from, to}] = {k / 3, own[(k + 2) % 3]};
      const auto other = owners.find({to, from});
      if (other != owners.end() && !triangulation_.is_constrained(from, to)) {
        Tile tile{from, other->second.second, to, own[(k + 2) % 3]};
        pairs.push_back({skew_of(tile), {k / 3, other->second.first}, std::move(tile)});
      }
    }
    std::ranges::stable_sort(pairs, {}, &Pair::skew);
    std::vector<bool> is_joined(triangles.size());
    std::vector<Tile> found;
    for (const auto& [skew, both, tile] : pairs) {
      if (std::isfinite(skew) && !is_joined[both[0]] && !is_joined[both[1]]) {
        is_joined[both[0]] = is_joined[both[1]] = true;
        found.push_back(tile);
      }
    }
    for (std::size_t k = 0; k < triangles.size(); ++k) {
      if (!is_joined[k]) {
        found.emplace_back(triangles[k].begin(), triangles[k].end());
      }
    }
    return found;
  }

 private:
  [[nodiscard]] double room_at(Point2 point) const {
    double least = HUGE_VAL;
    for (const Segment& segment : segments_) {
      least = std::min(least, segment.distance_to(point));
    }
    return least;
  }

  void add_if_clear(Point2 point, double spacing) {
    const auto is_near = [&](Point2 other) { return length_of(other - point) < spacing; };
    if (spacing > 4 * vertices_.resolution() && std::ranges::none_of(inner_, is_near) &&
        is_wanted_(point)) {
      inner_.push_back(point);
      triangulation_.insert(vertices_.number_of(point));
    }
  }

  /// In the sector from one edge to the next.
  void line_corner(Point2 corner, Point2 first, Point2 second) {
    const double angle = angle_between(first, second);
    const double depth = 0.3 * std::min(length_of(first), length_of(second));
    const int count = angle < 0.3 * pi ? 0 : (angle < 1.6 * pi ? 1 : 2);
    for (int k = 0; k < count; ++k) {
      const double own = count == 1 ? angle / 2 : (k == 0 ? 0.7 * pi : angle - 0.7 * pi);
      const Point2 step =
          depth * (left_of(first) + (1 / (std::tan(own) * length_of(first))) * first);
      if (room_at(corner + step) > 0.9 * depth && room_at(corner + 2 * step) > 1.5 * depth) {
        add_if_clear(corner + step, 0.8 * depth);
      }
    }
  }

  [[nodiscard]] std::vector<std::array<int, 3>> wanted_triangles() const {
    std::vector<std::array<int, 3>> found = triangulation_.triangles();
    std::erase_if(found, [&](const std::array<int, 3>& own) {
      const auto& [a, b, c] = own;
      const Point2 u = vertices_[b] - vertices_[a];
      const Point2 v = vertices_[c] - vertices_[a];
      // Rounding leaves slivers outside a straight edge that has been cut.
      const bool is_flat =
          cross(u, v) <
          0.6 * vertices_.resolution() * std::max({length_of(u), length_of(v), length_of(u - v)});
      return is_flat || !is_wanted_(point_within({a, b, c}, vertices_));
    });
    return found;
  }

  /// Infinite if it is hardly convex.
  [[nodiscard]] double skew_of(const Tile& tile) const {
    double sum = 0;
    for (std::size_t k = 0; k < 4; ++k) {
      const Point2 corner = vertices_[tile[k]];
      const double angle = angle_between(vertices_[tile[(k + 1) % 4]] - corner,
                                         vertices_[tile[(k + 3) % 4]] - corner);
      sum += angle < 0.9 * pi ? std::abs(angle - pi / 2) : HUGE_VAL;
    }
    return sum;
  }

  const Arrangement& arrangement_;
  Vertices& vertices_;
  std::vector<Segment> segments_;
  const std::function<bool(Point2)>& is_wanted_;
  Triangulation triangulation_;
  std::vector<Point2> inner_;
};

}  // namespace

Point2 point_within(const Tile& tile, const Vertices& vertices) {
  Point2 sum;
  double whole = 0;
  for (std::size_t k = 0; k < tile.size(); ++k) {
    const double weight = std::exp(0.2 * static_cast<double>(k));
    sum = sum + weight * vertices[tile[k]];
    whole += weight;
  }
  return (1 / whole) * sum;
}

std::vector<Tile> tiles_of(const Arrangement& arrangement,
                           const std::function<bool(Point2)>& is_wanted,
                           const std::function<double(Point2)>& size_at) {
  if (arrangement.edges().size() < 3) {
    return {};
  }
  Tiler tiler(arrangement, is_wanted);
  if (size_at) {
    tiler.line_edges();
    tiler.fill(size_at);
  }
  return tiler.tiles();
}

}  // namespace creepwave::board
