#include "text/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "text/edit_distance.hpp"

namespace creepwave::text {
namespace {

using Respelling = std::pair<std::string_view, std::string_view>;

std::string respell(std::string_view text, std::span<const Respelling> respellings) {
  std::string result;
  while (!text.empty()) {
    const char next = text.front();
    const bool is_symbol = next == '"' || next == '%' || static_cast<unsigned char>(next) >= 0x80;
    const auto starts = [&](const Respelling& r) {
      return r.first.front() == next && text.starts_with(r.first);
    };
    const auto found = is_symbol ? std::find_if(respellings.begin(), respellings.end(), starts)
                                 : respellings.end();
    result += found == respellings.end() ? text.substr(0, 1) : found->second;
    text.remove_prefix(found == respellings.end() ? 1 : found->first.size());
  }
  return result;
}

/// One system stores an accent within its letter, and another after it.
std::string without_accents(std::string_view text) {
  constexpr std::string_view bases =  // of U+00C0 to U+00FF
      "aaaaaa.ceeeeiiii.nooooo..uuuuy..aaaaaa.ceeeeiiii.nooooo..uuuuy.y";
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool two_bytes = utf8_length(text.substr(at)) == 2;
    const unsigned point = two_bytes ? (text[at] & 0x1FU) << 6 | (text[at + 1] & 0x3FU) : 0;
    if (point >= 0xC0 && point <= 0xFF && bases[point - 0xC0] != '.') {
      result += bases[point - 0xC0];
      ++at;
    } else if (point >= 0x300 && point <= 0x36F) {
      ++at;
    } else {
      result += text[at];
    }
  }
  return result;
}

/// Spells out the M of "MS/m", which in lower case would be milli. "MS/M" could be either, and
/// becomes no unit.
std::string with_mega(std::string text) {
  for (std::size_t at = text.find('M'); at != std::string::npos; at = text.find('M', at + 1)) {
    const std::size_t next = text.find_first_not_of(" /_.*", at + 2);
    if ((at > 0 && is_letter(text[at - 1])) || next == std::string::npos || next == at + 2 ||
        std::string_view("SVA").find(text[at + 1]) == std::string_view::npos) {
      continue;
    }
    const std::string_view rest = std::string_view(text).substr(next);
    if (rest.starts_with('m') || rest.starts_with("per")) {
      text.replace(at, 1, "mega");
    } else if (rest.starts_with('M')) {
      text.replace(at, 1, "megaormilli");
    }
  }
  return text;
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) {
    text.remove_prefix(1);
  }
  while (!text.empty() && is_blank(text.back())) {
    text.remove_suffix(1);
  }
  return text;
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') {
      c = static_cast<char>(c - 'A' + 'a');
    }
  }
  return result;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = text.find(separator); end != std::string_view::npos;
       end = text.find(separator)) {
    parts.push_back(trim(text.substr(0, end)));
    text.remove_prefix(end + 1);
  }
  parts.push_back(trim(text));
  return parts;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string name_key(std::string_view name) {
  std::string key;
  bool gap = false;
  for (const char c : lower(without_accents(plain_characters(name)))) {
    if (is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80) {
      if (gap && !key.empty()) {
        key += '_';
      }
      key += c;
      gap = false;
    } else {
      gap = true;
    }
  }
  return key;
}

std::string symbol_key(std::string_view symbol) {
  constexpr std::array<Respelling, 38> symbols{
      {{"ε", "eps"},    {"ϵ", "eps"},   {"Ε", "eps"},   {"σ", "sigma"},   {"Σ", "sigma"},
       {"δ", "delta"},  {"Δ", "delta"}, {"ρ", "rho"},   {"Ρ", "rho"},     {"φ", "phi"},
       {"ϕ", "phi"},    {"Φ", "phi"},   {"µ", "u"},     {"μ", "u"},       {"°", "deg"},
       {"º", "deg"},    {"ᵣ", "r"},     {"′", "'"},     {"’", "'"},       {"´", "'"},
       {"″", "''"},     {"”", "''"},    {"\"", "''"},   {"%", "percent"}, {"λ", "lambda"},
       {"Λ", "lambda"}, {"τ", "tau"},   {"Τ", "tau"},   {"α", "alpha"},   {"Α", "alpha"},
       {"κ", "kappa"},  {"∞", "inf"},   {"∆", "delta"}, {"Μ", "u"},       {"³", "3"},
       {"¹", "1"},      {"⁻", "-"},     {"·", " "}}};
  std::string key = lower(with_mega(respell(plain_characters(symbol), symbols)));
  std::erase_if(key, [](char c) {
    return !is_letter(c) && !is_digit(c) && c != '\'' && static_cast<unsigned char>(c) < 0x80;
  });
  return key;
}

