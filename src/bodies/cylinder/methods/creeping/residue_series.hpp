#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "bodies/cylinder/methods/creeping/pole_search.hpp"
#include "bodies/cylinder/methods/unit_field.hpp"
#include "bodies/cylinder/sources/problem.hpp"
#include "numeric/bounded.hpp"

namespace creepwave {

/// The Watson series over a short range of radii. Term j is
/// exp(log_scale) p(tau) (exp(i nu phi) + exp(i nu (2 pi - phi))), tau = (rho - centre) /
/// half_width.
struct RadialCell {
  struct Term {
    Complex order;
    double log_scale = 0;
    /// Of p, by rising power.
    std::vector<Complex> coefficients;
    /// At or above |p|, and its error, throughout the cell.
    double envelope = 0;
    double error = 0;
    /// The error of the order, which grows with the angle.
    double order_error = 0;
  };

  double centre = 0;
  double half_width = 0;
  double wavenumber = 0;
  /// At or above |gradient / (k0 p)| over the envelope.
  double steepness = 0;
  /// Whether the terms fall steadily, so that the last ones bound the rest.
  bool steady = true;
  /// Empty where the series has no meaning.
  std::vector<Term> terms;
};

/// At or above the error of an order from find_poles.
double order_error(const TunedCylinder& body, Polarisation polarisation, Complex order);

/// exp(i order angle) / (1 - exp(2 pi i order)): a wave that has travelled `angle`, with all its
/// later laps.
Bounded circling_factor(Bounded order, double angle);

/// The residues of one problem at a set of poles.
class ResidueSeries {
 public:
  ResidueSeries(const Problem& problem, const PoleSet& poles);

  [[nodiscard]] std::size_t size() const { return residues_.size(); }
  /// Every pole below this is in the series.
  [[nodiscard]] double height() const { return height_; }

  /// From this index on, rounding blurs the cells' edges, and they are empty.
  static constexpr std::uint64_t most_cells = std::uint64_t{1} << 48;

  [[nodiscard]] double cell_width(std::size_t region) const;
  /// The cell that starts `index` widths from the axis; its polynomials are good to `accuracy`.
  [[nodiscard]] RadialCell cell(std::size_t region, std::uint64_t index, double accuracy) const;

  [[nodiscard]] Bounded order(std::size_t j) const;
  /// Term j at `rho` for the wave that has travelled `angle` from the source.
  [[nodiscard]] Bounded wave(std::size_t j, std::size_t region, double rho, double angle) const;

 private:
  /// value exp(log_scale)
  struct Factor {
    Complex value;
    double log_scale;
  };

  struct Residue {
    Complex order;
    CoreWave core_wave;
    /// Takes the inner mode to H1, which continues it outside.
    Factor continuation;
    Factor amplitude;
    double order_error;
    double relative_error;
  };

  [[nodiscard]] Residue residue_at(Complex nu) const;
  /// The pole's eigenfunction.
  [[nodiscard]] InnerMode mode(const Residue& residue, std::size_t region, double rho) const;
  /// The absolute error of its value, before its scale.
  [[nodiscard]] double mode_error(const Residue& residue, const InnerMode& at, std::size_t region,
                                  double rho) const;

  const Problem& problem_;
  double height_;
  double largest_order_ = 0;
  std::vector<Residue> residues_;
};

/// Sums a cell's terms until what is left is below `goal` of the value. The errors cover rounding
/// and, in a steady cell, the poles left out; they are infinite if the terms do not fall.
void sum_residues(const RadialCell& cell, double goal, const Batch& batch);

}  // namespace creepwave
