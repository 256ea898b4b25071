#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "fields/antenna_field.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

double checked_power(double power) {
  if (!(power > 0 && power < HUGE_VAL)) {
    throw InputError(fmt::format("the power is {} W; it must be positive and finite", power));
  }
  return power;
}

}  // namespace

class AntennaPlan::State {
 public:
  State(const AnyBody& body, const AntennaArray& array, double frequency, double power,
        const Options& options)
      : body_(body),
        response_(shape_of(body_).response(frequency, without_method(options))),
        tolerance_(options.tolerance),
        unit_(response_->wavenumber() * std::sqrt(2 * checked_power(power) * vacuum_impedance)),
        warnings_(validate_antenna(body, array, frequency)),
        solver_(
            shape_of(body_), array,
            {.tolerance = (array.waves().empty() && array.ports() == 1 ? 1 : 0.4) * tolerance_}),
        solved_(solver_.solve(*response_)) {}

  [[nodiscard]] const std::vector<ModelWarning>& warnings() const { return warnings_; }

  void validate(std::span<const Point3> points) const {
    for (const PlacedAntenna& antenna : solved_.array().antennas()) {
      response_->check_observers(antenna.place(), points);
    }
  }

  [[nodiscard]] std::vector<DipoleField> evaluate(std::span<const Point3> points) const {
    constexpr std::size_t block_points = 1 << 16;  // bounds the memory
    constexpr double nan = std::numeric_limits<double>::quiet_NaN();
    constexpr Complex unknown(nan, nan);
    validate(points);
    std::vector<DipoleField> fields(
        points.size(), {{unknown, unknown, unknown}, {unknown, unknown, unknown}, HUGE_VAL});
    for (std::size_t first = 0; first < points.size(); first += block_points) {
      std::vector<std::size_t> outside;
      for (std::size_t p = first; p < std::min(points.size(), first + block_points); ++p) {
        if (!is_within(points[p])) {
          outside.push_back(p);
        }
      }
      const std::vector<PointField> found = fields_at(picked(points, outside));
      for (std::size_t k = 0; k < outside.size(); ++k) {
        fields[outside[k]] = in_si_units(found[k], unit_);
      }
    }
    return fields;
  }

 private:
  [[nodiscard]] std::vector<PointField> fields_at(std::span<const Point3> points) const {
    const bool is_lone = !solver_.has_mesh() && solved_.circuit().ports() == 1;
    return meet_tolerance(
        points.size(), tolerance_, {solver_.retries().tightest, is_lone ? 1 : 3},
        [&](std::span<const std::size_t> pending, double own) {
          const std::vector<Point3> chosen = picked(points, pending);
          return own == tolerance_ ? array_field(*response_, solved_, chosen, own)
                                   : array_field(*response_,
                                                 solver_.solve(*response_, tolerance_ / own,
                                                               clearance_of(chosen)),
                                                 chosen, own);
        },
        [](const PointField& field) { return field.rel_err; });
  }

  /// From the nearest conductor.
  [[nodiscard]] double clearance_of(std::span<const Point3> points) const {
    double least = HUGE_VAL;
    for (const PlacedAntenna& antenna : solved_.array().antennas()) {
      for (const Point3 point : points) {
        least = std::min(least, model_of(antenna)
                                    .nearest_to(shape_of(body_).offset_of(antenna.place(), point))
                                    .distance);
      }
    }
    return least;
  }

  /// In a conductor, or in the capsule.
  [[nodiscard]] bool is_within(Point3 point) const {
    const BodyShape& shape = shape_of(body_);
    return std::ranges::any_of(solved_.array().antennas(), [&](const PlacedAntenna& antenna) {
      const Vector3 offset = shape.offset_of(antenna.place(), point);
      return model_of(antenna).holds(offset) ||
             length_of(offset) < capsule_of(shape, antenna) * (1 - 1e-9);
    });
  }

  AnyBody body_;
  std::unique_ptr<const BodyResponse> response_;
  double tolerance_;
  /// The E in V/m that a unit field stands for.
  double unit_;
  std::vector<ModelWarning> warnings_;
  ArraySolver solver_;
  SolvedArray solved_;
};

AntennaPlan::AntennaPlan(const AnyBody& body, const PlacedAntenna& antenna, double frequency,
                         double power, const Options& options)
    : AntennaPlan(body, AntennaArray({antenna}), frequency, power, options) {}

AntennaPlan::AntennaPlan(const AnyBody& body, const AntennaArray& array, double frequency,
                         double power, const Options& options)
    : state_(std::make_shared<const State>(body, array, frequency, power, options)) {}

const std::vector<ModelWarning>& AntennaPlan::warnings() const { return state_->warnings(); }

void AntennaPlan::validate(std::span<const Point3> points) const { state_->validate(points); }

std::vector<DipoleField> AntennaPlan::evaluate(std::span<const Point3> points) const {
  return state_->evaluate(points);
}

}  // namespace creepwave
