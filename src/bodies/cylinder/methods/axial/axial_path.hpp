#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "bodies/cylinder/methods/axial/axial_integral.hpp"
#include "bodies/cylinder/methods/stretch.hpp"

namespace creepwave {

/// The path of the integral over beta, and the orders needed along it. It leaves 0 at -45 degrees
/// and then runs level, below the branch points and the poles of guided waves, as far below as the
/// growth of cos(beta z) and of the window allows.
class AxialPath {
 public:
  /// With `carries`, the phase of a long way through the air is taken out of the spectrum.
  AxialPath(const DipoleJob& job, const ObserverLayout& layout,
            const std::optional<SpectralWindow>& window, bool carries);

  [[nodiscard]] const std::vector<Stretch>& stretches() const { return stretches_; }
  [[nodiscard]] const std::optional<SpectralWindow>& window() const { return window_; }
  /// At or above |exp(i beta z)| + |exp(-i beta z)| on it.
  [[nodiscard]] double growth(const DipoleObserver& observer) const {
    return 1 + std::exp(depth_ * body_.wavenumber * std::abs(observer.height.high));
  }

  /// Whether the channel's spectrum is divided by exp(i kappa L), where L is k0 times the heights
  /// of its two ends above the body.
  [[nodiscard]] bool is_carried(std::size_t channel) const {
    return channels_[channel].carried > 0;
  }
  /// At or above the share of a spectrum's errors on a stretch that the carrier lets through.
  [[nodiscard]] double weight(std::size_t channel, const Stretch& stretch) const;

  /// Half the radians that the waves turn along a stretch, at most.
  [[nodiscard]] double turn(std::size_t channel, const Stretch& stretch) const {
    return is_carried(channel) ? HUGE_VAL : height_ * stretch.length() / 2;
  }

  struct Truncation {
    /// A multiple of 8.
    std::size_t orders;
    /// Whether the window touches them, and whether it has closed by the last.
    bool windowed;
    bool closed;
  };
  /// For each channel.
  [[nodiscard]] std::vector<Truncation> truncations(const Stretch& stretch) const;

 private:
  struct Channel {
    Site source;
    Site observer;
    /// At beta = 0.
    double attenuation;
    /// L, or 0.
    double carried;
  };

  [[nodiscard]] bool has_decayed(double beta) const;
  [[nodiscard]] double last_beta() const;
  [[nodiscard]] bool fits(const Stretch& stretch) const;

  const TunedCylinder& body_;
  double log_accuracy_;
  std::optional<SpectralWindow> window_;
  std::vector<Channel> channels_;
  double depth_;
  /// k0 times the longest way across the axis whose phase stays in a spectrum.
  double way_ = 0;
  /// k0 times the greatest.
  double height_ = 0;
  bool carries_ = false;
  std::vector<Stretch> stretches_;
};

}  // namespace creepwave
