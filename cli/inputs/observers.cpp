#include "inputs/observers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "inputs/input_table.hpp"
#include "inputs/radii.hpp"
#include "output/messages.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

text::PointsTable read_table(Arguments& arguments, bool with_heights, bool is_spherical) {
  const InputTable input = read_input_table(arguments, "points", {"unit", "columns"});
  text::PointsTable table = text::in_context(input.origin, [&] {
    return text::read_points_table(input.text, with_heights,
                                   {input.setting("unit"), input.setting("columns"), is_spherical});
  });
  for (const std::string& warning : table.warnings) {
    warn(fmt::format("{}: {}", input.origin, warning));
  }
  return table;
}

text::Sequence parse_lengths(std::string_view text, std::string_view origin) {
  text::Sequence lengths(text, text::Dimension::length);
  if (lengths.size() == 2 && text.starts_with("0,") && text::is_digit(text[2]) &&
      text.find('.') == std::string_view::npos) {
    warn(fmt::format("{}: {} is read as two values; write 0.{} for one, or 0m,{} to confirm",
                     origin, text::quote(text), text.substr(2), text.substr(2)));
  }
  return lengths;
}

double greatest_magnitude(const text::Sequence& values) {
  return std::max(std::abs(values.lowest()), std::abs(values.highest()));
}

}  // namespace

OptionGroup observer_options() {
  return {
      "Observers",
      {{"rho", "VALUES",
        "Distances from the axis or the centre, such as 17cm or surface+5mm: a value, a list or "
        "first:last:count"},
       {"phi", "VALUES", "Angles, in degrees unless they end in rad", "0"},
       {.name = "x",
        .value_name = "VALUES",
        .help = "With --y, a Cartesian grid in place of --rho and --phi",
        .replaces = {"rho", "phi"}},
       {.name = "y", .value_name = "VALUES", .help = "With --x", .replaces = {"rho", "phi"}},
       {.name = "points",
        .value_name = "FILE",
        .help = "A table with columns such as rho_m,phi_deg or x_mm,y_mm, or a solver's "
                "export; - is standard input. ,unit=mm and ,columns=x+y may follow",
        .refers = Refers::input_file,
        .replaces = {"rho", "phi", "x", "y"}}}};
}

text::Sequence read_angles(const Arguments& arguments, std::string_view name) {
  return arguments.read(
      name, [](std::string_view text) { return text::Sequence(text, text::Dimension::angle); });
}

text::Sequence read_lengths(const Arguments& arguments, std::string_view name) {
  return arguments.read(
      name, [&](std::string_view text) { return parse_lengths(text, arguments.origin(name)); });
}

text::Sequence read_radii(const Arguments& arguments, std::string_view name, const AnyBody& body) {
  return arguments.read(name, [&](std::string_view text) {
    return parse_lengths(resolve_radii(text, body), arguments.origin(name));
  });
}

Observers::Observers(Arguments& arguments, const AnyBody& body, bool with_heights)
    : Observers(arguments, &body, with_heights) {}

Observers::Observers(Arguments& arguments, bool with_heights)
    : Observers(arguments, nullptr, with_heights) {}

Observers::Observers(Arguments& arguments, const AnyBody* body, bool with_heights) {
  if (arguments.has("points")) {
    table_ = read_table(arguments, with_heights, body != nullptr && body->is_sphere());
    cartesian_ = table_.cartesian;
    origin_ = arguments.origin("points");
  } else if (arguments.has("x") || arguments.has("y")) {
    cartesian_ = true;
    grid_ = {read_lengths(arguments, "x"), read_lengths(arguments, "y")};
    origin_ = arguments.origin("x") + " and " + arguments.origin("y");
  } else {
    grid_ = {body == nullptr ? read_lengths(arguments, "rho") : read_radii(arguments, "rho", *body),
             read_angles(arguments, "phi")};
    origin_ = arguments.origin("rho");
    if (grid_[0].lowest() < 0) {
      arguments.refuse("rho", fmt::format("{} m is negative; rho is a distance from the axis",
                                          grid_[0].lowest()));
    }
  }
}

std::size_t Observers::size() const {
  return grid_.empty() ? table_.rows.size() : grid_[0].size() * grid_[1].size();
}

Observer Observers::operator[](std::size_t index) const {
  const auto [first, second] = grid_.empty()
                                   ? table_.rows[index]
                                   : text::PointsTable::Row{grid_[0][index / grid_[1].size()].value,
                                                            grid_[1][index % grid_[1].size()]};
  if (!cartesian_) {
    return {{first, text::to_radians(second)}, text::to_degrees(second)};
  }
  const double x = first + 0.0;  // -0 would turn the angle
  const double y = second.value + 0.0;
  const double phi = std::atan2(y, x);
  return {{std::hypot(x, y), phi}, text::to_degrees({phi, true}), x, y};
}

Interval Observers::radii() const {
  if (grid_.empty()) {
    Interval result{HUGE_VAL, 0};
    for (const auto& [first, second] : table_.rows) {
      const double rho = cartesian_ ? std::hypot(first, second.value) : first;
      result = {std::min(result.low, rho), std::max(result.high, rho)};
    }
    return result;
  }
  if (!cartesian_) {
    return {grid_[0].lowest(), grid_[0].highest()};
  }
  return {std::hypot(grid_[0].least_magnitude(), grid_[1].least_magnitude()),
          std::hypot(greatest_magnitude(grid_[0]), greatest_magnitude(grid_[1]))};
}

void Observers::validate(const Cylinder& body, const Source& source,
                         const text::Sequence& frequencies) const {
  const Interval range = radii();
  const std::array<Point, 2> extremes{{{range.low, 0}, {range.high, 0}}};
  text::in_context(origin_, [&] {
    creepwave::validate(body, source, frequencies.lowest(), extremes);
    creepwave::validate(body, source, frequencies.highest(), extremes);
  });
}

std::vector<Column> Observers::columns() const {
  const Column::Kind given = grid_.empty() ? Column::Kind::real : Column::Kind::repeating;
  if (!cartesian_) {
    return {{"rho_m", given}, {"phi_deg", given}};
  }
  return {{"x_m", given}, {"y_m", given}, {"rho_m"}, {"phi_deg"}};
}

void Observers::add_cells(const Observer& observer, Row& row) const {
  if (cartesian_) {
    row.add(observer.x, observer.y);
  }
  row.add(observer.point.rho, observer.degrees);
}

}  // namespace creepwave::cli
