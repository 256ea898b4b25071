#pragma once

// Antennas' currents, along the sphere's own axes.

#include "bodies/sphere/degrees/column_sums.hpp"
#include "bodies/sphere/dipoles.hpp"

namespace creepwave::sphere {

Site site_of(const TunedSphere& body, Point3 point);

/// Calls `visit` on threads, with up to `most` sites of one region and of like radii. Those in a
/// conductor are left out.
void for_each_shell(const TunedSphere& body, std::span<const Site> sites, std::size_t most,
                    int threads, const std::function<void(std::span<const std::size_t>)>& visit);

/// A charge has no moment.
std::vector<Element> elements_of(const TunedSphere& body, const CurrentSet& set);

/// The places at which some elements stand, of which several may share one.
struct Nodes {
  std::size_t region;
  std::vector<double> radii;
  std::vector<Vector3> directions;
  /// The elements at each.
  std::vector<std::vector<std::size_t>> members;

  explicit Nodes(std::span<const Element> elements);

  [[nodiscard]] Shell shell() const { return {region, radii}; }
};

/// Each of `moments` runs through the elements of all the `currents`, or is empty for none.
std::vector<CurrentGroup> groups_of(const TunedSphere& body, std::span<const CurrentSet> currents,
                                    std::span<const std::vector<Complex>> moments);

/// For each drive in turn its moments and their change, with each antenna split that can be.
std::vector<CurrentGroup> groups_of(const TunedSphere& body, std::span<const DrivenArray> drives);

}  // namespace creepwave::sphere
