// The records are the rougher copy's file or nothing, the unstitched radius, and the warnings.

#include "formats/board_files/imported.hpp"

#include "formats/board_files/reader.hpp"
#include "formats/board_files/records.hpp"
#include "formats/board_files/writer.hpp"
#include "text/number.hpp"

namespace creepwave::board {

std::string stored_import(const Simplified& simplified) {
  std::string stored;
  put_record(stored, simplified.rougher ? written(*simplified.rougher) : "");
  put_record(stored, fmt::format("{}", simplified.layout.unstitched_radius));
  for (const std::string& warning : simplified.layout.warnings) {
    put_record(stored, warning);
  }
  return stored;
}

std::optional<Layout> restore_import(std::string_view stored, Layout& layout) {
  const std::string_view rougher = take_record(stored);
  layout.unstitched_radius = text::to_real(take_record(stored)).value_or(0);
  while (!stored.empty()) {
    layout.warnings.emplace_back(take_record(stored));
  }
  layout.is_imported = true;
  // The user never saw that file.
  for (std::vector<Prism>* prisms : {&layout.dielectrics, &layout.metals}) {
    std::ranges::for_each(*prisms, [](Prism& own) { own.line = 0; });
  }
  std::ranges::for_each(layout.gaps, [](Gap& own) { own.line = 0; });
  if (rougher.empty()) {
    return std::nullopt;
  }
  Layout copy =
      read_layout(rougher, {}, [](const std::string& words) { return Material::parse(words); });
  copy.is_imported = true;
  return copy;
}

}  // namespace creepwave::board
