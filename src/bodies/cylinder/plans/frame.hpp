#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "bodies/cylinder/methods/unit_field.hpp"
#include "bodies/cylinder/sources/problem.hpp"
#include "creepwave/field.hpp"
#include "numeric/constants.hpp"
#include "numeric/dual.hpp"
#include "numeric/split_constant.hpp"
#include "numeric/tolerance.hpp"

namespace creepwave {

/// What the methods need not know of a point. Three bytes would be returned by way of memory.
struct alignas(4) Placement {
  enum class Kind : std::uint8_t {
    ordinary,
    on_source,
    /// In a perfect conductor, or anywhere if the source is an electric one on its surface.
    without_field,
    /// On a perfect conductor, where Ez is exactly zero.
    without_axial_field,
  };

  std::uint8_t region;
  Kind kind;
  /// Whether the point is clockwise from the source.
  bool mirrored;

  [[nodiscard]] bool needs_method() const {
    return kind == Kind::ordinary || kind == Kind::without_axial_field;
  }
};

/// phi - origin, brought into [-pi, pi] without rounding.
SplitConstant angle_between(double phi, double origin);

void check_points(const Cylinder& cylinder, const TunedCylinder& body,
                  std::span<const Point> points);

/// Translates between the user's terms and the methods': points to observers, and unit fields to
/// SI values with relative errors.
class Frame {
 public:
  Frame(const Cylinder& cylinder, const Problem& problem, const Source& source, bool components);

  Placement place(Point point, Observer& observer) const {
    const double angle = std::abs(point.phi);
    // A short cut for points that are plainly in the air, and far more than rounding off the
    // source.
    if (source_phi_ == 0 && point.rho > clear_of_body_ && angle > 1e-12 && angle <= pi) {
      observer = {point.rho, angle, 0};
      return {0, Placement::Kind::ordinary, point.phi < 0};
    }
    return place_with_care(point, observer);
  }

  /// The same for a place that rounding may have put just outside its region, or its angles.
  Placement place_in(std::size_t region, double rho, double angle, Observer& observer) const;

  void check(std::span<const Point> points) const {
    check_points(cylinder_, problem_.body, points);
  }
  [[nodiscard]] double source_phi() const { return source_phi_; }
  [[nodiscard]] FieldScale scale(std::size_t region) const;

  /// For a point that needs no method.
  [[nodiscard]] FieldValue known_value(Placement placement) const;
  /// Puts the field into `value`, unless that has a smaller error already.
  void improve(FieldValue& value, const UnitField& field, const Observer& observer,
               Placement placement, Method method) const {
    const double least = modulus(field.value) - field.value_error;
    if (components_ || !(least > most_floor && least < 1e100)) {
      improve_with_care(value, field, observer, placement, method);
    } else if (const double rel_err = field.value_error / least + final_rounding;
               rel_err <= value.rel_err) {
      value.axial = times(amplitude_, field.value);
      value.radial = value.azimuthal = 0;
      value.rel_err = rel_err;
      value.method = method;
    }
  }

  /// Of a unit field: relative to the least that its true `size` can be, or to the floor.
  [[nodiscard]] double relative_error(double error, double size, const Observer& observer) const;
  /// 300 dB below the source's field in free space, as a unit field.
  [[nodiscard]] double floor(const Observer& observer) const;

  /// The axial field that a unit field of 1 stands for.
  [[nodiscard]] Complex amplitude() const { return amplitude_; }
  /// Call when the problem has moved to another frequency.
  void tune();

 private:
  Placement place_with_care(Point point, Observer& observer) const;
  void improve_with_care(FieldValue& value, const UnitField& field, const Observer& observer,
                         Placement placement, Method method) const;

  /// Above the floor of any unit field: 1 / |p| is at most 1e6, and the factor for H0 at most 2.
  static constexpr double most_floor = 2e6 * floor_share;

  const Cylinder& cylinder_;
  const Problem& problem_;
  Source source_;
  double source_phi_;
  Complex strength_;
  Complex amplitude_;
  /// Past this no point is on or in the body.
  double clear_of_body_;
  bool components_;
  /// With components, for each region: the transverse scale, and one over the flux divisor's size.
  std::vector<std::pair<Complex, double>> transverse_scales_;
  /// The radius on which Ez is shorted, or -1.
  double short_circuit_;
};

}  // namespace creepwave
