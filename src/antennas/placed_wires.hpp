#pragma once

#include <string>
#include <vector>

#include "antennas/wire/panels.hpp"
#include "bodies/cylinder/sources/currents.hpp"
#include "creepwave/antenna.hpp"

namespace creepwave {

/// Wires in the air beside a body.
class PlacedWires {
 public:
  /// Throws InputError where the model of thin wires fails for the place.
  PlacedWires(const Cylinder& body, const WireAntenna& antenna);

  /// The same for the frequency. Returns warnings.
  [[nodiscard]] std::vector<std::string> check(const TunedCylinder& body) const;

  [[nodiscard]] const WireStructure& structure() const { return structure_of(wires_); }
  [[nodiscard]] Point3 position() const { return position_; }
  /// The farthest that a wire is from the origin, and the length of them all.
  [[nodiscard]] double reach() const { return reach_; }
  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] double least_height() const { return least_height_; }

  // These take and give points from the origin, along its own rho, phi and z.
  [[nodiscard]] double height_of(Vector3 point) const;
  [[nodiscard]] Vector3 local(Point3 point) const;
  [[nodiscard]] Point3 global(Vector3 point) const;

  struct Nearest {
    /// To a wire's axis, and that wire's radius.
    double distance;
    double radius;
  };
  [[nodiscard]] Nearest nearest_to(Vector3 point) const;

  /// At the panels' nodes, with angles and heights from the origin.
  [[nodiscard]] std::vector<CurrentElement> elements(const WirePanels& panels) const;

 private:
  struct Chord {
    Vector3 start;
    Vector3 step;
    double radius;
  };

  Wires wires_;
  Point3 position_;
  double body_radius_;
  std::vector<Chord> chords_;
  double reach_ = 0;
  double length_ = 0;
  double least_height_ = HUGE_VAL;
  /// The least of a wire's height over its radius.
  double least_clearance_ = HUGE_VAL;
};

}  // namespace creepwave
