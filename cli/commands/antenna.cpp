#include "creepwave/antenna.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "commands/antenna_plot.hpp"
#include "commands/commands.hpp"
#include "creepwave/jobs.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/antenna.hpp"
#include "inputs/setting.hpp"
#include "output/reflection.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

std::vector<OptionGroup> antenna_command_options() {
  OptionSpec tx = transmitter_options().options.front();
  tx.help =
      "wire-z:length=56mm,radius=0.5mm,gap=1.4mm,sigma=5.8e7, or -phi or -rho; "
      "loop-rho:diameter=30mm, or -phi or -z; or FILE.nec; with any of ,tilt=90 ,turn=30 and a "
      "deck's ,SYMBOL=VALUE. PLACE is RHO[,PHI[,Z]], as in surface+5mm, clear+5mm for the gap that "
      "it leaves, or surface+2mm:surface+20mm:10 for a sweep over height";
  return {body_options(),
          {"Antenna", {tx, port_option(), convention_option()}},
          accuracy_options(false, DefaultTolerance::coarse),
          file_options()};
}

GivenAntenna read_wire_antenna(Arguments& arguments) {
  GivenAntenna tx(arguments, "tx");
  if (!tx.has_impedance()) {
    arguments.refuse("tx", fmt::format("{} is a point antenna, which has no impedance; give a wire "
                                       "such as wire-z:length=56mm, a loop or a deck, or use "
                                       "`power` for its efficiency",
                                       text::quote(tx.name())));
  }
  return tx;
}

Resonance nearest_resonance(const std::vector<Resonance>& resonances, double frequency) {
  const auto distance = [&](const Resonance& one) { return std::abs(one.frequency - frequency); };
  return resonances.empty() ? Resonance{NAN, NAN, 0} : std::ranges::min(resonances, {}, distance);
}

/// "2.312 GHz (R = 45.1 ohm)", to the digits that its error leaves.
std::string describe_resonances(const std::vector<Resonance>& resonances) {
  std::string words;
  for (const auto& [frequency, resistance, rel_err] : resonances) {
    const int digits = static_cast<int>(std::clamp(std::ceil(-std::log10(rel_err)), 3.0, 9.0));
    const double rounded = std::stod(fmt::format("{:.{}g}", frequency, digits));
    words += fmt::format("{}{} (R = {:.3g} ohm)", words.empty() ? "" : ", ",
                         text::format_frequency(rounded), resistance);
  }
  return words.empty() ? "none in this sweep" : words;
}

class AntennaRun {
 public:
  explicit AntennaRun(Arguments& arguments)
      : arguments_(arguments),
        setting_(arguments, read_wire_antenna(arguments)),
        cases_(setting_.count_held_cases()),
        options_(read_accuracy(arguments)),
        convention_{read_convention(arguments).engineering || writes_touchstone(arguments)},
        z0_(read_port_resistance(arguments)),
        is_sweep_(setting_.frequencies.size() > 1) {}

  int run() {
    Report report(
        arguments_, columns(), {cases_}, [&] { return antenna_plot(setting_.axes(), z0_); },
        options_.threads,
        {{"s11_re"}, z0_, "! creepwave: the antenna beside the body, with exp(+j w t).\n"});
    if (writes_touchstone(arguments_) && setting_.tx.size() != 1) {
      arguments_.refuse("output", "a Touchstone file holds one antenna; give it one place");
    }
    check_touchstone_frequencies(arguments_, setting_.frequencies);
    solve();
    const std::size_t places = setting_.tx.size();
    for (std::size_t i = 0; i < cases_; ++i) {
      tally(sweep_at(i % places), i / places, report);
    }
    report.write(cases_, [&](std::size_t i, Row& row) { fill(i / places, i % places, row); });
    tell_resonances();
    return report.finish();
  }

 private:
  struct Solved {
    WithWarnings<AntennaSweep> sweep;
    double clearance = 0;
  };

  [[nodiscard]] std::vector<Column> columns() const {
    std::vector<Column> result = setting_.columns();
    for (const char* name :
         {"r_ohm", "x_ohm", "s11_db", "efficiency", "rel_err", "efficiency_rel_err", "s11_re",
          "s11_im", "free_r_ohm", "free_x_ohm", "free_s11_db", "free_efficiency", "free_rel_err"}) {
      result.push_back({name});
    }
    if (is_sweep_) {
      result.insert(result.end(), {{"resonance_hz"}, {"free_resonance_hz"}, {"resonance_rel_err"}});
    }
    return concatenate(
        result, {{"vswr"},
                 {"return_loss_db"},
                 {.name = "clearance_m", .is_asked_for = !setting_.body.interfaces().empty()}});
  }

