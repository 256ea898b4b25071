#include "formats/board_files/writer.hpp"
#include "formats/kicad/import.hpp"
#include "harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace creepwave;
  fuzz::feed(data, size, [](std::string_view input) {
    const std::string settings = fuzz::take_setting(input, ',');
    const board::Simplified found = kicad::import_board(
        input, wires::parse_settings(settings.empty() ? "feed=AE1.1" : settings));
    fuzz::require(found.layout.ports > 0 && !board::written(found.layout).empty());
    for (const std::string& warning : found.layout.warnings) {
      fuzz::require(warning.find('\n') == std::string::npos);
    }
  });
  return 0;
}
