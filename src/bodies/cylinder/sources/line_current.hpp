#pragma once

#include <optional>

#include "bodies/cylinder/layers/tuned_cylinder.hpp"
#include "bodies/cylinder/sources/pole_drive.hpp"

namespace creepwave {

/// A current along z at phi = 0, whose own field is H0(k R).
struct LineCurrent {
  Site place;

  [[nodiscard]] std::optional<Site> site() const { return place; }
  [[nodiscard]] Complex amplitude(const TunedCylinder& body, Polarisation polarisation) const;
  [[nodiscard]] double free_space_size(const TunedCylinder& body, Polarisation polarisation,
                                       double rho, double angle) const;
  [[nodiscard]] static double creeping_strength(const TunedCylinder& /*body*/) { return 1; }

  /// `mode_at(site)` is the pole's own mode, which a line current drives by its value there.
  template <class ModeAt>
  [[nodiscard]] PoleDrive drive_pole(Complex /*order*/, const ModeAt& mode_at) const {
    return mode_at(place);
  }
};

}  // namespace creepwave
