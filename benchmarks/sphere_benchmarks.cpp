// The head as a sphere and as a cylinder, with antennas 5 mm above it, on one thread.

#include <benchmark/benchmark.h>

#include "creepwave/antenna.hpp"

namespace creepwave::workloads {
namespace {

constexpr double above_head = 0.095;

/// The arguments are whether it is a sphere, and the frequency in MHz.
AnyBody head_for(const benchmark::State& state) {
  const Cylinder head = named_body("head");
  return state.range(0) == 0 ? head : AnyBody::sphere(head.radius(), head.core(), head.layers());
}

double frequency_for(const benchmark::State& state) {
  return 1e6 * static_cast<double>(state.range(1));
}

/// From ear to ear.
void head_link(benchmark::State& state) {
  const AnyBody body = head_for(state);
  const PlacedAntenna antenna = PlacedAntenna::parse("electric-rho").at({above_head});
  const std::array places{Point3{above_head, std::numbers::pi}};
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(sweep_two_ports(body, antenna, antenna, places,
                                             std::array{frequency_for(state)}, 50, {.threads = 1}));
  }
}

void head_wire(benchmark::State& state) {
  const AnyBody body = head_for(state);
  const double frequency = frequency_for(state);
  const double scale = 2.45e9 / frequency;
  while (state.KeepRunning()) {
    const WireAntenna dipole{
        Wires::straight(LocalAxis::z, 0.056 * scale, {2e-4 * scale, 0.056 * scale / 41}),
        {above_head}};
    benchmark::DoNotOptimize(sweep_antenna(body, dipole, {&frequency, 1},
                                           {.tolerance = antenna_options.tolerance, .threads = 1}));
  }
}

BENCHMARK(head_link)->ArgsProduct({{0, 1}, {2450, 60000}});
BENCHMARK(head_wire)->ArgsProduct({{0, 1}, {2450, 60000}});

}  // namespace
}  // namespace creepwave::workloads
