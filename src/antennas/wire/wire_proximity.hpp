#pragma once

#include <memory>

#include "antennas/proximity/proximity.hpp"
#include "antennas/wire/geometry/slices.hpp"
#include "antennas/wire/mesh.hpp"
#include "numeric/memo.hpp"

namespace creepwave {

/// By slice and then by unknown: the mean of the current, or of its derivative along the wire.
RealMatrix on_slices(const WireMesh& mesh, const WireSlices& slices, Multipoles kind);

/// What one kind of crowding adds to the impedances between a mesh's unknowns.
struct Crowding {
  /// Of each unknown on each slice, and the effect between those. Empty and null for none.
  RealMatrix means;
  std::shared_ptr<const Proximity::Effect> effect;
  /// The real part of that.
  RealMatrix resistances;

  [[nodiscard]] Complex reaction(const ComplexColumn& current) const;
  /// The field that its real part gives.
  [[nodiscard]] ComplexColumn drop(const ComplexColumn& current) const;
  /// Calls `add(row, column, value)` for the lower triangle.
  void for_each_entry(const std::function<void(Eigen::Index, Eigen::Index, Complex)>& add,
                      int threads) const;
};

/// The proximity effect within one structure, which serves all its meshes. Immutable.
class WireProximity {
 public:
  WireProximity(const WireStructure& structure, int threads);

  [[nodiscard]] Crowding effect(const WireMesh& mesh, Multipoles kind,
                                const Surroundings& surroundings, int threads) const;

 private:
  WireSlices slices_;
  /// By Multipoles.
  std::array<std::unique_ptr<const Proximity>, 2> kinds_;
  /// Among the slices, by Multipoles, frequency and region's medium. Each mesh asks again.
  Memo<std::array<double, 6>, Proximity::Effect> effects_{8};
};

}  // namespace creepwave
