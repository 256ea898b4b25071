// Poynting's vector on the outer surface, and its mean over an arc by adaptive quadrature.

#include <algorithm>
#include <array>
#include <cmath>

#include "bodies/cylinder/plans/frame.hpp"
#include "creepwave/on_source.hpp"
#include "creepwave/power.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// The side of the 4 cm^2 square over which exposure above 6 GHz is averaged.
constexpr double averaging_arc = 0.02;
/// A panel is then 1e-9 of the arc. What has not settled stays in the error.
constexpr int most_halvings = 30;
/// About how many panels are refined together, which bounds the memory.
constexpr double block_panels = 1024;

// Two rules can agree by chance on a flow that neither resolves, so a first panel spans at most
// this many radians of its fastest ripple, and this many times its distance from the source. At
// either limit the rule is good to about 3 digits, and on the halves to at least 2 more.
constexpr double most_panel_phase = 20;
constexpr double most_panel_reach = 4;
/// A wave that has lost this many nepers is below every tolerance.
constexpr double spent_log_accuracy = 30;

/// Gauss-Legendre with 8 points, of which these are the positive ones (DLMF 3.5(v)).
constexpr std::array gauss_nodes{0.1834346424956498, 0.525532409916329, 0.7966664774136267,
                                 0.9602898564975363};
constexpr std::array gauss_weights{0.362683783378362, 0.31370664587788727, 0.22238103445337448,
                                   0.10122853629037626};
constexpr std::size_t gauss_points = 2 * gauss_nodes.size();

struct Flow {
  double inward = 0;
  /// |E| |H| / 2, or its floor.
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

struct Panel {
  std::size_t owner;
  double from;
  double to;
  Flow integral;
};

class ArcAverage {
 public:
  ArcAverage(const Cylinder& body, const Source& source, double frequency, const Options& options,
             double field_tolerance)
      : plan_(body, source, frequency, {field_tolerance, options.method, true, options.threads}),
        problem_(body, source, frequency),
        frame_(body, problem_, source, true),
        radius_(body.radius()),
        half_arc_(std::min(pi, averaging_arc / (2 * radius_))),
        tolerance_(options.tolerance),
        polarisation_(std::visit([](const auto& any) { return any.polarisation; }, source)),
        source_phi_(std::visit([](const auto& any) { return any.phi; }, source)) {
    source_on_surface_ = is_on_source(body, source, {radius_, source_phi_});
    if (const auto* line = std::get_if<LineSource>(&source)) {
      source_height_ = std::log(line->rho / radius_);
    }
  }
  ArcAverage(const ArcAverage&) = delete;
  ArcAverage& operator=(const ArcAverage&) = delete;

  [[nodiscard]] std::vector<SurfacePower> evaluate(std::span<const double> angles) const {
    const double panels = 4 + 2 * half_arc_ * ripple(0) / most_panel_phase;
    const auto block = static_cast<std::size_t>(std::ceil(block_panels / panels));
    std::vector<SurfacePower> results(angles.size());
    for (std::size_t first = 0; first < angles.size(); first += block) {
      const std::size_t count = std::min(block, angles.size() - first);
      evaluate_block(angles.subspan(first, count), std::span(results).subspan(first, count));
    }
    return results;
  }

 private:
  void evaluate_block(std::span<const double> angles, std::span<SurfacePower> results) const {
    std::vector<Point> centres;
    for (const double angle : angles) {
      centres.push_back({radius_, angle});
    }
    const std::vector<FieldValue> fields = plan_.evaluate(centres);
    const std::vector<Flow> integrals = integrate(angles);
    for (std::size_t i = 0; i < angles.size(); ++i) {
      const Flow local = flow_of(fields[i], angles[i]);
      results[i] = {local.inward, integrals[i].inward / (2 * half_arc_),
                    std::max(local.relative_error(), integrals[i].relative_error())};
      // The mean's infinite error would hide this figure's miss.
      if (std::isnan(results[i].averaged) && local.relative_error() > tolerance_) {
        results[i].local = std::nan("");
      }
    }
  }

  /// A field's error is relative to its floor where it is below that, so the product's is larger.
  [[nodiscard]] Flow flow_of(const FieldValue& field, double phi) const {
    const bool electric = polarisation_ == Polarisation::ez;
    const double axial_floor =
        std::abs(frame_.amplitude()) * frame_.floor({radius_, phi - source_phi_, 0});
    const double transverse_floor =
        axial_floor * (electric ? 1 / vacuum_impedance : vacuum_impedance);
    const double axial = std::abs(field.axial);
    const double transverse = std::hypot(std::abs(field.radial), std::abs(field.azimuthal));
    // On a bare conductor the tangential E is zero, and so is the flow.
    const bool shielded =
        problem_.body.field_regions() == 1 && problem_.body.core == Core::conductor;
    const double axial_error = field.rel_err * std::max(axial, axial_floor);
    const double transverse_error = field.rel_err * std::max(transverse, transverse_floor);
    const double error =
        (axial_error * (transverse + transverse_error) + axial * transverse_error) / 2;
    const double product = (field.axial * std::conj(field.azimuthal)).real() / 2;
    const double scale = std::max(axial * transverse, axial_floor * transverse_floor) / 2;
    if (shielded && !std::isnan(axial)) {
      return {0, scale, 0};
    }
    return {electric ? product : -product, scale, std::isinf(field.rel_err) ? HUGE_VAL : error};
  }

