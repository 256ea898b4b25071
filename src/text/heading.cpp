#include "text/heading.hpp"

#include <algorithm>

#include "text/words.hpp"

namespace creepwave::text {
namespace {

constexpr std::size_t longest_heading = 80;
constexpr std::size_t most_heading_words = 8;

/// Removes "tr2data", "trace2" or "data", and says whether there was one.
bool remove_trace(std::string_view& key) {
  const std::size_t size = key.size();
  const std::size_t word = key.starts_with("trace") ? 5 : 2;
  if (key.starts_with("tr") && word < size && is_digit(key[word])) {
    key.remove_prefix(std::min(key.find_first_not_of("0123456789", word), size));
  }
  key.remove_prefix(key.starts_with("data") ? 4 : 0);
  return key.size() < size;
}

/// `second_name` allows "Loss factor (e'')". After a short name it would make "rr" a radius,
/// and the "err" of "eps_r_err" is not "er_r".
std::optional<HeadingMatch> match_column(std::string_view key, const ColumnSpec& column,
                                         bool second_name) {
  for (const std::string& name : column.names) {
    if (key.front() != name.front() || !key.starts_with(name)) {
      continue;
    }
    const std::string_view rest = key.substr(name.size());
    if (rest.empty()) {
      return HeadingMatch{};
    }
    if (const std::optional<Unit> unit = find_stated_unit(rest, column.dimension)) {
      return HeadingMatch{0, unit};
    }
    if (second_name && name.size() > 3 && rest != name && rest != "err") {
      if (const std::optional<HeadingMatch> match = match_column(rest, column, false)) {
        return match;
      }
    }
  }
  return std::nullopt;
}

/// Whether `word` goes on with `heading`: as its unit, as the rest of "Tr 3 S11", or as part of
/// COMSOL's "@ freq=3 GHz, a=2".
bool continues(std::string_view heading, std::string_view word) {
  const bool is_trace = heading.starts_with("Tr ") &&
                        heading.find_first_not_of(" 0123456789", 2) == std::string_view::npos;
  if (is_trace || (heading == "Tr" && !word.empty() && is_digit(word.front()))) {
    return true;
  }
  if (word.find_first_of("([@") == 0 || heading.ends_with('@')) {
    return true;
  }
  return heading.find('@') != std::string_view::npos &&
         (word.find('=') != std::string_view::npos ||
          (word != "Hz" && find_unit(word, Dimension::frequency)) || word.ends_with(','));
}

}  // namespace

std::optional<Unit> find_stated_unit(std::string_view text, Dimension dimension) {
  const std::string key = symbol_key(text);
  const std::optional<Unit> unit = find_unit(key, dimension);
  return unit || !key.starts_with("in") ? unit : find_unit(key.substr(2), dimension);
}

std::optional<HeadingMatch> match_heading(std::string_view heading,
                                          const std::vector<ColumnSpec>& columns) {
  if (heading.empty() || heading.size() > longest_heading || is_digit(heading.front())) {
    return std::nullopt;
  }
  const std::string whole = symbol_key(heading);
  std::string_view key = whole;
  const bool is_trace = remove_trace(key);
  for (const bool second_name : {false, true}) {
    for (std::size_t column = 0; column < columns.size() && !key.empty(); ++column) {
      if (const auto match = match_column(key, columns[column], second_name)) {
        return HeadingMatch{column, match->unit, is_trace};
      }
    }
  }
  return std::nullopt;
}

bool names_a_frequency(std::string_view heading) {
  heading = trim(heading.substr(0, heading.find('@')));
  const std::string key = name_key(heading);
  const std::vector<std::string_view> words = split(key, '_');
  if (std::ranges::any_of(words, [](auto word) { return !word.empty() && is_digit(word[0]); })) {
    return false;  // "SAR at 2.45 GHz" is for one frequency
  }
  // Without brackets, Hz may be a component.
  const bool has_unit = words.size() > 1 && find_unit(words.back(), Dimension::frequency) &&
                        (words.back() != "hz" || !is_letter(heading.back()));
  return has_unit || key.find("freq") != std::string::npos;
}

std::vector<std::string_view> join_words(const std::vector<std::string_view>& words,
                                         const std::vector<ColumnSpec>& columns, bool longest) {
  const auto from_to = [](std::string_view first, std::string_view last) {
    return std::string_view(first.data(), last.data() + last.size());
  };
  std::vector<std::string_view> headings;
  for (std::size_t at = 0; at < words.size();) {
    std::size_t count = 0;
    for (std::size_t n = 1; n <= std::min(most_heading_words, words.size() - at); ++n) {
      const bool is_wanted = longest || count == 0;
      count =
          is_wanted && match_heading(from_to(words[at], words[at + n - 1]), columns) ? n : count;
    }
    if (count == 0 && !headings.empty() && continues(headings.back(), words[at])) {
      headings.back() = from_to(headings.back(), words[at]);
    } else {
      headings.push_back(from_to(words[at], words[at + std::max<std::size_t>(count, 1) - 1]));
    }
    at += std::max<std::size_t>(count, 1);
  }
  return headings;
}

}  // namespace creepwave::text
