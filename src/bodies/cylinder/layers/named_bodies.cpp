#include <fmt/format.h>

#include "creepwave/any_body.hpp"
#include "text/words.hpp"

namespace creepwave {

// docs/materials.md lists these dimensions, and where they come from.
Cylinder named_body(std::string_view name) {
  const auto layer = [](std::string_view tissue, double thickness) {
    return Layer{Material::tissue(tissue), thickness};
  };
  const std::string key = text::name_key(name);
  if (key == "torso") {
    return {0.16,
            Material::tissue("muscle"),
            {layer("skin_dry", 2e-3), layer("fat_not_infiltrated", 10e-3)}};
  }
  if (key == "arm") {
    return {
        0.045,
        Material::tissue("bone_cortical"),
        {layer("skin_dry", 1.5e-3), layer("fat_not_infiltrated", 5e-3), layer("muscle", 27.5e-3)}};
  }
  if (key == "head") {
    return {0.09,
            Material::tissue("brain_grey_matter"),
            {layer("skin_dry", 2.7e-3), layer("bone_cortical", 4.5e-3),
             layer("cerebrospinal_fluid", 1.8e-3)}};
  }
  throw InputError(fmt::format("unknown body {}; choose torso, arm or head", text::quote(name)));
}

AnyBody AnyBody::named(std::string_view name) {
  if (text::name_key(name) == "none") {
    return none();
  }
  try {
    return named_body(name);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}, or none for free space", error.what()));
  }
}

}  // namespace creepwave
