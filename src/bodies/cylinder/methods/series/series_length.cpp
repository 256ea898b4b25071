#include "bodies/cylinder/methods/series/series_length.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "special/recurrence_limits.hpp"

namespace creepwave {
namespace {

struct Decay {
  double log_accuracy = 0;
  /// With the order.
  double rate = 0;
};

/// ln |H_m(z) / H_0(z)| by the leading term of Debye's expansion, DLMF 10.19.3.
Decay hankel_growth(double m, Complex z) {
  if (z.imag() == 0) {
    if (m <= z.real()) {
      return {};
    }
    const double root = std::sqrt((m - z.real()) * (m + z.real()));
    const double rate = std::log((m + root) / z.real());
    return {m * rate - root, rate};
  }
  const Complex root = std::sqrt((m - z) * (m + z));
  const double rate = std::log(std::norm(m + root) / std::norm(z)) / 2;
  return {m * rate - root.real() + z.imag(), rate};
}

/// The radial legs that a mode crosses. It decays along those where it is evanescent.
class Path {
 public:
  void add(const TunedCylinder& body, std::size_t region, double from, double to) {
    const double inner = std::max(std::min(from, to), axis_clearance * body.radii.front());
    const double outer = std::max(from, to);
    if (outer > inner) {
      legs_.push_back({body.argument(region, inner), body.argument(region, outer)});
    }
  }

  /// Every order travels far enough out, so none has grown there.
  void add_from_outside(const TunedCylinder& body) { legs_.push_back({body.size(), HUGE_VAL}); }

  [[nodiscard]] Decay decay(double m) const {
    Decay total;
    for (const Leg& leg : legs_) {
      const Decay inner = hankel_growth(m, leg.inner);
      const Decay outer = hankel_growth(m, leg.outer);
      total.log_accuracy += inner.log_accuracy - outer.log_accuracy;
      total.rate += inner.rate - outer.rate;
    }
    return total;
  }

  /// Of order 0.
  [[nodiscard]] double attenuation() const {
    double log_accuracy = 0;
    for (const Leg& leg : legs_) {
      log_accuracy += leg.outer.imag() - leg.inner.imag();
    }
    return log_accuracy;
  }

  /// An order, within a few of the least, that has decayed by `log_accuracy`; `limit` if none below
  /// has.
  [[nodiscard]] double order_for(double log_accuracy, double guess, double limit) const {
    double low = 0;
    double high = limit;
    for (double m = std::min(guess, limit); high - low > 2 + high / 64;) {
      const Decay at = decay(m);
      const double step = at.rate > 0 ? (log_accuracy - at.log_accuracy) / at.rate : HUGE_VAL;
      if (std::abs(step) < 2 + m / 64) {
        return std::min(m + step, limit);
      }
      (step > 0 ? low : high) = m;
      const double next = std::min(m + step, 8 * m);
      m = next > low && next < high ? next : (low + high) / 2;
    }
    return high;
  }

