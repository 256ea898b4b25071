#include "text/number.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cstdlib>

#ifdef __APPLE__
#include <xlocale.h>
#endif

#include "text/words.hpp"

namespace creepwave::text {
namespace {

bool is_sign(char c) { return c == '+' || c == '-'; }
bool is_imaginary_unit(char c) { return c == 'i' || c == 'j'; }

std::size_t skip_digits(std::string_view text, std::size_t at) {
  while (at < text.size() && is_digit(text[at])) {
    ++at;
  }
  return at;
}

/// std::from_chars takes no plus sign.
std::string_view without_plus(std::string_view number) {
  return number.starts_with('+') ? number.substr(1) : number;
}

template <typename Number>
std::optional<Number> convert(std::string_view number) {
  number = without_plus(number);
  Number value = 0;
  if (std::from_chars(number.data(), number.data() + number.size(), value).ec != std::errc()) {
    return std::nullopt;
  }
  return value;
}

#ifndef __cpp_lib_to_chars
/// For libc++, whose std::from_chars takes no double before release 20.
template <>
std::optional<double> convert(std::string_view number) {
  static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
  const std::string terminated(number);
  errno = 0;
  const double value = strtod_l(terminated.c_str(), nullptr, plain);
  if (errno == ERANGE && (value == 0 || std::isinf(value))) {
    return std::nullopt;
  }
  return value;
}
#endif

}  // namespace

std::size_t number_length(std::string_view text) {
  const std::size_t start = !text.empty() && is_sign(text.front()) ? 1 : 0;
  std::size_t end = skip_digits(text, start);
  std::size_t digits = end - start;
  if (end < text.size() && text[end] == '.') {
    end = skip_digits(text, end + 1);
    digits = end - start - 1;
  }
  if (digits == 0) {
    return 0;
  }
  if (end + 1 < text.size() && (text[end] == 'e' || text[end] == 'E')) {
    const std::size_t exponent = end + (is_sign(text[end + 1]) ? 2 : 1);
    if (const std::size_t past = skip_digits(text, exponent); past > exponent) {
      return past;
    }
  }
  return end;
}

std::optional<double> to_real(std::string_view text, int power) {
  if (text.empty() || number_length(text) != text.size()) {
    return std::nullopt;
  }
  if (power == 0) {
    return convert<double>(text);
  }
  const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
  const std::optional<int> exponent = mark < text.size() ? convert<int>(text.substr(mark + 1)) : 0;
  if (!exponent) {
    return std::nullopt;
  }
  return convert<double>(std::string(text.substr(0, mark)) + 'e' +
                         std::to_string(static_cast<long long>(*exponent) + power));
}

std::optional<Complex> to_complex(std::string_view text) {
  const std::string lowered = lower(trim(text));
  std::string_view rest = lowered;
  const bool in_brackets = rest.starts_with('(') && rest.ends_with(')');  // as Python prints it
  if (in_brackets) {
    rest = trim(rest.substr(1, rest.size() - 2));
  }
  const std::size_t length = number_length(rest);
  const std::optional<double> first = to_real(rest.substr(0, length));
  rest = trim(rest.substr(length));
  if (!first) {
    return std::nullopt;
  }
  if (rest.empty()) {
    // A spreadsheet writes -3 as (3).
    return in_brackets ? std::nullopt : std::optional(Complex(*first));
  }
  if (rest.size() == 1 && is_imaginary_unit(rest.front())) {
    return Complex(0, *first);
  }
  const char sign = rest.front();
  rest = trim(rest.substr(1));
  if (!is_sign(sign) || rest.empty()) {
    return std::nullopt;
  }
  if (is_imaginary_unit(rest.front())) {
    rest = trim(rest.substr(1));
  } else if (is_imaginary_unit(rest.back())) {
    rest = trim(rest.substr(0, rest.size() - 1));
  } else {
    return std::nullopt;
  }
  const std::optional<double> second = to_real(sign + std::string(rest.empty() ? "1" : rest));
  if (!second) {
    return std::nullopt;
  }
  return Complex(*first, *second);
}

std::string format_complex(Complex value) {
  return value.imag() == 0 ? fmt::format("{}", value.real())
                           : fmt::format("{}{:+}i", value.real(), value.imag());
}

std::string format_frequency(double frequency) {
  constexpr std::array<std::string_view, 5> units{"Hz", "kHz", "MHz", "GHz", "THz"};
  std::size_t unit = 0;
  while (std::abs(frequency) >= 1000 && unit + 1 < units.size()) {
    frequency /= 1000;
    ++unit;
  }
  return fmt::format("{:.14g} {}", frequency, units[unit]);
}

}  // namespace creepwave::text
