#include "links/end_sweeps.hpp"

namespace creepwave {

const MountedSweep& EndSweeps::of(const LinkJob& job, const PlacedAntenna& antenna) {
  const auto [rho, phi, z] = shape_of(job.body).representative(antenna.place());
  End& end = ends_.try_emplace({traits_of(antenna).identity, {rho, phi, z}}, End{antenna, nullptr})
                 .first->second;
  if (!end.sweep) {
    end.sweep = std::make_unique<const MountedSweep>(
        shape_of(job.body), end.antenna, frequencies_,
        Options{.tolerance = std::max(1e-12, link_effort(job, job.options.tolerance).mounting),
                .threads = job.options.threads});
  }
  return *end.sweep;
}

}  // namespace creepwave
