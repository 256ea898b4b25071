#include "creepwave/wires.hpp"

#include <fmt/format.h>

#include <utility>

#include "antennas/wire/geometry/geometry.hpp"
#include "antennas/wire/geometry/shapes.hpp"
#include "formats/nec/deck.hpp"
#include "text/context.hpp"
#include "text/text_file.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

/// A shape's text follows; or `deck_mark` and a name on one line, and then the deck.
/// The closing mark shows that nothing was cut off.
constexpr std::string_view wires_signature = "creepwave wires 1\n";
constexpr std::string_view deck_mark = "deck ";
constexpr std::string_view closing_mark = "\nend of wires\n";

WireStructure sealed(WireStructure structure) {
  structure.state = fmt::format("{}{}{}", wires_signature, structure.state, closing_mark);
  return structure;
}

WireStructure named_deck(std::string_view deck, std::string_view name) {
  WireStructure structure = wires::read_deck(deck);
  structure.name = name;
  structure.state = fmt::format("{}{}\n{}", deck_mark, name, deck);
  return structure;
}

}  // namespace

Wires::Wires(WireStructure structure)
    : structure_(std::make_shared<const WireStructure>(sealed(std::move(structure)))) {}

const WireStructure& structure_of(const Wires& wires) { return *wires.structure_; }

Wires Wires::straight(LocalAxis along, double length, const WireOptions& options) {
  return Wires(wires::build_shape({false, along, length, options}));
}

Wires Wires::loop(LocalAxis normal, double diameter, const WireOptions& options) {
  return Wires(wires::build_shape({true, normal, diameter, options}));
}

Wires Wires::from_nec(std::string_view deck) {
  return Wires(named_deck(text::decode(std::string(deck)), "NEC deck"));
}

Wires Wires::parse(std::string_view text) {
  if (wires::names_shape(text)) {
    return Wires(wires::build_shape(wires::parse_shape(text)));
  }
  if (!is_named_by(text)) {
    throw InputError(
        fmt::format("{} is not a shape such as wire-z:length=56mm or loop-rho:diameter=30mm, nor "
                    "the path of a deck such as dipole.nec or ./dipole",
                    text::quote(text)));
  }
  const std::string path = text::printable(text);
  return Wires(text::in_context(path, [&] {
    return named_deck(text::read_text_file(std::string(text)), path.substr(path.rfind('/') + 1));
  }));
}

bool Wires::is_named_by(std::string_view text) {
  const std::string word = text::lower(text::trim(text));
  const std::string_view head = std::string_view(word).substr(0, word.find_first_of(":,="));
  return wires::names_shape(word) || word.ends_with(".nec") ||
         head.find_first_of("./") != std::string_view::npos;
}

std::string Wires::serialise() const { return structure_->state; }

Wires Wires::deserialise(std::string_view state) {
  return text::in_context("the stored state of the wires", [&] {
    if (!state.starts_with(wires_signature) ||
        !state.substr(wires_signature.size()).ends_with(closing_mark)) {
      throw InputError("it is damaged, or from a later version");
    }
    state.remove_prefix(wires_signature.size());
    state.remove_suffix(closing_mark.size());
    const std::size_t line_end = state.find('\n');
    if (!state.starts_with(deck_mark) || line_end == std::string_view::npos) {
      return Wires(wires::build_shape(wires::parse_shape(state)));
    }
    return Wires(
        named_deck(state.substr(line_end + 1), state.substr(0, line_end).substr(deck_mark.size())));
  });
}

const std::string& Wires::name() const { return structure_->name; }
const std::vector<double>& Wires::frequencies() const { return structure_->frequencies; }
const std::vector<std::string>& Wires::warnings() const { return structure_->warnings; }

std::vector<std::vector<std::array<double, 3>>> Wires::outline() const {
  std::vector<std::vector<std::array<double, 3>>> lines;
  lines.reserve(structure_->wires.size());
  for (const Wire& wire : structure_->wires) {
    std::vector<std::array<double, 3>>& points =
        lines.emplace_back(wires::steps_of(wire.curve, 48) + 1);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Vector3 place = wire.curve.at(wires::fraction(i, points.size() - 1)).place;
      points[i] = {place.x, place.y, place.z};
    }
  }
  return lines;
}

}  // namespace creepwave
