#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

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

  /// A field that is left out is 0.
  [[nodiscard]] double real(std::size_t index) const;
  [[nodiscard]] std::int64_t whole(std::size_t index) const;
  /// A field that NEC-2 does not read, or 0 if there is no number there.
  [[nodiscard]] double spare(std::size_t index) const;
  [[nodiscard]] bool is_percentage(std::size_t index) const;

  /// `message`, after the line and the name.
  [[nodiscard]] std::string about(std::string_view message) const;
  [[noreturn]] void refuse(std::string_view cause) const;
};

/// The cards that bear on the answer, with their symbols worked out.
struct Cards {
  /// Without GE.
  std::vector<Card> geometry;
  std::vector<Card> controls;
  std::vector<std::string> warnings;
};

/// Refuses a card that is unknown or not supported.
Cards read_cards(std::string_view deck);

}  // namespace creepwave::wires
