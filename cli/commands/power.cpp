#include "creepwave/power.hpp"

#include "commands/commands.hpp"
#include "commands/oblique.hpp"
#include "commands/power_rows.hpp"
#include "creepwave/exposure.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/antenna_setting.hpp"
#include "inputs/dipole.hpp"
#include "inputs/setting.hpp"
#include "plot/chart.hpp"

namespace creepwave::cli {
namespace {

std::vector<OptionGroup> power_command_options() {
  OptionGroup source = source_options();
  source.options.insert(source.options.begin() + 1, dipole_option());
  return {body_options(), source, driven_antenna_options(),
          accuracy_options(false, DefaultTolerance::by_antenna), file_options()};
}

int write_axial_power(const Arguments& arguments) {
  if (arguments.has("plane-wave")) {
    require_body(arguments, "a plane wave gives its power to a body");
  }
  const Setting setting(arguments);
  const Options options = read_accuracy(arguments);
  const auto solve = [&](double frequency, std::size_t source) {
    const PowerBudget budget = power(setting.cylinder, setting.sources[source], frequency, options);
    return RegionPowers{concatenate(budget.absorbed, {budget.radiated}), budget.rel_err};
  };
  return write_powers(arguments, setting.body, setting.frequencies, options,
                      {.per_metre = true,
                       .outside = {arguments.has("plane-wave") ? "scattered" : "radiated"},
                       .axes = setting.axes(),
                       .solve = solve,
                       .count = setting.sources.size(),
                       .columns = {polarisation_column(setting.polarisations)},
                       .add_cells = [](std::size_t source, Row& row) { row.add(source); }});
}

int write_dipole_power(const Arguments& arguments) {
  const text::Sequence frequencies = read_frequencies(arguments);
  const AnyBody body = read_body(arguments, frequencies);
  const Dipole dipole = read_dipole(arguments, body);
  const Options options = read_accuracy(arguments);
  const std::string origin = arguments.origin("dipole");
  text::in_context(origin, [&] { validate_dipole(body, dipole, frequencies.highest(), {}); });
  text::in_context(origin + " (only --tx can have a capsule)", [&] {
    for (const double frequency : {frequencies.lowest(), frequencies.highest()}) {
      validate_antenna(body, Antenna{dipole}, frequency);
    }
  });
  const auto solve = [&](double frequency, std::size_t /*source*/) {
    const auto [found, warnings] = dipole_power(body, dipole, frequency, options);
    return RegionPowers{concatenate(found.absorbed, {found.radiated}), found.rel_err, warnings};
  };
  const std::string title = join_titles(describe(body), arguments.text("dipole"));
  return write_powers(arguments, body, frequencies, options,
                      {.outside = {"radiated"},
                       .axes = {{.name = "body", .names = {title}}, frequency_axis(frequencies)},
                       .solve = solve});
}

int write_antenna_power(Arguments& arguments) {
  const AntennaSetting setting(arguments);
  const ArrayPlaces& tx = setting.tx;
  const double watts = read_power(arguments);
  const bool has_metal = tx.has_impedance();
  const Options options = read_accuracy(arguments);
  const auto solve = [&](double frequency, std::size_t place) {
    const auto [found, warnings] = antenna_power(setting.body, tx[place], frequency, options);
    RegionPowers result{found.absorbed, found.rel_err, warnings};
    if (has_metal) {
      result.powers.push_back(found.ohmic);
    }
    result.powers.push_back(found.radiated);
    for (double& share : result.powers) {
      share *= watts;
    }
    return result;
  };
  using Names = std::vector<std::string>;
  return write_powers(
      arguments, setting.body, setting.frequencies, options,
      {.outside = has_metal ? Names{"antenna", "radiated"} : Names{"radiated"},
       .antenna_material = tx.has_board() ? "metal and substrate" : "metal",
       .axes = setting.axes(),
       .solve = solve,
       .count = tx.size(),
       .columns = tx.first().columns(),
       .add_cells = [&](std::size_t place, Row& row) { tx.first().add_cells(place, row); }});
}

int run_power(Arguments& arguments) {
  if (has_driven_antenna(arguments)) {
    return write_antenna_power(arguments);
  }
  if (is_oblique(arguments)) {
    return write_oblique_power(arguments);
  }
  return arguments.has("dipole") ? write_dipole_power(arguments) : write_axial_power(arguments);
}

}  // namespace

constinit const Command power_command{
    "power", "The power absorbed in each region, and radiated or scattered",
    R"(  creepwave power --freq 2.45GHz --body torso --pol Ez,Hz --source 17cm
  creepwave power --freq 1GHz:60GHz:60 --body arm --pol Ez --plane-wave 0 --strength 61.4 \
    --plot power.png
  creepwave power --freq 2.45GHz --body torso --tx wire-z:length=56mm,sigma=5.8e7@surface+5mm \
    --power 100mW --plot tissues.png)",
    power_command_options, run_power};

}  // namespace creepwave::cli
