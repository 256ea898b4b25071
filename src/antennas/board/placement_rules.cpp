#include "antennas/board/placement_rules.hpp"

#include <fmt/format.h>

#include "numeric/constants.hpp"
#include "text/context.hpp"
#include "text/number.hpp"

namespace creepwave::board {
namespace {

struct HeightSearch {
  const Axes& axes;
  const BodyShape& body;
  Point3 place;
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
  /// Of the lowest shape.
  std::size_t line = 0;

  void take(Vector3 from, Vector3 to, std::size_t own_line) {
    const Vector3 start = axes.offset_of(from);
    const Vector3 step = axes.offset_of(to) - start;
    if (const double own = body.least_height(place, start, step); own < lowest) {
      lowest = own;
      line = own_line;
    }
    highest =
        std::max({highest, body.height_of(place, start), body.height_of(place, start + step)});
  }

  void take(const Prism& prism) {
    for (std::size_t end = 0; end < (prism.is_sheet() ? 1 : 2); ++end) {
      const double z = prism.z[end];
      for (const Ring& ring : prism.polygon.rings) {
        for (std::size_t k = 0; k < ring.size(); ++k) {
          take(at_height(ring[k], z), at_height(side_of(ring, k).to, z), prism.line);
          take(at_height(ring[k], z), at_height(ring[k], prism.z[0]), prism.line);
        }
      }
      // A face is nearest within its sides only under the body's centre, or where its axis passes.
      const Vector3 centre = axes.point_at({-body.radius_of(place), 0, 0});
      const Vector3 axis = axes.to_board({0, 0, 1});
      const double along = std::abs(axis.z) > 1e-9 ? (z - centre.z) / axis.z : 0;
      for (const Point2 point : {in_plane(centre), in_plane(centre + along * axis)}) {
        if (prism.polygon.contains(point)) {
          take(at_height(point, z), at_height(point, z), prism.line);
        }
      }
    }
  }

  void take(const Layout& layout) {
    for (const std::vector<Prism>* prisms : {&layout.dielectrics, &layout.metals}) {
      for (const Prism& prism : *prisms) {
        take(prism);
      }
    }
    for (const Gap& gap : layout.gaps) {
      take({gap.is_upright() ? Polygon{{{gap.foot().from, gap.foot().to}}} : gap.strip(),
            {gap.from.z, gap.to.z},
            0,
            gap.line});
    }
  }

  [[nodiscard]] AntennaModel::Height height() const {
    const std::size_t region = body.region_at_height(lowest);
    return {lowest, lowest, region,
            std::min(body.room_in(region, lowest), body.room_in(region, highest)), highest};
  }
};

void check_place(const SolvedBoard& board, const Axes& axes, const BodyResponse& body,
                 Point3 place) {
  HeightSearch shapes{axes, body.shape(), place};
  shapes.take(board.layout());
  const AntennaModel::Height height = shapes.height();
  if (!(height.room > 0) || !body.medium(height.region).is_air()) {
    throw InputError(fmt::format(
        "{}the board {}; it must lie wholly in air, so move it outward, as with @clear+3mm",
        line_prefix(shapes.line),
        height.current < -1e-9
            ? fmt::format("enters the body there, by {:.3g} mm", -1e3 * height.current)
            : "touches the body there"));
  }
  const auto [low, high] = board.box();
  HeightSearch box{axes, body.shape(), place};
  box.take(
      {{{{{low.x, low.y}, {high.x, low.y}, {high.x, high.y}, {low.x, high.y}}}}, {low.z, high.z}});
  if (box.height().region != height.region || !(box.height().room > 0.2 * height.room)) {
    throw InputError(
        "the body reaches into the box round the board, or almost, and its field is interpolated "
        "over "
        "that box; move the board outward, or draw it so that its box is tighter");
  }
}

void check_media(const Layout& layout, double frequency, std::vector<std::string>& warnings) {
  constexpr double most_permittivity = 200;
  for (const Prism& dielectric : layout.dielectrics) {
    const Material& medium = layout.media[dielectric.material];
    text::in_context(fmt::format("line {}", dielectric.line), [&] {
      for (const std::string& warning : medium.warnings(frequency, frequency)) {
        warnings.push_back(
            fmt::format("the material of line {} is in doubt: {}", dielectric.line, warning));
      }
      if (medium.permeability(frequency) != 1.0) {
        throw InputError(
            "the material is magnetic, and a board's may not be; give it to the body as a layer");
      }
      if (const double size = std::abs(medium.permittivity(frequency)); size > most_permittivity) {
        throw InputError(
            fmt::format("at {} the material's permittivity, with its conduction, has the size "
                        "{:.3g}, and the limit "
                        "is {:g}; draw a conductor as metal",
                        text::format_frequency(frequency), size, most_permittivity));
      }
    });
  }
}

/// The cavity is taken as a quarter wave deep, to a little behind its vias.
void check_stitching(const Layout& layout, double frequency, std::vector<std::string>& warnings) {
  double most = 1;
  for (const Material& medium : layout.media) {
    most = std::max(most, medium.permittivity(frequency).real());
  }
  const double radius = layout.unstitched_radius;
  const double resonance = speed_of_light / (4 * 1.3 * radius * std::sqrt(most));
  if (radius > 0 && frequency > 0.7 * resonance) {
    warnings.push_back(fmt::format(
        "its planes are solved as one plate, but in places no via is within {:.2g} mm; they may "
        "resonate from about {:.2g} GHz, and then take any share of the power",
        1e3 * radius, resonance / 1e9));
  }
}

}  // namespace

AntennaModel::Height height_of(const Layout& layout, const Axes& axes, const BodyShape& body,
                               Point3 place) {
  HeightSearch search{axes, body, place};
  search.take(layout);
  return search.height();
}

std::vector<std::string> check_placement(const SolvedBoard& board, const Axes& axes,
                                         const BodyResponse& body, Point3 place) {
  constexpr double most_wavelengths = 5;
  if (const double size = body.wavenumber() * board.box().diagonal() / (2 * pi);
      size > most_wavelengths) {
    throw InputError(
        fmt::format("at {} the board's {:.4g} mm are {:.3g} wavelengths, and the limit is {:g}; "
                    "check its unit, "
                    "and the frequency",
                    text::format_frequency(body.frequency()), 1e3 * board.box().diagonal(), size,
                    most_wavelengths));
  }
  std::vector<std::string> warnings;
  check_media(board.layout(), body.frequency(), warnings);
  check_stitching(board.layout(), body.frequency(), warnings);
  if (const std::optional<std::string> warning =
          board.sheet_limits().one_sided_at(body.frequency())) {
    warnings.push_back(*warning);
  }
  if (body.scatters()) {
    check_place(board, axes, body, place);
  }
  return warnings;
}

}  // namespace creepwave::board
