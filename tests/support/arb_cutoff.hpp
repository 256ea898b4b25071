#pragma once

#include <vector>

#include "support/arb_spectrum.hpp"

namespace creepwave::testing {

/// Where a dipole's sum over orders and integral over kz can stop, so that what is left out is
/// some `nepers` below the largest terms. These are estimates: compare two of them to check.
class Cutoff {
 public:
  Cutoff(const ScaledPair& pair, double nepers, bool scattered);

  /// The path runs this far below the real axis, and is back on it at `dip_end`.
  [[nodiscard]] double dip() const { return dip_; }
  [[nodiscard]] double dip_end() const { return dip_end_; }
  [[nodiscard]] double last_kz() const { return last_kz_; }
  [[nodiscard]] double orders(double kz) const;

  [[nodiscard]] Float weight_of_order(double order) const { return over_orders_.at(order); }
  [[nodiscard]] Float weight_of_kz(const Float& kz) const;

 private:
  /// A fall from 1 to 0 as erfc. Past the waves that arrive, it changes a Fourier sum at the
  /// distance d by only exp(-(width d / 2)^2).
  struct Window {
    double start = HUGE_VAL;
    double width = 1;
    double end = HUGE_VAL;

    [[nodiscard]] Float at(const Float& x) const;
  };

  [[nodiscard]] Window window(double start, double distance) const;
  [[nodiscard]] double decay_between(double from, double to, double order, double kz) const;
  [[nodiscard]] double decay(double order, double kz) const;

  double nepers_;
  double source_;
  double observer_;
  std::vector<double> radii_;
  std::vector<Complex> k_;
  /// The interfaces that a scattered wave may turn at.
  std::vector<double> mirrors_;
  double dip_;
  double dip_end_ = 0;
  double last_kz_;
  Window over_orders_;
  Window over_kz_;
};

}  // namespace creepwave::testing
