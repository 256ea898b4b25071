#pragma once

#include <functional>
#include <vector>

#include "antennas/wire/wire_basis.hpp"

namespace creepwave {

/// A series of the field, in Legendre's polynomials, with Gauss's nodes.
class WirePanels final : public WireBasis {
 public:
  /// As AntennaModel::basis. With `nearest`, it has a band limit for a field from that far.
  WirePanels(const WireStructure& structure, double wavenumber, double log_accuracy,
             const std::function<double(Vector3)>& distance, double nearest = 0);

  [[nodiscard]] double band_limit() const override { return band_limit_; }
  [[nodiscard]] std::span<const PointCurrent> nodes() const override { return nodes_; }
  [[nodiscard]] std::vector<double> spacings() const override;
  [[nodiscard]] std::vector<Complex> at_nodes(const ComplexColumn& moments) const override;
  [[nodiscard]] ComplexMatrix analysed(const ComplexMatrix& rows) const override;
  [[nodiscard]] RealMatrix moments(const WireMesh& mesh) const override;

 private:
  double band_limit_;
  std::vector<PointCurrent> nodes_;
};

}  // namespace creepwave
