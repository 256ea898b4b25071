#include "creepwave/special.hpp"

#include "jobs.hpp"
#include "module.hpp"

namespace creepwave::python {
namespace {

template <class Store>
void for_each_argument(const Input<Complex>& nu, const Input<Complex>& z, int threads,
                       const Store& store) {
  Jobs(threads).for_each(Walk::over({&nu, &z}), 128, [&](const Walk::Place& place, int /*inner*/) {
    store(place.result, nu.at(place.input[0]), z.at(place.input[1]));
  });
}

template <Complex (*function)(Complex, Complex)>
void fill_plain(const Input<Complex>& nu, const Input<Complex>& z, int threads,
                const Output<Complex>& values) {
  for_each_argument(nu, z, threads, [&](std::size_t index, Complex order, Complex argument) {
    values[index] = function(order, argument);
  });
}

/// The first axis of `parts` runs over the value and its three derivatives.
template <special::ScaledBessel (*function)(Complex, Complex)>
void fill_scaled(const Input<Complex>& nu, const Input<Complex>& z, int threads,
                 const Output<Complex>& parts, const Output<double>& log_scale) {
  const std::size_t size = log_scale.size();
  for_each_argument(nu, z, threads, [&](std::size_t index, Complex order, Complex argument) {
    const special::ScaledBessel scaled = function(order, argument);
    parts[index] = scaled.value;
    parts[size + index] = scaled.d_argument;
    parts[2 * size + index] = scaled.d_order;
    parts[3 * size + index] = scaled.d_argument_d_order;
    log_scale[index] = scaled.log_scale;
  });
}

}  // namespace

void bind_special(nb::module_& module) {
  module.def("jv", fill_plain<special::jv>);
  module.def("hankel1", fill_plain<special::hankel1>);
  module.def("jv_scaled", fill_scaled<special::jv_scaled>);
  module.def("hankel1_scaled", fill_scaled<special::hankel1_scaled>);
}

}  // namespace creepwave::python
