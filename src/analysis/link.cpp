#include "creepwave/link.hpp"

#include "analysis/link_solver.hpp"

namespace creepwave {

void validate_links(const Cylinder& body, const Antenna& tx, const Antenna& rx,
                    std::span<const Point3> places, double frequency, const Options& options) {
  const LinkSolver checked(body, tx, rx, places, frequency, options);
}

std::vector<Link> links(const Cylinder& body, const Antenna& tx, const Antenna& rx,
                        std::span<const Point3> places, double frequency, const Options& options) {
  return LinkSolver(body, tx, rx, places, frequency, options).links();
}

Link link_between(const Cylinder& body, const Antenna& tx, const Antenna& rx, double frequency,
                  const Options& options) {
  return links(body, tx, rx, {&rx.dipole.position, 1}, frequency, options).front();
}

}  // namespace creepwave
