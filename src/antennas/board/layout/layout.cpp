#include "antennas/board/layout/layout.hpp"

#include <fmt/format.h>

#include "numeric/constants.hpp"

namespace creepwave::board {
namespace {

/// With sides along the axes.
Ring regular_ring(Point2 centre, double corner_radius, int sides) {
  Ring ring;
  for (int corner = 0; corner < sides; ++corner) {
    const double angle = (2 * corner + 1) * pi / sides;
    ring.push_back(centre + corner_radius * Point2{std::cos(angle), std::sin(angle)});
  }
  return ring;
}

}  // namespace

/// A sheet has the same current on both its faces, so each half is a slab that ends in an open.
Complex Conductor::surface_impedance(double frequency) const {
  const Complex decay =
      Complex(1, -1) * std::sqrt(pi * frequency * vacuum_permeability * conductivity);
  return decay / conductivity * (thickness > 0 ? 0.5 / std::tanh(decay * thickness / 2.0) : 1.0);
}

/// The loss at a square edge is as if a thin sheet's integral stopped 1 / 200 of the thickness
/// short of it, where that is many skin depths, and 1 / 9 where it is few (Holloway and Kuester,
/// IEEE Trans. MTT 43, 1995, p. 2695). With the taper of `loss_matrix`, those are factors of 4
/// and 1. A sheet that is thinner than its skin depth is a plain resistive one.
std::array<double, 3> Conductor::loss_factors(double frequency) const {
  const double depths = thickness * std::sqrt(pi * frequency * vacuum_permeability * conductivity);
  const double plain = std::exp(-std::pow(depths, 4));
  return {1, (1 - plain) * (4 - 3 / (1 + std::pow(depths / 1.7, 4))), plain};
}

Polygon Gap::strip() const {
  const Point2 start = in_plane(from);
  const Point2 end = in_plane(to);
  const Point2 half = (width / 2) * left_of(end - start);
  return {{{start - half, end - half, end + half, start + half}}};
}

Complex Gap::impedance(double frequency) const {
  const double omega = 2 * pi * frequency;
  return {resistance, 1 / (omega * capacitance) - omega * inductance};
}

Box Layout::box() const {
  Box box;
  const auto take = [&](const Polygon& polygon, std::array<double, 2> z) {
    for (const Point2 point : polygon.rings.front()) {
      box.take(at_height(point, z[0]));
      box.take(at_height(point, z[1]));
    }
  };
  for (const std::vector<Prism>* prisms : {&dielectrics, &metals}) {
    for (const Prism& prism : *prisms) {
      take(prism.polygon, prism.z);
    }
  }
  for (const Gap& gap : gaps) {
    take(gap.is_upright() ? Polygon{{{gap.foot().from, gap.foot().to}}} : gap.strip(),
         {gap.from.z, gap.to.z});
  }
  return box;
}

std::string Layout::name_of_gap(std::size_t gap) const {
  const std::string_view kind = gap < ports ? "port" : "load";
  return gaps[gap].line == 0 ? fmt::format("{} {}", kind, gap < ports ? gap + 1 : gap - ports + 1)
                             : fmt::format("line {}: the {}", gaps[gap].line, kind);
}

std::string line_prefix(std::size_t line) {
  return line == 0 ? "" : fmt::format("line {}: ", line);
}

std::string in_millimetres(Point2 point) {
  return fmt::format("x = {:.6g} mm, y = {:.6g} mm", 1e3 * point.x, 1e3 * point.y);
}

Ring circle_as_ring(Point2 centre, double radius) {
  constexpr int sides = 24;
  return regular_ring(centre, radius * std::sqrt(2 * pi / sides / std::sin(2 * pi / sides)), sides);
}

/// The logarithmic capacity of a regular polygon: Polya and Szego, Isoperimetric Inequalities in
/// Mathematical Physics (1951), tables.
Ring via_as_ring(Point2 centre, double diameter) {
  const int sides = diameter <= 1e-3 ? 4 : 8;
  const double share = 1.0 / sides;
  const double capacity_per_side =
      std::tgamma(share) / (std::pow(2, 1 + 2 * share) * std::sqrt(pi) * std::tgamma(0.5 + share));
  return regular_ring(centre, diameter / (4 * capacity_per_side * std::sin(pi * share)), sides);
}

}  // namespace creepwave::board
