#pragma once

namespace creepwave {

/// Doubles, or double-doubles.
enum class Precision { standard, extended };

}  // namespace creepwave
