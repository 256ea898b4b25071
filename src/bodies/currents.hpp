#pragma once

// Between bodies and antennas, lengths are in units of 1 / k0, impedances are R - iX over 377 ohm,
// and H is times 377 ohm. So a unit moment in free space has a resistance of 1 / (6 pi).

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "creepwave/dipole.hpp"
#include "numeric/vector3.hpp"

namespace creepwave {

/// Along the local axes of a place: x for its rho, y for its phi, and z.
struct PointCurrent {
  /// From the place, in m.
  Vector3 offset;
  /// Of length 1, or 0 for a charge.
  Vector3 direction;
};

struct CurrentPatterns;
struct Sheath;

/// Point currents of one kind, all in one region of the body.
struct CurrentSet {
  DipoleKind kind = DipoleKind::electric;
  Point3 place;
  std::span<const PointCurrent> elements;
  /// Null, or some sums of the elements, in a form that a body may take in their place.
  const CurrentPatterns* patterns = nullptr;
  /// Whether the elements are no dipoles, but samples of a continuous current, each followed by its
  /// charge. That has the rise of the current as its moment.
  bool is_split = false;
  /// For samples of a continuous current that meet their own scattered field, and otherwise 0. The
  /// waves that fall by more than exp(-this) on their way to the body and back are then to be left
  /// out: the current has little of them, and the gaps between its samples have much.
  double band_limit = 0;
};

/// Any antenna as point currents, which have its field far from it and within the body.
struct DrivenCurrents {
  DipoleKind kind = DipoleKind::electric;
  Point3 place;
  std::vector<PointCurrent> elements;
  /// For an input resistance of 1, of all the antennas that are driven with it. So a unit field
  /// stands for k0 sqrt(2 P 377 ohm) V/m when they accept P.
  std::vector<Complex> moments;
  /// A change of the moments whose field, by its norm, is at or above that of their error. Empty
  /// if they are exact but for a common factor.
  std::vector<Complex> change = {};
  /// Of a sphere of air about the place, within the body.
  double capsule_radius = 0;

  /// The share of the power accepted that leaves it, which is negative if it takes more from the
  /// others, and the error of that.
  double emitted = 1;
  double emitted_error = 0;
  /// Null, or the same currents as a split set, which has far fewer elements near an interface.
  std::shared_ptr<const DrivenCurrents> split = nullptr;
  bool is_split = false;
  /// Null, but for the means over tissue that holds its wires.
  std::shared_ptr<const Sheath> sheath = nullptr;

  [[nodiscard]] CurrentSet set() const { return {kind, place, elements, nullptr, is_split}; }
};

/// Antennas that are driven together. Their fields add up, and so do those of their changes.
struct DrivenArray {
  std::vector<DrivenCurrents> antennas;
  /// At or above the relative error of the moments' common factor.
  double scale_error = 0;
  /// The part of that which is the ripple of their nodes, and so only in their fields.
  double ripple = 0;
  /// At or above the root of the power that the change would deliver, over that of the moments.
  double change_size = 0;
  /// The share of the power accepted that their own metal and loads take.
  double ohmic_share = 0;
  /// At or above the relative error of the rest.
  double outer_error = 0;
  /// A further error of the common factor, in its phase alone.
  double phase_error = 0;

  [[nodiscard]] bool has_change() const { return !antennas.front().change.empty(); }

  [[nodiscard]] std::vector<CurrentSet> sets() const {
    std::vector<CurrentSet> all(antennas.size());
    std::ranges::transform(antennas, all.begin(), &DrivenCurrents::set);
    return all;
  }

  /// With each antenna split that can be.
  [[nodiscard]] DrivenArray as_split() const {
    DrivenArray found = *this;
    for (std::size_t a = 0; a < antennas.size(); ++a) {
      found.antennas[a] = antennas[a].split ? *antennas[a].split : antennas[a];
    }
    return found;
  }

  /// The moments or their change, of one antenna after another.
  [[nodiscard]] std::vector<Complex> joined(std::vector<Complex> DrivenCurrents::*part) const {
    std::vector<Complex> all;
    for (const DrivenCurrents& antenna : antennas) {
      all.insert(all.end(), (antenna.*part).begin(), (antenna.*part).end());
    }
    return all;
  }
};

}  // namespace creepwave
