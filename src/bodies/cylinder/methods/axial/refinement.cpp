#include "bodies/cylinder/methods/axial/refinement.hpp"

#include <algorithm>

#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

/// More than the body can guide. Each has a pole near the path, which takes stretches to resolve.
std::size_t guided_waves(const TunedCylinder& body) {
  double size = body.size();
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    size = std::max(size, std::abs(body.argument(r, body.radii[r - 1])));
  }
  return static_cast<std::size_t>(2 + std::min(size * size, 1e3));
}

/// What a stretch may leave out in each channel.
std::vector<FieldPair> goals_for(const DipoleJob& job, const ObserverLayout& layout,
                                 const AxialPath& path, double unit_roundoff,
                                 const std::vector<Sampled>& spectra) {
  std::vector<FieldPair> goals(layout.channels.size());
  const double share = std::exp(-job.log_accuracy) / static_cast<double>(spectra.size());
  for (std::size_t c = 0; c < goals.size(); ++c) {
    const UnitDipole& source = layout.sources[layout.channels[c].source].dipole;
    const Site site = layout.channels[c].site;
    const FieldPair own =
        own_wave_size(job.body, source,
                      std::max(clearance(job.body, source.site, site), job.body.radii[0] / 1000));
    for (std::size_t field = 0; field < 2; ++field) {
      double size = 0;
      for (const Sampled& spectrum : spectra) {
        size += path.weight(c, spectrum->stretch) * spectrum->stretch.length() *
                spectrum->channels[c].size[field];
      }
      // An interface without contrast reflects nothing but the rounding of the source's own wave,
      // which no polynomial follows.
      const bool is_noise =
          site.region == source.site.region && size < 1e6 * unit_roundoff * own[field];
      goals[c][field] = is_noise ? HUGE_VAL : share * size;
    }
  }
  return goals;
}

/// The largest tail over size that misses its goal, or 0 if halving the stretch would not help.
double excess_roughness(const AxialPath& path, const SampledStretch& spectrum, double unit_roundoff,
                        const std::vector<FieldPair>& goals, double parent_roughness) {
  double worst = 0;
  for (std::size_t c = 0; c < goals.size(); ++c) {
    const ChannelSummary& summary = spectrum.channels[c];
    const double noise = unit_roundoff * summary.roundings;
    const double length = path.weight(c, spectrum.stretch) * spectrum.stretch.length();
    for (std::size_t field = 0; field < 2; ++field) {
      const double roughness = summary.tail[field] / summary.size[field];
      // A small tail that halving hardly lessens is noise, though more than its model gives.
      const bool stalled = roughness < 1e6 * noise && roughness > parent_roughness / 8;
      if (summary.tail[field] * length > goals[c][field] && roughness > noise && !stalled) {
        worst = std::max(worst, roughness);
      }
    }
  }
  return worst;
}

}  // namespace

void refine(const DipoleJob& job, const ObserverLayout& layout, const AxialPath& path,
            double unit_roundoff, std::size_t most_stretches,
            const std::function<Sampled(const Stretch&)>& sample,
            const std::function<void(Sampled)>& keep) {
  struct Pending {
    Stretch stretch;
    double parent_roughness;
  };
  std::vector<Pending> pending;
  for (const Stretch& stretch : path.stretches()) {
    pending.push_back({stretch, HUGE_VAL});
  }
  const std::size_t limit =
      std::min(most_stretches, 8 * pending.size() + 30 * guided_waves(job.body));
  std::vector<FieldPair> goals;
  for (std::size_t kept = 0; !pending.empty();) {
    std::vector<Sampled> spectra(pending.size());
    for_each_job(pending.size(), job.threads,
                 [&](std::size_t i) { spectra[i] = sample(pending[i].stretch); });
    if (goals.empty()) {
      goals = goals_for(job, layout, path, unit_roundoff, spectra);
    }
    std::vector<Pending> halves;
    const bool has_room = kept + 2 * pending.size() <= limit;
    for (std::size_t i = 0; i < pending.size(); ++i) {
      const auto [stretch, parent] = pending[i];
      const double roughness = excess_roughness(path, *spectra[i], unit_roundoff, goals, parent);
      if (has_room && roughness > 0) {
        halves.push_back({{stretch.from, stretch.middle()}, roughness});
        halves.push_back({{stretch.middle(), stretch.to}, roughness});
      } else {
        keep(std::move(spectra[i]));
        ++kept;
      }
    }
    pending = std::move(halves);
  }
}

double quadrature_error(double tail, double fall, double turn, double noise) {
  // At Gauss's nodes the polynomial of degree 32 + j looks like those from 32 - j up, whose moments
  // are at most a tenth of the first, and vanish from a little past `turn` on.
  constexpr double aliased_share = 0.25;
  // So the coefficients go on falling for some degrees before they count, of which three quarters
  // are counted on. A weak singularity could hide under the tail, so not all of the gain is taken.
  const double gain = std::pow(std::min(1.0, fall), 0.75 * std::max(0.0, 26 - turn) / 8);
  return aliased_share * std::max(std::min(tail, noise), tail * std::max(0.02, gain));
}

void add_stretch_errors(const DipoleJob& job, const AxialPath& path, const SampledStretch& sampled,
                        std::size_t channel, double unit_roundoff, FieldPair tail,
                        FieldPair end_size, PathErrors& errors) {
  const ChannelSummary& summary = sampled.channels[channel];
  const double weight = path.weight(channel, sampled.stretch);
  const double length = weight * sampled.stretch.length();
  const Complex end = path.stretches().back().to;
  for (std::size_t field = 0; field < 2; ++field) {
    // The tail shows the noise that differs from node to node; the nodes share about a quarter.
    const double shared = unit_roundoff * summary.roundings * summary.size[field] / 4;
    errors.of_path.add_error(field, length * (tail[field] + shared + summary.cut[field]));
    errors.leak[field] += length * summary.leak[field];
    if (path.is_carried(channel)) {
      // The carrier's moments leave out where it has decayed by this much.
      errors.of_path.add_error(field, length * summary.size[field] *
                                          std::exp(-job.log_accuracy - prefactor_log_accuracy));
    }
    errors.of_path.rounding[field] += length * (shared + std::min(tail[field], 8 * shared));
    if (sampled.stretch.to == end) {
      // The rest falls by a neper in end / log_accuracy; 4 allows for a slower fall at first.
      errors.of_path.add_error(field, 4 * path.weight(channel, {end, end}) * end_size[field] *
                                          end.real() / job.log_accuracy);
    }
  }
}

}  // namespace creepwave
