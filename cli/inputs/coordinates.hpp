#pragma once

// The third coordinate of a place is its z, but on a sphere its latitude.

#include <string>

#include "creepwave/dipole.hpp"
#include "text/quantity.hpp"

namespace creepwave::cli {

struct ThirdCoordinate {
  /// Of its option.
  std::string name;
  std::string column;
  text::Dimension dimension;
  /// How a place is written.
  std::string form;

  explicit ThirdCoordinate(const AnyBody& body);

  [[nodiscard]] bool is_latitude() const { return dimension == text::Dimension::angle; }
  /// For refusals.
  [[nodiscard]] std::string context() const {
    return name + (is_latitude() ? ", in RHO,PHI,LAT" : ", in RHO,PHI,Z");
  }
  /// Throws InputError for a latitude past a pole.
  [[nodiscard]] Point3 place(double rho, double phi, text::Quantity third) const;
  /// In the unit of its column.
  [[nodiscard]] double cell(text::Quantity third) const;
  [[nodiscard]] double cell_at(Point3 place) const;
};

}  // namespace creepwave::cli
