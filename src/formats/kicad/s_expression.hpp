#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace creepwave::kicad {

/// A word, or a list that is named by its first word. It refers to the text that it was read from.
struct Node {
  std::string_view word;
  std::vector<Node> items = {};
  std::uint32_t line = 0;
  bool is_list = false;
  bool is_quoted = false;

  /// The first list of that name, or null.
  [[nodiscard]] const Node* find(std::string_view name) const;
  [[nodiscard]] const Node& needed(std::string_view name) const;
  /// Among its items, as a bare word or as (name yes).
  [[nodiscard]] bool has_flag(std::string_view name) const;
  /// Empty if that item is no word.
  [[nodiscard]] std::string_view word_at(std::size_t index) const;
  [[nodiscard]] std::string_view word_of(std::string_view name) const;
  [[nodiscard]] double number_at(std::size_t index) const;
  [[nodiscard]] double number_of(std::string_view name, double fallback) const;

  [[noreturn]] void refuse(std::string_view cause) const;
};

inline constexpr std::size_t most_bytes = 100'000'000;
inline constexpr int most_nesting = 32;

/// The one list that a file holds, after any lines that start with #.
Node parse_s_expression(std::string_view text);

}  // namespace creepwave::kicad
