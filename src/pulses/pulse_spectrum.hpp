// A pulse's S21 across its band. The offset x is from the centre frequency, in bandwidths, and
// times are multiplied by the bandwidth. See docs/off-body.md, "Method".

#pragma once

#include <array>
#include <span>
#include <vector>

#include "numeric/chebyshev_band.hpp"

namespace creepwave {

/// The raised cosine is 1 up to the first offset, and 0 from the second.
inline constexpr double pulse_shoulder = 0.25;
inline constexpr double pulse_edge = 0.75;

/// A value, and its first two derivatives.
template <class Number>
using Jet = std::array<Number, 3>;

Jet<double> raised_cosine(double x);

/// S21 on a part of the band, as exp(2 pi i delay x) times a series of Chebyshev's polynomials.
class SpectrumPanel {
 public:
  /// `samples` are at the nodes of `band`. They should be nearly as late as `guess`.
  SpectrumPanel(const ChebyshevBand& band, std::span<const Bounded> samples, double guess);

  /// With the delay `origin` taken out.
  [[nodiscard]] Jet<Complex> at(double x, double origin) const;

  [[nodiscard]] double low() const { return low_; }
  [[nodiscard]] double high() const { return high_; }
  [[nodiscard]] std::size_t degree() const { return series_[0].size() - 1; }
  [[nodiscard]] double delay() const { return delay_; }
  /// What the series misses.
  [[nodiscard]] double truncation() const { return truncation_; }
  /// What the samples' own errors may add at `x`, and anywhere.
  [[nodiscard]] double noise_at(double x) const;
  [[nodiscard]] double most_noise() const { return noise_; }

 private:
  ChebyshevBand band_;
  /// With the delay taken out.
  std::vector<Bounded> samples_;
  double low_;
  double high_;
  double delay_;
  Jet<std::vector<Complex>> series_;
  double truncation_ = HUGE_VAL;
  double noise_ = 0;
};

class PulseSpectrum {
 public:
  /// A node of a rule over the band.
  struct Node {
    double x;
    double weight;
    std::size_t panel;
    /// S21 times the raised cosine, with the delay origin() taken out.
    Jet<Complex> value;
  };

  /// The panels cover the band from left to right.
  PulseSpectrum(std::vector<SpectrumPanel> panels, double bandwidth);

  [[nodiscard]] const std::vector<SpectrumPanel>& panels() const { return panels_; }
  [[nodiscard]] double bandwidth() const { return bandwidth_; }
  /// The delay of the strongest panel. Times below are from here.
  [[nodiscard]] double origin() const { return origin_; }

  /// Exact for products of two values, and for the envelope within `reach` of the origin.
  [[nodiscard]] std::vector<Node> rule(double reach) const;

 private:
  std::vector<SpectrumPanel> panels_;
  double bandwidth_;
  double origin_ = 0;
};

/// The complex envelope at a time, from a rule that reaches it.
Jet<Complex> envelope_at(std::span<const PulseSpectrum::Node> rule, double time);

/// The size of the envelope at `count` times, `step` apart.
std::vector<double> envelope_sizes(std::span<const PulseSpectrum::Node> rule, double first,
                                   double step, std::size_t count);

}  // namespace creepwave
