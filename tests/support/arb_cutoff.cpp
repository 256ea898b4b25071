#include "support/arb_cutoff.hpp"

#include <algorithm>

#include "numeric/constants.hpp"

namespace creepwave::testing {
namespace {

/// Where a rising condition first holds, to 1 %; infinite if it does not.
template <class Condition>
double first_where(double start, const Condition& holds) {
  double high = start;
  while (!holds(high)) {
    high *= 2;
    if (high > 1e15) {
      return HUGE_VAL;
    }
  }
  double low = high / 2;
  for (int step = 0; step < 7; ++step) {
    const double middle = (low + high) / 2;
    (holds(middle) ? high : low) = middle;
  }
  return high;
}

/// The pole of a backward wave lies below the real axis, and the path must stay above it. Such a
/// wave needs a region far denser than another, and being slow it decays faster than Im k there.
double safe_dip(const ScaledPair& pair) {
  std::vector<Complex> indices;
  double least = HUGE_VAL;
  for (std::size_t r = 0; r < pair.eps.size(); ++r) {
    indices.push_back(std::sqrt((pair.eps[r] * pair.mu[r]).value()));
    least = std::min(least, std::abs(indices.back()));
  }
  double dip = 0.1;
  for (const Complex k : indices) {
    dip = k.real() > 2 * least && k.imag() > 1e-3 ? std::min(dip, k.imag() / 2) : dip;
  }
  return dip;
}

}  // namespace

Cutoff::Cutoff(const ScaledPair& pair, double nepers, bool scattered)
    : nepers_(nepers),
      source_(pair.source.rho.value().real()),
      observer_(pair.observer.rho.value().real()) {
  for (const Float& radius : pair.radii) {
    const std::size_t i = radii_.size();
    radii_.push_back(radius.value().real());
    if (scattered && (i == pair.source.region || i + 1 == pair.source.region)) {
      mirrors_.push_back(radii_.back());
    }
  }
  const double z = std::abs(pair.z.value());
  const double angle = std::abs(std::remainder(pair.angle.value().real(), 2 * pi));
  const double chord = std::abs(std::polar(observer_, angle) - source_);
  dip_ = std::min(safe_dip(pair), 2 / z);

  // The largest wavenumber, or order, of the waves that are not absorbed on the way.
  const double inner = std::min(source_, observer_);
  double across = 0;
  double along = 0;
  double round = 0;
  for (std::size_t r = 0; r < pair.eps.size(); ++r) {
    const Complex k = k_.emplace_back(std::sqrt((pair.eps[r] * pair.mu[r]).value()));
    const double radius = r > 0 ? radii_[r - 1] : std::max(radii_[0], inner);
    const double survives = 1.5 * nepers / k.imag();
    const bool arrives = k.imag() == 0 || std::min(radius, inner) * angle < survives;
    round = arrives ? std::max(round, std::abs(k) * radius) : round;
    across = k.imag() == 0 || chord < survives ? std::max(across, std::abs(k)) : across;
    along = k.imag() == 0 || z < survives ? std::max(along, std::abs(k)) : along;
    dip_end_ = k.imag() < 0.1 ? std::max(dip_end_, k.real() + 0.5) : dip_end_;
  }
  over_orders_ = window(1.05 * round + 6 * std::cbrt(round) + 3, angle);
  over_kz_ = window(std::max(1.1 * along, dip_end_), z);
  const double reach = nepers + decay(0, 0);
  const double radially = first_where(1, [&](double kz) { return decay(0, kz) > reach; });
  last_kz_ =
      std::max(dip_end_, std::min({radially, std::hypot(across, reach / chord), over_kz_.end}));
}

double Cutoff::orders(double kz) const {
  const double reach = nepers_ + decay(0, 0);
  const double decayed = first_where(1, [&](double order) { return decay(order, kz) > reach; });
  return std::ceil(std::min(decayed + 3, over_orders_.end));
}

Float Cutoff::weight_of_kz(const Float& kz) const {
  return kz.value().real() > last_kz_ ? 0.0 : over_kz_.at(kz);
}

Float Cutoff::Window::at(const Float& x) const {
  return x.value().real() <= start ? 1.0 : 0.5 * erfc((x.big() - (start + end) / 2) / width);
}

Cutoff::Window Cutoff::window(double start, double distance) const {
  return {start + 0.1 * nepers_ / distance, 2 * std::sqrt(nepers_) / distance,
          start + 4.1 * nepers_ / distance};
}

/// The WKB exponent: the integral over rho of Re sqrt(m^2 / rho^2 + kz^2 - k^2).
double Cutoff::decay_between(double from, double to, double order, double kz) const {
  double sum = 0;
  for (std::size_t r = 0; r < k_.size(); ++r) {
    const double low = std::max(std::min(from, to), r < radii_.size() ? radii_[r] : 0);
    const double high = std::min(std::max(from, to), r > 0 ? radii_[r - 1] : HUGE_VAL);
    const auto primitive = [&](double rho) {
      const Complex s = std::sqrt(order * order + (kz * kz - k_[r] * k_[r]) * rho * rho);
      return s.real() + (order > 0 ? order * std::log(rho / std::abs(order + s)) : 0);
    };
    sum += high > low ? primitive(high) - primitive(low) : 0;
  }
  return sum;
}

double Cutoff::decay(double order, double kz) const {
  double least = mirrors_.empty() ? decay_between(source_, observer_, order, kz) : HUGE_VAL;
  for (const double mirror : mirrors_) {
    least = std::min(least, decay_between(source_, mirror, order, kz) +
                                decay_between(mirror, observer_, order, kz));
  }
  return least;
}

}  // namespace creepwave::testing
