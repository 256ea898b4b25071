#pragma once

#include <cstddef>
#include <numbers>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "creepwave/types.hpp"

namespace creepwave {

/// How a table gives its loss. It is interpolated in that form, so that a constant conductivity
/// or loss tangent stays constant between rows.
enum class LossForm { imaginary_part, conductivity, loss_tangent };

struct PermittivityRow {
  double frequency;
  double real_part;
  double loss;
  /// Where the row came from, for messages: a file's line, or an array's index.
  std::size_t place = 0;
};

/// Im eps of a row whose loss is in `form`.
double imaginary_part(const PermittivityRow& row, LossForm form);

class PermittivityTable {
 public:
  /// Sorts and checks the rows and settles the sign of their loss. Messages name a row as
  /// `place_word` and its place. Warnings are added to `notes`.
  PermittivityTable(std::vector<PermittivityRow> rows, LossForm form, std::string_view place_word,
                    std::vector<std::string>& notes);

  [[nodiscard]] bool covers(double frequency) const;
  /// `frequency` is one that the table covers.
  [[nodiscard]] Complex operator()(double frequency) const;

  [[nodiscard]] std::span<const PermittivityRow> rows() const { return rows_; }
  [[nodiscard]] LossForm form() const { return form_; }

 private:
  std::vector<PermittivityRow> rows_;
  LossForm form_;
};

/// The conductivity's share of Im eps.
inline double conduction_loss(double conductivity, double frequency) {
  return conductivity / (2 * std::numbers::pi * frequency * vacuum_permittivity);
}

}  // namespace creepwave
