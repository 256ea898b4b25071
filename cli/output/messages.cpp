#include "output/messages.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

namespace creepwave::cli {
namespace {

std::vector<std::string> warnings;
std::size_t warnings_given = 0;
std::size_t status_width = 0;

void erase_status() {
  if (status_width > 0) {
    std::fputs(fmt::format("\r{:{}}\r", "", status_width).c_str(), stderr);
    status_width = 0;
  }
}

}  // namespace

void say(std::string_view message) {
  erase_status();
  std::fputs(fmt::format("creepwave: {}\n", message).c_str(), stderr);
}

void warn(std::string_view message) {
  if (std::find(warnings.begin(), warnings.end(), message) == warnings.end()) {
    warnings.emplace_back(message);
  }
}

void release_warnings() {
  while (warnings_given < warnings.size()) {
    say("warning: " + warnings[warnings_given++]);
  }
}

Progress::Progress(std::size_t total, bool rows_on_terminal)
    : total_(total), visible_(!rows_on_terminal && isatty(STDERR_FILENO) == 1) {}

Progress::~Progress() { erase_status(); }

void Progress::update(std::size_t rows_done) {
  const double elapsed = std::chrono::duration<double>(Clock::now() - start_).count();
  if (!visible_ || elapsed < next_update_) {
    return;
  }
  next_update_ = elapsed + 0.2;
  const double share = static_cast<double>(rows_done) / static_cast<double>(total_);
  const std::string status = fmt::format("{} of {} rows ({:.0f} %), about {:.0f} s left", rows_done,
                                         total_, 100 * share, elapsed * (1 - share) / share);
  erase_status();
  std::fputs(status.c_str(), stderr);
  status_width = status.size();
}

}  // namespace creepwave::cli
