#include "support/board_scenario.hpp"

#include <fmt/format.h>

#include <cmath>

namespace creepwave::testing {
namespace {

using Corners = BoardDrawing::Corners;

std::string blanks_for(const Corners& corners) {
  std::string list;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    list += k == 0 ? "[[{}]" : ", [{}]";
  }
  return list + "]";
}

Corners ellipse(double half_x, double half_y, std::size_t sides) {
  Corners corners;
  for (std::size_t k = 0; k < sides; ++k) {
    const double angle = pi * static_cast<double>(2 * k + 1) / static_cast<double>(sides);
    corners.push_back({half_x * std::cos(angle), half_y * std::sin(angle)});
  }
  return corners;
}

/// All is in mm, about a board that is `size` across, whose copper is at z = `top`.
struct Designer {
  Random& random;
  BoardDrawing drawing = {};
  double size = random.log_uniform(15, 60);
  double track = size * random.uniform(0.015, 0.06);
  double top = size * random.log_uniform(0.005, 0.05);
  double permittivity = random.below(4) == 0 ? 1 : random.log_uniform(1.3, 10);
  std::string copper =
      random.below(2) == 0 ? "" : fmt::format("sigma = 5.8e7\nthickness = {}\n", track / 40);

  void sheet(const Corners& corners) { drawing.add_metal(corners, {top, top}, copper); }
  void sheet(double x0, double y0, double x1, double y1) {
    sheet(BoardDrawing::rectangle(x0, y0, x1, y1));
  }
  void port(BoardDrawing::Corner from, BoardDrawing::Corner to) {
    drawing.add_gap(from, to, {top, top}, track);
  }
  [[nodiscard]] double slowing() const { return std::sqrt(1 + 0.25 * (permittivity - 1)); }

  void substrate(const Corners& corners) {
    const auto material = [&](double own) {
      return fmt::format("eps={},tand={}", own, random.log_uniform(0.002, 0.05));
    };
    if (permittivity > 1) {
      const double middle = random.below(4) == 0 ? top * random.uniform(0.3, 0.7) : 0;
      drawing.add_dielectric(corners, {middle, top}, material(permittivity));
      if (middle > 0) {
        drawing.add_dielectric(corners, {0, middle}, material(random.uniform(2, 5)));
      }
    }
  }
  void substrate(double half_x, double half_y) {
    const double margin = random.below(3) == 0 ? 0 : track * random.uniform(0.3, 2);
    substrate(BoardDrawing::rectangle(-half_x - margin, -half_y - margin, half_x + margin,
                                      half_y + margin));
  }

  void ground(double edge) {
    const double half = size / 2;
    const double cut = size * random.uniform(0.05, 0.25);
    sheet(random.below(2) == 0 ? BoardDrawing::rectangle(-half, -half, half, edge)
                               : Corners{{cut - half, -half},
                                         {half - cut, -half},
                                         {half, cut - half},
                                         {half, edge},
                                         {-half, edge},
                                         {-half, cut - half}});
    if (random.below(4) == 0) {
      drawing.add_metal(BoardDrawing::rectangle(-0.2 * size, -0.3 * size, 0.25 * size, 0),
                        {top, top + 0.08 * size});
    }
    substrate(half, half);
  }

  // Each returns about the wavelength of its first resonance.

  double inverted_f() {
    const double half = size / 2;
    const double edge = half - size * random.uniform(0.14, 0.25);
    const double arm = size * random.uniform(0.5, 0.9);
    const double feed = track * random.uniform(2, 4) - half;
    ground(edge);
    sheet(-half, edge, track - half, half);
    sheet(-half, half - track, arm - half, half);
    sheet(feed, edge + track, feed + track, half);
    port({feed + track / 2, edge}, {feed + track / 2, edge + track});
    return 3.9 * (arm + half - edge) * slowing();
  }

  double meander() {
    const double half = size / 2;
    const double edge = half - 9 * track;
    const double width = size * random.uniform(0.15, 0.4);
    ground(edge);
    port({0, edge}, {0, edge + track});
    sheet(-track / 2, edge + track, track / 2, edge + 2 * track);
    drawing.add_gap({0, edge + 2 * track}, {0, edge + 3 * track}, {top, top}, track,
                    fmt::format("r = 1\nl = {}\n", size * random.uniform(0, 1e-10)));
    sheet(-track / 2, edge + 3 * track, width, edge + 4 * track);
    sheet(width - track, edge + 3 * track, width, edge + 6 * track);
    sheet(-width, edge + 5.5 * track, width, edge + 6.5 * track);
    sheet(-width, edge + 6 * track, track - width, half);
    sheet(-width, half - track, width, half);
    return 2.6 * (5 * width + 9 * track) * slowing();
  }

  double bow_tie() {
    const double flare = size * random.uniform(0.05, 0.4);
    for (const double side : {-1, 1}) {
      sheet({{-track / 2, side * track / 2},
             {track / 2, side * track / 2},
             {flare, side * size / 2},
             {-flare * random.uniform(0.3, 1), side * size / 2}});
    }
    port({0, -track / 2}, {0, track / 2});
    substrate(flare, size / 2);
    return (2.3 * size + 2 * flare) * slowing();
  }

  double slot() {
    const double half = size * random.uniform(0.25, 0.38);
    drawing.add_metal(ellipse(size / 2, size / 3, 5 + random.below(8)), {top, top}, copper,
                      {BoardDrawing::rectangle(-half, -track / 2, half, track / 2)});
    const double feed = half * random.uniform(0.3, 0.75);
    port({feed, -track / 2}, {feed, track / 2});
    substrate(size / 2, size / 3);
    return 4.2 * half * slowing();
  }

