#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "bodies/cylinder/methods/unit_field.hpp"
#include "bodies/cylinder/sources/problem.hpp"

namespace creepwave {

/// The geometry of the shadow, and bounds on what a Watson series leaves out.
class Shadow {
 public:
  explicit Shadow(const Problem& problem);
  /// `strength` is that of the source's waves, over a line current's.
  Shadow(const TunedCylinder& body, const std::optional<Site>& source, double strength);

  /// The angle that a wave must creep to reach the observer; negative in the lit region.
  [[nodiscard]] double depth(const Observer& observer) const {
    return observer.angle - source_horizon_ - horizon(observer.rho);
  }

  /// The nepers lost by any wave that comes through the core, which the poles leave out.
  [[nodiscard]] double through_core(const Observer& observer, std::size_t region) const {
    if (std::isinf(opacity_)) {
      return opacity_;
    }
    return region == core_region_ ? through_core_to_core(observer)
                                  : absorption_ * core_radius_ *
                                        unit_chord(std::min(observer.angle, least_chord_angle_));
  }
  /// The most that through_core can be.
  [[nodiscard]] double opacity() const { return opacity_; }

  /// At or above the part of the field that is in none of the poles below `height`, apart from
  /// the higher creeping poles of a homogeneous body.
  [[nodiscard]] double omitted(const Observer& observer, std::size_t region, double height) const;

  /// ln of a bound on a wave that has lost nothing.
  [[nodiscard]] double log_full_strength() const { return log_full_strength_; }

 private:
  /// Just under 2 sin(angle / 2).
  static double unit_chord(double angle) { return angle * (1 - angle * angle * (1.0 / 24)); }

  [[nodiscard]] double through_core_to_core(const Observer& observer) const;

  /// At or just above the angle between a point and where its tangent meets the surface.
  [[nodiscard]] double horizon(double rho) const {
    const double drop = 1 - std::min(rho, radius_) / std::max(rho, radius_);
    // acos(1 - drop) is sqrt(2 drop) (1 + drop / 12 + ...), and 0.111 makes it hold at drop = 1.
    return rho < radius_ && !layered_ ? 0 : std::sqrt(2 * drop) * (1 + 0.111 * drop);
  }

  double radius_;
  double core_radius_;
  std::size_t core_region_;
  bool layered_;
  bool source_in_core_;
  double source_horizon_;
  /// Im k in the core.
  double absorption_ = 0;
  /// The least angle that a ray from outside subtends in the core.
  double least_chord_angle_ = 0;
  double opacity_ = HUGE_VAL;
  double log_full_strength_;
};

}  // namespace creepwave
