#include "creepwave/oblique.hpp"

#include "module.hpp"
#include "sweeps.hpp"

namespace creepwave::python {

void bind_oblique(nb::module_& module) {
  nb::class_<ObliqueWave>(module, "ObliqueWave")
      .def(nb::init<Polarisation, double, double, Complex>());
  module.def("oblique_field", fill_planned_field<ObliquePlan, ObliqueWave>);
}

}  // namespace creepwave::python
