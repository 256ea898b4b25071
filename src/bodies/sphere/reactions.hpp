#pragma once

// Matrices of what the body scatters between whole antennas.

#include "bodies/response.hpp"
#include "bodies/sphere/currents.hpp"

namespace creepwave::sphere {

/// For an interaction that has no receiver, or patterns at both ends.
class Reactions {
 public:
  /// Both must outlive it.
  Reactions(const Spectra& spectra, const Interaction& interaction);

  /// About what `find` takes on one core.
  [[nodiscard]] double seconds() const;
  /// Without the wave in the unbounded medium.
  [[nodiscard]] Coupling find(int threads) const;

 private:
  /// One antenna.
  struct End {
    const CurrentPatterns* patterns;
    std::vector<Element> elements;
    Nodes nodes{elements};

    End(const TunedSphere& body, CurrentSet set);
  };

  [[nodiscard]] const End& receiver() const { return receiver_ ? *receiver_ : sender_; }
  [[nodiscard]] ComplexMatrix matrix(const SeriesEffort& effort, int threads) const;
  /// Between the elements: of the dipoles, or by the receiver's part and the sender's of the split
  /// currents and their charges.
  void fill(const SeriesEffort& effort, std::size_t first, std::size_t end,
            std::span<ComplexMatrix> matrices) const;

  const Spectra& spectra_;
  DipoleKind kind_;
  End sender_;
  std::optional<End> receiver_;
  /// The second gives the error: as the last degrees alone if it is even, and otherwise as a whole
  /// that is coarser.
  std::array<SeriesEffort, 2> efforts_{};
};

}  // namespace creepwave::sphere
