#pragma once

#include <optional>
#include <string>
#include <vector>

#include "creepwave/material.hpp"
#include "creepwave/types.hpp"
#include "materials/cole_cole.hpp"
#include "materials/permittivity_table.hpp"

namespace creepwave {

/// The frequencies in Hz that a model was made for.
struct FittedBand {
  double lowest = 1e-100;
  double highest = 1e100;
  bool operator==(const FittedBand&) const = default;
};

inline constexpr FittedBand tissue_band{10, 100e9};

/// The permittivity is the table's if there is one, and otherwise the sum of the constant, the
/// relaxations and the conduction term.
struct MaterialModel {
  std::string name;
  bool perfect_conductor = false;
  Complex permittivity = 1;
  double conductivity = 0;
  Complex permeability = 1;
  ColeCole relaxations = {};
  FittedBand band = {};
  std::optional<PermittivityTable> table = std::nullopt;
  /// The table is from a file that names no unit of frequency.
  bool hertz_assumed = false;
  std::optional<double> density = std::nullopt;
  bool cover = false;
  /// Warnings that hold at every frequency.
  std::vector<std::string> notes = {};

  static const MaterialModel& of(const Material& material) { return *material.model_; }
};

}  // namespace creepwave
