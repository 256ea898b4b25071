// Poynting's vector on the outer surface, and its mean over an arc by adaptive quadrature.

#include <algorithm>
#include <array>
#include <cmath>

#include "creepwave/on_source.hpp"
#include "creepwave/power.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// The side of the 4 cm^2 square over which exposure above 6 GHz is averaged.
constexpr double averaging_arc = 0.02;
constexpr int most_halvings = 30;
/// Angles whose arcs are refined together, which bounds the memory.
constexpr std::size_t block_angles = 256;

/// Gauss-Legendre with 8 points, of which these are the positive ones (DLMF 3.5(v)).
constexpr std::array gauss_nodes{0.1834346424956498, 0.525532409916329, 0.7966664774136267,
                                 0.9602898564975363};
constexpr std::array gauss_weights{0.362683783378362, 0.31370664587788727, 0.22238103445337448,
                                   0.10122853629037626};
constexpr std::size_t gauss_points = 2 * gauss_nodes.size();

struct Flow {
  double inward = 0;
  /// |E| |H| / 2
  double scale = 0;
  double error = 0;

  void add(double weight, const Flow& other) {
    inward += weight * other.inward;
    scale += weight * other.scale;
    error += weight * other.error;
  }
  [[nodiscard]] double relative_error() const {
    if (error == 0) {
      return 0;
    }
    return std::isfinite(error / scale) ? error / scale : HUGE_VAL;
  }
};

Flow flow_of(const FieldValue& field, Polarisation polarisation) {
  const double product = (field.axial * std::conj(field.azimuthal)).real() / 2;
  const double scale =
      std::abs(field.axial) * std::hypot(std::abs(field.radial), std::abs(field.azimuthal)) / 2;
  return {polarisation == Polarisation::ez ? product : -product, scale,
          std::isinf(field.rel_err) ? HUGE_VAL : field.rel_err * (2 + field.rel_err) * scale};
}

struct Panel {
  std::size_t owner;
  double from;
  double to;
  Flow integral;
};

/// A flow has twice the error of the fields, and the rule may add twice that again.
class ArcAverage {
 public:
  ArcAverage(const Cylinder& body, const Source& source, double frequency, const Options& options)
      : plan_(body, source, frequency,
              {std::max(1e-12, options.tolerance / 8), options.method, true, options.threads}),
        radius_(body.radius()),
        half_arc_(std::min(pi, averaging_arc / (2 * radius_))),
        tolerance_(options.tolerance),
        polarisation_(std::visit([](const auto& any) { return any.polarisation; }, source)),
        source_phi_(std::visit([](const auto& any) { return any.phi; }, source)) {
    source_on_surface_ = is_on_source(body, source, {radius_, source_phi_});
  }

  void evaluate(std::span<const double> angles, std::span<SurfacePower> results) const {
    std::vector<Point> centres;
    for (const double angle : angles) {
      centres.push_back({radius_, angle});
    }
    const std::vector<FieldValue> fields = plan_.evaluate(centres);
    const std::vector<Flow> integrals = integrate(angles);
    for (std::size_t i = 0; i < angles.size(); ++i) {
      const Flow local = flow_of(fields[i], polarisation_);
      results[i] = {local.inward, integrals[i].inward / (2 * half_arc_),
                    std::max(local.relative_error(), integrals[i].relative_error())};
    }
  }

 private:
  [[nodiscard]] std::vector<Flow> integrate(std::span<const double> angles) const {
    std::vector<Flow> totals(angles.size());
    std::vector<Panel> panels;
    for (std::size_t i = 0; i < angles.size(); ++i) {
      // Angles are taken from the source, and an arc is cut there, where the flow peaks.
      const double centre = std::remainder(angles[i] - source_phi_, 2 * pi);
      if (std::abs(centre) > half_arc_) {
        panels.push_back({i, centre - half_arc_, centre + half_arc_, {}});
      } else if (source_on_surface_) {
        totals[i] = {std::nan(""), 0, HUGE_VAL};
      } else {
        const double middle = half_arc_ == pi ? 0 : centre;
        panels.push_back({i, middle - half_arc_, 0, {}});
        panels.push_back({i, 0, middle + half_arc_, {}});
      }
    }
    apply_rule(panels);
    for (int halving = 1; !panels.empty(); ++halving) {
      std::vector<Panel> halves;
      for (const Panel& panel : panels) {
        const double middle = (panel.from + panel.to) / 2;
        halves.push_back({panel.owner, panel.from, middle, {}});
        halves.push_back({panel.owner, middle, panel.to, {}});
      }
      apply_rule(halves);
      std::vector<Panel> unsettled;
      for (std::size_t k = 0; k < panels.size(); ++k) {
        Flow finer = halves[2 * k].integral;
        finer.add(1, halves[2 * k + 1].integral);
        const double change = std::abs(finer.inward - panels[k].integral.inward);
        if (change > std::max(tolerance_ / 4 * finer.scale, 2 * finer.error) &&
            halving < most_halvings) {
          unsettled.insert(unsettled.end(), {halves[2 * k], halves[2 * k + 1]});
        } else {
          finer.error += change;
          totals[panels[k].owner].add(1, finer);
        }
      }
      panels = std::move(unsettled);
    }
    return totals;
  }

  void apply_rule(std::span<Panel> panels) const {
    std::vector<Point> points;
    for (const Panel& panel : panels) {
      for (std::size_t k = 0; k < gauss_points; ++k) {
        const double node = k % 2 == 0 ? gauss_nodes[k / 2] : -gauss_nodes[k / 2];
        points.push_back(
            {radius_, source_phi_ + (panel.from + panel.to + node * (panel.to - panel.from)) / 2});
      }
    }
    const std::vector<FieldValue> fields = plan_.evaluate(points);
    for (std::size_t i = 0; i < fields.size(); ++i) {
      Panel& panel = panels[i / gauss_points];
      panel.integral.add(gauss_weights[i % gauss_points / 2] * (panel.to - panel.from) / 2,
                         flow_of(fields[i], polarisation_));
    }
  }

  FieldPlan plan_;
  double radius_;
  double half_arc_;
  double tolerance_;
  Polarisation polarisation_;
  double source_phi_;
  bool source_on_surface_ = false;
};

}  // namespace

std::vector<SurfacePower> absorbed_power_density(const Cylinder& body, const Source& source,
                                                 double frequency, std::span<const double> phi,
                                                 const Options& options) {
  validate(body, source, frequency, {}, options);
  const ArcAverage average(body, source, frequency, options);
  std::vector<SurfacePower> results(phi.size());
  for (std::size_t first = 0; first < phi.size(); first += block_angles) {
    const std::size_t count = std::min(block_angles, phi.size() - first);
    average.evaluate(phi.subspan(first, count), std::span(results).subspan(first, count));
  }
  return results;
}

}  // namespace creepwave
