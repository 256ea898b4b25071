#pragma once

#include <array>
#include <cstddef>

#include "numeric/dual.hpp"
#include "special/debye_polynomials.hpp"

// The inner loops of the functions of complex order, which gain from SIMD and fused arithmetic.
namespace creepwave {

/// The sums of Debye's u_k / nu^k and v_k / nu^k over even or over odd k.
struct HalfSums {
  Dual u;
  Dual v;
};

/// For k below `terms`, with p = nu / S and inverse_root = 1 / S.
std::array<HalfSums, 2> debye_sums(Complex p, Complex inverse_root, std::size_t terms);

/// The sums of an OlverSeries.
struct OlverSums {
  Complex zeta;
  std::array<Complex, 4> plain;
  /// With each term times its number.
  std::array<Complex, 4> by_term;
};

/// Leaves out the monomials below `negligible`.
OlverSums olver_sums(Complex y, Complex inverse_nu_squared, double negligible);

/// A solution of Airy's equation at `from`, which is wanted at `from + by`.
struct AiryStep {
  Complex value;
  Complex derivative;
  Complex from;
  Complex by;
};

/// Moves value and derivative by so many terms of their Taylor series.
void step_airy(std::array<AiryStep, 2>& steps, std::size_t terms);

/// A function at an order, and at the next one in the direction of travel.
struct OrderWindow {
  Dual current;
  Dual next;
};

/// Moves the window by `steps` orders of `direction`, from where its `next` is at `order`.
void recur_in_order(OrderWindow& window, Complex order, double direction, Complex two_over_z,
                    std::size_t steps);

}  // namespace creepwave
