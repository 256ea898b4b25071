#pragma once

#include <span>
#include <vector>

#include "creepwave/antenna.hpp"

namespace creepwave {

/// An antenna that accepts P watts has the far field sqrt(377 ohm P / (2 pi)) exp(i k0 r) / r times
/// these, in V/m, with r from the axis at z = 0. That is the field of AntennaPlan.
struct FarField {
  /// Along rising theta and phi. The square of each one's size is the gain in that polarisation.
  Complex theta;
  Complex phi;
  /// At or above the error of the pair by its norm, relative to the larger of that and a floor:
  /// -300 dBi for a point antenna, and -120 dBi for wires, whose currents are less exact.
  double rel_err = 0;

  /// Over an isotropic antenna, for the power accepted. So it includes what the body absorbs.
  [[nodiscard]] double gain() const { return std::norm(theta) + std::norm(phi); }
};

/// Toward each of `phis` for each of `thetas`, with theta varying slowest. Theta is from the +z
/// axis, and lies between 0 and pi; along the axis an infinite cylinder has no far field. The
/// directions of one call share their work. Point antennas meet tolerances down to 1e-8.
std::vector<FarField> radiation_pattern(const Cylinder& body, const AnyAntenna& antenna,
                                        double frequency, std::span<const double> thetas,
                                        std::span<const double> phis,
                                        const Options& options = antenna_options);
WithWarnings<std::vector<FarField>> radiation_pattern(const AnyBody& body,
                                                      const PlacedAntenna& antenna,
                                                      double frequency,
                                                      std::span<const double> thetas,
                                                      std::span<const double> phis,
                                                      const Options& options = antenna_options);

/// Throws the InputError that `radiation_pattern` would, without computing a field.
void validate_pattern(const Cylinder& body, const AnyAntenna& antenna, double frequency,
                      std::span<const double> thetas, std::span<const double> phis,
                      const Options& options = antenna_options);
std::vector<ModelWarning> validate_pattern(const AnyBody& body, const PlacedAntenna& antenna,
                                           double frequency, std::span<const double> thetas,
                                           std::span<const double> phis,
                                           const Options& options = antenna_options);

}  // namespace creepwave
