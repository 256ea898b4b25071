#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "plot/chart.hpp"

namespace creepwave::cli {

/// Levels in decibels as colour over two axes of a lattice, with a panel for each value of the
/// rest.
class ColourChart {
 public:
  enum class Geometry {
    plain,
    /// The axes are x and y, in one unit.
    cartesian,
    /// The axes are rho and phi in degrees, and are drawn as x and y.
    polar,
  };

  /// Throws InputError if the panels would be too many.
  ColourChart(const Lattice& lattice, std::size_t first, std::size_t second, Geometry geometry);

  [[nodiscard]] Figure draw(const std::vector<double>& values, const std::string& label) const;

 private:
  Axis first_;
  Axis second_;
  std::size_t first_stride_;
  std::size_t second_stride_;
  Geometry geometry_;
  std::vector<Slice> panels_;
};

/// A scale for `levels`, in decibels, that spans all but a few outliers, and at most 180 dB.
Scale colour_scale(const std::vector<double>& levels, const std::string& label);

}  // namespace creepwave::cli
