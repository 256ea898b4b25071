#pragma once

#include <cstddef>
#include <vector>

#include "bodies/cylinder/layers/complex_mode.hpp"

namespace creepwave {

/// Every zero in nu of cross(inner mode, H1_nu) on the surface, below a height, by rising Im nu.
struct PoleSet {
  std::vector<Complex> orders;
  double height = 0;
};

/// The core's wave for an order: J where that is past the core's turning point, else H2.
CoreWave core_wave_for(const TunedCylinder& body, Complex nu);

/// About Im nu of the creeping wave `index`, counted from 1, for a body that is not small.
double creeping_height(double size, double index);

/// At least `count` poles, and all up to `least_height`. There are fewer if the body has too
/// little contrast to have them, or if `budget` calls of bessel_functions cannot show the set
/// complete.
PoleSet find_poles(const TunedCylinder& body, Polarisation polarisation, std::size_t count,
                   double least_height, std::size_t budget);

}  // namespace creepwave
