#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace creepwave::wires {

/// What an expression comes to.
struct Term {
  double number = 0;
  /// It depends on the symbol that is traced.
  bool traced = false;
  /// The units by which that symbol was multiplied on the way: 0.3048 for h*ft/2. NaN if they
  /// differ from one part to another.
  double unit = 1;
  /// A unit of length or a wire gauge went into it.
  bool has_length_unit = false;
};

/// The symbols of a deck's SY cards. All text is in lower case.
class Symbols {
 public:
  using Numbers = std::map<std::string, double, std::less<>>;
  using Terms = std::map<std::string, Term, std::less<>>;

  Symbols() = default;
  /// `given` take the place of first definitions, and terms tell how they depend on `traced`.
  explicit Symbols(Numbers given, std::string traced = {})
      : given_(std::move(given)), traced_(std::move(traced)) {}

  /// Those of a board, whose lengths count in a `unit` of so many metres.
  static Symbols of_board(Numbers given, double unit) {
    Symbols symbols(std::move(given));
    symbols.board_unit_ = unit;
    return symbols;
  }

  /// "a=1, b=2*a".
  void define(std::string_view assignments);

  /// A finite number, from an expression as 4nec2 writes them. Angles are in degrees.
  [[nodiscard]] Term evaluate(std::string_view expression) const;

  /// Whether `word` is a unit, known or not, and no symbol has taken its name.
  [[nodiscard]] bool is_unit(std::string_view word) const;

  /// As the deck first defines them.
  [[nodiscard]] const Numbers& defaults() const { return defaults_; }

 private:
  Terms values_;
  Numbers defaults_;
  Numbers given_;
  std::string traced_;
  std::optional<double> board_unit_;
};

/// Exact at multiples of 90 degrees.
double sine_of_degrees(double angle);
double cosine_of_degrees(double angle);

}  // namespace creepwave::wires
