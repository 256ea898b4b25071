#include "inputs/coordinates.hpp"

#include <cmath>

namespace creepwave::cli {

ThirdCoordinate::ThirdCoordinate(const AnyBody& body)
    : name(body.is_sphere() ? "lat" : "z"),
      column(body.is_sphere() ? "lat_deg" : "z_m"),
      dimension(body.is_sphere() ? text::Dimension::angle : text::Dimension::length),
      form(body.is_sphere() ? "RHO[,PHI[,LAT]]" : "RHO[,PHI[,Z]]") {}

Point3 ThirdCoordinate::place(double rho, double phi, text::Quantity third) const {
  return is_latitude() ? on_sphere(rho, phi, text::to_radians(third))
                       : Point3{rho, phi, third.value};
}

double ThirdCoordinate::cell(text::Quantity third) const {
  return is_latitude() ? text::to_degrees(third) : third.value;
}

double ThirdCoordinate::cell_at(Point3 place) const {
  return is_latitude() ? text::to_degrees({std::atan2(place.z, place.rho), true}) : place.z;
}

}  // namespace creepwave::cli
