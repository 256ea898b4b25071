#include "inputs/exposure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <optional>

#include "commands/commands.hpp"
#include "commands/exposure_plot.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/antenna_setting.hpp"
#include "inputs/coil_drive.hpp"
#include "inputs/setting.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

std::vector<OptionGroup> exposure_command_options() {
  OptionGroup antenna = transmitter_options();
  std::ranges::find(antenna.options, "drive", &OptionSpec::name)->help =
      "For several --tx or a deck's feeds: the wave sent into each port, as size and phase, such "
      "as 1,1@90; or worst, for the highest value over every drive (default: equal waves, or a "
      "single deck's own voltages)";
  antenna.options.push_back(
      {"power", "POWER",
       "The power that all the ports accept while on, in W, mW, uW or dBm (default: 1W)"});
  return {body_options(),
          antenna,
          coil_drive_options(),
          exposure_options(),
          accuracy_options(false, DefaultTolerance::coarse),
          file_options()};
}

/// To 0.01 in size and whole degrees. A peak over drives is level, so that hardly changes it.
std::vector<Complex> rounded_to_read(std::vector<Complex> waves) {
  constexpr double step = std::numbers::pi / 180;
  for (Complex& wave : waves) {
    wave = std::polar(std::round(std::abs(wave) * 100) / 100,
                      std::round(std::arg(wave) / step) * step);
  }
  return waves;
}

void add_coil_cells(const ExposureRow& one, double allowed_watts, bool has_load, Row& row) {
  const auto current = [&](double watts) { return std::sqrt(2 * watts / one.coil->resistance); };
  row.add(one.watts, current(one.watts), current(allowed_watts));
  if (has_load) {
    row.add(one.watts * one.coil->efficiency, allowed_watts * one.coil->efficiency);
  }
}

class ExposureRun {
 public:
  explicit ExposureRun(Arguments& arguments)
      : arguments_(arguments),
        setting_(arguments, Drives::waves_or_worst),
        coil_(read_coil_drive(arguments, setting_)),
        cases_(setting_.count_held_cases()),
        options_(read_accuracy(arguments)),
        rules_(read_exposure_rules(arguments)),
        watts_(read_power(arguments)) {
    const std::vector<ExposureQuantity> asked = read_exposure_quantities(arguments);
    std::vector<ExposureQuantity> last;
    for (std::size_t index = 0; index < cases_; ++index) {
      const double frequency = frequency_of(index);
      const std::vector<ExposureQuantity> quantities =
          asked.empty() ? usual_quantities(frequency, rules_) : asked;
      give_warnings(limit_warnings(setting_.body, quantities, frequency, rules_));
      if (quantities != last || index + 1 == cases_) {
        give_warnings(validate_exposure(setting_.body, array_of(index), frequency, quantities));
        last = quantities;
      }
      first_rows_.push_back(rows_.size());
      for (const ExposureQuantity quantity : quantities) {
        add_row(index, quantity);
      }
    }
    first_rows_.push_back(rows_.size());
  }

  int run() {
    Report report(arguments_, columns(), {rows_.size()}, [&] { return plan_plot(); });
    const auto solve_case = [&](std::size_t index, std::size_t /*slot*/) { solve(index); };
    if (setting_.tx.seeks_worst_drive()) {
      // A column of text is as wide as its longest entry, so the rows wait for all the drives.
      Pipeline(options_.threads).run(cases_, solve_case, [](std::size_t, std::size_t) {});
      report.set_labels("drive", drive_labels(report.is_table()));
      for (std::size_t index = 0; index < cases_; ++index) {
        write(index, report);
      }
    } else {
      Pipeline(options_.threads)
          .run(cases_, solve_case,
               [&](std::size_t index, std::size_t /*slot*/) { write(index, report); });
    }
    return report.finish();
  }

