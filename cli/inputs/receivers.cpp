#include "inputs/receivers.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace creepwave::cli {
namespace {

/// A place after @ stands for the options --rho, --phi and --z.
Places read_receiver_places(Arguments& arguments, const GivenAntenna& rx, const Cylinder& body) {
  for (const OptionSpec& option : place_options().options) {
    if (arguments.has(option.name)) {
      if (rx.has_place()) {
        arguments.refuse(option.name, "--rx has a place of its own; keep one");
      }
      if (arguments.has("rho") && !arguments.has("phi")) {
        arguments.set("phi", {"0"}, "--phi");
      }
      return {arguments, body};
    }
  }
  const std::array<std::string, 3> parts = rx.coordinates();
  const std::array names{"rho", "phi", "z"};
  Arguments spelt_out = arguments;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    spelt_out.set(names[i], {parts[i]}, arguments.origin("rx"));
  }
  return {spelt_out, body};
}

void validate_pair(const Cylinder& body, const AnyAntenna& tx, const AnyAntenna& rx,
                   std::span<const Point3> places, double frequency) {
  const auto* sender = std::get_if<Antenna>(&tx);
  const auto* receiver = std::get_if<Antenna>(&rx);
  if (sender != nullptr && receiver != nullptr) {
    validate_links(body, *sender, *receiver, places, frequency);
    return;
  }
  // The limits on distance are a dipole's. A loop round the body has its origin inside it.
  Point3 origin = sender != nullptr ? sender->dipole.position : std::get<WireAntenna>(tx).position;
  origin.rho = std::max(origin.rho, body.radius());
  validate_dipole(body, {.position = origin}, frequency, places);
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

Places read_receivers(Arguments& arguments, const GivenAntenna& rx, const AntennaSetting& setting) {
  Places places = read_receiver_places(arguments, rx, setting.body);
  const text::Sequence& frequencies = setting.frequencies;
  const bool has_wires = rx.is_wire() || setting.tx.given().is_wire();
  // The ends of a range are its extremes.
  const std::set<std::size_t> ends{0, setting.tx.size() - 1};
  places.for_each_block([&](std::size_t /*first*/, const std::vector<Point3>& points) {
    for (const double frequency : {frequencies.lowest(), frequencies.highest()}) {
      for (const std::size_t end : ends) {
        text::in_context(rx.origin(), [&] {
          validate_pair(setting.body, setting.tx[end], rx.at(points.front()), points, frequency);
        });
      }
    }
    std::set<double> radii;
    for (std::size_t i = 0; has_wires && i < points.size(); ++i) {
      if (radii.insert(points[i].rho).second) {
        rx.validate(setting.body, points[i].rho, frequencies);
      }
    }
  });
  return places;
}

}  // namespace creepwave::cli
