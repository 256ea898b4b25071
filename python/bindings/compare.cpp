#include "creepwave/compare.hpp"

#include "module.hpp"
#include "sweeps.hpp"
#include "text.hpp"

namespace creepwave::python {
namespace {

FieldData read_field_file(const nb::bytes& path, const std::string& unit,
                          const std::string& columns, std::optional<bool> engineering,
                          double frequency, std::optional<Polarisation> polarisation,
                          bool is_on_sphere) {
  const std::string name(from_bytes(path));
  const nb::gil_scoped_release released;
  return FieldFile::read(name, {unit, columns, engineering, is_on_sphere})
      .select(frequency, polarisation);
}

void copy_field_data(const FieldData& data, const Output<double>& places,
                     const Output<Complex>& values) {
  std::size_t index = 0;
  for (const Point3& point : data.points) {
    for (const double coordinate : {point.rho, point.phi, point.z}) {
      places[index++] = coordinate;
    }
  }
  for (std::size_t i = 0; i < data.values.size(); ++i) {
    values[i] = data.values[i];
  }
}

/// `fields` has E and H in turn for each point.
Comparison compare_with(const FieldData& data, std::optional<Polarisation> polarisation,
                        const std::vector<Complex>& fields, const std::vector<double>& rel_err,
                        bool fit) {
  if (polarisation) {
    const std::size_t axial = polarisation == Polarisation::ez ? 2 : 5;
    const std::size_t radial = polarisation == Polarisation::ez ? 3 : 0;
    std::vector<FieldValue> exact(rel_err.size());
    for (std::size_t i = 0; i < exact.size(); ++i) {
      const Complex* const own = &fields[6 * i];
      exact[i] = {own[axial], own[radial], own[radial + 1], rel_err[i]};
    }
    return compare(data, *polarisation, exact, fit);
  }
  std::vector<DipoleField> exact(rel_err.size());
  for (std::size_t i = 0; i < exact.size(); ++i) {
    const Complex* const own = &fields[6 * i];
    exact[i] = {{own[0], own[1], own[2]}, {own[3], own[4], own[5]}, rel_err[i]};
  }
  return compare(data, exact, fit);
}

/// `each` gets the figures of every PointError, in their order.
Comparison fill_comparison(std::optional<Polarisation> polarisation, const Input<double>& places,
                           const std::vector<Component>& components, const Input<Complex>& values,
                           bool magnitudes, const Input<Complex>& fields,
                           const Input<double>& rel_err, bool fit, const Output<double>& each) {
  const nb::gil_scoped_release released;
  Comparison found = compare_with({to_points(places), components, to_vector(values), magnitudes},
                                  polarisation, to_vector(fields), to_vector(rel_err), fit);
  std::size_t index = 0;
  for (const PointError& point : found.each) {
    for (const double figure : {point.data, point.exact, point.error, point.local_error}) {
      each[index++] = figure;
    }
  }
  return found;
}

}  // namespace

void bind_compare(nb::module_& module) {
  nb::enum_<Component>(module, "Component")
      .value("Ex", Component::ex)
      .value("Ey", Component::ey)
      .value("Ez", Component::ez)
      .value("Erho", Component::erho)
      .value("Ephi", Component::ephi)
      .value("E", Component::e)
      .value("Hx", Component::hx)
      .value("Hy", Component::hy)
      .value("Hz", Component::hz)
      .value("Hrho", Component::hrho)
      .value("Hphi", Component::hphi)
      .value("H", Component::h);
  nb::class_<FieldData>(module, "FieldData")
      .def_prop_ro("size", [](const FieldData& data) { return data.points.size(); })
      .def_ro("components", &FieldData::components)
      .def_ro("magnitudes", &FieldData::magnitudes)
      .def_ro("warnings", &FieldData::warnings)
      .def("copy_to", copy_field_data);
  nb::class_<Comparison>(module, "Comparison")
      .def_ro("points", &Comparison::points)
      .def_ro("rms_error", &Comparison::rms_error)
      .def_ro("max_error", &Comparison::max_error)
      .def_ro("median_local_error", &Comparison::median_local_error)
      .def_ro("max_local_error", &Comparison::max_local_error)
      .def_ro("factor", &Comparison::factor)
      .def_ro("rel_err", &Comparison::rel_err)
      .def_ro("warnings", &Comparison::warnings);
  module.def("read_field", read_field_file, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
             nb::arg(), nb::arg().none(), nb::arg());
  module.def("compare", fill_comparison, nb::arg().none(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg());
}

}  // namespace creepwave::python
