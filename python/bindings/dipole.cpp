#include "creepwave/dipole.hpp"

#include "module.hpp"
#include "sweeps.hpp"

namespace creepwave::python {

void bind_dipole(nb::module_& module) {
  nb::class_<Dipole>(module, "Dipole")
      .def("__init__", [](Dipole* self, bool magnetic, double along_rho, double along_phi,
                          double along_z, double rho, double phi, double z, Complex strength) {
        new (self) Dipole{magnetic ? DipoleKind::magnetic : DipoleKind::electric,
                          {along_rho, along_phi, along_z},
                          {rho, phi, z},
                          strength};
      });
  module.def("turned_direction", [](const Dipole& dipole, double tilt, double turn) {
    const auto [rho, phi, z] = turned(dipole, tilt, turn).direction;
    return nb::make_tuple(rho, phi, z);
  });
  module.def("on_sphere", [](double radius, double latitude) {
    const Point3 place = on_sphere(radius, 0, latitude);
    return nb::make_tuple(place.rho, place.z);
  });
  module.def("dipole_field", fill_planned_field<DipolePlan, Dipole>);
}

}  // namespace creepwave::python
