// The inner loops of the series, beside the most that the core's vector units can do.

#include <benchmark/benchmark.h>

#include <numeric>

#include "bodies/cylinder/methods/series/modal_series.hpp"
#include "workloads.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel_benchmarks.cpp"
#include <hwy/foreach_target.h>

// This follows foreach_target.h, which compiles it again for each target.
#include "numeric/pack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Enough independent chains to keep two units of four stages full. Returns the operations done.
double spin(double seed, double& result) {
  constexpr std::size_t rounds = 10000;
  std::array<Wide, 12> chains;
  for (std::size_t i = 0; i < chains.size(); ++i) {
    chains[i] = seed * static_cast<double>(i);
  }
  for (std::size_t round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
    for (Wide& chain : chains) {
      chain = mul_add(chain, Wide(seed), Wide(seed));
    }
  }
  for (const Wide& chain : chains) {
    result += first_lane(chain);
  }
  return static_cast<double>(rounds * chains.size() * Wide::lanes);
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(spin);

namespace {

void peak(benchmark::State& state) {
  double result = 0;
  double operations = 0;
  while (state.KeepRunning()) {
    operations = HWY_DYNAMIC_DISPATCH(spin)(0.5, result);
    benchmark::DoNotOptimize(result);
  }
  state.counters["operations"] = operations;
}

/// `operations` is the count of vector additions, products and fused ones for each term.
void kernel(benchmark::State& state, std::size_t region, double rho, double operations) {
  constexpr std::size_t orders = 800;
  constexpr std::size_t points = 512;
  const Problem problem(workloads::homogeneous_torso(), LineSource{Polarisation::ez, 0.161}, 60e9);
  const ModeTable table = tabulate_modes(problem, Precision::standard, orders, region, region);
  std::vector<Observer> observers;
  for (std::size_t i = 0; i < points; ++i) {
    observers.push_back({rho + 1e-6 * static_cast<double>(i), 1, 0});
  }
  std::vector<Index> chosen(points);
  std::iota(chosen.begin(), chosen.end(), 0);
  std::vector<UnitField> fields(points);
  while (state.KeepRunning()) {
    sum_modes(problem, table, region, {orders, 20, 0}, {observers, chosen, fields, false});
  }
  state.counters["operations"] = operations * orders * points;
}

// For the recurrence, the angle, the term and its error.
BENCHMARK_CAPTURE(kernel, outside, 0, 0.161, 3 + 1.5 + 6 + 3);
BENCHMARK_CAPTURE(kernel, inside, 1, 0.158, 6 + 4 + 6 + 3);
BENCHMARK(peak);

}  // namespace
}  // namespace creepwave
#endif
