// The times of dipoles and links, on one thread. benchmarks/report.py sets them beside each other.

#include <benchmark/benchmark.h>

#include <cmath>
#include <numbers>

#include "creepwave/link.hpp"
#include "workloads.hpp"

namespace creepwave::workloads {
namespace {

constexpr double half_turn = std::numbers::pi;

Antenna normal_at(double rho) { return {{DipoleKind::electric, {1, 0, 0}, {rho}}}; }

double between(double from, double to, std::int64_t i, std::int64_t count) {
  return from + (to - from) * static_cast<double>(i) / static_cast<double>(count - 1);
}

void time_links(benchmark::State& state, const Cylinder& body, const std::vector<Point3>& places,
                const std::vector<double>& frequencies) {
  const Antenna antenna = normal_at(places.front().rho);
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(
        sweep_links(body, antenna, antenna, places, frequencies, {.threads = 1}));
  }
}

void time_fields(benchmark::State& state, const std::vector<Point3>& points, double frequency) {
  const Cylinder body = layered_torso();
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(
        DipolePlan(body, normal_at(radius + 5e-3).dipole, frequency, {.threads = 1})
            .evaluate(points));
  }
}

void link(benchmark::State& state, double frequency, double height, double phi, double z) {
  time_links(state, layered_torso(), {{radius + height, phi, z}}, {frequency});
}

/// The torso's layers on a radius of 50 m, and antennas 1 cm high and 20 cm apart each way.
void phantom(benchmark::State& state) {
  const Cylinder torso = layered_torso();
  time_links(state, Cylinder(50, torso.core(), torso.layers()), {{50.01, 0.2 / 50, 0.2}}, {2.45e9});
}

void link_band(benchmark::State& state, double low, double high) {
  std::vector<double> frequencies;
  frequencies.reserve(101);
  for (int i = 0; i < 101; ++i) {
    frequencies.push_back(between(low, high, i, 101));
  }
  time_links(state, layered_torso(), {{radius + 5e-3, 2 * half_turn / 3, 0.2}}, frequencies);
}

/// A square of places over the whole surface.
void places(benchmark::State& state, double frequency) {
  const std::int64_t side = state.range(0);
  std::vector<Point3> square;
  square.reserve(static_cast<std::size_t>(side * side));
  for (std::int64_t i = 0; i < side * side; ++i) {
    square.push_back({radius + 5e-3,
                      2 * half_turn * between(0, 1, 2 * (i / side) + 1, 2 * side + 1),
                      0.6 * between(0, 1, 2 * (i % side) + 1, 2 * side + 1) - 0.3});
  }
  time_links(state, layered_torso(), square, {frequency});
}

void section(benchmark::State& state) {
  constexpr std::int64_t side = 50;
  std::vector<Point3> points;
  points.reserve(side * side);
  for (std::int64_t i = 0; i < side * side; ++i) {
    const double x = between(-0.2, 0.193, i / side, side);
    const double y = between(-0.2, 0.193, i % side, side);
    points.push_back({std::hypot(x, y), std::atan2(y, x), 0.01});
  }
  time_fields(state, points, 2.45e9);
}

void observer(benchmark::State& state, double distance) {
  time_fields(state, {{radius + distance, 1, distance / 3}}, 28e9);
}

BENCHMARK_CAPTURE(link, 2g45, 2.45e9, 5e-3, half_turn, 0.2);
BENCHMARK_CAPTURE(link, 60g, 60e9, 5e-3, half_turn, 0.2);
BENCHMARK_CAPTURE(link, 140g, 140e9, 5e-3, half_turn, 0.2);
BENCHMARK_CAPTURE(link, 300um, 2.45e9, 3e-4, 0, 0.3);
BENCHMARK_CAPTURE(link, 10um, 2.45e9, 1e-5, 0, 0.3);
BENCHMARK(phantom);
BENCHMARK_CAPTURE(link_band, uwb, 3.1e9, 10.6e9);
BENCHMARK_CAPTURE(link_band, ism, 2.4e9, 2.48e9);
BENCHMARK_CAPTURE(places, 2g45, 2.45e9)->Arg(100);
BENCHMARK_CAPTURE(places, 60g, 60e9)->Arg(60)->Arg(100);
BENCHMARK(section);
BENCHMARK_CAPTURE(observer, near, 0.03);
BENCHMARK_CAPTURE(observer, far, 200);

}  // namespace
}  // namespace creepwave::workloads
