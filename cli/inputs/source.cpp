#include "inputs/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "inputs/body.hpp"
#include "inputs/coordinates.hpp"
#include "inputs/radii.hpp"
#include "output/messages.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

double parse_angle(std::string_view text) {
  return text::to_radians(text::parse_quantity(text, text::Dimension::angle));
}

Polarisation parse_polarisation(std::string_view text) {
  const std::string word = text::lower(text);
  if (word == "te" || word == "tm") {
    throw InputError(
        "TE and TM are ambiguous: Ellis's paper calls Ez \"TE\", and other codes call it \"TM\"; "
        "name the axial field: Ez (electric line current) or Hz (magnetic)");
  }
  if (word != "ez" && word != "hz") {
    throw InputError(fmt::format("{} is not known; choose Ez, Hz or Ez,Hz", text::quote(text)));
  }
  return word == "ez" ? Polarisation::ez : Polarisation::hz;
}

/// `unit` may follow the number.
Complex parse_strength(std::string_view text, std::string_view unit) {
  constexpr double widest = 1e100;  // so that powers, which go as its square, stay in range
  std::string_view number = text::trim(text);
  number.remove_suffix(text::lower(number).ends_with(text::lower(unit)) ? unit.size() : 0);
  const Complex strength = text::to_complex(number).value_or(0);
  if (std::abs(strength) < 1 / widest || std::abs(strength) > widest) {
    text::refuse_decimal_comma(text);
    throw InputError(
        fmt::format("{} is not a strength in {}; give a real or complex number whose "
                    "size is from 1e-100 to 1e100",
                    text::quote(text), unit));
  }
  return strength;
}

/// Only a sphere may be lit along the z axis.
Incidence parse_incidence(std::string_view text, bool is_sphere) {
  const std::vector<std::string_view> parts = text::split(text, ',');
  if (parts.size() > 2) {
    throw InputError(
        fmt::format("{} is not a direction; write PHI[,THETA], as in 0,60", text::quote(text)));
  }
  if (parts.size() == 1) {
    return {parse_angle(text), is_sphere ? std::optional(std::numbers::pi / 2) : std::nullopt};
  }
  const text::Quantity theta = text::parse_quantity(parts[1], text::Dimension::angle);
  if (const double off = std::abs(text::to_degrees(theta) - 90);
      is_sphere ? off > 90 : !(text::to_degrees(theta) > 0 && text::to_degrees(theta) < 180)) {
    throw InputError(
        fmt::format("THETA is {}; it counts from the +z axis, and must lie between 0 and 180 "
                    "degrees, where 90 is square to the body",
                    text::quote(parts[1])));
  }
  if (parts[1].size() == 1 && parts[0].find('.') == std::string_view::npos) {
    warn(
        fmt::format("{0} is read as PHI,THETA; write {1}.{2} for one angle, or {1},{2}deg to "
                    "confirm",
                    text::quote(text), parts[0], parts[1]));
  }
  return {parse_angle(parts[0]), text::to_radians(theta)};
}

Source read_source(const Arguments& arguments, const AnyBody& body, Polarisation polarisation) {
  const bool plane_wave = arguments.has("plane-wave");
  const std::string_view unit = plane_wave ? "V/m" : (polarisation == Polarisation::ez ? "A" : "V");
  const Complex strength = read_strength(arguments, unit);
  if (plane_wave) {
    const Incidence incidence = read_incidence(arguments);
    if (incidence.theta) {
      arguments.refuse(
          "plane-wave",
          fmt::format("`{}` takes only a wave that is square to the axis; give PHI alone, with a "
                      "point for any decimals, or use `field` or `power` for PHI,THETA",
                      arguments.command().name));
    }
    return PlaneWave{polarisation, incidence.phi, strength};
  }
  const Point3 place =
      arguments.read("source", [&](std::string_view text) { return parse_place(text, body); });
  return LineSource{polarisation, place.rho, place.phi, strength};
}

}  // namespace

