#include "bodies/cylinder/plans/series_route.hpp"

#include <algorithm>
#include <bit>

#include "bodies/cylinder/methods/series/series_length.hpp"
#include "bodies/cylinder/plans/groups.hpp"

namespace creepwave {
namespace {

/// Positive numbers fall into classes, four to an octave, by their leading bits.
std::uint64_t class_of(double number) { return std::bit_cast<std::uint64_t>(number) >> 50; }
double least_in_class(std::uint64_t index) { return std::bit_cast<double>(index << 50); }

/// Distances from an interface, in radii, are told apart between these.
constexpr double least_gap = 0x1p-20;
constexpr double most_gap = 0x1p12;
constexpr std::size_t gap_classes = 4 * 32 + 1;

/// Longer series get a table for their region alone.
constexpr std::size_t most_shared_orders = 4096;
/// Orders times regions, over all the tables that are kept.
constexpr std::size_t table_capacity = std::size_t{1} << 22;

/// A group's key holds the region, then the class of the angle if it is tapered, then the orders.
constexpr int angle_shift = 8;
constexpr int orders_shift = 24;

std::size_t region_of(std::uint64_t key) { return key & ((1U << angle_shift) - 1); }

/// Rounds up by at most an eighth, so that few lengths occur.
std::size_t coarse(std::size_t orders) {
  const std::size_t unit = std::max<std::size_t>(8, std::bit_floor(orders) / 16);
  return (orders + unit - 1) / unit * unit;
}

}  // namespace

double series_log_accuracy(const Problem& problem, double tolerance, Effort effort, double angle) {
  // exp(-40) is below the roundoff of a double, and below the floor of 300 dB.
  constexpr double all_digits = 40;
  const double wanted = -std::log(tolerance);
  if (effort == Effort::usual) {
    // The first pole of tissue decays more slowly in Hz than that of a conductor in Ez.
    const double share = problem.polarisation == Polarisation::ez ? 1 : 0.7;
    return std::min(all_digits, wanted + share * shadow_attenuation(problem.body) * angle / pi);
  }
  return effort == Effort::full ? all_digits : wanted + all_digits + 2;
}

SeriesRoute::SeriesRoute(const Problem& problem, double tolerance, Effort effort)
    : problem_(problem),
      precision_(effort == Effort::extended ? Precision::extended : Precision::standard),
      log_accuracy_(series_log_accuracy(problem, tolerance, effort, pi)),
      most_orders_(most_orders(problem.body)),
      least_tapered_(2 * shorter_taper(problem.body, pi, log_accuracy_, most_orders_ + 1)
                             .value_or(Truncation{most_orders_ / 2})
                             .orders),
      known_orders_(2 * problem.body.radii.size() * gap_classes),
      tables_(table_capacity) {}

std::size_t SeriesRoute::find_orders(std::size_t interface, std::size_t region,
                                     std::size_t gap_class) const {
  const double gap = gap_class == 0 ? 0 : least_in_class(gap_class + class_of(least_gap));
  const double nearest = problem_.body.radii[interface] * (region == interface ? 1 + gap : 1 - gap);
  return coarse(creepwave::orders_by_way_of(problem_.body, problem_.site, interface, region,
                                            nearest, log_accuracy_));
}

inline std::size_t SeriesRoute::orders_by_way_of(std::size_t interface, std::size_t region,
                                                 double rho) const {
  const double radius = problem_.body.radii[interface];
  const std::size_t index =
      class_of(std::clamp(std::abs(rho - radius) / radius, least_gap, most_gap)) -
      class_of(least_gap);
  std::atomic<std::uint32_t>& known = known_orders_[(interface + region) * gap_classes + index];
  std::size_t orders = known.load(std::memory_order_relaxed);
  if (orders == 0) [[unlikely]] {
    orders = find_orders(interface, region, index);
    known.store(static_cast<std::uint32_t>(orders), std::memory_order_relaxed);
  }
  return orders;
}

std::size_t SeriesRoute::orders(const Observer& observer, std::size_t region) const {
  const bool has_inner = region < problem_.body.core_region();
  return std::max(has_inner ? orders_by_way_of(region, region, observer.rho) : 0,
                  region > 0 ? orders_by_way_of(region - 1, region, observer.rho) : 0);
}

inline std::uint64_t SeriesRoute::group_key(const Observer& observer, std::size_t region) const {
  const std::size_t plain =
      region == 0 ? orders_by_way_of(0, 0, observer.rho) : orders(observer, region);
  if (plain > least_tapered_) {
    const std::uint64_t angle_class = class_of(observer.angle) & ~std::uint64_t{1};
    if (angle_class > 0 &&
        shorter_taper(problem_.body, least_in_class(angle_class), log_accuracy_, plain)) {
      return region | angle_class << angle_shift;
    }
  }
  return region | std::uint64_t{plain} << orders_shift;
}

Truncation SeriesRoute::truncation_of(std::uint64_t key) const {
  const auto plain = static_cast<std::size_t>(key >> orders_shift);
  if (plain > 0) {
    return {plain, log_accuracy_, 0};
  }
  return shorter_taper(problem_.body, least_in_class(key >> angle_shift), log_accuracy_,
                       most_orders_ + 1)
      .value_or(Truncation{most_orders_ + 1, log_accuracy_, 0});
}

std::shared_ptr<const ModeTable> SeriesRoute::table(std::size_t orders, std::size_t first,
                                                    std::size_t last) const {
  return tables_.get({orders, first, last}, orders * (last - first + 1),
                     [&] { return tabulate_modes(problem_, precision_, orders, first, last); });
}

void SeriesRoute::evaluate(const Batch& batch, std::span<const Placement> placements) const {
  // Neighbours often share a radius, and with it a key unless that depends on the angle.
  double last_rho = -1;
  std::uint64_t last_key = 0;
  const Groups groups(batch.chosen, [&](Index i) {
    const Observer& observer = batch.observers[i];
    if (observer.rho != last_rho || placements[i].region != region_of(last_key)) {
      last_key = group_key(observer, placements[i].region);
      const std::size_t plain = last_key >> orders_shift;
      last_rho = plain > 0 && plain <= least_tapered_ ? observer.rho : -1;
    }
    return last_key;
  });
  std::size_t shared_orders = 0;
  std::size_t first = problem_.body.core_region();
  std::size_t last = 0;
  for (const Groups::Group& group : groups) {
    if (const std::size_t orders = truncation_of(group.key).orders; orders <= most_shared_orders) {
      shared_orders = std::max(shared_orders, coarse(orders));
      first = std::min(first, region_of(group.key));
      last = std::max(last, region_of(group.key));
    }
  }
  const auto shared = shared_orders > 0 ? table(shared_orders, first, last) : nullptr;

  for (const Groups::Group& group : groups) {
    const std::size_t region = region_of(group.key);
    Truncation truncation = truncation_of(group.key);
    // A series that is out of reach still gives its partial sum, with no claim to accuracy.
    const bool out_of_reach = truncation.orders > most_orders_;
    truncation.orders = out_of_reach ? most_shared_orders : truncation.orders;
    const auto modes =
        truncation.orders <= shared_orders && !out_of_reach && region >= first && region <= last
            ? shared
            : table(std::min(std::bit_ceil(truncation.orders), most_orders_), region, region);
    sum_modes(problem_, *modes, region, truncation,
              {batch.observers, group.members, batch.fields, batch.with_gradient});
    if (out_of_reach) {
      for (const Index i : group.members) {
        batch.fields[i].value_error = batch.fields[i].gradient_error = HUGE_VAL;
      }
    }
  }
}

}  // namespace creepwave
