#pragma once

#include <memory>
#include <numbers>
#include <span>
#include <vector>

#include "creepwave/dipole.hpp"
#include "creepwave/power.hpp"

namespace creepwave {

/// A plane wave that comes from the direction (`phi`, `theta`), with theta from the +z axis and
/// between 0 and pi. Ez has H across the axis, and Hz has E across it. `strength` is |E| in V/m,
/// with the phase that the axial field has on the axis at z = 0 when no body is there.
struct ObliqueWave {
  Polarisation polarisation = Polarisation::ez;
  double phi = 0;
  double theta = std::numbers::pi / 2;
  Complex strength = 1;
};

class LitBody;

/// The total field of an oblique wave on a body with the exact boundary. Immutable, cheap to copy,
/// and safe to share between threads. Method::watson is refused. local_sar gives the SAR.
class ObliquePlan {
 public:
  ObliquePlan(const Cylinder& body, const ObliqueWave& wave, double frequency,
              const Options& options = {});
  /// On a sphere theta may be 0 or pi too, and Method::watson serves the shadow.
  ObliquePlan(const AnyBody& body, const ObliqueWave& wave, double frequency,
              const Options& options = {});

  /// `values` has the size of `points`.
  void evaluate(std::span<const Point3> points, std::span<DipoleField> values) const;
  [[nodiscard]] std::vector<DipoleField> evaluate(std::span<const Point3> points) const;
  [[nodiscard]] DipoleField evaluate(Point3 point) const;

 private:
  /// The second refers to the first.
  AnyBody body_;
  std::shared_ptr<const LitBody> lit_;
};

/// What each region absorbs and what is scattered, for each metre of the cylinder's length. The
/// floor of `rel_err` is 300 dB below what the wave would carry through the body's width.
PowerBudget oblique_power(const Cylinder& body, const ObliqueWave& wave, double frequency,
                          const Options& options = {});
/// For a sphere they are in W, and the floor counts from what would pass through its outline.
PowerBudget oblique_power(const AnyBody& body, const ObliqueWave& wave, double frequency,
                          const Options& options = {});

/// Throws the InputError that evaluating these inputs would, without computing a field.
void validate_oblique(const Cylinder& body, const ObliqueWave& wave, double frequency,
                      std::span<const Point3> points, const Options& options = {});
void validate_oblique(const AnyBody& body, const ObliqueWave& wave, double frequency,
                      std::span<const Point3> points, const Options& options = {});

}  // namespace creepwave
