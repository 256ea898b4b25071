#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace creepwave::wires {

/// The symbols of a deck's SY cards. All text is in lower case.
class Symbols {
 public:
  /// "a=1, b=2*a".
  void define(std::string_view assignments);

  /// A finite number, from an expression as 4nec2 writes them. Angles are in degrees.
  [[nodiscard]] double evaluate(std::string_view expression) const;

  /// Whether `word` is a unit, known or not, and no symbol has taken its name.
  [[nodiscard]] bool is_unit(std::string_view word) const;

  using Values = std::map<std::string, double, std::less<>>;

 private:
  Values values_;
};

/// Exact at multiples of 90 degrees.
double sine_of_degrees(double angle);
double cosine_of_degrees(double angle);

}  // namespace creepwave::wires
