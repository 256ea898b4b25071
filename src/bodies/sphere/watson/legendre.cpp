#include "bodies/sphere/watson/legendre.hpp"

#include "numeric/constants.hpp"
#include "numeric/dual.hpp"

namespace creepwave::sphere {

CreepingLegendre::CreepingLegendre(Complex nu, Arc arc) {
  const Complex i(0, 1);
  const double sine = arc.sine();
  const double to_antipode = std::atan2(sine, -arc.cosine());
  const Complex half_lap = std::exp(times(i * pi, nu));
  const Complex laps = 2 * pi * inverse(1.0 + times(half_lap, half_lap));
  if (arc.is_obtuse && modulus(nu) * to_antipode < least_phase) {
    // Toward the focus, the hypergeometric series of DLMF 14.3.1.
    const Complex square = times(nu, nu) - 0.25;
    Complex term = value = 1;
    for (double k = 0; norm_of(term) > 1e-36; ++k) {
      term = times(term, k * (k + 1) - square) / (k + 1);
      slope += term / 2.0;
      term *= arc.versine / (2 * (k + 1));
      value += term;
    }
    value = times(times(laps, half_lap), value);
    slope = times(times(laps, half_lap), slope);
    return;
  }
  // Stieltjes's series (Szego, Orthogonal Polynomials, 8.21.11), to its least term.
  const Complex small = inverse(nu);
  const Complex square = times(small, small);
  const Complex of_gammas =
      small * (-1 / 8.0 + square * (1 / 192.0 + square * (-1 / 640.0 + square * (17 / 14336.0))));
  const Complex turn = Complex(sine, arc.cosine()) / (2 * sine);
  std::array waves{std::exp(of_gammas + times(i, nu) * (pi - to_antipode) + i * (pi / 4)),
                   std::exp(of_gammas + times(i, nu) * (pi + to_antipode) - i * (pi / 4))};
  const double cotangent = -arc.cosine() / sine;
  double size = 1;
  for (double k = 0; size > 1e-17; ++k) {
    value += waves[0] + waves[1];
    slope += times(times(i, nu + k), waves[1] - waves[0]) -
             (k + 0.5) * cotangent * (waves[0] + waves[1]);
    const Complex ratio = (k + 0.5) * (k + 0.5) / (k + 1) * inverse(nu + (k + 1));
    const double fall = modulus(ratio) / (2 * sine);
    size = fall < 1 && k < 60 ? size * fall : 0;
    waves = {times(waves[0], times(ratio, std::conj(turn))), times(waves[1], times(ratio, turn))};
  }
  const Complex factor = times(laps, square_root(small / (2 * pi * sine)));
  value = times(factor, value);
  slope = times(factor, slope) / sine;
}

}  // namespace creepwave::sphere
