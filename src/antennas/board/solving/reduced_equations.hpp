#pragma once

#include <vector>

#include "antennas/board/layout/layout.hpp"
#include "numeric/chebyshev_band.hpp"
#include "numeric/dense.hpp"

namespace creepwave::board {

/// A band's highest wavenumber over its lowest.
inline constexpr double band_ratio = 3.3;

/// Galerkin's equations of a board in a few states, each a current on its metal with a polarisation
/// of its media. In the units of bodies/currents.hpp, but with lengths in m, the impedances are
///   i (electric + polarised / chi) / k - i k (magnetic + k^2 delayed + k^2 smooth[0])
///     + k^2 smooth[1] + losses Zs + gaps Z gaps^T.
struct ReducedEquations {
  using Smooth = std::array<RealMatrix, 2>;

  /// At one frequency. The real parts are apart, so that they keep their digits.
  struct Impedances {
    ComplexMatrix whole;
    RealMatrix radiation;
    RealMatrix dielectric_loss;
    /// With the loads'.
    RealMatrix metal_loss;
    /// The sum of the sizes of the reactances.
    RealMatrix stored;
  };

  RealMatrix electric;
  RealMatrix magnetic;
  RealMatrix delayed;
  RealMatrix gaps;
  /// For each of Layout::media and Layout::loss_terms. Empty for those that play no part.
  std::vector<RealMatrix> polarised;
  std::vector<RealMatrix> losses;
  /// At the nodes of `squares_up_to`.
  std::vector<Smooth> smooth = {};
  /// `gaps` are those of the rows. These are the columns', if they differ.
  RealMatrix column_gaps = {};

  /// Of the squares of the wavenumbers of a band.
  static ChebyshevBand squares_up_to(double highest, std::size_t degree) {
    return {std::pow(highest / band_ratio, 2), highest * highest, degree};
  }

  [[nodiscard]] Smooth smooth_at(double wavenumber, double highest) const;
  [[nodiscard]] Impedances at(const Layout& layout, double frequency, const Smooth& own) const;
  /// With the sums in `span` as its columns; and then as its rows.
  [[nodiscard]] ReducedEquations applied_to(const RealMatrix& span) const;
  [[nodiscard]] ReducedEquations tested_with(const RealMatrix& span) const;

  /// Calls `visit` with each matrix between the states.
  template <class Self, class Visit>
  static void for_each_matrix(Self& self, const Visit& visit) {
    for (auto* own : {&self.electric, &self.magnetic, &self.delayed}) {
      visit(*own);
    }
    std::ranges::for_each(self.polarised, visit);
    std::ranges::for_each(self.losses, visit);
    for (auto& own : self.smooth) {
      std::ranges::for_each(own, visit);
    }
  }
};

/// The permittivity less 1, and never 0.
Complex susceptibility(const Material& medium, double frequency);

}  // namespace creepwave::board