Point3 parse_place(std::string_view given, const AnyBody& body) {
  const std::string text = resolve_place(given, body);
  const ThirdCoordinate third(body);
  const std::vector<std::string_view> parts = text::split(text, ',');
  if (parts.size() > 3) {
    throw InputError(
        fmt::format("{} is not a place; write {}, as in 17cm,90", text::quote(text), third.form));
  }
  if (parts.size() == 2 && (parts[0] != "0" || parts[1].ends_with('m'))) {
    text::refuse_decimal_comma(text::trim(text));
  }
  const double rho = text::parse_quantity(parts[0], text::Dimension::length).value;
  const double phi = parts.size() > 1 ? parse_angle(parts[1]) : 0;
  if (rho < 0) {
    throw InputError(
        fmt::format("{} is negative; rho is a distance from the axis", text::quote(parts[0])));
  }
  return text::in_context(third.context(), [&] {
    return third.place(rho, phi,
                       text::parse_quantity(parts.size() > 2 ? parts[2] : "0", third.dimension));
  });
}

Incidence read_incidence(const Arguments& arguments) {
  return arguments.read("plane-wave", [&](std::string_view text) {
    return parse_incidence(text, has_sphere(arguments));
  });
}

bool is_oblique(const Arguments& arguments) {
  return arguments.has("plane-wave") && read_incidence(arguments).theta.has_value();
}

OptionSpec polarisation_option() {
  return {"pol", "Ez|Hz|Ez,Hz", "The axial field: Ez of an electric current, Hz of a magnetic one"};
}

std::vector<Polarisation> read_polarisations(const Arguments& arguments) {
  return arguments.read("pol", [](std::string_view text) {
    std::vector<Polarisation> result;
    for (const std::string_view part : text::split(text, ',')) {
      const Polarisation polarisation = parse_polarisation(part);
      if (std::find(result.begin(), result.end(), polarisation) != result.end()) {
        throw InputError(fmt::format("{} is given twice; keep one", text::quote(part)));
      }
      result.push_back(polarisation);
    }
    return result;
  });
}

Column polarisation_column(const std::vector<Polarisation>& polarisations) {
  Column column{"pol", Column::Kind::label};
  for (const Polarisation polarisation : polarisations) {
    column.labels.emplace_back(polarisation == Polarisation::ez ? "Ez" : "Hz");
  }
  return column;
}

Axis polarisation_axis(const std::vector<Polarisation>& polarisations) {
  return {
      .name = "pol", .names = polarisation_column(polarisations).labels, .prefers_panels = true};
}

OptionSpec convention_option() {
  return {"convention", "NAME", "physics for exp(-i w t), or engineering for exp(+j w t)",
          "physics"};
}

Convention read_convention(const Arguments& arguments) {
  return {arguments.choice("convention", {"physics", "engineering"}) == 1};
}

Complex read_strength(const Arguments& arguments, std::string_view unit) {
  return read_convention(arguments)(arguments.read(
      "strength", [&](std::string_view text) { return parse_strength(text, unit); }));
}

OptionGroup source_options(bool plane_wave) {
  OptionGroup group{
      "Source",
      {polarisation_option(),
       {"source", "RHO[,PHI[,Z]]", "Where the source is, such as 17cm, 17cm,90 or surface+5mm"},
       {"strength", "NUMBER", "The peak amplitude: A for Ez, V for Hz, V/m for a plane wave", "1"},
       convention_option()}};
  if (plane_wave) {
    group.options.insert(group.options.begin() + 2,
                         {.name = "plane-wave",
                          .value_name = "PHI[,THETA]",
                          .help = "In place of --source: the direction that a plane wave comes "
                                  "from. `field` and `power` take THETA, from the +z axis",
                          .replaces = {"source"}});
  }
  return group;
}

std::vector<Source> read_sources(const Arguments& arguments, const AnyBody& body,
                                 const text::Sequence& frequencies) {
  std::vector<Source> sources;
  const Cylinder cylinder = cylinder_of(body, frequencies);
  for (const Polarisation polarisation : read_polarisations(arguments)) {
    sources.push_back(read_source(arguments, body, polarisation));
    text::in_context(arguments.origin(arguments.has("source") ? "source" : "plane-wave"), [&] {
      validate(cylinder, sources.back(), frequencies.lowest(), {});
      validate(cylinder, sources.back(), frequencies.highest(), {});
    });
  }
  return sources;
}

}  // namespace creepwave::cli
