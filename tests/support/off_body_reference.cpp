#include "support/off_body_reference.hpp"

#include <algorithm>
#include <utility>

#include "numeric/constants.hpp"
#include "support/arb_spectrum.hpp"

namespace creepwave::testing {
namespace {

/// Etheta and Ephi of the dipole in free space, over exp(i r) / r.
std::array<Float, 2> own_far_field(const ScaledPair& pair, const Float& sine, const Float& cosine) {
  const Float ahead = cos(pair.angle.big());
  const Float aside = sin(pair.angle.big());
  const auto& [rho, phi, z] = pair.direction;
  const Float polar = cosine * (rho * ahead + phi * aside) - z * sine;
  const Float around = phi * ahead - rho * aside;
  const Big unit = Complex(0, 1);
  const Float wave =
      unit * exp(-1.0 * unit * (pair.source.rho * sine * ahead).big()) / (4.0 * Big::pi());
  return {wave * (pair.electric ? polar : around), wave * (pair.electric ? around : -polar)};
}

/// In bandwidths from the centre.
double offset_of(std::size_t index, std::size_t count) {
  return 1.5 * (static_cast<double>(index) + 0.5) / static_cast<double>(count) - 0.75;
}

}  // namespace

/// By stationary phase, the integral over kz of G exp(i kz z) is G exp(i kz z) sin(theta) times
/// sqrt(2 pi / (i r)) at kz = cos(theta).
FarField arb_far_field(const Cylinder& body, const Dipole& dipole, double frequency, double theta,
                       double phi) {
  ScaledPair pair(body, dipole, frequency, {2 * body.radius(), phi, 0});
  const Big unit = Complex(0, 1);
  // The double nearest a right angle stands for one. The roots need kz just off the real axis.
  const Float kz = (theta == pi / 2 ? Big(1e-40) : cos(Big(theta))) * Complex(1, -1e-60);
  const Float sine = unit * sqrt((kz * kz - 1.0).big());
  const Float back = exp(unit * (kz * pair.z).big());
  const double size = std::abs((sine * pair.radii.front()).value());
  const std::vector<Float> weights(static_cast<std::size_t>(size + 21 * std::cbrt(size)) + 30, 1.0);
  const bool in_air = pair.source.region == 0;

  // The spectrum is even cos(kz z) + i odd sin(kz z), and G is half their sum.
  pair.observer.rho = 0x1p100;
  pair.z = 0.0;
  const SixFloats even = dipole_spectrum(pair, kz, weights, {}, in_air)[0];
  pair.z = Big::pi() / (2.0 * kz.big());
  const SixFloats odd = dipole_spectrum(pair, kz, weights, {}, in_air)[0];
  const Float factor = 0.5 * sine.big() * exp(-1.0 * unit * (sine * pair.observer.rho).big()) *
                       sqrt(2.0 * Big::pi() * pair.observer.rho.big() / (unit * sine.big()));
  const auto component = [&](std::size_t c) { return factor * (even[c] + odd[c] / Float(unit)); };
  const std::array<Float, 2> own = in_air ? own_far_field(pair, sine, kz) : std::array<Float, 2>{};
  const Float scale = back * Float(sqrt(4.0 * Big::pi()));
  return {(scale * (own[0] - component(2) / sine)).value(),
          (scale * (own[1] + component(1))).value()};
}

/// The wave's E is along minus theta or minus phi, and is that of a dipole of moment 4 pi r / i far
/// away. Its reaction E . J - H . M on a dipole is the same both ways.
DipoleField arb_oblique(const Cylinder& body, const ObliqueWave& wave, double frequency,
                        Point3 point) {
  DipoleField field{};
  for (std::size_t c = 0; c < 6; ++c) {
    Dipole dipole{c < 3 ? DipoleKind::electric : DipoleKind::magnetic, {}, point};
    dipole.direction.at(c % 3) = 1;
    const FarField far = arb_far_field(body, dipole, frequency, wave.theta, wave.phi);
    const Complex reaction = wave.strength * Complex(0, std::sqrt(4 * pi)) *
                             (wave.polarisation == Polarisation::ez ? far.theta : far.phi);
    (c < 3 ? field.e : field.h).at(c % 3) = c < 3 ? reaction : -reaction / vacuum_impedance;
  }
  return field;
}

double error_of(const FarField& value, const FarField& exact, double floor) {
  const double gap =
      std::hypot(std::abs(value.theta - exact.theta), std::abs(value.phi - exact.phi));
  return std::isnan(gap) ? HUGE_VAL : gap / std::max(std::sqrt(exact.gain()), floor);
}

std::vector<double> SampledPulse::frequencies(const PulseBand& band, std::size_t count) {
  std::vector<double> result(count);
  for (std::size_t j = 0; j < count; ++j) {
    result[j] = band.frequency + band.bandwidth * offset_of(j, count);
  }
  return result;
}

SampledPulse::SampledPulse(const PulseBand& band, std::vector<Complex> s21, double near)
    : bandwidth_(band.bandwidth), spectrum_(std::move(s21)) {
  const std::size_t count = spectrum_.size();
  const double width = 1.5 / static_cast<double>(count);
  double sent = 0;
  for (std::size_t j = 0; j < count; ++j) {
    const double skirt = std::max(0.0, std::abs(offset_of(j, count)) - 0.25);
    const double weight = width * std::pow(std::cos(pi * skirt), 2);
    spectrum_[j] *= weight;
    sent += weight * weight;
    energy_gain += std::norm(spectrum_[j]);
  }
  energy_gain /= sent;

  const std::size_t times = 8 * count;
  const double step = 1 / (width * bandwidth_ * static_cast<double>(times));
  std::array<double, 3> moments{};
  double highest = 0;
  for (std::size_t j = 0; j < times; ++j) {
    const double late = step * (static_cast<double>(j) + 0.5 - static_cast<double>(times) / 2);
    const double power = std::norm(envelope(near + late));
    moments = {moments[0] + power, moments[1] + late * power, moments[2] + late * late * power};
    peak_delay = power > highest ? near + late : peak_delay;
    highest = std::max(highest, power);
  }
  rms_delay_spread = std::sqrt(moments[2] / moments[0] - std::pow(moments[1] / moments[0], 2));
  const double nudge = 1e-3 * step;
  for (int halving = 1; halving < 40; ++halving) {
    const bool rises =
        std::norm(envelope(peak_delay + nudge)) > std::norm(envelope(peak_delay - nudge));
    peak_delay += std::ldexp(rises ? step : -step, -halving);
  }
}

Complex SampledPulse::envelope(double time) const {
  const std::size_t count = spectrum_.size();
  const double rate = -2 * pi * bandwidth_ * time;
  const Complex turn = std::polar(1.0, rate * 1.5 / static_cast<double>(count));
  Complex sum = 0;
  for (std::size_t j = count; j-- > 0;) {
    sum = sum * turn + spectrum_[j];
  }
  return sum * std::polar(1.0, rate * offset_of(0, count));
}

double SampledPulse::error_of(const Pulse& pulse) const {
  double error = std::max({std::abs(std::sqrt(pulse.energy_gain / energy_gain) - 1),
                           std::abs(pulse.peak_delay - peak_delay) * bandwidth_,
                           std::abs(pulse.rms_delay_spread - rms_delay_spread) * bandwidth_});
  for (const double late : {-1.3, 0.0, 0.4, 2.7}) {
    const double time = peak_delay + late / bandwidth_;
    error = std::max(error, std::abs(pulse.waveform({&time, 1})[0] - envelope(time)) /
                                std::abs(envelope(peak_delay)));
  }
  return std::isnan(pulse.peak_delay + pulse.rms_delay_spread + error) ? HUGE_VAL : error;
}

}  // namespace creepwave::testing
