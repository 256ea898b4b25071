#include "pulses/pulse_spectrum.hpp"

#include <algorithm>
#include <utility>

#include "numeric/constants.hpp"
#include "numeric/dual.hpp"
#include "numeric/gauss_rule.hpp"

namespace creepwave {
namespace {

constexpr std::size_t pulse_rule_nodes = 16;
/// Gauss's rule integrates exp(i phase x) to 1e-15 up to this phase.
constexpr double pulse_rule_phase = 7;

Complex delayed(double delay, double x) { return std::polar(1.0, 2 * pi * delay * x); }

/// The mean slope of the phase, from neighbours no more than `widest` apart.
double mean_delay(std::span<const double> nodes, std::span<const Bounded> samples, double guess,
                  double widest) {
  double turn = 0;
  double length = 0;
  for (std::size_t j = 1; j < nodes.size(); ++j) {
    if (const double step = nodes[j] - nodes[j - 1]; step <= widest) {
      const Complex ratio =
          samples[j].value * std::conj(samples[j - 1].value) * delayed(-guess, step);
      turn += std::abs(ratio) * std::arg(ratio);
      length += std::abs(ratio) * step;
    }
  }
  return length > 0 ? guess + turn / (2 * pi * length) : guess;
}

/// Of the derivative, over an interval of half-width `half`.
std::vector<Complex> differentiated(const std::vector<Complex>& series, double half) {
  std::vector<Complex> result(series.size() + 1);
  for (std::size_t k = series.size() - 1; k > 0; --k) {
    result[k - 1] = result[k + 1] + 2 * static_cast<double>(k) / half * series[k];
  }
  result[0] /= 2;
  result.resize(series.size() - 1);
  return result;
}

/// By Clenshaw's recurrence.
Complex chebyshev_sum(const std::vector<Complex>& series, double u) {
  Complex next = 0;
  Complex after = 0;
  for (std::size_t k = series.size() - 1; k > 0; --k) {
    after = std::exchange(next, series[k] + 2 * u * next - after);
  }
  return series[0] + u * next - after;
}

}  // namespace

Jet<double> raised_cosine(double x) {
  if (std::abs(x) <= pulse_shoulder) {
    return {1, 0, 0};
  }
  constexpr double rate = pi / (pulse_edge - pulse_shoulder);
  const double phase = rate * (x - std::copysign(pulse_shoulder, x));
  return {(1 + std::cos(phase)) / 2, -rate * std::sin(phase) / 2,
          -rate * rate * std::cos(phase) / 2};
}

SpectrumPanel::SpectrumPanel(const ChebyshevBand& band, std::span<const Bounded> samples,
                             double guess)
    : band_(band), low_(band.nodes().front()), high_(band.nodes().back()), delay_(guess) {
  const std::span<const double> nodes = band.nodes();
  const std::size_t degree = nodes.size() - 1;
  const double half = (high_ - low_) / 2;
  // The nodes at the ends lie closest, and so tell the delay without ambiguity.
  const double mean = mean_delay(
      nodes, samples, mean_delay(nodes, samples, guess, 2 * (nodes[1] - low_)), HUGE_VAL);
  // A faint, late path is served better by a delay between it and the first.
  for (const double shift : {0.0, 0.05, 0.1, 0.2, 0.3}) {
    const double delay = mean + shift * static_cast<double>(degree) / (2 * pi * half);
    std::vector<Bounded> trial(samples.begin(), samples.end());
    for (std::size_t j = 0; j <= degree; ++j) {
      trial[j].value *= delayed(-delay, nodes[j]);
    }
    if (const double tail = band.truncation(trial); samples_.empty() || tail < truncation_) {
      truncation_ = tail;
      delay_ = delay;
      samples_ = std::move(trial);
    }
  }
  series_[0].resize(degree + 1);
  for (std::size_t j = 0; j <= degree; ++j) {
    // The rounding of the sums, and of the delay's phase.
    samples_[j].error += (1e-13 + 4e-15 * std::abs(delay_)) * std::abs(samples_[j].value);
    // Lebesgue's constant (Trefethen, Approximation Theory and Approximation Practice, 15.2).
    noise_ = std::max(noise_,
                      (1 + 2 / pi * std::log1p(static_cast<double>(degree))) * samples_[j].error);
    const double angle = pi * static_cast<double>(degree - j) / static_cast<double>(degree);
    for (std::size_t k = 0; k <= degree; ++k) {
      const double share = (j % degree == 0 ? 1 : 2) * (k % degree == 0 ? 0.5 : 1);
      series_[0][k] += share * std::cos(static_cast<double>(k) * angle) /
                       static_cast<double>(degree) * samples_[j].value;
    }
  }
  series_[1] = differentiated(series_[0], half);
  series_[2] = differentiated(series_[1], half);
}

double SpectrumPanel::noise_at(double x) const {
  return 1.05 * interpolate(band_.weights(x), samples_).error;  // a rule is not exact for its kinks
}

Jet<Complex> SpectrumPanel::at(double x, double origin) const {
  const double u = (2 * x - low_ - high_) / (high_ - low_);
  const Complex value = chebyshev_sum(series_[0], u);
  const Complex slope = chebyshev_sum(series_[1], u);
  const Complex rate(0, 2 * pi * (delay_ - origin));
  const Complex turn = delayed(delay_ - origin, x);
  return {
      times(turn, value), times(turn, slope + times(rate, value)),
      times(turn, chebyshev_sum(series_[2], u) + times(rate, 2.0 * slope + times(rate, value)))};
}

PulseSpectrum::PulseSpectrum(std::vector<SpectrumPanel> panels, double bandwidth)
    : panels_(std::move(panels)), bandwidth_(bandwidth) {
  origin_ = std::ranges::max_element(panels_, {}, [](const SpectrumPanel& panel) {
              const double middle = (panel.low() + panel.high()) / 2;
              return (panel.high() - panel.low()) * raised_cosine(middle)[0] *
                     std::norm(panel.at(middle, 0)[0]);
            })->delay();
}

std::vector<PulseSpectrum::Node> PulseSpectrum::rule(double reach) const {
  const GaussRule& gauss = gauss_rule(pulse_rule_nodes);
  std::vector<Node> nodes;
  constexpr std::array knots{-pulse_edge, -pulse_shoulder, pulse_shoulder, pulse_edge};
  for (std::size_t p = 0; p < panels_.size(); ++p) {
    const SpectrumPanel& panel = panels_[p];
    // In radians for a unit of x: a product of two polynomials, of two skirts, and the wave.
    const double rate = 4 * static_cast<double>(panel.degree()) / (panel.high() - panel.low()) +
                        2 * pi * (1 + reach + std::abs(panel.delay() - origin_));
    for (std::size_t k = 1; k < knots.size(); ++k) {
      const double from = std::max(panel.low(), knots[k - 1]);
      const double length = std::min(panel.high(), knots[k]) - from;
      const int pieces = static_cast<int>(std::ceil(rate * length / (2 * pulse_rule_phase)));
      for (int piece = 0; piece < pieces; ++piece) {
        const double half = length / (2 * pieces);
        for (std::size_t j = 0; j < pulse_rule_nodes; ++j) {
          const double x = from + half * (2 * piece + 1 + gauss.nodes[j]);
          const Jet<Complex> s = panel.at(x, origin_);
          const Jet<double> w = raised_cosine(x);
          nodes.push_back({x,
                           half * gauss.weights[j],
                           p,
                           {s[0] * w[0], s[1] * w[0] + s[0] * w[1],
                            s[2] * w[0] + 2 * w[1] * s[1] + s[0] * w[2]}});
        }
      }
    }
  }
  return nodes;
}

Jet<Complex> envelope_at(std::span<const PulseSpectrum::Node> rule, double time) {
  Jet<Complex> sum{};
  for (const PulseSpectrum::Node& node : rule) {
    const Complex term = node.weight * times(node.value[0], delayed(-time, node.x));
    const double rate = -2 * pi * node.x;
    sum = {sum[0] + term, sum[1] + rate * Complex(-term.imag(), term.real()),
           sum[2] - rate * rate * term};
  }
  return sum;
}

std::vector<double> envelope_sizes(std::span<const PulseSpectrum::Node> rule, double first,
                                   double step, std::size_t count) {
  std::vector<Complex> sums(count);
  for (const PulseSpectrum::Node& node : rule) {
    Complex term = node.weight * times(node.value[0], delayed(-first, node.x));
    const Complex turn = delayed(-step, node.x);
    for (Complex& sum : sums) {
      sum += term;
      term = times(term, turn);
    }
  }
  std::vector<double> sizes(count);
  std::ranges::transform(sums, sizes.begin(), [](Complex sum) { return std::abs(sum); });
  return sizes;
}

}  // namespace creepwave
