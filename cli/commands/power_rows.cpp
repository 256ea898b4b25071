#include "commands/power_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "inputs/setting.hpp"
#include "plot/bar_chart.hpp"

namespace creepwave::cli {
namespace {

/// Each region of the body goes by its material, and by its own name too if that is shared.
Axis region_axis(const Column& region, const Column& material, std::size_t in_body) {
  Axis axis{.name = "region", .names = region.labels};
  for (std::size_t i = 0; i < in_body; ++i) {
    const std::string& name = material.labels[i];
    const bool is_shared = std::ranges::count(material.labels, name) > 1;
    axis.names[i] = is_shared ? fmt::format("{}: {}", region.labels[i], name) : name;
  }
  return axis;
}

Plot power_plot(const PowerSources& sources, const Axis& regions, const std::string& column) {
  const std::string label = sources.per_metre ? "Power (W/m)" : "Power (W)";
  const Lattice lattice(concatenate(sources.axes, {regions}));
  std::size_t bars = 1;
  for (const Axis& axis : sources.axes) {
    bars *= axis.prefers_panels ? 1 : axis.size();
  }
  if (bars <= most_bars_in_a_group) {
    return {{column}, [chart = BarChart(lattice), label](const PlotData& data) {
              return chart.draw(data[0], label);
            }};
  }
  return {{column}, [chart = CurveChart(lattice), label](const PlotData& data) {
            return chart.draw_amounts(data[0], label);
          }};
}

void tally_powers(const RegionPowers& found, const Column& region, double tolerance,
                  Report& report) {
  for (std::size_t i = 0; i < found.powers.size(); ++i) {
    report.check_accuracy(found.rel_err, tolerance);
    if (std::isinf(found.powers[i])) {
      warn(
          fmt::format("the power in {} is inf: a lossy medium that touches this source absorbs "
                      "without bound; put the source in a lossless layer",
                      region.labels[i]));
    }
  }
  give_warnings(found.warnings);
}

}  // namespace

int write_powers(const Arguments& arguments, const AnyBody& body, const text::Sequence& frequencies,
                 const Options& options, const PowerSources& sources) {
  Column region{"region", Column::Kind::label};
  Column material{"material", Column::Kind::label};
  const std::size_t in_body = body.interfaces().size();
  for (std::size_t r = 1; r <= in_body; ++r) {
    region.labels.push_back(r < in_body ? fmt::format("layer{}", r) : "core");
    material.labels.push_back(body.material_of(r).name());
  }
  region.labels = concatenate(region.labels, sources.outside);
  material.labels.resize(region.labels.size(), sources.antenna_material);
  material.labels.back() = "air";

  const std::string column = sources.per_metre ? "power_w_per_m" : "power_w";
  Report report(arguments,
                concatenate(concatenate({{"freq_hz", Column::Kind::repeating}}, sources.columns),
                            {region, material, {column}, {"rel_err"}, error_floor_column()}),
                {frequencies.size(), sources.count, region.labels.size()}, [&] {
                  return power_plot(sources, region_axis(region, material, in_body), column);
                });
  std::vector<RegionPowers> slots(Pipeline::slots());
  const auto compute = [&](std::size_t task, std::size_t slot) {
    slots[slot] = sources.solve(frequencies[task / sources.count].value, task % sources.count);
    // The rod of air that stands for free space has no row.
    std::vector<double>& powers = slots[slot].powers;
    powers.erase(powers.begin(), powers.end() - std::ssize(region.labels));
  };
  const auto write = [&](std::size_t task, std::size_t slot) {
    const RegionPowers& found = slots[slot];
    tally_powers(found, region, options.tolerance, report);
    double total = 0;
    for (const double power : found.powers) {
      total += std::isfinite(power) ? power : 0;
    }
    report.write(found.powers.size(), [&](std::size_t i, Row& row) {
      row.add(frequencies[task / sources.count].value);
      sources.add_cells(task % sources.count, row);
      row.add(i, i, found.powers[i], found.rel_err, total / 1000);
    });
  };
  Pipeline(options.threads).run(frequencies.size() * sources.count, compute, write);
  return report.finish();
}

}  // namespace creepwave::cli
