#pragma once

// Galerkin's equations for an antenna in an unbounded medium. The units are those of
// bodies/currents.hpp. A current is a column of the scatterer's unknowns, and a field is a column
// of its reactions on them.

#include <functional>
#include <memory>
#include <numbers>
#include <span>
#include <vector>

#include "antennas/basis.hpp"
#include "bodies/medium.hpp"
#include "bodies/unbounded_wave.hpp"
#include "numeric/chebyshev_band.hpp"

namespace creepwave {

class AntennaMesh;

/// The unbounded medium round an antenna.
struct Surroundings {
  double frequency;
  /// In free space.
  double wavenumber;
  Medium medium = {};
  /// Of a sphere of air about the antenna, or 0.
  double capsule_radius = 0;
  /// Of the body, with 0 for the air outside.
  std::size_t region = 0;

  /// The size of the medium's, and no less than that of free space.
  [[nodiscard]] double local_wavenumber() const {
    return wavenumber * std::max(1.0, std::abs(medium.index));
  }
};

inline Surroundings in_free_space(double frequency) {
  return {frequency, 2 * std::numbers::pi * frequency / speed_of_light};
}

/// The coarse copy has fewer unknowns, and serves to measure the error.
enum class Grade { fine, coarse };

/// Relative errors of an impedance, and of its real part.
struct ImpedanceError {
  double whole = 0;
  double real = 0;
  /// The part of that from a common factor of the whole current, which cancels for each watt.
  double common = 0;

  ImpedanceError& operator+=(const ImpedanceError& other) {
    return *this = {whole + other.whole, real + other.real, common + other.common};
  }
  [[nodiscard]] double for_each_watt() const { return std::isfinite(real) ? real - common : real; }
  /// An efficiency has that error, and as much again from the power radiated.
  [[nodiscard]] double worst() const { return std::max({whole, real, 2 * for_each_watt()}); }
};

/// A current, and what drives it.
struct Excitation {
  ComplexColumn current;
  /// At the ports.
  ComplexColumn voltages;
  /// What the body's scattered field takes from them, on a FieldBasis. Empty without a body.
  ComplexColumn scattered;
};

/// What a scatterer finds wrong with a current of its own.
struct MeshErrors {
  /// Of the impedance, absolute: what the coarse copy shows, and that by cell with the rest added.
  double seen = 0;
  std::vector<double> cells = {};
  /// How much the difference from the coarse copy must grow to bound the current's error.
  double margin = 1;
  /// Whether the errors are mostly small charges that take power of their own, as beside a coil's
  /// large current or in a lossy medium.
  bool has_lossy_ripple = false;
  /// What a finer mesh would lessen, though the coarse copy does not show it. It is a share of the
  /// impedance and of the current alike.
  double unseen = 0;
  /// What no finer mesh lessens: of the impedance, of its outer resistance, and of the current.
  ImpedanceError fixed = {};
  double fixed_outer = 0;
  double fixed_change = 0;
  /// The moments of that last change, or none.
  ComplexColumn fixed_moments = {};
  /// The coarse current is first times `factor`, and `common` is as in ImpedanceError.
  Complex factor = 1;
  double common = 0;
  /// Of the ohmic resistance, absolute, beyond what the change shows.
  double ohmic = 0;
};

/// An antenna at one frequency, solved once without the body. Immutable.
class Scatterer {
 public:
  struct Resistances {
    /// Of what leaves the antenna, and of its metal and loads.
    double outer = 0;
    double ohmic = 0;
    /// The part of the second that is in a board's dielectrics.
    double dielectric = 0;
  };
  /// E and H of each of two currents in the unbounded medium, at an offset however near.
  using OwnWaves = std::function<std::array<std::array<ComplexVector, 2>, 2>(Vector3)>;

  Scatterer(std::shared_ptr<const AntennaMesh> mesh, const Surroundings& surroundings)
      : mesh_(std::move(mesh)), surroundings_(surroundings) {}
  Scatterer(const Scatterer&) = delete;
  Scatterer& operator=(const Scatterer&) = delete;
  virtual ~Scatterer() = default;

  [[nodiscard]] const std::shared_ptr<const AntennaMesh>& mesh() const { return mesh_; }
  [[nodiscard]] const Surroundings& surroundings() const { return surroundings_; }

