#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bodies/cylinder/plans/dipole_body.hpp"
#include "bodies/shape.hpp"
#include "creepwave/dipole.hpp"
#include "numeric/tolerance.hpp"

namespace creepwave {

/// A dipole whose place and direction have been checked.
struct PlacedDipole {
  DipoleKind kind;
  /// Of length 1.
  std::array<double, 3> direction;
  Site site;
  double phi;
  double z;

  [[nodiscard]] std::size_t own_field() const { return kind == DipoleKind::electric ? 0 : 1; }
  /// The component of a unit field that it receives.
  [[nodiscard]] Complex received(const UnitDipoleField& field) const;
};

/// What must meet a tolerance.
struct DipoleRequest {
  enum class Aim {
    /// E and H, by their norms.
    norms,
    /// The same, but each to no less than lesser_field_share of the other.
    larger_norm,
    /// What `receiver` receives.
    reception,
    /// The resistance of the source, which is the real part of `own_resistance` less `moment`
    /// squared times the scattered field that it receives. The point plays no part.
    resistance,
  };

  const PlacedDipole* source;
  double tolerance;
  Aim aim = Aim::norms;
  Point3 point{};
  const PlacedDipole* receiver = nullptr;
  double own_resistance = 0;
  Complex moment = 1;
};

struct DipoleResult {
  UnitDipoleField field;
  double rel_err = HUGE_VAL;
  Method method = Method::series;
};

/// The plan for any dipoles beside one body at one frequency. The requests of one call share the
/// body's response. Each goes to the fastest method, and on to more terms, more digits or another
/// method until it meets its tolerance.
class DipoleSolver {
 public:
  /// The tolerance of `options` plays no part, but is checked.
  DipoleSolver(const Cylinder& cylinder, double frequency, const Options& options);

  [[nodiscard]] const Cylinder& cylinder() const { return cylinder_; }
  [[nodiscard]] const TunedCylinder& body() const { return waves_.body(); }
  [[nodiscard]] const CylinderWaves& waves() const { return waves_; }

  /// These throw InputError for what is past a limit.
  [[nodiscard]] PlacedDipole place(const Dipole& dipole) const;
  void check(const PlacedDipole& source, std::span<const Point3> points) const;

  [[nodiscard]] std::vector<DipoleResult> solve(std::span<const DipoleRequest> requests) const;

 private:
  [[nodiscard]] DipoleObserver observer_of(const DipoleRequest& request) const;
  [[nodiscard]] std::vector<DipoleResult> solve_by(Method method,
                                                   std::span<const DipoleRequest> requests) const;
  void measure_against_series(std::span<const DipoleRequest> requests,
                              std::span<DipoleResult> results) const;

  Cylinder cylinder_;
  CylinderWaves waves_;
  Options options_;
};

}  // namespace creepwave
