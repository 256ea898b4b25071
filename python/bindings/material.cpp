#include "creepwave/material.hpp"

#include "jobs.hpp"
#include "module.hpp"
#include "text.hpp"

namespace creepwave::python {
namespace {

template <class Value, Value (Material::*property)(double) const>
void fill_property(const Material& material, const Input<double>& frequency,
                   const Output<Value>& values) {
  Jobs(1).for_each(Walk::over({&frequency}), 4096, [&](const Walk::Place& place, int /*threads*/) {
    values[place.result] = (material.*property)(frequency.at(place.input[0]));
  });
}

}  // namespace

void bind_material(nb::module_& module) {
  nb::class_<Material>(module, "Material")
      .def_static("parse", [](const nb::bytes& text) { return Material::parse(from_bytes(text)); })
      .def_static("constant", Material::constant)
      .def_static("tabulated",
                  [](const Input<double>& frequencies, const Input<Complex>& permittivities,
                     const nb::bytes& name) {
                    return Material::tabulated(to_vector(frequencies), to_vector(permittivities),
                                               std::string(from_bytes(name)));
                  })
      .def_static("deserialise",
                  [](const nb::bytes& state) { return Material::deserialise(from_bytes(state)); })
      .def("serialise", [](const Material& material) { return to_bytes(material.serialise()); })
      .def("name", [](const Material& material) { return to_bytes(material.name()); })
      .def("with_density", &Material::with_density)
      .def("density", &Material::density)
      .def("as_cover", &Material::as_cover)
      .def("is_cover", &Material::is_cover)
      .def("is_perfect_conductor", &Material::is_perfect_conductor)
      .def("warnings", &Material::warnings)
      .def("permittivity", fill_property<Complex, &Material::permittivity>)
      .def("permeability", fill_property<Complex, &Material::permeability>)
      .def("conductivity", fill_property<double, &Material::conductivity>)
      .def("loss_tangent", fill_property<double, &Material::loss_tangent>)
      .def("penetration_depth", fill_property<double, &Material::penetration_depth>);
  module.def("tissue_names", tissue_names);
  module.def("tissue_aliases", tissue_aliases);
}

}  // namespace creepwave::python
