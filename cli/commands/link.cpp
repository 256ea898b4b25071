#include "creepwave/link.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "commands/commands.hpp"
#include "commands/places_plot.hpp"
#include "creepwave/on_source.hpp"
#include "inputs/accuracy.hpp"
#include "inputs/dipole.hpp"
#include "inputs/setting.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

std::vector<OptionGroup> link_command_options() {
  OptionGroup places = place_options();
  places.title = "The receiver's places, if --rx has none";
  for (OptionSpec& option : places.options) {
    option.fallback = {};  // a saved scenario would hold it, beside the place in --rx
  }
  return {
      body_options(),
      {"Antennas",
       {{"tx", "DIPOLE@PLACE",
         "The transmitter, such as electric-rho@16.5cm or magnetic:0,1,1@16.5cm,90,20cm"},
        {"rx", "DIPOLE[@PLACE]", "The receiver. Its rho, phi and z may each be first:last:count"},
        {"tx-capsule", "RADIUS",
         "The air-filled sphere round an antenna in tissue, which needs one", "0"},
        {"rx-capsule", "RADIUS", "The same for the receiver", "0"},
        {"power", "POWER", "The transmit power in W, mW, uW or dBm; adds the received power"},
        convention_option()}},
      places,
      accuracy_options(false),
      file_options()};
}

double parse_power(std::string_view text) {
  const std::string_view given = text::trim(text);
  const std::size_t digits = text::number_length(given);
  const std::string_view unit = text::trim(given.substr(digits));
  const double number = text::to_real(given.substr(0, digits)).value_or(NAN);
  const std::string word = text::lower(unit);
  const double watts = word == "dbm"                    ? std::pow(10, number / 10 - 3)
                       : word == "w"                    ? number
                       : word == "uw"                   ? number / 1e6
                       : word == "mw" && unit[0] == 'm' ? number / 1e3
                                                        : NAN;
  if (!(watts > 0 && std::isfinite(watts))) {
    throw InputError(
        fmt::format("{} is not a power; give a positive one in W, mW or uW, or a level in dBm",
                    text::quote(text)));
  }
  return watts;
}

std::string kind_of(const Arguments& arguments, std::string_view name) {
  const std::string value = arguments.text(name);
  return value.substr(0, value.find('@'));
}

Antenna read_antenna(const Arguments& arguments, const std::string& name) {
  return {
      arguments.read(
          name, [](std::string_view text) { return parse_dipole(text.substr(0, text.find('@'))); }),
      arguments.read(name + "-capsule", [](std::string_view text) {
        return text::parse_quantity(text, text::Dimension::length).value;
      })};
}

std::string place_of(const Arguments& arguments, std::string_view name) {
  const std::string value = arguments.text(name);
  if (value.find('@') == std::string::npos) {
    arguments.refuse(
        name,
        fmt::format("{} has no place; write DIPOLE@RHO[,PHI[,Z]], as in electric-rho@16.5cm,90",
                    text::quote(value)));
  }
  return value.substr(value.find('@') + 1);
}

/// A place after @ stands for the options --rho, --phi and --z.
Places read_receivers(Arguments& arguments) {
  const bool has_own = arguments.text("rx").find('@') != std::string::npos;
  for (const OptionSpec& option : place_options().options) {
    if (arguments.has(option.name)) {
      if (has_own) {
        arguments.refuse(option.name, "--rx has a place of its own; keep one");
      }
      if (arguments.has("rho") && !arguments.has("phi")) {
        arguments.set("phi", {"0"}, "--phi");
      }
      return Places(arguments);
    }
  }
  const std::string place = place_of(arguments, "rx");
  if (place.find(':') == std::string::npos) {
    text::in_context(arguments.origin("rx"), [&] { return parse_place(place); });
  }
  const std::vector<std::string_view> parts = text::split(place, ',');
  const std::array names{"rho", "phi", "z"};
  if (parts.size() > names.size()) {
    arguments.refuse("rx",
                     fmt::format("{} is not a place; write RHO[,PHI[,Z]]", text::quote(place)));
  }
  Arguments spelt_out = arguments;
  spelt_out.set("phi", {"0"}, arguments.origin("rx"));
  for (std::size_t i = 0; i < parts.size(); ++i) {
    spelt_out.set(names[i], {std::string(parts[i])}, arguments.origin("rx"));
  }
  return Places(spelt_out);
}

void check_touchstone(const Arguments& arguments, const Cylinder& body,
                      const text::Sequence& frequencies, const Places& places, Point3 transmitter) {
  if (places.size() != 1 || is_on_source(body, transmitter, places[0])) {
    arguments.refuse(
        "output",
        "a Touchstone file holds one link; give the receiver one place, away from the transmitter");
  }
  for (std::size_t f = 1; f < frequencies.size(); ++f) {
    if (frequencies[f].value <= frequencies[f - 1].value) {
      arguments.refuse("freq", "a Touchstone file needs rising frequencies; put them in order");
    }
  }
}

