#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "text/table_reader.hpp"

namespace creepwave {

/// The column that says which tissue a row belongs to.
text::ColumnSpec tissue_column();

/// Decides which rows belong to the wanted tissue, and keeps the names for a message.
class TissueFilter {
 public:
  explicit TissueFilter(std::optional<std::string> wanted);

  /// `name` is that in the present row of `table`, or empty.
  bool accepts(const text::TableReader& table, std::string_view name);

  /// After the last row: refuses a tissue that is not there, or several with none chosen.
  void check_choice() const;

 private:
  [[nodiscard]] std::string list() const;

  std::optional<std::string> wanted_;
  std::vector<std::string> names_;
  std::set<std::string> keys_;
  std::size_t second_line_ = 0;
};

}  // namespace creepwave
