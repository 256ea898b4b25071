#include "bodies/sphere/degrees/spectrum.hpp"

#include <bit>
#include <numbers>
#include <numeric>

#include "numeric/gauss_rule.hpp"

namespace creepwave::sphere {
namespace {

/// The window at whose end the panels start. Before it, every degree costs less than their nodes.
constexpr std::size_t last_dense_window = 12;
/// They follow the 60 radians of the widest window's phase on a panel, and its own shape.
constexpr std::size_t panel_nodes = 32;

std::size_t dense_count(const TunedSphere& body) {
  return static_cast<std::size_t>(body.smooth_degree + window_width(last_dense_window));
}

/// They rise by the root of 2, to past the highest degree.
constexpr auto window_widths = [] {
  std::array<double, 120> widths{};
  for (std::size_t k = 0; k < widths.size(); ++k) {
    const double width =
        static_cast<double>(std::uint64_t{6} << k / 2) * (k % 2 == 0 ? 1 : std::numbers::sqrt2);
    widths[k] = static_cast<double>(static_cast<std::uint64_t>(width + 0.1));
  }
  return widths;
}();

std::size_t window_reaching(double width) {
  return static_cast<std::size_t>(
      std::lower_bound(window_widths.begin(), window_widths.end() - 8, width) -
      window_widths.begin());
}

}  // namespace

double window_width(std::size_t window) { return window_widths[window]; }

/// An erfc of the width 2 sqrt(N) / angle leaks exp(-N), and takes sqrt(N) of them to either side.
std::size_t window_for(double angle, double log_accuracy) {
  return window_reaching(4 * log_accuracy / angle);
}

std::size_t DegreeRule::count_to(const TunedSphere& body, double degree) const {
  if (is_dense || degree <= static_cast<double>(dense_count(body))) {
    return static_cast<std::size_t>(degree);
  }
  return dense_count(body) +
         panel_nodes * (window_reaching(degree - body.smooth_degree) - last_dense_window);
}

Spectrum::Spectrum(const TunedSphere& own_body, const DegreeRule& own_rule)
    : body(own_body),
      rule(own_rule),
      dense(rule.is_dense ? rule.size : std::min(rule.size, dense_count(body))),
      degrees(dense),
      weights(dense, 1) {
  std::iota(degrees.begin(), degrees.end(), 1);
  for (std::size_t panel = last_dense_window; degrees.size() < rule.size; ++panel) {
    const double cells = window_width(panel + 1) - window_width(panel);
    const GaussRule gauss = gauss_sum_rule(panel_nodes, cells);
    for (std::size_t j = 0; j < panel_nodes; ++j) {
      degrees.push_back(body.smooth_degree + window_width(panel) + 0.5 +
                        cells * (1 + gauss.nodes[j]) / 2);
      weights.push_back(cells / 2 * gauss.weights[j]);
    }
  }
  degrees.resize(rule.size);
  inverses.reserve(rule.size);
  for (const double degree : degrees) {
    inverses.push_back(split_quotient(1, degree + 1));
  }
  solve_layers(*this);
}

std::shared_ptr<const Mixtures> Spectrum::emitted(std::size_t home, Side side) const {
  return mixtures_.get({home, static_cast<std::size_t>(side), body.media.size()}, 1,
                       [&] { return mixtures_of(*this, home, side, std::nullopt); });
}

std::shared_ptr<const Mixtures> Spectrum::received(std::size_t home, Side side,
                                                   std::size_t region) const {
  return mixtures_.get({home, static_cast<std::size_t>(side), region}, 1,
                       [&] { return mixtures_of(*this, home, side, region); });
}

std::shared_ptr<const Window> Spectrum::window(std::size_t index, int log_accuracy) const {
  return windows_.get({index, log_accuracy}, 1, [&] {
    const double width = window_width(index);
    const auto first = static_cast<std::size_t>(body.smooth_degree);
    const std::size_t end = std::min(rule.size, rule.count_to(body, body.smooth_degree + width));
    if (rule.is_extended) {
      return extended_window(width, end - std::min(end, first), log_accuracy);
    }
    Window found;
    for (std::size_t i = first; i < end; ++i) {
      const double share = (degrees[i] - body.smooth_degree) / width;
      found.push_back({std::erfc((2 * share - 1) * std::sqrt(log_accuracy)) / 2});
    }
    return found;
  });
}

std::vector<Side> sides_between(const TunedSphere& body, std::size_t home, std::size_t region) {
  std::vector<Side> sides;
  if (region >= home && body.has_inner_face(home)) {
    sides.push_back(Side::inward);
  }
  if (region <= home && home > 0) {
    sides.push_back(Side::outward);
  }
  return sides;
}

std::shared_ptr<const Spectrum> Spectra::holding(DegreeRule rule) const {
  // Few sizes, so that requests share them.
  const std::size_t step = !rule.is_dense && rule.size > dense_count(body)
                               ? 4 * panel_nodes
                               : std::max<std::size_t>(32, std::bit_floor(rule.size) / 4);
  rule.size = (rule.size + step - 1) / step * step;
  rule.is_dense = rule.is_dense || rule.size <= dense_count(body);
  const std::size_t entries = rule.size * body.media.size();
  return rule.size > most_entries || entries > most_entries
             ? nullptr
             : known_.get(rule, entries, [&] { return Spectrum(body, rule); });
}

}  // namespace creepwave::sphere
