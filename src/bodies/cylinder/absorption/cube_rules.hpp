#pragma once

#include <vector>

#include "bodies/cylinder/absorption/panel_axis.hpp"
#include "numeric/vector3.hpp"

namespace creepwave {

/// A node of a rule over the radius. It stands for the angles whose sizes lie in either range.
struct SectionArc {
  double rho;
  /// Times the radius.
  double weight;
  std::array<std::array<double, 2>, 2> angles;
};

/// Over the cross-section of a cube whose outer face is centred at radius `face` and angle 0, as
/// far as `depths` reaches. Each stretch gets `spare` more nodes than half its panel's.
std::vector<SectionArc> section_rule(const PanelAxis& depths, double face, double side,
                                     std::size_t spare);

/// A node of a rule over x and y, with its range of z.
struct BallColumn {
  double x;
  double y;
  double weight;
  double from;
  double to;
};

/// Over the part of a ball about the origin that lies in a box.
struct BallRule {
  /// If so, the columns are those of the rest of the ball, with negative weights.
  bool adds_whole = false;
  std::vector<BallColumn> columns;
};

/// A whole diameter gets `nodes`.
BallRule ball_rule(double radius, Vector3 least, Vector3 most, std::size_t nodes);
std::vector<BallColumn> whole_ball_rule(double radius, std::size_t nodes);

}  // namespace creepwave
