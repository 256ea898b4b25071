#include "bodies/band_checks.hpp"

#include <algorithm>

#include "materials/model.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

bool has_smooth_materials(const BodyShape& body, const ChebyshevBand& band,
                          std::span<const double> frequencies, double most_change) {
  for (std::size_t region = 1; region <= body.interfaces().size(); ++region) {
    const Material& material = body.material_of(region);
    if (!MaterialModel::of(material).table) {
      continue;
    }
    std::vector<Bounded> samples;
    for (const double node : band.nodes()) {
      samples.push_back({material.permittivity(node)});
    }
    if (std::ranges::any_of(frequencies, [&](double frequency) {
          const Complex own = material.permittivity(frequency);
          return !(std::abs(interpolate(band.weights(frequency), samples).value - own) <=
                   most_change * std::abs(own));
        })) {
      return false;
    }
  }
  return true;
}

}  // namespace

double least_resonance_width(const BodyShape& body, double frequency, double thin) {
  // Above this |n| a region is a wall, and two of them can hold a wave that loses little.
  constexpr double most_index = 100;
  const double wavenumber = 2 * pi * frequency / speed_of_light;
  const std::vector<double>& radii = body.interfaces();
  double share = 1;
  for (std::size_t region = 1; region <= body.interfaces().size(); ++region) {
    const Material& material = body.material_of(region);
    if (material.is_perfect_conductor()) {
      continue;
    }
    const Complex index =
        std::sqrt(material.permittivity(frequency)) * std::sqrt(material.permeability(frequency));
    if (region < radii.size() && !body.material_of(radii.size()).is_perfect_conductor()) {
      if (const double phase = wavenumber * std::abs(index) * (radii[region - 1] - radii[region]);
          phase < thin) {
        thin -= phase;
        continue;
      }
    }
    share = std::abs(index) > most_index ? 0 : std::min(share, index.imag() / std::abs(index));
  }
  return share * frequency / std::max(1.0, std::pow(wavenumber * body.radius(), 2.0 / 3));
}

BandHazards hazards_of(const BodyShape& body, double most_change, double thin) {
  return {[&body, thin](double frequency) { return least_resonance_width(body, frequency, thin); },
          [&body, most_change](const ChebyshevBand& band, std::span<const double> frequencies) {
            return has_smooth_materials(body, band, frequencies, most_change);
          }};
}

}  // namespace creepwave
