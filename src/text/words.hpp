#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace creepwave::text {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

std::string_view trim(std::string_view text);

/// ASCII letters only, whatever the locale.
std::string lower(std::string_view text);

/// Trimmed parts, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);

std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// Plain lower-case words joined by underscores, so that "Skin (Dry)" matches "skin_dry".
std::string name_key(std::string_view name);

/// Only the lower-case letters, digits and primes of a heading or unit, with Greek and mega spelt
/// out.
std::string symbol_key(std::string_view symbol);

/// Typographic minus signs and no-break spaces become their ASCII forms.
std::string plain_characters(std::string_view text);

/// Valid UTF-8 on one line: control characters and stray bytes are written as \xNN.
std::string printable(std::string_view text);

/// A user's text for a message: printable, in quotes, and cut short if long.
std::string quote(std::string_view text);

/// "a, b or c".
std::string either(std::span<const std::string> choices);

/// Up to three candidates that `word` could be a misspelling of, the closest first.
std::vector<std::string> nearest(std::string_view word, std::span<const std::string> candidates);

/// "did you mean a or b? ", or nothing if there are no choices.
std::string did_you_mean(std::span<const std::string> choices);

/// The length of the UTF-8 character that `text` starts with, or 0 if there is no valid one.
std::size_t utf8_length(std::string_view text);

/// How many bytes at the start are valid UTF-8.
std::size_t valid_utf8_prefix(std::string_view bytes);

}  // namespace creepwave::text
