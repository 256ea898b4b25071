#include "creepwave/link.hpp"
#include "jobs.hpp"
#include "module.hpp"

namespace creepwave::python {
namespace {

/// Bounds the memory of one call to the library.
constexpr std::size_t block_places = 1 << 14;

/// Calls `solve(frequency, points, first index, threads)` for each run of one frequency. The
/// arrays are flat and of one length, and `places` has rho, phi and z in turn for each element.
template <class Solve>
void for_each_run(const Input<double>& frequency, const Input<double>& places, int threads,
                  const Solve& solve) {
  const std::vector<double> band = to_vector(frequency);
  const std::vector<double> coordinates = to_vector(places);
  std::vector<std::size_t> starts;
  for (std::size_t i = 0; i < band.size(); ++i) {
    if (i == 0 || band[i] != band[i - 1] || i - starts.back() == block_places) {
      starts.push_back(i);
    }
  }
  starts.push_back(band.size());
  Jobs(threads).run(starts.size() - 1, [&](std::size_t run, int inner) {
    std::vector<Point3> points;
    for (std::size_t i = starts[run]; i < starts[run + 1]; ++i) {
      points.push_back({coordinates[3 * i], coordinates[3 * i + 1], coordinates[3 * i + 2]});
    }
    solve(band[starts[run]], points, starts[run], inner);
  });
}

void fill_dipole_field(const Cylinder& body, const Dipole& dipole, const Input<double>& frequency,
                       const Input<double>& places, double tolerance, Method method, int threads,
                       const Output<Complex>& fields, const Output<double>& rel_err,
                       const Output<bool>& extended) {
  for_each_run(
      frequency, places, threads,
      [&](double hertz, const std::vector<Point3>& points, std::size_t index, int inner) {
        for (const DipoleField& value :
             DipolePlan(body, dipole, hertz, {tolerance, method, true, inner}).evaluate(points)) {
          for (std::size_t c = 0; c < 3; ++c) {
            fields[6 * index + c] = value.e[c];
            fields[6 * index + 3 + c] = value.h[c];
          }
          rel_err[index] = value.rel_err;
          extended[index++] = value.method == Method::extended;
        }
      });
}

/// `figures` gets rel_err, the two efficiencies, and their error.
void fill_links(const Cylinder& body, const Dipole& tx, double tx_capsule, const Dipole& rx,
                double rx_capsule, const Input<double>& frequency, const Input<double>& places,
                double tolerance, int threads, const Output<Complex>& s21,
                const Output<double>& figures, const Output<bool>& weak) {
  for_each_run(frequency, places, threads,
               [&](double hertz, const std::vector<Point3>& points, std::size_t index, int inner) {
                 for (const Link& link : links(body, {tx, tx_capsule}, {rx, rx_capsule}, points,
                                               hertz, {.tolerance = tolerance, .threads = inner})) {
                   s21[index] = link.s21;
                   figures[4 * index] = link.rel_err;
                   figures[4 * index + 1] = link.tx_efficiency;
                   figures[4 * index + 2] = link.rx_efficiency;
                   figures[4 * index + 3] = link.efficiency_rel_err;
                   weak[index++] = link.weakly_coupled;
                 }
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
  module.def("links", fill_links);
}

}  // namespace creepwave::python
