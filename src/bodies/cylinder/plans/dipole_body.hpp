#pragma once

#include <memory>

#include "bodies/cylinder/methods/creeping/pole_search.hpp"
#include "bodies/cylinder/methods/helical/helical_ray.hpp"
#include "numeric/memo.hpp"

namespace creepwave {

/// What the dipole methods must know of a body at one frequency. It is found when first needed, and
/// shared by every source and observer.
class CylinderWaves {
 public:
  CylinderWaves(const Cylinder& cylinder, double frequency) : body_(cylinder, frequency) {}

  [[nodiscard]] const TunedCylinder& body() const { return body_; }

  /// Of both polarisations at beta = 0, up to at least `height` if they can be counted so far.
  [[nodiscard]] std::shared_ptr<const PoleSet> poles(double height) const;

  /// Whether every wave loses the `wanted` nepers on its way round along `lap`, or through the core
  /// and back.
  [[nodiscard]] bool absorbs(const HelicalRay& lap, double wanted) const;

  /// That of creepwave::safe_depth.
  [[nodiscard]] double safe_depth() const;

 private:
  TunedCylinder body_;
  Memo<int, PoleSet> poles_{64};
  Memo<int, double> safe_depth_{1};
};

}  // namespace creepwave
