// With Y the received spectrum, the envelope is y(t), the integral of Y exp(-2 pi i x t). Its
// moments in time are integrals of the derivatives of Y, by Parseval's theorem, and so need no
// grid.

#include "pulses/pulse_figures.hpp"

#include <algorithm>
#include <numeric>

#include "creepwave/pulse.hpp"
#include "numeric/constants.hpp"
#include "numeric/dual.hpp"

namespace creepwave {
namespace {

using PulseRule = std::vector<PulseSpectrum::Node>;

/// The integral of the raised cosine's square.
constexpr double sent_energy = 0.875;
/// By Bernstein's inequality, a grid of this step has a point within 4.4 % of the peak.
constexpr double envelope_step = 0.125;
/// The envelope is not followed farther from its origin.
constexpr double most_reach = 1e4;

/// The spectrum of (t - mean)^k y(t), for k from 0 to 2.
Jet<Complex> moments_at(const PulseSpectrum::Node& node, double mean) {
  const Complex first = times(node.value[1], Complex(0, -1 / (2 * pi)));
  const Complex second = node.value[2] / (-4 * pi * pi);
  return {node.value[0], first - mean * node.value[0],
          second - 2 * mean * first + mean * mean * node.value[0]};
}

/// At or above |t - mean|^power |y(t)| at all times.
double tail_bound(const PulseRule& rule, double mean, std::size_t power) {
  double sum = 0;
  for (const PulseSpectrum::Node& node : rule) {
    sum += node.weight * modulus(moments_at(node, mean)[power]);
  }
  return 1.05 * sum;  // the rule is not exact for a modulus
}

struct EnvelopePeak {
  double time = 0;
  Jet<Complex> envelope;

