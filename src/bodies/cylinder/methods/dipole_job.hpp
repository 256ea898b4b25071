#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "bodies/cylinder/sources/unit_dipole.hpp"
#include "numeric/split_constant.hpp"

namespace creepwave {

/// One number for E and one for H.
using FieldPair = std::array<double, 2>;

/// A point seen from a dipole.
struct DipoleObserver {
  UnitDipole source;
  Site site;
  /// From -pi to pi.
  SplitConstant angle;
  SplitConstant height;
  /// At the source itself, this asks for what the body sends back.
  bool scattered_only = false;

  [[nodiscard]] bool sees_own_wave() const {
    return !scattered_only && site.region == source.site.region;
  }
  /// In a straight line, in metres.
  [[nodiscard]] double distance() const;
};

/// The field of a UnitDipole: E, then H, along rho, phi and z.
struct UnitDipoleField {
  std::array<Complex, 6> components{};
  /// Of E and of H, by their norms.
  FieldPair errors{};
  /// Of their real parts. A scattered field's resistance can be known far better than its
  /// reactance.
  FieldPair real_errors{};
  /// The part of `real_errors` that only more digits can lessen.
  FieldPair rounding{};

  [[nodiscard]] double norm(std::size_t field) const;
  void add(double weight, const UnitDipoleField& other);
  /// An error that more terms would lessen.
  void add_error(std::size_t field, double error) {
    errors[field] += error;
    real_errors[field] += error;
  }
};

/// Work for one method: observers of any sources, which share the body's response.
struct DipoleJob {
  const TunedCylinder& body;
  /// In the order of `comes_before`.
  std::span<const DipoleObserver> observers;
  /// What is left out must have fallen by this much from the sum of the sizes of the terms.
  double log_accuracy;
  int threads;
  /// How far below the real axis a path of beta may run.
  double safe_depth;
};

/// By source, then radius, then angle.
bool comes_before(const DipoleObserver& a, const DipoleObserver& b);

/// Observers at one angle share a column of the spectrum; columns at one radius share a channel;
/// channels share a source.
struct ObserverLayout {
  struct Range {
    std::size_t first;
    std::size_t end;
  };
  struct Channel {
    std::size_t source;
    Site site;
    Range columns;
    Range observers;
  };
  struct Source {
    UnitDipole dipole;
    /// Those that hold it or one of its observers.
    RegionRange regions;
  };

  /// Of observers.
  std::vector<Range> columns;
  std::vector<Channel> channels;
  std::vector<Source> sources;
  /// The regions that hold a source, and those that hold a source or an observer.
  RegionRange driven;
  RegionRange reached;

  explicit ObserverLayout(std::span<const DipoleObserver> observers);
};

/// How far a source and an observer are from the interface that is nearest to both, in metres.
double clearance(const TunedCylinder& body, Site source, Site observer);

/// k0 times the heights of a source and its observer above the body.
double air_between(const TunedCylinder& body, const DipoleObserver& observer);

/// The body whose indices are the radial wavenumbers at the axial wavenumber `beta`.
TunedCylinder transverse(const TunedCylinder& body, Complex beta);

/// The sizes of E and H that a dipole gives by itself at a distance in metres.
FieldPair own_wave_size(const TunedCylinder& body, const UnitDipole& dipole, double distance);

}  // namespace creepwave