  /// The most radians that the flow turns in a radian, from `gap` radians off the source onward:
  /// twice the highest order that gets there.
  [[nodiscard]] double ripple(double gap) const {
    const TunedCylinder& body = problem_.body;
    // From outside, an order above k0 a loses about source_height_ nepers for each unit more.
    const double driven =
        source_height_ > 0 ? body.size() + spent_log_accuracy / source_height_ : HUGE_VAL;
    double order = body.size();
    for (std::size_t r = 1; r < body.field_regions(); ++r) {
      const Complex z = body.argument(r, body.radii[r - 1]);
      if (z.imag() * gap < spent_log_accuracy &&
          z.real() > 2 * z.imag()) {  // or else it dies within a turn
        order = std::max(order, std::min(z.real(), driven));
      }
    }
    return 2 * order;
  }

  /// Halves an arc, which does not hold the source within it, until the rule resolves each part.
  void add_panels(std::size_t owner, double from, double to, std::vector<Panel>& panels) const {
    const double gap =
        std::min({std::abs(from), std::abs(to), 2 * pi - std::abs(from), 2 * pi - std::abs(to)});
    const double middle = (from + to) / 2;
    const double longest = std::min(most_panel_reach * std::hypot(gap, source_height_),
                                    most_panel_phase / ripple(gap));
    if (to - from > longest && from < middle && middle < to) {
      add_panels(owner, from, middle, panels);
      add_panels(owner, middle, to, panels);
    } else {
      panels.push_back({owner, from, to, {}});
    }
  }

  [[nodiscard]] std::vector<Flow> integrate(std::span<const double> angles) const {
    std::vector<Flow> totals(angles.size());
    std::vector<Panel> panels;
    for (std::size_t i = 0; i < angles.size(); ++i) {
      // Angles are taken from the source, and an arc is cut there, where the flow peaks.
      const double centre = std::remainder(angles[i] - source_phi_, 2 * pi);
      if (std::abs(centre) > half_arc_) {
        add_panels(i, centre - half_arc_, centre + half_arc_, panels);
      } else if (source_on_surface_) {
        totals[i] = {std::nan(""), 0, HUGE_VAL};
      } else {
        const double middle = half_arc_ == pi ? 0 : centre;
        add_panels(i, middle - half_arc_, 0, panels);
        add_panels(i, 0, middle + half_arc_, panels);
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
        // The change is the coarser rule's error, so it is above the finer's. The fields take a
        // quarter of the tolerance, and this another; within twice their error it is only noise.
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
                         flow_of(fields[i], points[i].phi));
    }
  }

  FieldPlan plan_;
  Problem problem_;
  Frame frame_;
  double radius_;
  double half_arc_;
  double tolerance_;
  Polarisation polarisation_;
  double source_phi_;
  bool source_on_surface_ = false;
  /// ln(rho / a): how far the source is from the surface, in radians.
  double source_height_ = HUGE_VAL;
};

}  // namespace

std::vector<SurfacePower> absorbed_power_density(const Cylinder& body, const Source& source,
                                                 double frequency, std::span<const double> phi,
                                                 const Options& options) {
  validate(body, source, frequency, {}, options);
  // A flow has twice the error of the fields, and the rule may add twice that again.
  constexpr double tightest = 1e-12;
  const double usual = std::max(tightest, options.tolerance / 8);
  std::vector<SurfacePower> results =
      ArcAverage(body, source, frequency, options, usual).evaluate(phi);

  // That falls short where only one of E and H is below its floor.
  std::vector<std::size_t> missed;
  std::vector<double> angles;
  for (std::size_t i = 0; i < phi.size() && usual > tightest; ++i) {
    if (results[i].rel_err > options.tolerance && std::isfinite(results[i].rel_err)) {
      missed.push_back(i);
      angles.push_back(phi[i]);
    }
  }
  if (!missed.empty()) {
    const std::vector<SurfacePower> better =
        ArcAverage(body, source, frequency, options, tightest).evaluate(angles);
    for (std::size_t k = 0; k < missed.size(); ++k) {
      if (better[k].rel_err < results[missed[k]].rel_err) {
        results[missed[k]] = better[k];
      }
    }
  }
  return results;
}

}  // namespace creepwave
