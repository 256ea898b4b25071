#include "antennas/wire/placement_rules.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "antennas/wire/circuit_rules.hpp"
#include "antennas/wire/geometry/checks.hpp"
#include "antennas/wire/geometry/slices.hpp"
#include "antennas/wire/section_rules.hpp"
#include "numeric/constants.hpp"
#include "text/number.hpp"

namespace creepwave {
namespace {

/// In radii. Over a conductor, a current that is the same all round puts a wire's impedance out by
/// 5 % at the first, and by 0.8 % at the second: ln(2 h / a) stands for acosh(h / a).
constexpr double least_clearance = 2;
constexpr double least_quiet_clearance = 4;
/// Taking the current on the axis puts the radiation out by (k a)^2 / 2.
constexpr double most_thickness = 0.25;
constexpr double most_quiet_thickness = 0.15;
constexpr double most_wavelengths = 300;
/// Of a sleeve's outer radius. Its field is taken as static, which is out by about (k b)^2.
constexpr double most_sleeve_thickness = 0.5;
/// What smaller wires radiate is lost to rounding.
constexpr double least_wavelengths = 1e-6;
/// The nodes of the scattered field go as the integral of 1 / height, and its modes as the square
/// of the size over the height.
constexpr double most_heights = 400;
/// Patterns need the nodes too, but no matrix between them.
constexpr double most_heights_of_patterns = 20000;
/// Of a body's orders that the far field takes, and of its lobes.
constexpr double most_distance = 2e4;

/// About how much slower than light a wave runs along the wires. With a sleeve in tissue they are
/// a coaxial line, whose inductance reaches some 100 radii out.
double slowing_of(const WireStructure& structure, const Surroundings& surroundings) {
  const double outside = std::abs(surroundings.medium.permittivity);
  double most = std::ranges::count(structure.wires, 0.0, &Wire::sleeve_radius) > 0 ? outside : 1;
  for (const Load& load : structure.loads) {
    if (load.kind == Load::Kind::sleeve) {
      const double share =
          std::min(1.0, std::log(load.values[0] / structure.wires[load.span.wire].radius) / 4.6);
      most = std::max(most, 1 / (share / load.values[1] + (1 - share) / outside));
    }
  }
  return std::sqrt(most);
}

class PlacementCheck {
 public:
  PlacementCheck(const PlacedWires& wires, const BodyResponse& body, Point3 place)
      : wires_(wires),
        structure_(wires.structure),
        body_(body),
        shape_(body.shape()),
        place_(place),
        region_(wires.height.region),
        length_(length_of_wires(structure_)),
        frequency_(text::format_frequency(body.frequency())) {}

  std::vector<std::string> run() && {
    if (!(place_.rho >= 0) || !std::isfinite(place_.rho + place_.phi + place_.z)) {
      throw InputError("an antenna's rho, phi and z must be finite, and its rho not negative");
    }
    // Wires that cross an interface are in no medium, but their size may be what is wrong.
    const std::size_t region = wires_.height.room > 0 ? region_ : 0;
    const Surroundings surroundings{body_.frequency(), body_.wavenumber(), body_.medium(region), 0,
                                    region};
    check_size(surroundings);
    check_connections(structure_, body_.frequency(), warnings_);
    if (!body_.scatters()) {
      body_.check_source(place_);
      return std::move(warnings_);
    }
    check_crossing();
    if (region_ > 0) {
      check_medium(surroundings);
    }
    check_room(surroundings);
    warn_of_moment_lost(structure_, wires_.moment_lost, body_.wavenumber(), warnings_);
    warn_of_image(wires_, body_, warnings_);
    const double distance = body_.wavenumber() * (shape_.radius_of(place_) + wires_.traits.reach);
    if (distance > most_distance) {
      throw InputError(
          fmt::format("the wires are too far from the body at {}: k0 rho is {:.3g}, and the limit "
                      "is {:g}; use a point antenna there",
                      frequency_, distance, most_distance));
    }
    return std::move(warnings_);
  }

 private:
  void check_size(const Surroundings& surroundings) {
    const double wavenumber = surroundings.local_wavenumber();
    const std::string_view name = surroundings.region == 0 ? "k0" : "the medium's |k|";
    const double thickness =
        wavenumber * std::ranges::max(structure_.wires, {}, &Wire::radius).radius;
    const double wavelengths = length_ / (2 * pi) * wavenumber;
    const std::string_view scale =
        structure_.may_lack_scale
            ? "; a deck is in metres, so if this one is in millimetres add the card GS 0 0 0.001"
            : "";
    if (thickness > most_thickness) {
      throw InputError(fmt::format(
          "a wire is too thick for the wavelength at {}: {} times its radius is {:.3g}, "
          "and the limit is {:g}{}",
          frequency_, name, thickness, most_thickness,
          structure_.has_default_radius ? "; give a smaller radius=" : scale));
    }
    if (const double in_air = length_ / (2 * pi) * surroundings.wavenumber;
        wavelengths > most_wavelengths || in_air < least_wavelengths) {
      throw InputError(fmt::format(
          "the wires are {:.3g} wavelengths long at {}, and the limits are {:g} and {:g}{}",
          wavelengths > most_wavelengths ? wavelengths : in_air, frequency_, least_wavelengths,
          most_wavelengths, wavelengths > most_wavelengths ? scale : ""));
    }
    if (thickness > most_quiet_thickness) {
      warnings_.push_back(fmt::format(
          "{} times a wire's radius is above 0.15, which is thick for the model; expect "
          "errors of 1 to 3 % beyond rel_err",
          name));
    }
    check_sleeves(surroundings);
    if (structure_.has_proximity) {
      check_slices(surroundings);
    } else {
      warn_of_loss_left_out(structure_, wires_.traits, surroundings.wavenumber, warnings_);
    }
  }

