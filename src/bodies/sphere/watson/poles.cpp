#include "bodies/sphere/watson/poles.hpp"

#include "numeric/constants.hpp"
#include "numeric/zero_search.hpp"
#include "special/complex_order.hpp"

namespace creepwave::sphere {
namespace {

/// A radial function and r times its slope over the region's weight, times exp(log_scale).
struct FaceWave {
  Dual value;
  Dual slope;
  double log_scale = 0;
};

Dual quotient(const Dual& a, const Dual& b) {
  const Complex ratio = over(a.value, b.value);
  return {ratio, over(a.derivative - times(ratio, b.derivative), b.value)};
}

/// As a Riccati-Bessel function, but for a factor that has no nu.
FaceWave as_riccati(const BesselFunction& f, Complex weight) {
  const BesselFunction own = rescaled(f);
  return {own.value, inverse(weight) * (own.slope + 0.5 * own.value), own.log_scale};
}

Dual wronskian_of(const FaceWave& a, const FaceWave& b) {
  return a.value * b.slope - a.slope * b.value;
}

class PoleEquation {
 public:
  PoleEquation(const TunedSphere& body, std::size_t family) : body_(body), family_(family) {
    constexpr double hiding_nepers = 20;
    for (double nepers = 0; deepest_ < body.media.size() && body.has_inner_face(deepest_);
         ++deepest_) {
      nepers += argument(deepest_, body.radii[deepest_ - 1] - body.radii[deepest_]).imag();
      if (nepers > hiding_nepers) {
        break;
      }
    }
  }

  /// From this order on a wave no longer enters the deepest region that is seen.
  [[nodiscard]] double highest_order() const {
    return deepest_ < body_.media.size()
               ? 0.9 * std::abs(argument(deepest_, body_.radii[deepest_ - 1]))
               : HUGE_VAL;
  }

  /// Just under the surface, of a wave that goes in and does not come back.
  [[nodiscard]] FaceWave inside(Complex nu, Accuracy accuracy) const {
    FaceWave wave{{family_ == 0 ? 1.0 : 0.0, 0}, {family_ == 0 ? 0.0 : 1.0, 0}};
    if (deepest_ < body_.media.size()) {
      const FaceWave own = as_riccati(
          bessel_functions(nu, argument(deepest_, body_.radii[deepest_ - 1]), accuracy).hankel2,
          body_.weight(deepest_, family_));
      wave = {{1, 0}, quotient(own.slope, own.value)};
    }
    for (std::size_t region = deepest_; --region > 0;) {
      wave = across(region, wave, nu, accuracy);
    }
    return wave;
  }

  [[nodiscard]] FaceWave outside(Complex nu, Accuracy accuracy) const {
    return as_riccati(bessel_functions(nu, body_.size(), accuracy).hankel1, 1);
  }

  [[nodiscard]] LogSample operator()(Complex nu, bool is_exact) const {
    const Accuracy accuracy = is_exact ? Accuracy::full : Accuracy::rough;
    const FaceWave below = inside(nu, accuracy);
    const FaceWave above = outside(nu, accuracy);
    const Dual mismatch = wronskian_of(below, above);
    return {logarithm(mismatch.value) + below.log_scale + above.log_scale,
            over(mismatch.derivative, mismatch.value)};
  }

  [[nodiscard]] Pole pole_at(Complex nu) const {
    const FaceWave below = inside(nu, Accuracy::full);
    const FaceWave above = outside(nu, Accuracy::full);
    // At a pole the two are in proportion, and on a conductor one of these pairs vanishes.
    const Complex ratio = body_.size() * modulus(above.value.value) > modulus(above.slope.value)
                              ? over(below.value.value, above.value.value)
                              : over(below.slope.value, above.slope.value);
    return {nu, -body_.size() * over(ratio, wronskian_of(below, above).derivative),
            above.log_scale};
  }

 private:
  [[nodiscard]] Complex argument(std::size_t region, double radius) const {
    return body_.wavenumber * radius * body_.media[region].index;
  }

