// The creeping poles are followed one from the next. The argument principle then counts all
// poles below a height, and a search by bisection supplies any that are missing.

#include "bodies/cylinder/methods/creeping/pole_search.hpp"

#include <algorithm>
#include <numbers>
#include <optional>

#include "numeric/zero_search.hpp"

namespace creepwave {
namespace {

/// Just under the real axis, where a lossless coating has its poles.
constexpr double lowest_height = -0.25;

class Dispersion {
 public:
  Dispersion(const TunedCylinder& body, Polarisation polarisation)
      : body_(body), polarisation_(polarisation) {}

  [[nodiscard]] LogSample at(Complex nu, CoreWave wave, Accuracy accuracy) const {
    const BesselFunction inner = on_surface(nu, wave, accuracy);
    const BesselFunction outer = bessel_functions(nu, body_.size(), accuracy).hankel1;
    const Dual f = cross(inner, outer);
    return {logarithm(f.value) + (inner.log_scale + outer.log_scale), over(f.derivative, f.value)};
  }

  /// Since H1 = 2 J - H2, a pole is where the matches to 2 J and to H2 are equal. The logarithm of
  /// their ratio is nearly linear in nu, and gains 2 pi i from one creeping pole to the next.
  [[nodiscard]] LogSample round_trip_phase(Complex nu, Accuracy accuracy) const {
    const BesselFunction inner = on_surface(nu, core_wave_for(body_, nu), accuracy);
    const BesselFunctions outer = bessel_functions(nu, body_.size(), accuracy);
    const Dual regular = cross(inner, outer.bessel);
    const Dual incoming = cross(inner, outer.hankel2);
    return {logarithm(over(2.0 * regular.value, incoming.value)) +
                (outer.bessel.log_scale - outer.hankel2.log_scale),
            over(regular.derivative, regular.value) - over(incoming.derivative, incoming.value)};
  }

 private:
  [[nodiscard]] BesselFunction on_surface(Complex nu, CoreWave wave, Accuracy accuracy) const {
    return InnerModes{body_, polarisation_, wave, accuracy}.on_surface(nu).function;
  }

