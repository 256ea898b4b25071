// The library's own times. benchmarks/report.py sets them beside the rivals'.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <numbers>

#include "creepwave/field.hpp"
#include "workloads.hpp"

namespace creepwave::workloads {
namespace {

using Body = Cylinder (*)();
using Points = std::vector<Point> (*)();

Options on_threads(const benchmark::State& state) {
  return {.threads = static_cast<int>(state.range(0))};
}

void count_methods(benchmark::State& state, const std::vector<FieldValue>& values) {
  for (const Method method : {Method::series, Method::watson, Method::extended}) {
    state.counters[std::string(to_string(method))] =
        static_cast<double>(std::ranges::count(values, method, &FieldValue::method));
  }
}

void sweep(benchmark::State& state, Body make_body, Method method) {
  const Cylinder body = make_body();
  const std::vector<double> frequencies = band();
  const std::vector<Point> observer{{0.18, 2 * std::numbers::pi / 3}};
  std::vector<FieldValue> values(frequencies.size());
  while (state.KeepRunning()) {
    creepwave::sweep(body, LineSource{Polarisation::hz, source_rho}, frequencies, observer, values,
                     {.method = method, .threads = on_threads(state).threads});
  }
  count_methods(state, values);
}

void field(benchmark::State& state, Body make_body, Points make_points, Polarisation polarisation,
           double frequency) {
  const Cylinder body = make_body();
  const std::vector<Point> points = make_points();
  std::vector<FieldValue> values(points.size());
  while (state.KeepRunning()) {
    FieldPlan(body, LineSource{polarisation, source_rho}, frequency, on_threads(state))
        .evaluate(points, values);
  }
  count_methods(state, values);
}

/// The paper's Table 3: one curve through the shadow at 60 GHz, by each method.
void method(benchmark::State& state, Polarisation polarisation, Method method) {
  const Cylinder body = homogeneous_torso();
  std::vector<Point> points = curve();
  for (Point& point : points) {
    point.phi = (point.phi + std::numbers::pi) / 2;
  }
  std::vector<FieldValue> values(points.size());
  while (state.KeepRunning()) {
    FieldPlan(body, LineSource{polarisation, source_rho}, 60e9, {.method = method, .threads = 1})
        .evaluate(points, values);
  }
  double worst = 0;
  for (const FieldValue& value : values) {
    worst = std::max(worst, value.rel_err);
  }
  state.counters["rel_err"] = worst;
}

/// 10,000 points in the shadow, within a wavelength of the skin, at one frequency and two radii.
void shadow(benchmark::State& state) {
  constexpr double frequency = 60e9;
  const double wavenumber = 2 * std::numbers::pi * frequency / speed_of_light;
  const double size = static_cast<double>(state.range(0)) / wavenumber;
  const Cylinder body(size, Material::tissue("skin_dry"));
  std::vector<Point> points = cloud();
  points.resize(10000);
  for (Point& point : points) {
    point = {size + (point.rho - radius) / 28, 1.8 + std::abs(point.phi) / 10};
  }
  std::vector<FieldValue> values(points.size());
  while (state.KeepRunning()) {
    FieldPlan(body, LineSource{Polarisation::hz, size + 2e-3}, frequency, {.threads = 1})
        .evaluate(points, values);
  }
  count_methods(state, values);
}

void threaded(benchmark::internal::Benchmark* entry) { entry->Arg(1)->Arg(2)->UseRealTime(); }

BENCHMARK_CAPTURE(sweep, homogeneous, homogeneous_torso, Method::automatic)->Arg(1)->UseRealTime();
BENCHMARK_CAPTURE(sweep, each_frequency, homogeneous_torso, Method::series)->Arg(1)->UseRealTime();
BENCHMARK_CAPTURE(sweep, layered, layered_torso, Method::automatic)->Arg(1)->UseRealTime();
BENCHMARK_CAPTURE(field, map_2g45, homogeneous_torso, map, Polarisation::ez, 2.45e9)
    ->Arg(1)
    ->UseRealTime();
BENCHMARK_CAPTURE(field, map_60g, homogeneous_torso, map, Polarisation::ez, 60e9)->Apply(threaded);
BENCHMARK_CAPTURE(field, layered_map_2g45, layered_torso, map, Polarisation::ez, 2.45e9)
    ->Arg(1)
    ->UseRealTime();
BENCHMARK_CAPTURE(field, layered_map_60g, layered_torso, map, Polarisation::ez, 60e9)
    ->Arg(1)
    ->UseRealTime();
BENCHMARK_CAPTURE(method, Ez_series, Polarisation::ez, Method::series);
BENCHMARK_CAPTURE(method, Ez_extended, Polarisation::ez, Method::extended);
BENCHMARK_CAPTURE(method, Ez_watson, Polarisation::ez, Method::watson);
BENCHMARK_CAPTURE(method, Hz_series, Polarisation::hz, Method::series);
BENCHMARK_CAPTURE(method, Hz_extended, Polarisation::hz, Method::extended);
BENCHMARK_CAPTURE(method, Hz_watson, Polarisation::hz, Method::watson);
BENCHMARK(shadow)->Arg(100)->Arg(10000);

}  // namespace
}  // namespace creepwave::workloads