std::string plain_characters(std::string_view text) {
  constexpr std::array<Respelling, 4> characters{
      {{"\u2212", "-"}, {"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}}};
  std::string plain = respell(text, characters);
  // The full-width forms of East Asian keyboards, U+FF01 to U+FF5E, are ASCII in its own order.
  for (std::size_t at = plain.find('\xEF'); at != std::string::npos;
       at = plain.find('\xEF', at + 1)) {
    const bool whole = utf8_length(std::string_view(plain).substr(at)) == 3;
    const unsigned point = whole ? (plain[at + 1] & 0x3FU) << 6 | (plain[at + 2] & 0x3FU) : 0;
    if (point >= 0xF01 && point <= 0xF5E) {
      plain.replace(at, 3, 1, static_cast<char>(point - 0xF01 + '!'));
    }
  }
  return plain;
}

std::size_t utf8_length(std::string_view text) {
  const auto byte = [&](std::size_t i) {
    return i < text.size() ? static_cast<unsigned char>(text[i]) : 0xFFU;
  };
  const unsigned lead = byte(0);
  if (lead < 0x80) {
    return 1;
  }
  if (lead < 0xC2 || lead > 0xF4) {
    return 0;
  }
  // The second byte's range rules out overlong forms, surrogates and values past U+10FFFF.
  const unsigned least = lead == 0xE0 ? 0xA0 : (lead == 0xF0 ? 0x90 : 0x80);
  const unsigned most = lead == 0xED ? 0x9F : (lead == 0xF4 ? 0x8F : 0xBF);
  const std::size_t length = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
  bool valid = byte(1) >= least && byte(1) <= most;
  for (std::size_t i = 2; i < length; ++i) {
    valid = valid && (byte(i) & 0xC0U) == 0x80;
  }
  return valid ? length : 0;
}

std::size_t valid_utf8_prefix(std::string_view bytes) {
  std::size_t at = 0;
  for (std::size_t length = 1; at < bytes.size() && length > 0; at += length) {
    length = static_cast<unsigned char>(bytes[at]) < 0x80 ? 1 : utf8_length(bytes.substr(at));
  }
  return at;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = utf8_length(text);
    const auto lead = static_cast<unsigned char>(text.front());
    if (length == 0 || lead < ' ' || lead == 0x7F) {
      result += fmt::format("\\x{:02x}", lead);
    } else {
      result += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 300;
  return fmt::format("'{}{}'", printable(text.substr(0, longest)),
                     text.size() > longest ? "..." : "");
}

std::string either(std::span<const std::string> choices) {
  std::string result;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (i > 0) {
      result += i + 1 == choices.size() ? " or " : ", ";
    }
    result += choices[i];
  }
  return result;
}

std::string did_you_mean(std::span<const std::string> choices) {
  return choices.empty() ? "" : "did you mean " + either(choices) + "? ";
}

std::vector<std::string> nearest(std::string_view word, std::span<const std::string> candidates) {
  const std::string key = name_key(word.substr(0, 64));
  std::vector<std::string> found;
  if (key.empty()) {
    return found;
  }
  std::vector<std::size_t> distances;
  for (const std::string& candidate : candidates) {
    const std::string other = name_key(candidate);
    std::size_t distance = edit_distance(key, other);
    for (const std::string_view part : split(other, '_')) {
      distance = std::min(distance, key.size() > 3 ? edit_distance(key, part) + 1 : distance);
    }
    distances.push_back(key.size() > 2 && other.starts_with(key) ? 1 : distance);
  }
  for (std::size_t distance = 0; distance <= key.size() / 3 + 1 && found.empty(); ++distance) {
    for (std::size_t i = 0; i < candidates.size() && found.size() < 3; ++i) {
      if (distances[i] == distance) {
        found.push_back(candidates[i]);
      }
    }
  }
  return found;
}

}  // namespace creepwave::text
