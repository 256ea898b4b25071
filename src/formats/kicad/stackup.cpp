#include "formats/kicad/stackup.hpp"

#include <fmt/format.h>

#include "formats/kicad/drawings.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::kicad {
namespace {

using board::Artwork;

/// KiCad's own defaults.
constexpr Artwork::Laminate fr4{4.5, 0.02};
constexpr double usual_copper = 35e-6;

/// From the back. KiCad 5 lets them have any names, and KiCad 9 numbers them anew.
std::vector<Artwork::Layer> declared_layers(const Node& file) {
  constexpr std::size_t most_layers = 32;
  std::vector<std::pair<double, std::string_view>> found;
  const Node& table = file.needed("layers");
  for (const Node& entry : table.items) {
    constexpr std::array<std::string_view, 4> kinds{"signal", "power", "mixed", "jumper"};
    if (std::ranges::count(kinds, entry.word_at(1)) > 0) {
      const std::string_view name = entry.word_at(0);
      const double number = text::to_real(entry.word).value_or(0);
      found.emplace_back(name == "B.Cu" ? HUGE_VAL : (name == "F.Cu" ? -1 : number), name);
    }
  }
  if (found.size() < 2 || found.size() > most_layers) {
    table.refuse(
        fmt::format("it has {} copper layers, and needs from 2 to {}", found.size(), most_layers));
  }
  std::ranges::sort(found, std::greater());
  std::vector<Artwork::Layer> layers;
  layers.reserve(found.size());
  for (const auto& entry : found) {
    layers.push_back({std::string(entry.second), 0, usual_copper});
  }
  return layers;
}

struct Ply {
  double thickness = 0;
  Substrate values = {};
};

/// What lies between two layers of copper.
using Plies = std::vector<Ply>;

void add_plies(const Node& entry, Plies& plies) {
  plies.emplace_back();
  for (const Node& item : entry.items) {
    if (item.word == "addsublayer") {
      plies.emplace_back();
    } else if (item.is_list && item.word == "thickness") {
      plies.back().thickness = length_at(item, 0);
    } else if (item.is_list && item.word == "epsilon_r") {
      plies.back().values.permittivity = item.number_at(0);
    } else if (item.is_list && item.word == "loss_tangent") {
      plies.back().values.loss_tangent = item.number_at(0);
    }
  }
}

/// From the back. It also sets the copper's thickness.
std::vector<Plies> stacked_plies(const Node& stackup, std::vector<Artwork::Layer>& layers) {
  std::vector<Plies> found;
  for (const Node& entry : stackup.items) {
    if (entry.word_of("type") == "copper") {
      found.emplace_back();
      if (const double own = length_of(entry, "thickness", 0);
          own > 0 && found.size() <= layers.size()) {
        layers[layers.size() - found.size()].thickness = own;
      }
    } else if (entry.word_at(0).starts_with("dielectric") && !found.empty()) {
      add_plies(entry, found.back());
    }
  }
  if (found.size() != layers.size()) {
    stackup.refuse(fmt::format(
        "the stack-up has {} copper layers, and the board {}; open Board Setup in KiCad, and save",
        found.size(), layers.size()));
  }
  found.pop_back();
  std::ranges::reverse(found);
  return found;
}

/// Plies are in series for a field across them. Returns the thickness.
double add_laminate(const Plies& plies, Substrate given, Substrate& assumed, const Node& source,
                    Artwork& artwork) {
  double thickness = 0;
  double elastance = 0;
  double loss = 0;
  for (const auto& [own, values] : plies) {
    const auto pick = [&, values = values](std::optional<double> Substrate::*part, double usual) {
      assumed.*part = given.*part || values.*part ? assumed.*part : usual;
      return (given.*part).value_or((values.*part).value_or(usual));
    };
    const double permittivity = pick(&Substrate::permittivity, fr4.permittivity);
    const double loss_tangent = pick(&Substrate::loss_tangent, fr4.loss_tangent);
    if (!(own >= 0 && permittivity >= 1 && permittivity <= 200 && loss_tangent >= 0 &&
          loss_tangent <= 1)) {
      source.refuse(fmt::format(
          "a dielectric has eps {:g} and tan d {:g}, which must be from 1 to 200 and from 0 to 1; "
          "mend the stack-up, or give substrate-eps and substrate-tand",
          permittivity, loss_tangent));
    }
    thickness += own;
    elastance += own / permittivity;
    loss += own * loss_tangent / permittivity;
  }
  if (!(thickness >= 5e-6 && thickness <= 0.1)) {
    source.refuse("a dielectric must be from 0.005 to 100 mm thick; set that in Board Setup");
  }
  // Rounded, so that laminates which are the same stay so.
  artwork.laminates.push_back({std::round(1e9 * thickness / elastance) / 1e9, loss / elastance});
  return thickness;
}

}  // namespace

