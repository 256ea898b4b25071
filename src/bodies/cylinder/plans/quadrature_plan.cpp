#include "bodies/cylinder/plans/quadrature_plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bodies/cylinder/methods/series/series_length.hpp"
#include "bodies/cylinder/plans/dipole_route.hpp"
#include "numeric/constants.hpp"
#include "text/number.hpp"

namespace creepwave {
namespace {

/// How many radii, or how many angles.
double distinct(std::span<const CurrentElement> elements, bool radii) {
  std::vector<double> values;
  for (const CurrentElement& element : elements) {
    values.push_back(radii ? element.site.rho : element.phi);
  }
  std::ranges::sort(values);
  return static_cast<double>(std::unique(values.begin(), values.end()) - values.begin());
}

}  // namespace

SpectralQuadrature plan_quadrature(const CylinderWaves& waves, const QuadratureReach& reach,
                                   double log_accuracy) {
  // Below these, Debye's expansion fails, or counting the poles costs more than it saves.
  constexpr double least_size = 30;
  constexpr std::size_t least_orders = 250;
  const TunedCylinder& body = waves.body();
  // A backward wave's pole may lie just below the safe depth.
  const double safe = waves.safe_depth();
  SpectralQuadrature summed(body, reach, log_accuracy, safe < most_depth ? safe / 2 : safe);
  if (body.size() < least_size || reach.angle > pi ||
      (summed.is_whole() && summed.orders().nodes.size() < least_orders)) {
    return summed;
  }
  const DipoleObserver farthest{{reach.source, DipoleKind::electric, Axis::z},
                                reach.observer,
                                {reach.angle, 0},
                                {reach.height, 0}};
  std::optional<SpectralQuadrature> flat = summed.unrolled();
  if (flat && 3 * flat->modes() < summed.modes() &&
      waves.absorbs(lap_of(body, farthest), log_accuracy + 2)) {
    return *std::move(flat);
  }
  return summed;
}

Separation least_separation(std::span<const CurrentElement> sources,
                            std::span<const CurrentElement> observers) {
  const auto between = [&](auto coordinate) {
    const auto [first, last] = std::ranges::minmax(sources, {}, coordinate);
    const auto [least, most] = std::ranges::minmax(observers, {}, coordinate);
    return std::array{
        (most.*coordinate + least.*coordinate - first.*coordinate - last.*coordinate) / 2,
        (most.*coordinate - least.*coordinate + last.*coordinate - first.*coordinate) / 2};
  };
  const auto [turn, widths] = between(&CurrentElement::phi);
  const auto [rise, lengths] = between(&CurrentElement::z);
  return {std::max(0.0, std::abs(std::remainder(turn, 2 * pi)) - widths),
          std::max(0.0, std::abs(rise) - lengths)};
}

SpectralQuadrature plan_apart(const CylinderWaves& waves, QuadratureReach reach,
                              std::span<const Separation> separations, double log_accuracy) {
  const TunedCylinder& body = waves.body();
  AxialSpan span{.log_accuracy = log_accuracy, .plain_end = HUGE_VAL};
  for (const auto& [angle, height] : separations) {
    // The innermost has the shortest way round.
    for (const Site site : {reach.innermost, reach.observer}) {
      span.include(polar_span(
          body, {{reach.source, DipoleKind::electric, Axis::z}, site, {angle, 0}, {height, 0}},
          log_accuracy));
    }
  }
  const auto plain_orders =
      static_cast<double>(orders_at(body, reach.source, reach.observer.region, reach.observer.rho,
                                    log_accuracy + reach.prefactor));
  // A window doubles the rate at which the terms turn.
  if (1.5 * span.end() * body.size() < plain_orders) {
    reach.window = span.window();
  }
  return plan_quadrature(waves, reach, log_accuracy);
}

double scattered_log_accuracy(double tolerance) {
  return std::min(most_quadrature_log_accuracy, quadrature_step + 1.2 - std::log(tolerance));
}

double coupling_log_accuracy(const TunedCylinder& body, const QuadratureReach& reach,
                             double tolerance) {
  const DipoleObserver farthest{{reach.source, DipoleKind::electric, Axis::z},
                                reach.observer,
                                {std::min(reach.angle, pi), 0},
                                {reach.height, 0}};
  return expected_cancellation(body, farthest) - std::log(tolerance) + quadrature_step - 1;
}

void check_scattering_time(const CylinderWaves& waves, double seconds) {
  constexpr double most_seconds = 60;
  if (!(seconds < most_seconds)) {
    throw InputError(fmt::format(
        waves.safe_depth() == 0
            ? fmt::runtime("at {} the body guides a backward wave without loss, so the antenna's "
                           "impedance is not defined; give it some loss")
            : fmt::runtime("at {} the antenna is too large for its height, or for this body: its "
                           "scattered field would take over a minute; raise it, or move it from "
                           "the interface"),
        text::format_frequency(waves.body().frequency)));
  }
}

double dipole_seconds(std::span<const CurrentElement> sources,
                      std::span<const CurrentElement> observers) {
  return 1e-3 * distinct(sources, true) * distinct(observers, true) +
         5e-5 * distinct(sources, false) * distinct(observers, false);
}

double coupling_seconds(const TunedCylinder& body, std::span<const CurrentElement> sources,
                        std::span<const CurrentElement> observers) {
  // Past this k0 a, the modes grow in number with it.
  constexpr double small_size = 40;
  return dipole_seconds(sources, observers) * std::max(1.0, body.size() / small_size) +
         1e-4 * static_cast<double>(sources.size() * observers.size());
}

}  // namespace creepwave
