#include "antennas/board/meshing/surface.hpp"

#include <fmt/format.h>

#include <map>
#include <tuple>

#include "antennas/board/meshing/levels.hpp"
#include "antennas/board/meshing/tiling.hpp"
#include "antennas/board/meshing/warping.hpp"
#include "numeric/parallel.hpp"

namespace creepwave::board {
namespace {

/// A vertex has the same coordinates in every cell, to the last bit.
using Place = std::tuple<double, double, double>;

Place key_of(Vector3 place) { return {place.x, place.y, place.z}; }

Cell cell_on(const Tile& tile, const Vertices& vertices, double z, Face face) {
  const auto corner = [&](std::size_t k) { return at_height(vertices[tile[k]], z); };
  return {{corner(0), corner(1), corner(tile.size() - 1), corner(2)}, face};
}

void add_level(const Stack& stack, const Levels& levels, std::size_t level, Surface& surface) {
  const double z = stack.levels()[level];
  const Vertices& vertices = levels.on(level).vertices();
  for (const Tile& tile : tiles_of(
           levels.on(level), [&](Point2 point) { return stack.face_on(level, point).has_charge(); },
           [&](Point2 point) { return levels.size_at(at_height(point, z)); })) {
    surface.cells.push_back(
        cell_on(tile, vertices, z, stack.face_on(level, point_within(tile, vertices))));
  }
}

void add_slab(const Stack& stack, const Levels& levels, std::size_t slab, Surface& surface) {
  const double bottom = stack.levels()[slab];
  const double top = stack.levels()[slab + 1];
  const Arrangement& walls = levels.walls_of(slab);
  for (const Edge& edge : walls.edges()) {
    const auto [from, to] = walls.segment(edge);
    const auto [left, right] = walls.beside(edge);
    surface.cells.push_back(
        {{at_height(from, bottom), at_height(to, bottom), at_height(from, top), at_height(to, top)},
         stack.face_between(slab, left, right)});
  }
  for (const bool is_metal : {false, true}) {
    const auto medium_at = [&](Point2 point) {
      return is_metal && !stack.is_solid(slab, point) ? 0 : stack.medium_in(slab, point);
    };
    Arrangement sides(walls.vertices());
    sides.add(stack.sides_in(slab, is_metal));
    sides.keep_boundaries(
        [&](Point2 left, Point2 right) { return medium_at(left) != medium_at(right); });
    sides.straighten();
    for (const Tile& tile : tiles_of(sides, [&](Point2 point) { return medium_at(point) > 0; })) {
      const Face face{.ahead = medium_at(point_within(tile, sides.vertices()))};
      surface.columns.push_back(
          {cell_on(tile, sides.vertices(), bottom, face), top, is_metal ? -1.0 : 1.0});
    }
  }
}

std::vector<Seam> seams_of(const Surface& surface) {
  std::map<std::pair<Place, Place>, Seam> by_ends;
  for (std::size_t cell = 0; cell < surface.metal_cells; ++cell) {
    for (std::size_t side = 0; side < 4; ++side) {
      const Place from = key_of(surface.cells[cell].corners[Cell::ends_of(side)[0]]);
      const Place to = key_of(surface.cells[cell].corners[Cell::ends_of(side)[1]]);
      if (from != to) {
        by_ends[std::minmax(from, to)].members.push_back({cell, side, to < from});
      }
    }
  }
  std::vector<Seam> seams;
  seams.reserve(by_ends.size());
  for (auto& entry : by_ends) {
    seams.push_back(std::move(entry.second));
  }
  return seams;
}

Singularities singularities_of(const Surface& surface, double resolution) {
  using Kind = Singularities::Kind;
  Singularities found(resolution);
  // Of the edges, and of the folds.
  std::array<std::map<Place, std::vector<Vector3>>, 2> steps;
  for (const Seam& seam : surface.seams) {
    const auto [from, to] = surface.ends_of(seam);
    const Cell& first = surface.cells[seam.members.front().cell];
    const Cell& last = surface.cells[seam.members.back().cell];
    if (seam.is_edge() ||
        (seam.members.size() == 2 && std::abs(dot(first.normal(), last.normal())) < 0.6)) {
      found.add(seam.is_edge() ? Kind::edge : Kind::fold, {from, to});
      steps[seam.is_edge() ? 0 : 1][key_of(from)].push_back(to - from);
      steps[seam.is_edge() ? 0 : 1][key_of(to)].push_back(from - to);
    }
    if (first.face.gap != last.face.gap) {
      found.add(Kind::junction, {from, from});
      found.add(Kind::junction, {to, to});
    }
  }
  for (std::size_t kind = 0; kind < steps.size(); ++kind) {
    for (const auto& [key, own] : steps[kind]) {
      const auto place = std::apply([](auto... parts) { return Vector3{parts...}; }, key);
      if (own.size() != 2 || is_corner(own[0], own[1])) {
        found.add(kind == 0 && own.size() > 1 ? Kind::corner : Kind::junction, {place, place});
      }
    }
  }
  for (std::size_t cell = surface.metal_cells; cell < surface.cells.size(); ++cell) {
    if (const auto& corners = surface.cells[cell].corners; corners[0].z != corners[2].z) {
      found.add(Kind::dielectric_edge, {corners[0], corners[1]});
      found.add(Kind::dielectric_edge, {corners[2], corners[3]});
    }
  }
  return found;
}

void check_joints(const Layout& layout, const Surface& surface, std::size_t index) {
  const Gap& gap = layout.gaps[index];
  const double length = length_of(gap.to - gap.from);
  const double resolution = 3 * layout.resolution();
  const auto is_own = [&](const Seam::Member& member) {
    return surface.cells[member.cell].face.gap == static_cast<int>(index);
  };
  double area = 0;
  for (const Cell& cell : surface.cells) {
    area += cell.face.gap == static_cast<int>(index) ? Cell{cell.corners}.at(0.5, 0.5).area() : 0;
  }
  bool is_shorted = area < length * gap.width - resolution * (length + gap.width);
  std::array<bool, 2> is_joined{};
  for (const Seam& seam : surface.seams) {
    if (std::ranges::any_of(seam.members, is_own) && !std::ranges::all_of(seam.members, is_own)) {
      const auto [from, to] = surface.ends_of(seam);
      const double along = dot(0.5 * (from + to) - gap.from, gap.to - gap.from) / length;
      is_joined[along < length / 2 ? 0 : 1] = true;
      is_shorted = is_shorted || (along > resolution && along < length - resolution);
    }
  }
  if (is_shorted) {
    throw InputError(layout.name_of_gap(index) +
                     " is shorted: other metal touches it between its ends; leave room round it");
  }
  if (!is_joined[0] || !is_joined[1]) {
    const Vector3 end = 1e3 * (is_joined[0] ? gap.to : gap.from);
    throw InputError(fmt::format(
        "{} touches no metal at its end '{}', at x = {:.6g} mm, y = {:.6g} mm, z = {:.6g} mm; let "
        "that lie on a sheet, or on the edge of one",
        layout.name_of_gap(index), is_joined[0] ? "to" : "from", end.x, end.y, end.z));
  }
}

}  // namespace

Surface surface_of(const Layout& layout, CellSizes sizes) {
  const Stack stack(layout, sizes.longest);
  const Levels levels(stack, layout.resolution(), sizes);
  Surface surface;
  for (const Gap& gap : layout.gaps) {
    surface.gap_steps.push_back(gap.to - gap.from);
  }
  for (std::size_t level = 0; level < stack.levels().size(); ++level) {
    add_level(stack, levels, level, surface);
    if (level + 1 < stack.levels().size()) {
      add_slab(stack, levels, level, surface);
    }
  }
  surface.metal_cells = static_cast<std::size_t>(
      std::stable_partition(surface.cells.begin(), surface.cells.end(),
                            [](const Cell& cell) { return cell.face.is_metal(); }) -
      surface.cells.begin());
  surface.seams = seams_of(surface);
  for (std::size_t gap = 0; gap < layout.gaps.size(); ++gap) {
    check_joints(layout, surface, gap);
  }
  const Singularities singularities = singularities_of(surface, layout.resolution());
  for (Cell& cell : surface.cells) {
    check_for_cancelling();
    singularities.warp(cell);
  }
  // Triangles have turned.
  surface.seams = seams_of(surface);
  return surface;
}

}  // namespace creepwave::board
