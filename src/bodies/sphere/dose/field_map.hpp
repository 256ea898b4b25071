#pragma once

#include "bodies/sphere/dose/panels.hpp"
#include "bodies/sphere/dose/patches.hpp"
#include "bodies/sphere/dose/samples.hpp"

namespace creepwave::sphere {

/// One panel of one patch. Its places go by radius, and then by column.
struct Block {
  /// For each watt: in a cubic metre, or through a square metre. They are smooth at the antennas.
  Samples samples;
  /// Of their trace, by Legendre's polynomials across the patch and then along the radius.
  RealMatrix terms;
  /// Only where there are cells round an antenna: by place and by component of E and H, and then
  /// by set of moments. They lack the own waves.
  ComplexMatrix scattered;
};

/// From values at a block's places to such terms, and from a functional of the terms to its weights
/// at the places.
RealMatrix terms_of(const Eigen::VectorXd& values);
Eigen::VectorXd weights_of(const RealMatrix& moments);

/// The fields of a scene in all the tissue, or on all its surface.
class FieldMap {
 public:
  struct Effort {
    /// Of the series, and of the panels.
    double log_accuracy;
    double panel_log_accuracy;
    /// What the last terms across a patch may be, as a share of the highest mean over `side`.
    double roughness;
    double side;
    int threads;
  };

  /// The scene must outlive it. Throws InputError if it would take too long.
  FieldMap(const Scene& scene, bool is_surface, const Effort& effort);

  [[nodiscard]] const Scene& scene() const { return scene_; }
  [[nodiscard]] bool is_surface() const { return is_surface_; }
  [[nodiscard]] const Patches& patches() const { return patches_; }
  [[nodiscard]] const std::vector<Panel>& panels() const { return panels_; }
  /// Of a patch that is whole.
  [[nodiscard]] const Block& block(std::size_t patch, std::size_t panel) const {
    return blocks_[patch][panel];
  }

  /// False if that would take too long.
  bool split(std::span<const std::size_t> chosen);

  /// As Block::scattered, by set.
  void scattered_at(Vector3 position, std::span<FieldComponents> fields) const;
  /// What turns E, and then H, into the parts of Samples in a region.
  [[nodiscard]] std::array<double, 2> scales_in(std::size_t region) const;

 private:
  /// From a feature to the patch's side, at the feature's radius or at the surface.
  [[nodiscard]] double gap_to(std::size_t patch, const Feature& feature) const;
  void split_at_features();
  [[nodiscard]] std::vector<std::size_t> rough_patches() const;
  [[nodiscard]] bool can_afford(std::size_t more) const;
  void sample_new_patches();
  void sample(std::size_t patch);
  void store(Vector3 direction, const Panel& panel, std::span<const FieldComponents> fields,
             const SeriesErrors& errors, Eigen::Index place, Samples& samples) const;

  const Scene& scene_;
  bool is_surface_;
  Effort effort_;
  Patches patches_;
  std::vector<Panel> panels_;
  /// By patch, and then by panel.
  std::vector<std::vector<Block>> blocks_;
};

}  // namespace creepwave::sphere
