// The cheapest run of corners gives way to one corner or none, again and again. The new corner is
// where the sides at either end meet, or lies on one of them so that the area stays (Kronenfeld,
// Stanislawski, Buttenfield and Brockmeyer, Int. J. Cartography 6, 2020, p. 22).

#include "antennas/board/simplifying/fewer_corners.hpp"

#include <optional>
#include <queue>

#include "numeric/parallel.hpp"

namespace creepwave::board {
namespace {

double distance_between(const Segment& a, const Segment& b) {
  return a.crosses(b) ? 0
                      : std::min({a.distance_to(b.from), a.distance_to(b.to), b.distance_to(a.from),
                                  b.distance_to(a.to)});
}

double distance_between(const std::vector<Point2>& line, const Segment& other) {
  double least = HUGE_VAL;
  for (std::size_t k = 1; k < line.size(); ++k) {
    least = std::min(least, distance_between(Segment{line[k - 1], line[k]}, other));
  }
  return least;
}

/// As two chords of one arc do.
bool goes_on_curving(const Segment& side, const Segment& other) {
  const double own = length_of(side.step());
  const double next = length_of(other.step());
  return own < 1.2 * next && next < 1.2 * own && dot(side.step(), other.step()) > 0.97 * own * next;
}

class CornerCutter {
 public:
  CornerCutter(const Region& region, const CornerRules& rules) : rules_(rules) {
    std::ranges::for_each(region, [this](const Ring& ring) { add_ring(ring); });
  }

  Region cut() && {
    for (std::size_t corner = 0; corner < corners_.size(); ++corner) {
      offer_from(corner);
    }
    while (!offers_.empty()) {
      const Shortcut shortcut = offers_.top();
      offers_.pop();
      if (shortcut.version == corners_[shortcut.start].version && is_clear(shortcut)) {
        check_for_cancelling();
        take(shortcut);
      }
    }
    Region found(sizes_.size());
    for (std::size_t first = 0; first < corners_.size(); ++first) {
      Ring& ring = found[corners_[first].ring];
      for (std::size_t k = first; corners_[k].is_kept && ring.size() < sizes_[corners_[k].ring];
           k = corners_[k].next) {
        ring.push_back(corners_[k].place);
      }
    }
    return united(found);
  }

 private:
  static constexpr std::size_t longest_run = 4;
  static constexpr double rounding = 2e-8;

  /// A point of the boundary as it was.
  struct Mark {
    Point2 place;
    double tolerance;
    /// For a new corner beside it, which may be more.
    double of_corners;
    std::size_t next;
  };
  struct Corner {
    Point2 place;
    std::size_t ring;
    std::size_t before;
    std::size_t next;
    /// The first of those for which the side from here stands.
    std::size_t mark;
    /// Counts the changes to the runs that start here.
    int version = 0;
    bool is_kept = true;
  };
  /// In place of the corners between two.
  struct Shortcut {
    std::size_t start;
    std::size_t end;
    std::optional<Point2> corner;
    int version;
    /// The largest move, over its tolerance.
    double cost = 0;
    std::size_t mark = 0;

    bool operator<(const Shortcut& other) const { return cost > other.cost; }
  };

  void add_marks(const Segment& side, bool is_chord) {
    const double length = length_of(side.step());
    const double at_start = rules_.tolerance(side.from);
    std::vector<std::pair<double, double>> shares{{0, at_start}};
    for (const double share : {0.25, 0.5, 0.75}) {
      if (length > 4 * at_start && !is_chord) {
        shares.emplace_back(share, rules_.tolerance(side.at(share)) / 4);
      }
    }
    for (const Segment& pin : rules_.pinned) {
      const std::array ends{side.share_nearest(pin.from), side.share_nearest(pin.to)};
      if (std::abs(ends[1] - ends[0]) * length > 1e3 * rounding &&
          std::max(pin.distance_to(side.at(ends[0])), pin.distance_to(side.at(ends[1]))) <
              rounding) {
        shares.insert(shares.end(), {{ends[0], rounding}, {ends[1], rounding}});
      }
    }
    std::ranges::stable_sort(shares, {}, &std::pair<double, double>::first);
    for (const auto& [share, tolerance] : shares) {
      marks_.push_back({side.at(share), tolerance,
                        share == 0 ? at_start : rules_.tolerance(side.at(share)),
                        marks_.size() + 1});
    }
  }

  void add_ring(const Ring& ring) {
    const std::size_t first = corners_.size();
    const std::size_t size = ring.size();
    for (std::size_t k = 0; k < size; ++k) {
      corners_.push_back({ring[k], sizes_.size(), first + (k + size - 1) % size,
                          first + (k + 1) % size, marks_.size()});
      const Segment side = side_of(ring, k);
      add_marks(side, goes_on_curving(side, side_of(ring, (k + 1) % size)) ||
                          goes_on_curving(side, side_of(ring, (k + size - 1) % size)));
    }
    marks_.back().next = corners_[first].mark;
    sizes_.push_back(size);
  }

  [[nodiscard]] std::vector<Point2> old_line(std::size_t start, std::size_t end) const {
    std::vector<Point2> line;
    for (std::size_t k = start; k != end; k = corners_[k].next) {
      line.push_back(corners_[k].place);
    }
    line.push_back(corners_[end].place);
    return line;
  }

  [[nodiscard]] std::vector<Point2> new_line(const Shortcut& shortcut) const {
    const Point2 from = corners_[shortcut.start].place;
    const Point2 to = corners_[shortcut.end].place;
    return shortcut.corner ? std::vector{from, *shortcut.corner, to} : std::vector{from, to};
  }

