#include "formats/nec/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "formats/nec/units.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::wires {
namespace {

constexpr double one_degree = std::numbers::pi / 180;

/// Decks also convert with factors of their own, as in h*0.3048 or SY inch=0.0254. A bare 0.001 is
/// as likely a proportion.
double unit_in(double factor, bool is_named) {
  constexpr std::array plain{0.0254, 0.3048, 1e-6, 1e-9, 1e-12};
  const bool converts = std::find(plain.begin(), plain.end(), factor) != plain.end() ||
                        (is_named && (factor == 1e-2 || factor == 1e-3));
  return converts ? factor : 1;
}

/// `number`, which is made of `a` and `b` but is no product of them.
Term made_of(double number, const Term& a, const Term& b = {}) {
  const bool mixed = a.traced && b.traced && a.unit != b.unit;
  const double unit = b.traced ? b.unit : 1;
  return {number, a.traced || b.traced, mixed ? NAN : (a.traced ? a.unit : unit)};
}

/// Between the commas that are outside brackets.
std::vector<std::string_view> split_assignments(std::string_view list) {
  std::vector<std::string_view> items;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t i = 0; i <= list.size(); ++i) {
    if (i == list.size() || (list[i] == ',' && depth <= 0)) {
      items.push_back(text::trim(list.substr(start, i - start)));
      start = i + 1;
    } else {
      depth += (list[i] == '(' ? 1 : 0) - (list[i] == ')' ? 1 : 0);
    }
  }
  return items;
}

using Function = double (*)(double);

Function function_named(std::string_view name) {
  static const std::map<std::string_view, Function> functions{
      {"sin", sine_of_degrees},
      {"cos", cosine_of_degrees},
      {"tan", [](double x) { return sine_of_degrees(x) / cosine_of_degrees(x); }},
      {"atn", [](double x) { return std::atan(x) / one_degree; }},
      {"atan", [](double x) { return std::atan(x) / one_degree; }},
      {"sqr", [](double x) { return std::sqrt(x); }},
      {"sqrt", [](double x) { return std::sqrt(x); }},
      {"exp", [](double x) { return std::exp(x); }},
      {"log", [](double x) { return std::log(x); }},
      {"log10", [](double x) { return std::log10(x); }},
      {"abs", [](double x) { return std::abs(x); }},
      {"sgn", [](double x) { return x == 0 ? 0 : std::copysign(1.0, x); }},
      {"int", [](double x) { return std::round(x); }},
      {"fix", [](double x) { return std::trunc(x); }}};
  const auto found = functions.find(name);
  return found == functions.end() ? nullptr : found->second;
}

/// Bytes past ASCII count as letters, so that names may be in any language.
std::size_t name_length(std::string_view text) {
  const auto in_name = [](char c) {
    return text::is_letter(c) || text::is_digit(c) || c == '_' ||
           static_cast<unsigned char>(c) > 127;
  };
  return text.empty() || text::is_digit(text.front())
             ? 0
             : std::find_if_not(text.begin(), text.end(), in_name) - text.begin();
}

class Evaluation {
 public:
  Evaluation(std::string_view expression, const Symbols::Terms& symbols,
             std::optional<double> board_unit)
      : whole_(expression), rest_(expression), symbols_(symbols), board_unit_(board_unit) {}

  Term result() {
    Term value = sum();
    value.has_length_unit = has_length_unit_;
    if (find_deck_unit(text::trim(rest_))) {
      refuse("a unit follows only a number; multiply by it, as in h*mm");
    }
    if (!text::trim(rest_).empty()) {
      refuse(fmt::format("{} was not expected", text::quote(rest_)));
    }
    return value;
  }

