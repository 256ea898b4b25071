#include <algorithm>

#include "commands/commands.hpp"
#include "commands/field_plot.hpp"
#include "creepwave/poles.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/pole_count.hpp"
#include "plot/chart.hpp"

namespace creepwave::cli {
namespace {

constexpr std::size_t block_rows = 1 << 18;

std::vector<OptionGroup> waves_command_options() {
  const OptionGroup own{
      "Waves",
      {pole_count_option(),
       tolerance_option(),
       {"angular-factor", "",
        "Give only each wave's factor in angle, Ellis's (12), without its strength", "",
        Arity::flag}}};
  return {body_options(), source_options(false), observer_options(), own, file_options()};
}

Plot plan_waves_plot(const Setting& setting, const Observers& observers, int count, bool angular) {
  const CurveChart chart(Lattice(
      concatenate(concatenate(setting.axes(), observer_axes(observers)), {pole_axis(count)})));
  const std::string label =
      std::string(angular ? "Angular factor (dB)" : "Wave (dB re 1 V/m or 1 A/m)") +
      "; dashed: clockwise";
  return {{"anticlockwise_db", "clockwise_db"}, [chart, label](const PlotData& data) {
            Figure figure = chart.draw_levels(data[0], label);
            add_dashed(figure, chart.draw_levels(data[1], label));
            return figure;
          }};
}

int run_waves(Arguments& arguments) {
  require_body(arguments, "creeping waves run round a body");
  const Setting setting(arguments);
  const Observers observers(arguments, setting.body);
  observers.validate(setting.cylinder, setting.sources.front(), setting.frequencies);
  const int count = read_pole_count(arguments);
  const double tolerance = read_tolerance(arguments);
  const auto waves_a_point = static_cast<std::size_t>(count);
  const bool angular = arguments.flag("angular-factor");

  Report report(
      arguments,
      concatenate(concatenate(setting.columns(), observers.columns()),
                  {{"index", Column::Kind::integer},
                   {"nu_re", Column::Kind::repeating},
                   {"nu_im", Column::Kind::repeating},
                   {"anticlockwise_re"},
                   {"anticlockwise_im"},
                   {"anticlockwise_db"},
                   {"clockwise_re"},
                   {"clockwise_im"},
                   {"clockwise_db"},
                   {"db"},
                   {"rel_err"}}),
      {setting.frequencies.size(), setting.sources.size(), observers.size(), waves_a_point},
      [&] { return plan_waves_plot(setting, observers, count, angular); });
  const std::size_t step = block_rows / waves_a_point;
  setting.for_each_case([&](double frequency, std::size_t s) {
    const auto& source = std::get<LineSource>(setting.sources[s]);
    for (std::size_t first = 0; first < observers.size(); first += step) {
      std::vector<Point> points(std::min(step, observers.size() - first));
      for (std::size_t p = 0; p < points.size(); ++p) {
        points[p] = observers[first + p].point;
      }
      const std::vector<CreepingWave> waves = (angular ? angular_factors : creeping_waves)(
          setting.cylinder, source, frequency, points, count);
      for (const CreepingWave& wave : waves) {
        report.check_accuracy(wave.rel_err, tolerance);
      }
      report.write(waves.size(), [&](std::size_t i, Row& row) {
        const Observer observer = observers[first + i / waves_a_point];
        const CreepingWave& wave = waves[i];
        row.add(frequency, s);
        observers.add_cells(observer, row);
        row.add(i % waves_a_point + 1, setting.convention(wave.order),
                setting.convention(wave.anticlockwise), decibels(wave.anticlockwise),
                setting.convention(wave.clockwise), decibels(wave.clockwise),
                decibels(wave.anticlockwise + wave.clockwise), wave.rel_err);
      });
    }
  });
  return report.finish();
}

}  // namespace

constinit const Command waves_command{
    "waves", "The Watson series term by term, with the two ways round the body apart",
    R"(  creepwave waves --freq 30GHz --radius 16cm --material skin_dry --pol Hz \
    --source 17cm --rho 18cm --phi 0:180:181 --count 5 --plot waves.png)",
    waves_command_options, run_waves};

}  // namespace creepwave::cli
