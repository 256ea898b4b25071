#include "creepwave/special.hpp"

#include <gtest/gtest.h>

#include "special/complex_order.hpp"
#include "support/big.hpp"
#include "support/reference_table.hpp"
#include "support/special_sample.hpp"

namespace creepwave::testing {
namespace {

TEST(Special, ReferenceTable) {
  for (const BesselCase& entry : read_bessel_reference()) {
    const double allowed = 1e-14 * std::max(100.0, std::abs(entry.nu) + std::abs(entry.z));
    EXPECT_LT(std::abs(special::jv(entry.nu, entry.z) / entry.bessel - 1.0), allowed)
        << entry.nu << entry.z;
    EXPECT_LT(std::abs(special::hankel1(entry.nu, entry.z) / entry.hankel - 1.0), allowed)
        << entry.nu << entry.z;
  }
}

TEST(Special, ValuesAndDerivativesAgainstArb) {
  Random random(7);
  for (int trial = 0; trial < 400; ++trial) {
    const OrderAndArgument at = special_sample(random, 0.1, 300, trial % 2 == 0);
    const SpecialErrors errors = special_errors(at);
    EXPECT_LT(std::max({errors.value, errors.d_argument, errors.d_order}), 1) << at.nu << at.z;
  }
}

/// The error of the value and the slope, relative to their envelope.
double error_against(Big (*exact)(const Big&, const Big&, slong), const BesselFunction& ours,
                     Complex nu, Complex z) {
  const Big unit = exp(Big(-ours.log_scale));
  const Big value = unit * exact(nu, z, 80);
  const Complex slope = (nu * value - z * unit * exact(Big(nu) + 1.0, z, 80)).value();
  const double rate =
      std::sqrt(std::abs(nu * nu - z * z)) + std::abs(z) / std::cbrt(std::abs(z) + 1);
  return std::hypot(std::abs(ours.value.value - value.value()),
                    std::abs(ours.slope.value - slope) / rate) /
         std::hypot(std::abs(value.value()), std::abs(slope) / rate);
}

TEST(Special, TheRightHalfPlaneAgainstArb) {
  Random random(9);
  for (int trial = 0; trial < 120; ++trial) {
    OrderAndArgument at = special_sample(random, 0.1, 300, trial % 2 == 0);
    // Arb's H1 comes from K, whose cut lies on the negative imaginary axis of z.
    at.z.real(std::max(at.z.real(), 1e-18 * at.z.imag()));
    for (const Complex nu : {at.nu, std::conj(at.nu)}) {
      for (const Complex z : {at.z, std::conj(at.z)}) {
        const BesselFunctions ours = right_half_functions(nu, z);
        const double allowed = 1e-14 * std::max(100.0, std::abs(nu) + std::abs(z));
        EXPECT_LT(error_against(arb_bessel_j, ours.bessel, nu, z), allowed) << nu << z;
        EXPECT_LT(error_against(arb_hankel1, ours.hankel1, nu, z), allowed) << nu << z;
        EXPECT_LT(error_against(arb_hankel2, ours.hankel2, nu, z), allowed) << nu << z;
      }
    }
  }
}

TEST(Special, WronskianOverTheWholeDomain) {
  Random random(8);
  for (int trial = 0; trial < 5000; ++trial) {
    const OrderAndArgument at = special_sample(random, 0.1, 1e4, trial % 2 == 0);
    const special::ScaledBessel j = special::jv_scaled(at.nu, at.z);
    const special::ScaledBessel h = special::hankel1_scaled(at.nu, at.z);
    const Complex wronskian = Complex(0, 2 / pi) / at.z * std::exp(-j.log_scale - h.log_scale);
    const double terms = std::abs(j.value * h.d_argument) + std::abs(j.d_argument * h.value);
    EXPECT_LT(std::abs(j.value * h.d_argument - j.d_argument * h.value - wronskian),
              2e-14 * std::max(100.0, std::abs(at.nu) + std::abs(at.z)) * terms)
        << at.nu << at.z;
  }
}

TEST(Special, TheRealPartOfHankelIsBesselFarPastTheTurningPoint) {
  for (const auto& [nu, z] :
       {std::pair(25.0, 1.0), {14.0, 0.1}, {220.5, 100.0}, {1450.0, 1000.0}}) {
    const double exact = arb_bessel_j(Complex(nu), Complex(z), 80).value().real();
    const double allowed = 1e-14 * std::max(100.0, nu + z);
    EXPECT_NEAR(special::hankel1(nu, z).real() / exact, 1, allowed) << nu;
    if (exact > 1e-150) {
      const special::ScaledBessel h = special::hankel1_scaled(nu, z);
      const double slope =
          nu / z * exact - arb_bessel_j(Complex(nu + 1), Complex(z), 80).value().real();
      EXPECT_NEAR(h.value.real() * std::exp(h.log_scale) / exact, 1, allowed) << nu;
      EXPECT_NEAR(h.d_argument.real() * std::exp(h.log_scale) / slope, 1, allowed) << nu;
    }
  }
}

TEST(Special, HalfOrderIsElementary) {
  for (const Complex z : {Complex(0.1), Complex(7, -0.0), Complex(-0.0, 30), Complex(5000, 200)}) {
    const Complex expected =
        Complex(0, -1) * std::sqrt(2 / pi) / std::sqrt(z) * std::exp(Complex(0, 1) * z);
    EXPECT_LT(std::abs(special::hankel1(0.5, z) / expected - 1.0), 1e-12) << z;
  }
}

TEST(Special, RefusesWhatItCannotGive) {
  EXPECT_THROW(special::jv(1, 0.01), InputError);
  EXPECT_THROW(special::jv(1, 2e4), InputError);
  EXPECT_THROW(special::jv(-1, 1), InputError);
  EXPECT_THROW(special::jv(1, {1, -1}), InputError);
  EXPECT_THROW(special::hankel1({1, 31}, 1), InputError);
  EXPECT_THROW(special::hankel1(27, 1), InputError);
  EXPECT_THROW(special::hankel1(std::nan(""), 1), InputError);
  EXPECT_THROW(special::jv(1, {0, 1000}), InputError);
  EXPECT_THROW(special::hankel1(1, {0, 1000}), InputError);
  const special::ScaledBessel large = special::jv_scaled(0, {0, 1000});
  EXPECT_NEAR(large.log_scale + std::log(std::abs(large.value)), 1000 - std::log(2000 * pi) / 2,
              1e-3);
}

}  // namespace
}  // namespace creepwave::testing
