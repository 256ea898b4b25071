#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "creepwave/body.hpp"

namespace creepwave {

class BodyShape;

/// A body of any shape, or none. Immutable, cheap to copy.
class AnyBody {
 public:
  AnyBody(const Cylinder& cylinder);

  /// Free space. Places and local axes are those of a cylinder along z.
  static AnyBody none();
  /// "none", or one of named_body's.
  static AnyBody named(std::string_view name);

  /// The outer radius of each layer, then of the core. Free space has none.
  [[nodiscard]] const std::vector<double>& interfaces() const;
  /// 0 is the air outside, 1 the outer layer, and `interfaces().size()` the core.
  [[nodiscard]] const Material& material_of(std::size_t region) const;

  /// Throws InputError if the body is past a limit somewhere from `lowest` to `highest` Hz.
  /// Returns its materials' warnings.
  [[nodiscard]] std::vector<std::string> check_band(double lowest, double highest) const;

  /// For line sources and plane waves from `lowest` to `highest` Hz: the body itself, or for free
  /// space a thin rod of air.
  [[nodiscard]] Cylinder as_cylinder(double lowest, double highest) const;

 private:
  explicit AnyBody(std::shared_ptr<const BodyShape> shape) : shape_(std::move(shape)) {}
  friend const BodyShape& shape_of(const AnyBody& body) { return *body.shape_; }
  std::shared_ptr<const BodyShape> shape_;
};

}  // namespace creepwave
