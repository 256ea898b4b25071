#include "creepwave/material.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <utility>

namespace creepwave {

struct Material::Model {
  std::string name;
  Complex permittivity = 1;
  double conductivity = 0;
  Complex permeability = 1;
  bool perfect_conductor = false;
  std::optional<double> density = std::nullopt;
};

Material::Material(std::shared_ptr<const Model> model) : model_(std::move(model)) {}

Material Material::air() { return Material(std::make_shared<Model>(Model{.name = "air"})); }

Material Material::perfect_conductor() {
  return Material(std::make_shared<Model>(Model{.name = "pec", .perfect_conductor = true}));
}

Material Material::constant(Complex permittivity, double conductivity, Complex permeability) {
  const auto passive = [](Complex value) { return Complex(value.real(), std::abs(value.imag())); };
  return Material(std::make_shared<Model>(
      Model{.name = fmt::format("eps={},sigma={}", permittivity.real(), conductivity),
            .permittivity = passive(permittivity),
            .conductivity = conductivity,
            .permeability = passive(permeability)}));
}

Complex Material::permittivity(double frequency) const {
  const double omega = 2 * std::numbers::pi * frequency;
  return model_->permittivity + Complex(0, model_->conductivity / (omega * vacuum_permittivity));
}

Complex Material::permeability(double /*frequency*/) const { return model_->permeability; }
bool Material::is_perfect_conductor() const { return model_->perfect_conductor; }
std::optional<double> Material::density() const { return model_->density; }
const std::string& Material::name() const { return model_->name; }

}  // namespace creepwave
