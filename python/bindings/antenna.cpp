#include "creepwave/antenna.hpp"

#include <tuple>

#include "module.hpp"
#include "sweeps.hpp"

namespace creepwave::python {
namespace {

/// Each has rho, the frequency, the resistance and rel_err.
using ResonanceRows = std::vector<std::array<double, 4>>;

void store_feedpoint(const Feedpoint& feed, double z0, std::size_t index,
                     const Output<Complex>& ports, const Output<double>& figures) {
  ports[2 * index] = {feed.resistance, feed.reactance};
  ports[2 * index + 1] = feed.reflection(z0);
  figures[3 * index] = feed.rel_err;
  figures[3 * index + 1] = feed.efficiency;
  figures[3 * index + 2] = feed.efficiency_rel_err;
}

/// The cases are sorted by rho, then by frequency. Each gets its values on the body, then those in
/// free space: the impedance and S11 in `ports`; rel_err, the efficiency and its error in
/// `figures`. Returns the resonances in the same two settings, and the warnings.
std::pair<std::array<ResonanceRows, 2>, Warnings> fill_feedpoints(
    const AnyBody& body, const PlacedAntenna& antenna, const Input<double>& frequency,
    const Input<double>& rho, double z0, double tolerance, int threads,
    const Output<Complex>& ports, const Output<double>& figures) {
  std::ignore = Feedpoint().reflection(z0);  // refuses a bad z0 before the work
  const std::vector<double> band = to_vector(frequency);
  const std::vector<double> radii = to_vector(rho);
  std::vector<std::vector<Resonance>> on_body(radii.size());
  std::vector<std::vector<Resonance>> in_free_space(radii.size());
  WarningLog log;
  for_each_run(radii, threads, [&](std::size_t first, std::size_t end, int inner) {
    const AntennaSweep sweep = log.take(
        first, sweep_antenna(body, at_radius(antenna, radii[first]), {&band[first], end - first},
                             {.tolerance = tolerance, .threads = inner}));
    for (std::size_t i = first; i < end; ++i) {
      store_feedpoint(sweep.on_body[i - first], z0, 2 * i, ports, figures);
      store_feedpoint(sweep.in_free_space[i - first], z0, 2 * i + 1, ports, figures);
    }
    on_body[first] = sweep.resonances;
    in_free_space[first] = sweep.free_resonances;
  });
  const auto rows_of = [&](const std::vector<std::vector<Resonance>>& found) {
    ResonanceRows rows;
    for (std::size_t i = 0; i < found.size(); ++i) {
      for (const Resonance& one : found[i]) {
        rows.push_back({radii[i], one.frequency, one.resistance, one.rel_err});
      }
    }
    return rows;
  };
  return {{rows_of(on_body), rows_of(in_free_space)}, log.gathered()};
}

/// The places are sorted by frequency.
Warnings fill_antenna_field(const AnyBody& body, const PlacedAntenna& antenna, double watts,
                            const Input<double>& frequency, const Input<double>& places,
                            double tolerance, int threads, const Output<Complex>& fields,
                            const Output<double>& rel_err, const Output<Method>& methods,
                            const Output<double>& sar) {
  // Bounds the memory of one call to the library.
  constexpr std::size_t most_places = 1 << 16;
  const VectorFieldArrays out{fields, rel_err, methods, sar};
  const std::vector<double> band = to_vector(frequency);
  const std::vector<Point3> points = to_points(places);
  WarningLog log;
  for_each_run(band, threads, [&](std::size_t first, std::size_t end, int inner) {
    const AntennaPlan plan(body, antenna, band[first], watts,
                           {.tolerance = tolerance, .threads = inner});
    log.add(first, plan.warnings());
    for (std::size_t start = first; start < end; start += most_places) {
      const std::span<const Point3> part(&points[start], std::min(most_places, end - start));
      out.store(body, band[first], part, plan.evaluate(part), start);
    }
  });
  return log.gathered();
}

}  // namespace

void bind_antenna(nb::module_& module) {
  nb::class_<PlacedAntenna>(module, "PlacedAntenna")
      .def_static("point",
                  [](const Dipole& dipole, double capsule) {
                    return PlacedAntenna(Antenna{dipole, capsule});
                  })
      .def_static("wires",
                  [](const Wires& wires, double phi, double z) {
                    return PlacedAntenna(WireAntenna{wires, {0, phi, z}});
                  })
      .def("rho", [](const PlacedAntenna& antenna) { return antenna.place().rho; })
      .def("at_radius", at_radius)
      .def("at_clearance", &PlacedAntenna::at_clearance)
      .def("clearance", &PlacedAntenna::clearance)
      .def("has_impedance", &PlacedAntenna::has_impedance)
      .def("default_tolerance", &PlacedAntenna::default_tolerance)
      .def("frequencies", &PlacedAntenna::frequencies);
  module.def("check_antenna",
             nb::overload_cast<const AnyBody&, const PlacedAntenna&, double>(validate_antenna));
  module.def("feedpoints", fill_feedpoints);
  module.def("antenna_field", fill_antenna_field);
}

}  // namespace creepwave::python
