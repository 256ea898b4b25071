#pragma once

#include <array>
#include <span>
#include <string_view>

#include "materials/cole_cole.hpp"

namespace creepwave {

inline constexpr double lowest_fitted_frequency = 10;
inline constexpr double highest_fitted_frequency = 100e9;

struct Tissue {
  std::string_view name;
  double density;
  double high_frequency_permittivity;
  double ionic_conductivity;
  std::array<Relaxation, 4> relaxations;
};

struct TissueAlias {
  std::string_view alias;
  std::string_view tissue;
};

std::span<const Tissue> tissues();
std::span<const TissueAlias> tissue_aliases();

/// By name or alias, in any letter case and word order; null if there is none.
const Tissue* find_tissue(std::string_view name);

}  // namespace creepwave
