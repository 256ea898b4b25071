#include "text/radii.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "text/context.hpp"
#include "text/number.hpp"
#include "text/quantity.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

constexpr std::string_view surface_word = "surface";
constexpr std::string_view clear_word = "clear";

/// The sum as it would be typed, so that surface+5mm on 16cm is the very double that 16.5cm is.
double decimal_sum(double radius, double offset) {
  const double sum = radius + offset;
  const double typed = to_real(fmt::format("{:.14g}", sum)).value_or(sum);
  const double rounding = std::numeric_limits<double>::epsilon() * std::max(radius, sum);
  return offset != 0 && std::abs(typed - sum) <= rounding ? typed : sum;
}

/// The word that it counts from, or nothing.
std::string_view origin_of(std::string_view radius) {
  const std::string word = lower(trim(radius));
  return word.starts_with(surface_word) ? surface_word
         : word.starts_with(clear_word) ? clear_word
                                        : "";
}

double offset_in(std::string_view radius) {
  const std::string plain = plain_characters(radius);
  const std::string_view origin = origin_of(plain);
  const std::string_view offset = trim(trim(plain).substr(origin.size()));
  if (offset.empty() && origin == surface_word) {
    return 0;
  }
  return in_context(quote(trim(plain)), [&] {
    const std::string_view length = offset.empty() ? offset : trim(offset.substr(1));
    if (length.empty() || length[0] == '+' || length[0] == '-' ||
        !(offset[0] == '+' || (offset[0] == '-' && origin == surface_word))) {
      throw InputError(origin == surface_word ? "write surface, surface+5mm or surface-2mm"
                                              : "write clear+5mm, with the gap that is to be left");
    }
    return (offset[0] == '-' ? -1 : 1) * parse_quantity(length, Dimension::length).value;
  });
}

double radius_from_body(std::string_view word, const RadiusOrigins& origins) {
  const double offset = offset_in(word);
  if (!origins.surface) {
    throw InputError(
        fmt::format("{} counts from a surface, and here there is no body", quote(word)));
  }
  if (origin_of(word) == clear_word) {
    if (!origins.clear) {
      throw InputError(fmt::format("{} places an antenna; here write surface+5mm", quote(word)));
    }
    return origins.clear(offset);
  }
  const double rho = decimal_sum(*origins.surface, offset);
  if (rho < 0) {
    throw InputError(fmt::format("{} is past the axis, since the body's radius is {:g} m",
                                 quote(word), *origins.surface));
  }
  return rho;
}

}  // namespace

bool counts_from_body(std::string_view radius) {
  const bool counts = !origin_of(plain_characters(radius)).empty();
  if (counts) {
    offset_in(radius);
  }
  return counts;
}

ResolvedRadii resolve_radii(std::string_view radii, const RadiusOrigins& origins) {
  ResolvedRadii found;
  bool has_clear = false;
  bool has_other = false;
  for (std::size_t start = 0, colons = 0; start <= radii.size();) {
    const std::size_t end = std::min(radii.find_first_of(",:", start), radii.size());
    const std::string_view given = radii.substr(start, end - start);
    const std::string plain = plain_characters(given);
    const std::string_view word = trim(plain);
    if (word.starts_with('+') && origins.surface) {
      found.warnings.push_back(
          fmt::format("{} is a radius, from the axis; for a height above the body, write {}",
                      quote(word), quote(std::string(surface_word).append(word))));
    }
    if (colons < 2) {  // the rest of a range is its count
      (origin_of(word) == clear_word ? has_clear : has_other) = true;
    }
    found.text += origin_of(word).empty() ? std::string(given)
                                          : fmt::format("{}m", radius_from_body(word, origins));
    found.text += radii.substr(end, 1);
    colons = radii.substr(end, 1) == ":" ? colons + 1 : 0;
    start = end + 1;
  }
  if (has_clear && has_other) {
    throw InputError(
        fmt::format("{} mixes clear, which places an antenna's nearest surface, with places of its "
                    "origin; use one kind",
                    quote(radii)));
  }
  return found;
}

}  // namespace creepwave::text
