#include "antennas/board/meshing/stack.hpp"

#include <set>

namespace creepwave::board {
namespace {

bool spans(const Prism& prism, double z) { return prism.z[0] < z && z < prism.z[1]; }
bool spans(const Gap& gap, double z) { return (gap.from.z < z) != (gap.to.z < z); }
bool lies_at(const Prism& prism, double z) { return prism.is_sheet() && prism.z[0] == z; }
bool lies_at(const Gap& gap, double z) { return !gap.is_upright() && gap.from.z == z; }

}  // namespace

Stack::Stack(const Layout& layout, double thickest) : layout_(layout) {
  std::set<double> heights;
  for (const std::vector<Prism>* prisms : {&layout.dielectrics, &layout.metals}) {
    for (const Prism& prism : *prisms) {
      heights.insert(prism.z.begin(), prism.z.end());
    }
  }
  for (const Gap& gap : layout.gaps) {
    heights.insert({gap.from.z, gap.to.z});
  }
  for (const double z : heights) {
    const double below = levels_.empty() ? z : levels_.back();
    const int parts = static_cast<int>(std::ceil((z - below) / thickest));
    for (int part = 1; part < parts; ++part) {
      levels_.push_back(std::lerp(below, z, 1.0 * part / parts));
    }
    levels_.push_back(z);
  }
}

Stack::Filling Stack::filling(double z, Point2 point) const {
  for (const Prism& metal : layout_.metals) {
    if (spans(metal, z) && metal.polygon.contains(point)) {
      return {0, static_cast<int>(metal.material)};
    }
  }
  return {medium_at(z, point)};
}

std::size_t Stack::medium_at(double z, Point2 point) const {
  for (const Prism& dielectric : layout_.dielectrics) {
    if (spans(dielectric, z) && dielectric.polygon.contains(point)) {
      return dielectric.material;
    }
  }
  return 0;
}

Face Stack::parting(Filling behind, Filling ahead) {
  const bool is_buried = behind.conductor != Face::none && ahead.conductor != Face::none;
  return {behind.medium, ahead.medium,
          is_buried ? Face::none : std::max(behind.conductor, ahead.conductor)};
}

Face Stack::face_on(std::size_t level, Point2 point) const {
  const Filling below = level > 0 ? filling(middle_of(level - 1), point) : Filling{};
  const Filling above = level + 1 < levels_.size() ? filling(middle_of(level), point) : Filling{};
  Face face = parting(below, above);
  if (below.conductor != Face::none && above.conductor != Face::none) {
    return face;
  }
  for (std::size_t gap = 0; gap < layout_.gaps.size(); ++gap) {
    if (lies_at(layout_.gaps[gap], levels_[level]) && layout_.gaps[gap].strip().contains(point)) {
      return {face.behind, face.ahead, 0, static_cast<int>(gap)};
    }
  }
  for (const Prism& metal : layout_.metals) {
    if (lies_at(metal, levels_[level]) && metal.polygon.contains(point)) {
      return {face.behind, face.ahead, static_cast<int>(metal.material)};
    }
  }
  // Metal within one dielectric, and no surface at all, are the same in any other.
  return face.has_charge() ? face : Face{};
}

Face Stack::face_between(std::size_t slab, Point2 behind, Point2 ahead) const {
  const double z = middle_of(slab);
  const std::array fillings{filling(z, behind), filling(z, ahead)};
  const Face face = parting(fillings[0], fillings[1]);
  for (std::size_t gap = 0; gap < layout_.gaps.size(); ++gap) {
    if (spans(layout_.gaps[gap], z) && layout_.gaps[gap].foot().crosses({behind, ahead}) &&
        std::max(fillings[0].conductor, fillings[1].conductor) == Face::none) {
      return {face.behind, face.ahead, 0, static_cast<int>(gap)};
    }
  }
  return face;
}

std::vector<Segment> Stack::sides_on(std::size_t level) const {
  std::vector<Segment> sides;
  for (const Prism& metal : layout_.metals) {
    if (lies_at(metal, levels_[level])) {
      metal.polygon.add_sides_to(sides);
    }
  }
  for (const Gap& gap : layout_.gaps) {
    if (lies_at(gap, levels_[level])) {
      gap.strip().add_sides_to(sides);
    }
  }
  return sides;
}

std::vector<Segment> Stack::sides_in(std::size_t slab, bool with_solids) const {
  std::vector<Segment> sides;
  for (const std::vector<Prism>* prisms : {&layout_.dielectrics, &layout_.metals}) {
    for (const Prism& prism : *prisms) {
      if (spans(prism, middle_of(slab)) && (with_solids || prisms == &layout_.dielectrics)) {
        prism.polygon.add_sides_to(sides);
      }
    }
  }
  return sides;
}

std::vector<Segment> Stack::gaps_in(std::size_t slab) const {
  std::vector<Segment> feet;
  for (const Gap& gap : layout_.gaps) {
    if (spans(gap, middle_of(slab))) {
      feet.push_back(gap.foot());
    }
  }
  return feet;
}

}  // namespace creepwave::board
