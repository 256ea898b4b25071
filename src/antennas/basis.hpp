#pragma once

#include <span>
#include <vector>

#include "bodies/current_patterns.hpp"

namespace creepwave {

/// Functions on an antenna, in which a field from elsewhere is a short series. A current acts on
/// such a field through its moments against them, and so as point currents at their nodes. They
/// know nothing of the mesh. Immutable.
class FieldBasis {
 public:
  virtual ~FieldBasis() = default;

  /// Unless it has patterns, as many as there are functions.
  [[nodiscard]] virtual std::span<const PointCurrent> nodes() const = 0;
  /// Null, or the functions as currents, of which the moments are then the coefficients.
  [[nodiscard]] virtual const CurrentPatterns* patterns() const { return nullptr; }
  [[nodiscard]] Eigen::Index size() const {
    return patterns() != nullptr ? patterns()->size() : std::ssize(nodes());
  }
  [[nodiscard]] CurrentSet set(DipoleKind kind, Point3 place) const {
    return {kind, place, nodes(), patterns(), false, band_limit()};
  }
  /// As CurrentSet::band_limit.
  [[nodiscard]] virtual double band_limit() const { return 0; }
  /// The length of current that each node stands for. Empty if the body need not rely on those.
  [[nodiscard]] virtual std::vector<double> spacings() const = 0;
  /// At or above the share of the field, as near as the basis holds, that comes from the gaps
  /// between the nodes.
  [[nodiscard]] virtual double ripple() const = 0;

  /// The point currents that have these moments.
  [[nodiscard]] virtual std::vector<Complex> at_nodes(const ComplexColumn& moments) const = 0;
  /// Whether it is a grid, which transforms a few currents for far less than a matrix. Only that
  /// has the same as `at_nodes` for each of some rows.
  [[nodiscard]] virtual bool is_grid() const { return false; }
  [[nodiscard]] virtual ComplexMatrix synthesised(const ComplexMatrix& /*rows*/) const {
    return {};
  }
  /// The coefficients of each row, from its values at the nodes.
  [[nodiscard]] virtual ComplexMatrix analysed(const ComplexMatrix& rows) const = 0;
  /// Only the last `terms` of each series, one or two, which measure what it leaves out.
  [[nodiscard]] virtual ComplexColumn tail_of(const ComplexColumn& coefficients,
                                              Eigen::Index terms) const = 0;

  /// For a basis of the same antenna.
  [[nodiscard]] virtual bool equals(const FieldBasis& other) const = 0;
};

/// The impedances between the moments of two bases, from the fields between their nodes or, as
/// Coupling::is_on_patterns says, between their patterns.
inline ComplexMatrix between_moments(const FieldBasis& rows, const FieldBasis& columns,
                                     const ComplexMatrix& fields, bool is_on_patterns = false) {
  const auto analysed = [&](const FieldBasis& basis, const ComplexMatrix& own) {
    return is_on_patterns && basis.patterns() != nullptr ? own : basis.analysed(own);
  };
  return -analysed(rows, analysed(columns, fields).transpose()).transpose();
}

/// A smooth current's moments fall too, so a basis needs only half of the tolerance's digits.
inline double basis_log_accuracy(double tolerance) { return 1 - std::log(tolerance) / 2; }

}  // namespace creepwave
