#pragma once

#include <optional>
#include <span>
#include <vector>

#include "body/tuned_body.hpp"
#include "methods/lattice/path_rule.hpp"
#include "sources/currents.hpp"

namespace creepwave {

/// How far apart some sources and observers lie. Lengths are in metres.
struct LatticeReach {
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
};

LatticeReach reach_between(const Body& body, std::span<const CurrentElement> sources,
                           std::span<const CurrentElement> observers);

/// A rule for the sum over the orders from 0 on, in which order 0 counts half.
struct OrderRule {
  /// By rising real part. The first `whole` are the orders themselves, a multiple of 8, and the
  /// rest are where Debye's expansion holds.
  std::vector<PathNode> nodes;
  std::size_t whole = 0;
  bool real = true;
};

/// Modes whose weighted sum is what the body sends between any points within a reach, to about
/// exp(-nepers) of the sum of their sizes (docs/methods.md, "A lattice of modes"). It has no error
/// of its own: compare two.
class ModeLattice {
 public:
  /// Sums the orders, those past every wave by Gauss's rule for sums. The path of beta runs no
  /// deeper than `depth`.
  ModeLattice(const Body& body, const LatticeReach& reach, double nepers, double depth);

  /// The same with an integral over a complex order, which leaves out what comes round the body or
  /// through it. Nothing where Debye's expansion fails.
  [[nodiscard]] std::optional<ModeLattice> unrolled() const;

  /// False if it would have been too large to make.
  [[nodiscard]] bool is_whole() const { return is_whole_; }
  [[nodiscard]] const Body& body() const { return *body_; }
  [[nodiscard]] const LatticeReach& reach() const { return reach_; }
  [[nodiscard]] double nepers() const { return nepers_; }
  [[nodiscard]] const OrderRule& orders() const { return orders_; }
  /// From 0 on.
  [[nodiscard]] const std::vector<PathNode>& betas() const { return betas_; }
  [[nodiscard]] double modes() const;
  /// Past this the terms have died away.
  [[nodiscard]] double last_beta() const { return last_beta_; }

  /// How many of the orders each of `sites` needs at any beta between two.
  [[nodiscard]] std::vector<std::size_t> counts(Complex first, Complex last,
                                                std::span<const Site> sites) const;

 private:
  [[nodiscard]] double wanted() const { return nepers_ + prefactor_nepers; }
  [[nodiscard]] double lost_at(Complex beta) const;
  [[nodiscard]] Integrand across_orders(double origin) const;
  [[nodiscard]] bool debye_holds_at(Complex order, Complex beta) const;
  void lay_betas(double origin);
  void lay_orders();

  const Body* body_;
  LatticeReach reach_;
  double nepers_;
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
