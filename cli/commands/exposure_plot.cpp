#include "commands/exposure_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <string>

#include "commands/field_plot.hpp"
#include "commands/sphere_plot.hpp"
#include "inputs/exposure.hpp"
#include "plot/colour_chart.hpp"
#include "plot/overlay.hpp"

namespace creepwave::cli {
namespace {

/// A mean over a cube or a square is smooth, so a picture needs few places and digits.
constexpr std::size_t map_places = 41;
/// Each cube that cuts a capsule is slow.
constexpr std::size_t implant_map_places = 17;
/// An array may be many times as wide as a peak.
constexpr std::size_t array_map_places = 81;
/// A multiple of the steps between any of them.
constexpr std::size_t map_steps = 320;
constexpr double map_tolerance = 1e-2;

std::string exposure_label(ExposureQuantity quantity) {
  constexpr std::array labels{"SAR over 1 g (W/kg)",        "SAR over 10 g (W/kg)",
                              "Absorbed over 1 cm² (W/m²)", "Absorbed over 4 cm² (W/m²)",
                              "Incident over 1 cm² (W/m²)", "Incident over 4 cm² (W/m²)"};
  return labels[static_cast<std::size_t>(quantity)];
}

/// The cylinder or the sphere of a peak's radius, laid flat about the middle of the antennas.
struct Unrolled {
  double rho;
  /// Its rho is the highest of the antennas' radii. On a sphere it has no other coordinate.
  Point3 middle;
  std::optional<FlatMap> sphere = std::nullopt;

