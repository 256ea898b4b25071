#include "bodies/cylinder/plans/dipole_body.hpp"

#include <algorithm>
#include <numeric>

#include "bodies/cylinder/methods/axial/backward_waves.hpp"

namespace creepwave {
namespace {

/// Poles are counted to powers of this, so that few counts serve all observers.
constexpr double height_ratio = 1.15;
/// Evaluations for one polarisation. Other methods are left if that is not enough.
constexpr std::size_t census_budget = 24000;

int level_of(double height) {
  return static_cast<int>(std::ceil(std::log(std::max(1.0, height)) / std::log(height_ratio)));
}

}  // namespace

std::shared_ptr<const PoleSet> CylinderWaves::poles(double height) const {
  const int level = level_of(height);
  return poles_.get(level, 1, [&] {
    const double top = std::pow(height_ratio, level);
    // The creeping poles are cheaper to follow than to find by counting.
    std::size_t count = 0;
    while (creeping_height(body_.size(), static_cast<double>(count) + 1) < top) {
      ++count;
    }
    PoleSet both{{}, top};
    for (const Polarisation polarisation : {Polarisation::ez, Polarisation::hz}) {
      const PoleSet own = find_poles(body_, polarisation, count, top, census_budget);
      both.orders.insert(both.orders.end(), own.orders.begin(), own.orders.end());
      both.height = std::min(both.height, own.height);
    }
    std::erase_if(both.orders, [&](Complex order) { return order.imag() >= both.height; });
    std::ranges::sort(both.orders, {}, [](Complex order) { return order.imag(); });
    return both;
  });
}

bool CylinderWaves::absorbs(const HelicalRay& lap, double wanted) const {
  // There and back along a diameter, with the share of its loss that Shadow gives a chord.
  const double through = body_.core == Core::penetrable
                             ? 1.8 * body_.argument(body_.core_region(), body_.radii.back()).imag()
                             : HUGE_VAL;
  const double height = wanted / lap.loss_rate();
  if (through < wanted || !(height > 0 && height < creeping_height(body_.size(), 1))) {
    return false;
  }
  // A taller count that is at hand gives the same answer.
  std::array<int, 24> levels{};
  std::iota(levels.begin(), levels.end(), level_of(height));
  const auto known = poles_.known(levels, std::identity());
  const auto taller = std::ranges::find_if(
      known.values, [&](const PoleSet* set) { return set != nullptr && set->height >= height; });
  const std::shared_ptr<const PoleSet> own = taller == known.values.end() ? poles(height) : nullptr;
  const PoleSet& set = own ? *own : **taller;
  const double lowest = set.orders.empty() ? set.height : set.orders.front().imag();
  return lowest >= height;
}

double CylinderWaves::safe_depth() const {
  return *safe_depth_.get(0, 1, [&] { return creepwave::safe_depth(body_); });
}

}  // namespace creepwave
