#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "materials/model.hpp"

namespace creepwave {

struct Metal {
  std::string_view name;
  /// In S/m, at 20 C.
  double conductivity;
  std::string_view other_name = {};
};

std::span<const Metal> metals();

std::optional<MaterialModel> metal_model(std::string_view name);

}  // namespace creepwave
