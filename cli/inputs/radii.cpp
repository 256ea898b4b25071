#include "inputs/radii.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "output/messages.hpp"
#include "text/context.hpp"
#include "text/number.hpp"
#include "text/quantity.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

/// The sum as it would be typed, so that surface+5mm on 16cm is the very double that 16.5cm is.
double decimal_sum(double radius, double offset) {
  const double sum = radius + offset;
  const double typed = text::to_real(fmt::format("{:.14g}", sum)).value_or(sum);
  const double rounding = std::numeric_limits<double>::epsilon() * std::max(radius, sum);
  return offset != 0 && std::abs(typed - sum) <= rounding ? typed : sum;
}

double parse_offset(std::string_view text) {
  if (text.empty()) {
    return 0;
  }
  const std::string_view length = text::trim(text.substr(1));
  if ((text[0] != '+' && text[0] != '-') || length.empty() || length[0] == '+' ||
      length[0] == '-') {
    throw InputError("write surface, surface+5mm or surface-2mm");
  }
  return (text[0] == '-' ? -1 : 1) * text::parse_quantity(length, text::Dimension::length).value;
}

std::string resolve_radius(std::string_view given, const Cylinder& body) {
  constexpr std::string_view surface = "surface";
  const std::string plain = text::plain_characters(given);
  const std::string_view word = text::trim(plain);
  if (word.starts_with('+')) {
    warn(fmt::format("{} is a radius, from the axis; for a height above the body, write {}",
                     text::quote(word), text::quote(std::string(surface).append(word))));
  }
  if (!text::lower(word).starts_with(surface)) {
    return std::string(given);
  }
  const double offset = text::in_context(
      text::quote(word), [&] { return parse_offset(text::trim(word.substr(surface.size()))); });
  const double rho = decimal_sum(body.radius(), offset);
  if (rho < 0) {
    throw InputError(fmt::format("{} is past the axis, since the body's radius is {:g} m",
                                 text::quote(word), body.radius()));
  }
  return fmt::format("{}m", rho);
}

}  // namespace

std::string resolve_radii(std::string_view text, const Cylinder& body) {
  std::string result;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find_first_of(",:", start), text.size());
    result.append(resolve_radius(text.substr(start, end - start), body))
        .append(text.substr(end, 1));
    start = end + 1;
  }
  return result;
}

std::string resolve_place(std::string_view text, const Cylinder& body) {
  const std::size_t end = std::min(text.find(','), text.size());
  return resolve_radii(text.substr(0, end), body).append(text.substr(end));
}

}  // namespace creepwave::cli
