#include "support/batch_check.hpp"

#include "bodies/cylinder/plans/frame.hpp"

namespace creepwave::testing {

void BatchCheck::add(const Scenario& scenario, std::span<const FieldValue> values,
                     const Options& options, std::size_t stride) {
  std::vector<Point> points;
  for (std::size_t i = 0; i < values.size(); i += stride) {
    points.push_back(scenario.points[i]);
  }
  const auto solve = [&](double tolerance, std::span<const Point> some) {
    return FieldPlan(scenario.body, scenario.source, scenario.frequency,
                     {tolerance, Method::automatic, options.components, 1})
        .evaluate(some);
  };
  const std::vector<FieldValue> exact = solve(std::max(1e-12, 1e-4 * options.tolerance), points);
  const Problem problem(scenario.body, scenario.source, scenario.frequency);
  const Frame frame(scenario.body, problem, scenario.source, options.components);
  for (std::size_t k = 0; k < points.size(); ++k) {
    const FieldValue& value = values[k * stride];
    if (!(exact[k].rel_err < 0.1)) {
      continue;
    }
    ++checked;
    if (!(value.rel_err <= options.tolerance) &&
        solve(options.tolerance, {&points[k], 1})[0].rel_err <= options.tolerance) {
      ++missed;
    }
    Observer observer{};
    frame.place(points[k], observer);
    const double error = error_of(value,
                                  {exact[k].axial, exact[k].radial, exact[k].azimuthal,
                                   std::abs(frame.amplitude()) * frame.floor(observer)},
                                  scenario.polarisation(), options.components);
    const double ratio = error == 0 ? 0 : error / (value.rel_err + exact[k].rel_err);
    if (!(ratio <= worst_ratio)) {
      worst_ratio = std::isnan(ratio) ? HUGE_VAL : ratio;
      worst_point = points[k];
      worst_frequency = scenario.frequency;
    }
  }
}

}  // namespace creepwave::testing
