#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "bodies/currents.hpp"
#include "bodies/medium.hpp"
#include "bodies/radiation_matrix.hpp"
#include "bodies/shape.hpp"
#include "creepwave/exposure.hpp"
#include "creepwave/pattern.hpp"
#include "creepwave/power.hpp"
#include "numeric/dense.hpp"
#include "numeric/tolerance.hpp"

namespace creepwave {

class Tissue;

/// Asks for the whole field of one set of currents at another, or with no receiver for the
/// scattered field at the sender itself.
struct Interaction {
  CurrentSet sender;
  std::optional<CurrentSet> receiver;
  double tolerance;
  /// For a lone element's scattered field, whose real part alone matters, and only beside this.
  double own_resistance = 0;
  /// That field is times the square of this.
  Complex moment = 1;
  /// By how much the fields of the elements may cancel in those of the antennas.
  double cancellation = 1;
  /// Whether each end is a coil whose charge stores little of its energy.
  bool is_inductive = false;
  /// If not, a scattered field may come without its `error_bound`.
  bool needs_error = true;

  [[nodiscard]] double tolerance_of_elements() const {
    return cancellation > 1 ? std::max(1e-12, tolerance / cancellation) : tolerance;
  }
  [[nodiscard]] bool has_patterns() const {
    return sender.patterns != nullptr || (receiver && receiver->patterns != nullptr);
  }
};

/// What each receiving element gets from each sending one, by receiver and then by sender. It is
/// minus their mutual impedance, with a magnetic element as a small loop.
struct Coupling {
  ComplexMatrix fields;
  /// Of each. Empty for a scattered field, and between patterns.
  RealMatrix errors = {};
  /// A change of the fields that is at least as large as a further error, or none.
  ComplexMatrix error_bound = {};
  /// The least that a receiver would get if it were turned the best way.
  double largest = 0;
  /// Of the accuracy promise.
  double floor = 0;
  /// Whether a tighter tolerance would give no more.
  bool is_at_limit = false;
  /// Whether an end that has patterns counts by those, and not by its elements.
  bool is_on_patterns = false;
};

/// E and then H, along a point's own cylindrical axes.
using FieldComponents = std::array<Complex, 6>;

struct PointField {
  FieldComponents value{};
  /// Of the moments' change.
  FieldComponents change{};
  /// Of E and of H, by their norms, with the moments taken as exact.
  std::array<double, 2> errors{};
  double floor = 0;
  /// For a lone element, as DipoleField::rel_err.
  double rel_err = HUGE_VAL;
  Method method = Method::series;
};

struct FarFieldJob {
  CurrentSet currents;
  std::span<const Complex> moments;
  std::span<const double> thetas;
  std::span<const double> phis;
  double tolerance;
  /// Of `rel_err`.
  double floor;
};

/// A share of the power that driven currents accept.
struct AbsorbedShare {
  double value = 0;
  double error = 0;
  /// What flows in, which the error of the currents scales, and the same for their change.
  double inflow = 0;
  double changed_inflow = 0;
  /// What that change adds to it, where the change ripples. Otherwise infinite.
  double shift = HUGE_VAL;
};

/// Asks for means over cubes or squares, for each watt. The quantities are all of the absorbed
/// power, or all of the incident.
struct AveragingJob {
  const Tissue& tissue;
  std::span<const ExposureQuantity> quantities;
  /// At which the first quantity is wanted, besides the peak of each.
  std::span<const Point3> places;
  double tolerance;
  /// Gives the currents to a tolerance. If it gives several drives, they are on the same elements
  /// and exchange no power, and a peak is over all their sums. Their `scale_error` holds for those.
  std::function<std::vector<DrivenArray>(double)> drive;
  /// Each may have a peak of its own.
  std::size_t ports = 1;
  /// Is told at once what each drive weighs in a peak of the last currents, with a norm of 1.
  std::function<void(ExposureQuantity, const ComplexColumn&)> take_weights = {};
};

struct Averages {
  std::vector<ExposurePeak> peaks;
  std::vector<ExposureValue> values;
};

/// For quantities that are all of cubes or all of squares, and places for the first of them.
using AverageAlike =
    std::function<Averages(std::vector<ExposureQuantity>, std::span<const Point3>)>;
Averages average_by_kind(const AveragingJob& job, const AverageAlike& average);

/// What a body does to the fields of point currents at one frequency. Immutable, and safe to share
/// between threads. What is asked for in one call shares its work.
class BodyResponse {
 public:
  BodyResponse(const BodyShape& shape, double frequency, int threads);
  BodyResponse(const BodyResponse&) = delete;
  BodyResponse& operator=(const BodyResponse&) = delete;
  virtual ~BodyResponse() = default;

