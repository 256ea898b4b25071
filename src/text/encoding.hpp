#pragma once

#include <string>
#include <string_view>

namespace creepwave::text {

/// iconv's name for the UTF-16 or UTF-32 that `bytes` are in; null if they are in neither.
const char* wide_encoding(std::string_view bytes);

/// UTF-8, from UTF-16, from UTF-32 with a mark, or from UTF-8 and a Windows code page in any mix.
/// The code page is taken as 1252: they all agree on digits and separators.
std::string to_utf8(std::string bytes);

}  // namespace creepwave::text
