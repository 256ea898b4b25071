#pragma once

#include <array>
#include <cstddef>

#include "special/complex_order.hpp"

namespace creepwave {

/// The Taylor coefficients in tau of f(z (1 + step tau)), from Bessel's equation. `Number` is
/// Complex, or Dual to carry the derivative in the order. They converge for |step| < 1.
template <class Number>
class BesselTaylor {
 public:
  BesselTaylor(Complex nu, Complex z, Complex step, const Number& value, const Number& slope)
      : step_(step),
        step_squared_(times(step, step)),
        stiffness_(times(step_squared_, times(z - nu, z + nu))),
        order_term_(-2.0 * times(step_squared_, nu)),
        cubic_(2.0 * times(times(step_squared_, step), times(z, z))),
        quartic_(0.5 * times(cubic_, step)),
        recent_{Number{}, Number{}, value, multiply(step, slope)} {}

  /// Coefficient 0 at first, then 1 and so on.
  Number next() {
    const Number current = recent_[2];
    Number sum = multiply(quartic_, recent_[0]) + multiply(cubic_, recent_[1]) +
                 multiply(k_ * k_ * step_squared_ + stiffness_, current);
    if constexpr (std::is_same_v<Number, Dual>) {
      sum.derivative += times(order_term_, current.value);
    }
    const double divisor = -1 / ((k_ + 1) * (k_ + 2));
    const Complex damping = (divisor * (k_ + 1) * (2 * k_ + 1)) * step_;
    recent_ = {recent_[1], current, recent_[3], divisor * sum + multiply(damping, recent_[3])};
    ++k_;
    return current;
  }

 private:
  static Complex multiply(Complex a, Complex b) { return times(a, b); }
  static Dual multiply(Complex a, const Dual& b) { return a * b; }

  Complex step_;
  Complex step_squared_;
  Complex stiffness_;
  Complex order_term_;
  Complex cubic_;
  Complex quartic_;
  std::array<Number, 4> recent_;
  double k_ = 0;
};

}  // namespace creepwave
