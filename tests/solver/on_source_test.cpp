#include "creepwave/on_source.hpp"

#include <gtest/gtest.h>

#include "support/scenario.hpp"

namespace creepwave::testing {
namespace {

TEST(OnSource, IsWhereTheFieldIsNaN) {
  const Cylinder body(0.05, Material::tissue("muscle"), {{Material::constant(3), 0.04}});
  for (const double rho : {0.0, body.interfaces()[1], 0.03, 0.07}) {
    for (const double phi : {0.0, 2.0}) {
      const LineSource source{Polarisation::ez, rho, phi};
      std::vector<Point> points;
      for (const double step : {0.0, 3e-16, 2e-15, 8e-15, 1e-13}) {
        points.insert(points.end(),
                      {{rho + step * 0.05, phi}, {rho, phi + step}, {rho, phi + 2 * pi - step}});
      }
      const std::vector<FieldValue> values = FieldPlan(body, source, 1e9).evaluate(points);
      for (std::size_t i = 0; i < points.size(); ++i) {
        const bool on = is_on_source(body, source, points[i]);
        EXPECT_EQ(std::isnan(values[i].axial.real()), on) << rho << ' ' << i;
        EXPECT_EQ(is_on_source(body, Point3{rho, phi, 1}, Point3{points[i].rho, points[i].phi, 1}),
                  on);
      }
      EXPECT_TRUE(is_on_source(body, source, points[2]));
      EXPECT_FALSE(is_on_source(body, source, points[12]));
    }
  }
  EXPECT_FALSE(is_on_source(body, PlaneWave{}, Point{}));
}

TEST(OnSource, HoldsForADipole) {
  const Cylinder body(0.05, Material::tissue("muscle"));
  const Dipole dipole{.position = {0.08, 20 * pi, 0.3}};
  const std::vector<Point3> points{{0.08, 0, 0.1 + 0.2}, {0.08, 0, 0.3 + 1e-14}};
  const std::vector<DipoleField> fields = DipolePlan(body, dipole, 1e9).evaluate(points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    EXPECT_EQ(is_on_source(body, dipole.position, points[i]), i == 0);
    EXPECT_EQ(std::isnan(fields[i].e[0].real()), i == 0);
  }
}

}  // namespace
}  // namespace creepwave::testing
