#include "materials/tissue_filter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "text/words.hpp"

namespace creepwave {

text::ColumnSpec tissue_column() {
  return {"tissue",
          {"tissue", "tissues", "tissuename", "tissuetype", "tissuetypeparameter", "material",
           "materialname", "name"}};
}

TissueFilter::TissueFilter(std::optional<std::string> wanted) : wanted_(std::move(wanted)) {}

// A key drops commas with the other punctuation, so any name can be given after tissue=.
bool TissueFilter::accepts(const text::TableReader& table, std::string_view name) {
  if (!names_.empty() && name.empty() != names_.front().empty()) {
    table.refuse("some rows name their tissue and some do not; fill in that column");
  }
  const std::string key = text::name_key(name);
  if (keys_.insert(key).second) {
    names_.emplace_back(name);
    second_line_ = names_.size() == 2 ? table.line() : second_line_;
  }
  return key == text::name_key(wanted_.value_or(names_.front()));
}

void TissueFilter::check_choice() const {
  if (wanted_ && names_.front().empty()) {
    throw InputError("it has no column of tissue names; leave out tissue=");
  }
  if (wanted_ && !keys_.contains(text::name_key(*wanted_))) {
    throw InputError(fmt::format("it has no tissue {}; choose {}", text::quote(*wanted_), list()));
  }
  if (!wanted_ && names_.size() > 1) {
    throw InputError(
        fmt::format("line {}: a second tissue starts here; add ,tissue=NAME after the file's "
                    "name, where NAME is {}",
                    second_line_, list()));
  }
}

std::string TissueFilter::list() const {
  constexpr std::size_t most_listed = 150;
  std::vector<std::string> quoted;
  for (std::size_t i = 0; i < std::min(names_.size(), most_listed); ++i) {
    quoted.push_back(text::quote(names_[i]));
  }
  if (names_.size() > most_listed) {
    quoted.push_back(fmt::format("one of {} more", names_.size() - most_listed));
  }
  return text::either(quoted);
}

}  // namespace creepwave