  void check_sleeves(const Surroundings& surroundings) {
    double thickness = 0;
    for (const Load& load : structure_.loads) {
      if (load.kind == Load::Kind::sleeve) {
        const double own =
            surroundings.wavenumber * std::sqrt(std::abs(load.sleeve_permittivity()));
        thickness =
            std::max(thickness, load.values[0] * std::max(own, surroundings.local_wavenumber()));
      }
    }
    if (thickness > 0 && surroundings.medium.permeability != 1.0) {
      throw InputError("a wire with a sleeve lies in a magnetic material, which the model lacks");
    }
    if (thickness > most_sleeve_thickness) {
      throw InputError(fmt::format(
          "a sleeve is too thick for the model at {}: |k| times its outer radius is {:.3g}, in it "
          "or in the medium round it, and the limit is {:g}; make it thinner, or take a point "
          "antenna in a capsule",
          frequency_, thickness, most_sleeve_thickness));
    }
    if (thickness > most_quiet_thickness) {
      warnings_.push_back(fmt::format(
          "a sleeve is thick for the model: |k| times its outer radius is {:.2g}; expect errors of "
          "about {:.0f} % beyond rel_err",
          thickness, std::ceil(100 * thickness * thickness)));
    }
  }

  /// Over a slice the multipoles are constant, and so cannot follow a short wave.
  void check_slices(const Surroundings& surroundings) {
    const std::vector<Slice> slices = WireSlices(structure_).slices;
    if (surroundings.wavenumber * slowing_of(structure_, surroundings) *
            std::ranges::max(slices, {}, &Slice::length).length >
        1) {
      warnings_.emplace_back(
          "close wires are too many wavelengths long for their proximity effect: it is taken only "
          "in part, so expect errors of up to several % beyond rel_err");
    }
  }

  void check_crossing() const {
    if (region_ == 0 || wires_.height.room > 0) {
      return;
    }
    const double lowest = wires_.height.current;
    const double radius = shape_.interfaces()[region_ - 1];
    const double highest = wires_.height.highest;
    // Wires that rest on the interface below only touch it.
    if (highest < radius - shape_.radius()) {
      check_thickness(0, 0);
    }
    if (highest >= 0) {
      throw InputError(fmt::format(
          "a wire enters the body: its axis comes to {:.3g} mm below the surface, with the "
          "antenna's origin at rho = {:g} m; move it out, as with @clear+5mm, or lay it along the "
          "body with tilt=90, or put all of it within one layer",
          -1e3 * lowest, shape_.radius_of(place_)));
    }
    throw InputError(fmt::format(
        "a wire crosses the interface of {} and {}, which is {:.3g} mm deep: its axis is from "
        "{:.3g} to {:.3g} mm deep; wires must lie wholly within one region",
        shape_.material_of(region_ - 1).name(), shape_.material_of(region_).name(),
        1e3 * (shape_.radius() - radius), -1e3 * highest, -1e3 * lowest));
  }

  void check_medium(const Surroundings& surroundings) {
    body_.check_source(shape_.point_at(place_, wires_.chords.front().start));
    const bool is_bare = std::ranges::count(structure_.wires, 0.0, &Wire::sleeve_radius) ==
                         std::ssize(structure_.wires);
    // Cloth absorbs far less, and every tissue more.
    if (surroundings.medium.permittivity.imag() <= 0.4) {
      return;
    }
    warn_of_tissue_displaced(wires_, surroundings, warnings_);
    if (is_bare) {
      warnings_.push_back(fmt::format(
          "the wires are bare, and lie in {}, which shunts them: they are {:.4g} mm deep, and "
          "their contact is taken as perfect; for a sleeve add coat=0.15mm,coat-eps=2.1",
          shape_.material_of(region_).name(), -1e3 * wires_.height.current));
    }
  }

