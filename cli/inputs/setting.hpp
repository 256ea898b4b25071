#pragma once

#include <vector>

#include "inputs/body.hpp"
#include "inputs/source.hpp"

namespace creepwave::cli {

/// A body lit by a line source or a plane wave, at some frequencies and polarisations.
struct Setting {
  explicit Setting(const Arguments& arguments)
      : frequencies(read_frequencies(arguments)),
        body(read_body(arguments, frequencies)),
        cylinder(cylinder_of(body, frequencies)),
        polarisations(read_polarisations(arguments)),
        sources(read_sources(arguments, body, frequencies)),
        convention(read_convention(arguments)) {}

  /// The columns and axes that every row starts with.
  [[nodiscard]] std::vector<Column> columns() const {
    return {{"freq_hz", Column::Kind::repeating}, polarisation_column(polarisations)};
  }
  [[nodiscard]] std::vector<Axis> axes() const {
    return {{.name = "body", .names = {describe(body)}},
            frequency_axis(frequencies),
            polarisation_axis(polarisations)};
  }

  /// Calls `visit(frequency, index of source)` in the order of the rows.
  template <typename Visit>
  void for_each_case(Visit visit) const {
    for (std::size_t f = 0; f < frequencies.size(); ++f) {
      for (std::size_t s = 0; s < sources.size(); ++s) {
        visit(frequencies[f].value, s);
      }
    }
  }

  text::Sequence frequencies;
  AnyBody body;
  /// What is solved for it.
  Cylinder cylinder;
  std::vector<Polarisation> polarisations;
  /// One for each polarisation.
  std::vector<Source> sources;
  Convention convention;
};

/// `first`, and then `second`.
template <typename Item>
std::vector<Item> concatenate(std::vector<Item> first, const std::vector<Item>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace creepwave::cli
