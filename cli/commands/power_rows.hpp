#pragma once

#include <functional>
#include <string>
#include <vector>

#include "creepwave/any_body.hpp"
#include "creepwave/field.hpp"
#include "output/report.hpp"
#include "plot/axis.hpp"

namespace creepwave::cli {

struct RegionPowers {
  /// In each layer, in the core, and then in what is outside the body.
  std::vector<double> powers;
  double rel_err = 0;
  std::vector<ModelWarning> warnings = {};
};

/// At each frequency, each of these sources has a row for every region.
struct PowerSources {
  /// In W/m, for a source that is the same at every z.
  bool per_metre = false;
  /// The regions after the core. The last is the air, and any before it the antenna's metal.
  std::vector<std::string> outside;
  /// The title, the frequency, and those of the sources.
  /// Of the region `antenna`.
  std::string antenna_material = "metal";
  std::vector<Axis> axes;
  /// Called on several threads at once.
  std::function<RegionPowers(double frequency, std::size_t source)> solve;

  std::size_t count = 1;
  /// What tells several apart, after freq_hz.
  std::vector<Column> columns = {};
  std::function<void(std::size_t source, Row&)> add_cells = [](std::size_t, Row&) {};
};

/// The rows and the plot of `power`.
int write_powers(const Arguments& arguments, const AnyBody& body, const text::Sequence& frequencies,
                 const Options& options, const PowerSources& sources);

}  // namespace creepwave::cli
