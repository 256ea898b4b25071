#include "antennas/board/sheet_rules.hpp"

#include <fmt/format.h>

#include "antennas/board/layout/region.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace creepwave::board {
namespace {

struct SheetEdge {
  Segment line;
  double z;
  double thickness;
};

std::vector<SheetEdge> flat_edges(const Layout& layout, const Surface& outline) {
  std::vector<SheetEdge> edges;
  for (const Seam& seam : outline.seams) {
    const Cell& cell = outline.cells[seam.members.front().cell];
    const auto [from, to] = outline.ends_of(seam);
    if (seam.is_edge() && cell.corners[0].z == cell.corners[2].z && cell.face.gap == Face::none) {
      edges.push_back({{in_plane(from), in_plane(to)},
                       cell.corners[0].z,
                       layout.conductors[static_cast<std::size_t>(cell.face.conductor)].thickness});
    }
  }
  return edges;
}

/// Over the edges' length: the mean of the thickness over the distance to the edge opposite.
double mean_stoutness(const std::vector<SheetEdge>& edges) {
  double sum = 0;
  double length = 1e-300;
  for (const auto& [line, z, thickness] : edges) {
    check_for_cancelling();
    double nearest = HUGE_VAL;
    for (std::size_t k = 0; k < edges.size() && thickness > 0; ++k) {
      const Segment& other = edges[k].line;
      const Point2 across = other.at(other.share_nearest(line.at(0.5))) - line.at(0.5);
      if (edges[k].z == z && &other != &line &&
          std::abs(dot(across, left_of(line.step()))) > 0.9 * length_of(across)) {
        nearest = std::min(nearest, length_of(across));
      }
    }
    sum += length_of(line.step()) * thickness / nearest;
    length += length_of(line.step());
  }
  return sum / length;
}

/// Whether a point is on the lip of a solid plate, which carries little current.
bool is_beside_plate(const Layout& layout, Vector3 point) {
  const double size = layout.box().diagonal();
  return std::ranges::any_of(layout.metals, [&](const Prism& own) {
    return !own.is_sheet() && own.z[0] <= point.z && point.z <= own.z[1] &&
           bounds_of(own.polygon.rings).diagonal() > size / 3 &&
           length_of(nearest_on(sides_of(own.polygon.rings), in_plane(point)) - in_plane(point)) <
               size / 10;
  });
}

}  // namespace

SheetLimits::SheetLimits(const Layout& layout, const Surface& outline) {
  // A slit's walls add t / g to a capacitance of about 2 to 5, in units of the vacuum's.
  if (const double stoutness = mean_stoutness(flat_edges(layout, outline)); stoutness > 0.1) {
    too_thick = fmt::format(
        "its sheets are {:.2g} times as thick as their tracks or slits are wide, and the model "
        "gives "
        "them no thickness but in their loss; expect up to {:.0f} % in the capacitance between "
        "tracks, and in the loss",
        stoutness, std::ceil(50 * stoutness));
  }
  const Stack stack(layout, HUGE_VAL);
  const std::vector<double>& levels = stack.levels();
  const double most = layout.box().diagonal() / 10;
  std::vector<std::array<double, 2>> areas(layout.conductors.size());
  for (const Cell& cell : std::span(outline.cells).first(outline.metal_cells)) {
    const auto conductor = static_cast<std::size_t>(cell.face.conductor);
    bool is_faced = false;
    for (std::size_t level = 0; level < levels.size() && layout.conductors[conductor].thickness > 0;
         ++level) {
      const double distance = std::abs(levels[level] - cell.corners[0].z);
      is_faced = is_faced || (distance > 0 && distance < most &&
                              stack.face_on(level, in_plane(cell.centre())).is_metal());
    }
    areas[conductor][is_faced && !is_beside_plate(layout, cell.centre()) ? 1 : 0] +=
        Cell{cell.corners}.at(0.5, 0.5).area();
  }
  for (std::size_t conductor = 0; conductor < areas.size(); ++conductor) {
    faced = areas[conductor][1] > 0.3 * areas[conductor][0] ? &layout.conductors[conductor] : faced;
  }
}

std::optional<std::string> SheetLimits::one_sided_at(double frequency) const {
  if (faced == nullptr ||
      faced->thickness * std::sqrt(pi * frequency * vacuum_permeability * faced->conductivity) <
          1.5) {
    return std::nullopt;
  }
  return "its sheets face one another, so their currents gather on one side; the model shares them "
         "evenly, and the metal's loss may be up to twice that given";
}

}  // namespace creepwave::board
