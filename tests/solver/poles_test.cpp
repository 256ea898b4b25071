#include "creepwave/poles.hpp"

#include <gtest/gtest.h>

#include "special/complex_order.hpp"
#include "support/big.hpp"
#include "support/reference_table.hpp"

namespace creepwave::testing {
namespace {

TEST(Poles, ReferenceTable) {
  for (const ReferenceCase& entry : read_reference("poles")) {
    const Scenario& scenario = entry.scenario;
    const std::vector<Pole> found =
        poles(scenario.body, scenario.polarisation(), scenario.frequency, 6);
    for (std::size_t j = 0; j < entry.poles.size(); ++j) {
      EXPECT_LT(std::abs(found[j].order / entry.poles[j] - 1.0), 1e-13) << scenario.describe();
      EXPECT_NEAR(found[j].db_per_radian, -20 * std::log10(std::exp(-entry.poles[j].imag())), 1e-9);
      EXPECT_DOUBLE_EQ(found[j].db_per_metre * scenario.body.radius(), found[j].db_per_radian);
    }
  }
}

/// The dispersion function of a homogeneous body, with the inward wave in it.
struct Dispersion {
  double x;
  Complex z;
  Complex p;

  /// Its phase, from functions that are themselves checked against Arb.
  [[nodiscard]] double phase(Complex nu) const {
    const BesselFunction outer = bessel_functions(nu, x).hankel1;
    const BesselFunction inner = bessel_functions(nu, z).hankel2;
    return std::arg(inner.value.value * outer.slope.value -
                    inner.slope.value * outer.value.value / p);
  }

  /// |L - q| / (|L| + |q|) by Arb.
  [[nodiscard]] double residual(Complex nu) const {
    const Complex outer =
        nu - (x * arb_hankel1(Big(nu) + 1.0, x, 60) / arb_hankel1(nu, x, 60)).value();
    const Complex inner =
        (nu - (z * arb_hankel2(Big(nu) + 1.0, z, 60) / arb_hankel2(nu, z, 60)).value()) / p;
    return std::abs(outer - inner) / (std::abs(outer) + std::abs(inner));
  }

  /// The winding number round a polygon, by steps too short to miss a turn.
  [[nodiscard]] long count(const std::vector<Complex>& corners) const {
    double total = 0;
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Complex edge = corners[(i + 1) % corners.size()] - corners[i];
      const auto steps = static_cast<int>(std::ceil(std::abs(edge) / 0.12));
      double before = phase(corners[i]);
      for (int step = 1; step <= steps; ++step) {
        const double now = phase(corners[i] + edge * (step / static_cast<double>(steps)));
        total += std::remainder(now - before, 2 * pi);
        before = now;
      }
    }
    return std::lround(total / (2 * pi));
  }
};

TEST(Poles, NoneIsSkippedOrRepeated) {
  Random random(1);
  for (int trial = 0; trial < 120; ++trial) {
    const Material tissue = random.tissue();
    const Cylinder body(random.log_uniform(0.02, 0.25), tissue);
    const double frequency = random.log_uniform(4e8, 3e11);
    const Polarisation polarisation = random.polarisation();
    const std::size_t count = 1 + random.below(12);
    const std::vector<Pole> found =
        poles(body, polarisation, frequency, static_cast<int>(count + 1));
    SCOPED_TRACE(Scenario({body, PlaneWave{polarisation}, frequency, {}}).describe());

    const Complex permittivity = tissue.permittivity(frequency);
    const double x = wavenumber(frequency) * body.radius();
    const Dispersion dispersion{x, x * std::sqrt(permittivity),
                                polarisation == Polarisation::ez ? 1.0 : permittivity};
    for (std::size_t j = 0; j < count; ++j) {
      EXPECT_GT(found[j + 1].order.imag(), found[j].order.imag() + 0.01);
    }
    if (x < 100) {
      EXPECT_LT(dispersion.residual(found[random.below(count)].order), 1e-9);
    }

    // The quadrant right of and below the core's turning point has no inward wave.
    const double top = (found[count - 1].order.imag() + found[count].order.imag()) / 2;
    const double left = std::max(0.0, x - 3 * top - 10);
    const double right = x + 3 * top + 10;
    const Complex notch(std::min(dispersion.z.real(), right), std::min(dispersion.z.imag(), top));
    EXPECT_EQ(dispersion.count({{left, 0},
                                {notch.real(), 0},
                                notch,
                                {right, notch.imag()},
                                {right, top},
                                {left, top}}),
              count);
  }
}

/// A grounded slab of thickness d carries the wave eps sqrt(b^2 - k^2) = h tan(h d), with
/// h^2 = eps k^2 - b^2. A large coated cylinder has it at nu = b a.
TEST(Poles, ACoatingAddsItsSurfaceWave) {
  const double frequency = 3e10;
  const double k = wavenumber(frequency);
  double low = k;
  double high = 2 * k;
  for (int step = 0; step < 50; ++step) {
    const double b = (low + high) / 2;
    const double h = std::sqrt(4 * k * k - b * b);
    (4 * std::sqrt(b * b - k * k) < h * std::tan(h * 1e-3) ? low : high) = b;
  }
  const Cylinder body(1, Material::perfect_conductor(), {{Material::constant(4), 1e-3}});
  const std::vector<Pole> found = poles(body, Polarisation::hz, frequency, 2);
  EXPECT_NEAR(found[0].order.real() / low, 1, 2e-3);
  EXPECT_LT(found[0].order.imag(), 1e-9);
  EXPECT_GT(found[1].order.imag(), 5);
}

TEST(Poles, ClosedFormsAreAsThePaperPrintsThem) {
  const Cylinder body(0.16, Material::tissue("skin_dry"), {}, Boundary::impedance);
  EXPECT_LT(std::abs(closed_form_pole(body, Polarisation::hz, 6e10, 1) - Complex(212.1, 4.9)),
            0.07);
  const double miss = std::abs(closed_form_pole(body, Polarisation::ez, 6e10, 1) -
                               poles(body, Polarisation::ez, 6e10, 1)[0].order);
  EXPECT_GT(miss, 0.3);
  EXPECT_LT(miss, 0.6);
}

TEST(Poles, CreepingWavesAddUpToTheField) {
  const Cylinder body(0.16, Material::tissue("skin_dry"));
  const LineSource source{Polarisation::hz, 0.165, 0.3, {0, 2}};
  const std::vector<Point> points{{0.17, 2.3}, {0.159, -2}, {0.17, 0.3 + pi}};
  const std::vector<CreepingWave> waves = creeping_waves(body, source, 3e10, points, 12);
  const std::vector<FieldValue> exact =
      FieldPlan(body, source, 3e10, {1e-12, Method::extended}).evaluate(points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    Complex sum = 0;
    for (std::size_t j = 0; j < 12; ++j) {
      sum += waves[12 * i + j].anticlockwise + waves[12 * i + j].clockwise;
    }
    EXPECT_LT(std::abs(sum / exact[i].axial - 1.0), 1e-10);
  }
  EXPECT_GT(std::abs(waves[0].anticlockwise), 1e3 * std::abs(waves[0].clockwise));
  EXPECT_GT(std::abs(waves[12].clockwise), 1e2 * std::abs(waves[12].anticlockwise));
  EXPECT_LT(std::abs(waves[24].clockwise / waves[24].anticlockwise - 1.0), 1e-12);
}

TEST(Poles, ABodyOfAirHasNone) {
  EXPECT_THROW(poles(Cylinder(0.16, Material::air()), Polarisation::ez, 3e9, 3), InputError);
}

}  // namespace
}  // namespace creepwave::testing
