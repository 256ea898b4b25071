#include "creepwave/quantity.hpp"

#include "module.hpp"

namespace creepwave::python {

void bind_quantity(nb::module_& module) {
  module.def("parse_frequency", parse_frequency);
  module.def("parse_length", parse_length);
  module.def("parse_angle", parse_angle);
  module.def("parse_power", parse_power);
  module.def("parse_time", parse_time);
}

}  // namespace creepwave::python