  /// The field of 1 V at each port, by unknown and then by port. Its transpose gives their
  /// currents.
  [[nodiscard]] virtual const RealMatrix& feeds() const = 0;
  /// The currents that some fields drive, with the ports shorted.
  [[nodiscard]] virtual ComplexMatrix solve(Grade grade, const ComplexMatrix& fields,
                                            int threads) const = 0;
  /// By Grade: the moments of what each of their fields drives, if it finds them for less than by
  /// solving. Otherwise empty.
  [[nodiscard]] virtual std::array<ComplexMatrix, 2> induced_moments(const RealMatrix& /*moments*/,
                                                                     int /*threads*/) const {
    return {};
  }
  /// The first and the count of those in which a grade's currents lie.
  [[nodiscard]] virtual std::array<Eigen::Index, 2> unknowns_of(Grade /*grade*/) const {
    return {0, feeds().rows()};
  }
  /// Where its currents are: the moments of each unknown, by function and then by unknown.
  [[nodiscard]] virtual RealMatrix moments(const FieldBasis& basis) const = 0;
  /// What a capsule makes of those moments, as seen from outside it.
  [[nodiscard]] virtual Complex moment_factor() const { return 1; }

  /// These keep their digits beside a far larger reactance.
  [[nodiscard]] virtual Resistances resistances(const ComplexColumn& current) const = 0;
  /// About that of the current's own inductance, which its charge's cancels at a resonance.
  [[nodiscard]] virtual double stored_reactance(const ComplexColumn& current) const = 0;
  /// `moments` are those on the basis of Excitation::scattered. The impedance and its outer
  /// resistance are those that `fine` meets.
  [[nodiscard]] virtual MeshErrors measure(const Excitation& fine, const Excitation& coarse,
                                           const RealMatrix& moments, Complex impedance,
                                           double outer_resistance) const = 0;
  /// For an antenna that is simplified: the same with more left out, on a mesh of its own, and for
  /// the same bases. Otherwise null.
  [[nodiscard]] virtual std::shared_ptr<const Scatterer> rougher() const { return nullptr; }
  /// Each column's mean on each of AntennaModel::slices.
  [[nodiscard]] virtual ComplexMatrix on_slices(const ComplexMatrix& /*currents*/) const {
    return {};
  }
  /// A current and its change as a split set, which holds as near as the surface of its conductors.
  [[nodiscard]] virtual DrivenCurrents densely_split(
      const std::array<const ComplexColumn*, 2>& /*currents*/) const {
    return {};
  }
  /// The field, in phase with a current, by which the medium takes more power where the charge
  /// crowds to one side of a conductor. Empty if there is none.
  [[nodiscard]] virtual ComplexColumn crowding_drop(const ComplexColumn& /*current*/) const {
    return {};
  }
  /// The densities of two currents on its sheets, for each metre, at points along its own axes. NaN
  /// off them, and empty if it has none.
  [[nodiscard]] virtual std::vector<std::array<ComplexVector, 2>> on_sheets(
      const std::array<const ComplexColumn*, 2>& /*currents*/,
      std::span<const std::array<double, 3>> /*points*/, int /*threads*/) const {
    return {};
  }
  /// The scatterer must outlive them.
  [[nodiscard]] virtual OwnWaves own_waves(
      const std::array<const ComplexColumn*, 2>& currents) const = 0;

 private:
  std::shared_ptr<const AntennaMesh> mesh_;
  Surroundings surroundings_;
};

/// Currents that a mesh has in one setting, at some frequencies of a band.
struct Snapshots {
  /// By Grade.
  std::array<std::vector<ComplexColumn>, 2> currents;
  /// The same for Scatterer::rougher.
  std::array<std::vector<ComplexColumn>, 2> rougher_currents;
  /// The current that a field drives in that setting, in the middle of the band.
  std::function<ComplexColumn(const ComplexColumn&)> solve_in_middle;
  /// That of the body's scattered field, or null.
  std::shared_ptr<const FieldBasis> basis;
};

/// A mesh over a band, in a few currents that span some snapshots. The resonances are in that small
/// system, so they need no more nodes.
class ReducedModel {
 public:
  virtual ~ReducedModel() = default;
  /// Its errors are infinite for a current that the snapshots do not span well within `tolerance`.
  [[nodiscard]] virtual std::shared_ptr<const Scatterer> at(const Surroundings& surroundings,
                                                            double tolerance) const = 0;
};

/// An antenna's basis functions, which serve a range of frequencies. Immutable.
class AntennaMesh : public std::enable_shared_from_this<AntennaMesh> {
 public:
  virtual ~AntennaMesh() = default;

  [[nodiscard]] virtual std::shared_ptr<const Scatterer> solve(const Surroundings& surroundings,
                                                               int threads) const = 0;
  /// So that the sum of MeshErrors::cells falls by the factor `wanted`. Null at its limits.
  [[nodiscard]] virtual std::shared_ptr<const AntennaMesh> refined(std::span<const double> errors,
                                                                   double wanted,
                                                                   int threads) const = 0;
  /// In the air.
  [[nodiscard]] virtual bool is_reducible() const = 0;
  /// One for each setting.
  [[nodiscard]] virtual std::vector<std::shared_ptr<const ReducedModel>> reduced(
      const ChebyshevBand& band, std::span<const Snapshots> settings, int threads) const = 0;
};

}  // namespace creepwave
