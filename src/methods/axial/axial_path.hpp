#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "methods/axial/axial_integral.hpp"

namespace creepwave {

/// A straight piece of the path of beta.
struct Stretch {
  Complex from;
  Complex to;

  [[nodiscard]] double length() const { return std::abs(to - from); }
};

/// Observers at one radius and angle share a column of the spectrum; columns share a radius.
struct ObserverLayout {
  struct Range {
    std::size_t first;
    std::size_t end;
  };
  /// Of observers.
  std::vector<Range> columns;
  /// Of columns.
  std::vector<Range> radii;

  explicit ObserverLayout(std::span<const DipoleObserver> observers);
};

/// The path of the integral over beta, and the orders needed along it. It leaves 0 at -45 degrees
/// and then runs level, below the branch points and the poles of guided waves, as far below as the
/// growth of cos(beta z) allows.
class AxialPath {
 public:
  AxialPath(const Problem& problem, std::span<const DipoleObserver> observers,
            const ObserverLayout& layout, double nepers);

  [[nodiscard]] const std::vector<Stretch>& stretches() const { return stretches_; }
  /// For each radius.
  [[nodiscard]] std::vector<Truncation> truncations(const Stretch& stretch) const;

 private:
  /// The problem whose indices are the radial wavenumbers at `beta`.
  [[nodiscard]] Problem transverse(Complex beta) const;
  [[nodiscard]] bool has_decayed(Complex beta) const;
  void add_resolving_phase(const Stretch& stretch, double distance);

  struct Radius {
    std::size_t region;
    double rho;
    /// At beta = 0.
    double attenuation;
    double least_angle;
  };

  const Problem& problem_;
  double nepers_;
  std::vector<Radius> radii_;
  std::vector<Stretch> stretches_;
};

/// How far source and observer are from the interface that is nearest to both.
double clearance(const Problem& problem, const DipoleObserver& observer);

/// Observers of one class need about the same path and orders: 0 if the plain sum serves best, and
/// otherwise a class of the angle, for a taper. Negative if neither is within reach.
int effort_class(const Problem& problem, const DipoleObserver& observer, double nepers);

/// The most orders at one beta.
std::size_t most_coupled_orders(const Body& body);

}  // namespace creepwave