 private:
  /// How the last operand was written.
  enum class Form { other, number, with_unit };

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError(fmt::format("cannot read {}: {}", text::quote(whole_), cause));
  }

  [[nodiscard]] std::optional<DeckUnit> unit_named(std::string_view name) const {
    std::optional<DeckUnit> unit = board_unit_ ? find_board_unit(name) : find_deck_unit(name);
    if (unit && unit->measure == Measure::length) {
      unit->value /= board_unit_.value_or(1);
    }
    return unit;
  }

  [[nodiscard]] double finite(double value) const {
    if (!std::isfinite(value)) {
      refuse("it has no finite value");
    }
    return value;
  }

  bool take(char mark) {
    rest_ = text::trim(rest_);
    const bool found = rest_.starts_with(mark);
    rest_.remove_prefix(found ? 1 : 0);
    return found;
  }

  std::string_view take_front(std::size_t length) {
    const std::string_view front = rest_.substr(0, length);
    rest_.remove_prefix(front.size());
    return front;
  }

  Term sum() {
    Term value = product();
    while (true) {
      const bool adds = take('+');
      if (!adds && !take('-')) {
        return value;
      }
      const Term next = product();
      value = made_of(finite(value.number + (adds ? next.number : -next.number)), value, next);
    }
  }

  Term product() {
    Term value = power();
    while (true) {
      const Form left = form_;
      const bool multiplies = take('*');
      if (!multiplies && !take('/')) {
        return value;
      }
      const Term next = power();
      const double number =
          finite(multiplies ? value.number * next.number : value.number / next.number);
      if (!multiplies && left == Form::number && form_ == Form::with_unit) {
        refuse("the unit could belong to the fraction or its divisor; write as in 3/8*in");
      }
      if (next.traced && (value.traced || !multiplies)) {
        value = made_of(number, value, next);
      } else {
        value = {number, value.traced || next.traced,
                 multiplies ? value.unit * next.unit : value.unit / next.unit};
      }
    }
  }

  double signs() {
    double sign = 1;
    while (true) {
      if (take('-')) {
        sign = -sign;
      } else if (!take('+')) {
        return sign;
      }
    }
  }

  /// As in BASIC, powers group from the left, and bind more tightly than a sign.
  Term power() {
    const double sign = signs();
    Term value = operand();
    while (take('^')) {
      const double exponent_sign = signs();
      const Term exponent = operand();
      value =
          made_of(finite(std::pow(value.number, exponent_sign * exponent.number)), value, exponent);
    }
    value.number *= sign;
    return value;
  }

  Term operand() {
    if (take('(')) {
      return bracketed();
    }
    if (!board_unit_ && take('#')) {
      has_length_unit_ = true;
      return {gauge_radius()};
    }
    if (text::number_length(rest_) > 0) {
      const double value = number();
      return {value, false, form_ == Form::number ? unit_in(value, false) : 1};
    }
    const std::string_view name = take_front(name_length(rest_));
    if (name.empty()) {
      refuse(rest_.empty() ? "a number is missing" : text::quote(rest_) + " was not expected");
    }
    return take('(') ? call(name) : named(name);
  }

  Term call(std::string_view name) {
    if (name == "max" || name == "min") {
      return bracketed(name);
    }
    const Function function = function_named(name);
    if (function == nullptr) {
      refuse(text::quote(name) + " is not a known function");
    }
    const Term argument = bracketed();
    return made_of(finite(function(argument.number)), argument);
  }

  Term named(std::string_view name) {
    form_ = Form::other;
    if (const auto found = symbols_.find(name); found != symbols_.end()) {
      const Term& term = found->second;
      has_length_unit_ = has_length_unit_ || term.has_length_unit;
      return term.traced ? term : Term{term.number, false, unit_in(term.number, true)};
    }
    if (name == "pi") {
      return {std::numbers::pi};
    }
    const std::optional<DeckUnit> unit = unit_named(name);
    if (!unit) {
      refuse(fmt::format("{} is not a number, and {}", text::quote(name),
                         board_unit_ ? "no symbol has that name" : "no SY card above defines it"));
    }
    has_length_unit_ = has_length_unit_ || unit->measure == Measure::length;
    return {unit->value, false, unit->value};
  }

  /// With `extreme`, which is max or min, the brackets hold a list.
  Term bracketed(std::string_view extreme = {}) {
    if (++depth_ > 64) {
      refuse("its brackets nest more than 64 deep");
    }
    Term value = sum();
    while (!extreme.empty() && take(',')) {
      const Term next = sum();
      value = made_of(extreme == "max" ? std::max(value.number, next.number)
                                       : std::min(value.number, next.number),
                      value, next);
    }
    if (!take(')')) {
      refuse(rest_.starts_with(',') ? "only max and min take a list; write decimals with a point"
                                    : "a bracket is not closed");
    }
    --depth_;
    form_ = Form::other;
    return value;
  }

  double number() {
    std::string digits(take_front(text::number_length(rest_)));
    if (rest_.starts_with('d')) {  // Fortran's exponent of double precision
      if (const std::string_view name = rest_.substr(0, name_length(rest_));
          symbols_.contains(name)) {
        refuse(text::quote(name) +
               " could be a symbol or an exponent; write * before it, or use E");
      }
      const std::string with_exponent = digits + 'e' + std::string(rest_.substr(1, 8));
      const std::size_t length = text::number_length(with_exponent);
      take_front(length - digits.size());
      digits = with_exponent.substr(0, length);
    }
    const std::optional<double> value = text::to_real(digits);
    if (!value) {
      refuse("it is too large or too small to compute with");
    }
    rest_ = text::trim(rest_);
    const std::string_view name = take_front(name_length(rest_));
    form_ = name.empty() ? Form::number : Form::with_unit;
    if (name.empty()) {
      return *value;
    }
    const std::optional<DeckUnit> unit = unit_named(name);
    if (!unit) {
      refuse(text::quote(name) + " is not m, cm, mm, in, ft, pF, nF, uF, nH, uH or mH");
    }
    if (const auto found = symbols_.find(name);
        found != symbols_.end() && found->second.number != unit->value) {
      refuse(text::quote(name) + " is both a unit and a symbol; rename the symbol");
    }
    has_length_unit_ = has_length_unit_ || unit->measure == Measure::length;
    return *value * unit->value;
  }

  /// American Wire Gauge: 39 equal ratios from 0.46 in across (#0000) to 0.005 in (#36).
  double gauge_radius() {
    const std::string_view digits = take_front(rest_.find_first_not_of("0123456789"));
    double gauge = text::to_real(digits).value_or(99);
    if (gauge == 0) {
      gauge = 1 - static_cast<double>(digits.size());
    }
    if (gauge < -3 || gauge > 60) {
      refuse("a wire gauge is from #0000 to #60");
    }
    form_ = Form::other;
    return 0.0025 * 0.0254 * std::pow(92.0, (36 - gauge) / 39);
  }

  std::string_view whole_;
  std::string_view rest_;
  const Symbols::Terms& symbols_;
  std::optional<double> board_unit_;
  bool has_length_unit_ = false;
  int depth_ = 0;
  Form form_ = Form::other;
};

}  // namespace

