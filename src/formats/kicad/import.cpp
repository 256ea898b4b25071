#include "formats/kicad/import.hpp"

#include <fmt/format.h>

#include <utility>

#include "formats/kicad/artwork_reader.hpp"
#include "formats/kicad/feeds.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::kicad {
namespace {

double value_within(const wires::Setting& setting, double least, double most) {
  const std::optional<double> value = text::to_real(text::plain_characters(setting.value));
  if (!value || *value < least || *value > most) {
    throw InputError(fmt::format("{} is {}, and must be a number from {:g} to {:g}", setting.name,
                                 text::quote(setting.value), least, most));
  }
  return *value;
}

}  // namespace

board::Simplified import_board(std::string_view text, std::span<const wires::Setting> settings) {
  std::string_view feeds;
  std::string_view parts;
  std::string_view ground;
  Substrate substrate;
  for (const wires::Setting& setting : settings) {
    if (setting.name == "feed" || setting.name == "part") {
      (setting.name == "feed" ? feeds : parts) = setting.value;
    } else if (setting.name == "ground") {
      ground = setting.value;
    } else if (setting.name == "substrate-eps") {
      substrate.permittivity = value_within(setting, 1, 200);
    } else if (setting.name == "substrate-tand") {
      substrate.loss_tangent = value_within(setting, 0, 1);
    } else if (!wires::is_turning(setting)) {
      throw InputError(
          fmt::format("{} is no setting of a KiCad board; those are feed, part, ground, "
                      "substrate-eps, substrate-tand, "
                      "tilt and turn",
                      text::quote(setting.name)));
    }
  }
  Reading reading = read_artwork(text, substrate);
  if (!reading.faults.empty()) {
    throw InputError(reading.faults.front());
  }
  if (const double size = board::bounds_of(reading.artwork.outline).diagonal();
      !(size >= 1e-3 && size <= 3)) {
    throw InputError("its outline must be from 1 mm to 3 m across");
  }
  const Connections connections = connect(reading.artwork, feeds, parts, ground);
  board::Simplified found = simplified(reading.artwork, connections.gaps, connections.ports);
  std::vector<std::string>& warnings = found.layout.warnings;
  for (const auto* more : {&connections.warnings, &std::as_const(reading).assumptions,
                           &std::as_const(reading).warnings}) {
    warnings.insert(warnings.begin(), more->begin(), more->end());
  }
  return found;
}

}  // namespace creepwave::kicad
