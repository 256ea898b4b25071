#include "bodies/sphere/dose/scene.hpp"

#include "numeric/dual.hpp"

namespace creepwave::sphere {
namespace {

/// The square of a capsule's reach, in units of its softness. The fading ends there, to 2e-5.
constexpr double capsule_reach_square = 18;

/// The incomplete gamma function P(4, x), which takes four powers of x from a dipole's field.
double fading(double x) {
  return x < 0.05 ? std::exp(-x) * x * x * x * x / 24 * (1 + x / 5 * (1 + x / 6))
                  : 1 - std::exp(-x) * (1 + x * (1 + x / 2 * (1 + x / 3)));
}

Vector3 position_at(const Site& site) { return site.radius * site.direction; }

}  // namespace

Scene::Scene(const Spectra& own_spectra, const Tissue& own_tissue, bool own_is_incident,
             std::span<const DrivenArray> own_drives)
    : spectra(own_spectra),
      tissue(own_tissue),
      is_incident(own_is_incident),
      drives(own_drives.size()),
      groups(groups_of(body(), own_drives)) {
  has_magnetic_loss = std::ranges::any_of(
      body().media, [](const Medium& own) { return own.permeability.imag() > 0; });
  for (std::size_t antenna = 0; antenna < own_drives.front().antennas.size(); ++antenna) {
    add_emitter(own_drives, antenna);
  }
  for (Emitter& emitter : emitters) {
    fade_capsule(emitter);
    const double softening = emitter.sheaths.empty() ? 0 : emitter.sheaths.front()->softening;
    const Nodes nodes(emitter.elements);
    for (std::size_t n = 0; n < nodes.radii.size(); ++n) {
      features.push_back({nodes.radii[n] * nodes.directions[n],
                          std::max(softening, emitter.capsule_reach / 3),
                          std::max(sheath_reach * softening, emitter.capsule_reach)});
    }
  }
  for (const DrivenArray& own : own_drives) {
    scale_error = std::max(scale_error, own.scale_error);
  }
}

bool Scene::absorbs(std::size_t region) const {
  return region >= tissue.first_region() && region < body().media.size() &&
         body().media[region].index.imag() > 0;
}

void Scene::add_emitter(std::span<const DrivenArray> all, std::size_t antenna) {
  const DrivenCurrents& whole = all.front().antennas[antenna];
  Emitter& emitter = emitters.emplace_back();
  emitter.place = whole.place;
  emitter.elements = elements_of(body(), (whole.split ? *whole.split : whole).set());
  emitter.region = emitter.elements.front().site.region;
  const bool is_in_tissue = !is_incident && emitter.region >= tissue.first_region();
  emitter.capsule_radius = is_in_tissue ? whole.capsule_radius : 0;
  for (const DrivenArray& drive : all) {
    const DrivenCurrents& own = drive.antennas[antenna];
    emitter.moments.push_back((own.split ? *own.split : own).moments);
    emitter.moments.push_back((own.split ? *own.split : own).change);
    if (own.sheath && is_in_tissue) {
      emitter.sheaths.push_back(own.sheath);
    }
  }
  if (whole.split) {
    std::vector<PointCurrent> samples;
    for (const Element& element : emitter.elements) {
      samples.push_back({position_at(element.site), element.moment});
    }
    emitter.split = std::make_unique<const SplitWaves>(
        is_incident ? Medium() : body().media[emitter.region], body().wavenumber,
        emitter.sheaths.empty() ? 0 : whole.sheath->softening, is_incident || has_magnetic_loss,
        samples, emitter.moments);
  }
}

/// The cells of two antennas must not meet.
void Scene::fade_capsule(Emitter& emitter) const {
  const double radius = emitter.capsule_radius;
  emitter.capsule_reach = 2.1 * radius;
  for (const Emitter& other : emitters) {
    for (std::size_t n = 0; n < other.elements.size() && &other != &emitter && radius > 0; ++n) {
      const double gap =
          length_of(position_at(other.elements[n].site) - position_of(emitter.place)) - radius -
          other.capsule_radius;
      emitter.capsule_reach = std::min(emitter.capsule_reach, radius + 0.4 * std::max(0.0, gap));
    }
  }
}

void Scene::add_own_wave(const Emitter& emitter, Vector3 position, bool is_soft,
                         std::span<FieldComponents> fields) const {
  if (emitter.split) {
    emitter.split->add_at(position, fields);
    return;
  }
  const Medium medium = is_incident ? Medium() : body().media[emitter.region];
  for (std::size_t n = 0; n < emitter.elements.size(); ++n) {
    const Element& element = emitter.elements[n];
    const Vector3 ray = position - position_at(element.site);
    const double share = is_soft && emitter.capsule_reach > 0
                             ? fading(capsule_reach_square * dot(ray, ray) /
                                      (emitter.capsule_reach * emitter.capsule_reach))
                             : 1;
    if (share < 1e-60) {
      continue;
    }
    const auto wave = point_wave(medium, element.kind, element.moment, body().wavenumber * ray);
    for (std::size_t set = 0; set < fields.size(); ++set) {
      for (std::size_t c = 0; c < 6 && !emitter.moments[set].empty(); ++c) {
        fields[set][c] += times(share * emitter.moments[set][n], wave[c / 3][c % 3]);
      }
    }
  }
}

}  // namespace creepwave::sphere
