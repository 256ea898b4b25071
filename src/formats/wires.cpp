#include "creepwave/wires.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "antennas/orientation.hpp"
#include "antennas/wire/geometry/geometry.hpp"
#include "antennas/wire/geometry/shapes.hpp"
#include "formats/named_file.hpp"
#include "formats/nec/deck.hpp"
#include "text/context.hpp"
#include "text/number.hpp"
#include "text/text_file.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

/// A shape's text follows; or `deck_mark` and a name on one line, and then the deck.
/// Before either may come a line for each turn, the last first, and then one of symbols.
/// The closing mark shows that nothing was cut off.
constexpr std::string_view wires_signature = "creepwave wires 1\n";
constexpr std::string_view deck_mark = "deck ";
constexpr std::string_view turn_mark = "turned ";
constexpr std::string_view symbols_mark = "symbols ";
constexpr std::string_view closing_mark = "\nend of wires\n";

WireStructure sealed(WireStructure structure) {
  structure.state = fmt::format("{}{}{}", wires_signature, structure.state, closing_mark);
  return structure;
}

std::string_view unsealed(std::string_view state) {
  if (!state.starts_with(wires_signature) ||
      !state.substr(wires_signature.size()).ends_with(closing_mark)) {
    throw InputError("it is damaged, or from a later version");
  }
  state.remove_prefix(wires_signature.size());
  state.remove_suffix(closing_mark.size());
  return state;
}

/// Takes a first line that starts with `mark`, and returns the rest of that line.
std::optional<std::string_view> take_line(std::string_view& state, std::string_view mark) {
  const std::size_t end = state.find('\n');
  if (!state.starts_with(mark) || end == std::string_view::npos) {
    return std::nullopt;
  }
  const std::string_view line = state.substr(mark.size(), end - mark.size());
  state.remove_prefix(end + 1);
  return line;
}

WireStructure turned_structure(WireStructure structure, double tilt, double turn) {
  check_turning(tilt, turn);
  if (tilt == 0 && turn == 0) {
    return structure;
  }
  for (Wire& wire : structure.wires) {
    wire.curve = mapped(wire.curve, [&](Vector3 v) { return oriented(v, tilt, turn); });
  }
  // Adding 0 gives -0 the state of 0.
  structure.state.insert(0, fmt::format("{}{} {}\n", turn_mark, tilt + 0.0, turn + 0.0));
  return structure;
}

WireStructure named_shape(std::string_view text) {
  const wires::Shape shape = wires::parse_shape(text);
  return turned_structure(wires::build_shape(shape), shape.tilt, shape.turn);
}

WireStructure named_deck(std::string_view deck, std::string_view name, std::string_view list = "") {
  std::vector<wires::Setting> settings = wires::parse_settings(list);
  std::ranges::sort(settings, {}, &wires::Setting::name);
  WireStructure structure = wires::read_deck(deck, settings);
  const auto [tilt, turn, symbols] = wires::split_turning(settings);
  structure.name = name;
  structure.state =
      fmt::format("{}{}{}\n{}", symbols.empty() ? "" : fmt::format("{}{}\n", symbols_mark, symbols),
                  deck_mark, name, deck);
  return turned_structure(std::move(structure), tilt, turn);
}

}  // namespace

Wires::Wires(WireStructure structure)
    : structure_(std::make_shared<const WireStructure>(sealed(std::move(structure)))) {}

const WireStructure& structure_of(const Wires& wires) { return *wires.structure_; }

Wires Wires::straight(LocalAxis along, double length, const WireOptions& options) {
  return Wires(wires::build_shape({wires::ShapeKind::wire, along, length, options}));
}

Wires Wires::loop(LocalAxis normal, double diameter, const WireOptions& options) {
  return Wires(wires::build_shape({wires::ShapeKind::loop, normal, diameter, options}));
}

Wires Wires::from_nec(std::string_view deck) {
  return Wires(named_deck(text::decode(std::string(deck)), "NEC deck"));
}

Wires Wires::parse(std::string_view text) {
  if (wires::names_shape(text)) {
    return Wires(named_shape(text));
  }
  if (!is_named_by(text)) {
    throw InputError(
        fmt::format("{} is not a shape such as wire-z:length=56mm or loop-rho:diameter=30mm, nor "
                    "the path of a deck such as dipole.nec or ./dipole",
                    text::quote(text)));
  }
  const std::string file(text.substr(0, path_length(text, ".nec")));
  const std::string path = text::printable(file);
  return Wires(text::in_context(path, [&] {
    return named_deck(text::read_text_file(file), path.substr(path.rfind('/') + 1),
                      text.substr(file.size()));
  }));
}

Wires Wires::turned(double tilt, double turn) const {
  WireStructure structure = *structure_;
  structure.state = unsealed(structure_->state);
  return Wires(turned_structure(std::move(structure), tilt, turn));
}

bool Wires::is_named_by(std::string_view text) {
  const std::string word = text::lower(text::trim(text));
  const std::string_view head = std::string_view(word).substr(0, word.find_first_of(":,="));
  return wires::names_shape(word) || word.ends_with(".nec") ||
         word.find(".nec,") != std::string::npos ||
         head.find_first_of("./") != std::string_view::npos;
}

std::string Wires::serialise() const { return structure_->state; }

Wires Wires::deserialise(std::string_view state) {
  return text::in_context("the stored state of the wires", [&] {
    state = unsealed(state);
    std::vector<std::string_view> turns;
    while (const std::optional<std::string_view> line = take_line(state, turn_mark)) {
      turns.push_back(*line);
    }
    const std::optional<std::string_view> symbols = take_line(state, symbols_mark);
    const std::optional<std::string_view> name = take_line(state, deck_mark);
    if (symbols && !name) {
      throw InputError("it is damaged: it has symbols, but no deck");
    }
    WireStructure structure =
        name ? named_deck(state, *name, symbols.value_or("")) : named_shape(state);
    for (; !turns.empty(); turns.pop_back()) {
      const std::vector<std::string_view> angles = text::split(turns.back(), ' ');
      const auto angle = [&](std::size_t i) {
        return angles.size() == 2 ? text::to_real(angles[i]).value_or(NAN) : NAN;
      };
      structure = turned_structure(std::move(structure), angle(0), angle(1));
    }
    return Wires(std::move(structure));
  });
}

const std::string& Wires::name() const { return structure_->name; }
const std::vector<double>& Wires::frequencies() const { return structure_->frequencies; }
const std::vector<std::string>& Wires::warnings() const { return structure_->warnings; }

std::vector<std::vector<std::array<double, 3>>> Wires::outline() const {
  return outline_of(*structure_);
}

}  // namespace creepwave
