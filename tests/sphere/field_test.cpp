#include <gtest/gtest.h>

#include "bodies/sphere/geometry.hpp"
#include "creepwave/oblique.hpp"
#include "support/sphere_scenario.hpp"

namespace creepwave::testing {
namespace {

constexpr Options fine{.tolerance = 1e-8};

Dipole along_axis(Point3 place, std::size_t axis) {
  Dipole dipole{DipoleKind::electric, {0, 0, 0}, place};
  dipole.direction.at(axis) = 1;
  return dipole;
}

/// Outward, east and north.
std::array<Complex, 3> locally(const std::array<Complex, 3>& field, Point3 place) {
  return {along_dipole(field, along_axis(place, 0)), along_dipole(field, along_axis(place, 1)),
          along_dipole(field, along_axis(place, 2))};
}

/// Where no field falls below the floor.
SphereScenario clear_scenario(Random& random) {
  SphereScenario scenario = sphere_scenario(random, false);
  scenario.frequency = random.log_uniform(1e5, 3e9);
  return scenario;
}

TEST(SphereField, MeetsTheBoundaryConditions) {
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    Random random(seed);
    const SphereScenario scenario = clear_scenario(random);
    SCOPED_TRACE(scenario.describe());
    const AnyBody body = scenario.body();
    const DipolePlan plan(body, scenario.dipole, scenario.frequency, fine);
    for (std::size_t face = 0; face < body.interfaces().size(); ++face) {
      const Point3 place = anywhere_at(random, body.interfaces()[face]);
      const auto side = [&](double share, std::size_t region) {
        const DipoleField field = plan.evaluate({place.rho * share, place.phi, place.z * share});
        std::array both{locally(field.e, place), locally(field.h, place)};
        const double size = norm_of(field.e);
        const Complex permittivity = body.material_of(region).permittivity(scenario.frequency);
        both[0][0] *= permittivity;
        return std::tuple(both[0], both[1], size, size * std::abs(permittivity));
      };
      const auto [e, h, size, flux] = side(1 + 1e-13, face);
      const auto [e_in, h_in, size_in, flux_in] = side(1 - 1e-13, face + 1);
      EXPECT_LE(std::abs(e[0] - e_in[0]), 3e-8 * (flux + flux_in));
      EXPECT_LE(norm_of({0, e[1] - e_in[1], e[2] - e_in[2]}), 3e-8 * (size + size_in));
      EXPECT_LE(norm_of({h[0] - h_in[0], h[1] - h_in[1], h[2] - h_in[2]}), 3e-8 * norm_of(h));
    }
  }
}

TEST(SphereField, IsReciprocalBetweenBothKinds) {
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    Random random(seed);
    const SphereScenario scenario = clear_scenario(random);
    SCOPED_TRACE(scenario.describe());
    const Dipole& one = scenario.dipole;
    const Dipole other =
        any_dipole(random, anywhere_at(random, scenario.like.radius() * random.uniform(0.3, 1.5)));
    const auto seen = [&](const Dipole& source, const Dipole& observer) {
      const DipoleField field =
          DipolePlan(scenario.body(), source, scenario.frequency, fine).evaluate(observer.position);
      return observer.kind == DipoleKind::electric
                 ? std::pair(along_dipole(field.e, observer), norm_of(field.e))
                 : std::pair(-along_dipole(field.h, observer), norm_of(field.h));
    };
    const auto [forth, size] = seen(one, other);
    const auto [back, other_size] = seen(other, one);
    EXPECT_LE(std::abs(forth - back), 1e-8 * (size + other_size));
  }
}

TEST(SphereField, OfAirIsThatOfFreeSpace) {
  const Material air = Material::air();
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    Random random(seed);
    const AnyBody body = AnyBody::sphere(0.1, air, {{air, 0.01}, {air, 0.03}});
    const double frequency = random.log_uniform(1e5, 1e11);
    // On the equator the local axes are those of free space.
    const Dipole dipole = any_dipole(random, {random.uniform(0, 0.2), random.uniform(-pi, pi)});
    const Point3 point = anywhere_at(random, random.uniform(0, 0.2));
    EXPECT_LT(error_of(DipolePlan(body, dipole, frequency, fine).evaluate(point),
                       DipolePlan(AnyBody::none(), dipole, frequency).evaluate(point), 0),
              1e-8)
        << seed;
  }
}

