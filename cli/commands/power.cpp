#include "creepwave/power.hpp"

#include <fmt/format.h>

#include <cmath>

#include "commands/commands.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/setting.hpp"
#include "output/report.hpp"
#include "plot/chart.hpp"

namespace creepwave::cli {
namespace {

std::vector<OptionGroup> power_command_options() {
  return {body_options(), source_options(), accuracy_options(false), file_options()};
}

int run_power(Arguments& arguments) {
  const Setting setting(arguments);
  const Options accuracy = read_accuracy(arguments);

  Column region{"region", Column::Kind::label};
  Column material{"material", Column::Kind::label};
  for (const Layer& layer : setting.body.layers()) {
    region.labels.push_back(fmt::format("layer{}", region.labels.size() + 1));
    material.labels.push_back(layer.material.name());
  }
  region.labels.insert(region.labels.end(),
                       {"core", arguments.has("plane-wave") ? "scattered" : "radiated"});
  material.labels.insert(material.labels.end(), {setting.body.core().name(), "air"});

  const auto plan_power_plot = [&] {
    const CurveChart chart(
        Lattice(concatenate(setting.axes(), {{.name = "region", .names = region.labels}})));
    return Plot{{"power_w_per_m"}, [chart](const PlotData& data) {
                  return chart.draw_amounts(data[0], "Power (W/m)");
                }};
  };
  Report report(
      arguments, concatenate(setting.columns(), {region, material, {"power_w_per_m"}, {"rel_err"}}),
      {setting.frequencies.size(), setting.sources.size(), region.labels.size()}, plan_power_plot);
  const std::size_t sources = setting.sources.size();
  std::vector<PowerBudget> budgets(Pipeline::slots());
  const auto compute = [&](std::size_t task, std::size_t slot) {
    budgets[slot] = power(setting.body, setting.sources[task % sources],
                          setting.frequencies[task / sources].value, accuracy);
  };
  const auto write = [&](std::size_t task, std::size_t slot) {
    const PowerBudget& budget = budgets[slot];
    const std::vector<double> powers = concatenate(budget.absorbed, {budget.radiated});
    for (std::size_t i = 0; i < powers.size(); ++i) {
      report.check_accuracy(budget.rel_err, accuracy.tolerance);
      if (std::isinf(powers[i])) {
        warn(
            fmt::format("the power in {} is inf: a lossy medium that touches this source absorbs "
                        "without bound; put the source in a lossless layer",
                        region.labels[i]));
      }
    }
    report.write(powers.size(), [&](std::size_t i, Row& row) {
      row.add(setting.frequencies[task / sources].value, task % sources, i, i, powers[i],
              budget.rel_err);
    });
  };
  Pipeline(accuracy.threads).run(setting.frequencies.size() * sources, compute, write);
  return report.finish();
}

}  // namespace

constinit const Command power_command{
    "power", "The power absorbed in each region, and radiated or scattered",
    R"(  creepwave power --freq 2.45GHz --body torso --pol Ez,Hz --source 17cm
  creepwave power --freq 1GHz:60GHz:60 --body arm --pol Ez --plane-wave 0 --strength 61.4 \
    --plot power.png)",
    power_command_options, run_power};

}  // namespace creepwave::cli
