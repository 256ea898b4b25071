#include <algorithm>
#include <cmath>

#include "commands/commands.hpp"
#include "creepwave/power.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/observers.hpp"
#include "inputs/setting.hpp"
#include "plot/chart.hpp"

namespace creepwave::cli {
namespace {

constexpr std::size_t block_angles = 1 << 18;

std::vector<OptionGroup> surface_command_options() {
  return {body_options(),
          source_options(),
          {"Observers",
           {{"phi", "VALUES", "Angles on the surface, in degrees unless they end in rad",
             "-180:180:361"}}},
          accuracy_options(false),
          file_options()};
}

Plot plan_surface_plot(const Setting& setting, const text::Sequence& angles) {
  const CurveChart chart(Lattice(concatenate(setting.axes(), {angle_axis(angles)})));
  return {{"local_w_per_m2", "averaged_w_per_m2"}, [chart](const PlotData& data) {
            const std::string label = "Absorbed power density (W/m²); dashed: over 2 cm";
            Figure figure = chart.draw_amounts(data[0], label);
            add_dashed(figure, chart.draw_amounts(data[1], label));
            return figure;
          }};
}

int run_surface(Arguments& arguments) {
  require_body(arguments, "this power flows in through a body's surface");
  const Setting setting(arguments);
  const text::Sequence angles = read_angles(arguments, "phi");
  const Options accuracy = read_accuracy(arguments);

  Report report(
      arguments,
      concatenate(setting.columns(), {{"phi_deg", Column::Kind::repeating},
                                      {"local_w_per_m2"},
                                      {"averaged_w_per_m2"},
                                      {"rel_err"}}),
      {setting.frequencies.size(), setting.sources.size(), angles.size()},
      [&] { return plan_surface_plot(setting, angles); }, accuracy.threads);
  setting.for_each_case([&](double frequency, std::size_t s) {
    for (std::size_t first = 0; first < angles.size(); first += block_angles) {
      std::vector<double> phi(std::min(block_angles, angles.size() - first));
      for (std::size_t i = 0; i < phi.size(); ++i) {
        phi[i] = text::to_radians(angles[first + i]);
      }
      const std::vector<SurfacePower> densities =
          absorbed_power_density(setting.cylinder, setting.sources[s], frequency, phi, accuracy);
      for (std::size_t i = 0; i < phi.size(); ++i) {
        if (std::isnan(densities[i].averaged)) {
          warn(
              "the source is on the surface, so the power density is nan on it, and so is the "
              "mean over any arc that holds it");
        } else {
          report.check_accuracy(densities[i].rel_err, accuracy.tolerance);
        }
      }
      report.write(phi.size(), [&](std::size_t i, Row& row) {
        row.add(frequency, s, text::to_degrees(angles[first + i]), densities[i].local,
                densities[i].averaged, densities[i].rel_err);
      });
    }
  });
  return report.finish();
}

}  // namespace

constinit const Command surface_command{
    "surface", "The absorbed power density along the surface, local and over 2 cm of arc",
    R"(  creepwave surface --freq 28GHz --body head --pol Ez,Hz --source 9.5cm --phi -60:60:241
  creepwave surface --freq 60GHz --body torso --pol Hz --plane-wave 0 --strength 86.8 \
    --plot surface.png)",
    surface_command_options, run_surface};

}  // namespace creepwave::cli
