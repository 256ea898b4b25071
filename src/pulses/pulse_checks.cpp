#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "antennas/driven_antenna.hpp"
#include "bodies/cylinder/plans/dipole_solver.hpp"
#include "bodies/cylinder/plans/frame.hpp"
#include "creepwave/pulse.hpp"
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

std::vector<std::string> validate_pulses(const Cylinder& body, const AnyAntenna& tx,
                                         const AnyAntenna& rx, std::span<const Point3> places,
                                         const PulseBand& band, double z0, const Options& options) {
  check_options(options);
  check_band(band);
  check_port_resistance(z0);
  std::vector<std::string> warnings;
  for (const double x : {pulse_edge, -pulse_edge}) {
    const double frequency = band.frequency + x * band.bandwidth;
    const DipoleSolver solver(body, frequency, {});
    std::vector<std::string> own = validate_antenna(body, tx, frequency);
    solver.check(solver.place({.position = position_of(tx)}), places);
    std::set<double> radii;
    bool has_warned = false;
    for (const Point3& place : places) {
      if (radii.insert(place.rho).second) {
        for (std::string& warning : validate_antenna(body, moved(rx, place), frequency)) {
          if (!has_warned && std::ranges::count(own, warning) == 0) {
            own.push_back(std::move(warning));
          }
        }
        // A sweep would repeat them with other figures.
        has_warned = !own.empty();
      }
    }
    warnings = warnings.empty() ? own : warnings;
  }
  return warnings;
}

}  // namespace creepwave
