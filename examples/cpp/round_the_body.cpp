// The level round a torso at 3 GHz, relative to 0 degrees: Ez of the paper's Table 1.

#include <cmath>
#include <creepwave/field.hpp>
#include <cstdio>
#include <numbers>

int main() {
  namespace cw = creepwave;
  const cw::Cylinder body(0.16, cw::Material::parse("eps=40,sigma=2"));
  const cw::LineSource source{.polarisation = cw::Polarisation::ez, .rho = 0.17};
  const cw::FieldPlan plan(body, source, 3e9);

  const auto magnitude = [&](int degrees) {
    return std::abs(plan.evaluate(cw::Point{0.18, degrees * std::numbers::pi / 180}).axial);
  };
  for (int degrees = 0; degrees <= 180; degrees += 45) {
    std::printf("%d degrees: %.1f dB\n", degrees,
                20 * std::log10(magnitude(degrees) / magnitude(0)));
  }
}