 private:
  [[nodiscard]] double frequency_of(std::size_t index) const {
    return setting_.frequencies[index / setting_.tx.size()].value;
  }
  [[nodiscard]] AntennaArray array_of(std::size_t index) const {
    const std::size_t place = index % setting_.tx.size();
    return coil_ && coil_->rx ? AntennaArray({setting_.tx.first()[place], *coil_->rx})
                              : setting_.tx[place];
  }
  [[nodiscard]] std::span<ExposureRow> rows_of(std::size_t index) {
    return {&rows_[first_rows_[index]], first_rows_[index + 1] - first_rows_[index]};
  }

  void add_row(std::size_t index, ExposureQuantity quantity) {
    ExposureRow& row =
        rows_.emplace_back(ExposureRow{.index = index, .quantity = quantity, .watts = watts_});
    if (const std::optional<ExposureLimit> limit =
            exposure_limit(quantity, frequency_of(index), rules_)) {
      row.limit = limit->value;
      row.source = std::ranges::find(sources_, limit->source) - sources_.begin();
      if (row.source == sources_.size()) {
        sources_.emplace_back(limit->source);
      }
    }
  }

  [[nodiscard]] std::vector<Column> columns() const {
    Column quantity{"quantity", Column::Kind::label};
    Column unit{"unit", Column::Kind::label};
    for (const ExposureQuantity one : exposure_quantities) {
      quantity.labels.emplace_back(to_string(one));
      unit.labels.emplace_back(unit_of(one));
    }
    std::vector<Column> result = concatenate(
        setting_.columns(), {quantity,
                             {"value"},
                             unit,
                             {"rho_m"},
                             {"phi_deg"},
                             {ThirdCoordinate(setting_.body).column},
                             {"limit"},
                             {"max_power_dbm"},
                             {"rel_err"},
                             {"side_m"},
                             {"limit_source", Column::Kind::label, sources_},
                             {"part", Column::Kind::label, {std::string(part_name(arguments_))}}});
    if (setting_.tx.seeks_worst_drive()) {
      result.push_back({"drive", Column::Kind::label});
    }
    if (coil_) {
      result.insert(result.end(), {{"power_w"}, {"current_a"}, {"max_current_a"}});
    }
    if (coil_ && coil_->rx) {
      result.insert(result.end(), {{"delivered_w"}, {"max_delivered_w"}});
    }
    return result;
  }

  [[nodiscard]] std::vector<std::string> drive_labels(bool is_for_reading) const {
    std::vector<std::string> labels(rows_.size());
    std::ranges::transform(rows_, labels.begin(), [&](const ExposureRow& row) {
      return format_drive(is_for_reading ? rounded_to_read(row.worst_waves) : row.worst_waves);
    });
    return labels;
  }

  [[nodiscard]] Plot plan_plot() const {
    if (cases_ == 1) {
      return exposure_map_plot(setting_, rows_, rules_.duty_cycle, options_.threads);
    }
    return exposure_sweep_plot(
        setting_, rows_, arguments_.has("power") ? std::optional(watts_) : std::nullopt, coil_);
  }

