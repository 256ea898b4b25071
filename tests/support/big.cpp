#include "support/big.hpp"

#include <acb_hypgeom.h>

#include <stdexcept>

namespace creepwave::testing {
namespace {

/// Keeps the midpoint alone: Arb's radii grow far too fast along a recurrence.
template <class Operation>
Big midpoint_of(const Operation& operation) {
  Big result;
  operation(result.raw());
  acb_get_mid(result.raw(), result.raw());
  return result;
}

template <class Evaluate>
Big to_accuracy(slong good_bits, const Evaluate& evaluate) {
  return midpoint_of([&](acb_ptr result) {
    for (slong precision = good_bits + 40; precision < 400000; precision += precision / 2) {
      evaluate(result, precision);
      if (acb_rel_accuracy_bits(result) >= good_bits) {
        return;
      }
    }
    throw std::runtime_error("Arb did not reach the accuracy");
  });
}

/// DLMF 10.27.8, with `side` 1 for H1 and -1 for H2.
Big hankel(const Big& nu, const Big& z, double side, slong good_bits) {
  const Big quarter_turn = Complex(0, -side);
  const Big w = quarter_turn * z;
  const Big k = to_accuracy(good_bits, [&](acb_ptr result, slong precision) {
    acb_hypgeom_bessel_k(result, nu.raw(), w.raw(), precision);
  });
  return 2.0 * quarter_turn / Big::pi() * exp(quarter_turn * nu * Big::pi() / 2.0) * k;
}

}  // namespace

Big::Big(Complex value) : number_() {
  acb_init(&number_);
  acb_set_d_d(&number_, value.real(), value.imag());
}

Big::Big(const Big& other) : Big() { acb_set(&number_, other.raw()); }
Big::Big(Big&& other) noexcept : Big() { acb_swap(&number_, other.raw()); }
Big::~Big() { acb_clear(&number_); }

Big& Big::operator=(Big other) noexcept {
  acb_swap(&number_, other.raw());
  return *this;
}

Big Big::pi() {
  return midpoint_of([](acb_ptr result) { acb_const_pi(result, bits); });
}

Complex Big::value() const {
  return {arf_get_d(arb_midref(acb_realref(&number_)), ARF_RND_NEAR),
          arf_get_d(arb_midref(acb_imagref(&number_)), ARF_RND_NEAR)};
}

double Big::log_abs() const {
  if (acb_is_zero(&number_) != 0) {
    return -HUGE_VAL;
  }
  return midpoint_of([this](acb_ptr result) { acb_log(result, &number_, 64); }).value().real();
}

Big operator+(const Big& a, const Big& b) {
  return midpoint_of([&](acb_ptr result) { acb_add(result, a.raw(), b.raw(), Big::bits); });
}

Big operator-(const Big& a, const Big& b) {
  return midpoint_of([&](acb_ptr result) { acb_sub(result, a.raw(), b.raw(), Big::bits); });
}

Big operator*(const Big& a, const Big& b) {
  return midpoint_of([&](acb_ptr result) { acb_mul(result, a.raw(), b.raw(), Big::bits); });
}

Big operator/(const Big& a, const Big& b) {
  return midpoint_of([&](acb_ptr result) { acb_div(result, a.raw(), b.raw(), Big::bits); });
}

Big sqrt(const Big& a) {
  return midpoint_of([&](acb_ptr result) { acb_sqrt(result, a.raw(), Big::bits); });
}

Big exp(const Big& a) {
  return midpoint_of([&](acb_ptr result) { acb_exp(result, a.raw(), Big::bits); });
}

Big sin(const Big& a) {
  return midpoint_of([&](acb_ptr result) { acb_sin(result, a.raw(), Big::bits); });
}

Big cos(const Big& a) {
  return midpoint_of([&](acb_ptr result) { acb_cos(result, a.raw(), Big::bits); });
}

Big erfc(const Big& a) {
  return midpoint_of([&](acb_ptr result) { acb_hypgeom_erfc(result, a.raw(), Big::bits); });
}

Big arb_bessel_j(const Big& nu, const Big& z, slong good_bits) {
  return to_accuracy(good_bits, [&](acb_ptr result, slong precision) {
    acb_hypgeom_bessel_j(result, nu.raw(), z.raw(), precision);
  });
}

Big arb_hankel1(const Big& nu, const Big& z, slong good_bits) {
  return hankel(nu, z, 1, good_bits);
}
Big arb_hankel2(const Big& nu, const Big& z, slong good_bits) {
  return hankel(nu, z, -1, good_bits);
}

}  // namespace creepwave::testing