  /// From a layer's inner face to its outer. H2 and 2 J have the same Wronskian with H1, and the
  /// smaller cancels less.
  [[nodiscard]] FaceWave across(std::size_t region, const FaceWave& wave, Complex nu,
                                Accuracy accuracy) const {
    const BesselFunctions inner =
        bessel_functions(nu, argument(region, body_.radii[region]), accuracy);
    const BesselFunctions outer =
        bessel_functions(nu, argument(region, body_.radii[region - 1]), accuracy);
    const Complex weight = body_.weight(region, family_);
    const bool takes_regular =
        rescaled(inner.bessel).log_scale + 2 < rescaled(inner.hankel2).log_scale;
    const auto pair_of = [&](const BesselFunctions& own) {
      return std::array{as_riccati(own.hankel1, weight),
                        as_riccati(takes_regular ? 2.0 * own.bessel : own.hankel2, weight)};
    };
    const std::array from = pair_of(inner);
    const std::array to = pair_of(outer);
    const std::array scales{to[0].log_scale + from[1].log_scale,
                            to[1].log_scale + from[0].log_scale};
    const double scale = std::max(scales[0], scales[1]);
    const Dual first = std::exp(scales[0] - scale) * wronskian_of(wave, from[1]);
    const Dual second = std::exp(scales[1] - scale) * wronskian_of(wave, from[0]);
    const FaceWave found{first * to[0].value - second * to[1].value,
                         first * to[0].slope - second * to[1].slope};
    const double size = modulus(found.value.value) + modulus(found.slope.value);
    return {(1 / size) * found.value, (1 / size) * found.slope,
            wave.log_scale + scale + std::log(size)};
  }

  const TunedSphere& body_;
  std::size_t family_;
  /// The last region that shows, or the conductor.
  std::size_t deepest_ = 1;
};

/// By Newton's method, from between the zeros of Airy's function and of its slope.
std::vector<Complex> likely_zeros(const TunedSphere& body, const PoleEquation& equation,
                                  std::size_t family, const Rectangle& box) {
  constexpr int most_steps = 10;
  std::vector<Complex> zeros;
  for (double count = family == 0 ? 0.5 : 0.75;; ++count) {
    const double size = fock_scale(body) * std::pow(1.5 * pi * count, 2.0 / 3);
    Complex nu = body.size() + std::polar(size, pi / 3) +
                 std::polar(size * size / (30 * body.size()), 2 * pi / 3);
    if (nu.imag() > box.top + fock_scale(body) / 2) {
      return zeros;
    }
    for (int step = 0; step < most_steps && box.holds(nu); ++step) {
      const Complex change = inverse(equation(nu, step > 1).rate);
      nu -= change;
      if (step > 1 && modulus(change) < 1e-8) {
        if (std::ranges::none_of(zeros,
                                 [&](Complex other) { return modulus(other - nu) < 1e-6; })) {
          zeros.push_back(nu);
        }
        break;
      }
    }
  }
}

}  // namespace

std::optional<std::vector<Pole>> creeping_poles(const TunedSphere& body, std::size_t family,
                                                double height) {
  const PoleEquation equation(body, family);
  const double size = body.size();
  const double scale = fock_scale(body);
  // An inductive surface also binds a wave, of about the order sqrt(size^2 + slope^2).
  const FaceWave below = equation.inside(size, Accuracy::rough);
  const Complex slope = below.slope.value / below.value.value;
  const double bound = slope.real() < 0 && std::abs(slope) < 2 * size ? std::norm(slope) / size : 0;
  const Rectangle box{size - 2 * scale - height / 4, size + 3 * scale + 1.2 * height + bound, -0.2,
                      height};
  if (box.left < size / 3 || box.right > equation.highest_order()) {
    return std::nullopt;
  }
  std::size_t budget = 4000;
  const auto zeros =
      find_zeros(std::cref(equation), box, likely_zeros(body, equation, family, box), budget);
  if (!zeros || zeros->empty()) {
    return std::nullopt;
  }
  std::vector<Pole> poles;
  for (const Complex nu : *zeros) {
    poles.push_back(equation.pole_at(nu));
  }
  std::ranges::sort(poles, {}, [](const Pole& pole) { return pole.nu.imag(); });
  return poles;
}

/// A chord is at least 2 / pi of its arc. Layers within the first radian of depth guide nothing of
/// their own.
double share_through_body(const TunedSphere& body, double angle) {
  double nepers = HUGE_VAL;
  Complex depth = 0;
  for (std::size_t region = 1; region < body.media.size(); ++region) {
    const Complex k = body.wavenumber * body.media[region].index;
    const double top = body.radii[region - 1];
    const Complex through = body.has_inner_face(region) ? k * (top - body.radii[region]) : HUGE_VAL;
    if (std::abs(depth + through) > 1) {
      nepers = std::min(nepers, 2 * depth.imag() + 0.6 * angle * k.imag() * top);
    }
    depth += through;
  }
  return std::exp(-nepers);
}

}  // namespace creepwave::sphere
