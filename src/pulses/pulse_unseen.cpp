#include "pulses/pulse_unseen.hpp"

#include <algorithm>

#include "bodies/band_checks.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// In bandwidths. A body without loss is taken to ring no longer than this width allows.
constexpr double narrowest_resonance = 1e-4;
/// In radians. Cloth on tissue needs a quarter of a wavelength to resonate.
constexpr double thinnest_resonator = 1;

/// A table of measured values has kinks. Where its own series shows them, so does that of S21.
template <class Function>
bool hides_a_feature(const ChebyshevBand& nodes, const Function& value_at) {
  constexpr int probes = 64;
  std::vector<Bounded> samples;
  for (const double node : nodes.nodes()) {
    samples.push_back({value_at(node)});
  }
  const double seen = 2 * nodes.truncation(samples);
  const double low = nodes.nodes().front();
  for (int j = 0; j < probes; ++j) {
    const double x = low + (nodes.nodes().back() - low) * (j + 0.5) / probes;
    const Complex own = value_at(x);
    if (std::abs(interpolate(nodes.weights(x), samples).value - own) >
        seen + 1e-12 * std::abs(own)) {
      return true;
    }
  }
  return false;
}

}  // namespace

Unseen unseen_between(const BodyShape& body, const PulseBand& band, const ChebyshevBand& nodes,
                      double rho) {
  const double low = nodes.nodes().front();
  const double high = nodes.nodes().back();
  const double frequency = band.frequency + (low + high) / 2 * band.bandwidth;
  Unseen unseen;
  for (std::size_t region = 1; region <= body.interfaces().size(); ++region) {
    const Material& material = body.material_of(region);
    if (material.is_perfect_conductor()) {
      continue;
    }
    unseen.rough = unseen.rough || hides_a_feature(nodes, [&](double x) {
                     const double own = band.frequency + x * band.bandwidth;
                     return material.permittivity(own) * material.permeability(own);
                   });
  }
  const double width =
      std::max(narrowest_resonance,
               least_resonance_width(body, frequency, thinnest_resonator) / band.bandwidth);
  // A guided wave's cut-off is a peak that falls as the root of the distance from it. This is the
  // moment in time of one whose flanks are 1 at the nodes either side.
  const double gap = pi * (high - low) / (4 * static_cast<double>(nodes.nodes().size() - 1));
  const double ringing = std::sqrt(gap / 2) / (2 * pi * width);
  // To the body and back, and once round it.
  const double detour = body.interfaces().empty()
                            ? 0
                            : 2 * std::max(0.0, rho - body.radius()) + 2 * pi * body.radius();
  unseen.lateness = std::max(ringing, detour / speed_of_light * band.bandwidth);
  return unseen;
}

}  // namespace creepwave
