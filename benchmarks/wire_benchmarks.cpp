// The times of half-wave dipoles 5 mm above the torso, on one thread.

#include <benchmark/benchmark.h>

#include <numbers>

#include "creepwave/exposure.hpp"
#include "workloads.hpp"

namespace creepwave::workloads {
namespace {

WireAntenna dipole_for(double frequency) {
  const double scale = 2.45e9 / frequency;
  return {Wires::straight(LocalAxis::z, 0.056 * scale, {2e-4 * scale, 0.056 * scale / 41}),
          {radius + 5e-3}};
}

constexpr Options one_thread{.tolerance = antenna_options.tolerance, .threads = 1};

/// With the efficiency and the values in free space. A sweep runs from 2 to 3 GHz.
void wire_impedance(benchmark::State& state, int count) {
  std::vector<double> frequencies;
  frequencies.reserve(static_cast<std::size_t>(count));
  for (int i = 0; i < count; ++i) {
    frequencies.push_back(count == 1 ? 2.45e9 : 2e9 + 1e9 * i / (count - 1));
  }
  const Cylinder body = layered_torso();
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(sweep_antenna(body, dipole_for(2.45e9), frequencies, one_thread));
  }
}

void wire_link(benchmark::State& state) {
  const Cylinder body = layered_torso();
  const double frequency = 2.45e9;
  const Point3 back{radius + 5e-3, std::numbers::pi, 0.2};
  while (state.KeepRunning()) {
    const WireAntenna dipole = dipole_for(frequency);
    benchmark::DoNotOptimize(
        sweep_two_ports(body, dipole, dipole, {&back, 1}, {&frequency, 1}, 50, one_thread));
  }
}

void wire_exposure(benchmark::State& state, double frequency) {
  using enum ExposureQuantity;
  const Cylinder body = layered_torso();
  const auto quantities =
      frequency < 6e9 ? std::array{sar_1g, sar_10g} : std::array{apd_1cm2, apd_4cm2};
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(
        peak_exposure(body, dipole_for(frequency), frequency, quantities, one_thread));
  }
}

BENCHMARK_CAPTURE(wire_impedance, one, 1);
BENCHMARK_CAPTURE(wire_impedance, sweep, 101);
BENCHMARK(wire_link);
BENCHMARK_CAPTURE(wire_exposure, sar, 2.45e9);
BENCHMARK_CAPTURE(wire_exposure, apd, 28e9);

}  // namespace
}  // namespace creepwave::workloads
