#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace creepwave::text {

/// Reads the numbers of one file, which may use a decimal point or a decimal comma but not both.
class DecimalMark {
 public:
  /// `cell` with a decimal point and no marks between thousands. It lasts until the next call.
  std::string_view normalise(std::string_view cell, std::size_t line);

  /// Throws if every comma could as well have stood between thousands, as in "1,250".
  void require_certain() const;

 private:
  void note(char mark, std::string_view cell, std::size_t line);

  char mark_ = 0;
  std::string first_cell_;
  std::size_t first_line_ = 0;
  bool certain_ = false;
  std::string buffer_;
};

}  // namespace creepwave::text
