#include "bodies/sphere/dose/panels.hpp"

#include "numeric/gauss_rule.hpp"

namespace creepwave::sphere {
namespace {

class PanelMaker {
 public:
  PanelMaker(const Scene& scene, double log_accuracy)
      : scene_(scene), body_(scene.body()), log_accuracy_(log_accuracy) {
    for (const Feature& feature : scene.features) {
      const double radius = length_of(feature.position);
      sources_.push_back({radius, feature.softness, nepers_below_surface(radius)});
    }
  }

  void add(std::size_t region, double low, double high, std::vector<Panel>& panels) const {
    const double half = (high - low) / 2;
    const double phase = half * body_.wavenumber * std::abs(body_.media[region].index);
    const std::array depths{nepers_below_surface(high), nepers_below_surface(low)};
    // A sphere focuses what comes in, at most to a wavelength.
    const double focusing =
        2 * std::log(1 + std::min(body_.smooth_degree, body_.radii.front() / low - 1));
    double nodes = 0;
    for (const auto& [radius, softness, depth] : sources_) {
      const double wanted =
          log_accuracy_ +
          std::min(0.0, focusing - 2 * std::max({0.0, depths[0] - depth, depth - depths[1]}));
      if (wanted < -log_accuracy_ / 2 - 4) {
        continue;
      }
      // Bernstein's ellipse that reaches the source.
      const Complex place((radius - low) / half - 1, softness / half);
      const double size = (std::abs(place - 1.0) + std::abs(place + 1.0)) / 2;
      nodes = std::max({nodes, 3.0, 1 + wanted / std::acosh(std::max(size, 1.001)),
                        1 + 1.2 * phase + std::max(0.0, wanted) / std::log(4 + 3 / phase)});
    }
    if (nodes > static_cast<double>(most_panel_nodes) && half > 1e-6 * high) {
      add(region, low + half, high, panels);
      add(region, low, low + half, panels);
    } else if (nodes > 0) {
      panels.emplace_back(region, low, high,
                          std::min(most_panel_nodes, static_cast<std::size_t>(std::ceil(nodes))));
    }
  }

 private:
  /// What a field loses on its straight way down from the tissue's surface.
  [[nodiscard]] double nepers_below_surface(double radius) const {
    double sum = 0;
    for (std::size_t region = scene_.tissue.first_region(); region < body_.media.size(); ++region) {
      const double low = std::max(radius, body_.has_inner_face(region) ? body_.radii[region] : 0);
      sum += body_.wavenumber * body_.media[region].index.imag() *
             std::max(0.0, body_.radii[region - 1] - low);
    }
    return sum;
  }

  const Scene& scene_;
  const TunedSphere& body_;
  double log_accuracy_;
  /// Of each feature: its radius, its softness, and its depth in nepers.
  std::vector<std::array<double, 3>> sources_;
};

}  // namespace

Panel::Panel(std::size_t own_region, double own_low, double own_high, std::size_t nodes)
    : region(own_region), low(own_low), high(own_high) {
  for (const double node : gauss_rule(nodes).nodes) {
    radii.push_back((low + high) / 2 + (high - low) / 2 * node);
  }
}

std::vector<Panel> panels_for(const Scene& scene, double log_accuracy) {
  const TunedSphere& body = scene.body();
  const PanelMaker maker(scene, log_accuracy);
  std::vector<Panel> panels;
  for (std::size_t region = 1; region < body.media.size(); ++region) {
    if (scene.absorbs(region)) {
      maker.add(region, body.has_inner_face(region) ? body.radii[region] : 0,
                body.radii[region - 1], panels);
    }
  }
  return panels;
}

}  // namespace creepwave::sphere
