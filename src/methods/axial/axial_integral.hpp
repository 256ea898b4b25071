#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "body/dipole_problem.hpp"
#include "methods/series/modal_series.hpp"
#include "numeric/split_constant.hpp"

namespace creepwave {

/// A point seen from a dipole.
struct DipoleObserver {
  std::size_t region;
  double rho;
  /// From -pi to pi.
  SplitConstant angle;
  SplitConstant height;
  /// At the source itself, this asks for what the body sends back.
  bool without_own_field = false;
};

/// The field of a DipoleProblem: E, then H, along rho, phi and z.
struct UnitDipoleField {
  std::array<Complex, 6> components{};
  /// Of E and of H, by their norms.
  std::array<double, 2> errors{};
  /// The part of each error that only more digits can lessen.
  std::array<double, 2> rounding{};
};

/// Integrates the modes over the axial wavenumber, until what is left out has fallen by `nepers`
/// from the sum of their sizes. Observers are sorted by rho, then angle. Each angle at each radius
/// takes memory, so give a few hundred of those at a time.
void integrate_dipole(const DipoleProblem& dipole, std::span<const DipoleObserver> observers,
                      Precision precision, double nepers, int threads,
                      std::span<UnitDipoleField> fields);

struct RadiatedPower {
  double value = 0;
  double error = 0;
  /// Whether the pattern has more lobes than were followed, so that more digits would not help.
  bool unresolved = false;
};

/// Twice the power that reaches the far zone: the radiation resistance, in the units in which
/// that of free space is 1 / (6 pi).
RadiatedPower radiated_by_dipole(const DipoleProblem& dipole, Precision precision,
                                 double tolerance);

}  // namespace creepwave
