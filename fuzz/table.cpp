#include <numeric>

#include "harness.hpp"
#include "materials/measured.hpp"
#include "text/points_table.hpp"
#include "text/text_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace creepwave;
  fuzz::feed(data, size, [](std::string_view input) {
    const text::PointsTable points =
        text::read_points_table(text::decode(std::string(input)), input.size() % 2 == 0);
    fuzz::require(!points.rows.empty());
    for (const auto& [first, second] : points.rows) {
      fuzz::require(std::isfinite(first) && std::isfinite(text::to_degrees(second)));
    }
  });
  fuzz::feed(data, size, [&](std::string_view input) {
    MeasuredOptions options;
    if (size % 4 == 0) {
      options.tissue = "muscle";
    }
    const MaterialModel model = read_measured(text::decode(std::string(input)), options);
    const PermittivityTable& table = model.table.value();
    const Complex value =
        table(std::midpoint(table.rows().front().frequency, table.rows().back().frequency));
    fuzz::require(value.real() > 0 && value.imag() >= 0);
  });
  return 0;
}
