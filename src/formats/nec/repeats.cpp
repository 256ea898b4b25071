#include "formats/nec/repeats.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "antennas/wire/geometry/geometry.hpp"

namespace creepwave::wires {
namespace {

bool coincide(const Curve& a, const Curve& b, bool reversed, double within) {
  // Uneven steps, so that no whole number of turns lies between all of them.
  constexpr std::array places{0.0, 1.0, 0.5, 0.1270167, 0.6180340};
  return std::all_of(places.begin(), places.end(), [&](double t) {
    return length_of(a.at(t).place - b.at(reversed ? 1 - t : t).place) <= within;
  });
}

}  // namespace

double near_miss_distance(const Strand& strand) {
  return std::min(strand.radius,
                  length_along(strand.curve) / static_cast<double>(strand.segments)) /
         4;
}

std::vector<std::optional<Original>> find_repeats(std::span<const Strand> strands) {
  std::vector<std::optional<Original>> originals(strands.size());
  for (std::size_t i = 0; i < strands.size(); ++i) {
    const double within = near_miss_distance(strands[i]);
    for (std::size_t j = 0; j < i && !originals[i]; ++j) {
      if (originals[j] ||
          std::abs(strands[i].radius - strands[j].radius) > 1e-6 * strands[i].radius) {
        continue;
      }
      for (const bool reversed : {true, false}) {
        if (coincide(strands[i].curve, strands[j].curve, reversed, within)) {
          originals[i] = Original{j, reversed};
        }
      }
    }
  }
  return originals;
}

}  // namespace creepwave::wires
