#pragma once

#include <acb.h>

#include "creepwave/types.hpp"

namespace creepwave::testing {

/// An Arb complex number at 320 bits, used as a float whose exponent has no bounds.
class Big {
 public:
  static constexpr slong bits = 320;

  Big(Complex value = 0);
  Big(double value) : Big(Complex(value)) {}
  Big(const Big& other);
  Big(Big&& other) noexcept;
  Big& operator=(Big other) noexcept;
  ~Big();

  static Big pi();

  [[nodiscard]] Complex value() const;
  [[nodiscard]] double log_abs() const;
  [[nodiscard]] acb_ptr raw() { return &number_; }
  [[nodiscard]] acb_srcptr raw() const { return &number_; }

 private:
  acb_struct number_;
};

Big operator+(const Big& a, const Big& b);
Big operator-(const Big& a, const Big& b);
Big operator*(const Big& a, const Big& b);
Big operator/(const Big& a, const Big& b);
Big sqrt(const Big& a);
Big exp(const Big& a);
Big sin(const Big& a);
Big cos(const Big& a);
Big erfc(const Big& a);

/// These raise Arb's precision until it vouches for `good_bits`.
Big arb_bessel_j(const Big& nu, const Big& z, slong good_bits = 200);
Big arb_hankel1(const Big& nu, const Big& z, slong good_bits = 200);
Big arb_hankel2(const Big& nu, const Big& z, slong good_bits = 200);

}  // namespace creepwave::testing
