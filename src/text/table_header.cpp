#include "text/table_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "text/number.hpp"
#include "text/record.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

constexpr std::size_t most_title_lines = 1000;
constexpr std::size_t most_columns = 4096;

/// A way to split a header and its rows.
struct Splitting {
  char header;
  char rows;
  bool longest_words = true;
};

constexpr std::array<Splitting, 8> splittings{{{'\t', '\t'},
                                               {';', ';'},
                                               {',', ','},
                                               {'|', '|'},
                                               {blanks, blanks},
                                               {gaps, blanks},
                                               {gaps, gaps},
                                               {blanks, blanks, false}}};

/// One line, read as a header in one way.
struct Candidate {
  TableHeader header;
  std::size_t recognised = 0;
  bool complete = false;
  std::string clash;
};

/// A column of a layout that was not chosen is at most a cross-check.
bool is_needed(std::size_t column, const TableHeader& header, const TableSpec& spec) {
  const auto holds = [&](const auto& layout) { return std::ranges::count(layout, column) > 0; };
  return holds(spec.layouts[header.layout]) || std::ranges::none_of(spec.layouts, holds);
}

Candidate recognise(std::vector<std::string> headings, const TableSpec& spec) {
  Candidate result;
  TableHeader& header = result.header;
  header.columns.resize(spec.columns.size());
  header.headings = std::move(headings);
  std::vector<std::pair<std::size_t, HeadingMatch>> repeats;
  for (std::size_t index = 0; index < header.headings.size(); ++index) {
    const std::optional<HeadingMatch> match = match_heading(header.headings[index], spec.columns);
    if (!match) {
      header.unknown.push_back(index);
    } else if (FoundColumn& found = header.columns[match->column]; found.present) {
      repeats.emplace_back(index, *match);
    } else {
      found = {true, index, match->unit};
      ++result.recognised;
    }
  }
  const auto layout = std::find_if(spec.layouts.begin(), spec.layouts.end(), [&](const auto& set) {
    return std::all_of(set.begin(), set.end(),
                       [&](std::size_t column) { return header.columns[column].present; });
  });
  result.complete = layout != spec.layouts.end();
  header.layout = layout - spec.layouts.begin();
  for (const auto& [index, match] : repeats) {
    if (!result.complete || !is_needed(match.column, header, spec)) {
      continue;
    }
    const std::string both = fmt::format(
        "{} and {} both give the {}", quote(header.headings[header.columns[match.column].index]),
        quote(header.headings[index]), spec.columns[match.column].label);
    if (match.is_trace) {
      header.warnings.push_back(both + "; the first is used");
    } else {
      result.clash = both + "; keep or name only one";
    }
  }
  return result;
}

Candidate read_candidate(std::string_view text, std::size_t line, Splitting splitting,
                         const TableSpec& spec) {
  // NumPy, MATLAB, COMSOL and network analysers write the header as a comment.
  const std::size_t mark = std::min(text.find_first_not_of("#%!"), text.size());
  Record record;
  record.read(text.substr(mark), splitting.header);
  record.cells.resize(std::min(record.cells.size(), most_columns));
  const auto headings = splitting.header == blanks
                            ? join_words(record.cells, spec.columns, splitting.longest_words)
                            : record.cells;
  Candidate result = recognise({headings.begin(), headings.end()}, spec);
  if (!headings.empty() && headings.front().starts_with('%')) {  // a spreadsheet quotes "% x"
    std::vector<std::string> plain = result.header.headings;
    plain.front().erase(0, 1);
    result = recognise(std::move(plain), spec);
  }
  result.header.separator = splitting.rows;
  result.header.line = line;
  result.header.text = text.substr(0, mark + record.length);
  return result;
}

/// Blanks cannot mark an empty cell, so between them too few cells are a sign of a wrong split.
enum class Fit { not_numbers, too_wide, narrow, exact };

bool starts_as_number(std::string_view cell) { return number_length(plain_characters(cell)) > 0; }

