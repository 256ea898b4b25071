#include "creepwave/body.hpp"

#include <algorithm>
#include <cmath>

#include "creepwave/field.hpp"
#include "module.hpp"

namespace creepwave::python {
namespace {

using LayerPairs = std::vector<std::pair<Material, double>>;

void make_cylinder(Cylinder* self, double radius, const Material& core, const LayerPairs& pairs,
                   bool impedance) {
  std::vector<Layer> layers;
  layers.reserve(pairs.size());
  for (const auto& [material, thickness] : pairs) {
    layers.push_back({material, thickness});
  }
  new (self)
      Cylinder(radius, core, std::move(layers), impedance ? Boundary::impedance : Boundary::exact);
}

LayerPairs layer_pairs(const Cylinder& body) {
  LayerPairs pairs;
  for (const Layer& layer : body.layers()) {
    pairs.emplace_back(layer.material, layer.thickness);
  }
  return pairs;
}

/// Refuses a band that the body cannot take before any work, and returns its materials' warnings.
std::vector<std::string> check_band(const Cylinder& body, const Input<double>& frequency) {
  std::vector<std::string> warnings;
  if (frequency.size() == 0) {
    return warnings;
  }
  double lowest = frequency.at(0);
  double highest = lowest;
  Walk::over({&frequency}).visit(0, frequency.size(), [&](const Walk::Place& place) {
    const double value = frequency.at(place.input[0]);
    lowest = std::isnan(value) ? value : std::min(lowest, value);
    highest = std::max(highest, value);
  });
  validate(body, PlaneWave{}, lowest, {});
  if (highest != lowest) {
    validate(body, PlaneWave{}, highest, {});
  }
  for (std::size_t region = 1; region <= body.interfaces().size(); ++region) {
    for (std::string& warning : body.material_of(region).warnings(lowest, highest)) {
      if (std::find(warnings.begin(), warnings.end(), warning) == warnings.end()) {
        warnings.push_back(std::move(warning));
      }
    }
  }
  return warnings;
}

}  // namespace

void bind_body(nb::module_& module) {
  nb::class_<Cylinder>(module, "Cylinder")
      .def("__init__", make_cylinder)
      .def("core", &Cylinder::core)
      .def("layers", layer_pairs)
      .def("interfaces", &Cylinder::interfaces)
      .def("check_band", check_band);
  module.def("named_body", named_body);
}

}  // namespace creepwave::python