  /// Along the arc from the middle, and along z or north, of what is at an offset from a place.
  [[nodiscard]] std::array<double, 2> at(Point3 place, std::array<double, 3> offset = {}) const {
    if (sphere) {
      return sphere->at(place, offset);
    }
    return {rho * (std::remainder(place.phi - middle.phi, 2 * std::numbers::pi) +
                   std::atan2(offset[1], place.rho + offset[0])),
            place.z + offset[2]};
  }
  [[nodiscard]] Point3 place_at(double arc, double up, double radius) const {
    return sphere ? sphere->place_at(arc, up, radius) : Point3{radius, middle.phi + arc / rho, up};
  }
};

/// The middle of the shortest arc and stretch that hold the antennas' places, at the highest rho.
Point3 middle_of(const std::vector<PlacedAntenna>& antennas) {
  constexpr double turn = 2 * std::numbers::pi;
  Point3 middle = antennas.front().place();
  std::vector<double> heights;
  double shortest = HUGE_VAL;
  for (const PlacedAntenna& start : antennas) {
    double span = 0;
    for (const PlacedAntenna& other : antennas) {
      const double ahead = other.place().phi - start.place().phi;
      span = std::max(span, ahead - turn * std::floor(ahead / turn));
    }
    if (span < shortest) {
      shortest = span;
      middle.phi = start.place().phi + span / 2;
    }
    middle.rho = std::max(middle.rho, start.place().rho);
    heights.push_back(start.place().z);
  }
  const Interval up = finite_range(heights);
  middle.z = std::midpoint(up.low, up.high);
  return middle;
}

Unrolled unrolled_about(const AnyBody& body, const std::vector<PlacedAntenna>& antennas,
                        double radius) {
  if (!body.is_sphere()) {
    return {radius, middle_of(antennas)};
  }
  std::vector<Point3> places;
  double highest = 0;
  for (const PlacedAntenna& antenna : antennas) {
    highest = std::max(highest, body.radius_of(places.emplace_back(antenna.place())));
  }
  return {radius, {highest}, FlatMap(middle_on_sphere(places, radius))};
}

/// Each wire as a line over the unrolled skin, and then the antennas' places as dots, in metres.
std::vector<Curve> antennas_over(const Unrolled& skin, const std::vector<PlacedAntenna>& antennas) {
  std::vector<Curve> curves;
  Curve dots{antennas.size() > 1 ? "antennas" : "antenna", Curve::Style::source};
  for (const PlacedAntenna& antenna : antennas) {
    const auto [arc, z] = skin.at(antenna.place());
    dots.x.push_back(arc);
    dots.y.push_back(z);
    for (const auto& wire : antenna.outline()) {
      Curve& curve = curves.emplace_back(Curve{"", Curve::Style::outline});
      for (const std::array<double, 3>& offset : wire) {
        const auto [round, up] = skin.at(antenna.place(), offset);
        curve.x.push_back(round);
        curve.y.push_back(up);
      }
    }
  }
  curves.push_back(std::move(dots));
  return curves;
}

std::size_t count_map_places(const AnyBody& body, const std::vector<PlacedAntenna>& antennas,
                             double sides_across) {
  if (std::ranges::any_of(antennas, [&](const PlacedAntenna& antenna) {
        return !antenna.has_impedance() && body.radius_of(antenna.place()) < outer_radius(body);
      })) {
    return implant_map_places;
  }
  return antennas.size() > 1 && 3 * sides_across > map_places ? array_map_places : map_places;
}

/// `count` values, from `centre` - `half` to `centre` + `half`.
std::vector<double> spread(double centre, double half, std::size_t count) {
  std::vector<double> values(count);
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = centre + half * (2 * static_cast<double>(i) / static_cast<double>(count - 1) - 1);
  }
  return values;
}

/// A grid with `count` places along its faster axis, filled in linearly along it, and transposed.
std::vector<double> refine_and_turn(const std::vector<double>& grid, std::size_t count) {
  const std::size_t parts = map_steps / (count - 1);
  std::vector<double> finer;
  for (std::size_t j = 0; j <= map_steps; ++j) {
    const std::size_t left = std::min(j / parts, count - 2);
    const double share = static_cast<double>(j - left * parts) / static_cast<double>(parts);
    for (std::size_t line = 0; line < grid.size(); line += count) {
      finer.push_back(std::lerp(grid[line + left], grid[line + left + 1], share));
    }
  }
  return finer;
}

/// Half the sides of a rectangle about the antennas that holds them, the peak and what they light.
std::array<double, 2> map_reach(const Unrolled& skin, const ExposurePeak& peak,
                                const std::vector<Curve>& wires) {
  const auto [arc, z] = skin.at(peak.place);
  const double height = skin.middle.rho - skin.rho;
  double round = std::max(std::abs(arc) + peak.side, height);
  double up = std::max(std::abs(z - skin.middle.z) + peak.side, height);
  for (const Curve& wire : wires) {
    for (std::size_t i = 0; i < wire.x.size(); ++i) {
      round = std::max(round, std::abs(wire.x[i]));
      up = std::max(up, std::abs(wire.y[i] - skin.middle.z));
    }
  }
  round = std::min(std::max(1.5 * round, up), std::numbers::pi * skin.rho);
  return {round, std::max(1.5 * up, round / 1.5)};
}

AntennaArray mapped_array(const AntennaSetting& setting, const ExposureRow& row) {
  if (row.coil) {
    return row.coil->array;
  }
  return row.worst_waves.empty() ? setting.tx[0] : setting.tx[0].driven(row.worst_waves);
}

Panel exposure_map(const AntennaSetting& setting, const ExposureRow& row, double watts,
                   int threads) {
  const ExposurePeak& peak = row.peak;
  const AntennaArray array = mapped_array(setting, row);
  // What a receiver's load takes is not accepted by the pair.
  const double kept = row.coil ? 1 - row.coil->efficiency : 1;
  // A cube about the axis has no cylinder of its own to unroll.
  const double radius = setting.body.radius_of(peak.place);
  const Unrolled skin =
      unrolled_about(setting.body, array.antennas(), std::max(radius, peak.side / 2));
  std::vector<Curve> wires = antennas_over(skin, array.antennas());
  const auto [half_round, half_up] = map_reach(skin, peak, wires);
  const std::size_t count = count_map_places(setting.body, array.antennas(),
                                             2 * std::max(half_round, half_up) / peak.side);
  std::vector<Point3> places;
  for (const double arc : spread(0, half_round, count)) {
    for (const double z : spread(skin.middle.z, half_up, count)) {
      places.push_back(skin.place_at(arc, z, radius));
    }
  }
  std::vector<double> values;
  for (const ExposureValue& mean :
       exposure_at(setting.body, array, setting.frequencies[0].value, row.quantity, places,
                   {.tolerance = map_tolerance, .threads = threads})
           .value) {
    values.push_back(kept * watts * mean.value);
  }
  values = refine_and_turn(refine_and_turn(values, count), count);

  const LengthUnit unit{"cm", 1e-2};
  const double metres = unit.metres;
  const std::size_t cells = map_steps + 1;
  std::vector<Axis> axes = setting.axes();
  const bool are_several = array.antennas().size() > 1;
  axes.push_back(
      {fmt::format("Arc from the {}, along phi", are_several ? "antennas' middle" : "antenna"),
       unit.name, spread(0, half_round / metres, cells)});
  axes.push_back({skin.sphere ? "Arc northward" : "z", unit.name,
                  spread(skin.middle.z / metres, half_up / metres, cells)});
  Panel panel =
      ColourChart(Lattice(axes), axes.size() - 2, axes.size() - 1, ColourChart::Geometry::cartesian)
          .draw(values, exposure_label(row.quantity))
          .front();
  panel.title += fmt::format(", mean of {:.3g} W", watts);
  panel.title += row.worst_waves.empty() ? "" : ", worst drive";
  if (const double depth = outer_radius(setting.body) - radius; depth > 1e-3 * peak.side) {
    panel.title += fmt::format(", {:.3g} mm below the surface", 1e3 * depth);
  }
  const Interval range = finite_range(values);
  // The pixels are floats, which may round past an end.
  panel.colour.range = {1.001 * std::min(range.low, 0.0),
                        1.001 * std::max({range.high, watts * peak.value, 1e-30})};
  for (Curve& wire : wires) {
    for (std::size_t i = 0; i < wire.x.size(); ++i) {
      wire.x[i] /= metres;
      wire.y[i] /= metres;
    }
    panel.curves.push_back(std::move(wire));
  }
  if (!std::isnan(row.limit)) {
    add_limit(panel, row.limit, fmt::format("limit, {:g} {}", row.limit, unit_of(row.quantity)));
  }
  const auto about = [&](double centre) {
    return Interval{(centre - peak.side / 2) / metres, (centre + peak.side / 2) / metres};
  };
  const auto [arc, z] = skin.at(peak.place);
  add_box(panel, about(arc), about(z),
          fmt::format("peak's {}: {:.4g}", is_power_density(row.quantity) ? "square" : "cube",
                      watts * peak.value),
          1);
  return panel;
}

Draw plan_amounts(const Lattice& lattice, const std::string& label) {
  return [chart = CurveChart(lattice), label](const std::vector<double>& values) {
    return chart.draw_amounts(values, label);
  };
}

/// The column that a sweep draws, and what was given of it.
struct SweptColumn {
  std::string name;
  std::string label;
  /// The value that is 0 dB, for a power that is drawn in decibels.
  std::optional<double> reference = {};
  std::optional<double> given = {};
};

SweptColumn allowed_column(std::optional<double> watts, const std::optional<CoilDrive>& drive) {
  const auto dbm = [](double power) { return 10 * std::log10(power) + 30; };
  if (drive && drive->current > 0) {
    return {"max_current_a", "Most current allowed (A)", {}, drive->current};
  }
  if (drive && drive->delivered > 0) {
    return {"max_delivered_w", "Most power allowed in the load (dBm)", 1e-3, dbm(drive->delivered)};
  }
  return {"max_power_dbm",
          "Most power allowed (dBm)",
          {},
          watts ? std::optional(dbm(*watts)) : std::nullopt};
}

}  // namespace

