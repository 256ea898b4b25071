// Gauss's rule of n nodes is out by exp(-2 n u) times the integrand's size on the ellipse whose
// axes add up to exp(u) (Trefethen, Approximation Theory and Approximation Practice, theorem 19.3).

#include "bodies/cylinder/methods/quadrature/path_rule.hpp"

#include "numeric/gauss_rule.hpp"

namespace creepwave {
namespace {

constexpr double most_panel_nodes = 48;

/// The u of the largest ellipse round `panel` that holds nothing singular.
double clear_ellipse(const Integrand& integrand, const Stretch& panel) {
  double least = HUGE_VAL;
  for (const Stretch& line : integrand.singular) {
    const Complex step = line.to - line.from;
    for (const Complex near : {panel.from, panel.middle(), panel.to}) {
      const double share = step == 0.0 ? 0 : over(near - line.from, step).real();
      const Complex point = line.from + std::clamp(share, 0.0, 1.0) * step;
      least = std::min(least, modulus(point - panel.from) + modulus(point - panel.to));
    }
  }
  return std::acosh(std::clamp(least / panel.length(), 1 + 1e-12, 8.0));
}

double nodes_for(const Integrand& integrand, const Stretch& panel, double log_accuracy) {
  const double turn = integrand.rate(panel) * panel.length() / 2;
  double least = HUGE_VAL;
  double u = clear_ellipse(integrand, panel);
  for (int trial = 0; trial < 8; ++trial, u *= 0.75) {
    least = std::min(least, (log_accuracy + turn * std::sinh(u)) / (2 * u));
  }
  return std::ceil(least + 1);
}

}  // namespace

GaussPanel next_panel(const Integrand& integrand, const Stretch& rest) {
  const double log_accuracy = std::max(2.0, integrand.log_accuracy(rest.from));
  GaussPanel best{rest, static_cast<std::size_t>(most_panel_nodes)};
  double densest = HUGE_VAL;
  double share = 1;
  for (int trial = 0; trial < 80; ++trial, share *= 0.6) {
    const Stretch panel{rest.from,
                        trial == 0 ? rest.to : rest.from + share * (rest.to - rest.from)};
    const double nodes = nodes_for(integrand, panel, log_accuracy);
    if (nodes <= most_panel_nodes) {
      if (nodes / share > densest) {
        break;
      }
      densest = nodes / share;
      best = {panel, static_cast<std::size_t>(nodes)};
    }
  }
  return best;
}

std::vector<PathNode> path_rule(const Integrand& integrand, const std::vector<Complex>& corners,
                                std::size_t most) {
  std::vector<PathNode> nodes;
  for (std::size_t i = 0; i + 1 < corners.size(); ++i) {
    for (Stretch rest{corners[i], corners[i + 1]}; rest.from != rest.to && nodes.size() < most;) {
      const auto [panel, count] = next_panel(integrand, rest);
      const GaussRule& rule = gauss_rule(count);
      const Complex half = (panel.to - panel.from) / 2.0;
      for (std::size_t j = 0; j < count; ++j) {
        nodes.push_back({panel.middle() + rule.nodes[j] * half, rule.weights[j] * half});
      }
      rest.from = panel.to;
    }
  }
  return nodes;
}

}  // namespace creepwave
