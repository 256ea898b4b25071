#include "formats/kicad/pad_shapes.hpp"

#include "text/words.hpp"

namespace creepwave::kicad {
namespace {

Region box_of(Point2 sides) { return board::Bounds{-0.5 * sides, 0.5 * sides}.region(); }

Region rounded_box(const Node& entry, Point2 sides, bool is_rounded) {
  const double least = std::min(sides.x, sides.y);
  const double radius =
      least * std::clamp(entry.number_of("roundrect_rratio", is_rounded ? 0.25 : 0), 0.0, 0.4999);
  Region shape = radius > 0 && is_rounded
                     ? board::rounded_out(box_of(sides - Point2{2 * radius, 2 * radius}), radius)
                     : box_of(sides);
  const Node* chamfers = entry.find("chamfer");
  const double cut = least * std::clamp(entry.number_of("chamfer_ratio", 0.2), 0.0, 0.5);
  for (std::size_t k = 0;
       chamfers != nullptr && k < std::min<std::size_t>(4, chamfers->items.size()); ++k) {
    const std::string_view name = chamfers->word_at(k);
    const Point2 sign{name.ends_with("left") ? -1.0 : 1.0, name.starts_with("top") ? -1.0 : 1.0};
    const Point2 corner{sign.x * sides.x / 2, sign.y * sides.y / 2};
    board::Bounds quarter;
    quarter.take(corner);
    quarter.take({});
    shape = board::without(
        board::united(shape, quarter.region()),
        {{corner, corner - Point2{sign.x * cut, 0}, corner - Point2{0, sign.y * cut}}});
  }
  return shape;
}

Region trapezoid_of(const Node& entry, Point2 sides) {
  const Node* list = entry.find("rect_delta");
  const auto [dx, dy] = list == nullptr ? Point2{} : 0.5 * point_in(*list);
  const auto [x, y] = 0.5 * sides;
  return board::enclosed_by(
      {{{-x - dy, y + dx}, {x + dy, y - dx}, {x - dy, -y + dx}, {-x + dy, -y - dx}}});
}

void add_primitives(const Node& entry, PadShape& shape) {
  const Node* primitives = entry.find("primitives");
  for (std::size_t k = 0; primitives != nullptr && k < primitives->items.size(); ++k) {
    const Node& item = primitives->items[k];
    if (is_drawing(item)) {
      const Drawing drawing = drawing_of(item);
      board::append(shape.primitives, drawing.copper());
      shape.unread = drawing.unread.empty() ? shape.unread : drawing.unread;
    } else if (item.word != "gr_bbox" && item.word != "gr_vector") {  // these only guide KiCad
      shape.unread = "a part of a custom pad";
    }
  }
}

}  // namespace

Region oval_of(Point2 sides) {
  const double width = std::min(sides.x, sides.y);
  const Point2 half = 0.5 * (sides - Point2{width, width});
  return sides.x == sides.y ? Region{circle_round({}, width / 2)}
                            : board::stroke_of({-1 * half, half}, width);
}

Point2 drill_of(const Node& pad) {
  const Node* drill = pad.find("drill");
  if (drill == nullptr || drill->word_at(0).empty()) {
    return {};
  }
  const std::size_t first = drill->word_at(0) == "oval" ? 1 : 0;
  const double width = drill->word_at(first).empty() ? 0 : length_at(*drill, first);
  return {width, drill->word_at(first + 1).empty() ? width : length_at(*drill, first + 1)};
}

PadShape pad_shape(const Node& pad, const Node& entry) {
  const std::string_view kind =
      entry.find("shape") != nullptr ? entry.word_of("shape") : pad.word_at(2);
  const Point2 sides = point_in((entry.find("size") != nullptr ? entry : pad).needed("size"));
  PadShape shape;
  const Node* holder = &entry == &pad ? pad.find("drill") : &entry;
  if (const Node* offset = holder == nullptr ? nullptr : holder->find("offset")) {
    shape.offset = point_in(*offset);
  }
  const Node* options = entry.find("options");
  const bool is_square = options != nullptr && options->word_of("anchor") == "rect";
  if (!(sides.x > 0 && sides.y > 0) && kind != "custom") {
    return shape;
  }
  if (kind == "circle" || (kind == "custom" && !is_square)) {
    shape.anchor = oval_of({std::abs(sides.x), std::abs(sides.x)});
  } else if (kind == "oval") {
    shape.anchor = oval_of(sides);
  } else if (kind == "trapezoid") {
    shape.anchor = trapezoid_of(entry, sides);
  } else if (kind == "rect" || kind == "roundrect" || kind == "custom") {
    shape.anchor = rounded_box(entry, sides, kind == "roundrect");
  } else {
    pad.refuse(text::quote(kind) + " is no shape of a pad that this release knows");
  }
  shape.anchor = board::enclosed_by(shape.anchor);
  if (kind == "custom") {
    add_primitives(entry, shape);
  }
  return shape;
}

}  // namespace creepwave::kicad
