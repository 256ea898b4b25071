#pragma once

#include <array>
#include <span>
#include <vector>

#include "antennas/board/meshing/surface.hpp"
#include "numeric/dense.hpp"

namespace creepwave::board {

using Eigen::Index;

/// Along a cell's s and t.
using Counts = std::array<int, 2>;

inline constexpr int most_order = 9;

/// Legendre's polynomials on [0, 1], of mean square 1.
void unit_legendre(double x, std::span<double> values);

/// Gauss's rule on a cell, with s varying fastest.
struct CellRule {
  Counts counts;
  std::vector<std::array<double, 2>> parameters;
  std::vector<Cell::Mapped> nodes;
  /// For ds dt.
  std::vector<double> weights;

  CellRule(const Cell& cell, Counts own_counts);
  /// From the nodes and weights along s, and along t.
  CellRule(const Cell& cell, const std::array<std::vector<std::array<double, 2>>, 2>& rules);

  [[nodiscard]] Index size() const { return std::ssize(nodes); }
};

/// A rule with the values of some functions, each times its node's weight: by node, and then by
/// function. A current has a matrix for each axis, which is empty if it has no part along that.
struct Samples {
  CellRule rule;
  RealMatrix charges = {};
  std::array<RealMatrix, 3> currents = {};
};

/// The charges and the currents of a surface. On each cell a charge is a product of polynomials in
/// s and t, of degree below the cell's order, for each ds dt. A current is a loop, which has no
/// charge, or is known by its charge. The coarse ones are those of one order less.
class Unknowns {
 public:
  /// With E_0 = 1 - x, E_1 = x, and E_k the integral of polynomial k - 1, its fluxes along s and t
  /// are shares[0] E_i(s) E_j'(t) and shares[1] E_i'(s) E_j(t).
  struct Current {
    Index unknown;
    Counts degrees;
    std::array<double, 2> shares;
  };

  /// The surface must outlive it.
  Unknowns(const Surface& surface, std::vector<Counts> orders);

  [[nodiscard]] const Surface& surface() const { return surface_; }
  [[nodiscard]] const std::vector<Counts>& orders() const { return orders_; }
  [[nodiscard]] Index charges() const { return first_charges_.back(); }
  /// Those on metal come first. A cell's own have s varying fastest.
  [[nodiscard]] Index first_charge(std::size_t cell) const { return first_charges_[cell]; }
  [[nodiscard]] Index metal_charges() const { return first_charge(surface_.metal_cells); }
  [[nodiscard]] Index currents() const { return currents_; }
  [[nodiscard]] std::span<const Current> currents_on(std::size_t cell) const {
    return cell_currents_[cell];
  }
  [[nodiscard]] Index loops() const { return std::ssize(loops_); }
  /// The current that has the amplitude of a loop.
  [[nodiscard]] Index current_of(Index loop) const {
    return loops_[static_cast<std::size_t>(loop)];
  }
  [[nodiscard]] const std::vector<Index>& coarse_charges() const { return coarse_charges_; }
  [[nodiscard]] const std::vector<Index>& coarse_loops() const { return coarse_loops_; }
  /// For each cell of metal, the number of the piece that it is joined to.
  [[nodiscard]] const std::vector<Index>& pieces() const { return pieces_; }

  /// The nodes that its own functions need.
  [[nodiscard]] Counts nodes_of(std::size_t cell) const { return nodes_[cell]; }
  [[nodiscard]] Samples sample(std::size_t cell, CellRule rule) const;

  /// The currents of some loops and some charges, of which each piece has none in all. Either may
  /// have no rows.
  [[nodiscard]] RealMatrix currents_with(const RealBlockOf& loops,
                                         const RealBlockOf& charges) const;
  /// The transpose of that: from fields' reactions with the currents, to those with the loops and
  /// with the charges of metal.
  [[nodiscard]] std::array<RealMatrix, 2> reactions_of(const RealBlockOf& fields) const;

 private:
  /// A unit flux from one cell into another. Its own number is that of its current.
  struct Link {
    std::size_t from;
    std::size_t to;
  };
  /// A cell, and the link by which a spanning tree reaches it.
  struct Branch {
    std::size_t cell;
    std::size_t parent;
    Index link;
    double sign;
  };

  void add_links();
  void grow_trees();
  void add_seam_loops(const Seam& seam);
  void add_inner_currents(std::size_t cell);
  Index add_loop(bool is_coarse);

  const Surface& surface_;
  std::vector<Counts> orders_;
  std::vector<Counts> nodes_;
  std::vector<Index> first_charges_{0};
  std::vector<std::vector<Current>> cell_currents_;
  Index currents_ = 0;
  std::vector<Link> links_;
  /// Each comes after its parent.
  std::vector<Branch> branches_;
  std::vector<Index> pieces_;
  std::vector<Index> loops_;
  /// The charge of each current that stays within a cell, and that current.
  std::vector<std::array<Index, 2>> stars_;
  std::vector<Index> coarse_charges_;
  std::vector<Index> coarse_loops_;
};

}  // namespace creepwave::board
