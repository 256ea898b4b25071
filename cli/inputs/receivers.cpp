#include "inputs/receivers.hpp"

#include <array>
#include <set>

namespace creepwave::cli {
namespace {

/// A place after @ stands for the options --rho, --phi and --z.
Places read_receiver_places(Arguments& arguments, GivenAntenna& rx, const AnyBody& body) {
  for (const OptionSpec& option : place_options().options) {
    if (arguments.has(option.name)) {
      if (rx.has_place()) {
        arguments.refuse(option.name, "--rx has a place of its own; keep one");
      }
      if (!arguments.has("rho")) {
        return {arguments, body};
      }
      if (!arguments.has("phi")) {
        arguments.set("phi", {"0"}, "--phi");
      }
      Arguments resolved = arguments;
      resolved.set(
          "rho",
          {arguments.read("rho", [&](std::string_view text) { return rx.resolve(text, body); })},
          arguments.origin("rho"));
      return {resolved, body};
    }
  }
  std::array<std::string, 3> parts = rx.coordinates(body);
  parts[0] = text::in_context(rx.origin(), [&] { return rx.resolve(parts[0], body); });
  const std::array<std::string, 3> names{"rho", "phi", ThirdCoordinate(body).name};
  Arguments spelt_out = arguments;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    spelt_out.set(names[i], {parts[i]}, arguments.origin("rx"));
  }
  return {spelt_out, body};
}

}  // namespace

OptionGroup receiver_place_options() {
  OptionGroup group = place_options();
  group.title = "The receiver's places, if --rx has none";
  for (OptionSpec& option : group.options) {
    option.fallback = {};  // a saved scenario would hold it, beside the place in --rx
  }
  return group;
}

Places read_receivers(Arguments& arguments, GivenAntenna& rx, const AntennaSetting& setting) {
  Places places = read_receiver_places(arguments, rx, setting.body);
  const text::Sequence& frequencies = setting.frequencies;
  // The ends of a range are its extremes.
  const std::set<std::size_t> ends{0, setting.tx.size() - 1};
  places.for_each_block([&](std::size_t /*first*/, const std::vector<Point3>& points) {
    for (const double frequency : {frequencies.lowest(), frequencies.highest()}) {
      for (const std::size_t end : ends) {
        text::in_context(rx.origin(), [&] {
          return validate_two_ports(setting.body, setting.tx.first()[end], rx.at(points.front()),
                                    points, frequency);
        });
      }
    }
    std::set<double> radii;
    for (std::size_t i = 0; rx.has_impedance() && i < points.size(); ++i) {
      if (const double radius = setting.body.radius_of(points[i]); radii.insert(radius).second) {
        rx.validate(setting.body, radius, frequencies);
      }
    }
  });
  return places;
}

}  // namespace creepwave::cli
