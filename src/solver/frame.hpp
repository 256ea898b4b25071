#pragma once

#include <cstdint>
#include <span>

#include "body/problem.hpp"
#include "creepwave/field.hpp"
#include "methods/unit_field.hpp"

namespace creepwave {

/// What the methods need not know of a point.
struct Placement {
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

void check_options(const Options& options);
void check_points(const Cylinder& cylinder, const Body& body, std::span<const Point> points);

/// Translates between the user's terms and the methods': points to observers, and unit fields to
/// SI values with relative errors. It follows the problem to other frequencies.
class Frame {
 public:
  Frame(const Cylinder& cylinder, const Problem& problem, const Source& source, bool components);

  Placement place(Point point, Observer& observer) const;

  /// For a point that needs no method.
  [[nodiscard]] static FieldValue known_value(Placement placement);
  [[nodiscard]] FieldValue value(const UnitField& field, const Observer& observer,
                                 Placement placement, Method method) const;

  /// The axial field that a unit field of 1 stands for.
  [[nodiscard]] Complex amplitude() const;

 private:
  [[nodiscard]] double floor(const Observer& observer) const;

  const Cylinder& cylinder_;
  const Problem& problem_;
  double source_phi_;
  Complex strength_;
  bool components_;
  /// The radius on which Ez is shorted, or -1.
  double short_circuit_;
};

}  // namespace creepwave