  /// The body is the same at every phi and z, so each radius is solved once.
  void solve() {
    std::vector<double> band(setting_.frequencies.size());
    for (std::size_t f = 0; f < band.size(); ++f) {
      band[f] = setting_.frequencies[f].value;
    }
    for (std::size_t place = 0; place < setting_.tx.size(); ++place) {
      if (sweeps_.try_emplace(setting_.tx.place(place).rho).second) {
        solved_places_.push_back(place);
      }
    }
    for_each_job(solved_places_.size(), options_.threads, [&](std::size_t job) {
      const PlacedAntenna antenna = setting_.tx[solved_places_[job]];
      // To a picometre, which drops what the subtractions round.
      sweeps_.at(antenna.place().rho) = {
          sweep_antenna(setting_.body, antenna, band, options_),
          std::round(antenna.clearance(setting_.body) * 1e12) / 1e12};
    });
    for (const auto& [rho, solved] : sweeps_) {
      give_warnings(solved.sweep.warnings);
    }
  }

  [[nodiscard]] const AntennaSweep& sweep_at(std::size_t place) const {
    return sweeps_.at(setting_.tx.place(place).rho).sweep.value;
  }

  void tally(const AntennaSweep& sweep, std::size_t f, Report& report) const {
    const auto check = [&](double rel_err, std::string_view what, std::string_view column) {
      if (!(rel_err <= options_.tolerance)) {
        report.note_miss(
            fmt::format("{} missed the tolerance; the column {} shows which", what, column));
      }
    };
    report.check_accuracy(sweep.on_body[f].rel_err, options_.tolerance);
    check(sweep.on_body[f].efficiency_rel_err, "an efficiency", "efficiency_rel_err");
    const Feedpoint& free = sweep.in_free_space[f];
    for (const double rel_err : {free.rel_err, free.efficiency_rel_err}) {
      check(rel_err, "a value in free space", "free_rel_err");
    }
    for (const auto* resonances : {&sweep.resonances, &sweep.free_resonances}) {
      check(nearest_resonance(*resonances, setting_.frequencies[f].value).rel_err, "a resonance",
            "resonance_rel_err");
    }
  }

  void fill(std::size_t f, std::size_t place, Row& row) const {
    const AntennaSweep& sweep = sweep_at(place);
    const Feedpoint& feed = sweep.on_body[f];
    const Feedpoint& free = sweep.in_free_space[f];
    setting_.add_cells(f, place, row);
    row.add(feed.resistance, feed.reactance, decibels(feed.reflection(z0_)), feed.efficiency,
            feed.rel_err, feed.efficiency_rel_err, convention_(feed.reflection(z0_)));
    row.add(free.resistance, free.reactance, decibels(free.reflection(z0_)), free.efficiency,
            std::max(free.rel_err, free.efficiency_rel_err));
    if (is_sweep_) {
      const double frequency = setting_.frequencies[f].value;
      const Resonance own = nearest_resonance(sweep.resonances, frequency);
      const Resonance alone = nearest_resonance(sweep.free_resonances, frequency);
      row.add(own.frequency, alone.frequency, std::max(own.rel_err, alone.rel_err));
    }
    row.add(vswr(feed.resistance, feed.reactance, z0_),
            return_loss(feed.resistance, feed.reactance, z0_),
            sweeps_.at(setting_.tx.place(place).rho).clearance);
  }

  /// For many heights the column says enough.
  void tell_resonances() const {
    constexpr std::size_t most_lines = 12;
    const bool has_any = std::ranges::any_of(sweeps_, [](const auto& entry) {
      const AntennaSweep& sweep = entry.second.sweep.value;
      return !sweep.resonances.empty() || !sweep.free_resonances.empty();
    });
    if (!has_any || solved_places_.size() > most_lines) {
      return;
    }
    for (const std::size_t place : solved_places_) {
      if (!setting_.body.interfaces().empty()) {
        say(fmt::format("resonance at {}: {}", setting_.tx.describe(place),
                        describe_resonances(sweep_at(place).resonances)));
      }
    }
    say("resonance in free space: " + describe_resonances(sweep_at(0).free_resonances));
  }

  const Arguments& arguments_;
  AntennaSetting setting_;
  std::size_t cases_;
  Options options_;
  Convention convention_;
  double z0_;
  bool is_sweep_;
  /// By the radius of the antenna's place.
  std::map<double, Solved> sweeps_;
  std::vector<std::size_t> solved_places_;
};

}  // namespace

constinit const Command antenna_command{
    "antenna", "A wire antenna's impedance, match and efficiency beside the body",
    R"(  How the body detunes a dipole:
    creepwave antenna --freq 2GHz:3GHz:41 --body torso --tx wire-z:length=56mm@surface+5mm \
      --plot band.png
  Against height:
    creepwave antenna --freq 2.45GHz --body arm --plot height.png \
      --tx loop-rho:diameter=40mm,radius=0.25mm,sigma=5.8e7@surface+2mm:surface+30mm:15
  A NEC deck, at the frequencies of its FR card, as a Touchstone file:
    creepwave antenna --body torso --tx design.nec@surface+10mm --output design.s1p)",
    antenna_command_options, [](Arguments& arguments) { return AntennaRun(arguments).run(); }};

}  // namespace creepwave::cli
