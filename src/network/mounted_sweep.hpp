#pragma once

#include <optional>
#include <span>
#include <vector>

#include "network/efficiency.hpp"
#include "numeric/adaptive_sweep.hpp"

namespace creepwave {

/// An antenna at one place over some frequencies. Where those are dense the body's scattered field
/// is interpolated, but the antenna is solved at each, so that none of its own resonances can hide.
class MountedSweep {
 public:
  /// The body must outlive it. The antenna must have passed its checks at the frequencies.
  MountedSweep(const BodyShape& body, const PlacedAntenna& antenna,
               std::span<const double> frequencies, const Options& options);

  /// At any frequency between those.
  [[nodiscard]] MountedAntenna mount_at(const BodyResponse& body) const;

  /// Makes the next two quick. What they give must not outlive the sweep.
  void reduce();
  [[nodiscard]] MountedAntenna mount_quickly(double frequency) const;
  /// Beside the body or in free space. Nothing where no reduced model meets the tolerance.
  [[nodiscard]] std::optional<MountedAntenna> mount_reduced(double frequency, bool on_body) const;

  [[nodiscard]] std::vector<Efficiency> efficiencies(std::span<const Radiator> radiators,
                                                     double tolerance) const;

 private:
  /// Of the scattered field, at a band's nodes.
  struct Samples {
    std::vector<ScatteredField> fields;
    /// Chebyshev's last two coefficients, with a margin.
    std::vector<ComplexMatrix> tails;

    void find_tails(const ChebyshevBand& nodes, double magnification);
    /// Null without a body.
    [[nodiscard]] std::shared_ptr<const ScatteredField> at(const ChebyshevBand& nodes,
                                                           double frequency) const;
  };

  struct Band {
    ChebyshevBand nodes;
    /// What a resonance between the nodes may be, over what they show of it.
    double magnification;
    ScatteringEffort effort;
    std::shared_ptr<const AntennaMesh> mesh;
    /// Null without a body.
    std::shared_ptr<const FieldBasis> basis;
    Samples whole = {};
    /// The same for the moments of the first model alone.
    Samples narrow = {};
    /// Beside the body, if there is one, and in free space.
    std::vector<std::shared_ptr<const ReducedModel>> models = {};

    [[nodiscard]] std::shared_ptr<const ScatteredField> field_at(double frequency) const {
      return whole.at(nodes, frequency);
    }
  };

  BandFit fit(const BandTrial& trial, std::optional<Band>& band) const;
  void shrink_basis(Band& band) const;
  /// `at_top` is the field at its last node, if that is known.
  void sample(Band& band, const ScatteredField* at_top) const;
  [[nodiscard]] std::size_t first_degree(double lowest, double highest) const;
  void reduce(Band& band) const;
  void narrow(Band& band) const;
  [[nodiscard]] const Band* band_of(double frequency) const;
  [[nodiscard]] Surroundings surroundings_at(double frequency) const;
  [[nodiscard]] MountedAntenna mount_in_band(const Band& band, double frequency) const;

  const BodyShape& body_;
  PlacedAntenna antenna_;
  Options options_;
  std::vector<Band> bands_;
  /// Frequencies that are too few for a band still share it, and so its integrals.
  std::shared_ptr<const AntennaMesh> first_mesh_;
  /// In place of that, a small coil at the highest of them, where it needs the most.
  std::optional<MountedAntenna> top_;
};

}  // namespace creepwave
