#include "bodies/cylinder/plans/dipole_route.hpp"

#include <algorithm>

#include "bodies/cylinder/methods/axial/axial_integral.hpp"
#include "bodies/cylinder/methods/helical/helical_series.hpp"
#include "bodies/cylinder/methods/polar/polar_integral.hpp"
#include "bodies/cylinder/methods/series/series_length.hpp"
#include "bodies/cylinder/methods/stretch.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

// Times in nanoseconds, on a core with AVX2.
constexpr double mode_per_interface = 35;
constexpr double mode_per_channel = 25;
constexpr double mode_per_column = 3;
constexpr double double_double_factor = 12;
/// For each stretch and interface, over all its nodes and directions.
constexpr double polar_per_stretch = 2e4;
/// For each pole and interface, over the nodes of a path; and for counting, for each interface.
constexpr double helical_per_pole = 1e5;
constexpr double count_per_interface = 2e5;

/// What each observer adds to the polar integral. For a crowd at one
/// radius that can be more than the whole spectrum with no window.
constexpr double time_per_observer = 3e4;
constexpr std::size_t least_crowd = 512;

/// For the last digits that the polar integral cannot give.
constexpr double most_last_resort = 1e9;

/// An observer that needs more lies near the lit region, where it can share the axial integral.
constexpr double most_cheap_poles = 16;
/// Below this k0 a the creeping waves lose too little to gain anything.
constexpr double least_helical_size = 20;

double interfaces(const TunedCylinder& body) { return static_cast<double>(body.radii.size()); }

/// With a window for the way that turns by `angle`.
AxialSpan span_for(const TunedCylinder& body, const DipoleObserver& observer, double log_accuracy,
                   double angle) {
  const double height = std::abs(observer.height.high);
  const double radius = std::min({body.radii.front(), observer.site.rho, observer.source.site.rho});
  const double depth = std::max(0.0, body.radii.front() - observer.site.rho) +
                       std::max(0.0, body.radii.front() - observer.source.site.rho);
  // A long way through the air has a carrier.
  const double air = air_between(body, observer);
  return {log_accuracy,
          HUGE_VAL,
          travelling_waves(body, angle * radius / body.radii.front(), height, depth, log_accuracy),
          body.wavenumber * std::hypot(radius * angle, height),
          body.size() * std::abs(observer.angle.high) + std::min(air, least_carried),
          body.wavenumber * height};
}

double plain_end(const TunedCylinder& body, const DipoleObserver& observer, double log_accuracy) {
  const Site source = observer.source.site;
  const std::size_t orders = orders_at(body, source, observer.site.region, observer.site.rho,
                                       log_accuracy + prefactor_log_accuracy);
  return orders > most_orders(body) ? HUGE_VAL
                                    : std::max(1.0, static_cast<double>(orders) / body.size());
}

bool is_in_reach(const TunedCylinder& body, const AxialSpan& span) {
  return span.end() * body.size() < static_cast<double>(most_coupled_orders(body));
}

double polar_time(const TunedCylinder& body, const DipoleObserver& observer, double from,
                  double log_accuracy) {
  const AxialSpan span = polar_span(body, observer, log_accuracy);
  const double end = std::min(
      span.end(),
      2 + log_accuracy / (body.wavenumber * clearance(body, observer.source.site, observer.site)));
  const double stretches =
      5 + std::log(std::max(1.0, end / from)) / 2 + std::max(0.0, end - from) * span.distance / 40;
  // Off the source the spectrum has more harmonics.
  return polar_per_stretch * (1 + interfaces(body)) * stretches * (span.distance > 0 ? 2.5 : 1);
}

/// Whether the polar integral's harmonics are few.
bool is_flat_for(const TunedCylinder& body, const DipoleObserver& observer) {
  const double air = air_between(body, observer);
  const double sag = std::abs(observer.site.rho - body.radii.front()) +
                     std::abs(observer.source.site.rho - body.radii.front());
  return air * air < 20 * body.size() && sag < 0.3 * body.radii.front();
}

/// The separation that Debye's expansion needs. Its least term is about exp(-F) / 10, on a small
/// part of the path.
double wanted_separation(double log_accuracy) { return log_accuracy - 2; }

/// Infinite where the creeping waves cannot meet the tolerance.
double helical_time(const TunedCylinder& body, const DipoleObserver& observer,
                    const DipoleEffort& effort) {
  const double log_accuracy = effort.helical_log_accuracy;
  if (log_accuracy == 0 || observer.scattered_only || body.size() < least_helical_size) {
    return HUGE_VAL;
  }
  const double height = helical_height(body, observer, log_accuracy);
  const HelicalRay ray(body, observer, std::abs(observer.angle.high));
  if (!(core_attenuation(body, observer) > height * ray.loss_rate())) {
    return HUGE_VAL;
  }
  const double poles = 2 + 1.5 * std::pow(height / creeping_height(body.size(), 1), 1.5);
  if (poles > most_cheap_poles && effort.precision == Precision::standard) {
    return HUGE_VAL;
  }
  return interfaces(body) * (count_per_interface + helical_per_pole * poles);
}

}  // namespace

void AxialSpan::include(const AxialSpan& other) {
  *this = {std::max(log_accuracy, other.log_accuracy),
           std::max(plain_end, other.plain_end),
           spared.with(other.spared),
           std::min(distance, other.distance),
           std::max(way, other.way),
           std::max(height, other.height)};
}

std::optional<SpectralWindow> AxialSpan::window() const {
  if (!(distance > 0)) {
    return std::nullopt;
  }
  return SpectralWindow::sparing(spared, distance, log_accuracy);
}

double AxialSpan::end() const {
  const std::optional<SpectralWindow> own = window();
  return std::min(plain_end, own ? own->end() : HUGE_VAL);
}