void Symbols::define(std::string_view assignments) {
  for (const std::string_view item : split_assignments(assignments)) {
    if (item.empty()) {
      continue;
    }
    const std::size_t equals = item.find('=');
    const std::string_view name = text::trim(item.substr(0, equals));
    if (equals == std::string_view::npos || name.empty() || name_length(name) != name.size()) {
      throw InputError(fmt::format("{} is not NAME=VALUE; write as in len=0.056, with a point",
                                   text::quote(item)));
    }
    Term value = evaluate(item.substr(equals + 1));
    if (defaults_.emplace(name, value.number).second) {
      if (const auto given = given_.find(name); given != given_.end() || name == traced_) {
        value = {given == given_.end() ? value.number : given->second, name == traced_, 1,
                 value.has_length_unit};
      }
    } else if (name == traced_ && !value.traced) {
      throw InputError(fmt::format(
          "{} is defined afresh here, so a new value could be for either; rename one of them",
          text::quote(name)));
    }
    values_.insert_or_assign(std::string(name), value);
  }
}

Term Symbols::evaluate(std::string_view expression) const {
  return Evaluation(text::trim(expression), values_, board_unit_).result();
}

bool Symbols::is_unit(std::string_view word) const {
  // Taken for a remark, these would leave their number wrong by a factor.
  constexpr std::array<std::string_view, 15> unknown{"hz",  "khz",  "ghz",     "um",      "\u00b5m",
                                                     "mil", "mils", "inch",    "inches",  "feet",
                                                     "ph",  "ff",   "\u00b5h", "\u00b5f", "kohm"};
  return (find_deck_unit(word) ||
          std::find(unknown.begin(), unknown.end(), word) != unknown.end()) &&
         !values_.contains(word);
}

double sine_of_degrees(double angle) {
  const double reduced = std::remainder(angle, 360.0);
  return std::abs(reduced) == 180 ? 0 : std::sin(reduced * one_degree);
}

double cosine_of_degrees(double angle) {
  return sine_of_degrees(90 - std::abs(std::remainder(angle, 360.0)));
}

}  // namespace creepwave::wires
