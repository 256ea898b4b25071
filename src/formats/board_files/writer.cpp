#include "formats/board_files/writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

#include "formats/board_files/entries.hpp"

namespace creepwave::board {
namespace {

/// Adding 0 turns -0 into 0.
double millimetres(double length) { return std::round(length * 1e12) / 1e9 + 0.0; }

std::string list_of(std::initializer_list<double> lengths) {
  std::vector<double> own(lengths.size());
  std::ranges::transform(lengths, own.begin(), millimetres);
  return fmt::format("[{}]", fmt::join(own, ", "));
}

std::string text_of(const Ring& ring) {
  constexpr std::size_t corners_a_line = 4;
  std::string text = "[";
  for (std::size_t k = 0; k < ring.size(); ++k) {
    text += (k == 0 ? "" : (k % corners_a_line == 0 ? ",\n  " : ", ")) +
            list_of({ring[k].x, ring[k].y});
  }
  return text + "]";
}

std::string text_of(const Prism& prism, std::string_view kind) {
  const std::vector<Ring>& rings = prism.polygon.rings;
  std::string text = fmt::format("\n[[{}]]\npolygon = {}\n", kind, text_of(rings.front()));
  for (std::size_t k = 1; k < rings.size(); ++k) {
    text += fmt::format("{}  {},\n{}", k == 1 ? "holes = [\n" : "", text_of(rings[k]),
                        k + 1 == rings.size() ? "]\n" : "");
  }
  return text + fmt::format("z = {}\n", prism.is_sheet()
                                            ? fmt::format("{}", millimetres(prism.z[0]))
                                            : list_of({prism.z[0], prism.z[1]}));
}

}  // namespace

std::string written(const Layout& layout) {
  std::string text = "format-version = 1\nunit = \"mm\"\n";
  for (const Prism& dielectric : layout.dielectrics) {
    std::ostringstream material;
    material << toml::toml_formatter(toml::value(layout.media_texts[dielectric.material]),
                                     toml::format_flags::allow_unicode_strings);
    text += fmt::format("{}material = {}\n", text_of(dielectric, "dielectric"), material.str());
  }
  for (const Prism& metal : layout.metals) {
    const auto [conductivity, thickness] = layout.conductors[metal.material];
    text += text_of(metal, "metal");
    text += std::isfinite(conductivity) ? fmt::format("sigma = {}\n", conductivity) : "";
    text += thickness > 0 ? fmt::format("thickness = {}\n", millimetres(thickness)) : "";
  }
  for (std::size_t k = 0; k < layout.gaps.size(); ++k) {
    const auto& [from, to, width, resistance, inductance, capacitance, line] = layout.gaps[k];
    text += fmt::format("\n[[{}]]\nfrom = {}\nto = {}\nwidth = {}\n",
                        k < layout.ports ? "port" : "load", list_of({from.x, from.y, from.z}),
                        list_of({to.x, to.y, to.z}), millimetres(width));
    text += k < layout.ports ? "" : fmt::format("r = {}\n", resistance);
    text += inductance > 0 ? fmt::format("l = {}\n", inductance) : "";
    text += std::isfinite(capacitance) ? fmt::format("c = {}\n", capacitance) : "";
  }
  return text;
}

}  // namespace creepwave::board
