#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace creepwave::cli {

/// `words` as a gnuplot string that can be nothing but text, cut short after `longest` bytes.
std::string string_literal(std::string_view words, std::size_t longest = 110);

/// The same, broken at blanks into lines of about `width` bytes.
std::string wrapped_literal(std::string_view words, std::size_t width);

/// How many lines `wrapped_literal` makes.
std::size_t count_lines(std::string_view words, std::size_t width);

}  // namespace creepwave::cli
