#pragma once

// See docs/methods.md, "Dense sweeps".

#include <array>
#include <span>
#include <vector>

#include "creepwave/field.hpp"
#include "numeric/chebyshev_band.hpp"

namespace creepwave {

/// The field at a few points, over the parts of a sweep that are dense enough to interpolate.
class FieldBands {
 public:
  FieldBands(const Cylinder& body, const Source& source, std::span<const double> frequencies,
             std::span<const Point> points, const Options& options);

  /// A value for each point. Its error may be above the tolerance, and is infinite outside the
  /// bands.
  void evaluate(double frequency, std::span<FieldValue> values) const;

  /// One point's axial, radial and azimuthal field at a band's nodes, without its delay.
  struct Curve {
    std::array<std::vector<Bounded>, 3> parts;
    /// What the samples' errors leave out, for the axial and the transverse field.
    std::array<double, 2> truncations{};
    Method method = Method::series;
  };

  struct Band {
    ChebyshevBand nodes;
    std::vector<Curve> curves;
    /// By node, and then by point.
    std::vector<std::vector<FieldValue>> samples;
  };

 private:
  /// For each point, the phase in radians that a hertz adds.
  std::vector<double> delays_;
  bool components_;
  /// By rising frequency.
  std::vector<Band> bands_;
};

}  // namespace creepwave
