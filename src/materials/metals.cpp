// D. M. Pozar, Microwave Engineering, 4th ed. (Wiley, 2012), Appendix F. Its magnetic metals are
// left out, since a conductivity alone would give them the wrong skin depth.

#include "materials/metals.hpp"

#include <array>

#include "materials/tissue_data.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

constexpr std::array<Metal, 12> metal_table{{
    {"aluminium", 3.816e7, "aluminum"},
    {"brass", 2.564e7},
    {"bronze", 1.00e7},
    {"copper", 5.813e7},
    {"gold", 4.098e7},
    {"lead", 4.56e6},
    {"platinum", 9.52e6},
    {"silver", 6.173e7},
    {"solder", 7.0e6},
    {"stainless_steel", 1.1e6, "stainless"},
    {"tungsten", 1.825e7},
    {"zinc", 1.67e7},
}};

/// Above it w tau passes 0.2 for the electrons of copper and silver, whose tau is 25 to 40 fs.
constexpr double highest_steady_conduction = 1e12;

}  // namespace

std::span<const Metal> metals() { return metal_table; }

std::optional<MaterialModel> metal_model(std::string_view name) {
  const std::string key = text::name_key(name);
  for (const Metal& metal : metal_table) {
    if (spells(key, metal.name) || (!key.empty() && key == metal.other_name)) {
      return MaterialModel{.name = std::string(metal.name),
                           .conductivity = metal.conductivity,
                           .band = {.highest = highest_steady_conduction}};
    }
  }
  return std::nullopt;
}

}  // namespace creepwave
