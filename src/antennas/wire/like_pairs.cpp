#include <cmath>
#include <map>
#include <optional>

#include "antennas/wire/near_pairs.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

using PairShape = std::array<double, 10>;

/// All that the integrals between two straight, bare elements depend on: the distances among their
/// four ends, to 1e-10 of the shorter, and their radii.
std::optional<PairShape> shape_of(const WireElement& a, const WireElement& b) {
  const auto is_plain = [](const WireElement& own) {
    return own.sleeve == nullptr && own.wire->curve.turn == 0;
  };
  if (!is_plain(a) || !is_plain(b)) {
    return std::nullopt;
  }
  const double step = std::ldexp(1.0, std::ilogb(std::min(a.length(), b.length())) - 33);
  PairShape shape{step, a.wire->radius, b.wire->radius,
                  a.wire == b.wire ? 2.0 : (has_side_term(*a.wire, *b.wire) ? 1.0 : 0.0)};
  const std::array ends{a.at(-1).place, a.at(1).place, b.at(-1).place, b.at(1).place};
  for (std::size_t i = 1, k = 4; i < ends.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      shape[k++] = std::round(length_of(ends[i] - ends[j]) / step);
    }
  }
  return shape;
}

}  // namespace

std::vector<std::shared_ptr<const NearCorrection>> near_corrections(
    std::span<const std::array<const WireElement*, 2>> pairs, int threads) {
  std::map<PairShape, std::size_t> known;
  std::vector<std::size_t> firsts(pairs.size());
  for (std::size_t k = 0; k < pairs.size(); ++k) {
    const std::optional<PairShape> shape = shape_of(*pairs[k][0], *pairs[k][1]);
    firsts[k] = shape ? known.try_emplace(*shape, k).first->second : k;
  }
  std::vector<std::shared_ptr<const NearCorrection>> found(pairs.size());
  for_each_job(pairs.size(), threads, [&](std::size_t k) {
    if (firsts[k] == k) {
      found[k] =
          std::make_shared<const NearCorrection>(near_correction(*pairs[k][0], *pairs[k][1]));
    }
  });
  for (std::size_t k = 0; k < pairs.size(); ++k) {
    found[k] = found[firsts[k]];
  }
  return found;
}

}  // namespace creepwave
