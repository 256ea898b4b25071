#pragma once

#include <functional>
#include <vector>

#include "antennas/basis.hpp"
#include "antennas/wire/mesh.hpp"

namespace creepwave {

/// Stretches of the wires, on each of which a field is a series of Legendre's polynomials, with
/// Gauss's nodes.
class WirePanels final : public FieldBasis {
 public:
  /// As AntennaModel::basis. The structure must outlive it.
  WirePanels(const WireStructure& structure, double wavenumber, double log_accuracy,
             const std::function<double(Vector3)>& distance);

  [[nodiscard]] std::span<const PointCurrent> nodes() const override { return nodes_; }
  [[nodiscard]] std::vector<double> spacings() const override;
  [[nodiscard]] double ripple() const override { return std::exp(-2 * log_accuracy_); }
  [[nodiscard]] std::vector<Complex> at_nodes(const ComplexColumn& moments) const override;
  [[nodiscard]] ComplexMatrix analysed(const ComplexMatrix& rows) const override;
  [[nodiscard]] ComplexColumn tail_of(const ComplexColumn& coefficients,
                                      Eigen::Index terms) const override;
  [[nodiscard]] bool equals(const FieldBasis& other) const override;

  /// Of each unknown's current, in metres: by polynomial, and then by unknown.
  [[nodiscard]] RealMatrix moments(const WireMesh& mesh) const;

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
  std::vector<PointCurrent> nodes_;
};

/// A scatterer is given only bases of its own antenna.
inline const WirePanels& as_panels(const FieldBasis& basis) {
  return dynamic_cast<const WirePanels&>(basis);
}

}  // namespace creepwave
