#include "materials/cole_cole.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace creepwave {
namespace {

/// Near the band of interest, so that the logarithm is small and exp magnifies little rounding.
constexpr double reference_frequency = 0x1p33;

}  // namespace

void check_relaxation(const Relaxation& relaxation) {
  // The outer limits keep every square in range at any frequency that a material takes.
  const auto [delta, tau, alpha] = relaxation;
  if (!(delta >= 0 && delta <= 1e30)) {
    throw InputError(fmt::format(
        "the step in permittivity is {}; a passive medium needs one from 0 to 1e30", delta));
  }
  if (!(tau >= 1e-30 && tau <= 1e30)) {
    throw InputError(
        fmt::format("the relaxation time is {} s; it must be positive, from 1e-30 to 1e30", tau));
  }
  if (!(alpha >= 0 && alpha < 1)) {
    throw InputError(fmt::format(
        "alpha is {}; the exponent is 1 - alpha, so it must be at least 0 and below 1", alpha));
  }
}

ColeCole::ColeCole(std::span<const Relaxation> relaxations) {
  for (const Relaxation& relaxation : relaxations) {
    const auto [delta, tau, alpha] = relaxation;
    check_relaxation(relaxation);
    if (delta == 0) {
      continue;
    }
    const double size = std::pow(2 * std::numbers::pi * reference_frequency * tau, 1 - alpha);
    const double angle = alpha * std::numbers::pi / 2;
    const auto place = std::find_if(terms_.begin(), terms_.end(), [&](const Term& term) {
      return term.relaxation.alpha > relaxation.alpha;
    });
    terms_.insert(place, {relaxation, {size * std::sin(angle), size * std::cos(angle)}});
  }
}

Complex ColeCole::operator()(double frequency) const {
  const double ratio = frequency / reference_frequency;
  const double log_ratio = std::log(ratio);
  double alpha = 0;
  double power = ratio;
  Complex sum = 0;
  for (const Term& term : terms_) {
    if (term.relaxation.alpha != alpha) {
      alpha = term.relaxation.alpha;
      power = ratio * std::exp(-alpha * log_ratio);
    }
    const double re = 1 + power * term.at_reference.real();
    const double im = power * term.at_reference.imag();
    const double scale = term.relaxation.delta / (re * re + im * im);
    sum += Complex(scale * re, scale * im);
  }
  return sum;
}

std::vector<Relaxation> ColeCole::relaxations() const {
  std::vector<Relaxation> result;
  result.reserve(terms_.size());
  for (const Term& term : terms_) {
    result.push_back(term.relaxation);
  }
  return result;
}

}  // namespace creepwave
