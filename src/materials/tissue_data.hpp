#pragma once

#include <array>
#include <span>
#include <string_view>

#include "materials/cole_cole.hpp"

namespace creepwave {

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
  /// In kg/m^3, where IT'IS gives the organ another than that tissue's.
  double density = 0;
};

std::span<const Tissue> tissues();
std::span<const TissueAlias> tissue_aliases();

/// Whether `key`, as `name_key` gives it, has the words of `name`, in any order or run together.
bool spells(std::string_view key, std::string_view name);

/// By name or alias, in any letter case and word order; null if there is none.
const Tissue* find_tissue(std::string_view name);

}  // namespace creepwave
