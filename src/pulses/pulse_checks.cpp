#include <fmt/format.h>

#include "bodies/warnings.hpp"
#include "creepwave/pulse.hpp"
#include "links/link_solver.hpp"
#include "pulses/pulse_spectrum.hpp"

namespace creepwave {
namespace {

void check_band(const PulseBand& band) {
  if (!(band.bandwidth > 0 && band.frequency > 0 && std::isfinite(band.frequency))) {
    throw InputError(
        fmt::format("a pulse's frequency is {:g} Hz and its bandwidth {:g} Hz; both must be "
                    "positive and finite",
                    band.frequency, band.bandwidth));
  }
  if (!(pulse_edge * band.bandwidth < band.frequency)) {
    throw InputError(fmt::format(
        "a bandwidth of {:g} Hz round {:g} Hz reaches below 0 Hz; the spectrum extends 0.75 "
        "bandwidths each way, so the limit is {:g} Hz",
        band.bandwidth, band.frequency, band.frequency / pulse_edge));
  }
  if (band.bandwidth < 1e-6 * band.frequency) {
    throw InputError(fmt::format(
        "a bandwidth of {:g} Hz is too narrow for a pulse at {:g} Hz; the limit is {:g} Hz",
        band.bandwidth, band.frequency, 1e-6 * band.frequency));
  }
}

}  // namespace

std::vector<ModelWarning> validate_pulses(const AnyBody& body, const PlacedAntenna& tx,
                                          const PlacedAntenna& rx, std::span<const Point3> places,
                                          const PulseBand& band, double z0,
                                          const Options& options) {
  check_options(options, std::array{tx, rx});
  check_band(band);
  const LinkJob job{body, tx, rx, places, z0, without_method(options)};
  const LinkEnds ends(job);
  const std::array edges{band.frequency + pulse_edge * band.bandwidth,
                         band.frequency - pulse_edge * band.bandwidth};
  std::vector<ModelWarning> warnings;
  for (const double frequency : edges) {
    add_warnings(check_links(job, ends, frequency), warnings);
  }
  add_warnings(material_warnings(body, edges), warnings);
  return warnings;
}

}  // namespace creepwave
