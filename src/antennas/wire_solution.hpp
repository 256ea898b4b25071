#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "antennas/guided_solver.hpp"
#include "antennas/wire_echo.hpp"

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
  /// Of the metal and the loads.
  double ohmic_resistance = 0;
  ComplexColumn current;
  /// A change of it that is at least as large as its error.
  ComplexColumn change;
  /// The root of the power that `change` would deliver, over that of the current.
  double change_size = 0;

  ImpedanceError mesh_error;
  ImpedanceError panel_error;
  /// For each of the echo's doubts.
  std::vector<ImpedanceError> echo_errors;
  /// With that of the arithmetic, which nothing lessens.
  ImpedanceError error;

  /// Of the whole matrix, and of the coarse mesh's; none if it was guided.
  Factors factors;
  Factors coarse_factors;
};

/// Refines the mesh until its error is within `tolerance`, or it is at its limit. `echo` is null in
/// free space.
WireSolution solve_on_mesh(std::shared_ptr<const WireMesh> mesh, double frequency,
                           const WireEcho* echo, double tolerance, int threads);

/// Speeds up the solutions on one mesh between some frequencies.
class MeshGuide {
 public:
  /// From solutions on that mesh at rising frequencies. `panels` are their echoes', or null.
  MeshGuide(std::span<const WireSolution> known, const WirePanels* panels);

  /// `free` is the mesh's free_matrix. Nothing if the guide does not serve to this tolerance.
  [[nodiscard]] std::optional<WireSolution> solve(const ComplexMatrix& free, double frequency,
                                                  const WireEcho* echo, double tolerance) const;

 private:
  std::shared_ptr<const WireMesh> mesh_;
  /// Of the whole mesh, and of the coarse one.
  std::vector<SolverGuide> guides_;
  RealMatrix moments_;
};

/// The shares of a tolerance that the mesh, and each other source of error, may take.
inline constexpr double mesh_share = 0.55;
inline constexpr double echo_share = 0.13;

}  // namespace creepwave
