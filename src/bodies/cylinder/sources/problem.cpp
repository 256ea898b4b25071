#include "bodies/cylinder/sources/problem.hpp"

namespace creepwave {
namespace {

AxialSource unit_source(const Cylinder& cylinder, const TunedCylinder& body,
                        const LineSource& line) {
  return LineCurrent{source_site(cylinder, body, line.rho)};
}

AxialSource unit_source(const Cylinder& /*cylinder*/, const TunedCylinder& /*body*/,
                        const PlaneWave& /*wave*/) {
  return IncomingPlane{};
}

}  // namespace

void check_angle_and_strength(double phi, Complex strength) {
  if (!std::isfinite(phi) || !std::isfinite(std::abs(strength))) {
    throw InputError("the source's angle and strength must be finite");
  }
}

Problem::Problem(const Cylinder& cylinder, const Source& given, double frequency)
    : body(cylinder, frequency) {
  std::visit(
      [&](const auto& any) {
        check_angle_and_strength(any.phi, any.strength);
        polarisation = any.polarisation;
        source = unit_source(cylinder, body, any);
      },
      given);
  site = std::visit([](const auto& any) { return any.site(); }, source);
}

void Problem::tune(const Cylinder& cylinder, double frequency) {
  body.tune(cylinder, frequency);
  if (site) {
    check_radius(body, site->rho, "the source");
  }
}

}  // namespace creepwave
