#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "creepwave/types.hpp"

namespace creepwave {

/// A passive medium: permittivity and permeability against frequency. Immutable, cheap to copy.
class Material {
 public:
  static Material air();
  static Material perfect_conductor();

  /// Relative permittivity and permeability with positive real parts, and a conductivity in S/m.
  /// An imaginary part of either sign is loss.
  static Material constant(Complex permittivity, double conductivity = 0, Complex permeability = 1);

  /// Relative permittivity at `frequency` in Hz, conduction included; Im is not negative.
  [[nodiscard]] Complex permittivity(double frequency) const;
  [[nodiscard]] Complex permeability(double frequency) const;
  [[nodiscard]] bool is_perfect_conductor() const;

  /// Mass density in kg/m^3, where it is known.
  [[nodiscard]] std::optional<double> density() const;
  [[nodiscard]] const std::string& name() const;

 private:
  struct Model;
  explicit Material(std::shared_ptr<const Model> model);
  std::shared_ptr<const Model> model_;
};

}  // namespace creepwave
