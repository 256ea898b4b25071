#pragma once

#include <fmt/format.h>

#include <charconv>
#include <string>
#include <string_view>

#include "creepwave/types.hpp"

namespace creepwave::board {

/// Any bytes, after a line with their count.
inline void put_record(std::string& state, std::string_view bytes) {
  state.append(fmt::format("{}\n", bytes.size())).append(bytes).push_back('\n');
}

inline std::string_view take_record(std::string_view& state) {
  std::size_t size = 0;
  const auto [end, error] = std::from_chars(state.data(), state.data() + state.size(), size);
  const auto first = static_cast<std::size_t>(end - state.data()) + 1;
  if (error != std::errc() || first >= state.size() || size >= state.size() - first ||
      *end != '\n' || state[first + size] != '\n') {
    throw InputError("it is damaged, or from a later version");
  }
  const std::string_view bytes = state.substr(first, size);
  state.remove_prefix(first + size + 1);
  return bytes;
}

}  // namespace creepwave::board
