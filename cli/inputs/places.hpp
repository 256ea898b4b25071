#pragma once

#include <vector>

#include "creepwave/dipole.hpp"
#include "inputs/observers.hpp"

namespace creepwave::cli {

/// The observers' options, and --z.
OptionGroup place_options();

/// Observers in three dimensions: each at its own z from a table, or at every z of --z.
class Places {
 public:
  static constexpr std::size_t block_places = 1 << 16;

  Places(Arguments& arguments, const AnyBody& body);
  explicit Places(Arguments& arguments);

  [[nodiscard]] const Observers& across() const { return across_; }
  [[nodiscard]] const text::Sequence& heights() const { return heights_; }
  [[nodiscard]] std::size_t size() const { return across_.size() * heights_.size(); }
  /// z varies fastest.
  [[nodiscard]] Point3 operator[](std::size_t index) const;

  /// Calls `visit(first index, points)` for blocks that bound the memory.
  void for_each_block(
      const std::function<void(std::size_t, const std::vector<Point3>&)>& visit) const;

  /// The columns that `add_cells` fills.
  [[nodiscard]] std::vector<Column> columns() const;
  void add_cells(std::size_t index, Row& row) const;

 private:
  Places(const Arguments& arguments, Observers across);

  Observers across_;
  text::Sequence heights_;
};

}  // namespace creepwave::cli
