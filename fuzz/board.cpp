#include "antennas/board/meshing/surface.hpp"
#include "formats/board_files/reader.hpp"
#include "formats/board_files/writer.hpp"
#include "harness.hpp"

namespace {

using namespace creepwave;

Material material_for(const std::string& words) {
  // Anything else could be opened as a file.
  return words.starts_with("eps=") ? Material::parse(words) : Material::constant(3);
}

void check(const board::Layout& layout) {
  fuzz::require(layout.ports > 0 && !board::written(layout).empty());
  const board::Surface surface = board::surface_of(layout, {layout.box().diagonal() / 2.5, 4});
  for (const board::Cell& cell : surface.cells) {
    fuzz::require(cell.face.has_charge() && cell.at(0.5, 0.5).area() > 0);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fuzz::feed(data, size, [](std::string_view input) {
    const std::string settings = fuzz::take_setting(input, ',');
    check(board::read_layout(input, wires::parse_settings(settings), material_for));
  });
  return 0;
}
