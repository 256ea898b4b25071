#pragma once

#include <memory>
#include <span>
#include <vector>

#include "creepwave/array.hpp"
#include "network/feeding.hpp"
#include "network/mounted_sweep.hpp"

namespace creepwave {

/// An array's antennas, of which those that the body's symmetry makes alike are one member.
struct Seating {
  std::vector<NetworkMember> members;
  std::vector<Seat> seats;

  Seating(const BodyShape& body, const AntennaArray& array);
};

/// Throws InputError for an antenna that is past a limit, and for two that overlap.
std::vector<ModelWarning> check_array(const BodyResponse& body, const AntennaArray& array);

/// The same at each frequency, with the options and the body's materials.
std::vector<ModelWarning> check_sweep(const AnyBody& body, const AntennaArray& array,
                                      std::span<const double> frequencies, const Options& options);

/// An array on a body at one frequency, for any drive. Immutable.
class SolvedArray {
 public:
  /// `tolerance` is for each antenna's own impedance. Members that are not yet mounted get no cell
  /// longer than `longest_cell`.
  SolvedArray(const BodyResponse& body, const AntennaArray& array, Seating seating,
              double tolerance, double longest_cell = HUGE_VAL);

  [[nodiscard]] const AntennaArray& array() const { return array_; }
  [[nodiscard]] const PortCircuit& circuit() const { return circuit_; }

  /// Those of the array's own drive.
  [[nodiscard]] Sources sources() const;
  [[nodiscard]] PortCurrents own_drive() const;
  /// A wave into each port in turn, with the others loaded.
  [[nodiscard]] PortCurrents each_port() const;
  /// The waves that these currents need, of which the largest is 1.
  [[nodiscard]] std::vector<Complex> waves_for(const ComplexColumn& currents) const;

  [[nodiscard]] std::vector<FedAntennas> fed(const PortCurrents& drives) const;

 private:
  AntennaArray array_;
  int threads_;
  Seating seating_;
  Network network_;
  PortCircuit circuit_;
};

/// Solves an array again and again: at some frequencies, which share their work, and more tightly.
class ArraySolver {
 public:
  /// The body must outlive it, and the array must have passed its checks. `options` are those of a
  /// first attempt.
  ArraySolver(const BodyShape& body, AntennaArray array, const Options& options,
              std::span<const double> frequencies = {});

  [[nodiscard]] const AntennaArray& array() const { return array_; }
  [[nodiscard]] bool has_mesh() const;
  [[nodiscard]] Retries retries() const;

  /// With the options' tolerance over `tightening`, for observers that keep a `clearance`.
  [[nodiscard]] SolvedArray solve(const BodyResponse& body, double tightening = 1,
                                  double clearance = HUGE_VAL) const;

 private:
  AntennaArray array_;
  Seating seating_;
  double tolerance_;
  /// For each member that has a mesh, if there are several frequencies.
  std::vector<std::unique_ptr<const MountedSweep>> sweeps_;
};

}  // namespace creepwave
