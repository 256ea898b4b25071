#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bodies/cylinder/layers/tuned_cylinder.hpp"
#include "bodies/cylinder/methods/quadrature/path_rule.hpp"
#include "bodies/cylinder/methods/spectral_window.hpp"
#include "bodies/cylinder/sources/currents.hpp"

namespace creepwave {

/// How far apart some sources and observers lie. Lengths are in metres.
struct QuadratureReach {
  /// The two between which the high modes fall least.
  Site source;
  Site observer;
  /// The least and greatest radii of all.
  Site innermost;
  Site outermost;
  /// The most between a source and an observer: round the axis, along it, and across the radii by
  /// way of the surface.
  double angle = 0;
  double height = 0;
  double across = 0;
  /// Whether the sources are sampled currents. A mode then costs far more than its waves, and their
  /// spectrum is as wide as they are small.
  bool is_sampled = false;
  /// How far the modes must fall beyond the accuracy, since they first rise as a power.
  double prefactor = prefactor_log_accuracy;
  /// Whether that is where they end, since they are to be left out past it.
  bool is_band_limited = false;
  /// The least and the greatest radius in each region, but for those two. Near the axis the orders
  /// fall faster for each metre, so the nearest two need not need the most.
  std::vector<Site> other_sources = {};
  std::vector<Site> other_observers = {};
  /// For observers that all keep their distance from the sources, along the surface.
  std::optional<SpectralWindow> window = std::nullopt;
};

QuadratureReach reach_between(const TunedCylinder& body, std::span<const CurrentElement> sources,
                              std::span<const CurrentElement> observers);

/// A rule for the sum over the orders from 0 on, in which order 0 counts half.
struct OrderRule {
  /// By rising real part. The first `whole` are the orders themselves, a multiple of 8, and the
  /// rest are where Debye's expansion holds.
  std::vector<PathNode> nodes;
  std::size_t whole = 0;
  bool real = true;
};

/// Of a rule's order, or a function of it. `Turn` is double if the rule is real, or else Complex.
template <class Turn>
Turn as_turn(Complex value) {
  if constexpr (std::is_same_v<Turn, double>) {
    return value.real();
  } else {
    return value;
  }
}

/// Modes whose weighted sum is what the body sends between any points within a reach, to about
/// exp(-log_accuracy) of the sum of their sizes (docs/methods.md, "A spectral quadrature"). It has
/// no error of its own: compare two.
class SpectralQuadrature {
 public:
  /// Sums the orders, those past every wave by Gauss's rule for sums. The path of beta runs no
  /// deeper than `depth`.
  SpectralQuadrature(const TunedCylinder& body, const QuadratureReach& reach, double log_accuracy,
                     double depth);

  /// The same with an integral over a complex order, which leaves out what comes round the body or
  /// through it. Nothing where Debye's expansion fails.
  [[nodiscard]] std::optional<SpectralQuadrature> unrolled() const;

  /// False if it would have been too large to make.
  [[nodiscard]] bool is_whole() const { return is_whole_; }
  [[nodiscard]] const TunedCylinder& body() const { return *body_; }
  [[nodiscard]] const QuadratureReach& reach() const { return reach_; }
  [[nodiscard]] double log_accuracy() const { return log_accuracy_; }
  [[nodiscard]] const OrderRule& orders() const { return orders_; }
  /// From 0 on.
  [[nodiscard]] const std::vector<PathNode>& betas() const { return betas_; }
  [[nodiscard]] double modes() const;
  /// Past this the terms have died away.
  [[nodiscard]] double last_beta() const { return last_beta_; }

  /// How many of the orders each of `sites` needs at any beta between two.
  [[nodiscard]] std::vector<std::size_t> counts(Complex first, Complex last,
                                                std::span<const Site> sites) const;
  /// The radius above which nothing meets the modes from this beta and this index of an order on.
  /// Infinite but for a band limit.
  [[nodiscard]] double highest_reached(Complex beta, std::size_t index) const;
  /// The most that any observer needs.
  [[nodiscard]] std::size_t most_count(Complex first, Complex last) const;

 private:
  /// `at` is the body at some beta. 0 if the terms have died away.
  [[nodiscard]] double orders_for(const TunedCylinder& at, Site site) const;
  [[nodiscard]] double wanted() const { return log_accuracy_ + reach_.prefactor; }
  [[nodiscard]] double window_end() const {
    return reach_.window ? reach_.window->end() : HUGE_VAL;
  }
  [[nodiscard]] double window_rate(Complex at) const {
    return reach_.window ? reach_.window->bandwidth(at.real()) : 0;
  }
  [[nodiscard]] double lost_at(Complex beta) const;
  [[nodiscard]] Integrand across_orders(double origin) const;
  [[nodiscard]] bool debye_holds_at(Complex order, Complex beta) const;
  void lay_betas(double origin);
  void lay_orders();

  const TunedCylinder* body_;
  QuadratureReach reach_;
  double log_accuracy_;
  double depth_;
  /// Of order 0 at beta = 0.
  double attenuation_;
  double last_order_;
  double last_beta_ = 0;
  bool is_whole_ = true;
  OrderRule orders_;
  std::vector<PathNode> betas_;
};

}  // namespace creepwave
