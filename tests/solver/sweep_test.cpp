#include <gtest/gtest.h>

#include <atomic>

#include "bodies/cylinder/plans/field_bands.hpp"
#include "support/batch_check.hpp"
#include "support/big.hpp"

namespace creepwave::testing {
namespace {

TEST(Sweep, AStreamGetsTheSameDigitsOnce) {
  const Cylinder body(0.02, Material::tissue("muscle"));
  const LineSource source{Polarisation::hz, 0.025};
  Random random(5);
  // In lanes, by plans, and with patches.
  for (const auto& [band, size] :
       {std::pair<std::size_t, std::size_t>{70, 3}, {3, 100}, {2, 50000}}) {
    std::vector<double> frequencies(band);
    std::ranges::generate(frequencies, [&] { return random.uniform(1e9, 2e9); });
    std::vector<Point> points(size);
    std::ranges::generate(points, [&] {
      return Point{random.uniform(0.03, 0.04), random.uniform(-pi, pi)};
    });
    std::vector<FieldValue> whole(band * size);
    sweep(body, source, frequencies, points, whole);

    std::vector<std::atomic<int>> matches(whole.size());
    const auto load = [&](std::size_t first, std::span<Point> some) {
      std::copy_n(&points[first], some.size(), some.begin());
    };
    const auto store = [&](std::size_t f, std::size_t first, std::span<const Point> some,
                           std::span<const FieldValue> values) {
      // The library's memory for this chunk must outlast another call on the same thread.
      const auto anywhere = [](std::size_t, std::span<Point> one) { one[0] = {1, 1}; };
      sweep_stream(body, source, std::span(frequencies).first(1), {1, anywhere, [](auto...) {}});
      for (std::size_t i = 0; i < values.size(); ++i) {
        const std::size_t index = f * points.size() + first + i;
        const bool same = some[i].rho == points[first + i].rho &&
                          values[i].axial == whole[index].axial &&
                          values[i].rel_err == whole[index].rel_err;
        matches[index] += same ? 1 : 2;
      }
    };
    sweep_stream(body, source, frequencies, {size, load, store});
    EXPECT_EQ(std::count(matches.begin(), matches.end(), 1), whole.size());
  }
}

std::vector<double> even_band(double low, double high, int count) {
  std::vector<double> frequencies(static_cast<std::size_t>(count));
  std::ranges::generate(frequencies,
                        [&, k = 0]() mutable { return low + (high - low) * k++ / (count - 1); });
  return frequencies;
}

TEST(Sweep, ADenseOneInTheShadowIsInterpolatedHonestly) {
  const std::vector<double> frequencies = even_band(57e9, 66e9, 600);
  Scenario scenario{named_body("torso"),
                    LineSource{Polarisation::hz, 0.165},
                    0,
                    {{0.165, pi}, {0.159, -1}, {30, 0.4}, {0.165, 0}}};
  const Options options{.components = true};
  std::vector<FieldValue> values(4 * frequencies.size());
  sweep(scenario.body, scenario.source, frequencies, scenario.points, values, options);
  const FieldBands bands(scenario.body, scenario.source, frequencies, scenario.points, options);
  std::vector<FieldValue> row(4);
  BatchCheck check;
  for (std::size_t f = 0; f < frequencies.size(); f += 37) {
    scenario.frequency = frequencies[f];
    check.add(scenario, std::span(values).subspan(4 * f, 4), options, 1);
    bands.evaluate(frequencies[f], row);
    EXPECT_EQ(row[0].axial, values[4 * f].axial);
    EXPECT_EQ(values[4 * f + 3].rel_err, HUGE_VAL) << "on the source";
  }
  EXPECT_EQ(check.checked, 3 * 17U);
  EXPECT_EQ(check.missed, 0U);
  EXPECT_LE(check.worst_ratio, 1);
}

TEST(Sweep, AHugeStrengthDoesNotHideTheError) {
  const std::vector<double> frequencies = even_band(1e9, 9e9, 1000);
  const Point point{0.17, 2};
  const auto solve = [&](double strength, double tolerance) {
    std::vector<FieldValue> values(frequencies.size());
    sweep(named_body("torso"), LineSource{Polarisation::ez, 0.17, 0, strength}, frequencies,
          {&point, 1}, values, {tolerance});
    return values;
  };
  const std::vector<FieldValue> huge = solve(1e200, 1e-6);
  const std::vector<FieldValue> exact = solve(1, 1e-11);
  for (std::size_t f = 0; f < frequencies.size(); ++f) {
    ASSERT_LE(std::abs(1e-200 * huge[f].axial / exact[f].axial - 1.0),
              huge[f].rel_err + exact[f].rel_err);
  }
}

TEST(Sweep, ANarrowPeakInAMeasuredTableIsNotInterpolatedAway) {
  const std::vector<double> frequencies = even_band(1e9, 1.1e9, 1001);
  const std::vector<double> measured{1e9, 1.0522e9, 1.0523e9, 1.0524e9, 1.1e9};
  const std::vector<Complex> eps{{40, 20}, {40, 20}, {44, 20}, {40, 20}, {40, 20}};
  const Scenario scenario{Cylinder(0.05, Material::tabulated(measured, eps)),
                          PlaneWave{},
                          frequencies[523],
                          {{0.04, 1}}};
  std::vector<FieldValue> values(frequencies.size());
  sweep(scenario.body, scenario.source, frequencies, scenario.points, values);
  BatchCheck check;
  check.add(scenario, {&values[523], 1}, {}, 1);
  EXPECT_EQ(check.checked, 1U);
  EXPECT_LE(check.worst_ratio, 1);
}

/// Order 26 of a rod of index 6 resonates near k0 a = 5.1, far past the orders that a lossy rod
/// needs.
TEST(Sweep, FindsAResonanceThatItsHighestFrequencyLacks) {
  const auto mismatch = [](double x) {
    const Big inner = 6.0 * arb_bessel_j(25.0, 6 * x) * arb_hankel1(26.0, x);
    return (inner - arb_bessel_j(26.0, 6 * x) * arb_hankel1(25.0, x)).value().imag();
  };
  double low = 4.9;
  double high = 5.3;
  const bool rises = mismatch(low) < 0;
  ASSERT_NE(rises, mismatch(high) < 0);
  while (high - low > 1e-12) {
    const double middle = (low + high) / 2;
    ((mismatch(middle) < 0) == rises ? low : high) = middle;
  }
  const double resonant = low / wavenumber(1);
  const std::vector<double> frequencies{resonant, 1.01 * resonant, 1.005 * resonant};
  const Cylinder body(1,
                      Material::tabulated(frequencies, std::vector<Complex>{36, {36, 9}, {36, 9}}));
  const LineSource source{Polarisation::ez, 2.5};
  const Point point{0.9, 0.1};
  std::vector<FieldValue> values(3);
  sweep(body, source, frequencies, {&point, 1}, values, {1e-5});
  const FieldValue exact = FieldPlan(body, source, resonant, {1e-10}).evaluate(point);
  EXPECT_LE(values[0].rel_err, 1e-5);
  EXPECT_LE(std::abs(values[0].axial / exact.axial - 1.0), values[0].rel_err + exact.rel_err);
}

}  // namespace
}  // namespace creepwave::testing