std::vector<std::string> read_stackup(const Node& file, Substrate given, Artwork& artwork) {
  std::vector<Artwork::Layer>& layers = artwork.layers = declared_layers(file);
  const Node* setup = file.find("setup");
  const Node* stackup = setup == nullptr ? nullptr : setup->find("stackup");
  const Node* general = file.find("general");
  const double whole = general == nullptr ? 1.6e-3 : length_of(*general, "thickness", 1.6e-3);
  const std::size_t count = layers.size() - 1;
  const std::vector<Plies> plies =
      stackup != nullptr ? stacked_plies(*stackup, layers)
                         : std::vector(count, Plies{{whole / static_cast<double>(count)}});
  Substrate assumed;
  std::vector<double> heights;
  heights.reserve(count);
  for (const Plies& own : plies) {
    heights.push_back(
        add_laminate(own, given, assumed, stackup != nullptr ? *stackup : file, artwork));
  }
  // Sheets have no thickness, so an inner one's goes to the thicker laminate beside it.
  for (std::size_t k = 1; k < count && stackup != nullptr; ++k) {
    heights[heights[k] > heights[k - 1] ? k : k - 1] += layers[k].thickness;
  }
  for (std::size_t k = 0; k < count; ++k) {
    layers[k + 1].z = layers[k].z + heights[k];
  }
  std::vector<std::string> notes;
  if (assumed.permittivity || assumed.loss_tangent) {
    notes.push_back(fmt::format(
        "its stack-up does not give the substrate, so FR-4 is taken, with {}; 0.1 in eps moves a "
        "resonance by up to 1 %",
        !assumed.permittivity   ? "substrate-tand=0.02"
        : !assumed.loss_tangent ? "substrate-eps=4.5"
                                : "substrate-eps=4.5,substrate-tand=0.02"));
  }
  if (stackup == nullptr && count > 1) {
    notes.push_back(fmt::format(
        "it has no stack-up, so its {} layers are taken to be {:.3g} mm apart, which few boards' "
        "are; set that in Board Setup",
        layers.size(), 1e3 * heights.front()));
  }
  return notes;
}

std::string usual_name(std::size_t layer, std::size_t count) {
  return layer == 0 ? "B.Cu"
                    : (layer + 1 == count ? "F.Cu" : fmt::format("In{}.Cu", count - 1 - layer));
}

std::vector<std::size_t> copper_layers_of(const Node& item, const Artwork& artwork) {
  const Node* list = item.find("layers") != nullptr ? item.find("layers") : item.find("layer");
  std::vector<std::size_t> found;
  const std::size_t count = artwork.layers.size();
  for (std::size_t k = 0; k < count && list != nullptr; ++k) {
    const bool is_outer = k == 0 || k + 1 == count;
    const std::string usual = usual_name(k, count);
    const auto names_it = [&](const Node& own) {
      return own.word == artwork.layers[k].name || own.word == usual || own.word == "*.Cu" ||
             own.word == (is_outer ? "F&B.Cu" : "*In.Cu");
    };
    if (std::ranges::any_of(list->items, names_it)) {
      found.push_back(k);
    }
  }
  return found;
}

}  // namespace creepwave::kicad