  void solve(std::size_t index) {
    const std::span<ExposureRow> rows = rows_of(index);
    std::vector<ExposureQuantity> quantities(rows.size());
    std::ranges::transform(rows, quantities.begin(), &ExposureRow::quantity);
    if (coil_) {
      const auto solved = std::make_shared<const CoilExposure>(
          coil_exposure(setting_.body, setting_.tx.first()[index % setting_.tx.size()], coil_->rx,
                        frequency_of(index), quantities, options_)
              .value);
      for (std::size_t i = 0; i < rows.size(); ++i) {
        rows[i].peak = solved->peaks[i];
        rows[i].watts = coil_->watts(*solved);
        rows[i].coil = solved;
      }
      return;
    }
    if (setting_.tx.seeks_worst_drive()) {
      const std::vector<WorstExposure> worst =
          worst_exposure(setting_.body, array_of(index), frequency_of(index), quantities, options_)
              .value;
      for (std::size_t i = 0; i < rows.size(); ++i) {
        rows[i].peak = worst[i].peak;
        rows[i].worst_waves = worst[i].waves;
      }
      return;
    }
    const std::vector<ExposurePeak> peaks =
        peak_exposure(setting_.body, array_of(index), frequency_of(index), quantities, options_)
            .value;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i].peak = peaks[i];
    }
  }

  void write(std::size_t index, Report& report) {
    const std::span<ExposureRow> rows = rows_of(index);
    for (const ExposureRow& one : rows) {
      report.check_accuracy(one.peak.rel_err, options_.tolerance);
    }
    report.write(rows.size(), [&](std::size_t i, Row& row) {
      const auto& [value, place, side, rel_err] = rows[i].peak;
      const auto quantity = static_cast<int>(rows[i].quantity);
      const bool has_limit = !std::isnan(rows[i].limit);
      const double allowed = has_limit ? allowed_power(rows[i].quantity, std::max(value, 0.0),
                                                       frequency_of(index), rules_)
                                       : NAN;
      setting_.add_cells(index / setting_.tx.size(), index % setting_.tx.size(), row);
      row.add(quantity, rows[i].watts * rules_.duty_cycle * value, quantity,
              setting_.body.radius_of(place), place.phi * 180 / std::numbers::pi,
              ThirdCoordinate(setting_.body).cell_at(place), rows[i].limit,
              10 * std::log10(allowed) + 30, rel_err, side, rows[i].source, 0);
      if (setting_.tx.seeks_worst_drive()) {
        row.add(first_rows_[index] + i);
      }
      if (coil_) {
        add_coil_cells(rows[i], allowed, coil_->rx.has_value(), row);
      }
    });
  }

  const Arguments& arguments_;
  AntennaSetting setting_;
  std::optional<CoilDrive> coil_;
  std::size_t cases_;
  Options options_;
  ExposureRules rules_;
  double watts_;
  std::vector<std::string> sources_{"none"};
  std::vector<ExposureRow> rows_;
  /// Of each case, and then the end.
  std::vector<std::size_t> first_rows_;
};

}  // namespace

constinit const Command exposure_command{
    "exposure", "The peak SAR or power density, and the power that the limits allow",
    R"(  A dipole on the chest, with the map over the skin:
    creepwave exposure --freq 2.45GHz --body torso --tx wire-z:length=56mm@surface+5mm \
      --power 100mW --plot sar.png
  The power allowed on the wrist by the FCC, against height:
    creepwave exposure --freq 2.45GHz --body arm --limits fcc --part limb --duty 20% \
      --tx wire-z:length=56mm@surface+2mm:surface+20mm:10 --plot allowed.png
  Two dipoles, however they are driven:
    creepwave exposure --freq 2.45GHz --body torso --tx wire-z:length=56mm@surface+5mm \
      --tx wire-z:length=56mm@surface+5mm,10 --drive worst
  A coil that delivers 10 mW to an implant's:
    creepwave exposure --freq 13.56MHz --body arm --part limb --tol 1e-2 --delivered 10mW \
      --tx spiral-rho:diameter=20mm,turns=3,pitch=1mm,sigma=5.8e7@surface+5mm \
      --rx loop-rho:diameter=12mm,radius=0.1mm,sigma=5.8e7,coat=0.1mm,coat-eps=2.1@surface-1cm
  An implant:
    creepwave exposure --freq 403MHz --body torso --tx magnetic-z@12cm --tx-capsule 4mm \
      --power 1mW --quantity sar_1g,sar_10g

This is an estimate for design, not a test of compliance.)",
    exposure_command_options, [](Arguments& arguments) {
      require_body(arguments, "exposure is what a body absorbs");
      return ExposureRun(arguments).run();
    }};

}  // namespace creepwave::cli
