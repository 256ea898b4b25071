#include "text/sequence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "text/context.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

/// With whole numbers below 2^53 only the last division rounds, so 16cm:18cm:3 holds the very
/// double that 17cm is, and a grid meets a source or an interface where it seems to.
double find_decimal_scale(double first, double last, std::size_t count) {
  const double largest = std::max({std::abs(first), std::abs(last), 1.0});
  double scale = 1;
  while (largest * scale * static_cast<double>(count) < 0x1p53) {
    if (std::round(first * scale) / scale == first && std::round(last * scale) / scale == last) {
      return scale;
    }
    scale *= 10;
  }
  return 0;
}

}  // namespace

Sequence::Range Sequence::parse_range(std::string_view text, Dimension dimension) {
  const std::vector<std::string_view> parts = split(text, ':');
  const bool logarithmic = parts.size() == 4 && lower(parts[3]) == "log";
  if (parts.size() != 1 && parts.size() != 3 && !logarithmic) {
    throw InputError(fmt::format(
        "{} is not a range; write first:last:count, or first:last:count:log", quote(text)));
  }
  Quantity first = parse_quantity(parts[0], dimension);
  if (parts.size() == 1) {
    return {.first = first.value, .last = first.value, .radians = first.radians};
  }
  Quantity last = parse_quantity(parts[1], dimension);
  const std::size_t count =
      in_context("a range is first:last:count, and the count is not a step",
                 [&] { return parse_count(parts[2], 1, Sequence::most_values); });
  if (first.radians != last.radians && first.value != 0 && last.value != 0) {
    throw InputError(
        fmt::format("{} mixes degrees and radians; give both ends the same unit", quote(text)));
  }
  if (count == 1 && first.value != last.value) {
    throw InputError(
        fmt::format("{} has two ends and a count of 1; a range is first:last:count, and the count "
                    "is not a step",
                    quote(text)));
  }
  if (logarithmic && !(first.value > 0 && last.value > 0)) {
    throw InputError(fmt::format("{} is logarithmic, so both ends must be positive", quote(text)));
  }
  return {.first = first.value,
          .last = last.value,
          .count = count,
          .logarithmic = logarithmic,
          .radians = (first.radians && first.value != 0) || (last.radians && last.value != 0),
          .decimal_scale = find_decimal_scale(first.value, last.value, count)};
}

Sequence::Sequence(std::string_view text, Dimension dimension) {
  if (dimension != Dimension::angle && !trim(text).starts_with("0,")) {
    refuse_decimal_comma(trim(text));
  }
  std::size_t total = 0;
  for (const std::string_view part : split(text, ',')) {
    if (part.empty()) {
      throw InputError(
          fmt::format("{} has an empty value; write a, a,b,c or first:last:count", quote(text)));
    }
    ranges_.push_back(parse_range(part, dimension));
    total += ranges_.back().count;
    ranges_.back().end = total;
    if (total > most_values) {
      throw InputError("there are more than 1e9 values, which is the limit");
    }
  }
}

double Sequence::Range::at(std::size_t index) const {
  if (index == 0 || index + 1 == count) {
    return index == 0 ? first : last;
  }
  const auto step = static_cast<double>(index);
  const auto steps = static_cast<double>(count - 1);
  if (logarithmic) {
    const long double ratio = static_cast<long double>(last) / first;
    return static_cast<double>(first * std::pow(ratio, static_cast<long double>(step) / steps));
  }
  if (decimal_scale == 0) {
    return std::lerp(first, last, step / steps);
  }
  return (std::round(first * decimal_scale) * (steps - step) +
          std::round(last * decimal_scale) * step) /
         (steps * decimal_scale);
}

Quantity Sequence::operator[](std::size_t index) const {
  const Range& range = *std::partition_point(ranges_.begin(), ranges_.end(),
                                             [&](const Range& r) { return r.end <= index; });
  return {range.at(index - (range.end - range.count)), range.radians};
}

double Sequence::lowest() const {
  double result = HUGE_VAL;
  for (const Range& range : ranges_) {
    result = std::min({result, range.first, range.last});
  }
  return result;
}

double Sequence::highest() const {
  double result = -HUGE_VAL;
  for (const Range& range : ranges_) {
    result = std::max({result, range.first, range.last});
  }
  return result;
}

double Sequence::least_magnitude() const {
  double result = HUGE_VAL;
  for (const Range& range : ranges_) {
    std::size_t low = 0;
    std::size_t high = range.count - 1;
    while (high - low > 1 && (range.first < 0) != (range.last < 0)) {
      const std::size_t middle = (low + high) / 2;
      ((range.at(middle) < 0) == (range.first < 0) ? low : high) = middle;
    }
    result = std::min({result, std::abs(range.at(low)), std::abs(range.at(high))});
  }
  return result;
}

}  // namespace creepwave::text
