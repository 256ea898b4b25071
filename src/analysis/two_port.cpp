// With z = Z21 / sqrt(R1 R2) = r + i x, the terminations that match both ports have the resistances
// theta R1 and theta R2, where theta = sqrt((1 - r^2) (1 + x^2)). Referred to them,
//   s21 = z / (1 + theta + i r x),
// whose square is the gain of docs/links.md, and which tends to z / 2 as the coupling weakens.

#include "analysis/two_port.hpp"

#include <algorithm>

#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// -20 dB.
constexpr double most_weak_gain = 0.01;

double matched_resistance(double r, double x) {
  const double share = std::clamp(r, 0.0, 1.0);
  return std::sqrt((1 - share) * (1 + share)) * std::hypot(1.0, std::max(0.0, x));
}

}  // namespace

Link matched_link(const Port& tx, const Port& rx, const Mutual& mutual) {
  const double unit = std::sqrt(tx.resistance) * std::sqrt(rx.resistance);
  const Complex z = mutual.impedance / unit;
  const double r = std::abs(z.real());
  const double x = std::abs(z.imag());
  const double theta = matched_resistance(r, x);
  const double passive = std::clamp(z.real(), -1.0, 1.0);
  const Complex divisor(1 + theta, passive * z.imag());
  const Complex s21 = Complex(passive, z.imag()) / divisor;

  // theta falls with r and rises with x, so the corners of their errors bound its own.
  const double scale_error = (tx.rel_err + rx.rel_err) / 2 + 4 * roundoff;
  const double dr = mutual.error / unit + r * scale_error;
  const double dx = mutual.error / unit + x * scale_error;
  const double change = std::max(matched_resistance(r - dr, x + dx) - theta,
                                 theta - matched_resistance(r + dr, x - dx)) +
                        (r + dr) * dx + x * dr;
  const double divisor_error = change / (std::abs(divisor) - change);
  const double rel_err = mutual.rel_err + scale_error + divisor_error;
  // No passive pair has an r above 1, so there the antennas' model has failed.
  const bool holds = divisor_error >= 0 && r - dr <= 1 && std::isfinite(std::norm(s21));
  const double gain = std::norm(s21);
  return {s21,
          gain > 1 ? 1 : gain,
          holds && rel_err >= 0 ? rel_err * (1 + rel_err) : HUGE_VAL,
          tx.efficiency,
          rx.efficiency,
          std::max(tx.efficiency_rel_err, rx.efficiency_rel_err),
          !(gain > most_weak_gain)};
}

}  // namespace creepwave
