#include "inputs/antenna.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "creepwave/quantity.hpp"
#include "inputs/dipole.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

AnyAntenna parse_antenna(std::string_view text) {
  if (Wires::is_named_by(text)) {
    return WireAntenna{Wires::parse(text), {}};
  }
  const std::string word = text::lower(text::trim(text));
  if (!word.starts_with("electric") && !word.starts_with("magnetic")) {
    throw InputError(
        fmt::format("{} is not an antenna; write a point dipole such as electric-rho or "
                    "magnetic-z, wire-z:length=56mm, loop-rho:diameter=30mm, or FILE.nec",
                    text::quote(text)));
  }
  return Antenna{parse_dipole(text)};
}

/// Where the @ before the place is. A deck's path may hold others.
std::size_t find_place(std::string_view value) {
  const std::size_t at = value.rfind('@');
  const std::string after =
      at == std::string_view::npos ? "" : text::lower(text::trim(value.substr(at)));
  return after.ends_with(".nec") || after.find(".nec,") != std::string::npos
             ? std::string_view::npos
             : at;
}

bool is_radius_with_unit(std::string_view part) {
  const std::string first = text::lower(text::trim(part.substr(0, part.find(':'))));
  const std::string_view unit =
      text::trim(std::string_view(first).substr(text::number_length(first)));
  return first.starts_with("surface") ||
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
    if (text::lower(parts[0]).starts_with("surface") !=
        text::lower(parts[1]).starts_with("surface")) {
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
                "wire-z:length=56mm,radius=0.5mm, loop-rho:diameter=30mm, or FILE.nec. PLACE is "
                "RHO[,PHI[,Z]], as in surface+5mm,90; each may be first:last:count or [a,b,c]",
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
    : option_(std::move(option)), origin_(arguments.origin(option_)) {
  const std::string value = arguments.text(option_);
  const std::size_t cut = find_place(value);
  name_ = value.substr(0, cut);
  if (cut != std::string::npos) {
    place_ = value.substr(cut + 1);
  }
  antenna_ = text::in_context(origin_, [&] { return parse_antenna(name_); });

  const std::string capsule = option_ + "-capsule";
  const auto parse_length = [](std::string_view text) {
    return text::parse_quantity(text, text::Dimension::length).value;
  };
  const double radius = arguments.has(capsule) ? arguments.read(capsule, parse_length) : 0;
  if (auto* point = std::get_if<Antenna>(&antenna_)) {
    point->capsule_radius = radius;
    origin_ += arguments.has(capsule) ? " and " + arguments.origin(capsule) : "";
    return;
  }
  if (radius != 0) {
    arguments.refuse(capsule, "a capsule is for a point antenna; wires stand in the air");
  }
  const Wires& wires = std::get<WireAntenna>(antenna_).wires;
  name_ = wires.name().substr(wires.name().rfind('/') + 1);
  for (const std::string& warning : wires.warnings()) {
    warn(fmt::format("{}: {}", origin_, warning));
  }
  if (!arguments.has("tol")) {  // so that a saved scenario holds the wires' default
    arguments.set("tol", {"1e-3"}, "--tol");
  }
  if (!arguments.has("freq") && !wires.frequencies().empty()) {
    arguments.set("freq", {frequency_list(wires.frequencies())}, origin_ + ", its FR card");
  }
}

AnyAntenna GivenAntenna::at(Point3 place) const {
  AnyAntenna placed = antenna_;
  if (auto* point = std::get_if<Antenna>(&placed)) {
    point->dipole.position = place;
  } else {
    std::get<WireAntenna>(placed).position = place;
  }
  return placed;
}

std::array<std::string, 3> GivenAntenna::coordinates() const {
  return text::in_context(origin_, [&] {
    if (!place_) {
      throw InputError(
          fmt::format("{} has no place; add @RHO[,PHI[,Z]], as in @surface+5mm or @16.5cm,90",
                      text::quote(name_)));
    }
    return split_coordinates(*place_);
  });
}

void GivenAntenna::validate(const Cylinder& body, double rho,
                            const text::Sequence& frequencies) const {
  for (const double frequency : {frequencies.highest(), frequencies.lowest()}) {
    const std::vector<std::string> warnings = text::in_context(origin_, [&] {
      return validate_antenna(body, at({rho, 0, 0}), frequency);
    });
    if (!has_warned_ && !warnings.empty()) {
      has_warned_ = true;
      for (const std::string& warning : warnings) {
        warn(fmt::format("{}: {}", origin_, warning));
      }
    }
  }
}

}  // namespace creepwave::cli
