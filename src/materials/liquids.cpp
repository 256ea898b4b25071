#include "materials/liquids.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>
#include <iterator>
#include <numbers>

#include "materials/tissue_data.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

/// Kaatze's data stop here. Further up, water has a second relaxation that neither model holds.
constexpr FittedBand single_relaxation_band{.highest = 57e9};

/// With the constant first.
double power_series(double x, std::initializer_list<double> coefficients) {
  double sum = 0;
  for (auto coefficient = std::rbegin(coefficients); coefficient != std::rend(coefficients);
       ++coefficient) {
    sum = sum * x + *coefficient;
  }
  return sum;
}

void require_within(std::string_view key, double value, double least, double most,
                    std::string_view what) {
  if (!(value >= least && value <= most)) {
    throw InputError(
        fmt::format("{} is {}; the model holds from {} to {} {}", key, value, least, most, what));
  }
}

/// In kg/m^3. McCutcheon, Martin and Barnwell, in Maidment's Handbook of Hydrology (1993), p. 11.3.
double water_density(double celsius) {
  const double from_densest = celsius - 3.9863;
  return 1000 * (1 - (celsius + 288.9414) * from_densest * from_densest /
                         (508929.2 * (celsius + 68.12963)));
}

ColeCole one_debye_term(double step, double tau) {
  return ColeCole(std::array{Relaxation{step, tau, 0}});
}

bool spells_any(std::string_view name, std::initializer_list<std::string_view> names) {
  const std::string key = text::name_key(name);
  return std::ranges::any_of(names, [&](std::string_view own) { return spells(key, own); });
}

}  // namespace

bool is_water(std::string_view name) {
  return spells_any(name, {"water", "pure_water", "distilled_water", "deionised_water",
                           "deionized_water", "di_water"});
}

bool is_saline(std::string_view name) {
  return spells_any(name, {"saline", "saline_solution", "nacl"});
}

// U. Kaatze, J. Chem. Eng. Data 34 (1989) 371-374: from -4.1 to 60 C, and from 1.1 to 57 GHz.
MaterialModel water_model(double celsius) {
  require_within("temp", celsius, -4.1, 60, "degrees Celsius");
  const double at_rest = std::pow(10, 1.94404 - 1.991e-3 * celsius);
  const double at_infinity = 5.77 - 2.74e-2 * celsius;
  const double tau = 3.745e-15 * (1 + 7e-5 * (celsius - 27.5) * (celsius - 27.5)) *
                     std::exp(2295.7 / (celsius + 273.15));
  return {.name = fmt::format("water,temp={}", celsius),
          .permittivity = at_infinity,
          .relaxations = one_debye_term(at_rest - at_infinity, tau),
          .band = single_relaxation_band,
          .density = water_density(celsius)};
}

// A. Stogryn, IEEE Trans. Microwave Theory Tech. 19 (1971) 733-736: from 0 to 40 C, up to 3 mol/l.
MaterialModel saline_model(double celsius, double percent) {
  require_within("temp", celsius, 0, 40, "degrees Celsius");
  require_within("percent", percent, 0, 15, "per cent of salt by weight");
  constexpr double at_infinity = 4.9;
  // The solution's density over that of water, which turns grams in a kilogram into moles a litre.
  const double packing = power_series(10 * percent, {1.707e-2, 1.205e-5, 4.058e-9}) / 1.707e-2;
  const double n = 10 * percent * 1.707e-2 * packing;

  const double at_rest = power_series(celsius, {87.74, -0.40008, 9.398e-4, -1.410e-6}) *
                         power_series(n, {1, -0.2551, 5.151e-2, -6.889e-3});
  const double period = power_series(celsius, {1.1109e-10, -3.824e-12, 6.938e-14, -5.096e-16}) *
                        power_series(n, {1, 0.1463e-2 * celsius - 0.04896, -0.02967, 5.644e-3});
  const double cooler = 25 - celsius;
  const double conductivity =
      n * power_series(n, {10.394, -2.3776, 0.68258, -0.13538, 1.0086e-2}) *
      (power_series(cooler, {1, -1.962e-2, 8.08e-5}) -
       cooler * n * (3.020e-5 + 3.922e-5 * cooler + n * (1.721e-5 - 6.584e-6 * cooler)));
  return {.name = fmt::format("saline,temp={},percent={}", celsius, percent),
          .permittivity = at_infinity,
          .conductivity = conductivity,
          .relaxations = one_debye_term(at_rest - at_infinity, period / (2 * std::numbers::pi)),
          .band = single_relaxation_band,
          .density = water_density(celsius) * packing};
}

}  // namespace creepwave
