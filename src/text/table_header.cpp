#include "text/table_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "text/number.hpp"
#include "text/record.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

constexpr std::size_t most_title_lines = 1000;
constexpr std::size_t longest_heading = 64;
constexpr std::size_t most_columns = 1024;
constexpr std::array<char, 5> separators{'\t', ';', ',', '|', blanks};

struct Match {
  std::size_t column;
  std::optional<Unit> unit;
};

std::optional<Match> match_heading(std::string_view heading, const TableSpec& spec) {
  if (heading.empty() || heading.size() > longest_heading || is_digit(heading.front())) {
    return std::nullopt;
  }
  const std::string key = symbol_key(heading);
  for (std::size_t column = 0; column < spec.columns.size(); ++column) {
    const Dimension dimension = spec.columns[column].dimension;
    for (const std::string& name : spec.columns[column].names) {
      if (key.empty() || key.front() != name.front()) {
        continue;
      }
      if (key == name) {
        return Match{column, std::nullopt};
      }
      if (key.starts_with(name)) {
        const std::string_view rest = std::string_view(key).substr(name.size());
        if (const auto unit = find_unit(rest.substr(rest.starts_with("in") ? 2 : 0), dimension)) {
          return Match{column, unit};
        }
      }
    }
  }
  return std::nullopt;
}

/// Between blanks, "Loss Tangent" and "Depth (mm)" are each one heading.
std::vector<std::string_view> join_words(const std::vector<std::string_view>& words,
                                         const TableSpec& spec) {
  const auto from_to = [](std::string_view first, std::string_view last) {
    return std::string_view(first.data(), last.data() + last.size());
  };
  std::vector<std::string_view> headings;
  for (std::size_t at = 0; at < words.size();) {
    std::size_t count = std::min<std::size_t>(4, words.size() - at);
    while (count > 0 && !match_heading(from_to(words[at], words[at + count - 1]), spec)) {
      --count;
    }
    if (count == 0 && !headings.empty() && words[at].find_first_of("([") == 0) {
      headings.back() = from_to(headings.back(), words[at]);
    } else {
      headings.push_back(from_to(words[at], words[at + std::max<std::size_t>(count, 1) - 1]));
    }
    at += std::max<std::size_t>(count, 1);
  }
  return headings;
}

/// One line, read as a header with one separator.
struct Candidate {
  TableHeader header;
  std::size_t recognised = 0;
  bool complete = false;
  std::string clash;
};

Candidate read_candidate(std::string_view text, std::size_t line, char separator,
                         const TableSpec& spec) {
  // NumPy, MATLAB and network analysers write the header as a comment.
  const std::size_t mark = std::min(text.find_first_not_of("#%!"), text.size());
  Record record;
  record.read(text.substr(mark), separator);
  record.cells.resize(std::min(record.cells.size(), most_columns));
  const auto headings = separator == blanks ? join_words(record.cells, spec) : record.cells;
  Candidate result;
  result.header = {.separator = separator,
                   .columns = std::vector<FoundColumn>(spec.columns.size()),
                   .width = headings.size(),
                   .line = line,
                   .text = text.substr(0, mark + record.length)};
  for (std::size_t index = 0; index < headings.size(); ++index) {
    const std::optional<Match> match = match_heading(headings[index], spec);
    if (!match) {
      result.header.unknown_headings.emplace_back(headings[index]);
      continue;
    }
    FoundColumn& found = result.header.columns[match->column];
    if (found.present) {
      result.clash =
          fmt::format("{} and {} both give the {}; keep or name only one", quote(found.heading),
                      quote(headings[index]), spec.columns[match->column].label);
    } else {
      found = {true, index, headings[index], match->unit};
      ++result.recognised;
    }
  }
  const auto layout = std::find_if(spec.layouts.begin(), spec.layouts.end(), [&](const auto& set) {
    return std::all_of(set.begin(), set.end(),
                       [&](std::size_t column) { return result.header.columns[column].present; });
  });
  result.complete = layout != spec.layouts.end();
  result.header.layout = layout - spec.layouts.begin();
  return result;
}

