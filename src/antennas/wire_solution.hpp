#pragma once

#include <memory>
#include <vector>

#include "antennas/mesh_system.hpp"

namespace creepwave {

/// Relative errors of an impedance, and of its real part.
struct ImpedanceError {
  double whole = 0;
  double real = 0;

  ImpedanceError& operator+=(const ImpedanceError& other) {
    return *this = {whole + other.whole, real + other.real};
  }
  /// An efficiency has the real part's error, and as much again from the power radiated.
  [[nodiscard]] double worst() const { return std::max(whole, 2 * real); }
};

/// The current on wires that are fed with 1 A. Impedances are R - iX over 377 ohm.
struct WireSolution {
  std::shared_ptr<const WireMesh> mesh;
  double wavenumber = 0;
  Complex impedance;
  /// Of the metal and the loads, and the rest, which may be too small to find by a difference.
  double ohmic_resistance = 0;
  double outer_resistance = 0;
  /// At or above the relative error of the second.
  double outer_error = 0;
  ComplexColumn current;
  /// A change of it that is at least as large as its error.
  ComplexColumn change;
  /// The root of the power that `change` would deliver, over that of the current.
  double change_size = 0;

  /// As MeshSystem::moments.
  RealMatrix echo_moments;

  ImpedanceError mesh_error;
  ImpedanceError panel_error;
  /// For each of the echo's doubts.
  std::vector<ImpedanceError> echo_errors;
  /// With that of the arithmetic, which nothing lessens.
  ImpedanceError error;

  /// Of the whole matrix, and of the coarse mesh's.
  Factors factors;
  Factors coarse_factors;
};

/// Refines the mesh until its error is within `tolerance`, or it is at its limit. `scattered` is
/// null in free space.
WireSolution solve_on_mesh(std::shared_ptr<const WireMesh> mesh, double frequency,
                           const WireEcho* scattered, double tolerance, int threads);

/// On the mesh as it is, and without factors.
WireSolution solve_system(std::shared_ptr<const WireMesh> mesh, double frequency,
                          const MeshSystem& system, const WireEcho* scattered);

/// The shares of a tolerance that the mesh, and each other source of error, may take.
inline constexpr double mesh_share = 0.55;
inline constexpr double echo_share = 0.13;

}  // namespace creepwave
