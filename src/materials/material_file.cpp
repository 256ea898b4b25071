#include "materials/material_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "materials/measured.hpp"
#include "materials/term_table.hpp"
#include "text/table_header.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

/// By its option line, "# GHz S MA R 50", whose parts may come in any order, or by version 2's
/// mark.
bool is_touchstone_line(std::string_view line) {
  const std::string key = text::name_key(line.substr(0, line.find('!')));
  if (text::trim(line).starts_with('[')) {
    return key.starts_with("version_2");
  }
  bool has_format = false;
  for (const std::string_view word : text::split(key, '_')) {
    const auto is_among = [&](std::string_view words) {
      return words.find(fmt::format(" {} ", word)) != std::string_view::npos;
    };
    has_format = has_format || is_among(" ri ma db s ");
    if (word.empty() ||
        !(is_among(" hz khz mhz ghz s y z h g ri ma db r ") || text::is_digit(word.front()) ||
          (word.size() > 1 && word.front() == 'r' && text::is_digit(word[1])))) {
      return false;
    }
  }
  return has_format && key.find('_') != std::string::npos && text::trim(line).starts_with('#');
}

bool is_touchstone(std::string_view text) {
  constexpr int most_comment_lines = 200;
  for (int line = 0; line < most_comment_lines && !text.empty(); ++line) {
    if (is_touchstone_line(text.substr(0, text.find('\n')))) {
      return true;
    }
    text = text::after_line(text);
  }
  return false;
}

[[noreturn]] void refuse_network(std::string_view kind) {
  throw InputError(fmt::format(
      "it is {}, which describe a probe or a fixture with the sample in it; a material needs "
      "permittivity against frequency, so convert it with the probe's software or by a method such "
      "as Nicolson-Ross-Weir, and save frequency, e' and e''",
      kind));
}

}  // namespace

MaterialModel read_material_file(std::string_view text, const MaterialFileOptions& options) {
  if (options.columns.empty() && is_touchstone(text)) {
    refuse_network("a Touchstone file of S-parameters");
  }
  if (is_measured(text, options)) {
    return read_measured(text, options);
  }
  // What is neither is refused as the kind that it resembles.
  const std::string start =
      text::symbol_key(options.columns.empty() ? text.substr(0, 4096) : options.columns);
  if (is_term_table(text, options) || start.find("tau") != std::string::npos) {
    return read_term_table(text, options);
  }
  const std::string words = text::lower(text.substr(0, 4096));
  if (options.columns.empty() &&
      (words.find("s11") != std::string::npos || words.find("s21") != std::string::npos) &&
      words.find("e'") == std::string::npos) {
    refuse_network("a network analyser's table of S-parameters");
  }
  return read_measured(text, options);
}

}  // namespace creepwave
