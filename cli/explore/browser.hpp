#pragma once

#include <string>

namespace creepwave::cli::explore {

/// Starts $BROWSER, or else the desktop's opener, and does not wait for it.
void open_browser(const std::string& address);

}  // namespace creepwave::cli::explore
