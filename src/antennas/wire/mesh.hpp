#pragma once

#include <map>
#include <memory>
#include <span>
#include <vector>

#include "antennas/scatterer.hpp"
#include "antennas/wire/circuit.hpp"
#include "antennas/wire/near_pairs.hpp"

namespace creepwave {

class WireProximity;

/// The elements of a structure, and the currents on them that are continuous at every joint. The
/// unknowns of its circuit come first, and then those of a mesh whose degrees are all lower by two.
/// Each closed way has one unknown that flows right round it, with no charge, so that its
/// inductance is not the remainder of far larger terms. Immutable.
class WireMesh final : public AntennaMesh {
 public:
  /// An unknown that has this shape on an element.
  struct Term {
    std::size_t shape;
    Eigen::Index unknown;
    double weight;
  };

  struct Cell : WireElement {
    std::size_t degree;
    std::array<std::size_t, 2> vertices;
    /// Whether the charge may be singular at each end.
    std::array<bool, 2> sharp;
    /// Stays with it through a refinement that leaves its ends alone.
    std::size_t name;
    std::vector<Term> terms = {};
    /// Whether current flows from it through a joint of the structure.
    bool is_at_joint = false;

    /// Of a current in the mesh's unknowns, at x: itself, and its derivative in x.
    [[nodiscard]] std::array<Complex, 2> current_at(const Shapes& shapes,
                                                    const ComplexColumn& current) const;
  };

  /// Of a rule over a span.
  struct Node {
    const Cell& cell;
    /// In the wire's t, and its shapes there.
    double t;
    Shapes shapes;
    /// Its weight in metres, and in the cell's x.
    double length;
    double width;
  };

  /// A first guess for the tolerance, with no cell longer than `longest`. The structure must
  /// outlive it.
  WireMesh(const WireStructure& structure, double longest, double tolerance, int threads);

  [[nodiscard]] std::shared_ptr<const Scatterer> solve(const Surroundings& surroundings,
                                                       int threads) const override;
  [[nodiscard]] std::shared_ptr<const AntennaMesh> refined(std::span<const double> errors,
                                                           double wanted,
                                                           int threads) const override;
  [[nodiscard]] std::vector<std::shared_ptr<const ReducedModel>> reduced(
      const ChebyshevBand& band, std::span<const Snapshots> settings, int threads) const override;

  [[nodiscard]] bool is_reducible() const override { return !proximity_ && !has_sleeves(); }

  [[nodiscard]] const WireStructure& structure() const { return *structure_; }
  [[nodiscard]] const WireCircuit& circuit() const { return circuit_; }
  /// By wire, and along each.
  [[nodiscard]] const std::vector<Cell>& cells() const { return cells_; }
  [[nodiscard]] std::span<const Cell> cells_in(const WireSpan& span) const;
  [[nodiscard]] Eigen::Index unknowns() const { return unknowns_; }
  [[nodiscard]] Eigen::Index coarse_unknowns() const { return coarse_unknowns_; }
  /// Those of the circuit and of the vertices, which come before the polynomials within cells.
  [[nodiscard]] Eigen::Index vertex_unknowns() const { return vertex_unknowns_; }
  /// False for a grid, which has too many closed ways to give each an unknown.
  [[nodiscard]] bool has_loop_unknowns() const { return has_loop_unknowns_; }
  /// Null if the structure's is not modelled.
  [[nodiscard]] const WireProximity* proximity() const { return proximity_.get(); }
  /// For two cells, of which the first is not the earlier; null if they need none.
  [[nodiscard]] const NearCorrection* correction(const Cell& a, const Cell& b) const;

  /// Calls `visit(node)` with Gauss's rule of `count` nodes on each cell's part of the span.
  template <class Visit>
  void for_each_node(const WireSpan& span, std::size_t count, const Visit& visit) const {
    const GaussRule& rule = gauss_rule(count);
    for (const Cell& cell : cells_in(span)) {
      const WireElement shared{cell.wire, std::max(cell.from, span.from),
                               std::min(cell.to, span.to)};
      const double share = (shared.to - shared.from) / (cell.to - cell.from);
      const double start = 2 * (shared.from - cell.from) / (cell.to - cell.from) - 1;
      for (std::size_t j = 0; j < count; ++j) {
        visit(Node{cell, shared.from + (1 + rule.nodes[j]) * (shared.to - shared.from) / 2,
                   Shapes(start + (1 + rule.nodes[j]) * share),
                   rule.weights[j] * length_of(shared.at(rule.nodes[j]).velocity),
                   rule.weights[j] * share});
      }
    }
  }

  /// The mean over a span of each unknown's current that flows there.
  [[nodiscard]] std::vector<std::pair<Eigen::Index, double>> mean_over(const WireSpan& span) const;
  /// As Scatterer::feeds.
  [[nodiscard]] const RealMatrix& feeds() const { return feeds_; }

 private:
  using Corrections =
      std::map<std::pair<std::size_t, std::size_t>, std::shared_ptr<const NearCorrection>>;

  void divide_wire(std::size_t index, std::span<const WireSpan> gaps,
                   const std::vector<double>& joint_sizes, double longest);
  /// Adds a cell between each two of `cuts`, which start and end with those of `whole`.
  void add_cells(const Cell& whole, std::span<const double> cuts);
  static double work_for(Eigen::Index unknowns) {
    return std::pow(static_cast<double>(unknowns), 3);
  }
  [[nodiscard]] bool has_sleeves() const;
  void put_on_sleeves();
  void number_vertex_unknowns();
  void number_unknowns();
  void correct_near_pairs(int threads);

  const WireStructure* structure_;
  WireCircuit circuit_;
  std::vector<Cell> cells_;
  std::size_t vertices_;
  std::size_t names_ = 0;
  Eigen::Index unknowns_ = 0;
  Eigen::Index coarse_unknowns_ = 0;
  Eigen::Index vertex_unknowns_ = 0;
  /// How many a refinement may have.
  Eigen::Index most_refined_ = 0;
  /// The sum of the cubes of the unknowns of the meshes that it came from, and of its own.
  double work_ = 0;
  bool has_loop_unknowns_ = true;
  Corrections corrections_;
  std::shared_ptr<const WireProximity> proximity_;
  RealMatrix feeds_;
};

/// Cells grow by this much away from a singular charge.
inline constexpr double grading = 6;

/// Their factors take about a minute on one thread, and 4 GB with their matrices.
inline constexpr Eigen::Index most_unknowns = 9000;
/// From here on, only one triangle of the matrix is kept.
inline constexpr Eigen::Index least_large_unknowns = 250;
/// These take three seconds, and 500 MB.
inline constexpr Eigen::Index many_unknowns = 3000;

}  // namespace creepwave
