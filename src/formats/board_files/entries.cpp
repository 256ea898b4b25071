#include "formats/board_files/entries.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "antennas/board/layout/layout_rules.hpp"
#include "text/context.hpp"
#include "text/words.hpp"

namespace creepwave::board {

void refuse_at(const toml::node& node, std::string_view cause) {
  throw InputError(fmt::format("line {}: {}", node.source().begin.line, cause));
}

void check_keys(const toml::table& table, std::string_view what,
                std::span<const std::string> keys) {
  for (const auto& [key, node] : table) {
    if (std::ranges::count(keys, key.str()) == 0) {
      refuse_at(node, fmt::format("{} has no key {}; its keys are {}", what, text::quote(key.str()),
                                  fmt::join(keys, ", ")));
    }
  }
}

wires::Term Entries::term(const toml::node& node) const {
  if (const auto* expression = node.as_string()) {
    return text::in_context(fmt::format("line {}", node.source().begin.line), [&] {
      return symbols_.evaluate(text::lower(text::plain_characters(expression->get())));
    });
  }
  const double value = node.is_number() ? node.value_or(NAN * 1.0) : NAN;
  if (!std::isfinite(value)) {
    refuse_at(node, "a finite number is needed here, or an expression in quotes");
  }
  return {value};
}

double Entries::electrical(const toml::node& node) const {
  const wires::Term value = term(node);
  if (value.has_length_unit) {
    refuse_at(node, "that is a unit of length; write out a prefix such as m or M, as in 1e6");
  }
  return value.number;
}

double Entries::length(const toml::node& node) const {
  constexpr double most = 1e3;
  const double value = unit_ * number(node);
  if (std::abs(value) > most) {
    refuse_at(node, fmt::format("{:g} m is past the limit of {:g} m", value, most));
  }
  return value;
}

double Entries::positive_length(const toml::node& node, std::string_view what) const {
  const double value = length(node);
  if (!(value > 0)) {
    refuse_at(node, fmt::format("the {} must be positive", what));
  }
  return value;
}

std::vector<double> Entries::lengths(const toml::node& node, std::string_view form) const {
  const toml::array* array = node.as_array();
  if (array == nullptr || std::ssize(*array) != 1 + std::ranges::count(form, ',')) {
    refuse_at(node, fmt::format("write this as {}, with decimal points", form));
  }
  std::vector<double> values;
  for (const toml::node& own : *array) {
    values.push_back(length(own));
  }
  return values;
}

Ring Entries::ring(const toml::node& node, std::string_view kind) {
  Ring found;
  if (kind == "rectangle") {
    const std::vector<double> own = lengths(node, "[x0, y0, x1, y1]");
    found = {{own[0], own[1]}, {own[2], own[1]}, {own[2], own[3]}, {own[0], own[3]}};
  } else if (kind == "circle") {
    const std::vector<double> own = lengths(node, "[x, y, radius]");
    found = circle_as_ring({own[0], own[1]}, positive_length(node.as_array()->back(), "radius"));
  } else if (node.is_array() && node.as_array()->size() >= 3) {
    for (const toml::node& corner : *node.as_array()) {
      const std::vector<double> own = lengths(corner, "[x, y]");
      found.push_back({own[0], own[1]});
    }
  } else {
    refuse_at(node, "a polygon needs three corners or more, as in [[0, 0], [5, 0], [0, 5]]");
  }
  if ((corners_ += found.size()) > most_corners) {
    refuse_at(node, fmt::format("the shapes pass the limit of {} corners", most_corners));
  }
  return found;
}

Ring Entries::ring_in(const toml::table& table) {
  std::vector<Ring> found;
  for (const std::string_view kind : {"rectangle", "polygon", "circle"}) {
    if (const toml::node* node = table.get(kind)) {
      found.push_back(ring(*node, kind));
    }
  }
  if (found.size() != 1) {
    refuse_at(table, "give one shape here: a rectangle, a polygon or a circle");
  }
  return found.front();
}

Polygon Entries::polygon(const toml::table& table) {
  Polygon found{{ring_in(table)}};
  const toml::node* holes = table.get("holes");
  if (holes == nullptr) {
    return found;
  }
  constexpr std::string_view forms =
      "holes is a list of shapes, as in holes = [{circle = [0, 0, 1]}, [[2, 2], [3, 2], [2, 3]]]";
  if (!holes->is_array()) {
    refuse_at(*holes, forms);
  }
  for (const toml::node& hole : *holes->as_array()) {
    const toml::array* array = hole.as_array();
    if (hole.is_table()) {
      check_keys(*hole.as_table(), "a hole",
                 std::array<std::string, 3>{"rectangle", "polygon", "circle"});
      found.rings.push_back(ring_in(*hole.as_table()));
    } else if (array != nullptr && array->size() >= 3) {
      found.rings.push_back(ring(hole, array->front().is_array()
                                           ? "polygon"
                                           : (array->size() == 3 ? "circle" : "rectangle")));
    } else {
      refuse_at(hole, forms);
    }
  }
  return found;
}

}  // namespace creepwave::board
