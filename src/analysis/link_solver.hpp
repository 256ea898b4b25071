#pragma once

#include <span>
#include <vector>

#include "analysis/two_port.hpp"
#include "antennas/point_port.hpp"
#include "bodies/cylinder/plans/dipole_solver.hpp"

namespace creepwave {

/// The impedances of a transmitter and of a receiver at some places.
struct LinkParts {
  /// The transmitter's, then one for each of the receiver's radii at which it differs from that.
  std::vector<Port> ports;
  /// For each place.
  std::vector<std::size_t> receivers;
  std::vector<Mutual> mutuals;

  [[nodiscard]] Link link(std::size_t place) const {
    return matched_link(ports.front(), ports[receivers[place]], mutuals[place]);
  }
};

/// Links at one frequency. Both antennas and all the places share the body's response.
class LinkSolver {
 public:
  /// Throws InputError for what is past a limit.
  LinkSolver(const Cylinder& body, const Antenna& tx, const Antenna& rx,
             std::span<const Point3> places, double frequency, const Options& options);

  /// With each part good to `tolerance`.
  [[nodiscard]] LinkParts parts(double tolerance) const;
  /// The same without the efficiencies.
  [[nodiscard]] LinkParts impedances(double tolerance) const;
  /// With the parts as good as the tolerance of the links needs.
  [[nodiscard]] std::vector<Link> links() const;

 private:
  struct Terminal : PointPort {
    /// Of its capsule, where that is not more of the air round it.
    double radius;
  };

  [[nodiscard]] Terminal terminal_for(const Antenna& antenna) const;
  [[nodiscard]] Mutual mutual_of(std::size_t place, const DipoleResult& result) const;
  /// Finds the mutual impedances at `chosen` places, and the resistances that those need.
  void solve(std::span<const std::size_t> chosen, double tolerance, LinkParts& parts) const;

  DipoleSolver solver_;
  std::span<const Point3> places_;
  Options options_;
  /// As LinkParts::ports.
  std::vector<Terminal> terminals_;
  std::vector<std::size_t> receivers_;
};

/// The share of a link's tolerance that each of its parts gets: Z21, and two resistances that
/// enter by their roots.
inline constexpr double link_part_share = 0.4;

}  // namespace creepwave