/// How much the first row of `text` looks like data under `header`.
Fit fit(std::string_view text, const TableHeader& header, const TableSpec& spec) {
  Record record;
  record.read(text, header.separator);
  const bool numbers = std::ranges::all_of(spec.layouts[header.layout], [&](std::size_t column) {
    return starts_as_number(record.cell(header.columns[column].index));
  });
  if (!numbers) {
    return Fit::not_numbers;
  }
  if (record.cells.size() > header.headings.size()) {
    return Fit::too_wide;
  }
  const bool narrow = record.cells.size() < header.headings.size() && is_spacing(header.separator);
  return narrow ? Fit::narrow : Fit::exact;
}

bool is_commented(std::string_view row) { return trim(row).find_first_of("#%!") == 0; }
std::string_view first_line(std::string_view text) { return text.substr(0, text.find('\n')); }

void refuse_rows_above(std::string_view text, const TableHeader& header, const TableSpec& spec) {
  for (std::size_t line = 1; line < header.line; ++line, text = after_line(text)) {
    const std::string_view row = first_line(text);
    if (!is_commented(row) && fit(row, header, spec) >= Fit::narrow) {
      throw InputError(
          fmt::format("line {}: a row of numbers stands above the header at line {}; move it "
                      "below, or start it with # if it is a title",
                      line, header.line));
    }
  }
}

std::string recognised_columns(const Candidate& candidate, const TableSpec& spec) {
  std::string found;
  for (std::size_t column = 0; column < candidate.header.columns.size(); ++column) {
    if (candidate.header.columns[column].present) {
      found +=
          fmt::format("{}{}", found.empty() ? "only the " : " and ", spec.columns[column].label);
    }
  }
  return found.empty() ? "none" : found;
}

[[noreturn]] void refuse_headless(const Candidate& closest, const TableSpec& spec) {
  const std::string advice = fmt::format("{}; or name the columns after the file, as in {}",
                                         spec.advice, fmt::format("FILE,columns={}", spec.example));
  if (closest.recognised == 0) {
    throw InputError(fmt::format("line 1: no line names the columns; {}", advice));
  }
  throw InputError(fmt::format("line {}: of the columns {}, {} can be recognised; {}",
                               closest.header.line, quote(trim(closest.header.text)),
                               recognised_columns(closest, spec), advice));
}

/// Every complete way to read the first line of `text`. `closest` keeps the best of the others.
std::vector<Candidate> read_candidates(std::string_view text, std::size_t line,
                                       const TableSpec& spec, Candidate& closest) {
  std::vector<Candidate> complete;
  std::size_t unknown_words = 0;
  for (const Splitting splitting : splittings) {
    Candidate candidate = read_candidate(text, line, splitting, spec);
    if (splitting.header == blanks && splitting.longest_words) {
      unknown_words = candidate.header.unknown.size();
    } else if (splitting.header == blanks && candidate.header.unknown.size() > unknown_words) {
      continue;  // it has made a column of a word such as a unit
    }
    if (candidate.complete) {
      complete.push_back(std::move(candidate));
    } else if (candidate.recognised > closest.recognised) {
      closest = std::move(candidate);
    }
  }
  return complete;
}

/// Of the first few, since a name of two words can make one row fit a wrong split.
std::size_t count_fitting_rows(std::string_view text, const TableHeader& header,
                               const TableSpec& spec) {
  constexpr int sample = 20;
  std::size_t count = 0;
  for (int row = 0; row < sample && !text.empty(); ++row, text = after_line(text)) {
    count += fit(text, header, spec) == Fit::exact ? 1 : 0;
  }
  return count;
}

/// The header, or else the line that comes closest to one.
Candidate search(std::string_view text, const TableSpec& spec) {
  // A title can read like a header, so the last such line before a row of numbers counts.
  std::vector<Candidate> latest;
  Candidate closest;
  for (std::size_t line = 1; line <= most_title_lines && !text.empty(); ++line) {
    const auto fit_of = [&](const Candidate& c) { return fit(text, c.header, spec); };
    if (std::ranges::any_of(latest, [&](const auto& c) { return fit_of(c) != Fit::not_numbers; })) {
      return *std::ranges::max_element(latest, {}, [&](const Candidate& c) {
        return std::pair(fit_of(c), count_fitting_rows(text, c.header, spec));
      });
    }
    if (!latest.empty() && text.starts_with(latest.front().header.text)) {
      break;  // the header again, so what came between was its rows, however broken
    }
    if (std::vector<Candidate> own = read_candidates(text, line, spec, closest); !own.empty()) {
      latest = std::move(own);
    }
    text = after_line(text);
  }
  return latest.empty() ? closest : latest.front();
}

