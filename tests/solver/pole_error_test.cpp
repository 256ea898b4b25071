// The rel_err of poles and of their waves, against Arb.

#include <gtest/gtest.h>

#include "bodies/cylinder/methods/creeping/pole_search.hpp"
#include "creepwave/poles.hpp"
#include "support/big.hpp"
#include "support/reference_table.hpp"

namespace creepwave::testing {
namespace {

/// A mode's value, and rho / p times its slope.
struct BigMode {
  Big value;
  Big flux;
};

Big wronskian(const BigMode& a, const BigMode& b) { return a.value * b.flux - a.flux * b.value; }

/// The Watson series of a body, for a source outside it.
class ArbWatson {
 public:
  ArbWatson(const Cylinder& body, const LineSource& source, double frequency)
      : body_(body),
        source_(source),
        frequency_(frequency),
        k0_(2.0 * Big::pi() * frequency / speed_of_light) {}

  /// By Newton's method, which doubles the digits of `order`.
  [[nodiscard]] Big pole_near(Complex order) const {
    return Big(order) - dispersion(order) / rate(order);
  }

  [[nodiscard]] static Big circling(const Big& nu, const Big& angle) {
    return exp(Complex(0, 1) * nu * angle) / (1.0 - exp(Complex(0, 2) * Big::pi() * nu));
  }

  /// What multiplies `circling` in the wave at `rho`.
  [[nodiscard]] Big strength(const Big& nu, double rho) const {
    const BigMode u = inner(nu, 1, body_.radius());
    const BigMode v = wave(arb_hankel1, nu, 0, body_.radius());
    const Big ratio = (u.value + u.flux) / (v.value + v.flux);  // either may vanish
    const std::size_t region = body_.region_at(rho);
    const Big mode =
        region == 0 ? ratio * wave(arb_hankel1, nu, 0, rho).value : inner(nu, region, rho).value;
    const Big impedance = Big(vacuum_permeability) * speed_of_light;
    return k0_ * (electric() ? impedance : 1.0 / impedance) * mode *
           wave(arb_hankel1, nu, 0, source_.rho).value / rate(nu);
  }

 private:
  static constexpr slong good_bits = 300;

  [[nodiscard]] bool electric() const { return source_.polarisation == Polarisation::ez; }

  [[nodiscard]] BigMode wave(decltype(arb_hankel1) function, const Big& nu, std::size_t region,
                             double rho) const {
    const Big eps = body_.material_of(region).permittivity(frequency_);
    const Big z = k0_ * sqrt(eps) * rho;
    const Big value = function(nu, z, good_bits);
    return {value, (nu * value - z * function(nu + 1.0, z, good_bits)) / (electric() ? 1.0 : eps)};
  }

  [[nodiscard]] BigMode inner(const Big& nu, std::size_t region, double rho) const {
    if (region == body_.interfaces().size()) {
      if (body_.core().is_perfect_conductor()) {
        return electric() ? BigMode{0.0, 1.0} : BigMode{1.0, 0.0};
      }
      const bool inward = core_wave_for({body_, frequency_}, nu.value()) == CoreWave::inward;
      return wave(inward ? arb_hankel2 : arb_bessel_j, nu, region, rho);
    }
    const double start = body_.interfaces()[region];
    const BigMode below = inner(nu, region + 1, start);
    const BigMode j = wave(arb_bessel_j, nu, region, start);
    const BigMode h = wave(arb_hankel1, nu, region, start);
    const Big a = wronskian(below, h) / wronskian(j, h);
    const Big b = wronskian(j, below) / wronskian(j, h);
    const BigMode j_here = wave(arb_bessel_j, nu, region, rho);
    const BigMode h_here = wave(arb_hankel1, nu, region, rho);
    return {a * j_here.value + b * h_here.value, a * j_here.flux + b * h_here.flux};
  }

  [[nodiscard]] Big dispersion(const Big& nu) const {
    return wronskian(inner(nu, 1, body_.radius()), wave(arb_hankel1, nu, 0, body_.radius()));
  }
  [[nodiscard]] Big rate(const Big& nu) const {
    constexpr double step = 0x1p-64;
    return (dispersion(nu + step) - dispersion(nu)) / step;
  }

