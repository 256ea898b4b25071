#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "creepwave/compare.hpp"
#include "formats/field_exports/field_components.hpp"
#include "formats/field_exports/field_table.hpp"
#include "text/context.hpp"
#include "text/number.hpp"
#include "text/text_file.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

using text::StatedFrequency;

/// The one of `stated` that stands for `frequency`. A file of one frequency is never refused.
StatedFrequency choose_frequency(const std::vector<StatedFrequency>& stated, double frequency,
                                 std::vector<std::string>& warnings) {
  constexpr double rounding = 1e-4;  // COMSOL prints five digits
  const bool in_hertz = std::ranges::all_of(stated, &StatedFrequency::has_unit) ||
                        std::ranges::any_of(stated, [](StatedFrequency own) {
                          return !own.has_unit && own.value >= 1e6;
                        });
  StatedFrequency closest = stated.front();
  double least = HUGE_VAL;
  for (const double unit : {1.0, 1e3, 1e6, 1e9, 1e12}) {
    const auto mismatch = [&](StatedFrequency own) {
      return std::abs(own.value * (own.has_unit ? 1 : unit) / frequency - 1);
    };
    const StatedFrequency best = *std::ranges::min_element(stated, {}, mismatch);
    if (std::max(least, mismatch(best)) <= rounding && best != closest) {
      throw InputError(
          fmt::format("its frequencies have no unit, and {} could be freq={} or freq={}; name the "
                      "unit, as in a column freq_GHz or in @ freq=3 GHz",
                      text::format_frequency(frequency), best.value, closest.value));
    }
    if (mismatch(best) < least) {
      least = mismatch(best);
      closest = best;
    }
    if (in_hertz) {
      break;
    }
  }
  if (least <= rounding) {
    return closest;
  }
  const std::string name = closest.has_unit ? text::format_frequency(closest.value)
                                            : fmt::format("freq={}", closest.value);
  if (std::ranges::count(stated, closest) != std::ssize(stated)) {
    throw InputError(fmt::format("it holds several frequencies, but not {}; the nearest is {}",
                                 text::format_frequency(frequency), name));
  }
  warnings.push_back(
      fmt::format("it is for {}, and is compared at {}", name, text::format_frequency(frequency)));
  return closest;
}

std::vector<const text::FieldColumn*> choose_columns(const text::FieldTable& table,
                                                     double frequency,
                                                     std::vector<std::string>& warnings) {
  std::vector<StatedFrequency> tags;
  for (const text::FieldColumn& column : table.columns) {
    if (column.meaning.frequency) {
      tags.push_back(*column.meaning.frequency);
    }
  }
  const StatedFrequency wanted =
      tags.empty() ? StatedFrequency{} : choose_frequency(tags, frequency, warnings);
  std::vector<const text::FieldColumn*> columns;
  for (const text::FieldColumn& column : table.columns) {
    if (column.meaning.frequency.value_or(wanted) == wanted) {
      columns.push_back(&column);
    }
  }
  return columns;
}

std::vector<std::size_t> choose_rows(const text::FieldTable& table, double frequency,
                                     std::optional<Polarisation> polarisation,
                                     std::vector<std::string>& warnings) {
  const StatedFrequency wanted = table.frequencies.empty()
                                     ? StatedFrequency{}
                                     : choose_frequency(table.frequencies, frequency, warnings);
  if (!polarisation && std::ranges::adjacent_find(table.polarisations, std::not_equal_to()) !=
                           table.polarisations.end()) {
    throw InputError("it holds both polarisations; choose Ez or Hz, or keep the rows of one");
  }
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < table.points.size(); ++row) {
    if ((table.frequencies.empty() || table.frequencies[row] == wanted) &&
        (table.polarisations.empty() || !polarisation ||
         table.polarisations[row] == *polarisation)) {
      rows.push_back(row);
    }
  }
  if (rows.empty()) {
    throw InputError(fmt::format("it has no rows for that polarisation at {}; see its column pol",
                                 text::format_frequency(frequency)));
  }
  return rows;
}

}  // namespace

struct FieldFile::State {
  text::FieldTable table;
  std::optional<bool> engineering;
};

FieldFile::FieldFile(std::shared_ptr<const State> state) : state_(std::move(state)) {}

FieldFile FieldFile::parse(std::string contents, const FieldFileOptions& options) {
  const std::string decoded = text::decode(std::move(contents));
  return FieldFile(std::make_shared<const State>(
      State{text::read_field_table(decoded, {options.unit, options.columns, options.is_on_sphere}),
            options.engineering}));
}

FieldFile FieldFile::read(const std::string& path, const FieldFileOptions& options) {
  return text::in_context(text::quote(path),
                          [&] { return parse(text::read_text_file(path), options); });
}

std::string_view FieldFile::solver() const { return state_->table.solver; }

FieldData FieldFile::select(double frequency, std::optional<Polarisation> polarisation) const {
  if (!(frequency > 0 && std::isfinite(frequency))) {
    throw InputError(fmt::format("the frequency is {} Hz; it must be positive", frequency));
  }
  const text::FieldTable& table = state_->table;
  std::vector<std::string> warnings = table.warnings;
  const std::vector<const text::FieldColumn*> columns = choose_columns(table, frequency, warnings);
  const std::vector<std::size_t> rows = choose_rows(table, frequency, polarisation, warnings);
  FieldData data = text::gather_components(columns, rows, polarisation);
  for (const std::size_t row : rows) {
    data.points.push_back(table.points[row]);
  }
  if (!data.magnitudes && state_->engineering.value_or(!solver().empty())) {
    for (Complex& value : data.values) {
      value = std::conj(value);
    }
    if (!state_->engineering) {
      warnings.push_back(
          fmt::format("it is an export of {}, so its values are taken as exp(+j w t)", solver()));
    }
  }
  if (solver() == "HFSS" && columns.front()->heading.starts_with("mag")) {
    warnings.emplace_back(
        "HFSS's Mag_E and Mag_H are sizes at one instant, and are compared with the peak; export "
        "ComplexMag_E or ComplexMag_H");
  }
  data.warnings.insert(data.warnings.begin(), warnings.begin(), warnings.end());
  return data;
}

}  // namespace creepwave
