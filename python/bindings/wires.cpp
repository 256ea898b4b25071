#include "creepwave/wires.hpp"

#include "module.hpp"
#include "text.hpp"

namespace creepwave::python {

void bind_wires(nb::module_& module) {
  nb::enum_<LocalAxis>(module, "LocalAxis")
      .value("rho", LocalAxis::rho)
      .value("phi", LocalAxis::phi)
      .value("z", LocalAxis::z);
  nb::class_<Wires>(module, "Wires")
      .def_static("straight",
                  [](LocalAxis along, double length, double radius, double gap, double sigma) {
                    return Wires::straight(along, length, {radius, gap, sigma});
                  })
      .def_static("loop",
                  [](LocalAxis normal, double diameter, double radius, double gap, double sigma) {
                    return Wires::loop(normal, diameter, {radius, gap, sigma});
                  })
      .def_static("from_nec",
                  [](const nb::bytes& deck) { return Wires::from_nec(from_bytes(deck)); })
      .def_static("parse", [](const nb::bytes& text) { return Wires::parse(from_bytes(text)); })
      .def_static("deserialise",
                  [](const nb::bytes& state) { return Wires::deserialise(from_bytes(state)); })
      .def("turned", &Wires::turned)
      .def("serialise", [](const Wires& wires) { return to_bytes(wires.serialise()); })
      .def("name", [](const Wires& wires) { return to_bytes(wires.name()); })
      .def("frequencies", &Wires::frequencies)
      .def("warnings", &Wires::warnings)
      .def("outline", &Wires::outline);
}

}  // namespace creepwave::python