  double patch() {
    top = size * random.uniform(0.025, 0.07);
    const double half = size * random.uniform(0.3, 0.4);
    const Corners whole = BoardDrawing::rectangle(-size / 2, -size / 2, size / 2, size / 2);
    drawing.add_metal(whole, {0, 0}, copper);
    substrate(whole);
    const bool is_round = random.below(2) == 0;
    sheet(is_round ? ellipse(half, half, 6 + random.below(11))
                   : BoardDrawing::rectangle(-half * random.uniform(0.7, 1.2), -half, half, half));
    const double feed = half * random.uniform(0.25, 0.6);
    drawing.add_gap({0, feed}, {0, feed}, {0, top}, track);
    return (is_round ? 3.5 : 4) * (half + top / 2) * std::sqrt(permittivity);
  }

  double raised_f() {
    top = size * random.uniform(0.06, 0.15);
    permittivity = std::min(permittivity, 3.0);
    const double length = size * random.uniform(0.3, 0.5);
    const double edge = 0.45 * size;
    drawing.add_metal(BoardDrawing::rectangle(-size / 3, -size / 2, size / 3, size / 2), {0, 0},
                      copper);
    const Corners plate = BoardDrawing::rectangle(-size / 4, edge - length, size / 4, edge);
    sheet(plate);
    substrate(plate);
    drawing.add_via({-size / 5, edge - 0.05 * size}, {0, top}, 0.03 * size);
    drawing.add_gap({-size / 15, edge - 0.05 * size}, {-size / 15, edge - 0.05 * size}, {0, top},
                    track);
    return 4 * (length + size / 2) * std::sqrt(permittivity);
  }

  double loop() {
    const double half = size / 2;
    const double inner = half - track;
    sheet({{track / 2, -half},
           {half, -half},
           {half, half},
           {-half, half},
           {-half, -half},
           {-track / 2, -half},
           {-track / 2, -inner},
           {-inner, -inner},
           {-inner, inner},
           {inner, inner},
           {inner, -inner},
           {track / 2, -inner}});
    port({-track / 2, track / 2 - half}, {track / 2, track / 2 - half});
    substrate(half, half);
    return size * random.log_uniform(3.5, 300);
  }
};

}  // namespace

void BoardDrawing::add_metal(const Corners& corners, std::array<double, 2> z,
                             const std::string& more, const std::vector<Corners>& holes) {
  Table table{fmt::format("[[metal]]\npolygon = {}\nz = [{}, {}]\n{}holes = [", blanks_for(corners),
                          z[0], z[1], more),
              corners};
  for (const Corners& hole : holes) {
    table.form += blanks_for(hole) + ", ";
    table.corners.insert(table.corners.end(), hole.begin(), hole.end());
  }
  table.form += "]\n";
  tables_.push_back(table);
}

void BoardDrawing::add_dielectric(const Corners& corners, std::array<double, 2> z,
                                  const std::string& material) {
  tables_.push_back({fmt::format("[[dielectric]]\npolygon = {}\nz = [{}, {}]\nmaterial = \"{}\"\n",
                                 blanks_for(corners), z[0], z[1], material),
                     corners});
}

void BoardDrawing::add_via(Corner at, std::array<double, 2> z, double diameter) {
  tables_.push_back(
      {fmt::format("[[via]]\nat = [{{}}]\nz = [{}, {}]\ndiameter = {}\n", z[0], z[1], diameter),
       {at}});
}

void BoardDrawing::add_gap(Corner from, Corner to, std::array<double, 2> z, double width,
                           const std::string& parts) {
  has_upright_gap_ = has_upright_gap_ || z[0] != z[1];
  tables_.push_back({fmt::format("[[{}]]\nfrom = [{{}}, {}]\nto = [{{}}, {}]\nwidth = {}\n{}",
                                 parts.empty() ? "port" : "load", z[0], z[1], width, parts),
                     {from, to}});
}

std::string BoardDrawing::text(double angle, bool is_mirrored) const {
  std::string text = "format-version = 1\nunit = \"mm\"\n";
  for (const auto& [form, corners] : tables_) {
    text += form;
    for (const auto& [own_x, y] : corners) {
      const double x = is_mirrored ? -own_x : own_x;
      text.replace(text.find("{}"), 2,
                   fmt::format("{}, {}", x * std::cos(angle) - y * std::sin(angle),
                               x * std::sin(angle) + y * std::cos(angle)));
    }
  }
  return text;
}

std::string BoardScenario::describe() const {
  return fmt::format("# {}: --freq {}Hz --body {} @clear+{}m\n{}", kind, frequency, body, clearance,
                     drawing.text());
}

BoardScenario board_scenario(Random& random) {
  const std::array<std::pair<const char*, double (Designer::*)()>, 7> kinds{
      {{"inverted-F", &Designer::inverted_f},
       {"meander", &Designer::meander},
       {"bow tie", &Designer::bow_tie},
       {"slot", &Designer::slot},
       {"patch", &Designer::patch},
       {"raised inverted-F", &Designer::raised_f},
       {"loop", &Designer::loop}}};
  const auto [name, design] = kinds[random.below(kinds.size())];
  Designer designer{random};
  const double wavelength = 1e-3 * (designer.*design)() * random.uniform(0.9, 1.1);
  return {designer.drawing, name, speed_of_light / wavelength,
          std::array{"arm", "torso", "head"}[random.below(3)],
          1e-3 * designer.size * random.log_uniform(0.08, 0.4)};
}

}  // namespace creepwave::testing
