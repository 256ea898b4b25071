#include "creepwave/body.hpp"

#include <algorithm>
#include <cmath>

#include "creepwave/any_body.hpp"
#include "module.hpp"

namespace creepwave::python {
namespace {

using LayerPairs = std::vector<std::pair<Material, double>>;

std::vector<Layer> layers_of(const LayerPairs& pairs) {
  std::vector<Layer> layers;
  layers.reserve(pairs.size());
  for (const auto& [material, thickness] : pairs) {
    layers.push_back({material, thickness});
  }
  return layers;
}

AnyBody make_sphere(double radius, const Material& core, const LayerPairs& pairs) {
  return AnyBody::sphere(radius, core, layers_of(pairs));
}

void make_cylinder(Cylinder* self, double radius, const Material& core, const LayerPairs& pairs,
                   bool impedance) {
  new (self)
      Cylinder(radius, core, layers_of(pairs), impedance ? Boundary::impedance : Boundary::exact);
}

LayerPairs layer_pairs(const Cylinder& body) {
  LayerPairs pairs;
  for (const Layer& layer : body.layers()) {
    pairs.emplace_back(layer.material, layer.thickness);
  }
  return pairs;
}

/// The lowest and the highest of at least one. A NaN is kept, for the library to refuse.
std::pair<double, double> ends_of(const Input<double>& frequency) {
  double lowest = frequency.at(0);
  double highest = lowest;
  Walk::over({&frequency}).visit(0, frequency.size(), [&](const Walk::Place& place) {
    const double value = frequency.at(place.input[0]);
    lowest = std::isnan(value) ? value : std::min(lowest, value);
    highest = std::max(highest, value);
  });
  return {lowest, highest};
}

/// Refuses a band that the body cannot take before any work, and returns its materials' warnings.
std::vector<std::string> check_band(const AnyBody& body, const Input<double>& frequency) {
  if (frequency.size() == 0) {
    return {};
  }
  const auto [lowest, highest] = ends_of(frequency);
  return body.check_band(lowest, highest);
}

Cylinder cylinder_for(const AnyBody& body, const Input<double>& frequency) {
  // With no frequency nothing is computed, so any will do.
  const auto [lowest, highest] = frequency.size() == 0 ? std::pair(1e9, 1e9) : ends_of(frequency);
  return body.as_cylinder(lowest, highest);
}

}  // namespace

void bind_body(nb::module_& module) {
  nb::class_<Cylinder>(module, "Cylinder")
      .def("__init__", make_cylinder)
      .def("core", &Cylinder::core)
      .def("layers", layer_pairs)
      .def("interfaces", &Cylinder::interfaces);
  nb::class_<AnyBody>(module, "AnyBody")
      .def(nb::init<const Cylinder&>())
      .def_static("none", &AnyBody::none)
      .def_static("sphere", make_sphere)
      .def("interfaces", &AnyBody::interfaces)
      .def("check_band", check_band)
      .def("as_cylinder", cylinder_for);
  module.def("named_body", named_body);
}

}  // namespace creepwave::python
