#pragma once

#include <vector>

#include "inputs/coordinates.hpp"
#include "inputs/observers.hpp"

namespace creepwave::cli {

/// The observers' options, with --z and --lat.
OptionGroup place_options();

/// Observers in three dimensions: each at its own z from a table, or at every z of --z. On a
/// sphere, rho and phi go with a latitude in place of that.
class Places {
 public:
  static constexpr std::size_t block_places = 1 << 16;

  Places(Arguments& arguments, const AnyBody& body);

  [[nodiscard]] const Observers& across() const { return across_; }
  /// Of the third coordinate.
  [[nodiscard]] const text::Sequence& heights() const { return heights_; }
  [[nodiscard]] bool has_latitudes() const { return body_.is_sphere() && !across_.cartesian(); }
  [[nodiscard]] std::size_t size() const { return across_.size() * heights_.size(); }
  /// The third coordinate varies fastest.
  [[nodiscard]] Point3 operator[](std::size_t index) const;

  /// Calls `visit(first index, points)` for blocks that bound the memory.
  void for_each_block(
      const std::function<void(std::size_t, const std::vector<Point3>&)>& visit) const;

  /// The columns that `add_cells` fills.
  [[nodiscard]] std::vector<Column> columns() const;
  void add_cells(std::size_t index, Row& row) const;

 private:
  [[nodiscard]] text::Quantity third_of(std::size_t index) const;

  AnyBody body_;
  ThirdCoordinate third_;
  Observers across_;
  text::Sequence heights_{"0", text::Dimension::length};
};

}  // namespace creepwave::cli
