#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/nec/expression.hpp"

namespace creepwave::wires {

struct Card {
  /// In capitals.
  std::string name;
  std::size_t line = 0;
  /// As far as they could be read, integers first.
  std::vector<double> fields = {};
  /// Why the next field could not be. It is no fault until it is asked for: it may be a remark.
  std::string fault = {};
  /// The fields that end in a per cent sign.
  std::vector<std::size_t> percentages = {};
  /// The fields that depend on the symbol that is traced, each with its `Term::unit`.
  std::vector<std::pair<std::size_t, double>> traced = {};

  /// A field that is left out is 0.
  [[nodiscard]] double real(std::size_t index) const;
  [[nodiscard]] std::int64_t whole(std::size_t index) const;
  /// A field that NEC-2 does not read, or 0 if there is no number there.
  [[nodiscard]] double spare(std::size_t index) const;
  [[nodiscard]] bool is_percentage(std::size_t index) const;
  /// Whether NEC solves when it comes to this card.
  [[nodiscard]] bool starts_run() const;

  /// `message`, after the line and the name.
  [[nodiscard]] std::string about(std::string_view message) const;
  [[noreturn]] void refuse(std::string_view cause) const;
};

/// The cards that bear on the answer, with their symbols worked out.
struct Cards {
  /// Without GE.
  std::vector<Card> geometry;
  std::vector<Card> controls;
  /// As the deck first defines them.
  Symbols::Numbers symbols;
  /// The geometry has a GS card or a unit of length.
  bool has_scale = false;
  std::vector<std::string> warnings;
};

/// Refuses a card that is unknown or not supported.
Cards read_cards(std::string_view deck, Symbols symbols = {});

}  // namespace creepwave::wires
