#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace creepwave::cli {

/// The columns of the terminal at `descriptor`. Anything else has no limit.
std::size_t terminal_width(int descriptor);

/// As text::printable, and also without the controls beyond ASCII that some terminals obey.
std::string terminal_text(std::string_view words);

/// The columns that valid UTF-8 takes.
std::size_t shown_width(std::string_view words);

/// Whole lines of at most `width`, broken at spaces, of which all but the first are indented.
/// A word that is longer stays whole.
std::string folded(std::string_view words, std::size_t width);

}  // namespace creepwave::cli
