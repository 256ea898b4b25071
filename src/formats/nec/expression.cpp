#include "formats/nec/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>

#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::wires {
namespace {

constexpr double one_degree = std::numbers::pi / 180;

std::optional<double> unit_value(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, double>, 11> units{{{"m", 1},
                                                                       {"cm", 1e-2},
                                                                       {"mm", 1e-3},
                                                                       {"in", 0.0254},
                                                                       {"ft", 0.3048},
                                                                       {"pf", 1e-12},
                                                                       {"nf", 1e-9},
                                                                       {"uf", 1e-6},
                                                                       {"nh", 1e-9},
                                                                       {"uh", 1e-6},
                                                                       {"mh", 1e-3}}};
  for (const auto& [unit, value] : units) {
    if (name == unit) {
      return value;
    }
  }
  return std::nullopt;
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
  Evaluation(std::string_view expression, const Symbols::Values& symbols)
      : whole_(expression), rest_(expression), symbols_(symbols) {}

  double result() {
    const double value = sum();
    if (unit_value(text::trim(rest_))) {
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

  double sum() {
    double value = product();
    while (true) {
      if (take('+')) {
        value = finite(value + product());
      } else if (take('-')) {
        value = finite(value - product());
      } else {
        return value;
      }
    }
  }

  double product() {
    double value = power();
    while (true) {
      const Form left = form_;
      if (take('*')) {
        value = finite(value * power());
      } else if (take('/')) {
        value = finite(value / power());
        if (left == Form::number && form_ == Form::with_unit) {
          refuse("the unit could belong to the fraction or its divisor; write as in 3/8*in");
        }
      } else {
        return value;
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
  double power() {
    const double sign = signs();
    double value = operand();
    while (take('^')) {
      const double exponent_sign = signs();
      value = finite(std::pow(value, exponent_sign * operand()));
    }
    return sign * value;
  }

  double operand() {
    if (take('(')) {
      return bracketed();
    }
    if (take('#')) {
      return gauge_radius();
    }
    if (text::number_length(rest_) > 0) {
      return number();
    }
    const std::string_view name = take_front(name_length(rest_));
    if (name.empty()) {
      refuse(rest_.empty() ? "a number is missing" : text::quote(rest_) + " was not expected");
    }
    if (take('(')) {
      const Function function = function_named(name);
      if (function == nullptr) {
        refuse(text::quote(name) + " is not a known function");
      }
      return finite(function(bracketed()));
    }
    form_ = Form::other;
    if (const auto found = symbols_.find(name); found != symbols_.end()) {
      return found->second;
    }
    const std::optional<double> value = name == "pi" ? std::numbers::pi : unit_value(name);
    if (!value) {
      refuse(fmt::format("{} is not a number, and no SY card above defines it", text::quote(name)));
    }
    return *value;
  }

  double bracketed() {
    if (++depth_ > 64) {
      refuse("its brackets nest more than 64 deep");
    }
    const double value = sum();
    if (!take(')')) {
      refuse("a bracket is not closed");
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
    const std::optional<double> unit = unit_value(name);
    if (!unit) {
      refuse(text::quote(name) + " is not m, cm, mm, in, ft, pF, nF, uF, nH, uH or mH");
    }
    if (const auto found = symbols_.find(name); found != symbols_.end() && found->second != *unit) {
      refuse(text::quote(name) + " is both a unit and a symbol; rename the symbol");
    }
    return *value * *unit;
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
  const Symbols::Values& symbols_;
  int depth_ = 0;
  Form form_ = Form::other;
};

}  // namespace

void Symbols::define(std::string_view assignments) {
  for (const std::string_view item : text::split(assignments, ',')) {
    if (item.empty()) {
      continue;
    }
    const std::size_t equals = item.find('=');
    const std::string_view name = text::trim(item.substr(0, equals));
    if (equals == std::string_view::npos || name.empty() || name_length(name) != name.size()) {
      throw InputError(fmt::format("{} is not NAME=VALUE; write as in len=0.056, with a point",
                                   text::quote(item)));
    }
    values_.insert_or_assign(std::string(name), evaluate(item.substr(equals + 1)));
  }
}

double Symbols::evaluate(std::string_view expression) const {
  return Evaluation(text::trim(expression), values_).result();
}

bool Symbols::is_unit(std::string_view word) const {
  // Taken for a remark, these would leave their number wrong by a factor.
  constexpr std::array<std::string_view, 15> unknown{"hz",  "khz",  "ghz",     "um",      "\u00b5m",
                                                     "mil", "mils", "inch",    "inches",  "feet",
                                                     "ph",  "ff",   "\u00b5h", "\u00b5f", "kohm"};
  return (unit_value(word) || std::find(unknown.begin(), unknown.end(), word) != unknown.end()) &&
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