  const TunedCylinder& body_;
  Polarisation polarisation_;
};

/// The creeping poles that Newton's method reaches, and a height between the last and the next.
PoleSet follow_creeping_poles(const Dispersion& dispersion, double size, std::size_t count) {
  PoleSet found;
  // Midway between the first zeros of Ai' and Ai, the limits of a hard and a soft surface.
  Complex nu = size + std::polar(1.8 * std::cbrt(size / 2), std::numbers::pi / 3);
  while (found.orders.size() < count) {
    Complex rate;
    bool converged = false;
    Accuracy accuracy = Accuracy::rough;
    for (int iteration = 0; iteration < 12 && !converged; ++iteration) {
      const LogSample phase = dispersion.round_trip_phase(nu, accuracy);
      const Complex step = over(phase.log, phase.rate);
      rate = phase.rate;
      nu -= step;
      if (!(nu.real() > 0 && nu.imag() > 0 && modulus(step) < 10 + size)) {
        return found;
      }
      // The step just taken has squared the error. From 1e-7 that is near the rounding, and the
      // residue measures what is left.
      converged = accuracy == Accuracy::full && modulus(phase.log) < 1e-7;
      accuracy = modulus(phase.log) < 0.02 ? Accuracy::full : accuracy;
    }
    Complex stride = over(Complex(0, 2 * std::numbers::pi), rate);
    stride = stride.imag() < 0 ? -stride : stride;
    if (!converged || (!found.orders.empty() && nu.imag() < found.orders.back().imag() + 1e-4)) {
      return found;
    }
    found.orders.push_back(nu);
    // These two only guess: 0.4 stays short of the next pole, and Airy's zeros close up by about
    // 1 / (6 n). The count by the argument principle decides.
    found.height = nu.imag() + 0.4 * stride.imag();
    nu += (1 - 0.17 / static_cast<double>(found.orders.size())) * stride;
  }
  return found;
}

/// The band between two heights, as wide as poles can lie.
Rectangle band(const TunedCylinder& body, double bottom, double top) {
  const double size = body.size();
  // A creeping pole leaves k0 a at about 60 degrees, on the scale (k0 a)^(1/3), so it is nearer
  // than `top` sideways. The factors here and below are margins: the tests count the poles of
  // homogeneous bodies in a wider band, and the soak compares the sums of layered ones with Arb.
  const double margin = top + 2 * std::cbrt(size) + 1;
  if (body.radii.size() == 1) {
    const Complex index = body.media[1].index;
    if (body.core != Core::penetrable || modulus(index) > 1.3) {
      return {std::max(0.0, size - margin), size + margin, bottom, top};
    }
    return {0, std::max(1.0, index.real()) * size + margin, bottom, top};
  }
  // A layer guides orders up to its own k rho. If it is too lossy for those to be in the band,
  // it still drags on the waves of its neighbours, adding loss as it slows them.
  double guided = size;
  double reach = 0;
  for (std::size_t r = 1; r < body.core_region(); ++r) {
    const Complex z = body.argument(r, body.radii[r - 1]);
    guided = z.imag() < 2 * top ? std::max(guided, modulus(z)) : guided;
  }
  for (std::size_t r = 1; r < body.core_region(); ++r) {
    const Complex z = body.argument(r, body.radii[r - 1]);
    reach = std::max(reach, std::min(1.15 * modulus(z), guided + 3 * top * modulus(z) / z.imag()));
  }
  return {0, std::max(guided + 2 * top, reach) + margin, bottom, top};
}

/// The band is cut where core_wave_for changes, so that each piece has one analytic function.
std::vector<Rectangle> analytic_pieces(const TunedCylinder& body, const Rectangle& whole) {
  const Complex turning = body.argument(body.core_region(), body.radii.back());
  if (body.core != Core::penetrable || turning.real() >= whole.right) {
    return {whole};
  }
  std::vector<Rectangle> pieces;
  Rectangle rest = whole;
  if (turning.real() > whole.left) {
    pieces.push_back({whole.left, turning.real(), whole.bottom, whole.top});
    rest.left = turning.real();
  }
  if (body.radii.size() == 1 && turning.imag() > rest.bottom && turning.imag() < rest.top) {
    pieces.push_back({rest.left, rest.right, rest.bottom, turning.imag()});
    rest.bottom = turning.imag();
  }
  pieces.push_back(rest);
  return pieces;
}

}  // namespace

CoreWave core_wave_for(const TunedCylinder& body, Complex nu) {
  const Complex turning = body.argument(body.core_region(), body.radii.back());
  const bool past =
      nu.real() >= turning.real() && (body.radii.size() > 1 || nu.imag() < turning.imag());
  return past ? CoreWave::regular : CoreWave::inward;
}

double creeping_height(double size, double index) {
  const double airy_phase = 1.5 * std::numbers::pi * (index - 0.25);  // DLMF 9.9.6
  return std::numbers::sqrt3 / 2 * std::cbrt(size / 2 * airy_phase * airy_phase);
}

PoleSet find_poles(const TunedCylinder& body, Polarisation polarisation, std::size_t count,
                   double least_height, std::size_t budget) {
  budget /= 2 * body.radii.size();
  const Dispersion dispersion(body, polarisation);
  const PoleSet followed = follow_creeping_poles(dispersion, body.size(), count);
  const double expected = creeping_height(body.size(), static_cast<double>(count));
  const double ceiling = least_height + 4 * (expected + static_cast<double>(count)) + 20;

  // Layers can add any number of low poles, so their search starts low.
  double top = followed.orders.size() == count ? followed.height : expected;
  top = std::max(least_height, body.radii.size() > 1 ? std::min(top, 0.5) : top);
  PoleSet found{{}, lowest_height};
  while (found.height < ceiling && (found.orders.size() < count || found.height < least_height)) {
    std::vector<Complex> zeros;
    for (const Rectangle& piece : analytic_pieces(body, band(body, found.height, top))) {
      const CoreWave wave = core_wave_for(body, {piece.left, piece.bottom});
      const auto in_piece = find_zeros(
          [&](Complex nu, bool exact) {
            return dispersion.at(nu, wave, exact ? Accuracy::full : Accuracy::rough);
          },
          piece, followed.orders, budget);
      if (!in_piece) {
        return found;
      }
      zeros.insert(zeros.end(), in_piece->begin(), in_piece->end());
    }
    std::ranges::sort(zeros, {}, [](Complex nu) { return nu.imag(); });
    found.orders.insert(found.orders.end(), zeros.begin(), zeros.end());
    found.height = top;
    top = 1.37 * top + 1;
  }
  return found;
}

}  // namespace creepwave
