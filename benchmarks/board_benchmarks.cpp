// The times of a watch's inverted-F, 6 mm above an arm, on one thread.

#include <benchmark/benchmark.h>

#include "creepwave/board.hpp"

namespace creepwave::workloads {
namespace {

constexpr Options for_boards{.tolerance = board_options.tolerance, .threads = 1};
constexpr double board_frequency = 2.43e9;

Board inverted_f() { return Board::parse(TEST_DATA_DIR "/boards/board_ifa.toml"); }

void answer(const Board& board, const AnyBody& body, double clearance,
            std::span<const double> frequencies) {
  benchmark::DoNotOptimize(sweep_antenna(
      body, PlacedAntenna(board, {}).at_clearance(body, clearance), frequencies, for_boards));
}

/// From the file, at one frequency or over 2.3 to 2.6 GHz.
void board_first(benchmark::State& state, int count) {
  std::vector<double> frequencies{board_frequency};
  for (int step = 1; step < count; ++step) {
    frequencies.push_back(2.3e9 + 3e8 * (step - 1) / (count - 2));
  }
  while (state.KeepRunning()) {
    answer(inverted_f(), named_body("arm"), 6e-3, frequencies);
  }
}

/// After the first answer. Each is a place that it has not had.
void board_again(benchmark::State& state, const char* body, double clearance) {
  const Board board = inverted_f();
  answer(board, named_body("arm"), 6e-3, {&board_frequency, 1});
  while (state.KeepRunning()) {
    answer(board, named_body(body), clearance *= 1.001, {&board_frequency, 1});
  }
}

/// From the file, over 61 frequencies.
void kicad_sweep(benchmark::State& state) {
  std::vector<double> frequencies;
  for (int step = 0; step <= 60; ++step) {
    frequencies.push_back(2.3e9 + 5e6 * step);
  }
  while (state.KeepRunning()) {
    answer(Board::parse(TEST_DATA_DIR "/../../examples/boards/watch.kicad_pcb,feed=AE1.1"),
           named_body("arm"), 6e-3, frequencies);
  }
}

BENCHMARK(kicad_sweep);
BENCHMARK_CAPTURE(board_first, one, 1);
BENCHMARK_CAPTURE(board_first, sweep, 101);
BENCHMARK_CAPTURE(board_again, higher, "arm", 10e-3);
BENCHMARK_CAPTURE(board_again, lower, "arm", 4e-3);
BENCHMARK_CAPTURE(board_again, torso, "torso", 6e-3);

}  // namespace
}  // namespace creepwave::workloads
