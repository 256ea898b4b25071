#include "antennas/wire/panel_rule.hpp"

#include <algorithm>
#include <cmath>

namespace creepwave {
namespace {

/// The terms fall by exp(u) each, on the largest ellipse that keeps clear (see path_rule.cpp).
double terms_for(const WireElement& part, const PanelRule& rule) {
  const double wavenumber = rule.wavenumber;
  constexpr int steps = 8;
  const double half = part.length() / 2;
  double clear = 4;
  double nearest = HUGE_VAL;
  for (int step = 0; step <= steps; ++step) {
    const double x = 2.0 * step / steps - 1;
    const double y =
        rule.distance(std::lerp(part.from, part.to, (x + 1) / 2), part.at(x).place) / half;
    // Something nearer may lie between the samples.
    if (y < 1.5 / steps) {
      return HUGE_VAL;
    }
    nearest = std::min(nearest, y * half);
    clear = std::min(clear, std::acosh((std::sqrt((x - 1) * (x - 1) + y * y) +
                                        std::sqrt((x + 1) * (x + 1) + y * y)) /
                                       2));
  }
  // Point currents leave charges between them. Their ripple, of wavenumber q, falls by twice the
  // log_accuracy over the distance, but starts (q / k)^2 times as high as the current's own field.
  const double ripple = rule.is_for_dipoles ? 2 * rule.log_accuracy / (wavenumber * nearest) : 1;
  const double with_ripple = rule.log_accuracy + std::log(std::max(1.0, ripple));
  const double turn = std::abs(part.wire->curve.turn) * (part.to - part.from) / 2;
  const auto terms_to_fall = [&](double log_accuracy) {
    double least = HUGE_VAL;
    for (double u = clear; u > clear / 8; u *= 0.8) {
      // Off the real axis a bend's radius grows as exp(turn sinh u).
      const double bend = turn * std::sinh(u);
      const double growth = bend > 1e-3 ? std::expm1(bend) / bend : 1;
      const bool stays_clear = bend < 1 || growth * std::sinh(u) < 1.7 * std::sinh(clear);
      if (stays_clear) {
        least =
            std::min(least, (log_accuracy + bend + wavenumber * half * std::sinh(u) * growth) / u);
      }
    }
    return least;
  };
  // Gauss's rule of n nodes is out by J_2n(x) for a wave of x radians, which falls as Airy's
  // function. Few of the waves at the band's edge run along the wire.
  constexpr double spared_by_smoothness = 3;
  const double x = (rule.band.edge + wavenumber) * half + turn;
  const double rest = std::max(0.0, 2 * with_ripple - rule.band.fall - spared_by_smoothness);
  const double for_band = (x + std::cbrt(1.125 * x * rest * rest)) / 2 - 1;
  const double terms = terms_to_fall(with_ripple);
  return 2 +
         std::ceil(for_band < terms ? std::max(for_band, terms_to_fall(rule.log_accuracy)) : terms);
}

}  // namespace

std::vector<PanelRule::Part> PanelRule::divided(const WireElement& whole) const {
  std::vector<Part> parts;
  for (std::vector<WireElement> pending{whole}; !pending.empty();) {
    const WireElement part = pending.back();
    pending.pop_back();
    if (const double terms = terms_for(part, *this); terms > most_terms) {
      const double middle = (part.from + part.to) / 2;
      pending.insert(pending.end(), {{part.wire, middle, part.to}, {part.wire, part.from, middle}});
    } else {
      parts.push_back({part, static_cast<std::size_t>(std::max(terms, least_terms))});
    }
  }
  return parts;
}

}  // namespace creepwave
