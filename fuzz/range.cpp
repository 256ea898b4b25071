#include "harness.hpp"
#include "text/sequence.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace creepwave;
  for (const text::Dimension dimension : {text::Dimension::length, text::Dimension::angle}) {
    fuzz::feed(data, size, [&](std::string_view input) {
      const text::Sequence sequence(input, dimension);
      const std::size_t last = sequence.size() - 1;
      fuzz::require(last < text::Sequence::most_values);
      // Limits are checked on the extremes alone, so no value may lie beyond them.
      for (const std::size_t index : {last, last / 2, last / 3, last / 1000, last - (last > 0)}) {
        const double value = sequence[index].value;
        fuzz::require(value >= sequence.lowest() && value <= sequence.highest());
        fuzz::require(std::isfinite(value) && std::abs(value) >= sequence.least_magnitude());
      }
    });
  }
  return 0;
}
