#include "text/decimal_mark.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

/// Such as "12,345,678", with one kind of mark.
bool is_grouped(std::string_view digits) {
  const std::size_t lead = digits.find_first_not_of("0123456789");
  if (lead == 0 || lead > 3 || digits.front() == '0' || (digits.size() - lead) % 4 != 0) {
    return false;
  }
  for (std::size_t at = lead; at < digits.size(); ++at) {
    if ((at - lead) % 4 == 0 ? digits[at] != digits[lead] : !is_digit(digits[at])) {
      return false;
    }
  }
  return true;
}

}  // namespace

void DecimalMark::note(char mark, std::string_view cell, std::size_t line) {
  if (mark_ == 0) {
    mark_ = mark;
    first_cell_ = cell;
    first_line_ = line;
  } else if (mark != mark_) {
    throw InputError(
        fmt::format("{} and {} at line {} disagree on the decimal mark; use a point or a comma "
                    "throughout, and none between thousands",
                    quote(cell), quote(first_cell_), first_line_));
  }
}

std::string_view DecimalMark::normalise(std::string_view cell, std::size_t line) {
  if (number_length(cell) == cell.size()) {
    if (cell.find('.') != std::string_view::npos) {
      note('.', cell, line);
    }
    return cell;
  }
  buffer_ = trim(plain_characters(cell));
  const std::size_t start = buffer_.find_first_of("+-") == 0 ? 1 : 0;
  const std::size_t end =
      std::min(buffer_.find_first_not_of("0123456789., '", start), buffer_.size());
  std::string digits(buffer_, start, end - start);
  digits.erase(digits.find_last_not_of(' ') + 1);
  const std::size_t length = digits.size();

  const std::size_t last = digits.find_last_of(".,");
  const bool has_fraction = last != std::string::npos && digits.find(digits[last]) == last;
  std::string whole = has_fraction ? digits.substr(0, last) : digits;
  const bool grouped = is_grouped(whole);
  if (!grouped && !std::all_of(whole.begin(), whole.end(), is_digit)) {
    return cell;
  }
  if (last != std::string::npos) {
    const char other = digits[last] == '.' ? ',' : '.';
    note(has_fraction ? digits[last] : other, cell, line);
    certain_ =
        certain_ || !has_fraction || !is_grouped(digits) || buffer_.find_first_of("eE", end) == end;
  }
  std::erase_if(whole, [](char c) { return !is_digit(c); });
  return buffer_.replace(start, length,
                         has_fraction ? whole + '.' + digits.substr(last + 1) : whole);
}

void DecimalMark::require_certain() const {
  if (mark_ == ',' && !certain_) {
    throw InputError(
        fmt::format("line {}: the comma in {} could be a decimal mark or stand between thousands; "
                    "write a decimal point, or leave it out",
                    first_line_, quote(first_cell_)));
  }
}

}  // namespace creepwave::text