 private:
  struct Leg {
    Complex inner;
    Complex outer;
  };
  std::vector<Leg> legs_;
};

Path path_by_way_of(const TunedCylinder& body, const Start& start, std::size_t interface,
                    std::size_t region, double rho) {
  Path path;
  path.add(body, region, rho, body.radii[interface]);
  if (!start) {
    path.add_from_outside(body);
  }
  const Site first = start.value_or(Site{0, body.radii.front()});
  std::size_t crossing = first.region;
  double from = first.rho;
  for (; crossing < interface; ++crossing) {
    path.add(body, crossing, from, body.radii[crossing]);
    from = body.radii[crossing];
  }
  for (; crossing > interface + 1; --crossing) {
    path.add(body, crossing, from, body.radii[crossing - 1]);
    from = body.radii[crossing - 1];
  }
  path.add(body, crossing, from, body.radii[interface]);
  return path;
}

/// `z` is k rho at a region's outer edge. From Im z = 1 on, its loss leaves a resonance no gain.
bool traps(Complex z, double order) { return z.real() > order && z.imag() < 1; }

std::size_t whole_blocks(double orders) {
  return longest_block * static_cast<std::size_t>(std::ceil(orders / longest_block));
}

}  // namespace

std::size_t most_orders(const TunedCylinder& body) {
  return whole_blocks(std::min(0x1p20, 0x1p22 / static_cast<double>(body.radii.size())));
}

std::size_t orders_by_way_of(const TunedCylinder& body, const Start& start, std::size_t interface,
                             std::size_t region, double rho, double log_accuracy) {
  const Path path = path_by_way_of(body, start, interface, region, rho);
  const auto limit = static_cast<double>(most_orders(body));
  // The guess is only where the search starts.
  double order = path.order_for(log_accuracy, 1.2 * body.size() + 2 * log_accuracy, limit);

  // A region of little loss traps orders up to k rho, and one of them may be at resonance. The
  // loss bounds its gain; without loss, the spacing of doubles does.
  double gain = 0;
  double last_trapped = 0;
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    const Complex z = body.argument(r, body.radii[r - 1]);
    if (traps(z, order)) {
      // 1e-18 is a hundredth of the roundoff, since a double can lie nearer than its spacing.
      gain = std::max(gain, -std::log(z.imag() + 1e-18));
      last_trapped = std::max(last_trapped, z.real());
    }
  }
  if (gain > 0) {
    order = std::min(last_trapped, path.order_for(log_accuracy + gain, order, limit));
  }
  // The last block measures the remainder, so it must not hold the largest terms.
  return whole_blocks(order + 2 > 2 * longest_block ? order + 2 : 2 * longest_block) +
         (order < limit ? 0 : longest_block);
}

std::size_t orders_at(const TunedCylinder& body, const Start& start, std::size_t region, double rho,
                      double log_accuracy) {
  const bool has_inner = region < body.core_region();
  return std::max(
      has_inner ? orders_by_way_of(body, start, region, region, rho, log_accuracy) : 0,
      region > 0 ? orders_by_way_of(body, start, region - 1, region, rho, log_accuracy) : 0);
}

bool traps_orders_above(const TunedCylinder& body, double order) {
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    if (traps(body.argument(r, body.radii[r - 1]), order)) {
      return true;
    }
  }
  return false;
}

double least_attenuation(const TunedCylinder& body, const Start& start, std::size_t region,
                         double rho) {
  const bool has_inner = region < body.core_region();
  return std::min(
      has_inner ? path_by_way_of(body, start, region, region, rho).attenuation() : HUGE_VAL,
      region > 0 ? path_by_way_of(body, start, region - 1, region, rho).attenuation() : HUGE_VAL);
}

std::optional<Truncation> shorter_taper(const TunedCylinder& body, double angle,
                                        double log_accuracy, std::size_t plain_orders) {
  // The leak is measured against the rounding noise, which is well above the terms. The 5 nepers,
  // and the 1.2 and 1.6 below, are margins that the soak tests.
  const double depth = log_accuracy + 5;
  // The window must start past every wave that reaches the observer: past the orders that a
  // region carries, unless it has absorbed them within this angle.
  // Outside, that is waves up to 1.2 times slower than light. A dipole's axial wavenumber takes
  // its part of theirs, and leaves the air an index below 1.
  const double air = std::min(1.0, std::abs(body.media[0].index));
  double start = std::sqrt(1.2 * 1.2 - 1 + air * air) * body.size();
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    const Complex z = body.argument(r, body.radii[r - 1]);
    const double size = std::sqrt(std::norm(z));
    start = std::max(start, size * std::min(1.2, 1.6 * depth / (angle * z.imag())));
  }
  start += 2 * longest_block;
  // A Gaussian of this width has fallen by `depth` at its ends, and its transform at `angle`.
  const double orders = start + 4 * depth / angle;
  const auto plain = static_cast<double>(plain_orders);
  const auto limit = static_cast<double>(most_orders(body));
  if (orders < (plain > limit ? limit : plain / 2)) {
    return Truncation{whole_blocks(orders), depth, static_cast<std::size_t>(start)};
  }
  return std::nullopt;
}

double shadow_attenuation(const TunedCylinder& body) {
  // pi Im nu for the first pole of a conductor in Ez, which decays fastest.
  // 1.61 is 2.338 sin(pi / 3) / 2^(1/3), where -2.338 is the first zero of Ai.
  return std::numbers::pi * 1.61 * std::cbrt(body.size());
}

}  // namespace creepwave
