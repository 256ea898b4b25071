#pragma once

#include <functional>

#include "antennas/basis.hpp"
#include "antennas/board/solved_board.hpp"

namespace creepwave::board {

/// Where a board's own axes point, along the local rho, phi and z.
struct Axes {
  std::array<Vector3, 3> own{Vector3{0, 1, 0}, {0, 0, 1}, {1, 0, 0}};
  /// Where its own origin lies.
  Vector3 origin = {};

  [[nodiscard]] Vector3 offset_of(Vector3 point) const { return origin + to_local(point); }
  [[nodiscard]] Vector3 point_at(Vector3 offset) const { return to_board(offset - origin); }
  [[nodiscard]] Vector3 to_local(Vector3 a) const {
    return a.x * own[0] + a.y * own[1] + a.z * own[2];
  }
  [[nodiscard]] Vector3 to_board(Vector3 a) const {
    return {dot(a, own[0]), dot(a, own[1]), dot(a, own[2])};
  }
};

/// A field from elsewhere has no divergence. So it is known in a board's box by its parts in the
/// plane, at Gauss's nodes, and by its part along z on the middle plane alone.
class FieldGrid final : public FieldBasis {
 public:
  struct Request {
    double wavenumber;
    double log_accuracy;
    /// As AntennaModel::basis takes it.
    const std::function<double(Vector3)>& distance;
    /// Past so many functions it gives up accuracy.
    double most_functions;
    /// Whether what it meets keeps to its band limit.
    bool is_band_limited;
  };

  FieldGrid(const Box& box, const Axes& axes, const Request& request);

  [[nodiscard]] std::span<const PointCurrent> nodes() const override { return nodes_; }
  [[nodiscard]] std::vector<double> spacings() const override { return {}; }
  [[nodiscard]] double band_limit() const override { return band_limit_for(log_accuracy_); }
  static double band_limit_for(double log_accuracy) { return 2 * log_accuracy + 1; }
  [[nodiscard]] double ripple() const override { return std::exp(-2 * log_accuracy_); }
  [[nodiscard]] std::vector<Complex> at_nodes(const ComplexColumn& moments) const override;
  [[nodiscard]] bool is_grid() const override { return true; }
  [[nodiscard]] ComplexMatrix synthesised(const ComplexMatrix& rows) const override {
    return transformed(rows, true);
  }
  [[nodiscard]] ComplexMatrix analysed(const ComplexMatrix& rows) const override;
  [[nodiscard]] ComplexColumn tail_of(const ComplexColumn& coefficients,
                                      Eigen::Index terms) const override;
  [[nodiscard]] bool equals(const FieldBasis& other) const override;

  /// With a solution's states, in metres: by function, and then by state.
  [[nodiscard]] RealMatrix reactions(const SolvedBoard::Rung& rung, int threads) const;

 private:
  /// Takes each series from its nodes to its terms, or by the transpose from its terms to its
  /// nodes.
  [[nodiscard]] ComplexMatrix transformed(ComplexMatrix rows, bool is_transposed) const;

  Box box_;
  double log_accuracy_;
  Degrees counts_{};
  /// The axes in the plane: the first varies fastest.
  std::array<std::size_t, 2> order_{1, 0};
  /// What the series leave out, over their last terms: in the plane, and in z. Those terms alone
  /// would be no measure, since the series are short.
  std::array<double, 2> tail_shares_{};
  std::vector<Solenoid> fields_;
  std::vector<PointCurrent> nodes_;
};

/// A scatterer is given only bases of its own antenna.
inline const FieldGrid& as_field_grid(const FieldBasis& basis) {
  return dynamic_cast<const FieldGrid&>(basis);
}

}  // namespace creepwave::board
