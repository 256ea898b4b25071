#pragma once

#include <span>
#include <vector>

#include "creepwave/dipole.hpp"
#include "methods/axial/axial_integral.hpp"

namespace creepwave {

/// Throws InputError unless `direction` is finite and not zero.
std::array<double, 3> unit_direction(const std::array<double, 3>& direction);

/// Runs the axial integral for a dipole, with more terms or more digits until the tolerance is met.
class DipoleSolver {
 public:
  DipoleSolver(const Cylinder& cylinder, const Dipole& dipole, double frequency,
               const Options& options);

  /// What must meet the tolerance at a point: both fields by their norms, or one component.
  struct Aim {
    /// With none, the norms.
    const Dipole* along = nullptr;
    /// For a point on the source: what the body sends back is wanted, and its real part is
    /// measured against the sum of it and this.
    double own_resistance = 0;
  };

  struct Result {
    UnitDipoleField field;
    double rel_err = HUGE_VAL;
    Method method = Method::series;
  };

  void check(std::span<const Point3> points) const;
  /// With `with_reaction`, one more result follows: what the body sends back to the source.
  [[nodiscard]] std::vector<Result> solve(std::span<const Point3> points, const Aim& aim,
                                          bool with_reaction) const;
  void evaluate(std::span<const Point3> points, std::span<DipoleField> values) const;

  /// The radiation resistance, in the units of radiated_by_dipole.
  [[nodiscard]] RadiatedPower radiated() const;
  [[nodiscard]] const Problem& problem() const { return problem_; }

 private:
  [[nodiscard]] double first_nepers(std::span<const DipoleObserver> observers, bool tapered) const;
  [[nodiscard]] int class_of(const DipoleObserver& observer) const;
  [[nodiscard]] double needed_size(const DipoleObserver& observer, const UnitDipoleField& field,
                                   const Aim& aim, std::size_t kind) const;
  void solve_block(std::vector<DipoleObserver> observers, std::vector<Result*> results,
                   const Aim& aim, bool tapered) const;
  [[nodiscard]] std::vector<UnitDipoleField> integrate(std::span<const DipoleObserver> observers,
                                                       Precision precision, double nepers) const;

  Cylinder cylinder_;
  Dipole dipole_;
  Problem problem_;
  Options options_;
};

/// The component of a unit field that a dipole receives.
Complex received(const UnitDipoleField& field, const Dipole& receiver);

}  // namespace creepwave
