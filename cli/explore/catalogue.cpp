#include "explore/catalogue.hpp"

#include <fmt/format.h>

#include "creepwave/body.hpp"

namespace creepwave::cli::explore {

std::string catalogue_module() {
  std::string script = "export const bodies = {\n";
  for (const char* name : {"torso", "arm", "head"}) {
    const Cylinder body = named_body(name);
    std::string layers;
    for (const Layer& layer : body.layers()) {
      layers += fmt::format(R"({{material: "{}", thickness: "{:g}"}}, )", layer.material.name(),
                            layer.thickness * 1e3);
    }
    script += fmt::format(R"(  {}: {{radius: "{:g}", core: "{}", layers: [{}]}},)", name,
                          body.radius() * 1e3, body.core().name(), layers);
    script += '\n';
  }
  script += "};\nexport const tissues = [";
  for (const std::string& tissue : tissue_names()) {
    script += fmt::format(R"("{}", )", tissue);
  }
  return script + "];\n";
}

}  // namespace creepwave::cli::explore
