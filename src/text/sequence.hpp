#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "text/quantity.hpp"

namespace creepwave::text {

/// Values and ranges between commas: "1GHz,2GHz:3GHz:11,10GHz:100GHz:21:log".
/// A range's values are computed when asked for, so it takes no memory.
class Sequence {
 public:
  static constexpr std::size_t most_values = 1'000'000'000;

  Sequence(std::string_view text, Dimension dimension);

  [[nodiscard]] std::size_t size() const { return ranges_.back().end; }
  [[nodiscard]] Quantity operator[](std::size_t index) const;

  [[nodiscard]] double lowest() const;
  [[nodiscard]] double highest() const;
  [[nodiscard]] double least_magnitude() const;
  [[nodiscard]] bool logarithmic() const { return ranges_.front().logarithmic; }

 private:
  struct Range {
    double first = 0;
    double last = 0;
    std::size_t count = 1;
    bool logarithmic = false;
    bool radians = false;
    /// A power of ten that makes both ends whole numbers, or 0.
    double decimal_scale = 0;
    /// The number of values up to and including this range.
    std::size_t end = 0;

    [[nodiscard]] double at(std::size_t index) const;
  };

  static Range parse_range(std::string_view text, Dimension dimension);
  std::vector<Range> ranges_;
};

}  // namespace creepwave::text
