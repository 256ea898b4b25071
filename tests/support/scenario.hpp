#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "creepwave/field.hpp"
#include "numeric/constants.hpp"

namespace creepwave::testing {

inline double radians(double degrees) { return degrees * pi / 180; }
inline double wavenumber(double frequency) { return 2 * pi * frequency / speed_of_light; }

struct Scenario {
  Cylinder body;
  Source source;
  double frequency;
  std::vector<Point> points;

  [[nodiscard]] Polarisation polarisation() const;
  [[nodiscard]] std::vector<FieldValue> solve(double tolerance,
                                              Method method = Method::automatic) const;
  [[nodiscard]] std::string describe() const;
};

/// A field known to be right, and the floor of the accuracy promise there.
struct ExactField {
  Complex axial;
  Complex radial;
  Complex azimuthal;
  double floor = 0;
};

/// The error as the accuracy promise defines it.
double error_of(const FieldValue& value, const ExactField& exact, Polarisation polarisation,
                bool components = true);

/// Draws that are the same with every standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11) * 0x1p-53;
  }
  double log_uniform(double low, double high) { return low * std::pow(high / low, uniform(0, 1)); }
  std::size_t below(std::size_t count) { return engine_() % count; }
  bool chance(double probability) { return uniform(0, 1) < probability; }
  Polarisation polarisation() { return chance(0.5) ? Polarisation::ez : Polarisation::hz; }
  Material tissue();

 private:
  std::mt19937_64 engine_;
};

/// A scenario with k0 a in a range, rich in awkward cases: lossless, metallic and magnetic media,
/// thin layers, and points on and beside interfaces, on the axis and at zeros of J.
Scenario awkward_scenario(Random& random, double least_size, double most_size, std::size_t points);

/// The parts of an awkward scenario. A radius may lie in a conducting core.
Cylinder awkward_body(Random& random, double radius, double frequency);
double awkward_radius(Random& random, const Cylinder& body, double frequency);
double awkward_angle(Random& random);

/// The program's options for a body at one frequency, exact to the last bit.
std::string describe_body(const Cylinder& body, double frequency);

/// Up to `most_layers` layers of tissue, cloth and air of everyday size, from 0.4 to 20 GHz.
Scenario everyday_scenario(Random& random, std::size_t most_layers);

/// A radius well inside a region, or just outside the body for region 0.
double radius_in(Random& random, const Cylinder& body, std::size_t region);

}  // namespace creepwave::testing
