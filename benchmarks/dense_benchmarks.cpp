#include <benchmark/benchmark.h>

#include "numeric/dense.hpp"

namespace creepwave {
namespace {

/// The arguments are the unknowns, the right-hand sides and the threads.
void dense(benchmark::State& state) {
  const ComplexMatrix matrix = ComplexMatrix::Random(state.range(0), state.range(0));
  const ComplexMatrix sides = ComplexMatrix::Random(state.range(0), state.range(1));
  const auto threads = static_cast<int>(state.range(2));
  ComplexMatrix solution;
  for ([[maybe_unused]] auto _ : state) {
    solution = Factors(matrix, threads).solve(sides, threads);
  }
  state.counters["residual"] = (product(matrix, solution, 0) - sides).norm() / sides.norm();
}
BENCHMARK(dense)->Args({1500, 300, 1})->Args({1500, 300, 2})->UseRealTime();

}  // namespace
}  // namespace creepwave
