#include "commands/compare_source.hpp"

#include <algorithm>
#include <cmath>

#include "creepwave/oblique.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/antenna_setting.hpp"
#include "inputs/dipole.hpp"
#include "inputs/setting.hpp"

namespace creepwave::cli {
namespace {

ExactSource exact_axial_source(const Arguments& arguments) {
  const Setting setting(arguments);
  const Options options = read_accuracy(arguments);
  const auto compare_case = [=](const FieldData& data, double frequency,
                                std::optional<Polarisation> wanted, bool fit) {
    const Polarisation polarisation = wanted.value_or(Polarisation::ez);
    const Source& source = setting.sources[polarisation == setting.polarisations.front() ? 0 : 1];
    const Component axial = polarisation == Polarisation::ez ? Component::ez : Component::hz;
    Options own = options;
    own.components = data.components != std::vector{axial};
    std::vector<Point> points(data.points.size());
    std::ranges::transform(data.points, points.begin(), [](Point3 point) {
      return Point{point.rho, point.phi};
    });
    return compare(data, polarisation,
                   FieldPlan(setting.cylinder, source, frequency, own).evaluate(points), fit);
  };
  return {setting.frequencies, setting.body, options, "", setting.polarisations, compare_case};
}

ExactSource exact_oblique_source(const Arguments& arguments) {
  const text::Sequence frequencies = read_frequencies(arguments);
  const AnyBody body = read_body(arguments, frequencies);
  const std::vector<Polarisation> polarisations = read_polarisations(arguments);
  const Incidence incidence = read_incidence(arguments);
  const ObliqueWave wave{polarisations.front(), incidence.phi, incidence.theta.value_or(NAN),
                         read_strength(arguments, "V/m")};
  const Options options = read_accuracy(arguments);
  text::in_context(arguments.origin("plane-wave"),
                   [&] { validate_oblique(body, wave, frequencies.highest(), {}, options); });
  const auto compare_case = [=](const FieldData& data, double frequency,
                                std::optional<Polarisation> wanted, bool fit) {
    ObliqueWave own = wave;
    own.polarisation = wanted.value_or(wave.polarisation);
    return compare(data, ObliquePlan(body, own, frequency, options).evaluate(data.points), fit);
  };
  return {frequencies,   body,        options, "from " + arguments.text("plane-wave"),
          polarisations, compare_case};
}

ExactSource exact_dipole_source(const Arguments& arguments) {
  const text::Sequence frequencies = read_frequencies(arguments);
  const AnyBody body = read_body(arguments, frequencies);
  const Dipole dipole = read_dipole(arguments, body);
  const Options options = read_accuracy(arguments);
  text::in_context(arguments.origin("dipole"),
                   [&] { validate_dipole(body, dipole, frequencies.highest(), {}, options); });
  const auto compare_case = [=](const FieldData& data, double frequency,
                                std::optional<Polarisation> /*none*/, bool fit) {
    return compare(data, DipolePlan(body, dipole, frequency, options).evaluate(data.points), fit);
  };
  return {frequencies, body, options, arguments.text("dipole"), {}, compare_case};
}

ExactSource exact_antenna_source(Arguments& arguments) {
  const AntennaSetting setting(arguments);
  if (setting.tx.size() > 1) {
    arguments.refuse("tx", "the data are for one place; give one, and no list or range");
  }
  const double watts = read_power(arguments);
  const Options options = read_accuracy(arguments);
  if (options.method != Method::automatic) {
    arguments.refuse("method", "an antenna's field has no choice of method; leave it at auto");
  }
  const auto compare_case = [=](const FieldData& data, double frequency,
                                std::optional<Polarisation> /*none*/, bool fit) {
    const AntennaPlan plan(setting.body, setting.tx[0], frequency, watts, options);
    return compare(data, plan.evaluate(data.points), fit);
  };
  return {setting.frequencies, setting.body, options, setting.tx.name(), {}, compare_case};
}

}  // namespace

std::vector<OptionGroup> exact_source_options() {
  OptionGroup source = source_options();
  source.options.insert(source.options.begin() + 1, dipole_option());
  return {body_options(), source, driven_antenna_options(),
          accuracy_options(true, DefaultTolerance::by_antenna)};
}

ExactSource read_exact_source(Arguments& arguments) {
  if (has_driven_antenna(arguments)) {
    return exact_antenna_source(arguments);
  }
  if (is_oblique(arguments)) {
    return exact_oblique_source(arguments);
  }
  return arguments.has("dipole") ? exact_dipole_source(arguments) : exact_axial_source(arguments);
}

}  // namespace creepwave::cli
