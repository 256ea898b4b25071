#include "support/dipole_setting.hpp"

#include <algorithm>

namespace creepwave::testing {
namespace {

/// A little inside the limit on k0 rho and k0 z.
constexpr double farthest_phase = 0.99e6;

double either_sign(Random& random, double value) { return random.chance(0.5) ? value : -value; }

double sometimes_zero(Random& random, double value) { return random.chance(0.2) ? 0 : value; }

Cylinder tissue_body(Random& random, double radius) {
  std::vector<Layer> layers;
  const auto add = [&](const Material& material, double least, double most) {
    layers.push_back({material, std::min(random.log_uniform(least, most), 0.2 * radius)});
  };
  if (random.chance(0.3)) {
    const double cloth = random.uniform(1.2, 4);
    add(Material::constant({cloth, cloth * sometimes_zero(random, random.log_uniform(1e-3, 0.1))}),
        2e-4, 5e-3);
    if (random.chance(0.5)) {
      add(Material::air(), 1e-4, 1e-2);
    }
  }
  if (random.chance(0.6)) {
    add(Material::tissue("skin_dry"), 5e-4, 3e-3);
    add(random.chance(0.7) ? Material::tissue("fat_not_infiltrated") : random.tissue(), 1e-3, 3e-2);
  }
  return {radius, random.chance(0.5) ? Material::tissue("muscle") : random.tissue(), layers};
}

double above_skin(Random& random, const Cylinder& body, double highest) {
  return body.radius() + random.log_uniform(random.chance(0.3) ? 1e-5 : 1e-3, highest);
}

double worn_or_implanted(Random& random, const Cylinder& body) {
  return random.chance(0.75) ? above_skin(random, body, 0.3)
                             : radius_in(random, body, 1 + random.below(body.interfaces().size()));
}

Setting everyday_setting(Random& random) {
  const Cylinder body = tissue_body(random, random.log_uniform(0.008, 0.2));
  const double frequency = random.log_uniform(random.chance(0.5) ? 1e7 : 4e8, 2e11);
  return {body, frequency, worn_or_implanted(random, body), [&random, body] {
            return Point3{
                worn_or_implanted(random, body), sometimes_zero(random, random.uniform(-pi, pi)),
                sometimes_zero(random, either_sign(random, random.log_uniform(3e-3, 0.6)))};
          }};
}

/// A dense rod in a metal tube guides backward waves, whose poles lie below the real kz axis.
Setting shielded_rod(Random& random, double frequency) {
  const double index = random.uniform(3.5, 9);
  const double rod = random.uniform(2, 5) / (index * wavenumber(frequency));
  const double gap = rod * random.uniform(0.2, 1);
  const Cylinder body(
      1.05 * rod + gap,
      Material::constant(index * index * Complex(1, random.log_uniform(2e-3, 0.05))),
      {{Material::constant({1, random.log_uniform(1e3, 1e6)}), 0.05 * rod},
       {Material::air(), gap}});
  return {body, frequency, rod * random.uniform(0.1, 0.8), [&random, rod] {
            return Point3{rod * random.uniform(0.1, 0.8), random.uniform(-pi, pi),
                          rod * random.log_uniform(0.1, 100)};
          }};
}

Setting awkward_setting(Random& random) {
  const double frequency = random.log_uniform(1e6, 3e11);
  if (random.chance(0.05)) {
    return shielded_rod(random, frequency);
  }
  const double k0 = wavenumber(frequency);
  const Cylinder drawn = awkward_body(
      random, random.log_uniform(random.chance(0.4) ? 1e-4 : 0.3, 300) / k0, frequency);
  const Cylinder body(drawn.radius(), drawn.core(), drawn.layers());
  // Distant places have a regime of their own.
  const auto radius = [&random, body, frequency, k0] {
    const double rho = awkward_radius(random, body, frequency);
    return rho > 10 * body.radius() + 30 / k0 ? random.uniform(1, 10) * body.radius() : rho;
  };
  double rho = radius();
  const double core = body.interfaces().back();
  rho = body.core().is_perfect_conductor() && rho < core ? 2 * core - rho : rho;
  return {body, frequency, rho, [&random, radius, a = body.radius()] {
            return Point3{
                radius(), awkward_angle(random),
                sometimes_zero(random, either_sign(random, a * random.log_uniform(1e-3, 10)))};
          }};
}

Setting shadow_setting(Random& random) {
  const double a = random.uniform(0.03, 0.2);
  const Cylinder body =
      random.chance(0.1) ? Cylinder(a, Material::perfect_conductor()) : tissue_body(random, a);
  const auto radius = [&random, body] {
    return random.chance(0.1) ? body.radius() - sometimes_zero(random, random.uniform(0, 2e-3))
                              : above_skin(random, body, 0.03);
  };
  const double frequency = random.log_uniform(1e10, 2e11);
  const double rho = radius();
  return {body, frequency, body.core().is_perfect_conductor() ? std::max(rho, a) : rho,
          [&random, radius, a] {
            const double phi = random.chance(0.1) ? pi : random.uniform(0.7, pi);
            const double pitch = sometimes_zero(random, radians(random.uniform(-87, 87)));
            return Point3{radius(), either_sign(random, phi), a * phi * std::tan(pitch)};
          }};
}

/// At a distance along the surface, which often lies exactly round the body or along it.
Point3 beside(Random& random, double rho, double distance) {
  const double bearing = random.uniform(-pi, pi);
  const std::size_t way = random.below(5);
  const double round = way == 0 ? 0 : way == 1 ? 1 : std::cos(bearing);
  const double along = way == 0 ? 1 : way == 1 ? 0 : std::sin(bearing);
  return {rho, distance * round / rho, distance * along};
}

Setting close_setting(Random& random) {
  const Cylinder body = tissue_body(random, random.log_uniform(0.01, 0.2));
  const double interface =
      body.interfaces()[random.chance(0.6) ? 0 : random.below(body.interfaces().size())];
  const auto radius = [&random, interface] {
    const double side = random.chance(0.7) ? 1 : -1;
    return interface + side * sometimes_zero(random, random.log_uniform(1e-5, 1.5e-3));
  };
  const double frequency = random.log_uniform(1e8, 2e11);
  const double rho = radius();
  return {body, frequency, rho, [&random, radius, rho] {
            const double distance = random.log_uniform(5e-5, 2e-2);
            if (random.chance(0.1)) {
              return Point3{rho + distance};
            }
            return beside(random, random.chance(0.3) ? rho : radius(), distance);
          }};
}

Setting large_setting(Random& random) {
  const double frequency = random.log_uniform(1e9, 2e11);
  const double wavelength = speed_of_light / frequency;
  const Cylinder body = tissue_body(random, random.log_uniform(300, 9999) / wavenumber(frequency));
  const auto radius = [&random, wavelength, a = body.radius()] {
    return random.chance(0.8)
               ? a + wavelength * random.log_uniform(3e-3, 10)
               : a - wavelength * sometimes_zero(random, random.log_uniform(3e-3, 0.5));
  };
  return {body, frequency, radius(), [&random, radius, wavelength] {
            const double rho = radius();
            return beside(random, rho, wavelength * random.log_uniform(0.05, 50));
          }};
}

Setting far_setting(Random& random) {
  const Cylinder body = tissue_body(random, random.log_uniform(0.01, 0.2));
  const double frequency = random.log_uniform(1e8, 1e11);
  const double k0 = wavenumber(frequency);
  const auto distant = [&random, k0, a = body.radius()] {
    const double distance = random.log_uniform(3 * a + 30 / k0, farthest_phase / k0 - a);
    // From the axis, so that grazing angles are common.
    const double polar =
        random.chance(0.25) ? random.log_uniform(1e-4, 0.2) : random.uniform(0, pi / 2);
    return Point3{a + distance * std::sin(polar), random.uniform(-pi, pi),
                  sometimes_zero(random, either_sign(random, distance * std::cos(polar)))};
  };
  if (random.chance(0.65)) {
    return {body, frequency, worn_or_implanted(random, body), distant};
  }
  const Point3 source = distant();
  return {body, frequency, source.rho, [&random, body, distant, z = source.z] {
            return random.chance(0.15)
                       ? distant()
                       : Point3{worn_or_implanted(random, body), random.uniform(-pi, pi),
                                z + random.uniform(-0.2, 0.2)};
          }};
}

}  // namespace

Setting setting_of(Random& random, DipoleRegime regime) {
  constexpr std::array settings{everyday_setting, awkward_setting, shadow_setting,
                                close_setting,    large_setting,   far_setting};
  return settings.at(static_cast<std::size_t>(regime))(random);
}

}  // namespace creepwave::testing
