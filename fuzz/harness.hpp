#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

#include "creepwave/types.hpp"

namespace creepwave::fuzz {

inline void require(bool condition) {
  if (!condition) {
    std::abort();
  }
}

/// Runs `parse` on the input. It may refuse, but only by an InputError with a one-line message.
template <typename Parse>
void feed(const std::uint8_t* data, std::size_t size, Parse parse) {
  try {
    parse(std::string_view(reinterpret_cast<const char*>(data), size));
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    require(!message.empty() && message.find('\n') == std::string_view::npos);
  }
}

/// Takes from the input a first line that starts with `mark`, as the value of a setting.
inline std::string take_setting(std::string_view& input, char mark) {
  const std::size_t end = input.find('\n');
  if (!input.starts_with(mark) || end == std::string_view::npos) {
    return {};
  }
  const std::string value(input.substr(1, end - 1));
  input.remove_prefix(end + 1);
  return value;
}

}  // namespace creepwave::fuzz
