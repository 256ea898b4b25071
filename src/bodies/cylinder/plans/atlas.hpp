#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "bodies/cylinder/methods/patches/patch.hpp"
#include "bodies/cylinder/methods/patches/sheet.hpp"

namespace creepwave {

/// The cells of a sheet from `low` up to `high`.
struct Tile {
  std::size_t sheet;
  std::array<std::uint32_t, 2> low;
  std::array<std::uint32_t, 2> high;

  [[nodiscard]] std::uint32_t span(std::size_t direction) const {
    return high[direction] - low[direction];
  }
};

/// Patches over the places where a batch has enough points to repay them.
class Atlas {
 public:
  static constexpr std::size_t most_patches = 16000;

  Atlas(double source_phi, std::vector<Sheet> sheets);

  [[nodiscard]] const Sheet& sheet(const Tile& tile) const { return sheets_[tile.sheet]; }
  [[nodiscard]] std::size_t size() const { return patches_.size(); }

  void add(const Tile& tile, Patch patch);

  /// Returns the points that it leaves, or that miss the tolerance.
  std::vector<Index> evaluate(const Options& options, std::span<const Point> points,
                              std::span<FieldValue> values) const;

 private:
  double source_phi_;
  std::vector<Sheet> sheets_;
  /// For each cell, its patch's index plus one, or 0.
  std::vector<std::uint16_t> cell_patches_;
  std::vector<Patch> patches_;
  /// These two are by the numbers that the cells hold.
  std::vector<std::uint8_t> patch_sheets_{0};
  std::vector<Method> patch_methods_{Method::series};
};

}  // namespace creepwave
