#include "creepwave/material.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "materials/model.hpp"
#include "numeric/constants.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

Complex passive(Complex value, std::string_view what) {
  if (!std::isfinite(value.real()) || !std::isfinite(value.imag()) || value.real() <= 0) {
    throw InputError(fmt::format("the {} is {}; it must be finite, with a positive real part", what,
                                 text::format_complex(value)));
  }
  return {value.real(), std::abs(value.imag())};
}

/// Far wider than any use, and narrow enough that no model overflows.
bool is_frequency(double frequency) { return frequency >= 1e-100 && frequency <= 1e100; }

[[noreturn]] void refuse_frequency(const MaterialModel& model, double frequency) {
  if (!model.table || !is_frequency(frequency)) {
    throw InputError(fmt::format(
        "the frequency is {} Hz; it must be positive, from 1e-100 to 1e100", frequency));
  }
  const double lowest = model.table->rows().front().frequency;
  const double highest = model.table->rows().back().frequency;
  const std::string_view advice =
      model.hertz_assumed && frequency > 10 * highest
          ? "its frequencies have no unit and were read as Hz: name the unit in the header, as in "
            "frequency (GHz), or add ,unit=GHz after the file's name"
      : frequency > 300 * highest || frequency < lowest / 300
          ? "a table is not extrapolated; if a file's header names the wrong unit, add the right "
            "one after its name, as in ,unit=GHz"
          : "choose frequencies within it, as a table is not extrapolated";
  throw InputError(fmt::format("{} covers {} to {}, and {} is outside that range; {}",
                               text::quote(model.name), text::format_frequency(lowest),
                               text::format_frequency(highest), text::format_frequency(frequency),
                               advice));
}

void check_frequency(const MaterialModel& model, double frequency) {
  if (!is_frequency(frequency) || (model.table && !model.table->covers(frequency))) {
    refuse_frequency(model, frequency);
  }
}

Complex finite_permittivity(const Material& material, double frequency) {
  if (material.is_perfect_conductor()) {
    throw InputError("a perfect conductor has no finite permittivity to show");
  }
  return material.permittivity(frequency);
}

}  // namespace

Material::Material(MaterialModel model) {
  model.permittivity = passive(model.permittivity, "permittivity");
  model.permeability = passive(model.permeability, "permeability");
  if (!std::isfinite(model.conductivity) || model.conductivity < 0) {
    throw InputError(fmt::format("the conductivity is {} S/m; it must be finite and not negative",
                                 model.conductivity));
  }
  if (model.density && !(std::isfinite(*model.density) && *model.density > 0)) {
    throw InputError(
        fmt::format("the density is {} kg/m^3; it must be positive and finite", *model.density));
  }
  model_ = std::make_shared<const MaterialModel>(std::move(model));
}

Material Material::air() { return Material({.name = "air"}); }

Material Material::perfect_conductor() {
  return Material({.name = "pec", .perfect_conductor = true});
}

Material Material::constant(Complex permittivity, double conductivity, Complex permeability) {
  std::string name = "eps=" + text::format_complex(permittivity);
  if (conductivity != 0) {
    name += fmt::format(",sigma={}", conductivity);
  }
  if (permeability != 1.0) {
    name += ",mu=" + text::format_complex(permeability);
  }
  return Material({.name = std::move(name),
                   .permittivity = permittivity,
                   .conductivity = conductivity,
                   .permeability = permeability});
}

Material Material::tabulated(std::span<const double> frequencies,
                             std::span<const Complex> permittivities, std::string name) {
  if (frequencies.size() != permittivities.size()) {
    throw InputError(fmt::format("{} frequencies and {} permittivities; give as many of each",
                                 frequencies.size(), permittivities.size()));
  }
  std::vector<PermittivityRow> rows(frequencies.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i] = {frequencies[i], permittivities[i].real(), permittivities[i].imag(), i};
  }
  MaterialModel model{.name = std::move(name)};
  model.table.emplace(std::move(rows), LossForm::imaginary_part, "index", model.notes);
  return Material(std::move(model));
}

Material Material::with_density(double density) const {
  MaterialModel model = *model_;
  model.density = density;
  return Material(std::move(model));
}

Material Material::as_cover() const {
  MaterialModel model = *model_;
  model.cover = true;
  return Material(std::move(model));
}

Complex Material::permittivity(double frequency) const {
  const MaterialModel& model = *model_;
  check_frequency(model, frequency);
  if (model.table) {
    return (*model.table)(frequency);
  }
  const Complex fixed =
      model.permittivity + Complex(0, conduction_loss(model.conductivity, frequency));
  return model.relaxations.empty() ? fixed : fixed + model.relaxations(frequency);
}

double Material::conductivity(double frequency) const {
  return finite_permittivity(*this, frequency).imag() * (2 * pi * frequency * vacuum_permittivity);
}

double Material::loss_tangent(double frequency) const {
  const Complex eps = finite_permittivity(*this, frequency);
  return eps.imag() / eps.real();
}

double Material::penetration_depth(double frequency) const {
  const Complex index =
      std::sqrt(finite_permittivity(*this, frequency)) * std::sqrt(permeability(frequency));
  return speed_of_light / (2 * pi * frequency * index.imag());
}

Complex Material::permeability(double /*frequency*/) const { return model_->permeability; }
bool Material::is_perfect_conductor() const { return model_->perfect_conductor; }
std::optional<double> Material::density() const { return model_->density; }
bool Material::is_cover() const { return model_->cover; }
const std::string& Material::name() const { return model_->name; }

std::vector<std::string> Material::warnings(double lowest, double highest) const {
  check_frequency(*model_, lowest);
  check_frequency(*model_, highest);
  std::vector<std::string> result;
  for (const std::string& note : model_->notes) {
    result.push_back(fmt::format("{}: {}", text::quote(name()), note));
  }
  const FittedBand band = model_->band;
  const auto warn_of_extrapolation = [&](std::string_view side, double limit) {
    result.push_back(fmt::format("the {} of {} is extrapolated {} {}",
                                 band == tissue_band ? "tissue model" : "model", name(), side,
                                 text::format_frequency(limit)));
  };
  if (lowest < band.lowest) {
    warn_of_extrapolation("below", band.lowest);
  }
  if (highest > band.highest) {
    warn_of_extrapolation("above", band.highest);
  }
  return result;
}

}  // namespace creepwave
