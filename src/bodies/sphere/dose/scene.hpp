#pragma once

#include "bodies/sheath.hpp"
#include "bodies/sphere/currents.hpp"
#include "bodies/split_waves.hpp"
#include "bodies/tissue.hpp"

namespace creepwave::sphere {

/// Where a field is sharp.
struct Feature {
  Vector3 position;
  /// In m: the length over which it has been smoothed.
  double softness;
  /// Of the cells that add what that took away, or 0.
  double reach;
};

/// One antenna, for all the drives.
struct Emitter {
  Point3 place;
  std::size_t region;
  std::vector<Element> elements;
  /// For each drive in turn, and then its change, which may be empty.
  std::vector<std::vector<Complex>> moments;
  /// Null, or the wave of its split currents, softened within any sheath.
  std::unique_ptr<const SplitWaves> split;
  /// By drive, if it has them.
  std::vector<std::shared_ptr<const Sheath>> sheaths;
  double capsule_radius = 0;
  /// Within this of a capsule's centre its wave is faded out.
  double capsule_reach = 0;
};

/// The antennas of an exposure, with their currents. Everything is along the sphere's axes.
class Scene {
 public:
  /// The first two must outlive it.
  Scene(const Spectra& own_spectra, const Tissue& own_tissue, bool own_is_incident,
        std::span<const DrivenArray> own_drives);

  [[nodiscard]] const TunedSphere& body() const { return spectra.body; }
  [[nodiscard]] bool absorbs(std::size_t region) const;
  /// Whether the fields within a region have the own waves of this antenna.
  [[nodiscard]] bool is_in(const Emitter& emitter, std::size_t region) const {
    return is_incident || emitter.region == region;
  }

  /// Adds an antenna's wave in the unbounded medium, for each of its sets of moments. With
  /// `is_soft`, it is smooth at a capsule too.
  void add_own_wave(const Emitter& emitter, Vector3 position, bool is_soft,
                    std::span<FieldComponents> fields) const;

  const Spectra& spectra;
  const Tissue& tissue;
  /// Whether the body is taken away.
  bool is_incident;
  std::size_t drives;
  std::vector<CurrentGroup> groups;
  std::vector<Emitter> emitters;
  std::vector<Feature> features;
  /// As DrivenArray has it.
  double scale_error = 0;
  bool has_magnetic_loss = false;

 private:
  void add_emitter(std::span<const DrivenArray> all, std::size_t antenna);
  void fade_capsule(Emitter& emitter) const;
};

}  // namespace creepwave::sphere
