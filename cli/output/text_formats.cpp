#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "output/format.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

constexpr std::size_t longest_number = 24;  // -1.2345678901234567e-308

/// The fewest digits that read back as the same double.
char* write_finite(double value, char* out) {
  return fmt::format_to(out, FMT_COMPILE("{}"), value);
}

/// The digits of recent values, so that a grid's coordinates are formatted once and then copied.
class DigitCache {
 public:
  char* write(double value, char* out) {
    const auto bits = std::bit_cast<std::uint64_t>(value);
    Entry& entry = entries_[(bits * 0x9E3779B97F4A7C15) >> (64 - index_bits)];
    if (entry.length == 0 || entry.bits != bits) {
      entry.bits = bits;
      entry.length = write_finite(value, entry.digits.data()) - entry.digits.data();
    }
    std::memcpy(out, entry.digits.data(), longest_number);
    return out + entry.length;
  }

 private:
  static constexpr int index_bits = 13;
  struct Entry {
    std::uint64_t bits;
    std::size_t length;
    std::array<char, longest_number> digits;
  };
  std::vector<Entry> entries_ = std::vector<Entry>(1 << index_bits);
};

/// What tells one text format from another.
struct Syntax {
  std::string header;
  /// Before each cell of a row.
  std::vector<std::string> prefixes;
  std::string row_end;
  std::string between_rows;
  std::string footer;
  /// NaN, infinity and minus infinity.
  std::array<std::string_view, 3> non_finite;
  std::string (*quote)(std::string_view);
};

char* put(std::string_view text, char* out) {
  if (text.size() == 1) {  // a separator, for which a call would cost more than the copy
    *out = text.front();
    return out + 1;
  }
  return std::copy(text.begin(), text.end(), out);
}

class TextFormat : public Format {
 public:
  TextFormat(std::vector<Column> columns, Syntax syntax)
      : columns_(std::move(columns)), syntax_(std::move(syntax)) {
    longest_row_ = syntax_.row_end.size() + syntax_.between_rows.size();
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      std::size_t longest = longest_number;
      for (std::string& label : columns_[i].labels) {
        label = syntax_.quote(label);
        longest = std::max(longest, label.size());
      }
      longest_row_ += syntax_.prefixes[i].size() + longest;
    }
  }

  [[nodiscard]] std::string header() const override { return syntax_.header; }
  [[nodiscard]] std::string footer() const override { return syntax_.footer; }
  [[nodiscard]] std::size_t longest_row() const override { return longest_row_; }

  char* write(std::span<const double> cells, bool first_rows, char* out) const override {
    constexpr std::size_t cells_worth_a_cache = 4096;
    DigitCache* cache = nullptr;
    if (cells.size() >= cells_worth_a_cache) {
      thread_local DigitCache own_cache;
      cache = &own_cache;
    }
    for (std::size_t row = 0; row < cells.size(); row += columns_.size()) {
      out = first_rows && row == 0 ? out : put(syntax_.between_rows, out);
      for (std::size_t i = 0; i < columns_.size(); ++i) {
        out = write_cell(columns_[i], cells[row + i], cache, put(syntax_.prefixes[i], out));
      }
      out = put(syntax_.row_end, out);
    }
    return out;
  }

 private:
  char* write_cell(const Column& column, double value, DigitCache* cache, char* out) const {
    if (column.kind == Column::Kind::label) {
      return put(column.labels[static_cast<std::size_t>(value)], out);
    }
    if (value == 0) {
      return put("0", out);
    }
    if (!std::isfinite(value)) {
      return put(syntax_.non_finite[std::isnan(value) ? 0 : (value > 0 ? 1 : 2)], out);
    }
    return cache != nullptr && column.kind != Column::Kind::real ? cache->write(value, out)
                                                                 : write_finite(value, out);
  }

  std::vector<Column> columns_;
  Syntax syntax_;
  std::size_t longest_row_ = 0;
};

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
std::string csv_quote(std::string_view label) {
  std::string cell(label);
  if (text::trim(label).find_first_of("=+-@") == 0 || label.find_first_of("\t\r") == 0) {
    cell.insert(0, "'");
  }
  // Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
  for (std::size_t at = cell.find(';'); at != std::string::npos; at = cell.find(';', at + 1)) {
    if (text::trim(std::string_view(cell).substr(at + 1)).find_first_of("=+-@\"") == 0) {
      cell.insert(at + 1, "'");
    }
  }
  const bool plain = cell.find_first_of(",;\"\t\r\n") == std::string::npos;
  return plain ? cell : '"' + text::replace_all(cell, "\"", "\"\"") + '"';
}

std::string json_quote(std::string_view label) {
  std::string result = "\"";
  for (const char c : label) {
    if (c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ') {
      result += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      result += c;
    }
  }
  return result + '"';
}

}  // namespace

std::unique_ptr<Format> csv_format(const std::vector<Column>& columns) {
  Syntax syntax{"", {}, "\n", "", "", {"nan", "inf", "-inf"}, csv_quote};
  for (const Column& column : columns) {
    syntax.prefixes.emplace_back(syntax.prefixes.empty() ? "" : ",");
    syntax.header += syntax.prefixes.back() + column.name;
  }
  syntax.header += '\n';
  return std::make_unique<TextFormat>(columns, std::move(syntax));
}

std::unique_ptr<Format> json_format(const std::vector<Column>& columns) {
  Syntax syntax{"[\n", {}, "}", ",\n", "\n]\n", {"null", "null", "null"}, json_quote};
  for (const Column& column : columns) {
    syntax.prefixes.push_back((syntax.prefixes.empty() ? "{" : ",") + json_quote(column.name) +
                              ':');
  }
  return std::make_unique<TextFormat>(columns, std::move(syntax));
}

}  // namespace creepwave::cli
