#include <array>
#include <vector>

#include "creepwave/compare.hpp"
#include "harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace creepwave;
  fuzz::feed(data, size, [&](std::string_view input) {
    const FieldFileOptions options{fuzz::take_setting(input, '~'), fuzz::take_setting(input, '$')};
    constexpr std::array<std::optional<Polarisation>, 3> polarisations{
        Polarisation::ez, Polarisation::hz, std::nullopt};
    const FieldData field =
        FieldFile::parse(std::string(input), options).select(3e9, polarisations[size % 3]);
    fuzz::require(!field.points.empty() && !field.components.empty() &&
                  field.values.size() == field.points.size() * field.components.size());
    const DipoleField exact{{1, Complex(0, 2), 3}, {Complex(1, 1), 0, 2}};
    const Comparison result =
        compare(field, std::vector(field.points.size(), exact), size % 2 == 0);
    fuzz::require(result.rms_error >= 0 && result.max_error >= 0 && result.points > 0);
  });
  return 0;
}
