#include "inputs/places.hpp"

#include <algorithm>
#include <utility>

namespace creepwave::cli {

OptionGroup place_options() {
  OptionGroup group = observer_options();
  group.options.insert(
      group.options.end() - 1,
      {"z", "VALUES", "Heights along the axis, for a dipole or an antenna; by default 0"});
  return group;
}

Places::Places(Arguments& arguments, const AnyBody& body)
    : Places(arguments, Observers(arguments, body, true)) {}

Places::Places(Arguments& arguments) : Places(arguments, Observers(arguments, true)) {}

Places::Places(const Arguments& arguments, Observers across)
    : across_(std::move(across)),
      heights_(!arguments.has("z") ? text::Sequence("0", text::Dimension::length)
                                   : read_lengths(arguments, "z")) {
  if (arguments.has("z") && !across_.heights().empty()) {
    arguments.refuse("z", "the table of points has a column z of its own; keep one");
  }
}

Point3 Places::operator[](std::size_t index) const {
  const Point point = across_[index / heights_.size()].point;
  return {point.rho, point.phi,
          across_.heights().empty() ? heights_[index % heights_.size()].value
                                    : across_.heights()[index]};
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
  columns.push_back({"z_m", Column::Kind::repeating});
  return columns;
}

void Places::add_cells(std::size_t index, Row& row) const {
  across_.add_cells(across_[index / heights_.size()], row);
  row.add((*this)[index].z);
}

}  // namespace creepwave::cli
