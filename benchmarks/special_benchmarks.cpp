// H1 of complex order near the first pole, beside Arb.

#include <acb_hypgeom.h>
#include <benchmark/benchmark.h>

#include <numbers>

#include "creepwave/special.hpp"
#include "support/big.hpp"

namespace creepwave::testing {
namespace {

constexpr slong wanted_bits = 45;

Complex near_first_pole(double x) {
  return x + std::polar(2 * std::cbrt(x / 2), std::numbers::pi / 3);
}

void special_ours(benchmark::State& state) {
  const auto x = static_cast<double>(state.range(0));
  const Complex nu = near_first_pole(x);
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(special::hankel1(nu, x));
  }
  state.counters["error"] =
      std::abs(special::hankel1(nu, x) / arb_hankel1(nu, x, 60).value() - 1.0);
}

/// Times K(nu, -i x), which is H1 but for an elementary factor and is Arb's quickest way to it.
void special_arb(benchmark::State& state) {
  const auto x = static_cast<double>(state.range(0));
  const Big nu = near_first_pole(x);
  const Big argument = Complex(0, -x);
  Big result;
  slong precision = wanted_bits;
  do {
    precision += 1 + precision / 32;
    acb_hypgeom_bessel_k(result.raw(), nu.raw(), argument.raw(), precision);
  } while (acb_rel_accuracy_bits(result.raw()) < wanted_bits);
  while (state.KeepRunning()) {
    acb_hypgeom_bessel_k(result.raw(), nu.raw(), argument.raw(), precision);
  }
  state.counters["bits"] = static_cast<double>(precision);
}

BENCHMARK(special_ours)->Arg(10)->Arg(200)->Arg(2000);
BENCHMARK(special_arb)->Arg(10)->Arg(200)->Arg(2000);

}  // namespace
}  // namespace creepwave::testing