void tally_link(const Link& link, double tolerance, Report& report) {
  if (!(link.efficiency_rel_err <= tolerance)) {
    report.note_miss(
        "an efficiency missed the tolerance; the column efficiency_rel_err shows which");
  }
  if (std::isnan(link.path_gain)) {
    warn("a receiver is at the transmitter's own place, where the gain is nan");
    return;
  }
  report.check_accuracy(link.rel_err, tolerance);
}

/// How many frequencies share one sweep, whose rows are held until it ends. Rows go out frequency
/// by frequency, so places in several blocks leave room for only one.
std::size_t sweep_length(const Places& places) {
  constexpr std::size_t most_links = 1 << 18;
  constexpr std::size_t most_frequencies = 1 << 12;
  return places.size() > Places::block_places
             ? 1
             : std::min(most_frequencies, most_links / std::max<std::size_t>(1, places.size()));
}

int run_link(Arguments& arguments) {
  const text::Sequence frequencies = read_frequencies(arguments);
  const Cylinder body = read_body(arguments, frequencies);
  Antenna tx = read_antenna(arguments, "tx");
  const std::string tx_place = place_of(arguments, "tx");
  tx.dipole.position =
      text::in_context(arguments.origin("tx"), [&] { return parse_position(tx_place); });
  const Antenna rx = read_antenna(arguments, "rx");
  const Places places = read_receivers(arguments);
  const Options options = read_accuracy(arguments);
  const Convention convention{read_convention(arguments).engineering ||
                              writes_touchstone(arguments)};
  const double watts = arguments.has("power") ? arguments.read("power", parse_power) : 0;
  if (body.boundary() == Boundary::impedance) {
    arguments.refuse("boundary", "a link needs the exact boundary");
  }
  const auto origin = [&](const std::string& end) {
    const std::string capsule = end + "-capsule";
    return arguments.origin(end) +
           (arguments.has(capsule) ? " and " + arguments.origin(capsule) : "");
  };
  for (const double frequency : {frequencies.lowest(), frequencies.highest()}) {
    text::in_context(origin("tx"), [&] { validate_links(body, tx, rx, {}, frequency, options); });
    places.for_each_block([&](std::size_t /*first*/, const std::vector<Point3>& points) {
      text::in_context(origin("rx"),
                       [&] { validate_links(body, tx, rx, points, frequency, options); });
    });
  }
  if (writes_touchstone(arguments)) {
    check_touchstone(arguments, body, frequencies, places, tx.dipole.position);
  }

  std::vector<Column> columns =
      concatenate(concatenate({{"freq_hz", Column::Kind::repeating}}, places.columns()),
                  {{"path_gain_db"},
                   {"rel_err"},
                   {"s21_re"},
                   {"s21_im"},
                   {"tx_efficiency"},
                   {"rx_efficiency"},
                   {"efficiency_rel_err"}});
  if (watts > 0) {
    columns.insert(columns.end(), {{"rx_power_w"}, {"rx_power_dbm"}});
  }
  Report report(
      arguments, columns, {frequencies.size(), places.size()},
      [&] {
        return places_plot(body, frequencies, tx.dipole.position, places,
                           kind_of(arguments, "tx") + " to " + kind_of(arguments, "rx"),
                           "path_gain_db", "Path gain (dB)");
      },
      options.threads);
  const auto write = [&](double frequency, std::size_t first, const std::vector<Link>& found) {
    for (const Link& link : found) {
      tally_link(link, options.tolerance, report);
    }
    report.write(found.size(), [&](std::size_t i, Row& row) {
      const Link& link = found[i];
      row.add(frequency);
      places.add_cells(first + i, row);
      row.add(decibels(link.s21), link.rel_err, convention(link.s21), link.tx_efficiency,
              link.rx_efficiency, link.efficiency_rel_err);
      if (watts > 0) {
        row.add(watts * link.path_gain, 10 * std::log10(watts) + 30 + decibels(link.s21));
      }
    });
  };
  const std::size_t length = sweep_length(places);
  for (std::size_t start = 0; start < frequencies.size(); start += length) {
    std::vector<double> band(std::min(length, frequencies.size() - start));
    for (std::size_t f = 0; f < band.size(); ++f) {
      band[f] = frequencies[start + f].value;
    }
    places.for_each_block([&](std::size_t first, const std::vector<Point3>& points) {
      const std::vector<std::vector<Link>> found = sweep_links(body, tx, rx, points, band, options);
      for (std::size_t f = 0; f < band.size(); ++f) {
        write(band[f], first, found[f]);
      }
    });
  }
  return report.finish();
}

}  // namespace

constinit const Command link_command{
    "link", "The path gain between two small, matched antennas on or in the body",
    R"(  From chest to back:
    creepwave link --freq 2.45GHz --body torso --tx electric-rho@16.5cm \
      --rx electric-rho@16.5cm,180 --power 0dBm
  Round the waist:
    creepwave link --freq 2.45GHz --body torso --tx electric-rho@16.5cm \
      --rx electric-rho@16.5cm,10:180:35,-30cm --plot waist.png
  From an implant, as a Touchstone file:
    creepwave link --freq 400MHz:410MHz:11 --body torso --tx magnetic-z@12cm --tx-capsule 4mm \
      --rx magnetic-z@16.5cm,30,10cm --output implant.s2p)",
    link_command_options, run_link};

}  // namespace creepwave::cli