  const Cylinder& body_;
  LineSource source_;
  double frequency_;
  Big k0_;
};

double miss_of(Complex value, const Big& exact, double floor = 0) {
  return std::abs((value - exact).value()) / std::max(std::abs(exact.value()), floor);
}

TEST(PoleErrors, BoundThoseOfTheReferenceTable) {
  constexpr double table_error = 1e-15;
  for (const ReferenceCase& entry : read_reference("poles")) {
    const Scenario& scenario = entry.scenario;
    const std::vector<Pole> found =
        poles(scenario.body, scenario.polarisation(), scenario.frequency, 6);
    for (std::size_t j = 0; j < entry.poles.size(); ++j) {
      EXPECT_LE(miss_of(found[j].order, entry.poles[j]), found[j].rel_err + table_error);
      EXPECT_LT(found[j].rel_err, 1e-12) << scenario.describe();
    }
  }
}

TEST(PoleErrors, BoundThoseOfOrdersWavesAndAngularFactors) {
  Random random(6);
  for (int trial = 0; trial < 32; ++trial) {
    const double radius = 0.05;
    const double frequency = random.log_uniform(3, 40) / wavenumber(1) / radius;
    const Material coat = Material::constant({random.uniform(1.5, 5), random.log_uniform(1e-3, 1)});
    const Cylinder body(
        radius, trial % 4 == 0 ? Material::perfect_conductor() : Material::constant({40, 30}),
        std::vector<Layer>(trial % 3, {coat, radius * random.log_uniform(3e-3, 3e-2)}));
    const LineSource source{random.polarisation(), radius * random.uniform(1, 1.3), 0.4};
    const bool inside = random.chance(0.5) && trial % 12 != 0;
    const Point point{radius * (inside ? 0.998 : random.uniform(1, 1.5)), random.uniform(0.5, 6.6)};
    SCOPED_TRACE(Scenario({body, source, frequency, {point}}).describe());

    const int count = 1 + static_cast<int>(random.below(6));
    const Pole pole = poles(body, source.polarisation, frequency, count).back();
    const ArbWatson exact(body, source, frequency);
    const Big nu = exact.pole_near(pole.order);
    EXPECT_LE(miss_of(pole.order, nu), pole.rel_err);
    EXPECT_LT(pole.rel_err, 1e-11);

    const Big angle = Big(point.phi) - source.phi;
    const auto expect_bounded = [&](const CreepingWave& wave, const Big& strength, double floor) {
      const Big ahead = strength * ArbWatson::circling(nu, angle);
      const Big back = strength * ArbWatson::circling(nu, 2.0 * Big::pi() - angle);
      EXPECT_LE(std::max({miss_of(wave.order, nu), miss_of(wave.anticlockwise, ahead, floor),
                          miss_of(wave.clockwise, back, floor),
                          miss_of(wave.anticlockwise + wave.clockwise, ahead + back, floor)}),
                wave.rel_err);
      EXPECT_LT(wave.rel_err, 1e-8);
    };
    const Complex in_free_space =
        FieldPlan({radius, Material::air()}, source, frequency).evaluate(point).axial;
    expect_bounded(creeping_waves(body, source, frequency, {&point, 1}, count).back(),
                   exact.strength(nu, point.rho), 1e-15 * std::abs(in_free_space));
    expect_bounded(angular_factors(body, source, frequency, {&point, 1}, count).back(),
                   Complex(0, -1), 1e-15);
  }
}

TEST(PoleErrors, AFailedSearchIsNotBadInput) {
  const Cylinder air(0.16, Material::air());
  EXPECT_THROW(poles(air, Polarisation::ez, 3e9, 3), ConvergenceError);
  EXPECT_THROW(creeping_waves(air, {Polarisation::ez, 0.2}, 3e9, {}, 3), ConvergenceError);
}

}  // namespace
}  // namespace creepwave::testing