/// "1,5 44,5" is two numbers between blanks, and not three between commas.
bool has_blank_between_digits(std::string_view row) {
  for (std::size_t at = row.find(' ', 1); at != std::string_view::npos;
       at = row.find(' ', at + 1)) {
    const std::size_t next = row.find_first_not_of(" +-", at);
    if (is_digit(row[at - 1]) && next != std::string_view::npos && is_digit(row[next])) {
      return true;
    }
  }
  return false;
}

/// Sets the separator under which `row` is most like data, and says whether it is data.
bool choose_separator(std::string_view row, TableHeader& header, const TableSpec& spec) {
  Fit best = Fit::not_numbers;
  char chosen = header.separator;
  for (const char separator : {'\t', ';', '|', ',', blanks, gaps}) {
    header.separator = separator;
    const Fit own = separator == ',' && has_blank_between_digits(row) &&
                            std::ranges::none_of(row, [](char c) { return c == ':' || c == '"'; })
                        ? std::min(fit(row, header, spec), Fit::too_wide)
                        : fit(row, header, spec);
    if (own > best) {
      best = own;
      chosen = separator;
    }
  }
  header.separator = chosen;
  return best != Fit::not_numbers;
}

/// A damaged first row must be refused like any other, and not pass for a title.
bool is_partly_numbers(std::string_view row, const TableHeader& header, const TableSpec& spec) {
  Record record;
  record.read(row, header.separator);
  const std::vector<std::size_t>& layout = spec.layouts[header.layout];
  const std::size_t numbers = std::ranges::count_if(layout, [&](std::size_t column) {
    const std::string cell = replace_all(record.cell(header.columns[column].index), ",", ".");
    return to_real(plain_characters(cell)).has_value() || lower(cell) == "nan";
  });
  return 2 * numbers > layout.size() ||
         (numbers > 0 && record.written_cells == header.headings.size());
}

}  // namespace

std::string_view after_line(std::string_view text) {
  return text.substr(std::min(text.find('\n'), text.size() - 1) + 1);
}

TableHeader find_header(std::string_view text, const TableSpec& spec) {
  if (trim(text).empty()) {
    throw InputError(fmt::format("it is empty; {}", spec.advice));
  }
  const Candidate chosen = search(text, spec);
  if (!chosen.complete) {
    refuse_headless(chosen, spec);
  }
  if (!chosen.clash.empty()) {
    throw InputError(fmt::format("line {}: {}", chosen.header.line, chosen.clash));
  }
  refuse_rows_above(text, chosen.header, spec);
  return chosen.header;
}

TableHeader place_header(std::string_view text, const TableSpec& spec,
                         const std::vector<std::string>& headings) {
  const Candidate given = recognise(headings, spec);
  if (!given.complete) {
    throw InputError(fmt::format("of the names after columns=, {} can be recognised; {}",
                                 recognised_columns(given, spec), spec.advice));
  }
  if (!given.clash.empty()) {
    throw InputError("after columns=, " + given.clash);
  }
  TableHeader header = given.header;
  std::string_view rest = text;
  for (std::size_t line = 1;
       is_commented(first_line(rest)) || !choose_separator(first_line(rest), header, spec);
       ++line, rest = after_line(rest)) {
    if (rest.empty() || line == most_title_lines) {
      throw InputError(fmt::format("no line has a number in each of the columns {}",
                                   quote(fmt::format("{}", fmt::join(headings, "+")))));
    }
  }
  for (header.line = 1; text.size() > rest.size(); ++header.line, text = after_line(text)) {
    if (!is_commented(first_line(text)) && is_partly_numbers(first_line(text), header, spec)) {
      break;
    }
  }
  header.text = text.substr(0, 0);
  return header;
}

bool has_layout(std::string_view text, const TableSpec& spec,
                const std::vector<std::string>& headings) {
  return (headings.empty() ? search(text, spec) : recognise(headings, spec)).complete;
}

std::vector<std::string> split_headings(std::string_view columns) {
  if (trim(columns).empty()) {
    return {};
  }
  const std::vector<std::string_view> parts = split(columns, '+');
  return {parts.begin(), parts.end()};
}

}  // namespace creepwave::text
