#include "bodies/cylinder/absorption/cube_rules.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"
#include "numeric/gauss_rule.hpp"

namespace creepwave {
namespace {

/// The angle at which a circle meets the line at this x, or as near as it comes.
double angle_to_line(double rho, double x) {
  return std::atan2(std::sqrt(std::max(0.0, (rho - x) * (rho + x))), x);
}

/// Calls `visit(x, weight)` over the part of a chord within [least, most]. The integrand may go as
/// a root at its ends, and where a circle of one of the `squares` of a radius leaves it.
template <class Visit>
void for_each_chord_node(double square, double least, double most, std::span<const double> squares,
                         double nodes_a_metre, const Visit& visit) {
  const double half = std::sqrt(std::max(0.0, square));
  least = std::max(least, -half);
  most = std::min(most, half);
  if (least >= most) {
    return;
  }
  std::vector<double> breaks{least, most};
  for (const double own : squares) {
    const double x = std::sqrt(std::max(0.0, square - own));
    for (const double place : {-x, x}) {
      if (x > 0 && place > least && place < most) {
        breaks.push_back(place);
      }
    }
  }
  std::ranges::sort(breaks);
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    const double width = breaks[i] - breaks[i - 1];
    if (width == 0) {
      continue;
    }
    const GaussRule& rule =
        gauss_rule(std::min(most_gauss_nodes, 5 + static_cast<std::size_t>(nodes_a_metre * width)));
    for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
      // A cubic that is flat at both ends takes the roots away.
      const double t = rule.nodes[j];
      visit(breaks[i - 1] + width * (2 + t * (3 - t * t)) / 4,
            rule.weights[j] * width * 0.75 * (1 - t * t));
    }
  }
}

std::vector<BallColumn> columns_in(double radius, Vector3 least, Vector3 most, std::size_t nodes) {
  const double nodes_a_metre = static_cast<double>(nodes) / (2 * radius);
  const std::array<double, 2> ends{least.z * least.z, most.z * most.z};
  std::vector<double> squares(ends.begin(), ends.end());
  for (const double y : {least.y, most.y}) {
    squares.insert(squares.end(), {y * y, y * y + ends[0], y * y + ends[1]});
  }
  std::vector<BallColumn> columns;
  const double square = radius * radius;
  for_each_chord_node(square, least.x, most.x, squares, nodes_a_metre, [&](double x, double wide) {
    for_each_chord_node(
        square - x * x, least.y, most.y, ends, nodes_a_metre, [&](double y, double deep) {
          const double half = std::sqrt(std::max(0.0, square - x * x - y * y));
          if (least.z < half && most.z > -half) {
            columns.push_back(
                {x, y, wide * deep, std::max(least.z, -half), std::min(most.z, half)});
          }
        });
  });
  return columns;
}

}  // namespace

/// The angles go as a root from each radius at which the circle touches a side's line.
std::vector<SectionArc> section_rule(const PanelAxis& depths, double face, double side,
                                     std::size_t spare) {
  const double back = face - side;
  const double half = side / 2;
  const std::array<double, 3> touches{std::abs(back), face, half};
  const double least = std::max(0.0, back);
  const double most = std::hypot(std::max(face, -back), half);
  std::vector<SectionArc> arcs;
  for (const PanelAxis::Panel& panel : depths.panels()) {
    const double from = std::max(least, panel.from);
    const double to = std::min(most, panel.to);
    std::array<double, 7> breaks{from,
                                 to,
                                 touches[0],
                                 touches[1],
                                 touches[2],
                                 std::hypot(back, half),
                                 std::hypot(face, half)};
    std::ranges::sort(breaks);
    for (std::size_t i = 1; i < breaks.size(); ++i) {
      if (breaks[i - 1] < from || breaks[i] > to || breaks[i] == breaks[i - 1]) {
        continue;
      }
      double origin = 0;
      for (const double touch : touches) {
        origin = touch <= breaks[i - 1] ? std::max(origin, touch) : origin;
      }
      const double first = std::sqrt(breaks[i - 1] - origin);
      const double width = std::sqrt(breaks[i] - origin) - first;
      const GaussRule& rule = gauss_rule(std::min(most_gauss_nodes, panel.count / 2 + spare));
      for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
        const double root = first + (1 + rule.nodes[j]) * width / 2;
        const double rho = origin + root * root;
        const double inner = angle_to_line(rho, face);
        const double outer = angle_to_line(rho, back);
        const double across = std::asin(std::min(1.0, half / rho));
        arcs.push_back(
            {rho,
             rule.weights[j] * width * root * rho,
             {{{inner, std::min(outer, across)}, {std::max(inner, pi - across), outer}}}});
      }
    }
  }
  return arcs;
}

BallRule ball_rule(double radius, Vector3 least, Vector3 most, std::size_t nodes) {
  if (std::min({-least.x, -least.y, -least.z, most.x, most.y, most.z}) < 0) {
    return {false, columns_in(radius, least, most, nodes)};
  }
  BallRule rule{true, {}};
  Vector3 from{-radius, -radius, -radius};
  Vector3 to{radius, radius, radius};
  // Each cap is cut off what the others have left.
  for (const auto axis : {&Vector3::x, &Vector3::y, &Vector3::z}) {
    for (const bool is_upper : {false, true}) {
      const double plane = (is_upper ? most : least).*axis;
      if (std::abs(plane) < radius) {
        std::array<Vector3, 2> cap{from, to};
        cap[is_upper ? 0 : 1].*axis = plane;
        for (BallColumn column : columns_in(radius, cap[0], cap[1], nodes)) {
          column.weight = -column.weight;
          rule.columns.push_back(column);
        }
        (is_upper ? to : from).*axis = plane;
      }
    }
  }
  return rule;
}

std::vector<BallColumn> whole_ball_rule(double radius, std::size_t nodes) {
  return columns_in(radius, {-radius, -radius, -radius}, {radius, radius, radius}, nodes);
}

}  // namespace creepwave
