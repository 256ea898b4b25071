#include "inputs/antenna_places.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "inputs/body.hpp"

namespace creepwave::cli {
namespace {

constexpr std::size_t most_antenna_places = 1'000'000;

}  // namespace

AntennaPlaces::AntennaPlaces(GivenAntenna antenna, const AnyBody& body,
                             const text::Sequence& frequencies)
    : given_(std::move(antenna)), surface_(outer_radius(body)), third_(body) {
  const std::array<std::string, 3> parts = given_.coordinates(body);
  text::in_context(given_.origin(), [&] {
    coordinates_ = {{given_.resolve(parts[0], body), text::Dimension::length},
                    {parts[1], text::Dimension::angle},
                    {parts[2], third_.dimension}};
    if (coordinates_[0].lowest() < 0) {
      throw InputError(fmt::format("{} m is negative; rho is a distance from the axis",
                                   coordinates_[0].lowest()));
    }
    for (const text::Sequence& values : coordinates_) {
      size_ *= values.size();
      if (size_ > most_antenna_places) {
        throw InputError("these ranges make more than 1e6 places, the limit; lower their counts");
      }
    }
    for (std::size_t i = 0; i < coordinates_[2].size(); ++i) {
      static_cast<void>(place(i));
    }
  });
  // The body is the same at every phi and z.
  for (std::size_t i = 0; i < coordinates_[0].size(); ++i) {
    given_.validate(body, coordinates_[0][i].value, frequencies);
  }
}

std::array<text::Quantity, 3> AntennaPlaces::coordinates(std::size_t index) const {
  const std::size_t across = index / coordinates_[2].size();
  return {coordinates_[0][across / coordinates_[1].size()],
          coordinates_[1][across % coordinates_[1].size()],
          coordinates_[2][index % coordinates_[2].size()]};
}

Point3 AntennaPlaces::place(std::size_t index) const {
  const auto [rho, phi, z] = coordinates(index);
  return third_.place(rho.value, text::to_radians(phi), z);
}

/// To a picometre, which drops what the subtraction rounds.
double AntennaPlaces::height(double rho) const {
  return std::round((rho - surface_) * 1e12) / 1e12 + 0.0;
}

std::vector<Column> AntennaPlaces::columns() const {
  std::vector<Column> columns;
  if (size_ > 1) {
    for (const std::string& name :
         std::array<std::string, 4>{"height_m", "rho_m", "phi_deg", third_.column}) {
      columns.push_back({given_.option() + '_' + name, Column::Kind::repeating});
    }
  }
  return columns;
}

void AntennaPlaces::add_cells(std::size_t index, Row& row) const {
  if (size_ > 1) {
    const auto [rho, phi, z] = coordinates(index);
    row.add(height(rho.value), rho.value, text::to_degrees(phi), third_.cell(z));
  }
}

std::vector<Axis> AntennaPlaces::axes() const {
  const text::Sequence& rho = coordinates_[0];
  const text::Sequence& z = coordinates_[2];
  const LengthUnit unit = length_unit(std::max(-height(rho.lowest()), height(rho.highest())) / 5);
  std::vector<Axis> axes{{given_.option() + " height", unit.name}};
  for (std::size_t i = 0; i < rho.size(); ++i) {
    axes[0].values.push_back(height(rho[i].value) / unit.metres);
  }
  if (coordinates_[1].size() > 1) {
    axes.push_back(angle_axis(coordinates_[1]));
    axes.back().name = given_.option() + " phi";
  }
  if (z.size() > 1 && third_.is_latitude()) {
    axes.push_back(angle_axis(z));
    axes.back().name = given_.option() + " latitude";
  } else if (z.size() > 1) {
    axes.push_back(
        length_axis(given_.option() + " z", z, length_unit(std::max(-z.lowest(), z.highest()))));
  }
  return axes;
}

std::string AntennaPlaces::describe(std::size_t index) const {
  const auto [rho, phi, z] = coordinates(index);
  std::string words = fmt::format("height {:g} mm", height(rho.value) * 1e3);
  if (coordinates_[1].size() > 1) {
    words += fmt::format(", phi {:g} deg", text::to_degrees(phi));
  }
  if (coordinates_[2].size() > 1 && third_.is_latitude()) {
    return fmt::format("{}, latitude {:g} deg", words, third_.cell(z));
  }
  return coordinates_[2].size() > 1 ? fmt::format("{}, z {:g} mm", words, z.value * 1e3) : words;
}

}  // namespace creepwave::cli
