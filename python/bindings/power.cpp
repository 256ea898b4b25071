#include "creepwave/power.hpp"

#include "batches.hpp"
#include "module.hpp"

namespace creepwave::python {
namespace {

void fill_power(const Cylinder& body, const Source& source, const Input<double>& frequency,
                double tolerance, int threads, const Output<double>& absorbed,
                const Output<double>& radiated, const Output<double>& rel_err) {
  Jobs(threads).for_each(Walk::over({&frequency}), 1, [&](const Walk::Place& place, int inner) {
    const PowerBudget budget = power(body, source, frequency.at(place.input[0]),
                                     {.tolerance = tolerance, .threads = inner});
    const std::size_t regions = budget.absorbed.size();
    for (std::size_t region = 0; region < regions; ++region) {
      absorbed[place.result * regions + region] = budget.absorbed[region];
    }
    radiated[place.result] = budget.radiated;
    rel_err[place.result] = budget.rel_err;
  });
}

void fill_power_density(const Cylinder& body, const Source& source, const Input<double>& frequency,
                        const Input<double>& phi, double tolerance, int threads,
                        const Output<double>& local, const Output<double>& averaged,
                        const Output<double>& rel_err) {
  // The surface needs one coordinate, so the angle stands for both.
  for_each_batch({frequency, phi, phi}, 1, threads, [&](const PointBatch& batch) {
    batch.for_each_block([&](const Block& block) {
      std::vector<double> angles;
      angles.reserve(block.points.size());
      for (const Point& point : block.points) {
        angles.push_back(point.phi);
      }
      const std::vector<SurfacePower> flows =
          absorbed_power_density(body, source, batch.frequencies.front(), angles,
                                 {.tolerance = tolerance, .threads = batch.threads});
      for (std::size_t p = 0; p < flows.size(); ++p) {
        const std::size_t index = batch.rows.front() + block.columns[p];
        local[index] = flows[p].local;
        averaged[index] = flows[p].averaged;
        rel_err[index] = flows[p].rel_err;
      }
    });
  });
}

}  // namespace

void bind_power(nb::module_& module) {
  module.def("power", fill_power);
  module.def("absorbed_power_density", fill_power_density);
}

}  // namespace creepwave::python