enum class Fit { not_numbers, too_wide, exact };

/// How much the first row of `text` looks like data under `header`.
Fit fit(std::string_view text, const TableHeader& header, const TableSpec& spec) {
  Record record;
  record.read(text, header.separator);
  const std::vector<std::size_t>& layout = spec.layouts[header.layout];
  const bool numbers = std::all_of(layout.begin(), layout.end(), [&](std::size_t column) {
    return number_length(plain_characters(record.cell(header.columns[column].index))) > 0;
  });
  if (!numbers) {
    return Fit::not_numbers;
  }
  return record.cells.size() <= header.width ? Fit::exact : Fit::too_wide;
}

std::string_view after_line(std::string_view text) {
  return text.substr(std::min(text.find('\n'), text.size() - 1) + 1);
}

void refuse_rows_above(std::string_view text, const TableHeader& header, const TableSpec& spec) {
  for (std::size_t line = 1; line < header.line; ++line, text = after_line(text)) {
    const std::string_view row = text.substr(0, text.find('\n'));
    const bool commented = row.find_first_of("#%!") == 0;
    if (!commented && fit(row, header, spec) == Fit::exact) {
      throw InputError(
          fmt::format("line {}: a row of numbers stands above the header at line {}; move it "
                      "below, or start it with # if it is a title",
                      line, header.line));
    }
  }
}

[[noreturn]] void refuse_headless(const Candidate& closest, const TableSpec& spec) {
  if (closest.recognised == 0) {
    throw InputError(fmt::format("line 1: no line names the columns; {}", spec.advice));
  }
  std::string found;
  for (std::size_t column = 0; column < spec.columns.size(); ++column) {
    if (closest.header.columns[column].present) {
      found += fmt::format("{}{}", found.empty() ? "" : " and ", spec.columns[column].label);
    }
  }
  throw InputError(fmt::format("line {}: of the columns {}, only the {} can be recognised; {}",
                               closest.header.line, quote(trim(closest.header.text)), found,
                               spec.advice));
}

}  // namespace

TableHeader find_header(std::string_view text, const TableSpec& spec) {
  if (trim(text).empty()) {
    throw InputError(fmt::format("it is empty; {}", spec.advice));
  }
  // A title can read like a header, so the last such line before a row of numbers counts.
  std::vector<Candidate> latest;
  Candidate closest;
  std::string_view rest = text;
  for (std::size_t line = 1; line <= most_title_lines && !rest.empty(); ++line) {
    const bool has_numbers = std::any_of(latest.begin(), latest.end(), [&](const Candidate& c) {
      return fit(rest, c.header, spec) != Fit::not_numbers;
    });
    if (has_numbers) {
      std::stable_partition(latest.begin(), latest.end(), [&](const Candidate& c) {
        return fit(rest, c.header, spec) == Fit::exact;
      });
      break;
    }
    if (!latest.empty() && rest.starts_with(latest.front().header.text)) {
      break;  // the header again, so what came between was its rows, however broken
    }
    for (const char separator : separators) {
      Candidate candidate = read_candidate(rest, line, separator, spec);
      if (candidate.complete) {
        std::erase_if(latest, [&](const Candidate& c) { return c.header.line != line; });
        latest.push_back(std::move(candidate));
      } else if (candidate.recognised > closest.recognised) {
        closest = std::move(candidate);
      }
    }
    rest = after_line(rest);
  }
  if (latest.empty()) {
    refuse_headless(closest, spec);
  }
  const Candidate& chosen = latest.front();
  if (!chosen.clash.empty()) {
    throw InputError(fmt::format("line {}: {}", chosen.header.line, chosen.clash));
  }
  refuse_rows_above(text, chosen.header, spec);
  return chosen.header;
}

}  // namespace creepwave::text
