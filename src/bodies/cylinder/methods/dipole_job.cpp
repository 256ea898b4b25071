#include "bodies/cylinder/methods/dipole_job.hpp"

#include <algorithm>
#include <tuple>

#include "numeric/constants.hpp"
#include "numeric/dual.hpp"

namespace creepwave {

double DipoleObserver::distance() const {
  const double chord = 2 * std::sqrt(site.rho * source.site.rho) * std::sin(angle.high / 2);
  return std::hypot(site.rho - source.site.rho, chord, height.high);
}

double UnitDipoleField::norm(std::size_t field) const {
  const Complex* parts = &components[3 * field];
  return std::sqrt(norm_of(parts[0]) + norm_of(parts[1]) + norm_of(parts[2]));
}

void UnitDipoleField::add(double weight, const UnitDipoleField& other) {
  for (std::size_t c = 0; c < components.size(); ++c) {
    components[c] += weight * other.components[c];
  }
  constexpr double roundings = 4 * roundoff;  // of the part, its weight, the product and the sum
  for (std::size_t field = 0; field < 2; ++field) {
    const Complex* parts = &other.components[3 * field];
    const double real_size =
        std::abs(parts[0].real()) + std::abs(parts[1].real()) + std::abs(parts[2].real());
    errors[field] += std::abs(weight) * (other.errors[field] + roundings * other.norm(field));
    real_errors[field] += std::abs(weight) * (other.real_errors[field] + roundings * real_size);
    rounding[field] += std::abs(weight) * other.rounding[field];
  }
}

bool comes_before(const DipoleObserver& a, const DipoleObserver& b) {
  const auto key = [](const DipoleObserver& o) {
    return std::tie(o.source.site.rho, o.source.kind, o.source.axis, o.site.rho, o.angle.high,
                    o.angle.low, o.scattered_only);
  };
  return key(a) < key(b);
}

ObserverLayout::ObserverLayout(std::span<const DipoleObserver> observers)
    : driven{observers.back().source.site.region, observers.front().source.site.region},
      reached(driven) {
  for (std::size_t i = 0; i < observers.size(); ++i) {
    const DipoleObserver& observer = observers[i];
    const bool new_source = i == 0 || observer.source != observers[i - 1].source;
    if (new_source) {
      const std::size_t region = observer.source.site.region;
      sources.push_back({observer.source, {region, region}});
    }
    if (new_source || observer.site != observers[i - 1].site) {
      channels.push_back({sources.size() - 1, observer.site, {columns.size(), 0}, {i, 0}});
    }
    if (i == 0 || comes_before(observers[i - 1], observer)) {
      columns.push_back({i, 0});
    }
    sources.back().regions = sources.back().regions.with(observer.site.region);
    reached = reached.with(observer.site.region);
    columns.back().end = channels.back().observers.end = i + 1;
    channels.back().columns.end = columns.size();
  }
}

double clearance(const TunedCylinder& body, Site source, Site observer) {
  double least = HUGE_VAL;
  for (const double radius : body.radii) {
    least = std::min(least, std::abs(observer.rho - radius) + std::abs(source.rho - radius));
  }
  return least;
}

double air_between(const TunedCylinder& body, const DipoleObserver& observer) {
  const double radius = body.radii.front();
  return body.wavenumber * (std::max(0.0, observer.site.rho - radius) +
                            std::max(0.0, observer.source.site.rho - radius));
}

TunedCylinder transverse(const TunedCylinder& body, Complex beta) {
  TunedCylinder result = body;
  for (Medium& medium : result.media) {
    medium.index = square_root(times(medium.index - beta, medium.index + beta));
  }
  return result;
}

FieldPair own_wave_size(const TunedCylinder& body, const UnitDipole& dipole, double distance) {
  const Medium& medium = body.media[dipole.site.region];
  const double length = body.wavenumber * distance;
  const double x = modulus(medium.index) * length;
  const double green = std::exp(-medium.index.imag() * length) / (4 * pi * length);
  const bool electric = dipole.kind == DipoleKind::electric;
  const double own =
      modulus(electric ? medium.permeability : medium.permittivity) * (1 + 1 / (x * x));
  const double other = modulus(medium.index) * (1 + 1 / x);
  return {green * (electric ? own : other), green * (electric ? other : own)};
}

}  // namespace creepwave
