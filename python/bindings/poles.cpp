#include "creepwave/poles.hpp"

#include "batches.hpp"
#include "module.hpp"

namespace creepwave::python {
namespace {

/// `closed_form` is empty for a layered body.
void fill_poles(const Cylinder& body, Polarisation polarisation, const Input<double>& frequency,
                int count, int threads, const Output<Complex>& order,
                const Output<double>& db_per_radian, const Output<double>& db_per_metre,
                const Output<Complex>& closed_form, const Output<double>& rel_err) {
  Jobs(threads).for_each(
      Walk::over({&frequency}), 1, [&](const Walk::Place& place, int /*threads*/) {
        const double hertz = frequency.at(place.input[0]);
        const std::vector<Pole> found = poles(body, polarisation, hertz, count);
        for (int j = 0; j < count; ++j) {
          const std::size_t index = place.result * count + j;
          order[index] = found[j].order;
          db_per_radian[index] = found[j].db_per_radian;
          db_per_metre[index] = found[j].db_per_metre;
          rel_err[index] = found[j].rel_err;
          if (closed_form.size() > 0) {
            closed_form[index] = closed_form_pole(body, polarisation, hertz, j + 1);
          }
        }
      });
}

void fill_waves(const Cylinder& body, const LineSource& source, const Input<double>& frequency,
                const Input<double>& rho, const Input<double>& phi, int count, bool angular,
                int threads, const Output<Complex>& order, const Output<Complex>& anticlockwise,
                const Output<Complex>& clockwise, const Output<double>& rel_err) {
  for_each_batch({frequency, rho, phi}, 1, threads, [&](const PointBatch& batch) {
    batch.for_each_block([&](const Block& block) {
      const std::vector<CreepingWave> waves = (angular ? angular_factors : creeping_waves)(
          body, source, batch.frequencies.front(), block.points, count);
      for (std::size_t i = 0; i < waves.size(); ++i) {
        const std::size_t index =
            (batch.rows.front() + block.columns[i / count]) * count + i % count;
        order[index] = waves[i].order;
        anticlockwise[index] = waves[i].anticlockwise;
        clockwise[index] = waves[i].clockwise;
        rel_err[index] = waves[i].rel_err;
      }
    });
  });
}

}  // namespace

void bind_poles(nb::module_& module) {
  module.def("poles", fill_poles);
  module.def("creeping_waves", fill_waves);
}

}  // namespace creepwave::python
