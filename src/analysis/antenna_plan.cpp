#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <optional>

#include "antennas/point_port.hpp"
#include "antennas/wire_field.hpp"
#include "antennas/wire_solver.hpp"
#include "numeric/constants.hpp"

namespace creepwave {

class AntennaPlan::State {
 public:
  State(const Cylinder& body, const AnyAntenna& antenna, double frequency, double power,
        const Options& options)
      : options_{.tolerance = options.tolerance, .threads = options.threads},
        solver_(body, frequency, options_) {
    if (!(power > 0 && power < HUGE_VAL)) {
      throw InputError(fmt::format("the power is {} W; it must be positive and finite", power));
    }
    unit_ = solver_.body().wavenumber * std::sqrt(2 * power * vacuum_impedance);
    if (const auto* point = std::get_if<Antenna>(&antenna)) {
      port_ = solve_point_port(solver_, *point, options.tolerance / 2);
      origin_ = port_->dipole;
      capsule_ = origin_.site.region > 0 ? point->capsule_radius : 0;
      return;
    }
    wires_.emplace(body, std::get<WireAntenna>(antenna));
    static_cast<void>(wires_->check(solver_.body()));
    origin_.z = wires_->position().z;
    solution_ = solve(options.tolerance);
  }

  void validate(std::span<const Point3> points) const { solver_.check(origin_, points); }

  [[nodiscard]] std::vector<DipoleField> evaluate(std::span<const Point3> points) const {
    constexpr int most_attempts = 3;
    constexpr double nan = std::numeric_limits<double>::quiet_NaN();
    constexpr Complex unknown(nan, nan);
    validate(points);
    std::vector<DipoleField> fields(
        points.size(), {{unknown, unknown, unknown}, {unknown, unknown, unknown}, HUGE_VAL});
    std::vector<std::size_t> pending;
    for (std::size_t p = 0; p < points.size(); ++p) {
      if (!is_within(points[p])) {
        pending.push_back(p);
      }
    }
    double tolerance = options_.tolerance;
    for (int attempt = 0; attempt < (wires_ ? most_attempts : 1) && !pending.empty(); ++attempt) {
      std::vector<Point3> own(pending.size());
      std::ranges::transform(pending, own.begin(), [&](std::size_t p) { return points[p]; });
      const std::vector<DipoleResult> results =
          wires_ ? wire_field(solver_, *wires_, attempt == 0 ? solution_ : solve(tolerance), own,
                              tolerance, options_.threads)
                 : point_field(own);
      double worst = 0;
      for (std::size_t k = 0; k < pending.size(); ++k) {
        DipoleField& field = fields[pending[k]];
        field =
            attempt == 0 || results[k].rel_err < field.rel_err ? in_si_units(results[k]) : field;
        worst = std::max(worst, field.rel_err);
      }
      std::erase_if(pending,
                    [&](std::size_t p) { return fields[p].rel_err <= options_.tolerance; });
      tolerance *= std::max(0.01, 0.3 * options_.tolerance / worst);
    }
    return fields;
  }

 private:
  [[nodiscard]] WireSolution solve(double tolerance) const {
    return solve_wires(solver_.waves(), *wires_,
                       first_mesh(*wires_, solver_.body().wavenumber, tolerance, options_.threads),
                       tolerance, options_.threads)
        .solution;
  }

  [[nodiscard]] bool is_within(Point3 point) const {
    if (wires_) {
      const auto [distance, radius] = wires_->nearest_to(wires_->local(point));
      return distance < radius * (1 - 1e-9);
    }
    return distance_between({origin_.site.rho, origin_.phi, origin_.z}, point) <
           capsule_ * (1 - 1e-9);
  }

  [[nodiscard]] std::vector<DipoleResult> point_field(std::span<const Point3> points) const {
    constexpr std::size_t block_points = 1 << 16;  // bounds the memory
    std::vector<DipoleResult> results;
    for (std::size_t first = 0; first < points.size(); first += block_points) {
      std::vector<DipoleRequest> requests;
      for (const Point3& point :
           points.subspan(first, std::min(block_points, points.size() - first))) {
        requests.push_back({&origin_, 0.7 * options_.tolerance, DipoleRequest::Aim::norms, point});
      }
      for (DipoleResult& result : solver_.solve(requests)) {
        for (Complex& component : result.field.components) {
          component *= port_->feed.moment / std::sqrt(port_->resistance);
        }
        result.rel_err += port_->rel_err / 2;
        results.push_back(result);
      }
    }
    return results;
  }

  [[nodiscard]] DipoleField in_si_units(const DipoleResult& result) const {
    DipoleField field{{}, {}, result.rel_err, result.method};
    for (std::size_t c = 0; c < 3; ++c) {
      field.e[c] = unit_ * result.field.components[c];
      field.h[c] = unit_ / vacuum_impedance * result.field.components[3 + c];
    }
    return field;
  }

  Options options_;
  DipoleSolver solver_;
  /// The E in V/m that a unit field stands for.
  double unit_;
  PlacedDipole origin_{};
  std::optional<PointPort> port_;
  double capsule_ = 0;
  std::optional<PlacedWires> wires_;
  WireSolution solution_;
};

AntennaPlan::AntennaPlan(const Cylinder& body, const AnyAntenna& antenna, double frequency,
                         double power, const Options& options)
    : state_(std::make_shared<const State>(body, antenna, frequency, power, options)) {}

void AntennaPlan::validate(std::span<const Point3> points) const { state_->validate(points); }

std::vector<DipoleField> AntennaPlan::evaluate(std::span<const Point3> points) const {
  return state_->evaluate(points);
}

}  // namespace creepwave
