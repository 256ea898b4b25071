#include "commands/dipole_field.hpp"

#include <algorithm>
#include <cmath>

#include "commands/axial_field.hpp"
#include "commands/places_plot.hpp"
#include "creepwave/on_source.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/dipole.hpp"
#include "inputs/setting.hpp"

namespace creepwave::cli {
namespace {

double electric_decibels(const DipoleField& field) {
  return decibels(std::hypot(std::abs(field.e[0]), std::abs(field.e[1]), std::abs(field.e[2])));
}

Dipole read_dipole(const Arguments& arguments) {
  Dipole dipole = arguments.read("dipole", parse_dipole);
  dipole.position = arguments.read("source", parse_position);
  dipole.strength = read_strength(arguments, dipole.kind == DipoleKind::electric ? "Am" : "Vm");
  return dipole;
}

}  // namespace

int write_dipole_field(Arguments& arguments) {
  const text::Sequence frequencies = read_frequencies(arguments);
  const Cylinder body = read_body(arguments, frequencies);
  const Dipole dipole = read_dipole(arguments);
  const Places places(arguments);
  const Options options = read_accuracy(arguments);
  const Convention convention = read_convention(arguments);
  const auto check = [&](std::span<const Point3> points) {
    validate_dipole(body, dipole, frequencies.highest(), points, options);
  };
  text::in_context(arguments.origin("dipole"), [&] { check({}); });
  places.for_each_block(
      [&](std::size_t /*first*/, const std::vector<Point3>& points) { check(points); });

  std::vector<Point3> reference;
  if (arguments.has("relative-to")) {
    arguments.read("relative-to", [&](std::string_view text) {
      reference = {parse_position(text)};
      check(reference);
      if (is_on_source(body, dipole.position, reference.front()) ||
          body.material_of(body.region_at(reference.front().rho)).is_perfect_conductor()) {
        throw InputError(
            "it is on the source or in a conductor; choose a point with a finite field");
      }
    });
  }

  const std::string label =
      "|E| (dB re " +
      (reference.empty() ? "1 V/m" : "the field at " + arguments.text("relative-to")) + ")";
  Report report(
      arguments,
      concatenate(concatenate({{"freq_hz", Column::Kind::repeating}}, places.columns()),
                  concatenate(component_columns(), {{"db"}, {"rel_err"}, method_column()})),
      {frequencies.size(), places.size()},
      [&] {
        return places_plot(body, frequencies, dipole.position, places, arguments.text("dipole"),
                           "db", label);
      },
      options.threads);
  std::size_t on_source = 0;
  for (std::size_t f = 0; f < frequencies.size(); ++f) {
    const double frequency = frequencies[f].value;
    const DipolePlan plan(body, dipole, frequency, options);
    double origin = 0;
    for (const DipoleField& field : plan.evaluate(reference)) {
      origin = electric_decibels(field);
      if (!std::isfinite(origin) || !(field.rel_err <= options.tolerance)) {
        report.note_miss(missed_reference);
      }
    }
    places.for_each_block([&](std::size_t first, const std::vector<Point3>& points) {
      const std::vector<DipoleField> fields = plan.evaluate(points);
      for (const DipoleField& field : fields) {
        if (std::isnan(field.e[0].real())) {
          ++on_source;
        } else {
          report.check_accuracy(field.rel_err, options.tolerance);
        }
      }
      report.write(fields.size(), [&](std::size_t i, Row& row) {
        const auto& [e, h, rel_err, method] = fields[i];
        const bool is_reference =
            !reference.empty() && is_on_source(body, reference.front(), points[i]);
        row.add(frequency);
        places.add_cells(first + i, row);
        row.add(convention(e[0]), convention(e[1]), convention(e[2]), convention(h[0]),
                convention(h[1]), convention(h[2]),
                is_reference ? 0 : electric_decibels(fields[i]) - origin, rel_err,
                static_cast<int>(method));
      });
    });
  }
  warn_of_observers_on_source(on_source);
  return report.finish();
}

}  // namespace creepwave::cli
