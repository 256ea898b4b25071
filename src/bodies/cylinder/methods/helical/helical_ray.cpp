#include "bodies/cylinder/methods/helical/helical_ray.hpp"

#include <algorithm>

#include "bodies/cylinder/methods/creeping/shadow.hpp"
#include "numeric/constants.hpp"
#include "numeric/dual.hpp"

namespace creepwave {

namespace {

/// What a ray turns in the core, from the critical angle at its surface down to `rho`. From near
/// its caustic inward the core's inward wave no longer stands for J, and the residues diverge.
double refracted_angle(const TunedCylinder& body, double rho) {
  constexpr double most_sine = 0.75;
  const double caustic = body.radii.front() / modulus(body.media[body.core_region()].index);
  return caustic > most_sine * rho
             ? HUGE_VAL
             : std::asin(caustic / rho) - std::asin(caustic / body.radii.back());
}

}  // namespace

HelicalRay::HelicalRay(const TunedCylinder& body, const DipoleObserver& observer, double turned)
    : angle(turned), depth(turned), height(body.wavenumber * std::abs(observer.height.high)) {
  const double radius = body.radii.front();
  double across = turned * radius;
  for (const Site end : {observer.source.site, observer.site}) {
    // Within layers a wave cuts a corner as it would outside.
    const double horizon = std::acos(std::min(end.rho, radius) / std::max(end.rho, radius));
    depth -= std::max(end.region == 0 || body.radii.size() > 1 ? horizon : 0,
                      end.region == body.core_region() ? refracted_angle(body, end.rho) : 0);
    across += end.region == 0 ? radius * (std::tan(horizon) - horizon) : 0;
  }
  length = std::hypot(body.wavenumber * across, height);
  pitch = std::atan2(height, body.wavenumber * across);
}

/// A creeping pole's Im nu goes as the cube root of kappa, and a guided one's grows with the pitch.
/// The surface's impedance moves the poles too, by less than a tenth of that for the higher ones.
double HelicalRay::loss_rate() const { return 0.9 * depth * std::cbrt(std::cos(pitch)); }

double log_full_strength(const TunedCylinder& body, const DipoleObserver& observer,
                         const HelicalRay& ray) {
  // In free space it is 1 / (4 pi R). A guided wave spreads only along the surface.
  const double distance = ray.length;
  const double along = std::min(ray.length, body.size() * ray.angle / std::cos(ray.pitch));
  double strength = std::sqrt(1 + along) * (1 + 1 / (distance * distance)) / (4 * pi * distance);
  for (const Site end : {observer.source.site, observer.site}) {
    const Medium& medium = body.media[end.region];
    strength *= std::max(1.0, modulus(medium.index)) /
                std::min({1.0, modulus(medium.permittivity), modulus(medium.permeability)});
  }
  return Shadow(body, observer.source.site, strength).log_full_strength();
}

/// A chord that also runs along z is longer, so the bound for a line source holds. That takes the
/// source outside the core, which by reciprocity either end may be.
double core_attenuation(const TunedCylinder& body, const DipoleObserver& observer) {
  const bool swapped = observer.source.site.rho < observer.site.rho;
  const Site to = swapped ? observer.source.site : observer.site;
  return Shadow(body, swapped ? observer.site : observer.source.site, 1)
      .through_core({to.rho, std::abs(observer.angle.high), 0}, to.region);
}

}  // namespace creepwave
