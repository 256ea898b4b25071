#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "antennas/board/layout/plane.hpp"
#include "creepwave/material.hpp"
#include "numeric/vector3.hpp"

namespace creepwave::board {

inline Point2 in_plane(Vector3 point) { return {point.x, point.y}; }
inline Vector3 at_height(Point2 point, double z) { return {point.x, point.y, z}; }
inline std::array<double, 3> components(Vector3 a) { return {a.x, a.y, a.z}; }

/// With its sides along the board's axes.
struct Box {
  Vector3 low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  Vector3 high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

  void take(Vector3 point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y), std::min(low.z, point.z)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y), std::max(high.z, point.z)};
  }
  [[nodiscard]] Vector3 middle() const { return 0.5 * (low + high); }
  [[nodiscard]] Vector3 sides() const { return high - low; }
  [[nodiscard]] double diagonal() const { return length_of(sides()); }
};

/// A polygon from one height to another, which are the same for a sheet.
struct Prism {
  Polygon polygon;
  std::array<double, 2> z;
  /// Among Layout::media for a dielectric, and among Layout::conductors for metal.
  std::size_t material = 0;
  /// Of the file, or 0 for what no one line draws.
  std::size_t line = 0;

  [[nodiscard]] bool is_sheet() const { return z[0] == z[1]; }
};

struct Conductor {
  /// In S/m.
  double conductivity = HUGE_VAL;
  /// Of a sheet; 0 for a solid, whose current is on one side of its surface.
  double thickness = 0;

  bool operator==(const Conductor&) const = default;
  /// In ohms for a square, as R - iX.
  [[nodiscard]] Complex surface_impedance(double frequency) const;
  /// Of that impedance, for each of the three weights of `loss_matrix`.
  [[nodiscard]] std::array<double, 3> loss_factors(double frequency) const;
};

/// A metal strip with a uniform field along it: a port, or a load.
struct Gap {
  /// On one board.
  static constexpr std::size_t most = 64;
  static constexpr std::array resistances{0.0, 1e9};
  static constexpr std::array inductances{0.0, 1e-2};
  static constexpr std::array capacitances{1e-17, 1e-3};

  Vector3 from;
  Vector3 to;
  double width = 0;
  /// In series, in ohms, H and F. A capacitance of infinity is none.
  double resistance = 0;
  double inductance = 0;
  double capacitance = HUGE_VAL;
  std::size_t line = 0;

  [[nodiscard]] bool is_upright() const { return from.z != to.z; }
  /// Where an upright one stands.
  [[nodiscard]] Segment foot() const {
    return {{from.x - width / 2, from.y}, {from.x + width / 2, from.y}};
  }
  /// Of one in the plane.
  [[nodiscard]] Polygon strip() const;
  /// In ohms, as R - iX.
  [[nodiscard]] Complex impedance(double frequency) const;
};

/// A board as it is drawn, in m and along its own axes.
struct Layout {
  std::vector<Prism> dielectrics;
  std::vector<Prism> metals;
  /// The ports, and then the loads.
  std::vector<Gap> gaps;
  std::size_t ports = 0;
  /// The first of each is air, and a perfect conductor.
  std::vector<Material> media{Material::air()};
  std::vector<Conductor> conductors{{}};
  /// For each medium, as the file names it.
  std::vector<std::string> media_texts{"air"};
  std::vector<std::string> warnings;
  /// Of the widest cavity between stitched planes that is drawn as solid.
  double unstitched_radius = 0;
  /// Its user cannot draw it more plainly, so its first mesh may take twice the memory.
  bool is_imported = false;

  [[nodiscard]] Box box() const;
  /// Points that are nearer than this are one.
  [[nodiscard]] double resolution() const { return 2e-5 * box().diagonal(); }
  /// Each conductor has three terms of loss: that of its surface, and two of its edges.
  [[nodiscard]] std::size_t loss_terms() const { return 3 * conductors.size(); }
  [[nodiscard]] Complex loss_impedance(std::size_t term, double frequency) const {
    const Conductor& own = conductors[term / 3];
    return own.surface_impedance(frequency) * own.loss_factors(frequency)[term % 3];
  }
  /// "line 12: the port".
  [[nodiscard]] std::string name_of_gap(std::size_t gap) const;
};

/// "line 12: ", or nothing for 0.
std::string line_prefix(std::size_t line);

/// "x = 1 mm, y = 2 mm".
std::string in_millimetres(Point2 point);

/// A regular polygon of the same area.
Ring circle_as_ring(Point2 centre, double radius);
/// A regular polygon of the same capacitance and inductance.
Ring via_as_ring(Point2 centre, double diameter);

}  // namespace creepwave::board
