#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "creepwave/types.hpp"

namespace creepwave::text {

/// How many characters at the start of `text` are a decimal number, such as "-2.45e9".
std::size_t number_length(std::string_view text);

/// The whole of `text` as a finite number, times 10^`power`, rounded once: 16 with a power of
/// -2 is the same double as 0.16.
std::optional<double> to_real(std::string_view text, int power = 0);

/// "40", "40-12j", "6.4 + 0.94i" or "40-j12".
std::optional<Complex> to_complex(std::string_view text);

/// The shortest text from which `to_complex` gives the same value.
std::string format_complex(Complex value);

/// "2.45 GHz", for messages.
std::string format_frequency(double frequency);

}  // namespace creepwave::text
