#pragma once

#include <span>

#include "antennas/board/layout/layout.hpp"
#include "formats/nec/expression.hpp"
#include "text/toml.hpp"

namespace creepwave::board {

[[noreturn]] void refuse_at(const toml::node& node, std::string_view cause);

/// Refuses any key of a table but these. `what` is as in "[[metal]]".
void check_keys(const toml::table& table, std::string_view what, std::span<const std::string> keys);

/// The numbers and shapes of a file, which has its unit and its symbols.
class Entries {
 public:
  Entries(double unit, wires::Symbols symbols) : unit_(unit), symbols_(std::move(symbols)) {}

  [[nodiscard]] const wires::Symbols& symbols() const { return symbols_; }
  [[nodiscard]] double number(const toml::node& node) const { return term(node).number; }
  /// A number that is no length.
  [[nodiscard]] double electrical(const toml::node& node) const;
  /// In m.
  [[nodiscard]] double length(const toml::node& node) const;
  [[nodiscard]] double positive_length(const toml::node& node, std::string_view what) const;
  /// `form` shows how many there must be, as in "[x, y]".
  [[nodiscard]] std::vector<double> lengths(const toml::node& node, std::string_view form) const;
  /// From a table's `rectangle`, `polygon` or `circle`, with its `holes`.
  [[nodiscard]] Polygon polygon(const toml::table& table);

 private:
  [[nodiscard]] wires::Term term(const toml::node& node) const;
  [[nodiscard]] Ring ring(const toml::node& node, std::string_view kind);
  [[nodiscard]] Ring ring_in(const toml::table& table);

  double unit_;
  wires::Symbols symbols_;
  std::size_t corners_ = 0;
};

}  // namespace creepwave::board
