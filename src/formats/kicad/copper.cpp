#include "creepwave/kicad.hpp"
#include "formats/kicad/artwork_reader.hpp"
#include "text/context.hpp"
#include "text/text_file.hpp"
#include "text/words.hpp"

namespace creepwave {

KicadCopper read_kicad_copper(const std::string& path) {
  return text::in_context(text::printable(path), [&] {
    const kicad::Reading reading = kicad::read_artwork(text::read_text_file(path));
    const board::Artwork& artwork = reading.artwork;
    KicadCopper found{{}, reading.faults};
    found.warnings.insert(found.warnings.end(), reading.warnings.begin(), reading.warnings.end());
    for (std::size_t layer = artwork.layers.size(); layer-- > 0;) {
      CopperLayer& own = found.layers.emplace_back(CopperLayer{
          kicad::usual_name(layer, artwork.layers.size()), artwork.layers[layer].z, 0, {}});
      for (const board::Region& island : board::islands_of(artwork.copper_on(layer))) {
        own.area += board::area_of(island);
        for (const board::Ring& ring : island) {
          auto& corners = own.rings.emplace_back();
          std::ranges::for_each(ring, [&](board::Point2 at) { corners.push_back({at.x, at.y}); });
        }
      }
    }
    return found;
  });
}

}  // namespace creepwave
