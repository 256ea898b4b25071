#include "formats/kicad/feeds.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "antennas/board/simplifying/pad_gaps.hpp"
#include "formats/kicad/ground_net.hpp"
#include "formats/kicad/likely_feeds.hpp"
#include "formats/nec/units.hpp"
#include "text/context.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::kicad {
namespace {

using board::Artwork;

/// Capitals count only where two differ by nothing else.
std::size_t footprint_named(const Artwork& artwork, std::string_view reference) {
  for (const bool is_exact : {true, false}) {
    const auto is_it = [&](const Artwork::Footprint& own) {
      return is_exact ? own.reference == reference
                      : text::lower(own.reference) == text::lower(reference);
    };
    const auto count = std::ranges::count_if(artwork.footprints, is_it);
    if (count > 1) {
      throw InputError(fmt::format("{} footprints are named {}; annotate the board in KiCad", count,
                                   text::quote(reference)));
    }
    if (count == 1) {
      return static_cast<std::size_t>(std::ranges::find_if(artwork.footprints, is_it) -
                                      artwork.footprints.begin());
    }
  }
  throw InputError("no footprint is named " + text::quote(reference));
}

/// By their numbers.
std::vector<board::Pads> pads_of(const Artwork& artwork, std::size_t footprint) {
  std::vector<board::Pads> found;
  for (const Artwork::Pad& pad : artwork.pads) {
    if (pad.footprint == footprint && !pad.number.empty()) {
      const auto same = std::ranges::find(found, pad.number,
                                          [](const board::Pads& own) { return own[0]->number; });
      (same == found.end() ? found.emplace_back() : *same).push_back(&pad);
    }
  }
  return found;
}

board::Pads pads_named(const Artwork& artwork, std::string_view name) {
  const std::size_t point = name.rfind('.');
  if (point == std::string_view::npos) {
    throw InputError(text::quote(name) + " is not FOOTPRINT.PAD, as in AE1.1");
  }
  for (const board::Pads& pads :
       pads_of(artwork, footprint_named(artwork, name.substr(0, point)))) {
    if (text::lower(pads[0]->number) == text::lower(name.substr(point + 1))) {
      return pads;
    }
  }
  throw InputError(fmt::format("{} has no pad {} in copper", text::quote(name.substr(0, point)),
                               text::quote(name.substr(point + 1))));
}

/// That of the first feed, if it is a single pad. A wrong name is refused later.
std::size_t lone_feed_net(const Artwork& artwork, std::string_view feeds) {
  const std::string first = text::lower(text::split(feeds, '+').front());
  const auto pad = std::ranges::find(artwork.pads, first, [&](const Artwork::Pad& own) {
    return text::lower(artwork.name_of(own));
  });
  return pad == artwork.pads.end() ? Artwork::no_net : pad->net;
}

board::Gap feed_at(Artwork& artwork, std::string_view feed, std::vector<std::string>& warnings) {
  const std::vector<std::string_view> ends = text::split(feed, ':');
  if (ends.size() > 2) {
    throw InputError("a feed has one pad or two; join several feeds by +");
  }
  const board::Pads pads = pads_named(artwork, ends[0]);
  if (ends.size() == 2) {
    return gap_between(artwork, pads, pads_named(artwork, ends[1]), warnings);
  }
  const std::size_t ground = artwork.ground;
  if (ground == Artwork::no_net) {
    throw InputError("no copper has a net, so none is the ground; feed it between two pads");
  }
  if (pads[0]->net == ground) {
    throw InputError(
        fmt::format("that pad is on the ground, {}", text::quote(artwork.nets[ground])));
  }
  return gap_to_ground(artwork, pads, warnings);
}

void set_value(std::string_view written, board::Gap& gap) {
  std::string value = text::replace_all(text::plain_characters(written), "\u00b5", "u");
  for (const std::string_view omega : {"\u03a9", "\u2126"}) {
    value = text::replace_all(value, omega, "ohm");
  }
  value = text::lower(value) == "short" ? "0" : text::lower(value);
  const std::size_t digits = text::number_length(value);
  const std::optional<double> number = text::to_real(value.substr(0, digits));
  const std::string_view name = text::trim(std::string_view(value).substr(digits));
  const std::optional<wires::DeckUnit> unit = wires::find_board_unit(
      name == "r" || name == "ohms" || (name.empty() && number == 0) ? "ohm" : name);
  if (!number || !unit || unit->measure == wires::Measure::length) {
    throw InputError(text::quote(written) + " is not a value such as 2.7nH, 1.2pF, 0ohm or open");
  }
  const bool is_capacitor = unit->measure == wires::Measure::capacitance;
  const bool is_inductor = unit->measure == wires::Measure::inductance;
  const double size = *number * unit->value;
  using board::Gap;
  const auto [least, most] =
      is_capacitor ? Gap::capacitances : (is_inductor ? Gap::inductances : Gap::resistances);
  if (size < least || size > most) {
    throw InputError(text::quote(written) + " is out of range; write open for no part");
  }
  (is_capacitor ? gap.capacitance : (is_inductor ? gap.inductance : gap.resistance)) = size;
}

void fit_part(Artwork& artwork, std::string_view part, Connections& found) {
  const std::vector<std::string_view> words = text::split(part, '/');
  if (words.size() != 2) {
    throw InputError("write as in part=L1/2.7nH+C3/open");
  }
  const std::vector<board::Pads> pads = pads_of(artwork, footprint_named(artwork, words[0]));
  if (pads.size() != 2) {
    throw InputError(fmt::format("it has {} numbered pads, and a part needs two", pads.size()));
  }
  if (text::lower(words[1]) != "open") {
    set_value(words[1],
              found.gaps.emplace_back(gap_between(artwork, pads[0], pads[1], found.warnings)));
  }
}

/// A matching part that is forgotten may cut the antenna off. `named` are in lower case.
void warn_of_unfitted_parts(const Artwork& artwork, const std::vector<std::string>& named,
                            std::vector<std::string>& warnings) {
  const auto is_named = [&](const Artwork::Pad& pad) {
    return std::ranges::count(named, text::lower(artwork.footprints[pad.footprint].reference)) > 0;
  };
  std::set<std::size_t> nets;
  for (const Artwork::Pad& pad : artwork.pads) {
    if (is_named(pad) && pad.net != artwork.ground && pad.net != Artwork::no_net) {
      nets.insert(pad.net);
    }
  }
  std::set<std::string> unfitted;
  for (const Artwork::Pad& pad : artwork.pads) {
    const std::string& name = artwork.footprints[pad.footprint].reference;
    if (nets.contains(pad.net) && !is_named(pad) && name.size() > 1 && text::is_digit(name[1]) &&
        std::string_view("RLC").find(name[0]) != std::string_view::npos) {
      unfitted.insert(text::printable(name));
    }
  }
  if (!unfitted.empty()) {
    warnings.push_back(
        fmt::format("parts on the feed's net are left out: {0}; write part={1}/VALUE to fit one, "
                    "or part={1}/open",
                    fmt::join(unfitted, ", "), *unfitted.begin()));
  }
}

void refuse_twice(const std::vector<board::Gap>& gaps) {
  const board::Gap& last = gaps.back();
  const auto is_there = [&](const board::Gap& own) {
    return length_of(own.from + own.to - last.from - last.to) < std::min(own.width, last.width);
  };
  if (std::ranges::count_if(gaps, is_there) > 1) {
    throw InputError("a feed or a part is there already");
  }
}

}  // namespace

