#include "inputs/antenna.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "creepwave/quantity.hpp"
#include "inputs/radii.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

/// Where the @ before the place is. A deck's path may hold others.
std::size_t find_place(std::string_view value) {
  const std::size_t at = value.rfind('@');
  const std::string after =
      at == std::string_view::npos ? "" : text::lower(text::trim(value.substr(at)));
  return after.ends_with(".nec") || after.find(".nec,") != std::string::npos
             ? std::string_view::npos
             : at;
}

PlacedAntenna read_antenna(const Arguments& arguments, const std::string& option) {
  const std::string value = arguments.text(option);
  const std::string_view name = std::string_view(value).substr(0, find_place(value));
  const auto parse = [&](double capsule) { return PlacedAntenna::parse(name, capsule); };
  const PlacedAntenna bare = text::in_context(arguments.origin(option), [&] { return parse(0); });
  return arguments.has(option + "-capsule")
             ? arguments.read(option + "-capsule",
                              [&](std::string_view text) { return parse(parse_length(text)); })
             : bare;
}

bool counts_from_body(std::string_view part) {
  const std::string word = text::lower(text::trim(part));
  return word.starts_with("surface") || word.starts_with("clear");
}

bool is_radius_with_unit(std::string_view part) {
  const std::string first = text::lower(text::trim(part.substr(0, part.find(':'))));
  const std::string_view unit =
      text::trim(std::string_view(first).substr(text::number_length(first)));
  return counts_from_body(first) ||
         (!unit.empty() && text::find_unit(unit, text::Dimension::length));
}

/// The parts between the commas that are outside brackets.
std::vector<std::string> split_outside_brackets(std::string_view place) {
  std::vector<std::string> parts;
  bool is_open = false;
  for (std::string_view part : text::split(place, ',')) {
    const bool continues = is_open;
    if (!is_open && part.starts_with('[')) {
      part.remove_prefix(1);
      is_open = true;
    }
    if (is_open && part.ends_with(']')) {
      part.remove_suffix(1);
      is_open = false;
    }
    if (continues) {
      parts.back().append(",").append(part);
    } else {
      parts.emplace_back(part);
    }
  }
  if (is_open) {
    throw InputError(fmt::format("{} has a [ that no ] closes", text::quote(place)));
  }
  return parts;
}

std::array<std::string, 3> split_coordinates(std::string_view place) {
  constexpr std::string_view lists = "a list goes in brackets, as in 17cm,[0,90,180]";
  std::vector<std::string> parts = split_outside_brackets(place);
  if (parts.size() == 2 && (parts[0] != "0" || parts[1].ends_with('m'))) {
    text::refuse_decimal_comma(text::trim(place));
  }
  // No angle has a unit of length, so a list of radii needs no brackets.
  while (parts.size() > 1 && is_radius_with_unit(parts[1])) {
    if (counts_from_body(parts[0]) != counts_from_body(parts[1])) {
      throw InputError(fmt::format("{} is not an angle; write RHO[,PHI[,Z]], where {}",
                                   text::quote(parts[1]), lists));
    }
    parts[0] += ',' + parts[1];
    parts.erase(parts.begin() + 1);
  }
  if (parts.size() > 3) {
    throw InputError(
        fmt::format("{} is not a place; write RHO[,PHI[,Z]], where {}", text::quote(place), lists));
  }
  parts.resize(3, "0");
  text::in_context(fmt::format("z, in RHO,PHI,Z ({})", lists),
                   [&] { return text::Sequence(parts[2], text::Dimension::length); });
  return {parts[0], parts[1], parts[2]};
}

std::string frequency_list(const std::vector<double>& frequencies) {
  std::string list;
  for (const double frequency : frequencies) {
    list += fmt::format("{}{}Hz", list.empty() ? "" : ",", frequency);
  }
  return list;
}

}  // namespace

OptionGroup transmitter_options() {
  return {
      "Antennas",
      {{.name = "tx",
        .value_name = "ANTENNA@PLACE",
        .help = "The transmitter: a point dipole such as electric-rho or magnetic:0,1,1, "
                "wire-z:length=56mm,radius=0.5mm, loop-rho:diameter=30mm, or FILE.nec, with any of "
                ",tilt=90 ,turn=30 and a deck's ,SYMBOL=VALUE. PLACE is RHO[,PHI[,Z]], as in "
                "surface+5mm,90, or clear+5mm for the gap that it leaves; each may be "
                "first:last:count or [a,b,c]",
        .refers = Refers::antenna},
       {"tx-capsule", "RADIUS",
        "The air-filled sphere round a point antenna in tissue, which needs one"}}};
}

