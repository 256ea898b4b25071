#include "formats/kicad/ground_net.hpp"

#include <fmt/format.h>

#include <numeric>

#include "text/words.hpp"

namespace creepwave::kicad {
namespace {

bool has_grounds_name(std::string_view net) {
  const std::string name = text::lower(net.substr(net.rfind('/') + 1));
  return name.find("gnd") != std::string::npos || name.starts_with("ground") || name == "vss" ||
         name == "0v";
}

}  // namespace

void choose_ground(board::Artwork& artwork, std::string_view named, std::size_t feed_net,
                   std::vector<std::string>& warnings) {
  const std::vector<std::string>& nets = artwork.nets;
  std::vector<double> areas(nets.size());
  for (const board::Artwork::Piece& piece : artwork.pieces) {
    areas[piece.net] += board::area_of(piece.shape);
  }
  std::vector<std::size_t> order(nets.size() - 1);
  std::iota(order.begin(), order.end(), 1);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t net) { return areas[net]; });
  const auto first_that = [&](const auto& is_it) {
    const auto found = std::ranges::find_if(order, is_it);
    return found == order.end() ? board::Artwork::no_net : *found;
  };
  if (!named.empty()) {
    artwork.ground = first_that([&](std::size_t net) {
      return text::lower(nets[net]) == text::lower(named) ||
             text::lower(nets[net]) == '/' + text::lower(named);
    });
    if (artwork.ground == board::Artwork::no_net) {
      throw InputError(fmt::format("ground={}: {}no net has that name", text::printable(named),
                                   text::did_you_mean(text::nearest(named, nets))));
    }
    return;
  }
  artwork.ground =
      first_that([&](std::size_t net) { return net != feed_net || has_grounds_name(nets[net]); });
  const std::size_t by_name =
      first_that([&](std::size_t net) { return has_grounds_name(nets[net]); });
  if (by_name != board::Artwork::no_net && by_name != artwork.ground) {
    warnings.push_back(fmt::format(
        "{} is taken as the ground, for its area of copper; if that is {}, add ground={}",
        text::quote(nets[artwork.ground]), text::quote(nets[by_name]),
        text::printable(nets[by_name])));
  }
}

}  // namespace creepwave::kicad
