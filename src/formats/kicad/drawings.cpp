#include "formats/kicad/drawings.hpp"

#include <fmt/format.h>

#include "formats/nec/expression.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace creepwave::kicad {
namespace {

/// Chords lie within 0.3 % of the radius, and within 2 um.
int chords_for(double radius, double sweep) {
  const double step = std::sqrt(8 * std::clamp(2e-6 / radius, 2e-5, 3e-3));
  return std::max(1, static_cast<int>(std::ceil(std::abs(sweep) / step)));
}

Line arc_from(Point2 centre, Point2 start, double sweep) {
  const Point2 arm = start - centre;
  const int chords = chords_for(length_of(arm) + 1e-12, sweep);
  Line line;
  for (int k = 0; k <= chords; ++k) {
    const double angle = sweep * k / chords;
    line.push_back(centre + std::cos(angle) * arm + std::sin(angle) * Point2{-arm.y, arm.x});
  }
  return line;
}

Line arc_of(const Node& item) {
  const Point2 start = point_in(item.needed("start"));
  const Point2 end = point_in(item.needed("end"));
  // Up to version 20210925, `start` is the centre.
  if (item.find("mid") == nullptr) {
    return arc_from(start, end,
                    std::clamp(item.needed("angle").number_at(0), -360., 360.) * pi / 180);
  }
  const Point2 u = point_in(item.needed("mid")) - start;
  const Point2 v = end - start;
  if (start == end) {
    return arc_from(start + 0.5 * u, start, 2 * pi);
  }
  if (std::abs(cross(u, v)) < 2e-9 * length_of(v)) {
    return {start, end};
  }
  const Point2 centre =
      start + (0.5 / cross(u, v)) * (dot(u, u) * Point2{v.y, -v.x} - dot(v, v) * Point2{u.y, -u.x});
  if (length_of(centre - start) > 1e3) {
    return {start, start + u, end};
  }
  const double sense = cross(u, v) > 0 ? 1 : -1;
  const double sweep =
      std::atan2(sense * cross(start - centre, end - centre), dot(start - centre, end - centre));
  Line line = arc_from(centre, start, sense * (sweep > 0 ? sweep : sweep + 2 * pi));
  line.back() = end;
  return line;
}

Line bezier_of(const Node& item) {
  constexpr int chords = 48;
  const Line handles = points_of(item);
  if (handles.size() != 4) {
    item.refuse("a curve needs four points");
  }
  Line line;
  for (int k = 0; k <= chords; ++k) {
    const double t = 1.0 * k / chords;
    const double s = 1 - t;
    line.push_back(s * s * s * handles[0] + 3 * s * s * t * handles[1] +
                   3 * s * t * t * handles[2] + t * t * t * handles[3]);
  }
  return line;
}

Line rectangle_of(const Node& item) {
  board::Bounds box;
  box.take(point_in(item.needed("start")));
  box.take(point_in(item.needed("end")));
  const Point2 sides = box.high - box.low;
  const double radius = std::min(length_of(item, "radius", 0), 0.4999 * std::min(sides.x, sides.y));
  const Region rounded = radius > 0 ? rounded_out(box.grown(-radius).region(), radius) : Region();
  return rounded.empty() ? box.region().front() : rounded.front();
}

/// Without its gr_ or fp_.
std::string_view kind_of(const Node& item) {
  return item.word.starts_with("gr_") || item.word.starts_with("fp_") ? item.word.substr(3)
                                                                      : item.word;
}

}  // namespace

Frame Frame::of(const Node& item) {
  const Node* at = item.find("at");
  if (at == nullptr) {
    return {};
  }
  return {point_in(*at),
          at->word_at(2).empty() || at->word_at(2) == "unlocked" ? 0 : at->number_at(2)};
}

Point2 Frame::placed(Point2 point) const {
  const double cosine = wires::cosine_of_degrees(degrees);
  const double sine = wires::sine_of_degrees(degrees);
  return origin + Point2{point.x * cosine + point.y * sine, point.y * cosine - point.x * sine};
}

Region Frame::placed(Region region) const {
  const Frame turn{{}, degrees};
  const std::array axes{turn.placed(Point2{1, 0}), turn.placed(Point2{0, 1})};
  for (Ring& ring : region) {
    for (Point2& point : ring) {
      point = origin + point.x * axes[0] + point.y * axes[1];
    }
  }
  return region;
}

double length_at(const Node& list, std::size_t index) {
  // KiCad counts nm in 32 bits.
  constexpr double most = 2200;
  const double value = list.number_at(index);
  if (std::abs(value) > most) {
    list.refuse(fmt::format("{:g} mm is past KiCad's limit of {:g} mm", value, most));
  }
  return 1e-3 * value;
}

