#pragma once

#include <string_view>

#include "materials/model.hpp"

namespace creepwave {

bool is_water(std::string_view name);
bool is_saline(std::string_view name);

/// Pure water at a temperature in degrees Celsius.
MaterialModel water_model(double celsius);

/// Sodium chloride in water, with its share of the solution's weight in per cent.
MaterialModel saline_model(double celsius, double percent);

}  // namespace creepwave
