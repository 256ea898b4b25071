#include "antennas/board/layout/region.hpp"

#include <clipper.hpp>

#include "creepwave/types.hpp"
#include "numeric/parallel.hpp"

namespace creepwave::board {
namespace {

namespace clipper = ClipperLib;

constexpr double steps_a_metre = 1e9;
constexpr double least_area = 2e-11;

clipper::Path path_of(const Ring& ring) {
  clipper::Path path;
  path.reserve(ring.size());
  for (const Point2 point : ring) {
    path.emplace_back(std::llround(point.x * steps_a_metre), std::llround(point.y * steps_a_metre));
  }
  return path;
}

clipper::Paths paths_of(const Region& region) {
  clipper::Paths paths(region.size());
  std::ranges::transform(region, paths.begin(), path_of);
  return paths;
}

Ring ring_of(const clipper::Path& path) {
  Ring ring;
  ring.reserve(path.size());
  for (const clipper::IntPoint& point : path) {
    ring.push_back({static_cast<double>(point.X) / steps_a_metre,
                    static_cast<double>(point.Y) / steps_a_metre});
  }
  return ring;
}

Region region_of(const clipper::Paths& paths) {
  Region region(paths.size());
  std::ranges::transform(paths, region.begin(), ring_of);
  return region;
}

template <class Result = clipper::Paths>
void clip(clipper::ClipType type, const Region& first, const Region& second, Result& result,
          clipper::PolyFillType rule = clipper::pftNonZero) {
  check_for_cancelling();
  clipper::Clipper engine;
  const bool has_first = engine.AddPaths(paths_of(first), clipper::ptSubject, true);
  const bool has_second = engine.AddPaths(paths_of(second), clipper::ptClip, true);
  if ((has_first || has_second) && !engine.Execute(type, result, rule, rule)) {
    throw InputError("its polygons could not be united; check them for corners that coincide");
  }
}

Region clipped(clipper::ClipType type, const Region& first, const Region& second,
               clipper::PolyFillType rule = clipper::pftNonZero) {
  clipper::Paths paths;
  clip(type, first, second, paths, rule);
  return region_of(paths);
}

Region offset(const Region& rings, double by, clipper::JoinType join, clipper::EndType end,
              double share) {
  check_for_cancelling();
  constexpr double most_mitre = 3;
  clipper::ClipperOffset engine(most_mitre, share * std::abs(by) * steps_a_metre);
  engine.AddPaths(paths_of(rings), join, end);
  clipper::Paths paths;
  engine.Execute(paths, by * steps_a_metre);
  return region_of(paths);
}

}  // namespace

Bounds bounds_of(const Region& region) {
  Bounds bounds;
  for (const Ring& ring : region) {
    std::ranges::for_each(ring, [&](Point2 point) { bounds.take(point); });
  }
  return bounds;
}

double area_of(const Region& region) {
  double sum = 0;
  for (const Ring& ring : region) {
    sum += area_of(ring);
  }
  return sum;
}

std::vector<Segment> sides_of(const Region& region) {
  std::vector<Segment> sides;
  Polygon{region}.add_sides_to(sides);
  return sides;
}

bool holds(const Region& region, Point2 point) {
  int depth = 0;
  for (const Ring& ring : region) {
    if (encloses(ring, point)) {
      depth += area_of(ring) > 0 ? 1 : -1;
    }
  }
  return depth > 0;
}

Point2 nearest_on(std::span<const Segment> sides, Point2 point) {
  Point2 nearest;
  double least = HUGE_VAL;
  for (const Segment& side : sides) {
    const Point2 own = side.at(side.share_nearest(point));
    if (const double square = dot(own - point, own - point); square < least) {
      least = square;
      nearest = own;
    }
  }
  return nearest;
}

Region enclosed_by(const std::vector<Ring>& rings) {
  return clipped(clipper::ctUnion, rings, {}, clipper::pftEvenOdd);
}

Region united(const Region& first, const Region& second) {
  return clipped(clipper::ctUnion, first, second);
}

Region overlap(const Region& first, const Region& second) {
  return bounds_of(first).meets(bounds_of(second)) ? clipped(clipper::ctIntersection, first, second)
                                                   : Region();
}

Region without(const Region& first, const Region& second) {
  return clipped(clipper::ctDifference, first, second);
}

bool overlaps(const Region& first, const Region& second) {
  return area_of(overlap(first, second)) > least_area;
}

bool sticks_out(const Region& first, const Region& second) {
  return area_of(without(first, second)) > least_area;
}

std::vector<Region> islands_of(const Region& region) {
  clipper::PolyTree tree;
  clip(clipper::ctUnion, region, {}, tree);
  std::vector<Region> islands;
  for (const clipper::PolyNode* node = tree.GetFirst(); node != nullptr; node = node->GetNext()) {
    if (!node->IsHole()) {
      Region& island = islands.emplace_back(Region{ring_of(node->Contour)});
      for (const clipper::PolyNode* hole : node->Childs) {
        island.push_back(ring_of(hole->Contour));
      }
    }
  }
  return islands;
}

Region grown(const Region& region, double by) {
  return offset(region, by, clipper::jtMiter, clipper::etClosedPolygon, 1);
}

Region rounded_out(const Region& region, double by, double share) {
  return offset(region, by, clipper::jtRound, clipper::etClosedPolygon, share);
}

Region stroke_of(const std::vector<Point2>& line, double width, double share) {
  return width > 0 ? offset({line}, width / 2, clipper::jtRound, clipper::etOpenRound, share)
                   : Region();
}

Region cleaned(const Region& region, double size) {
  clipper::Paths paths = paths_of(region);
  clipper::CleanPolygons(paths, size * steps_a_metre);
  Region found = united(region_of(paths));
  std::erase_if(found, [size](const Ring& ring) {
    double perimeter = 0;
    for (std::size_t k = 0; k < ring.size(); ++k) {
      perimeter += length_of(side_of(ring, k).step());
    }
    return std::abs(area_of(ring)) < size * perimeter;
  });
  return found;
}

}  // namespace creepwave::board
