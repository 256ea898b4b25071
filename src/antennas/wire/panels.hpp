#pragma once

#include <functional>
#include <vector>

#include "antennas/wire/mesh.hpp"

namespace creepwave {

/// Stretches of the wires, on each of which a field from elsewhere is a series of Legendre's
/// polynomials. A current acts on it through its moments against them, and so as point currents at
/// Gauss's nodes. They know nothing of the mesh.
class WirePanels {
 public:
  /// `distance` is from a point to the nearest at which the field may be singular. Its series then
  /// falls by `log_accuracy` or more before its last two terms.
  WirePanels(const WireStructure& structure, double wavenumber, double log_accuracy,
             const std::function<double(Vector3)>& distance);

  /// Of polynomials, and of nodes.
  [[nodiscard]] Eigen::Index size() const { return size_; }
  /// With velocities of length 1.
  [[nodiscard]] std::vector<CurvePoint> nodes() const;

  /// The length of wire that each node stands for.
  [[nodiscard]] std::vector<double> lengths() const;
  /// At or above the share of the field at that distance that comes from the gaps between the
  /// nodes.
  [[nodiscard]] double ripple() const { return std::exp(-2 * log_accuracy_); }

  /// Of each unknown's current, in metres: by unknown, and then by polynomial.
  [[nodiscard]] RealMatrix moments(const WireMesh& mesh) const;
  /// The point currents that have these moments.
  [[nodiscard]] std::vector<Complex> at_nodes(const ComplexColumn& moments) const;
  /// The coefficients of each row, from its values at the nodes.
  [[nodiscard]] ComplexMatrix analysed(const ComplexMatrix& rows) const;
  /// Only the last one or two terms of each series, which measure what it leaves out.
  [[nodiscard]] ComplexColumn tail_of(const ComplexColumn& coefficients,
                                      Eigen::Index most = 2) const;

  bool operator==(const WirePanels&) const = default;

 private:
  struct Panel {
    std::size_t wire;
    double from;
    double to;
    std::size_t count;
    Eigen::Index first = 0;

    bool operator==(const Panel&) const = default;
  };

  const WireStructure* structure_;
  double log_accuracy_;
  std::vector<Panel> panels_;
  Eigen::Index size_ = 0;
};

/// A smooth current's moments fall too, so its panels need only half of the tolerance's nepers.
inline double panel_log_accuracy(double tolerance) { return 1 - std::log(tolerance) / 2; }

}  // namespace creepwave
