#pragma once

#include <functional>

#include "network/solved_array.hpp"

namespace creepwave {

/// A denser medium carries waves that vary as fast as its own. To an antenna in the region `home`,
/// what comes through `region` then looks no farther than this, however far it has come.
double apparent_distance(const BodyResponse& body, std::size_t home, std::size_t region);
/// The least of those of the regions that lose little, whose waves get anywhere.
double apparent_distance(const BodyResponse& body, std::size_t home);

/// The point currents that have these moments on a basis, and their change, which takes in what the
/// basis leaves out. Both are for an input resistance of 1, where the moments are for `resistance`.
std::array<std::vector<Complex>, 2> currents_at_nodes(const MountedAntenna& mounted,
                                                      double resistance, const FieldBasis& basis,
                                                      const std::array<ComplexColumn, 2>& moments);

/// For one of an array's antennas: the distance that AntennaModel::basis takes.
using DistanceFrom = std::function<std::function<double(Vector3)>(const PlacedAntenna&)>;

/// For a field in a body, for the powers in its regions, and for a field far away. The body must
/// outlive them.
DistanceFrom near_body(const BodyShape& body);
DistanceFrom for_powers(const BodyResponse& body);
DistanceFrom from_afar(const BodyShape& body);

/// An antenna as it stands, and its number among those that are fed.
struct FedAntenna {
  const PlacedAntenna& placed;
  const MountedAntenna& mounted;
  std::size_t index;
};

/// It for each drive, as point currents whose field holds to the tolerance as near as `distance`.
/// Each of `found` gets it, and its errors.
void add_point_currents(const FedAntenna& antenna, std::span<const FedAntennas> drives,
                        double tolerance, const std::function<double(Vector3)>& distance,
                        std::span<DrivenArray> found);

/// All of them.
std::vector<DrivenArray> as_point_currents(const SolvedArray& solved, const PortCurrents& drives,
                                           double tolerance, const DistanceFrom& distance);

/// An array with its own drive.
class ArrayDriver {
 public:
  /// The body must outlive it. `tolerance` is that of a first attempt.
  ArrayDriver(const BodyResponse& body, const AntennaArray& array, double tolerance);

  [[nodiscard]] bool has_mesh() const { return solver_.has_mesh(); }
  [[nodiscard]] Retries retries() const { return solver_.retries(); }
  /// These aim for both errors of a DrivenArray to add up to no more than the tolerance.
  [[nodiscard]] SolvedArray solve(double tolerance) const;
  [[nodiscard]] DrivenArray drive(double tolerance, const DistanceFrom& distance) const;

 private:
  const BodyResponse& body_;
  double tolerance_;
  ArraySolver solver_;
};

}  // namespace creepwave
