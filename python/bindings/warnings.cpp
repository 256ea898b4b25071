#include "warnings.hpp"

#include <algorithm>

#include "module.hpp"

namespace creepwave::python {

void WarningLog::add(std::size_t row, const Warnings& warnings) {
  const std::scoped_lock lock(mutex_);
  for (std::size_t i = 0; i < warnings.size(); ++i) {
    const Entry entry{{row, i}, warnings[i]};
    const auto known = std::ranges::find_if(entries_, [&](const Entry& other) {
      return other.warning.topic() == entry.warning.topic() &&
             other.warning.antenna() == entry.warning.antenna();
    });
    if (known == entries_.end()) {
      entries_.push_back(entry);
    } else if (entry.order < known->order) {
      *known = entry;
    }
  }
}

Warnings WarningLog::gathered() const {
  std::vector<Entry> sorted = entries_;
  std::ranges::sort(sorted, {}, &Entry::order);
  Warnings warnings;
  warnings.reserve(sorted.size());
  for (Entry& entry : sorted) {
    warnings.push_back(std::move(entry.warning));
  }
  return warnings;
}

void bind_warnings(nb::module_& module) {
  nb::enum_<ModelWarning::Subject>(module, "Subject")
      .value("material", ModelWarning::Subject::material)
      .value("design", ModelWarning::Subject::design)
      .value("placement", ModelWarning::Subject::placement)
      .value("assumption", ModelWarning::Subject::assumption)
      .value("rules", ModelWarning::Subject::rules)
      .value("values", ModelWarning::Subject::values);
  nb::class_<ModelWarning>(module, "ModelWarning")
      .def_prop_ro("subject", &ModelWarning::subject)
      .def_prop_ro("topic", &ModelWarning::topic)
      .def_prop_ro("text", &ModelWarning::text)
      .def_prop_ro("antenna", &ModelWarning::antenna);
}

}  // namespace creepwave::python