double AxialSpan::modes(const TunedCylinder& body) const {
  const double last = end();
  // Stretches grow about sevenfold away from the branch point, and follow about 22 radians.
  const double stretches = 5 + std::log(1 + height / most_growth) + std::log(last) / 2 + way / 22;
  return 32 * stretches * (0.8 * body.size() * last + 16);
}

double axial_time(const TunedCylinder& body, const AxialSpan& span, Precision precision,
                  double channels, double columns) {
  return span.modes(body) * (precision == Precision::extended ? double_double_factor : 1) *
         (mode_per_interface * interfaces(body) + mode_per_channel * channels +
          mode_per_column * columns);
}

/// The spectrum is as large as the field at the clearance, or where a window hides that, at about a
/// tenth of the distance. Farther off, and in the shadow, the field is the small remainder of that.
double expected_cancellation(const TunedCylinder& body, const DipoleObserver& observer) {
  if (observer.scattered_only) {
    return 2;
  }
  const auto strength = [](double x) { return (1 + 1 / (x * x)) / x; };
  const double distance = body.wavenumber * observer.distance();
  const double near =
      std::max(body.wavenumber * clearance(body, observer.source.site, observer.site),
               std::min(distance / 10, 0.3));
  const HelicalRay ray(body, observer, std::abs(observer.angle.high));
  // A wave polarised normal to the skin loses about this share of what shadow_attenuation gives.
  const double shadow = 0.6 * shadow_attenuation(body) * std::max(0.0, ray.depth) / pi;
  // Over a lossy surface a wave that grazes it fades by another power of the distance. A carried
  // spectrum's errors add over all of its Fresnel zone.
  const double air = air_between(body, observer);
  const double other = air > least_carried
                           ? 6.5
                           : std::log1p(std::min(distance, ray.height) / (1 + air * air)) / 1.5;
  return 1 + std::log(strength(near) / strength(near + distance)) + std::max(shadow, other);
}

AxialSpan polar_span(const TunedCylinder& body, const DipoleObserver& observer,
                     double log_accuracy) {
  return span_for(body, observer, log_accuracy, std::abs(observer.angle.high));
}

HelicalRay lap_of(const TunedCylinder& body, const DipoleObserver& observer) {
  return {body, observer, 2 * pi - std::abs(observer.angle.high)};
}

/// The bound on a wave at full strength is about this far above the field.
double wanted_lap_attenuation(double log_accuracy) { return log_accuracy + 5; }

DipoleRoute choose_route(const CylinderWaves& waves, const DipoleObserver& observer,
                         const DipoleEffort& effort, std::size_t company) {
  const TunedCylinder& body = waves.body();
  const double angle = std::abs(observer.angle.high);
  const double log_accuracy = std::min(effort.log_accuracy, most_log_accuracy(effort.precision));
  const double polar_log_accuracy = std::min(effort.log_accuracy, most_polar_log_accuracy);
  DipoleRoute best;
  double least = HUGE_VAL;
  const auto offer = [&](const DipoleRoute& route, double time) {
    if (time < least) {
      best = route;
      least = time;
    }
  };

  AxialSpan own = span_for(body, observer, log_accuracy, angle);
  own.plain_end = plain_end(body, observer, log_accuracy);
  const auto offer_axial = [&](const AxialSpan& span, bool completed, double more_time) {
    const double time = axial_time(body, span, effort.precision, 1, 1);
    const double shared = axial_time(body, span, effort.precision, 0, 0);
    if (is_in_reach(body, span) && (effort.completes || time < most_last_resort)) {
      offer({DipoleMethod::axial, effort.precision, span, completed, time - shared},
            time + more_time);
    }
  };
  if (company >= least_crowd && body.size() < least_helical_size) {
    // A square of places has about this many angles.
    const auto count = static_cast<double>(company);
    // Most of them then have one length, and so one group.
    const double common = std::min(std::max(log_accuracy, effort.helical_log_accuracy + 10),
                                   most_log_accuracy(effort.precision));
    const AxialSpan plain{common, plain_end(body, observer, common), {}, 0, own.way, own.height};
    if (effort.precision == Precision::standard &&
        axial_time(body, plain, effort.precision, 1, std::sqrt(count)) <
            count * time_per_observer) {
      offer_axial(plain, false, 0);
      if (best.method == DipoleMethod::axial) {
        return best;
      }
    }
  }
  offer_axial(own, false, 0);
  AxialSpan lap = span_for(body, observer, log_accuracy, 2 * pi - angle);
  lap.plain_end = own.plain_end;
  for (const double direct = own.end();
       effort.completes && 1.5 * lap.end() < direct && is_in_reach(body, lap);) {
    const SpectralWindow window = SpectralWindow::sparing(lap.spared, lap.distance, log_accuracy);
    if (polar_holds(body, observer, window, wanted_separation(polar_log_accuracy))) {
      offer_axial(lap, true, polar_time(body, observer, lap.end(), polar_log_accuracy));
      break;
    }
    lap.spared.whole = 1.1 * window.start();
  }
  offer({DipoleMethod::helical, Precision::standard, {effort.helical_log_accuracy}},
        helical_time(body, observer, effort));
  if (effort.tries_polar && body.size() > least_helical_size) {
    const double time = polar_time(body, observer, 1, polar_log_accuracy);
    if (time + count_per_interface * interfaces(body) < least && is_flat_for(body, observer) &&
        polar_holds(body, observer, std::nullopt, wanted_separation(polar_log_accuracy)) &&
        waves.absorbs(lap_of(body, observer), wanted_lap_attenuation(polar_log_accuracy))) {
      offer({DipoleMethod::polar, Precision::standard, {polar_log_accuracy}}, time);
    }
  }
  return best;
}

}  // namespace creepwave
