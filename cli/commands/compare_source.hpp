#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "creepwave/compare.hpp"
#include "options/arguments.hpp"
#include "text/sequence.hpp"

namespace creepwave::cli {

/// The body and any of the sources of `field`, which give the exact field for `compare`.
struct ExactSource {
  text::Sequence frequencies;
  AnyBody body;
  Options options;
  /// For titles.
  std::string name;
  /// Those of a line source or a plane wave; none for the others.
  std::vector<Polarisation> polarisations;
  /// Computes the field at the data's points, and compares.
  std::function<Comparison(const FieldData& data, double frequency,
                           std::optional<Polarisation> polarisation, bool fit)>
      compare;
};

std::vector<OptionGroup> exact_source_options();
ExactSource read_exact_source(Arguments& arguments);

}  // namespace creepwave::cli