  void check_room(const Surroundings& surroundings) {
    double radii = HUGE_VAL;
    double outer_radii = HUGE_VAL;
    double heights = 0;
    const auto room_at = [&](Vector3 offset) {
      return shape_.room_in(region_, shape_.height_of(place_, offset));
    };
    for (const auto& [start, step, radius, outer_radius] : wires_.chords) {
      const double own =
          std::min({shape_.room_in(region_, shape_.least_height(place_, start, step)),
                    room_at(start), room_at(start + step)});
      radii = std::min(radii, own / radius);
      outer_radii = std::min(outer_radii, own / outer_radius);
      heights += length_of(step) / std::max(own, room_at(start + 0.5 * step));
    }
    check_thickness(radii, outer_radii);
    const double across = wires_.traits.reach / wires_.height.room / 2;
    const double most =
        across <= most_heights && takes_patterns(structure_, wires_.traits, surroundings)
            ? most_heights_of_patterns
            : most_heights;
    if (std::max(heights, across) > most) {
      throw InputError(fmt::format(
          "the wires are {:.0f} times as long as they are {}, and the limit is {:g}; {}",
          std::ceil(std::max(heights, across)), region_ == 0 ? "high" : "far from an interface",
          most, region_ == 0 ? "raise them" : "move them from it"));
    }
    const bool is_near = std::min(radii, 2 * outer_radii) < least_quiet_clearance * (1 - 1e-9);
    // A coil's current crowds only toward what has a magnetic image.
    if (is_near && (!is_inductive_in(structure_, surroundings) ||
                    distance_to_mirror(wires_, body_) < 2 * wires_.height.room)) {
      warnings_.push_back(
          fmt::format("a wire is less than {} {}; the model leaves that out, so expect errors of 1 "
                      "to 5 % beyond "
                      "rel_err",
                      radii < least_quiet_clearance ? "4 radii" : "2 radii of its sleeve",
                      region_ == 0 ? "above the surface, where its current crowds toward the body"
                                   : "from an interface, where its current crowds to one side"));
    }
    if (region_ == 0) {
      warn_if_drawn_afar(shape_.height_of(place_, {}), wires_.height.current);
    }
  }

  /// The room is so many times the wire's radius, and its sleeve's.
  void check_thickness(double radii, double outer_radii) const {
    const std::string_view move = region_ == 0 ? "raise it" : "move it from there";
    const std::string_view where = region_ == 0 ? "above the surface" : "from an interface";
    const std::string thinner =
        structure_.has_default_radius
            ? fmt::format(
                  "its radius of {:.3g} mm is only the default, so give a smaller radius=, or {}",
                  1e3 * wires_.traits.least_detail, move)
            : fmt::format("{}, or make it thinner", move);
    if (radii <= 1 || outer_radii < 1 - 1e-9) {
      throw InputError(fmt::format(
          "a {} touches {}: its axis comes to {:.3g} mm {}, with the antenna's origin at rho = "
          "{:g} "
          "m; {}{}",
          radii <= 1 ? "wire" : "wire's sleeve", region_ == 0 ? "the body" : "the next layer",
          1e3 * wires_.height.room, where, shape_.radius_of(place_),
          structure_.has_default_radius || region_ > 0 ? thinner : "move it out",
          region_ == 0 ? ", as with @clear+5mm" : ""));
    }
    if (radii < least_clearance * (1 - 1e-9)) {
      throw InputError(
          fmt::format("a wire is too thick for its {}: its axis is {:.3g} radii {}, and the model "
                      "needs {:g}; {}",
                      region_ == 0 ? "height" : "place", radii, where, least_clearance, thinner));
    }
  }

  /// A deck that was drawn on a mast does not stand where its place says.
  void warn_if_drawn_afar(double asked, double lowest) {
    constexpr double far = 0.05;
    const Extent extent(wires_.chords);
    const double drawn = length_of(extent.nearest());
    const double notable = std::max(3 * std::abs(asked), std::min(far, length_ / 2));
    if (drawn > notable &&
        (lowest - asked > notable / 2 || drawn > std::max(far, extent.diagonal()))) {
      warnings_.push_back(fmt::format(
          "the wires are drawn {} from their origin, and their lowest is {} above the body; "
          "@clear+5mm brings them to the place, and leaves that gap",
          wires::format_length(drawn), wires::format_length(lowest)));
    }
  }

  const PlacedWires& wires_;
  const WireStructure& structure_;
  const BodyResponse& body_;
  const BodyShape& shape_;
  Point3 place_;
  std::size_t region_;
  double length_;
  std::string frequency_;
  std::vector<std::string> warnings_;
};

}  // namespace

bool is_inductive_in(const WireStructure& structure, const Surroundings& surroundings) {
  // Close turns resonate from about one radian of wire, so here the charge stores under a tenth.
  constexpr double most_phase = 0.3;
  return surroundings.wavenumber * slowing_of(structure, surroundings) *
                 length_of_wires(structure) <
             most_phase &&
         structure.connections.empty() && is_closed_at_feed(structure);
}

bool takes_patterns(const WireStructure& structure, const AntennaTraits& traits,
                    const Surroundings& surroundings) {
  // Of k0 times the reach. The field of a smaller loop is a small remainder of its dipoles'.
  const double least_size = traits.is_closed ? 0.15 : 0.01;
  return surroundings.region > 0 || structure.is_wound ||
         surroundings.wavenumber * traits.reach < least_size;
}

std::vector<std::string> check_placement(const PlacedWires& wires, const BodyResponse& body,
                                         Point3 place) {
  return PlacementCheck(wires, body, place).run();
}

}  // namespace creepwave
