#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "creepwave/any_body.hpp"
#include "creepwave/warning.hpp"

namespace creepwave {

/// Adds those of a topic that is new for their antenna.
inline void add_warnings(std::span<const ModelWarning> more, std::vector<ModelWarning>& warnings) {
  for (const ModelWarning& warning : more) {
    if (std::ranges::none_of(warnings, [&](const ModelWarning& known) {
          return known.topic() == warning.topic() && known.antenna() == warning.antenna();
        })) {
      warnings.push_back(warning);
    }
  }
}

inline void add_warning(const ModelWarning& warning, std::vector<ModelWarning>& warnings) {
  add_warnings({&warning, 1}, warnings);
}

/// As AnyBody::check_band, over the range of some frequencies.
inline std::vector<ModelWarning> material_warnings(const AnyBody& body,
                                                   std::span<const double> frequencies) {
  std::vector<ModelWarning> warnings;
  if (!frequencies.empty()) {
    const auto [lowest, highest] = std::ranges::minmax(frequencies);
    for (const std::string& text : body.check_band(lowest, highest)) {
      warnings.emplace_back(ModelWarning::Subject::material, text, text);
    }
  }
  return warnings;
}

}  // namespace creepwave
