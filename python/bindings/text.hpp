#pragma once

#include <string_view>

#include "arrays.hpp"

namespace creepwave::python {

// Text crosses as bytes, since a file's name need not be UTF-8.
inline std::string_view from_bytes(const nb::bytes& text) { return {text.c_str(), text.size()}; }
inline nb::bytes to_bytes(std::string_view text) { return nb::bytes(text.data(), text.size()); }

}  // namespace creepwave::python