TEST(SphereField, TurnsWithTheScene) {
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    Random random(seed);
    const SphereScenario scenario = sphere_scenario(random, false);
    SCOPED_TRACE(scenario.describe());
    const double radius = scenario.like.radius();
    const Dipole plain = any_dipole(random, {radius + random.log_uniform(3e-4, 0.02)});
    Dipole moved = plain;
    moved.position = anywhere_at(random, plain.position.rho);
    const Point3 point = anywhere_at(random, radius + random.log_uniform(3e-4, 0.1));
    // The turn takes x, y and z to the local axes of the new place.
    const sphere::LocalAxes axes = sphere::local_axes(moved.position);
    const Point3 image = sphere::as_point(sphere::along(axes, sphere::position_of(point)), 0);
    const auto field = [&](const Dipole& dipole, Point3 place) {
      return DipolePlan(scenario.body(), dipole, scenario.frequency, fine).evaluate(place);
    };
    const DipoleField before = field(plain, point);
    const DipoleField after = field(moved, image);
    EXPECT_NEAR(norm_of(after.h) / norm_of(before.h), 1, 3e-8);
    EXPECT_NEAR(norm_of(after.e) / norm_of(before.e), 1, 3e-8);
    EXPECT_LE(std::abs(locally(after.e, image)[0] - locally(before.e, point)[0]),
              3e-8 * norm_of(before.e));
  }
}

TEST(SphereField, CreepingWavesAddUpToTheSeries) {
  const AnyBody head = sphere_like(named_body("head"));
  for (const DipoleKind kind : {DipoleKind::electric, DipoleKind::magnetic}) {
    for (const double longitude : {2.0, 3.1, pi}) {
      const auto by = [&](Method method) {
        return DipolePlan(head, {kind, {1, 2, 3}, {0.092}}, 1e11, {1e-8, method})
            .evaluate(on_sphere(0.0903, longitude, 0));
      };
      const DipoleField creeping = by(Method::watson);
      EXPECT_EQ(creeping.method, Method::watson);
      EXPECT_LT(creeping.rel_err, 1e-8);
      EXPECT_LT(error_of(creeping, by(Method::extended), 0), 2e-8);
    }
  }
}

TEST(SphereField, OfASmallSphereIsRayleighs) {
  const Complex permittivity{30, 20};
  const double radius = 0.01;
  const double frequency = 1e6;
  const AnyBody body = AnyBody::sphere(radius, Material::constant(permittivity));
  const DipoleField centre = ObliquePlan(body, {}, frequency, fine).evaluate(Point3{});
  EXPECT_LT(std::abs(centre.e[2] * (permittivity + 2.0) / 3.0 - 1.0), 1e-5);
  const Complex clausius = (permittivity - 1.0) / (permittivity + 2.0);
  const double size = wavenumber(frequency) * radius;
  const double incident = pi * radius * radius / (2 * vacuum_impedance);
  const PowerBudget budget = oblique_power(body, {}, frequency, fine);
  EXPECT_NEAR(budget.absorbed[0] / (incident * 4 * size * clausius.imag()), 1, 1e-4);
  EXPECT_NEAR(budget.radiated / (incident * 8 / 3 * std::pow(size, 4) * std::norm(clausius)), 1,
              1e-4);
}

TEST(SphereGeometry, ABoxHoldsItsShareOfABall) {
  EXPECT_NEAR(sphere::ball_in_box(1, {-2, -2, -2}, {2, 2, 2}), 4 * pi / 3, 1e-12);
  EXPECT_NEAR(sphere::ball_in_box(1, {0, 0, 0}, {2, 2, 2}), pi / 6, 1e-12);
  EXPECT_NEAR(sphere::ball_in_box(1, {0.7, -2, -2}, {2, 2, 2}), pi * 0.09 * (1 - 0.1), 1e-12);
  EXPECT_NEAR(sphere::ball_in_box(1, {0.1, -0.2, 0}, {0.4, 0.3, 0.2}), 0.03, 1e-12);
}

TEST(SphereField, OfWhatIsTheSameAtEveryZIsRefused) {
  EXPECT_THROW((void)sphere_like(named_body("head")).as_cylinder(1e9, 1e9), InputError);
  EXPECT_THROW(on_sphere(1, 0, 1.6), InputError);
  EXPECT_THROW(AnyBody::sphere(1, Material::air(), std::vector(65, Layer{Material::air(), 1e-3})),
               InputError);
}

}  // namespace
}  // namespace creepwave::testing