OptionGroup antenna_pair_options() {
  OptionGroup group = transmitter_options();
  group.options.insert(group.options.begin() + 1, {.name = "rx",
                                                   .value_name = "ANTENNA@PLACE",
                                                   .help = "The receiver, in the same form",
                                                   .refers = Refers::antenna});
  group.options.push_back({"rx-capsule", "RADIUS", "The same for the receiver"});
  return group;
}

OptionGroup driven_antenna_options() {
  OptionGroup group = transmitter_options();
  group.title = "Or an antenna, in place of the source";
  group.options.front().replaces = {"pol", "dipole", "source", "plane-wave", "strength"};
  group.options.push_back(
      {"power", "POWER", "The power that it accepts, in W, mW, uW or dBm (default: 1W)"});
  return group;
}

bool has_driven_antenna(const Arguments& arguments) {
  for (const std::string_view name : {"power", "tx-capsule"}) {
    if (arguments.has(name) && !arguments.has("tx")) {
      arguments.refuse(name, "it is for an antenna; give one as --tx ANTENNA@PLACE");
    }
  }
  return arguments.has("tx");
}

double read_power(const Arguments& arguments, std::string_view option) {
  return arguments.has(option) ? arguments.read(option, parse_power) : 1;
}

OptionSpec port_option() { return {"z0", "OHMS", "The resistance of a wire antenna's port", "50"}; }

double read_port_resistance(const Arguments& arguments) {
  return arguments.read("z0", [](std::string_view text) {
    const std::string_view given = text::trim(text);
    const std::size_t digits = text::number_length(given);
    const std::string unit = text::lower(text::trim(given.substr(digits)));
    const double ohms = text::to_real(given.substr(0, digits)).value_or(NAN);
    if (!(ohms > 0 && std::isfinite(ohms)) || !(unit.empty() || unit == "ohm" || unit == "ohms")) {
      throw InputError(fmt::format("{} is not a port's resistance; give a positive number of ohms",
                                   text::quote(text)));
    }
    return ohms;
  });
}

void check_touchstone_frequencies(const Arguments& arguments, const text::Sequence& frequencies) {
  if (!writes_touchstone(arguments)) {
    return;
  }
  for (std::size_t f = 1; f < frequencies.size(); ++f) {
    if (frequencies[f].value <= frequencies[f - 1].value) {
      arguments.refuse("freq", "a Touchstone file needs rising frequencies; put them in order");
    }
  }
}

GivenAntenna::GivenAntenna(Arguments& arguments, std::string option)
    : option_(std::move(option)),
      origin_(arguments.origin(option_)),
      antenna_(read_antenna(arguments, option_)) {
  const std::string value = arguments.text(option_);
  const std::size_t cut = find_place(value);
  if (cut != std::string::npos) {
    place_ = value.substr(cut + 1);
  }
  name_ = antenna_.name().substr(antenna_.name().rfind('/') + 1);
  if (!has_impedance() && arguments.has(option_ + "-capsule")) {
    origin_ += " and " + arguments.origin(option_ + "-capsule");
  }
  for (const std::string& warning : antenna_.warnings()) {
    warn(fmt::format("{}: {}", origin_, warning));
  }
  // So that a saved scenario holds this antenna's default.
  if (!arguments.has("tol") && antenna_.default_tolerance() > Options().tolerance) {
    arguments.set("tol", {fmt::format("{}", antenna_.default_tolerance())}, "--tol");
  }
  if (!arguments.has("freq") && !antenna_.frequencies().empty()) {
    arguments.set("freq", {frequency_list(antenna_.frequencies())}, origin_ + ", its FR card");
  }
}

std::array<std::string, 3> GivenAntenna::coordinates(const AnyBody& body) const {
  return text::in_context(origin_, [&] {
    if (!place_ && !body.interfaces().empty()) {
      throw InputError(
          fmt::format("{} has no place; add @RHO[,PHI[,Z]], as in @surface+5mm or @16.5cm,90",
                      text::quote(name_)));
    }
    return split_coordinates(place_.value_or("0"));
  });
}

std::string GivenAntenna::resolve(std::string_view radii, const AnyBody& body) {
  return resolve_radii(radii, body, [&](double clearance) {
    antenna_ = antenna_.at_clearance(body, clearance);
    return antenna_.place().rho;
  });
}

void GivenAntenna::validate(const AnyBody& body, double rho,
                            const text::Sequence& frequencies) const {
  for (const double frequency : {frequencies.highest(), frequencies.lowest()}) {
    for (const ModelWarning& warning : text::in_context(origin_, [&] {
           return validate_antenna(body, at({rho, 0, 0}), frequency);
         })) {
      if (warning.subject() == ModelWarning::Subject::placement &&
          topics_.insert(warning.topic()).second) {
        warn(fmt::format("{}: {}", origin_, warning.text()));
      }
    }
  }
}

}  // namespace creepwave::cli
