#include <numeric>

#include "harness.hpp"
#include "materials/material_file.hpp"
#include "text/points_table.hpp"
#include "text/text_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace creepwave;
  fuzz::feed(data, size, [](std::string_view input) {
    const text::TableSettings settings{fuzz::take_setting(input, '~'),
                                       fuzz::take_setting(input, '$')};
    const text::PointsTable points =
        text::read_points_table(text::decode(std::string(input)), input.size() % 2 == 0, settings);
    fuzz::require(!points.rows.empty());
    for (const auto& [first, second] : points.rows) {
      fuzz::require(std::isfinite(first) && std::isfinite(text::to_degrees(second)));
    }
  });
  fuzz::feed(data, size, [&](std::string_view input) {
    MaterialFileOptions options{.unit = fuzz::take_setting(input, '~'),
                                .columns = fuzz::take_setting(input, '$')};
    if (size % 4 == 0) {
      options.tissue = "muscle";
    }
    const MaterialModel model = read_material_file(text::decode(std::string(input)), options);
    const std::optional<PermittivityTable>& table = model.table;
    const Complex value = table ? (*table)(std::midpoint(table->rows().front().frequency,
                                                         table->rows().back().frequency))
                                : model.permittivity + model.relaxations(2.45e9);
    fuzz::require(value.real() > 0 && value.imag() >= 0);
  });
  return 0;
}
