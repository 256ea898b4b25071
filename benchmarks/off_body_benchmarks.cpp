// The times of patterns, pulses and oblique waves, on one thread, and of the links that they are
// measured in. All are at their default tolerances, with the antennas 5 mm above the torso.

#include <benchmark/benchmark.h>

#include <cmath>
#include <numbers>

#include "creepwave/oblique.hpp"
#include "creepwave/pattern.hpp"
#include "creepwave/pulse.hpp"
#include "workloads.hpp"

namespace creepwave::workloads {
namespace {

constexpr Point3 on_the_chest{radius + 5e-3};
constexpr Point3 on_the_back{radius + 5e-3, std::numbers::pi, 0.2};

/// Normal to the skin, or an upright wire of nearly half a wavelength.
AnyAntenna worn_antenna(bool is_wire, double frequency) {
  if (is_wire) {
    return WireAntenna{Wires::straight(LocalAxis::z, 0.46 * speed_of_light / frequency),
                       on_the_chest};
  }
  return Antenna{{DipoleKind::electric, {1, 0, 0}, on_the_chest}};
}

Options options_for(bool is_coarse) { return {.tolerance = is_coarse ? 1e-3 : 1e-6, .threads = 1}; }

std::vector<double> whole_degrees(int first, int last) {
  std::vector<double> angles;
  for (int degrees = first; degrees <= last; ++degrees) {
    angles.push_back(degrees * std::numbers::pi / 180);
  }
  return angles;
}

void unit_link(benchmark::State& state, bool is_wire, double frequency) {
  const Cylinder body = layered_torso();
  const AnyAntenna antenna = worn_antenna(is_wire, frequency);
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(sweep_two_ports(body, antenna, antenna, {&on_the_back, 1},
                                             {&frequency, 1}, 50, options_for(is_wire)));
  }
}

void pattern(benchmark::State& state, bool is_wire, double frequency) {
  const Cylinder body = layered_torso();
  const AnyAntenna antenna = worn_antenna(is_wire, frequency);
  const std::vector<double> thetas = whole_degrees(1, 179);
  const std::vector<double> phis = whole_degrees(0, 359);
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(
        radiation_pattern(body, antenna, frequency, thetas, phis, options_for(is_wire)));
  }
}

void pulse(benchmark::State& state, bool is_wire, int channel) {
  const Cylinder body = layered_torso();
  const PulseBand band = uwb_channel(channel);
  const AnyAntenna antenna = worn_antenna(is_wire, band.frequency);
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(
        pulses(body, antenna, antenna, {&on_the_back, 1}, band, 50, options_for(true)));
  }
}

/// 100 x 100 points over a 40 cm square, at 2.45 GHz.
void oblique_map(benchmark::State& state) {
  const Cylinder body = layered_torso();
  std::vector<Point3> points;
  for (int row = 0; row < 100; ++row) {
    for (int column = 0; column < 100; ++column) {
      const Complex place(0.004 * column - 0.198, 0.004 * row - 0.198);
      points.push_back({std::abs(place), std::arg(place), 0});
    }
  }
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(
        ObliquePlan(body, {.theta = 1}, 2.45e9, options_for(false)).evaluate(points));
  }
}

BENCHMARK_CAPTURE(unit_link, 2g45, false, 2.45e9);
BENCHMARK_CAPTURE(pattern, 2g45, false, 2.45e9);
BENCHMARK_CAPTURE(unit_link, channel5, false, 6489.6e6);
BENCHMARK_CAPTURE(pulse, channel5, false, 5);
BENCHMARK_CAPTURE(unit_link, wire_2g45, true, 2.45e9);
BENCHMARK_CAPTURE(pattern, wire_2g45, true, 2.45e9);
BENCHMARK_CAPTURE(unit_link, wire_channel5, true, 6489.6e6);
BENCHMARK_CAPTURE(pulse, wire_channel5, true, 5);
BENCHMARK(oblique_map);

}  // namespace
}  // namespace creepwave::workloads
