#pragma once

#include <string>

#include "options/arguments.hpp"
#include "plot/axis.hpp"

namespace creepwave::cli {

inline OptionSpec pole_count_option() {
  return {"count", "COUNT", "How many poles, from 1 to 200, the least attenuated first", "5"};
}

inline int read_pole_count(const Arguments& arguments) {
  return static_cast<int>(arguments.read(
      "count", [](std::string_view text) { return text::parse_count(text, 1, 200); }));
}

inline Axis pole_axis(int count) {
  Axis axis{"pole"};
  for (int index = 1; index <= count; ++index) {
    axis.names.push_back("j = " + std::to_string(index));
  }
  return axis;
}

}  // namespace creepwave::cli
