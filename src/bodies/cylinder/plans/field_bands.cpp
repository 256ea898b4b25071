#include "bodies/cylinder/plans/field_bands.hpp"

#include <algorithm>
#include <optional>

#include "bodies/band_checks.hpp"
#include "bodies/cylinder/plans/frame.hpp"
#include "bodies/cylinder/plans/lane_sweep.hpp"
#include "bodies/cylinder/shape.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

using FieldBand = FieldBands::Band;
using FieldCurve = FieldBands::Curve;
using Samples = decltype(FieldBand::samples);

constexpr SweepRules field_sweep_rules{.least_degree = 16, .most_degree = 64, .least_gain = 4};

/// The shortest way through the air, round the body if need be. That of a plane wave starts level
/// with the axis. Taking its phase out only smooths a curve.
double way_round(const Problem& problem, const Observer& observer) {
  const double radius = problem.body.radii.front();
  const double rho = std::max(observer.rho, radius);
  const double source = problem.site ? std::max(problem.site->rho, radius) : HUGE_VAL;
  const double arc = observer.angle - std::acos(radius / rho) - std::acos(radius / source);
  const auto tangent = [&](double from) { return std::sqrt((from - radius) * (from + radius)); };
  if (arc > 0) {
    return tangent(rho) + radius * arc + (problem.site ? tangent(source) : 0);
  }
  return problem.site ? std::abs(std::polar(rho, observer.angle) - source)
                      : -rho * std::cos(observer.angle);
}

class BandMaker {
 public:
  BandMaker(const Cylinder& body, const Source& source, std::span<const Point> points,
            const Options& options, double any_frequency)
      : body_(body),
        source_(source),
        points_(points),
        options_(options),
        observers_(points.size()) {
    const Problem problem(body, source, any_frequency);
    const Frame frame(body, problem, source, options.components);
    for (std::size_t i = 0; i < points.size(); ++i) {
      frame.place(points[i], observers_[i]);
      delays_.push_back(2 * pi / speed_of_light * way_round(problem, observers_[i]));
    }
  }

  [[nodiscard]] const std::vector<double>& delays() const { return delays_; }

  [[nodiscard]] std::vector<FieldBand> cover(std::span<const double> sorted) const {
    const CylinderShape shape(body_);
    return cover_with_bands<FieldBand>(
        sorted, field_sweep_rules, hazards_of(shape, 1e-14), options_.threads,
        [this](const BandTrial& trial, std::optional<FieldBand>& band) {
          return fit(trial, band);
        });
  }

 private:
  BandFit fit(const BandTrial& trial, std::optional<FieldBand>& band) const {
    Samples samples =
        sample_band(trial.nodes, band ? std::move(band->samples) : Samples(),
                    [this](std::span<const double> frequencies) { return sample(frequencies); });
    band = FieldBand{trial.nodes, curves_of(trial.nodes, samples), std::move(samples)};
    // A higher degree would then add little.
    return truncated_share(*band) * static_cast<double>(trial.frequencies.size()) <
                   static_cast<double>(trial.nodes.nodes().size())
               ? BandFit::converged
               : BandFit::partial;
  }

  [[nodiscard]] Samples sample(std::span<const double> frequencies) const {
    Options options = options_;
    // Interpolation magnifies errors up to 3.6 times, and a curve's size varies.
    options.tolerance = std::min(options.tolerance, 1e-4) / 10;
    constexpr std::size_t job_nodes = 8;
    Samples found(frequencies.size());
    for_each_job((found.size() + job_nodes - 1) / job_nodes, options.threads, [&](std::size_t job) {
      const std::size_t first = job * job_nodes;
      const std::size_t count = std::min(job_nodes, found.size() - first);
      std::vector<FieldValue> values(count * points_.size());
      sweep_in_lanes(body_, source_, frequencies.subspan(first, count), points_, values, options);
      for (std::size_t j = 0; j < count; ++j) {
        const auto row = std::span(values).subspan(j * points_.size(), points_.size());
        found[first + j].assign(row.begin(), row.end());
      }
    });
    return found;
  }

