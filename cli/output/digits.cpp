#include "output/digits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace creepwave::cli {
namespace {

int leading_place(double value) {
  return static_cast<int>(std::floor(std::log10(std::abs(value))));
}

/// To the digit of 10^`place`. An exponent stands for zeros that would pass for digits.
std::string rounded_at(double value, int place) {
  const double unit = std::pow(10.0, place);
  const double rounded = std::round(value / unit) * unit + 0.0;  // never -0
  if (rounded == 0 || (place <= 0 && std::abs(rounded) >= 0.999e-4)) {
    return fmt::format("{:.{}f}", rounded, std::max(0, -place));
  }
  return fmt::format("{:.{}e}", rounded, leading_place(std::round(value / unit)));
}

/// `value`, moved up or down to the digit of 10^`place`.
std::string bound_at(double value, int place, bool upward) {
  const double unit = std::pow(10.0, place);
  return fmt::format("{:g}",
                     (upward ? std::ceil(value / unit) : std::floor(value / unit)) * unit + 0.0);
}

std::string bound_alone(double value, Bounds bounds, bool is_level) {
  const auto place = [&](double end) { return is_level || end == 0 ? 0 : leading_place(end); };
  if (!is_level && std::isfinite(bounds.high - bounds.low) && bounds.low < 0) {
    const double size = std::max(-bounds.low, bounds.high);
    return "+-" + bound_at(size, place(size), true);
  }
  // The nearer end says more.
  if (std::isfinite(bounds.low) && !(bounds.high - value <= (value - bounds.low) * (1 + 1e-9))) {
    return '>' + bound_at(bounds.low, place(bounds.low), false);
  }
  return std::isfinite(bounds.high) ? '<' + bound_at(bounds.high, place(bounds.high), true) : "?";
}

/// The error shown covers the rounding too.
std::string with_error(double value, double error) {
  const double unit = std::pow(10.0, leading_place(error));
  const double rounded = std::round(value / unit) * unit + 0.0;
  return fmt::format("{:g}+-{}", rounded,
                     bound_at(error + std::abs(rounded - value), leading_place(error), true));
}

}  // namespace

std::string right_digits(double value, Bounds bounds, Digits wanted) {
  if (std::isnan(value)) {
    return "nan";
  }
  const bool is_fixed = wanted.decimals >= 0;
  if (std::isinf(value)) {
    const double other = value < 0 ? bounds.high : bounds.low;
    return std::isfinite(other)
               ? bound_alone(other, value < 0 ? Bounds{value, other} : Bounds{other, value},
                             is_fixed)
               : fmt::format("{}", value);
  }
  if (!std::isfinite(bounds.high - bounds.low)) {
    return bound_alone(value, bounds, is_fixed);
  }
  const double error = std::max(value - bounds.low, bounds.high - value);
  // Powers of ten end about here.
  constexpr double least = 1e-290;
  if (!is_fixed && std::max(std::abs(value), error) < least) {
    return value == 0 ? "0" : "+-1e-290";
  }
  const int lead = leading_place(std::max(std::abs(value), least));
  int place = is_fixed ? -wanted.decimals : lead + 1 - wanted.significant;
  // Whole numbers read better than exponents.
  place = lead < 6 ? std::min(place, 0) : place;
  if (error > 0) {
    // Rounding takes the other half of the unit.
    place = std::max(place, static_cast<int>(std::ceil(std::log10(2 * error))));
  }
  // Where the right digits would say little, and the error is still modest.
  if (error > 0 && std::abs(value) < 1e4 * error &&
      (is_fixed ? place > 0 && error < 5
                : place >= lead + (lead > 0 ? 0 : 1) && error < std::abs(value))) {
    return with_error(value, error);
  }
  if (is_fixed ? place > 0 && std::abs(value) < 1e3 : place > lead) {
    return bound_alone(value, bounds, is_fixed);
  }
  return place > std::max(lead, 0) ? bound_alone(value, bounds, false) : rounded_at(value, place);
}

}  // namespace creepwave::cli
