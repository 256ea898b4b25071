#pragma once

#include <array>
#include <span>
#include <vector>

#include "bodies/cylinder/methods/dipole_job.hpp"
#include "bodies/cylinder/methods/far/slant.hpp"
#include "bodies/cylinder/methods/precision.hpp"

namespace creepwave {

/// A wave with |E| = 1 that comes from phi = 0. In its field lengths are in units of 1 / k0, and H
/// is times the impedance of free space.
struct UnitOblique {
  Polarisation polarisation;
  double theta;
};

/// Its modes in every region, in double-double.
struct ObliqueModes {
  /// Of Ez and i Hz on one cylinder function, times 2^exponent.
  struct Amplitude {
    std::array<SplitComplex, 2> mantissa;
    double exponent = 0;
    FieldPair size{};
    FieldPair error{};
  };
  struct Mode {
    Amplitude bessel;
    Amplitude hankel;
  };

  UnitOblique wave;
  /// For each region that holds a field, by order. In the air only `hankel` is set.
  std::vector<std::vector<Mode>> regions;
  /// What the air's modes may be out by, as a share of the incident wave's.
  double scattered_error = 0;
};

ObliqueModes oblique_modes(const TunedCylinder& body, const UnitOblique& wave);

struct ObliqueObserver {
  double rho;
  SplitConstant angle;
  double z;
};

struct ObliqueJob {
  const TunedCylinder& body;
  const ObliqueModes& modes;
  std::size_t region;
  std::span<const ObliqueObserver> observers;
  /// Those that orders_at_angle gives for `log_accuracy`.
  std::size_t orders;
  double log_accuracy;
};

/// Sets the components and the `errors` of each field.
void sum_oblique(const ObliqueJob& job, Precision precision, std::span<UnitDipoleField> fields);

struct ObliquePower {
  double value = 0;
  double error = 0;
};

/// For each unit of length: what is scattered, then what each region that holds a field absorbs.
/// The incident wave carries 1 / 2 through a unit of area.
std::vector<ObliquePower> oblique_powers(const TunedCylinder& body, const UnitOblique& wave);

}  // namespace creepwave