  [[nodiscard]] std::vector<FieldCurve> curves_of(const ChebyshevBand& band,
                                                  const Samples& samples) const {
    const std::span<const double> nodes = band.nodes();
    Problem problem(body_, source_, nodes.front());
    Frame frame(body_, problem, source_, options_.components);
    const double impedance =
        problem.polarisation == Polarisation::ez ? 1 / vacuum_impedance : vacuum_impedance;
    std::vector<FieldCurve> curves(points_.size());
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      problem.tune(body_, nodes[j]);
      frame.tune();
      for (std::size_t i = 0; i < points_.size(); ++i) {
        const FieldValue& sample = samples[j][i];
        // Errors are relative to the true size, or to the floor. The phases round too.
        const double share =
            sample.rel_err < 0.01
                ? 1.02 * sample.rel_err + 8 * roundoff * nodes.back() * std::abs(delays_[i])
                : HUGE_VAL;
        const double floor = std::abs(frame.amplitude()) * frame.floor(observers_[i]);
        const Complex undelay = std::polar(1.0, (nodes.front() - nodes[j]) * delays_[i]);
        const double transverse = std::hypot(std::abs(sample.radial), std::abs(sample.azimuthal));
        auto& parts = curves[i].parts;
        parts[0].push_back(
            {sample.axial * undelay, share * std::max(std::abs(sample.axial), floor)});
        if (options_.components) {
          parts[1].push_back(
              {sample.radial * undelay, share * std::max(transverse, impedance * floor)});
          parts[2].push_back({sample.azimuthal * undelay, 0});
        }
      }
    }
    for (std::size_t i = 0; i < points_.size(); ++i) {
      FieldCurve& curve = curves[i];
      curve.method = samples[nodes.size() / 2][i].method;
      // Twice, since a faint wave that is too short for the nodes is spread over all the terms.
      for (std::size_t part = 0; part < (options_.components ? 3U : 1U); ++part) {
        curve.truncations[part > 0 ? 1 : 0] += 2 * band.truncation(curve.parts[part]);
      }
    }
    return curves;
  }

  /// Of the values, those that would miss the tolerance for want of terms and not of digits.
  [[nodiscard]] double truncated_share(const FieldBand& band) const {
    double count = 0;
    for (const FieldCurve& curve : band.curves) {
      for (std::size_t field = 0; field < (options_.components ? 2U : 1U); ++field) {
        for (std::size_t j = 0; j < curve.parts[field].size(); ++j) {
          const Bounded& sample = curve.parts[field][j];
          const double size =
              std::abs(sample.value) + (field > 0 ? std::abs(curve.parts[2][j].value) : 0);
          const double room = options_.tolerance * size / 2;
          count += 3 * sample.error < room && room < curve.truncations[field] ? 1 : 0;
        }
      }
    }
    return count / static_cast<double>(band.curves.size() * band.nodes.nodes().size());
  }

  const Cylinder& body_;
  const Source& source_;
  std::span<const Point> points_;
  const Options& options_;
  std::vector<Observer> observers_;
  std::vector<double> delays_;
};

double error_over_least(double error, double size) {
  return size > error && size < HUGE_VAL ? error / (size - error) + final_rounding : HUGE_VAL;
}

}  // namespace

FieldBands::FieldBands(const Cylinder& body, const Source& source,
                       std::span<const double> frequencies, std::span<const Point> points,
                       const Options& options)
    : components_(options.components) {
  // Below this tolerance the samples would need double-double.
  if (options.method == Method::automatic && options.tolerance >= 1e-9 && !points.empty() &&
      frequencies.size() > field_sweep_rules.least_gain * field_sweep_rules.least_degree &&
      std::ranges::none_of(frequencies, [](double any) { return std::isnan(any); })) {
    std::vector<double> sorted(frequencies.begin(), frequencies.end());
    std::ranges::sort(sorted);
    const BandMaker maker(body, source, points, options, sorted.front());
    delays_ = maker.delays();
    bands_ = maker.cover(sorted);
  }
}

void FieldBands::evaluate(double frequency, std::span<FieldValue> values) const {
  const auto band = std::ranges::partition_point(
      bands_, [&](const Band& any) { return any.nodes.nodes().back() < frequency; });
  if (band == bands_.end() || !(frequency >= band->nodes.nodes().front())) {
    std::ranges::fill(values, FieldValue{0, 0, 0, HUGE_VAL, Method::series});
    return;
  }
  const std::vector<double> weights = band->nodes.weights(frequency);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Curve& curve = band->curves[i];
    const Complex delay = std::polar(1.0, (frequency - band->nodes.nodes().front()) * delays_[i]);
    const Bounded axial = interpolate(weights, curve.parts[0]);
    FieldValue& value = values[i] = {
        axial.value * delay, 0, 0,
        error_over_least(axial.error + curve.truncations[0], modulus(axial.value)), curve.method};
    if (components_) {
      const Bounded radial = interpolate(weights, curve.parts[1]);
      const Bounded azimuthal = interpolate(weights, curve.parts[2]);
      value.radial = radial.value * delay;
      value.azimuthal = azimuthal.value * delay;
      value.rel_err =
          std::max(value.rel_err,
                   error_over_least(radial.error + azimuthal.error + curve.truncations[1],
                                    std::sqrt(norm_of(radial.value) + norm_of(azimuthal.value))));
    }
  }
}

}  // namespace creepwave
