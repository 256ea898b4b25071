#include "creepwave/power.hpp"

#include "batches.hpp"
#include "creepwave/exposure.hpp"
#include "creepwave/oblique.hpp"
#include "module.hpp"
#include "sweeps.hpp"

namespace creepwave::python {
namespace {

/// `solve` gives the budget of a line source or a plane wave.
template <class Body, class Excitation,
          PowerBudget (*solve)(const Body&, const Excitation&, double, const Options&)>
void fill_power(const Body& body, const Excitation& source, const Input<double>& frequency,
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

/// `figures` gets what each region absorbs, the ohmic loss, what is radiated, and rel_err.
void store_budget(const AntennaPower& budget, std::size_t row, const Output<double>& figures) {
  std::size_t index = row * (budget.absorbed.size() + 3);
  for (const double absorbed : budget.absorbed) {
    figures[index++] = absorbed;
  }
  for (const double figure : {budget.ohmic, budget.radiated, budget.rel_err}) {
    figures[index++] = figure;
  }
}

/// For 1 W accepted.
Warnings fill_antenna_power(const AnyBody& body, const AntennaArray& array,
                            const Input<double>& frequency, const Input<double>& rho,
                            double tolerance, int threads, const Output<double>& figures) {
  const std::vector<double> band = to_vector(frequency);
  const std::vector<double> radii = to_vector(rho);
  WarningLog log;
  Jobs(threads).run(band.size(), [&](std::size_t i, int inner) {
    const Options options{.tolerance = tolerance, .threads = inner};
    store_budget(
        log.take(i, antenna_power(body, with_first_at(body, array, radii[i]), band[i], options)), i,
        figures);
  });
  return log.gathered();
}

/// For the dipole's own strength.
Warnings fill_dipole_power(const AnyBody& body, const Dipole& dipole,
                           const Input<double>& frequency, double tolerance, int threads,
                           const Output<double>& figures) {
  const std::vector<double> band = to_vector(frequency);
  WarningLog log;
  Jobs(threads).run(band.size(), [&](std::size_t i, int inner) {
    const Options options{.tolerance = tolerance, .threads = inner};
    store_budget(log.take(i, dipole_power(body, dipole, band[i], options)), i, figures);
  });
  return log.gathered();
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
  module.def("power", fill_power<Cylinder, Source, power>);
  module.def("oblique_power", fill_power<AnyBody, ObliqueWave, oblique_power>);
  module.def("antenna_power", fill_antenna_power);
  module.def("dipole_power", fill_dipole_power);
  module.def("absorbed_power_density", fill_power_density);
}

}  // namespace creepwave::python
