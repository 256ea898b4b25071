#include "creepwave/power.hpp"

#include "antenna.hpp"
#include "batches.hpp"
#include "creepwave/exposure.hpp"
#include "creepwave/oblique.hpp"
#include "module.hpp"

namespace creepwave::python {
namespace {

/// `Excitation` is the same at every z, and `solve` gives its budget.
template <class Excitation,
          PowerBudget (*solve)(const Cylinder&, const Excitation&, double, const Options&)>
void fill_power(const Cylinder& body, const Excitation& source, const Input<double>& frequency,
                double tolerance, int threads, const Output<double>& absorbed,
                const Output<double>& radiated, const Output<double>& rel_err) {
  Jobs(threads).for_each(Walk::over({&frequency}), 1, [&](const Walk::Place& place, int inner) {
    const PowerBudget budget = solve(body, source, frequency.at(place.input[0]),
                                     {.tolerance = tolerance, .threads = inner});
    const std::size_t regions = budget.absorbed.size();
    for (std::size_t region = 0; region < regions; ++region) {
      absorbed[place.result * regions + region] = budget.absorbed[region];
    }
    radiated[place.result] = budget.radiated;
    rel_err[place.result] = budget.rel_err;
  });
}

/// For 1 W accepted, or if `bare` for the point antenna's own strength. `figures` gets what each
/// region absorbs, the ohmic loss, what is radiated, and rel_err.
void fill_antenna_power(const Cylinder& body, const AnyAntenna& antenna, bool bare,
                        const Input<double>& frequency, const Input<double>& rho, double tolerance,
                        int threads, const Output<double>& figures) {
  Jobs(threads).for_each(
      Walk::over({&frequency, &rho}), 1, [&](const Walk::Place& place, int inner) {
        const AnyAntenna moved = at_radius(antenna, rho.at(place.input[1]));
        const double hertz = frequency.at(place.input[0]);
        const Options options{.tolerance = tolerance, .threads = inner};
        const AntennaPower budget =
            bare ? dipole_power(body, std::get<Antenna>(moved).dipole, hertz, options)
                 : antenna_power(body, moved, hertz, options);
        std::size_t index = place.result * (budget.absorbed.size() + 3);
        for (const double absorbed : budget.absorbed) {
          figures[index++] = absorbed;
        }
        for (const double figure : {budget.ohmic, budget.radiated, budget.rel_err}) {
          figures[index++] = figure;
        }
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
  module.def("power", fill_power<Source, power>);
  module.def("oblique_power", fill_power<ObliqueWave, oblique_power>);
  module.def("antenna_power", fill_antenna_power);
  module.def("absorbed_power_density", fill_power_density);
}

}  // namespace creepwave::python
