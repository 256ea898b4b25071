#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "materials/model.hpp"
#include "text/quantity.hpp"

namespace creepwave {

struct MeasuredOptions {
  /// Which one to take from a file of several.
  std::optional<std::string> tissue;
  std::optional<text::Unit> frequency_unit;
};

/// The material in a measured file's decoded text. The caller names it.
MaterialModel read_measured(std::string_view text, const MeasuredOptions& options = {});

}  // namespace creepwave
