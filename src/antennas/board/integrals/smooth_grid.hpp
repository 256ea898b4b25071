#pragma once

#include <span>

#include "antennas/board/integrals/polarisation.hpp"

namespace creepwave::board {

/// What is left of Green's function after its terms in 1 / R and R has two derivatives, so it is
/// interpolated on a grid over the board, whose spacing follows the wavelength alone.
class SmoothGrid {
 public:
  /// The kernel (exp(i k R) - 1 - i k R + (k R)^2 / 2) / (4 pi R) between the nodes: its real part
  /// over k^4, and its imaginary part over k^3.
  using Kernel = std::array<RealMatrix, 2>;

  SmoothGrid(const Box& box, double highest_wavenumber);

  [[nodiscard]] Index size() const { return nodes_.rows(); }
  /// By node, and then by axis.
  [[nodiscard]] const RealMatrix& nodes() const { return nodes_; }
  /// At or above the error that it leaves, over the energy stored.
  [[nodiscard]] double error_at(double wavenumber) const;
  [[nodiscard]] Kernel kernel(double wavenumber, int threads) const;

  /// The charges at the nodes that stand for each charge; and the currents there for each flow,
  /// along one axis after another.
  [[nodiscard]] std::array<RealMatrix, 2> moments(const Unknowns& unknowns,
                                                  std::span<const Polarisation> media,
                                                  int threads) const;

 private:
  /// By node of the grid, and then by place.
  [[nodiscard]] RealMatrix lagrange(std::span<const Cell::Mapped> places) const;

  Box box_;
  std::array<std::size_t, 3> counts_{};
  RealMatrix nodes_;
};

}  // namespace creepwave::board
