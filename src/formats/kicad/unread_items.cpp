#include "formats/kicad/unread_items.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "formats/kicad/stackup.hpp"
#include "text/words.hpp"

namespace creepwave::kicad {
namespace {

const Node* first_point_in(const Node& item) {
  for (const Node& own : item.items) {
    if (own.is_list &&
        (own.word == "at" || own.word == "start" || own.word == "center" || own.word == "xy")) {
      return &own;
    }
    if (const Node* inner = first_point_in(own)) {
      return inner;
    }
  }
  return nullptr;
}

bool is_hidden(const Node& item) {
  const Node* effects = item.find("effects");
  // The first two words are a name and a text, which may be "hide" too.
  const auto hides = [&](const Node& own) {
    return own.word == "hide" && own.word_at(0) != "no" && (own.is_list || &own > &item.items[1]);
  };
  return (item.items.size() > 2 && std::ranges::any_of(item.items, hides)) ||
         (effects != nullptr && effects->has_flag("hide"));
}

}  // namespace

Point2 place_of(const Node& item, const Frame& frame) {
  const Node* point = first_point_in(item);
  return frame.placed(point == nullptr ? Point2{} : point_in(*point));
}

void UnreadItems::add(std::string_view what, const Node& item, const Frame& frame,
                      std::string_view layer) {
  auto known = std::ranges::find_if(places_, [&](const auto& own) { return own.first == what; });
  if (known == places_.end()) {
    known = places_.insert(known, {std::string(what), {}});
  }
  known->second.push_back(fmt::format("line {}{}{} at {}", item.line, layer.empty() ? "" : " on ",
                                      text::printable(layer),
                                      in_millimetres(place_of(item, frame))));
}

void UnreadItems::add_if_on_copper(const Node& item, const Frame& frame,
                                   const board::Artwork& artwork) {
  if (item.word == "setup" || is_hidden(item)) {
    return;
  }
  const bool is_text = item.word == "property" || item.word.find("text") != std::string_view::npos;
  for (const std::size_t layer : copper_layers_of(item, artwork)) {
    add(is_text ? "text in copper" : text::quote(item.word) + " in copper", item, frame,
        artwork.layers[layer].name);
  }
}

void UnreadItems::add_second_drills(const Node& item, const Frame& frame) {
  for (const Node& own : item.items) {
    if (own.word == "backdrill" || own.word == "tertiary_drill" ||
        own.word.ends_with("_post_machining")) {
      add("a hole's second drill", item, frame, "");
    }
  }
}

std::vector<std::string> UnreadItems::warnings() const {
  std::vector<std::string> found;
  found.reserve(places_.size());
  for (const auto& [what, places] : places_) {
    found.push_back(fmt::format("{} is left out: {}", what, fmt::join(places, "; ")));
  }
  return found;
}

}  // namespace creepwave::kicad