Plot exposure_map_plot(const AntennaSetting& setting, const std::vector<ExposureRow>& rows,
                       double duty_cycle, int threads) {
  return {{"value"}, [&setting, &rows, duty_cycle, threads](const PlotData& /*data*/) {
            Figure figure;
            for (const ExposureRow& row : rows) {
              figure.push_back(exposure_map(setting, row, duty_cycle * row.watts, threads));
            }
            return figure;
          }};
}

Plot exposure_sweep_plot(const AntennaSetting& setting, const std::vector<ExposureRow>& rows,
                         std::optional<double> given_watts, const std::optional<CoilDrive>& drive) {
  const auto has_limit = [](const ExposureRow& row) { return !std::isnan(row.limit); };
  const bool of_power = std::ranges::any_of(rows, has_limit);
  std::vector<ExposureQuantity> shown;
  Axis names{.name = "quantity"};
  for (const ExposureRow& row : rows) {
    if ((has_limit(row) || !of_power) && std::ranges::count(shown, row.quantity) == 0) {
      shown.push_back(row.quantity);
      names.names.emplace_back(to_string(row.quantity));
    }
  }
  const SweptColumn column =
      of_power ? allowed_column(given_watts, drive)
               : SweptColumn{"value", "Peak (dB re 1 W/kg for SAR, or 1 W/m²)", 1};
  const Lattice lattice(concatenate(setting.axes(), {names}));
  const bool of_current = column.name == "max_current_a";
  const Draw draw =
      of_current ? plan_amounts(lattice, column.label) : plan_chart(lattice, column.label);
  return {{column.name}, [=, &rows](const PlotData& data) {
            // A quantity has a gap where it does not apply.
            std::vector<double> levels((rows.back().index + 1) * shown.size(), NAN);
            for (std::size_t i = 0; i < rows.size(); ++i) {
              const auto found = std::ranges::find(shown, rows[i].quantity);
              if (found != shown.end()) {
                levels[rows[i].index * shown.size() + (found - shown.begin())] =
                    column.reference ? 10 * std::log10(data[0][i] / *column.reference) : data[0][i];
              }
            }
            Figure figure = draw(levels);
            for (Panel& panel : figure) {
              if (column.given && panel.colour.label.empty()) {
                add_level(panel, *column.given, of_current ? "current given" : "power given");
              }
            }
            return figure;
          }};
}

}  // namespace creepwave::cli
