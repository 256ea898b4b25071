#pragma once

#include "antennas/board/layout/layout.hpp"

namespace creepwave::board {

/// What a surface is, and what it parts. Its normal points ahead.
struct Face {
  static constexpr int none = -1;

  /// Among Layout::media. Solid metal is a shell with air in it.
  std::size_t behind = 0;
  std::size_t ahead = 0;
  /// Among Layout::conductors and Layout::gaps.
  int conductor = none;
  int gap = none;

  bool operator==(const Face&) const = default;
  [[nodiscard]] bool is_metal() const { return conductor != none; }
  [[nodiscard]] bool has_charge() const { return is_metal() || behind != ahead; }
};

/// A layout by its levels, at which anything starts or ends, and the slabs between them. Slab k is
/// above level k. The layout must outlive it.
class Stack {
 public:
  /// No slab is thicker than `thickest`.
  Stack(const Layout& layout, double thickest);

  [[nodiscard]] const std::vector<double>& levels() const { return levels_; }

  /// With its normal upward.
  [[nodiscard]] Face face_on(std::size_t level, Point2 point) const;
  /// The upright one between two points of a slab that are close together.
  [[nodiscard]] Face face_between(std::size_t slab, Point2 behind, Point2 ahead) const;
  /// Among Layout::media, as if there were no metal.
  [[nodiscard]] std::size_t medium_in(std::size_t slab, Point2 point) const {
    return medium_at(middle_of(slab), point);
  }
  [[nodiscard]] bool is_solid(std::size_t slab, Point2 point) const {
    return filling(middle_of(slab), point).conductor != Face::none;
  }

  /// Those of the sheets and strips on a level; of the solids and dielectrics in a slab; and the
  /// feet of its upright gaps.
  [[nodiscard]] std::vector<Segment> sides_on(std::size_t level) const;
  [[nodiscard]] std::vector<Segment> sides_in(std::size_t slab, bool with_solids = true) const;
  [[nodiscard]] std::vector<Segment> gaps_in(std::size_t slab) const;

 private:
  struct Filling {
    std::size_t medium = 0;
    int conductor = Face::none;
  };

  [[nodiscard]] double middle_of(std::size_t slab) const {
    return (levels_[slab] + levels_[slab + 1]) / 2;
  }
  [[nodiscard]] std::size_t medium_at(double z, Point2 point) const;
  [[nodiscard]] Filling filling(double z, Point2 point) const;
  static Face parting(Filling behind, Filling ahead);

  const Layout& layout_;
  std::vector<double> levels_;
};

}  // namespace creepwave::board
