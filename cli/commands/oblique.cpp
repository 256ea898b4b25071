#include "commands/oblique.hpp"

#include <fmt/format.h>

#include <numbers>

#include "commands/power_rows.hpp"
#include "commands/vector_field.hpp"
#include "creepwave/oblique.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/setting.hpp"

namespace creepwave::cli {
namespace {

/// A body lit by an oblique wave, at some frequencies and polarisations.
struct ObliqueSetting {
  explicit ObliqueSetting(const Arguments& arguments)
      : frequencies(read_frequencies(arguments)),
        body(read_body(arguments, frequencies)),
        polarisations(read_polarisations(arguments)),
        incidence(read_incidence(arguments)),
        strength(read_strength(arguments, "V/m")),
        options(read_accuracy(arguments)) {
    text::in_context(arguments.origin("plane-wave"), [&] { validate({}); });
  }

  [[nodiscard]] ObliqueWave wave(std::size_t index) const {
    return {polarisations[index], incidence.phi, incidence.theta.value_or(NAN), strength};
  }

  void validate(std::span<const Point3> points) const {
    validate_oblique(body, wave(0), frequencies.highest(), points, options);
  }

  [[nodiscard]] std::vector<Axis> axes() const {
    const std::string from =
        fmt::format("from theta = {:g} deg", wave(0).theta * 180 / std::numbers::pi);
    return {{.name = "body", .names = {join_titles(describe(body), from)}},
            frequency_axis(frequencies),
            polarisation_axis(polarisations)};
  }

  text::Sequence frequencies;
  AnyBody body;
  std::vector<Polarisation> polarisations;
  Incidence incidence;
  Complex strength;
  Options options;
};

void add_polarisation(std::size_t index, Row& row) { row.add(index); }

}  // namespace

int write_oblique_field(Arguments& arguments) {
  const ObliqueSetting setting(arguments);
  const auto plan = [&](double frequency, std::size_t wave, const Options& options) {
    return [own = ObliquePlan(setting.body, setting.wave(wave), frequency, options)](
               std::span<const Point3> points) { return own.evaluate(points); };
  };
  return write_vector_field(
      arguments, setting.frequencies, setting.options,
      {.stage = {setting.axes(),
                 setting.body,
                 {{PlaneWave{Polarisation::ez, setting.incidence.phi}}}},
       .validate = [&](std::span<const Point3> points) { setting.validate(points); },
       .plan = plan,
       .count = setting.polarisations.size(),
       .columns = {polarisation_column(setting.polarisations)},
       .add_cells = add_polarisation});
}

int write_oblique_power(const Arguments& arguments) {
  const ObliqueSetting setting(arguments);
  const auto solve = [&](double frequency, std::size_t wave) {
    const PowerBudget budget =
        oblique_power(setting.body, setting.wave(wave), frequency, setting.options);
    return RegionPowers{concatenate(budget.absorbed, {budget.radiated}), budget.rel_err};
  };
  return write_powers(arguments, setting.body, setting.frequencies, setting.options,
                      {.per_metre = !setting.body.is_sphere(),
                       .outside = {"scattered"},
                       .axes = setting.axes(),
                       .solve = solve,
                       .count = setting.polarisations.size(),
                       .columns = {polarisation_column(setting.polarisations)},
                       .add_cells = add_polarisation});
}

}  // namespace creepwave::cli
