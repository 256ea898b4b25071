#pragma once

#include <optional>
#include <vector>

#include "creepwave/exposure.hpp"

namespace creepwave {

/// The mass in kg of a quantity's cube, or 0 for a square.
double cube_mass(ExposureQuantity quantity);
/// In m.
double square_side(ExposureQuantity quantity);

/// The regions of a body that have a mass.
class Tissue {
 public:
  /// Throws InputError if there is none, or if a region beneath it lacks a density.
  Tissue(const Cylinder& body, double frequency);

  /// Throws InputError if the body is too small for the cube or square.
  void check_room(ExposureQuantity quantity) const;

  /// The outermost region, and its outer radius.
  [[nodiscard]] std::size_t first_region() const { return first_; }
  [[nodiscard]] double surface() const { return radii_[first_ - 1]; }
  /// The radius of a metal core, or 0.
  [[nodiscard]] double bottom() const { return bottom_; }
  [[nodiscard]] const std::vector<double>& interfaces() const { return radii_; }
  [[nodiscard]] std::size_t region_at(double rho) const;
  /// 0 where it is not tissue.
  [[nodiscard]] double density(std::size_t region) const { return densities_[region]; }
  /// Of the regions that have one.
  [[nodiscard]] double least_density() const;

  /// In a cube whose outer face is centred at radius `face`.
  [[nodiscard]] double mass_in(double face, double side) const;
  /// With its outer face on the surface, a larger cube's inner edges would stand outside.
  [[nodiscard]] double largest_side() const { return 1.6 * surface(); }

 private:
  std::vector<double> radii_;
  std::vector<double> densities_;
  std::size_t first_ = 0;
  double bottom_ = 0;
};

}  // namespace creepwave
