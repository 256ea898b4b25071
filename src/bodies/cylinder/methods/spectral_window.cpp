#include "bodies/cylinder/methods/spectral_window.hpp"

#include <algorithm>

#include "numeric/dual.hpp"

namespace creepwave {
namespace {

/// By Chernoff's bound the tails of Q(N, N u) are below exp(-N) where u - 1 - ln u is 1.
constexpr double lowest_argument = 0.158;
constexpr double highest_argument = 3.15;
/// Its transform in ln u is Gamma(N + i t N) / Gamma(N), which by Stirling's formula is exp(-N)
/// where t atan t - ln(1 + t^2) / 2 is 1.
constexpr double highest_frequency = 1.62;
/// A steeper window would save few orders, and need more stretches.
constexpr int most_power = 12;

}  // namespace

SpectralWindow SpectralWindow::sparing(Spared spared, double distance, double log_accuracy) {
  const int terms = static_cast<int>(std::ceil(log_accuracy));
  SpectralWindow best{HUGE_VAL, 1, terms};
  for (int power = 1; power <= most_power; ++power) {
    const SpectralWindow window{
        std::max({spared.whole * std::pow(lowest_argument, -0.5 / power),
                  std::min(spared.half, spared.all * std::pow(lowest_argument, -0.5 / power)),
                  2 * power * highest_frequency * terms / distance}),
        power, terms};
    if (power > 1 && !(window.end() < best.end())) {
      break;
    }
    best = window;
  }
  return best;
}

double SpectralWindow::start() const { return centre * std::pow(lowest_argument, 0.5 / power); }

double SpectralWindow::end() const { return centre * std::pow(highest_argument, 0.5 / power); }

double SpectralWindow::bandwidth(double k) const {
  return 2 * power * highest_frequency * terms / std::max(k, centre);
}

/// Q(N, s) grows as cos(arg s)^-N.
double SpectralWindow::most_imaginary_square() const {
  return std::sqrt(2.0 / terms) * centre * centre / power;
}

/// By stationary phase, a ring of the spectrum whose transform is exp(-terms) sends that times
/// (k d)^-1.5 of its sum to the distance d. A pole within the step sends about `terms` times as
/// much.
double SpectralWindow::leak() const {
  return 2 * terms * std::exp(-terms) * std::pow(centre * bandwidth(centre), -1.5);
}

Spared travelling_waves(const TunedCylinder& body, double angle, double height, double depth,
                        double log_accuracy) {
  // Creeping and surface waves are slower than their medium's own, but by less than this.
  constexpr double slowest = 1.2;
  // Off the real axis a window grows, and takes back up to a quarter of a pole's loss.
  constexpr double spare_loss = 1.35;
  // Every order has the air's branch point, with the weight J_m(k0 a). Airy's decay gives the
  // orders that this takes to vanish, and a small body needs four more.
  const double x = body.size();
  Spared spared;
  spared.whole = spared.all =
      std::max(slowest, 1 + (4 + std::cbrt(1.125 * log_accuracy * log_accuracy * x)) / x);
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    // A wave that leans on a lossy medium shares its loss in proportion as it is slowed.
    const Complex index = body.media[r].index;
    const double along = std::hypot(angle * body.radii[r - 1], height);
    // One that slants down loses more than one that goes straight down by only this much of its
    // way.
    const double way = body.wavenumber * along / (1 + depth / std::hypot(along, depth + 1e-300));
    const double share = spare_loss * log_accuracy / (way * index.imag());
    spared.all = std::max(spared.all, modulus(index) * std::min(slowest, share));
    if (share < 2 * slowest) {
      spared.half = std::max(spared.half, modulus(index) * share);
    } else {
      spared.whole = std::max(spared.whole, modulus(index) * slowest);
    }
  }
  return spared;
}

}  // namespace creepwave
