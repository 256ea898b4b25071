#include "creepwave/oblique.hpp"

#include "module.hpp"
#include "sweeps.hpp"

namespace creepwave::python {
namespace {

void fill_oblique_field(const Cylinder& body, const ObliqueWave& wave, Method method,
                        const Input<double>& frequency, const Input<double>& places,
                        double tolerance, int threads, const Output<Complex>& fields,
                        const Output<double>& rel_err, const Output<Method>& methods,
                        const Output<double>& sar) {
  const VectorFieldArrays out{fields, rel_err, methods, sar};
  for_each_sweep(frequency, places, 1, threads, [&](const PlaceSweep& sweep, int inner) {
    const double hertz = sweep.frequencies.front();
    const ObliquePlan plan(body, wave, hertz, {tolerance, method, true, inner});
    out.store(body, hertz, sweep.places, plan.evaluate(sweep.places), sweep.rows.front());
  });
}

}  // namespace

void bind_oblique(nb::module_& module) {
  nb::class_<ObliqueWave>(module, "ObliqueWave")
      .def(nb::init<Polarisation, double, double, Complex>());
  module.def("oblique_field", fill_oblique_field);
}

}  // namespace creepwave::python
