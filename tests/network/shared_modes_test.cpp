// What many currents or points find together, against the same dipole by dipole.

#include <gtest/gtest.h>

#include "bodies/response.hpp"
#include "network/mounted.hpp"
#include "numeric/constants.hpp"
#include "setting.hpp"
#include "support/dipole_scenario.hpp"
#include "support/map_scenario.hpp"

namespace creepwave::testing {
namespace {

/// An upright ring, with its currents along it.
std::vector<PointCurrent> ring_of_currents(double radius, int count) {
  std::vector<PointCurrent> ring;
  for (int k = 0; k < count; ++k) {
    const double angle = 2 * pi * (k + 0.3) / count;
    ring.push_back({radius * Vector3{std::cos(angle), 0.6 * std::sin(angle), 0.8 * std::sin(angle)},
                    {-std::sin(angle), 0.6 * std::cos(angle), 0.8 * std::cos(angle)}});
  }
  return ring;
}

TEST(SharedModes, DistantAntennasCoupleAsTheirDipolesDo) {
  const std::vector<PointCurrent> ring = ring_of_currents(4e-3, 14);
  for (const auto& [name, frequency, phi, z] : {std::tuple{"arm", 868e6, 0.8, -0.2},
                                                {"torso", 2.45e9, 2.0, 0.0},
                                                {"head", 5.8e9, 3.0, 0.3},
                                                {"torso", 403e6, 0.0, 0.1}}) {
    const AnyBody body = AnyBody::named(name);
    const auto response = shape_of(body).response(frequency, {});
    const double rho = shape_of(body).radius() + 5e-3;
    const auto between = [&, place = Point3{rho, phi, z}](std::span<const PointCurrent> from,
                                                          std::span<const PointCurrent> to,
                                                          double tolerance) {
      const Interaction request{{DipoleKind::electric, {rho, 0, 0}, from},
                                CurrentSet{DipoleKind::electric, place, to},
                                tolerance};
      return response->couple({&request, 1}).front();
    };
    const Coupling all = between(ring, ring, 1e-4);
    ASSERT_GT(all.error_bound.size(), 0) << "the modes were not shared";
    const double bound = all.error_bound.cwiseAbs().maxCoeff();
    EXPECT_LT(bound, 2e-4 * all.largest);
    for (const auto& [to, from] : {std::array{0, 0}, {7, 7}, {3, 9}, {12, 5}}) {
      const Coupling one = between({&ring[from], 1}, {&ring[to], 1}, 1e-8);
      EXPECT_LT(std::abs(all.fields(to, from) - one.fields(0)), bound + one.errors(0)) << name;
    }
  }
}

TEST(SharedModes, ABandLimitLeavesTheImpedanceWithinItsError) {
  const AnyBody body = AnyBody::named("arm");
  for (const auto& [text, frequency] : {std::pair{"wire-z:length=100mm,radius=0.2mm", 403e6},
                                        {"wire-phi:length=50mm,radius=0.2mm", 2.45e9},
                                        {"loop-rho:diameter=16mm,radius=0.15mm", 5.8e9}}) {
    const auto response = shape_of(body).response(frequency, {});
    const PlacedAntenna antenna = antenna_at(text, {shape_of(body).radius() + 2e-3, 0, 0});
    const MountedAntenna limited = mount(*response, antenna, 1e-3);
    ASSERT_GT(limited.system->field()->basis->band_limit(), 0);
    const auto basis = model_of(antenna).basis(limited.scatterer().surroundings(), 7,
                                               [](Vector3) { return 4e-3; });
    const MountedAntenna whole = mount_in_field(
        antenna, limited.system->scatterer(),
        std::make_shared<const ScatteredField>(scattered_field(*response, antenna, basis, 1e-6)),
        HUGE_VAL, 1);
    const AntennaCurrent& port = limited.ports.front();
    const Complex change = whole.ports.front().impedance - port.impedance;
    EXPECT_LT(std::abs(change / port.impedance),
              port.field_errors[0].whole + port.basis_error.whole)
        << text;
    EXPECT_LT(std::abs(change.real() / port.impedance.real()),
              port.field_errors[0].real + port.basis_error.real)
        << text;
  }
}

TEST(SharedModes, APointAntennasMapIsItsPointsAlone) {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    Random random(seed);
    const AntennaScenario scenario = point_scenario(random, tissue_body(random), seed % 2 == 0);
    const std::vector<Point3> points =
        map_points(random, scenario, static_cast<MapKind>(seed % 3), 20);
    for (const MapError& error : errors_of_map(random, scenario, points, 1e-6)) {
      EXPECT_LE(error.difference, error.rel_err + error.other) << scenario.describe();
    }
  }
}

TEST(SharedModes, ASweptLinkIsItsFrequenciesAlone) {
  const AnyBody body = AnyBody::named("arm");
  const PlacedAntenna loop =
      antenna_at("loop-rho:diameter=30mm,radius=0.3mm,sigma=5.8e7", {0.05, 0, 0});
  const PlacedAntenna wire = antenna_at("wire-z:length=56mm", {0.05, 0, 0});
  const std::array<Point3, 2> places{{{0.05, 0.7, -0.2}, {0.05, 2.9, 0.1}}};
  for (const auto& [tx, rx, lowest, step] :
       {std::tuple{loop, antenna_at("magnetic-z", {}), 13e6, 1e5},
        {loop, wire, 800e6, 14e6},
        {wire, wire, 2.4e9, 8e6}}) {
    std::vector<double> frequencies(11);
    for (std::size_t k = 0; k < frequencies.size(); ++k) {
      frequencies[k] = lowest + step * static_cast<double>(k);
    }
    const auto swept =
        sweep_two_ports(body, tx, rx, places, frequencies, 50, {.tolerance = 1e-3}).value;
    for (const std::size_t k : {1U, 6U}) {
      const TwoPort alone = link_of(body, tx, rx.at(places[k % 2]), frequencies[k], 1e-4).value;
      const TwoPort& own = swept[k][k % 2];
      EXPECT_LE(own.matched.rel_err, 1e-3);
      EXPECT_LE(std::abs(own.s21 / alone.s21 - 1.0), own.matched.rel_err + alone.matched.rel_err)
          << lowest;
    }
  }
}

// The points nearest to the bone are the nearest to an interface, but need the fewest orders.
TEST(SharedModes, AnImplantsSectionHasTheOrdersThatItsOuterPointsNeed) {
  const AnyBody body = AnyBody::named("arm");
  std::vector<Point3> points;
  for (int k = 0; k < 18 * 16; ++k) {
    const Complex place = 0.07228 * Complex(k % 18 / 8.5 - 1, (k - k % 18) / 135.0 - 1);
    points.push_back({std::abs(place), std::arg(place), 0});
  }
  for (const PlacedAntenna& implant : {antenna_at("magnetic-z", {0.02421, 0, 0}, 1e-3),
                                       antenna_at("wire-z:length=5mm", {0.024, 0, 0})}) {
    const AntennaPlan plan(body, implant, 1e10, 1, {.tolerance = 1e-3});
    const std::size_t outer = 11 * 18 + 7;
    const DipoleField in_map = plan.evaluate(points)[outer];
    const DipoleField alone = plan.evaluate({&points[outer], 1}).front();
    EXPECT_LE(error_of(in_map, alone, 0), in_map.rel_err + alone.rel_err);
  }
}

TEST(SharedModes, DistantCoilsAndGuidedWavesDoNotDependOnTheTolerance) {
  const auto check = [](const AnyBody& body, const PlacedAntenna& tx, const PlacedAntenna& rx,
                        double frequency, double loose, double tight) {
    const TwoPort rough = link_of(body, tx, rx, frequency, loose).value;
    const TwoPort fine = link_of(body, tx, rx, frequency, tight).value;
    EXPECT_LE(std::abs(rough.s21 / fine.s21 - 1.0), rough.matched.rel_err + fine.matched.rel_err);
  };
  const PlacedAntenna coil = antenna_at("loop-rho:diameter=132mm,radius=1.32mm", {0.117, 1.57, 1});
  check(AnyBody::none(), coil, coil.at({0.117, -1.2, -1}), 13.56e6, 1e-3, 1e-5);
  check(Cylinder(0.02441, Material::parse("eps=24.6")),
        antenna_at("loop-phi:diameter=40.38mm,radius=0.4038mm", {0.04703, 0, 0}),
        antenna_at("wire-phi:length=142.2mm,radius=0.711mm", {0.03611, 0.1745, 0.8805}), 2.45e9,
        1e-2, 1e-3);
}

TEST(SharedModes, AMapMeetsItsToleranceBesideTheGapOfACoil) {
  const AnyBody body = AnyBody::named("arm");
  const PlacedAntenna loop =
      antenna_at("loop-rho:diameter=40mm,radius=0.4mm,sigma=5.8e7", {0.055, 0, 0});
  const std::array<Point3, 2> points{{{0.05909, 0.3438, 0}, {0.05909, -0.3438, 0}}};
  for (const DipoleField& field :
       AntennaPlan(body, loop, 13.56e6, 1, {.tolerance = 1e-3}).evaluate(points)) {
    EXPECT_LE(field.rel_err, 1e-3);
  }
}

}  // namespace
}  // namespace creepwave::testing