double length_of(const Node& item, std::string_view name, double fallback) {
  const Node* found = item.find(name);
  return found == nullptr ? fallback : length_at(*found, 0);
}

Point2 point_in(const Node& list) { return {length_at(list, 0), length_at(list, 1)}; }

Line points_of(const Node& item) {
  Line line;
  for (const Node& own : item.needed("pts").items) {
    if (own.word == "arc") {
      std::ranges::copy(arc_of(own), std::back_inserter(line));
    } else {
      line.push_back(point_in(own));
    }
  }
  return line;
}

Ring circle_round(Point2 centre, double radius) {
  const int chords = 4 * chords_for(radius + 1e-12, pi / 2);
  Ring ring;
  for (int k = 0; k < chords; ++k) {
    ring.push_back(centre +
                   radius * Point2{std::cos(2 * pi * k / chords), std::sin(2 * pi * k / chords)});
  }
  return ring;
}

Region Drawing::copper() const {
  Region inside = is_filled ? board::enclosed_by({line}) : Region();
  if (!(width > 0) || line.empty()) {
    return inside;
  }
  Line path = line;
  if (is_closed) {
    path.push_back(line.front());
  }
  return is_filled ? board::united(inside, board::stroke_of(path, width))
                   : board::stroke_of(path, width);
}

bool is_drawing(const Node& item) {
  constexpr std::array<std::string_view, 8> kinds{"segment", "line",   "arc",   "rect",
                                                  "poly",    "circle", "curve", "bezier"};
  return item.is_list && std::ranges::count(kinds, kind_of(item)) > 0;
}

Drawing drawing_of(const Node& item) {
  const std::string_view kind = kind_of(item);
  Drawing found{.line = {}, .is_closed = kind == "rect" || kind == "poly" || kind == "circle"};
  if (kind == "circle") {
    const Point2 centre = point_in(item.needed("center"));
    found.line = circle_round(centre, length_of(point_in(item.needed("end")) - centre));
  } else if (kind == "segment" || kind == "line") {
    found.line = {point_in(item.needed("start")), point_in(item.needed("end"))};
  } else if (found.is_closed) {
    found.line = kind == "rect" ? rectangle_of(item) : points_of(item);
  } else {
    found.line = kind == "arc" ? arc_of(item) : bezier_of(item);
  }
  const Node* stroke = item.find("stroke");
  found.width = length_of(stroke == nullptr ? item : *stroke, "width", 0);
  const std::string_view style = stroke == nullptr ? "" : stroke->word_of("type");
  const std::string_view fill = item.word_of("fill");
  found.is_filled = found.is_closed && (fill.empty() ? kind == "poly" || found.width == 0
                                                     : fill == "yes" || fill == "solid");
  if (!fill.empty() && !found.is_filled && found.is_closed && fill != "no" && fill != "none") {
    found.unread = "a hatched fill";
  } else if (!style.empty() && style != "solid" && style != "default") {
    found.unread = "the gaps in a dashed line";
  }
  return found;
}

Region outline_from(std::vector<Line> lines) {
  // A little more than KiCad allows between two ends.
  constexpr double widest_gap = 3e-5;
  std::erase_if(lines, [](const Line& own) {
    return board::bounds_of({own}).diagonal() < 2e-6 || own.empty();
  });
  std::vector<Ring> rings;
  while (!lines.empty()) {
    Ring& ring = rings.emplace_back(std::move(lines.back()));
    lines.pop_back();
    while (true) {
      check_for_cancelling();
      const auto gap_to = [&](const Line& own) {
        return std::min(length_of(own.front() - ring.back()), length_of(own.back() - ring.back()));
      };
      const auto next = std::ranges::min_element(lines, {}, gap_to);
      const double onward = next == lines.end() ? HUGE_VAL : gap_to(*next);
      const double home = ring.size() > 2 ? length_of(ring.front() - ring.back()) : HUGE_VAL;
      if (std::min(onward, home) > widest_gap) {
        throw InputError(fmt::format("its outline on Edge.Cuts is open at {}; join the lines there",
                                     in_millimetres(ring.back())));
      }
      if (home <= onward) {
        break;
      }
      if (length_of(next->front() - ring.back()) > onward) {
        std::ranges::reverse(*next);
      }
      ring.insert(ring.end(), next->begin() + 1, next->end());
      lines.erase(next);
    }
  }
  return board::enclosed_by(rings);
}

}  // namespace creepwave::kicad
