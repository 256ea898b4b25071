#include "inputs/places.hpp"

#include <algorithm>
#include <utility>

namespace creepwave::cli {

OptionGroup place_options() {
  OptionGroup group = observer_options();
  group.options.insert(
      group.options.end() - 1,
      {{"z", "VALUES", "Heights along the axis, for a dipole or an antenna; by default 0"},
       {"lat", "VALUES", "On a sphere, latitudes to go with --rho and --phi; by default 0"}});
  return group;
}

Places::Places(Arguments& arguments, const AnyBody& body)
    : body_(body), third_(body), across_(arguments, body, true) {
  const std::string name = has_latitudes() ? "lat" : "z";
  if (has_latitudes() && arguments.has("z")) {
    arguments.refuse(
        "z",
        "on a sphere rho counts from the centre, and goes with --lat; or give --x, --y and --z");
  }
  if (!has_latitudes() && arguments.has("lat")) {
    arguments.refuse("lat", "a latitude goes with rho and phi on --shape sphere; here give --z");
  }
  if (arguments.has(name)) {
    if (!across_.heights().empty()) {
      arguments.refuse(name, "the table of points has a column " + name + " of its own; keep one");
    }
    heights_ = has_latitudes() ? read_angles(arguments, name) : read_lengths(arguments, name);
    text::in_context(arguments.origin(name), [&] {
      for (std::size_t i = 0; i < heights_.size() && has_latitudes(); ++i) {
        static_cast<void>(third_.place(1, 0, heights_[i]));
      }
    });
  }
}

text::Quantity Places::third_of(std::size_t index) const {
  return across_.heights().empty() ? heights_[index % heights_.size()]
                                   : text::Quantity{across_.heights()[index]};
}

Point3 Places::operator[](std::size_t index) const {
  const auto [rho, phi] = across_[index / heights_.size()].point;
  return has_latitudes() ? third_.place(rho, phi, third_of(index))
                         : Point3{rho, phi, third_of(index).value};
}

void Places::for_each_block(
    const std::function<void(std::size_t, const std::vector<Point3>&)>& visit) const {
  std::vector<Point3> points;
  for (std::size_t first = 0; first < size(); first += block_places) {
    points.resize(std::min(block_places, size() - first));
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i] = (*this)[first + i];
    }
    visit(first, points);
  }
}

std::vector<Column> Places::columns() const {
  std::vector<Column> columns = across_.columns();
  if (body_.is_sphere() && across_.cartesian()) {
    columns.insert(columns.begin() + 2, {"z_m", Column::Kind::repeating});
    columns.push_back({third_.column});
  } else {
    columns.push_back({third_.column, Column::Kind::repeating});
  }
  return columns;
}

void Places::add_cells(std::size_t index, Row& row) const {
  const Observer observer = across_[index / heights_.size()];
  if (body_.is_sphere() && across_.cartesian()) {
    const Point3 place = (*this)[index];
    row.add(observer.x, observer.y, place.z, body_.radius_of(place), observer.degrees,
            third_.cell_at(place));
  } else {
    across_.add_cells(observer, row);
    row.add(third_.cell(third_of(index)));
  }
}

}  // namespace creepwave::cli
