// The calls that python_overhead.py makes, made on the library alone.

#include <algorithm>
#include <vector>

#include "creepwave/field.hpp"

namespace cw = creepwave;

/// `points` holds pairs of rho and phi. The results go to memory that is kept between calls, which
/// spares the library the page faults that each new NumPy array costs.
extern "C" void library_calls(double frequency, const cw::Point* points, std::size_t size,
                              int calls) {
  static const cw::Cylinder body(0.16, cw::Material::tissue("skin_dry"));
  static std::vector<cw::FieldValue> values;
  values.resize(std::max(values.size(), size));
  const cw::LineSource source{.polarisation = cw::Polarisation::hz, .rho = 0.17};
  for (int call = 0; call < calls; ++call) {
    cw::FieldPlan(body, source, frequency, {.threads = 1})
        .evaluate({points, size}, {values.data(), size});
  }
}
