#include "formats/kicad/likely_feeds.hpp"

#include <fmt/format.h>

#include "text/words.hpp"

namespace creepwave::kicad {
namespace {

using board::Artwork;

/// Whether one of its words, less any digits, is one that a radio's names have.
bool speaks_of_radio(std::string_view name) {
  std::string words = text::lower(name);
  std::ranges::replace_if(words, std::not_fn(text::is_letter), ' ');
  return std::ranges::any_of(text::split(words, ' '), [](std::string_view word) {
    return word == "ant" || word == "ae" || word == "feed" || word == "ifa" || word == "lna" ||
           word == "rf" || word == "rfio" || word == "rfout" || word.starts_with("antenn");
  });
}

struct Candidate {
  std::string text;
  double score;
};

}  // namespace

std::string likely_feeds(const Artwork& artwork) {
  constexpr std::size_t most_listed = 6;
  const std::size_t ground = artwork.ground;
  std::vector<std::vector<const Artwork::Pad*>> parts(artwork.footprints.size());
  for (const Artwork::Pad& pad : artwork.pads) {
    if (!pad.number.empty()) {
      parts[pad.footprint].push_back(&pad);
    }
  }
  std::vector<std::pair<board::Bounds, std::size_t>> drawings;
  for (const Artwork::Piece& piece : artwork.pieces) {
    if (piece.net == Artwork::no_net && !piece.is_land) {
      drawings.emplace_back(board::bounds_of(piece.shape).grown(2 * board::millimetre),
                            piece.layer);
    }
  }
  std::vector<Candidate> candidates;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const auto& [reference, description] = artwork.footprints[k];
    const bool is_antenna = speaks_of_radio(reference) || speaks_of_radio(description);
    for (const Artwork::Pad* pad : parts[k]) {
      const Artwork::Pad* other =
          parts[k].size() == 2 ? parts[k][pad == parts[k][0] ? 1 : 0] : nullptr;
      const bool is_shunt = !is_antenna && other != nullptr && other->net == ground;
      const bool is_by_a_drawing = std::ranges::any_of(drawings, [&](const auto& own) {
        return own.first.meets({pad->centre, pad->centre}) && !pad->shapes[own.second].empty();
      });
      const std::string name =
          text::printable(artwork.name_of(*pad) + (is_shunt ? ':' + artwork.name_of(*other) : ""));
      if (pad->net != ground || ground == Artwork::no_net) {
        candidates.push_back(
            {fmt::format("feed={} (net {})", name, text::quote(artwork.nets[pad->net])),
             (is_antenna ? 4 : 0) + (speaks_of_radio(artwork.nets[pad->net]) ? 3 : 0) +
                 (is_by_a_drawing ? 1 : 0) + (is_shunt ? 0.5 : 0)});
      }
    }
  }
  if (candidates.empty()) {
    return "it has no numbered pad off its ground; put one at the antenna's feed";
  }
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::score);
  const double best = candidates.front().score;
  std::vector<std::string> listed;
  for (const auto& [words, score] : candidates) {
    if (listed.size() < most_listed && score >= std::min(best, 2.0) &&
        std::ranges::count(listed, words) == 0) {
      listed.push_back(words);
    }
  }
  return (best >= 1 ? "try " : "no pad looks like an antenna's; some are ") + text::either(listed);
}

}  // namespace creepwave::kicad