  [[nodiscard]] const BodyShape& shape() const { return shape_; }
  [[nodiscard]] double frequency() const { return frequency_; }
  /// In free space.
  [[nodiscard]] double wavenumber() const { return wavenumber_; }
  [[nodiscard]] int threads() const { return threads_; }
  [[nodiscard]] virtual Medium medium(std::size_t region) const = 0;

  [[nodiscard]] bool scatters() const { return !shape_.interfaces().empty(); }
  /// Whether it can absorb or guide any power.
  [[nodiscard]] bool takes_power() const {
    return scatters() && !shape_.material_of(1).is_perfect_conductor();
  }

  // These throw InputError for what is past a limit.
  virtual void check_source(Point3 place) const = 0;
  virtual void check_observers(Point3 source, std::span<const Point3> points) const = 0;
  virtual void check_directions(Point3 source, std::span<const double> thetas) const = 0;
  /// Also for a scattered field that would take more than about a minute.
  virtual void check_work(const Interaction& interaction) const = 0;

  [[nodiscard]] virtual std::vector<Coupling> couple(
      std::span<const Interaction> interactions) const = 0;
  /// NaN on an element.
  [[nodiscard]] virtual std::vector<PointField> fields(const DrivenCurrents& currents,
                                                       std::span<const Point3> points,
                                                       double tolerance) const = 0;
  /// The same in SI units, for a lone element with a moment of 1 and no change. `unit` is the E in
  /// V/m that a unit field stands for.
  virtual void dipole_fields(const DrivenCurrents& dipole, std::span<const Point3> points,
                             double tolerance, Complex unit, std::span<DipoleField> values) const;
  /// With theta varying slowest. The errors take the moments as exact.
  [[nodiscard]] virtual std::vector<FarField> far_fields(const FarFieldJob& job) const = 0;
  /// Each of `moments` runs through the elements of all the `currents`. The tolerance holds among
  /// the first `held` of them.
  [[nodiscard]] virtual RadiationMatrix radiated(std::span<const CurrentSet> currents,
                                                 std::span<const std::vector<Complex>> moments,
                                                 double tolerance, std::size_t held) const = 0;
  /// In each region but the air. The tolerance is relative to no less than the share `floor`.
  [[nodiscard]] virtual std::vector<AbsorbedShare> absorbed(const DrivenArray& driven,
                                                            double tolerance,
                                                            double floor) const = 0;
  [[nodiscard]] virtual Averages average(const AveragingJob& job) const = 0;

 private:
  const BodyShape& shape_;
  double frequency_;
  double wavenumber_;
  int threads_;
};

/// A body under a plane wave, at one frequency. Immutable, and safe to share between threads.
class LitBody {
 public:
  virtual ~LitBody() = default;

  /// Throws InputError for a point that is past a limit.
  virtual void check(std::span<const Point3> points) const = 0;
  virtual void evaluate(std::span<const Point3> points, std::span<DipoleField> values) const = 0;
  [[nodiscard]] virtual PowerBudget power() const = 0;
};

/// The share of the power accepted that antennas give out in each region, with the air first.
struct EmittedShares {
  std::vector<double> values;
  std::vector<double> errors;

  /// `homes` has the region of each antenna.
  EmittedShares(const BodyShape& body, const DrivenArray& driven,
                std::span<const std::size_t> homes);
};

/// Throws InputError unless each is from 0 to pi.
void check_polar_angles(std::span<const double> thetas);

/// `unit` is the E in V/m that a unit field stands for.
DipoleField in_si_units(const PointField& field, Complex unit);

/// Of E for 0, and of H for 1.
double norm_of(const FieldComponents& field, std::size_t which);

/// A loop's magnetic current is a quarter period from its electric one. This is the moment for a
/// unit current at its port.
inline Complex moment_phase(DipoleKind kind) {
  return kind == DipoleKind::electric ? 1 : Complex(0, -1);
}

/// Turns what a receiver gets into minus the mutual impedance.
inline Complex port_phase(DipoleKind sender, DipoleKind receiver) {
  return moment_phase(sender) * std::conj(moment_phase(receiver));
}

}  // namespace creepwave