  void offer(std::size_t start, std::size_t end, std::optional<Point2> corner) {
    Shortcut shortcut{start, end, corner, corners_[start].version};
    const Point2 middle = corner.value_or(corners_[start].place);
    const std::array sides{Segment{corners_[start].place, middle},
                           Segment{middle, corners_[end].place}};
    double nearest = HUGE_VAL;
    double of_corner = corner ? HUGE_VAL : 0;
    // What the new line takes from the area, and what a move by the tolerance would.
    double twice_area = cross(sides[1].step(), sides[0].step());
    double twice_room = 1e-300;
    shortcut.mark = corners_[start].mark;
    for (std::size_t k = corners_[start].mark; k != corners_[end].mark && shortcut.cost <= 1;
         k = marks_[k].next) {
      const Mark& own = marks_[k];
      const Mark& next = marks_[own.next];
      const double move =
          std::min(sides[0].distance_to(own.place), sides[1].distance_to(own.place));
      // A straight side turns only as a last resort, since other shapes share it.
      const bool turns_a_side = own.tolerance < own.of_corners && move > rounding;
      shortcut.cost = std::max({shortcut.cost, move / own.tolerance, turns_a_side ? 0.9 : 0});
      twice_area += cross(own.place - sides[0].from, next.place - sides[0].from);
      twice_room += 2 * own.of_corners * length_of(next.place - own.place);
      if (const double distance = Segment{own.place, next.place}.distance_to(middle);
          corner && distance < nearest) {
        nearest = distance;
        of_corner = distance / own.of_corners;
        shortcut.mark = own.next;
      }
    }
    twice_area +=
        cross(marks_[corners_[end].mark].place - sides[0].from, sides[1].to - sides[0].from);
    shortcut.cost = std::max({shortcut.cost, of_corner, 3 * std::abs(twice_area) / twice_room});
    if (shortcut.cost <= 1) {
      offers_.push(shortcut);
    }
  }

  void offer_from(std::size_t start) {
    const std::size_t size = sizes_[corners_[start].ring];
    std::size_t end = corners_[start].next;
    for (std::size_t run = 1; run <= longest_run && run + 2 < size; ++run) {
      end = corners_[end].next;
      offer(start, end, std::nullopt);
      if (run == 1) {
        continue;
      }
      const std::vector<Point2> line = old_line(start, end);
      const Segment first{line[0], line[1]};
      const Segment last{line.back(), line[run]};
      const Point2 chord = line.back() - line[0];
      const double twice_area = 2 * area_of(line);
      for (const auto& [side, share] :
           {std::pair{first, cross(chord, last.step()) / cross(first.step(), last.step())},
            std::pair{first, twice_area / cross(first.step(), chord)},
            std::pair{last, twice_area / cross(last.step(), chord)}}) {
        if (share > 0.05 && share < 1e3) {
          offer(start, end, side.at(share));
        }
      }
    }
  }

  [[nodiscard]] bool is_clear(const Shortcut& shortcut) const {
    const std::vector<Point2> before = old_line(shortcut.start, shortcut.end);
    const std::vector<Point2> after = new_line(shortcut);
    if (sizes_[corners_[shortcut.start].ring] + after.size() < before.size() + 3) {
      return false;
    }
    Ring swept = before;
    swept.insert(swept.end(), after.rbegin() + 1, after.rend() - 1);
    const Bounds near = bounds_of({swept}).grown(rules_.tolerance(before[1]));
    const auto is_in_the_way = [&](const Segment& other) {
      Bounds own;
      own.take(other.from);
      own.take(other.to);
      if (!near.meets(own)) {
        return false;
      }
      const double distance = distance_between(before, other);
      return distance_between(after, other) < distance / 2 ||
             (distance > 0 && encloses(swept, other.from));
    };
    // The two sides that adjoin it touch it, so only their farther halves count.
    const std::size_t entering = corners_[shortcut.start].before;
    for (std::size_t k = 0; k < corners_.size(); ++k) {
      const Corner& own = corners_[k];
      if (!own.is_kept) {
        continue;
      }
      const Segment side{own.place, corners_[own.next].place};
      if (is_in_the_way({k == shortcut.end ? side.at(0.5) : side.from,
                         k == entering ? side.at(0.5) : side.to})) {
        return false;
      }
    }
    return std::ranges::none_of(rules_.obstacles, is_in_the_way);
  }

  void take(const Shortcut& shortcut) {
    std::size_t last = shortcut.start;
    std::size_t k = corners_[last].next;
    if (shortcut.corner) {
      last = k;
      corners_[last].place = *shortcut.corner;
      corners_[last].mark = shortcut.mark;
      k = corners_[last].next;
    }
    for (; k != shortcut.end; k = corners_[k].next) {
      corners_[k].is_kept = false;
      ++corners_[k].version;
      --sizes_[corners_[k].ring];
    }
    corners_[last].next = shortcut.end;
    corners_[shortcut.end].before = last;
    for (std::size_t back = 0; back < std::min(longest_run + 2, sizes_[corners_[last].ring]);
         ++back, last = corners_[last].before) {
      ++corners_[last].version;
      offer_from(last);
    }
  }

  const CornerRules& rules_;
  std::vector<Mark> marks_;
  std::vector<Corner> corners_;
  /// Of each ring, as it is now.
  std::vector<std::size_t> sizes_;
  std::priority_queue<Shortcut> offers_;
};

}  // namespace

Region with_fewer_corners(const Region& region, const CornerRules& rules) {
  constexpr double rounding = 5e-9;
  return CornerCutter(cleaned(region, rounding), rules).cut();
}

}  // namespace creepwave::board
