#include "materials/permittivity_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "text/number.hpp"

namespace creepwave {
namespace {

using Rows = std::vector<PermittivityRow>;

void check_row(const PermittivityRow& row, std::string_view place_word) {
  const auto refuse = [&](std::string_view what, double value, std::string_view rule) {
    throw InputError(fmt::format("{} {}: the {} is {}; it must be {}", place_word, row.place, what,
                                 value, rule));
  };
  if (!std::isfinite(row.frequency) || row.frequency <= 0) {
    refuse("frequency", row.frequency, "positive and finite");
  }
  if (!std::isfinite(row.real_part) || row.real_part <= 0) {
    refuse("permittivity", row.real_part, "positive and finite");
  }
  if (!std::isfinite(row.loss)) {
    refuse("loss", row.loss, "finite");
  }
}

void sort_and_merge(Rows& rows, std::string_view place_word) {
  std::sort(rows.begin(), rows.end(), [](const auto& a, const auto& b) {
    return std::pair(a.frequency, a.place) < std::pair(b.frequency, b.place);
  });
  const auto repeats = [&](const PermittivityRow& a, const PermittivityRow& b) {
    if (a.frequency == b.frequency && (a.real_part != b.real_part || a.loss != b.loss)) {
      throw InputError(fmt::format("{0} {1}: {2} is also at {0} {3}, with other values; keep one",
                                   place_word, b.place, text::format_frequency(b.frequency),
                                   a.place));
    }
    return a.frequency == b.frequency;
  };
  rows.erase(std::unique(rows.begin(), rows.end(), repeats), rows.end());
}

/// Loss is positive, unless it is negative throughout but for a little noise: that is the other
/// sign convention, which a conductivity does not have.
void settle_sign(Rows& rows, LossForm form, std::string_view place_word,
                 std::vector<std::string>& notes) {
  double above_zero = 0;
  double below_zero = 0;
  for (const PermittivityRow& row : rows) {
    (row.loss > 0 ? above_zero : below_zero) += std::abs(row.loss);
  }
  const bool negative = below_zero > 9 * above_zero;
  std::size_t noisy = 0;
  std::size_t first_noisy = 0;
  for (PermittivityRow& row : rows) {
    if (negative && form == LossForm::conductivity && row.loss < 0) {
      throw InputError(fmt::format(
          "{} {}: the conductivity is {}; a medium is passive, so it cannot be negative",
          place_word, row.place, row.loss));
    }
    const bool wrong = negative ? row.loss > 0 : row.loss < 0;
    if (wrong && noisy++ == 0) {
      first_noisy = row.place;
    }
    row.loss = wrong ? 0 : std::abs(row.loss);
  }
  if (noisy > 0) {
    notes.push_back(fmt::format(
        "the loss changes sign; it is {} in {} of {} rows (first at {} {}), which is taken as "
        "noise, and as no loss there",
        negative ? "positive" : "negative", noisy, rows.size(), place_word, first_noisy));
  }
}

}  // namespace

double imaginary_part(const PermittivityRow& row, LossForm form) {
  if (form == LossForm::conductivity) {
    return conduction_loss(row.loss, row.frequency);
  }
  return form == LossForm::loss_tangent ? row.loss * row.real_part : row.loss;
}

PermittivityTable::PermittivityTable(Rows rows, LossForm form, std::string_view place_word,
                                     std::vector<std::string>& notes)
    : rows_(std::move(rows)), form_(form) {
  if (rows_.empty()) {
    throw InputError("the table has no rows; it needs at least one frequency");
  }
  for (const PermittivityRow& row : rows_) {
    check_row(row, place_word);
  }
  sort_and_merge(rows_, place_word);
  settle_sign(rows_, form_, place_word, notes);
}

bool PermittivityTable::covers(double frequency) const {
  constexpr double rounding = 1e-14;  // a computed frequency may miss the last row by this much
  return frequency >= rows_.front().frequency * (1 - rounding) &&
         frequency <= rows_.back().frequency * (1 + rounding);
}

Complex PermittivityTable::operator()(double frequency) const {
  const auto above = std::upper_bound(
      rows_.begin() + 1, rows_.end(), frequency,
      [](double wanted, const PermittivityRow& row) { return wanted < row.frequency; });
  PermittivityRow row = *(above - 1);
  if (above != rows_.end() && frequency > row.frequency) {
    const double share = (frequency - row.frequency) / (above->frequency - row.frequency);
    row.real_part = std::lerp(row.real_part, above->real_part, share);
    row.loss = std::lerp(row.loss, above->loss, share);
  }
  row.frequency = frequency;
  return {row.real_part, imaginary_part(row, form_)};
}

}  // namespace creepwave