Connections connect(Artwork& artwork, std::string_view feeds, std::string_view parts,
                    std::string_view ground) {
  Connections found;
  choose_ground(artwork, ground, lone_feed_net(artwork, feeds), found.warnings);
  if (feeds.empty()) {
    throw InputError("name its feed after the file, as in FILE,feed=AE1.1; " +
                     likely_feeds(artwork));
  }
  if (text::split(feeds, '+').size() + text::split(parts, '+').size() > board::Gap::most) {
    throw InputError(fmt::format("the feeds and parts pass the limit of {}", board::Gap::most));
  }
  for (const std::string_view feed : text::split(feeds, '+')) {
    try {
      found.gaps.push_back(feed_at(artwork, feed, found.warnings));
      refuse_twice(found.gaps);
    } catch (const InputError& error) {
      throw InputError(fmt::format("feed={}: {}; {}", text::printable(feed), error.what(),
                                   likely_feeds(artwork)));
    }
  }
  found.ports = found.gaps.size();
  std::vector<std::string> named;
  for (const std::string_view part :
       parts.empty() ? std::vector<std::string_view>() : text::split(parts, '+')) {
    text::in_context("part=" + text::printable(part), [&] {
      named.push_back(text::lower(text::trim(part.substr(0, part.find('/')))));
      if (std::ranges::count(named, named.back()) > 1) {
        throw InputError("it is given twice; keep one");
      }
      fit_part(artwork, part, found);
      refuse_twice(found.gaps);
    });
  }
  const std::string pads = text::replace_all(feeds, ":", "+");
  for (const std::string_view pad : text::split(pads, '+')) {
    named.push_back(text::lower(pad.substr(0, pad.rfind('.'))));
  }
  warn_of_unfitted_parts(artwork, named, found.warnings);
  return found;
}

}  // namespace creepwave::kicad
