// Links between two point antennas beside a Cylinder, which may force a method.

#include "creepwave/link.hpp"
#include "links/link_solver.hpp"

namespace creepwave {
namespace {

/// Both ports are matched, so it plays no part.
constexpr double any_port_resistance = 50;

}  // namespace

std::vector<std::vector<Link>> sweep_links(const Cylinder& body, const Antenna& tx,
                                           const Antenna& rx, std::span<const Point3> places,
                                           std::span<const double> frequencies,
                                           const Options& options) {
  const auto ports =
      checked_two_ports({body, tx, rx, places, any_port_resistance, options}, frequencies);
  std::vector<std::vector<Link>> found(frequencies.size(), std::vector<Link>(places.size()));
  for (std::size_t f = 0; f < found.size(); ++f) {
    std::ranges::transform(ports.value[f], found[f].begin(), &TwoPort::matched);
  }
  return found;
}

std::vector<Link> links(const Cylinder& body, const Antenna& tx, const Antenna& rx,
                        std::span<const Point3> places, double frequency, const Options& options) {
  return std::move(sweep_links(body, tx, rx, places, {&frequency, 1}, options).front());
}

Link link_between(const Cylinder& body, const Antenna& tx, const Antenna& rx, double frequency,
                  const Options& options) {
  return links(body, tx, rx, {&rx.dipole.position, 1}, frequency, options).front();
}

void validate_links(const Cylinder& body, const Antenna& tx, const Antenna& rx,
                    std::span<const Point3> places, double frequency, const Options& options) {
  check_options(options);
  validate_two_ports(body, tx, rx, places, frequency);
}

}  // namespace creepwave
