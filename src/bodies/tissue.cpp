#include "bodies/tissue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

/// From 100 kHz to 100 GHz every tissue has a permittivity above 2.8, whose imaginary part is above
/// 0.6. Cloth has a lower one, and a phantom's shell far less loss.
bool absorbs_like_tissue(const Material& material, double frequency) {
  const Complex permittivity = material.permittivity(frequency);
  return permittivity.real() > 2.5 && permittivity.imag() > 0.4;
}

InputError lack_of_density(const Material& material) {
  return InputError(fmt::format(
      "exposure needs the density of {}; give it in kg/m^3, as in density=1050", material.name()));
}

}  // namespace

double cube_mass(ExposureQuantity quantity) {
  if (quantity == ExposureQuantity::sar_1g) {
    return 1e-3;
  }
  return quantity == ExposureQuantity::sar_10g ? 1e-2 : 0;
}

double square_side(ExposureQuantity quantity) {
  const bool is_small =
      quantity == ExposureQuantity::apd_1cm2 || quantity == ExposureQuantity::ipd_1cm2;
  return is_small ? 0.01 : 0.02;
}

bool is_incident(ExposureQuantity quantity) {
  return quantity == ExposureQuantity::ipd_1cm2 || quantity == ExposureQuantity::ipd_4cm2;
}

Tissue::Tissue(const BodyShape& body, double frequency, bool needs_mass)
    : body_(body), radii_(body.interfaces()), densities_(radii_.size() + 1) {
  if (radii_.empty()) {
    throw InputError("exposure is what a body absorbs, and in free space there is none");
  }
  for (std::size_t region = 1; region <= radii_.size(); ++region) {
    const Material& material = body.material_of(region);
    const bool is_core = region == radii_.size();
    if (material.is_perfect_conductor()) {
      bottom_ = radii_.back();
    } else if (material.is_cover()) {
      if (first_ > 0 || is_core) {
        throw InputError(fmt::format("{} has cover=true, but is {}; a cover lies over the tissue",
                                     material.name(), is_core ? "the core" : "beneath tissue"));
      }
    } else if (material.density()) {
      densities_[region] = *material.density();
      first_ = first_ == 0 ? region : first_;
    } else if (!needs_mass) {
      const bool is_tissue = is_core || absorbs_like_tissue(material, frequency);
      first_ = first_ == 0 && is_tissue ? region : first_;
    } else if (first_ == 0 ? is_core
                           : material.permittivity(frequency) != 1.0 ||
                                 material.permeability(frequency) != 1.0) {
      throw lack_of_density(material);
    } else if (absorbs_like_tissue(material, frequency)) {
      throw InputError(fmt::format(
          "the outer layer {} absorbs like tissue, but has no density; if it is tissue give one in "
          "kg/m^3, as in density=1100, and if it is clothing or a shell add cover=true",
          text::quote(material.name())));
    }
  }
  if (first_ == 0) {
    throw InputError(
        "exposure needs tissue, but no layer over the conductor has a density; give one in "
        "kg/m^3, as in density=1050");
  }
}

std::vector<ModelWarning> Tissue::warnings() const {
  std::string names;
  for (std::size_t region = 1; region < first_; ++region) {
    const Material& material = body_.material_of(region);
    if (!material.is_cover() && material.name() != "air") {
      names += (names.empty() ? "" : " and ") + text::quote(material.name());
    }
  }
  if (names.empty()) {
    return {};
  }
  return {{ModelWarning::Subject::assumption, "cover",
           fmt::format("with no density, {} counts as clothing or a shell, not as tissue; add "
                       "density= for tissue, or cover=true to say that it is none",
                       names)}};
}

void Tissue::check_room(ExposureQuantity quantity) const {
  const double mass = cube_mass(quantity);
  if (mass > 0 && !(mass_in(surface(), largest_side()) >= mass)) {
    throw InputError(fmt::format(
        "the body is too small for {}: the largest cube that its radius of {:.3g} mm has room for "
        "holds {:.3g} g of tissue",
        to_string(quantity), 1e3 * surface(), 1e3 * mass_in(surface(), largest_side())));
  }
  // On a sphere its corners would pass the antipode.
  if (mass == 0 && square_side(quantity) > (body_.is_bounded() ? 2.8 : 2 * pi) * surface()) {
    throw InputError(
        fmt::format("the body is too small for {}: it is {:.3g} mm round, and the square's side is "
                    "{:g} mm",
                    to_string(quantity), 2e3 * pi * surface(), 1e3 * square_side(quantity)));
  }
}

std::size_t Tissue::region_at(double rho) const {
  return static_cast<std::size_t>(
      std::ranges::count_if(radii_, [rho](double radius) { return rho < radius; }));
}

double Tissue::least_density() const {
  return std::ranges::min(densities_, {},
                          [](double density) { return density > 0 ? density : HUGE_VAL; });
}

}  // namespace creepwave
