#include "creepwave/dipole.hpp"

#include "module.hpp"
#include "sweeps.hpp"

namespace creepwave::python {
namespace {

void fill_dipole_field(const Cylinder& body, const Dipole& dipole, Method method,
                       const Input<double>& frequency, const Input<double>& places,
                       double tolerance, int threads, const Output<Complex>& fields,
                       const Output<double>& rel_err, const Output<Method>& methods,
                       const Output<double>& sar) {
  const VectorFieldArrays out{fields, rel_err, methods, sar};
  for_each_sweep(frequency, places, 1, threads, [&](const PlaceSweep& sweep, int inner) {
    const double hertz = sweep.frequencies.front();
    const DipolePlan plan(body, dipole, hertz, {tolerance, method, true, inner});
    out.store(body, hertz, sweep.places, plan.evaluate(sweep.places), sweep.rows.front());
  });
}

}  // namespace

void bind_dipole(nb::module_& module) {
  nb::class_<Dipole>(module, "Dipole")
      .def("__init__", [](Dipole* self, bool magnetic, double along_rho, double along_phi,
                          double along_z, double rho, double phi, double z, Complex strength) {
        new (self) Dipole{magnetic ? DipoleKind::magnetic : DipoleKind::electric,
                          {along_rho, along_phi, along_z},
                          {rho, phi, z},
                          strength};
      });
  module.def("dipole_field", fill_dipole_field);
}

}  // namespace creepwave::python
