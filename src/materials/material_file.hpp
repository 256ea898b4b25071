#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "materials/model.hpp"

namespace creepwave {

struct MaterialFileOptions {
  /// Which one to take from a file of several.
  std::optional<std::string> tissue = std::nullopt;
  /// Of the frequencies, the wavelengths or the relaxation times. Empty if it is not given.
  std::string unit = {};
  /// Headings in place of the file's own, joined by plus signs.
  std::string columns = {};
};

/// The material in a file's decoded text, whether measured or as terms. The caller names it.
MaterialModel read_material_file(std::string_view text, const MaterialFileOptions& options = {});

}  // namespace creepwave
