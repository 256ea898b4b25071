#include <algorithm>
#include <string_view>
#include <unordered_map>

#include "creepwave/link.hpp"
#include "jobs.hpp"
#include "module.hpp"

namespace creepwave::python {
namespace {

/// These bound the memory of one call to the library.
constexpr std::size_t block_places = 1 << 14;
constexpr std::size_t most_swept_links = 1 << 18;
constexpr std::size_t most_link_frequencies = 1 << 12;

/// Places that are each wanted at each of some frequencies.
struct PlaceSweep {
  std::span<const Point3> places;
  std::vector<double> frequencies;
  /// In a result, frequency f and place p have the index `rows[f] + p`.
  std::vector<std::size_t> rows;
};

/// Calls `solve(sweep, threads)` for each run of one frequency, or for up to `most_frequencies`
/// runs that have the same places. The arrays are flat and of one length, and `places` has rho, phi
/// and z in turn for each element.
template <class Solve>
void for_each_sweep(const Input<double>& frequency, const Input<double>& places,
                    std::size_t most_frequencies, int threads, const Solve& solve) {
  const std::vector<double> band = to_vector(frequency);
  std::vector<Point3> points(band.size());
  const std::vector<double> coordinates = to_vector(places);
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = {coordinates[3 * i], coordinates[3 * i + 1], coordinates[3 * i + 2]};
  }
  std::vector<PlaceSweep> sweeps;
  // By the bytes of its places, which may be NaN, the sweep that still has room.
  std::unordered_map<std::string_view, std::size_t> open;
  for (std::size_t first = 0, end = 1; first < band.size(); first = end++) {
    while (end < band.size() && band[end] == band[first] && end - first < block_places) {
      ++end;
    }
    const std::span<const Point3> run(&points[first], end - first);
    const auto [entry, is_new] = open.try_emplace(
        {reinterpret_cast<const char*>(run.data()), run.size_bytes()}, sweeps.size());
    PlaceSweep& sweep = is_new ? sweeps.emplace_back() : sweeps[entry->second];
    sweep.places = run;
    sweep.frequencies.push_back(band[first]);
    sweep.rows.push_back(first);
    if (sweep.rows.size() == std::min(most_frequencies, most_swept_links / run.size())) {
      open.erase(entry);
    }
  }
  Jobs(threads).run(sweeps.size(), [&](std::size_t job, int inner) { solve(sweeps[job], inner); });
}

void fill_dipole_field(const Cylinder& body, const Dipole& dipole, const Input<double>& frequency,
                       const Input<double>& places, double tolerance, Method method, int threads,
                       const Output<Complex>& fields, const Output<double>& rel_err,
                       const Output<std::uint8_t>& methods) {
  for_each_sweep(frequency, places, 1, threads, [&](const PlaceSweep& sweep, int inner) {
    const DipolePlan plan(body, dipole, sweep.frequencies.front(),
                          {tolerance, method, true, inner});
    std::size_t index = sweep.rows.front();
    for (const DipoleField& value : plan.evaluate(sweep.places)) {
      for (std::size_t c = 0; c < 3; ++c) {
        fields[6 * index + c] = value.e[c];
        fields[6 * index + 3 + c] = value.h[c];
      }
      rel_err[index] = value.rel_err;
      methods[index++] = static_cast<std::uint8_t>(value.method);
    }
  });
}

/// `figures` gets rel_err, the two efficiencies, and their error.
void fill_links(const Cylinder& body, const Dipole& tx, double tx_capsule, const Dipole& rx,
                double rx_capsule, const Input<double>& frequency, const Input<double>& places,
                double tolerance, int threads, const Output<Complex>& s21,
                const Output<double>& figures) {
  const auto solve = [&](const PlaceSweep& sweep, int inner) {
    const std::vector<std::vector<Link>> found =
        sweep_links(body, {tx, tx_capsule}, {rx, rx_capsule}, sweep.places, sweep.frequencies,
                    {.tolerance = tolerance, .threads = inner});
    for (std::size_t f = 0; f < found.size(); ++f) {
      std::size_t index = sweep.rows[f];
      for (const Link& link : found[f]) {
        figures[4 * index] = link.rel_err;
        figures[4 * index + 1] = link.tx_efficiency;
        figures[4 * index + 2] = link.rx_efficiency;
        figures[4 * index + 3] = link.efficiency_rel_err;
        s21[index++] = link.s21;
      }
    }
  };
  for_each_sweep(frequency, places, most_link_frequencies, threads, solve);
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
