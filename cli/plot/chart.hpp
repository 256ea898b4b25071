#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "plot/axis.hpp"

namespace creepwave::cli {

/// The rows that share a value of each of some axes.
struct Slice {
  /// The index of the first.
  std::size_t offset = 0;
  std::string title;
};

/// The axes of a run's rows, the slowest first.
class Lattice {
 public:
  explicit Lattice(std::vector<Axis> axes);

  [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }
  [[nodiscard]] std::size_t stride(std::size_t axis) const;

  /// The axis of numbers that has the most, and on a tie the fastest.
  [[nodiscard]] std::size_t longest_axis() const;

  /// Every combination of the values of the `chosen` axes. More than `most` are refused, as too
  /// many `things`.
  [[nodiscard]] std::vector<Slice> slices(const std::vector<std::size_t>& chosen, std::size_t most,
                                          std::string_view things) const;

 private:
  std::vector<Axis> axes_;
};

/// "a, b", or the one that is not empty.
std::string join_titles(const std::string& first, const std::string& second);

inline constexpr std::size_t most_panels = 12;
inline constexpr std::size_t most_curves = 28;

/// Curves along a lattice's longest axis, one for each combination of the others.
class CurveChart {
 public:
  /// Throws InputError if they would be too many to tell apart.
  explicit CurveChart(const Lattice& lattice);

  /// For values in decibels.
  [[nodiscard]] Figure draw_levels(const std::vector<double>& values,
                                   const std::string& label) const;

  /// On a logarithmic scale if the values span decades.
  [[nodiscard]] Figure draw_amounts(const std::vector<double>& values,
                                    const std::string& label) const;

 private:
  [[nodiscard]] Figure draw(const std::vector<double>& values, const Scale& scale) const;

  Axis along_;
  std::size_t stride_;
  std::vector<Slice> panels_;
  std::vector<Slice> curves_;
};

/// Adds the curves of `other`, a figure of the same chart, as dashes with no legend.
void add_dashed(Figure& figure, const Figure& other);

}  // namespace creepwave::cli
