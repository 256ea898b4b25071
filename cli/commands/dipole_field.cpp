#include "commands/dipole_field.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "commands/places_plot.hpp"
#include "commands/vector_field.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/antenna_setting.hpp"
#include "inputs/dipole.hpp"

namespace creepwave::cli {

int write_dipole_field(Arguments& arguments) {
  const text::Sequence frequencies = read_frequencies(arguments);
  const AnyBody body = read_body(arguments, frequencies);
  const Dipole dipole = read_dipole(arguments, body);
  const Options options = read_accuracy(arguments);
  const auto validate = [&](std::span<const Point3> points) {
    validate_dipole(body, dipole, frequencies.highest(), points, options);
  };
  const auto plan = [&](double frequency, std::size_t /*source*/, const Options& own) {
    return [plan = DipolePlan(body, dipole, frequency, own)](std::span<const Point3> points) {
      return plan.evaluate(points);
    };
  };
  text::in_context(arguments.origin("dipole"), [&] { validate({}); });
  return write_vector_field(
      arguments, frequencies, options,
      {.stage = point_stage(body, frequencies, {dipole.position}, arguments.text("dipole")),
       .validate = validate,
       .plan = plan});
}

int write_antenna_field(Arguments& arguments) {
  const AntennaSetting setting(arguments);
  const ArrayPlaces& tx = setting.tx;
  const double watts = read_power(arguments);
  const Options options = read_accuracy(arguments);
  if (options.method != Method::automatic) {
    arguments.refuse("method", "an antenna's field has no choice of method; leave it at auto");
  }
  // The limits on distance are those of a dipole that is off the body, and the ends of a range are
  // its extremes.
  const auto validate = [&](std::span<const Point3> points) {
    for (const AntennaPlaces& antenna : tx.antennas()) {
      for (Point3 origin : {antenna.place(0), antenna.place(tx.size() - 1)}) {
        origin = setting.body.at_radius(
            origin, std::max(setting.body.radius_of(origin), outer_radius(setting.body)));
        validate_dipole(setting.body, {.position = origin}, setting.frequencies.highest(), points);
      }
    }
  };
  const auto plan = [&](double frequency, std::size_t place, const Options& own) {
    return [plan = AntennaPlan(setting.body, tx[place], frequency, watts, own)](
               std::span<const Point3> points) { return plan.evaluate(points); };
  };
  return write_vector_field(
      arguments, setting.frequencies, options,
      {.stage = antenna_stage(setting, fmt::format("{}, {:.4g} W", tx.name(), watts)),
       .validate = validate,
       .plan = plan,
       .within = tx.has_point_antenna() ? "on the antenna or within its capsule" : "within a wire",
       .count = tx.size(),
       .columns = tx.first().columns(),
       .add_cells = [&](std::size_t place, Row& row) { tx.first().add_cells(place, row); }});
}

}  // namespace creepwave::cli
