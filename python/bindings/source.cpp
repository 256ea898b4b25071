#include "creepwave/source.hpp"

#include "module.hpp"

namespace creepwave::python {

void bind_source(nb::module_& module) {
  nb::enum_<Polarisation>(module, "Polarisation")
      .value("Ez", Polarisation::ez)
      .value("Hz", Polarisation::hz);
  nb::class_<LineSource>(module, "LineSource")
      .def(nb::init<Polarisation, double, double, Complex>());
  nb::class_<PlaneWave>(module, "PlaneWave").def(nb::init<Polarisation, double, Complex>());
}

}  // namespace creepwave::python