  [[nodiscard]] double size() const { return std::abs(envelope[0]); }
  /// Of half the power.
  [[nodiscard]] double slope() const { return (std::conj(envelope[0]) * envelope[1]).real(); }
  [[nodiscard]] double bend() const {
    return (std::conj(envelope[0]) * envelope[2]).real() + std::norm(envelope[1]);
  }
};

/// Newton's method, kept within a step of the grid by bisection.
EnvelopePeak climb_envelope(const PulseRule& rule, double start) {
  double low = start - envelope_step;
  double high = start + envelope_step;
  EnvelopePeak peak{start, envelope_at(rule, start)};
  for (int step = 0; step < 50; ++step) {
    (peak.slope() > 0 ? low : high) = peak.time;
    const double next = peak.time - peak.slope() / peak.bend();
    if (std::abs(next - peak.time) < 1e-13) {
      break;
    }
    peak.time = next > low && next < high ? next : (low + high) / 2;
    peak.envelope = envelope_at(rule, peak.time);
  }
  return peak;
}

/// Those that might be the highest, which comes first. None if they lie out of reach.
std::vector<EnvelopePeak> highest_peaks(const PulseSpectrum& spectrum, const PulseRule& rule,
                                        double mean) {
  const double bound = tail_bound(rule, mean, 1);
  for (double radius = 0.5; radius + std::abs(mean) < most_reach / 4; radius *= 2) {
    const double reach = radius + std::abs(mean) + 2 * envelope_step;
    const PulseRule fine = reach > 1 ? spectrum.rule(reach) : rule;
    const double first = mean - radius - envelope_step;
    const std::vector<double> sizes = envelope_sizes(
        fine, first, envelope_step, static_cast<std::size_t>(2 * radius / envelope_step) + 3);
    const double least = 0.9 * std::ranges::max(sizes);
    if (bound < radius * least) {
      std::vector<EnvelopePeak> peaks;
      for (std::size_t j = 1; j + 1 < sizes.size(); ++j) {
        if (sizes[j] >= least && sizes[j] > sizes[j - 1] && sizes[j] >= sizes[j + 1]) {
          peaks.push_back(climb_envelope(fine, first + static_cast<double>(j) * envelope_step));
        }
      }
      std::ranges::sort(peaks, std::greater(), &EnvelopePeak::size);
      return peaks;
    }
  }
  return {};
}

/// Of the time of the first of `peaks`, given the errors of the envelope and of its derivative.
double delay_error(const std::vector<EnvelopePeak>& peaks, double error, double slope_error) {
  const EnvelopePeak& peak = peaks.front();
  const double change = std::abs(peak.slope()) + (peak.size() + error) * slope_error +
                        std::abs(peak.envelope[1]) * error;
  // The power has a band of 2 pulse_edge, which bounds how fast its curvature can fall.
  const double third = std::pow(4 * pi * pulse_edge, 3) * peak.size() * peak.size() / 4;
  const double bend = -peak.bend();
  const double room = bend * bend - 2 * third * change;
  double worst = bend > 0 && room > 0 ? 2 * change / (bend + std::sqrt(room)) : 1;
  for (const EnvelopePeak& rival : peaks) {
    if (rival.size() + 2 * error >= peak.size()) {
      worst = std::max(worst, 2 * std::abs(rival.time - peak.time));
    }
  }
  return worst;
}

/// Norms of the error of the spectrum.
struct SpectrumErrors {
  /// Those of the envelope, and of its derivative.
  double envelope = 0;
  double slope = 0;
  /// The energies of the error, and of the error times t - mean.
  double energy = 0;
  double moment = 0;
};

SpectrumErrors errors_over(const PulseSpectrum& spectrum, const PulseRule& rule, double mean,
                           std::span<const Unseen> unseen, PulseFigures& figures) {
  SpectrumErrors sums;
  for (const PulseSpectrum::Node& node : rule) {
    const SpectrumPanel& panel = spectrum.panels()[node.panel];
    const Jet<double> window = raised_cosine(node.x);
    const double missed = unseen[node.panel].rough ? HUGE_VAL : panel.truncation();
    const double noise = panel.noise_at(node.x);
    const double error = (missed + noise) * window[0];
    const double most = missed + panel.most_noise();
    // Bernstein's and Markov's inequalities bound the slope of a polynomial.
    const auto degree = static_cast<double>(panel.degree());
    const double rate =
        std::min(degree / std::sqrt((node.x - panel.low()) * (panel.high() - node.x)),
                 2 * degree * degree / (panel.high() - panel.low()));
    const double late = missed * window[0] * unseen[node.panel].lateness;
    const double moment =
        late +
        most * window[0] * (rate / (2 * pi) + std::abs(panel.delay() - spectrum.origin() - mean)) +
        most * std::abs(window[1]) / (2 * pi);
    sums.envelope += node.weight * error;
    sums.slope += node.weight * error * 2 * pi * std::abs(node.x);
    sums.energy += node.weight * error * error;
    sums.moment += node.weight * moment * moment;
    figures.truncations[node.panel] += node.weight * std::pow(missed * window[0], 2);
    figures.noise += node.weight * std::pow(noise * window[0], 2);
  }
  return sums;
}

}  // namespace

PulseFigures measure_pulse(const PulseSpectrum& spectrum, std::span<const Unseen> unseen) {
  const PulseRule rule = spectrum.rule(1);
  const auto integral = [&](const auto& density) {
    return std::transform_reduce(
        rule.begin(), rule.end(), 0.0, std::plus(),
        [&](const PulseSpectrum::Node& node) { return node.weight * density(node); });
  };
  const double energy = integral([](const auto& node) { return norm_of(node.value[0]); });
  const double mean = integral([](const auto& node) {
                        return (std::conj(node.value[0]) * moments_at(node, 0)[1]).real();
                      }) /
                      energy;
  PulseFigures figures{.energy = energy / sent_energy,
                       .truncations = std::vector<double>(spectrum.panels().size())};
  if (!std::isfinite(mean)) {
    return figures;
  }
  const double variance =
      integral([&](const auto& node) { return norm_of(moments_at(node, mean)[1]); }) / energy;
  figures.spread = std::sqrt(variance);
  const SpectrumErrors errors = errors_over(spectrum, rule, mean, unseen, figures);
  const std::vector<EnvelopePeak> peaks = highest_peaks(spectrum, rule, mean);
  if (peaks.empty()) {
    return figures;
  }
  figures.delay = spectrum.origin() + peaks.front().time;

  // The variance changes by the overlap of the error with ((t - mean)^2 - variance) y, and at
  // second order by the error's own moment and by the shift of the mean.
  const double sensitivity = std::sqrt(integral([&](const auto& node) {
                                         const Jet<Complex> moments = moments_at(node, mean);
                                         return norm_of(moments[2] - variance * moments[0]);
                                       }) /
                                       energy);
  const double share = std::sqrt(errors.energy / energy);
  const double change =
      2 * sensitivity * share + errors.moment / energy + 5 * variance * share * share;
  const double spread_error =
      change / (figures.spread + std::sqrt(std::max(0.0, variance - change)));
  const double rel_err = std::max({share, spread_error, errors.envelope / peaks.front().size(),
                                   delay_error(peaks, errors.envelope, errors.slope)});
  if (share < 0.5) {
    figures.rel_err = rel_err / std::pow(1 - share, 2);
  }
  return figures;
}

std::vector<Complex> Pulse::waveform(std::span<const double> times) const {
  std::vector<Complex> values(times.size(), {NAN, NAN});
  if (!spectrum) {
    return values;
  }
  const auto scaled = [&](double time) {
    return time * spectrum->bandwidth() - spectrum->origin();
  };
  double reach = 0;
  for (const double time : times) {
    if (std::isnan(time)) {
      throw InputError("a time is not a number");
    }
    reach = std::abs(scaled(time)) < most_reach ? std::max(reach, std::abs(scaled(time))) : reach;
  }
  const PulseRule rule = spectrum->rule(reach);
  std::ranges::transform(times, values.begin(), [&](double time) {
    return std::abs(scaled(time)) <= reach ? envelope_at(rule, scaled(time))[0] : Complex();
  });
  return values;
}

std::array<double, 2> Pulse::extent() const {
  if (!spectrum) {
    return {NAN, NAN};
  }
  const double peak = peak_delay * spectrum->bandwidth() - spectrum->origin();
  const PulseRule rule = spectrum->rule(std::abs(peak));
  // A tenth less, for what lies between the points of the grid.
  const double least = 0.9e-3 * std::abs(envelope_at(rule, peak)[0]);
  const double radius = std::min(most_reach / 4, std::sqrt(tail_bound(rule, peak, 2) / least));
  const std::vector<double> sizes =
      envelope_sizes(spectrum->rule(radius + std::abs(peak)), peak - radius, envelope_step,
                     static_cast<std::size_t>(2 * radius / envelope_step) + 1);
  const auto shows = [&](double size) { return size >= least; };
  const auto time_of = [&](std::ptrdiff_t index) {
    return peak_delay +
           (static_cast<double>(index) * envelope_step - radius) / spectrum->bandwidth();
  };
  return {time_of(std::ranges::find_if(sizes, shows) - sizes.begin() - 1),
          time_of(sizes.rend() - std::find_if(sizes.rbegin(), sizes.rend(), shows))};
}

}  // namespace creepwave
