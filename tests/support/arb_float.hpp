#pragma once

#include "support/big.hpp"

namespace creepwave::testing {

/// Big at 128 bits, which Arb holds without allocating: several times faster.
class Float {
 public:
  static constexpr slong bits = 128;

  Float() { acb_init(&number_); }
  Float(Complex value) : Float() { acb_set_d_d(&number_, value.real(), value.imag()); }
  Float(double value) : Float(Complex(value)) {}
  Float(const Big& value) : Float() {
    arf_set_round(real(), arb_midref(acb_realref(value.raw())), bits, ARF_RND_DOWN);
    arf_set_round(imag(), arb_midref(acb_imagref(value.raw())), bits, ARF_RND_DOWN);
  }

  [[nodiscard]] Big big() const {
    Big result;
    acb_set(result.raw(), &number_);
    return result;
  }
  [[nodiscard]] Complex value() const {
    return {arf_get_d(real(), ARF_RND_NEAR), arf_get_d(imag(), ARF_RND_NEAR)};
  }

  friend Float operator+(const Float& a, const Float& b) {
    Float result;
    arf_add(result.real(), a.real(), b.real(), bits, ARF_RND_DOWN);
    arf_add(result.imag(), a.imag(), b.imag(), bits, ARF_RND_DOWN);
    return result;
  }
  friend Float operator-(const Float& a, const Float& b) {
    Float result;
    arf_sub(result.real(), a.real(), b.real(), bits, ARF_RND_DOWN);
    arf_sub(result.imag(), a.imag(), b.imag(), bits, ARF_RND_DOWN);
    return result;
  }
  friend Float operator*(const Float& a, const Float& b) {
    Float result;
    arf_complex_mul(result.real(), result.imag(), a.real(), a.imag(), b.real(), b.imag(), bits,
                    ARF_RND_DOWN);
    return result;
  }
  friend Float operator/(const Float& a, const Float& b) {
    Float result;
    acb_div(&result.number_, &a.number_, &b.number_, bits);
    acb_get_mid(&result.number_, &result.number_);
    return result;
  }
  friend Float operator-(const Float& a) { return Float() - a; }
  Float& operator+=(const Float& other) { return *this = *this + other; }

 private:
  arf_ptr real() { return arb_midref(acb_realref(&number_)); }
  arf_ptr imag() { return arb_midref(acb_imagref(&number_)); }
  [[nodiscard]] arf_srcptr real() const { return arb_midref(acb_realref(&number_)); }
  [[nodiscard]] arf_srcptr imag() const { return arb_midref(acb_imagref(&number_)); }

  // Two limbs and an exponent under 2^62 own no memory, so a plain copy is a full one.
  static_assert(bits <= slong{ARF_NOPTR_LIMBS} * FLINT_BITS);
  acb_struct number_;
};

}  // namespace creepwave::testing
