#include "output/messages.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <set>
#include <string>
#include <vector>

#include "output/progress.hpp"
#include "output/terminal.hpp"

namespace creepwave::cli {
namespace {

std::vector<std::string> warnings;
std::size_t warnings_given = 0;

void hold(std::string_view kind, std::string_view message) {
  std::string line = fmt::format("{}: {}", kind, message);
  if (std::ranges::find(warnings, line) == warnings.end()) {
    warnings.push_back(std::move(line));
  }
}

}  // namespace

void say(std::string_view message) {
  const std::string line = fmt::format("creepwave: {}", message);
  const std::string lines = isatty(STDERR_FILENO) == 1
                                ? folded(terminal_text(line), terminal_width(STDERR_FILENO))
                                : line + '\n';
  const auto lock = clear_status();
  std::fputs(lines.c_str(), stderr);
}

void warn(std::string_view message) { hold("warning", message); }

void give_warnings(std::span<const ModelWarning> of_result) {
  using enum ModelWarning::Subject;
  static std::set<std::string> topics;
  for (const ModelWarning& warning : of_result) {
    const ModelWarning::Subject subject = warning.subject();
    if ((subject == assumption || subject == values || subject == rules) &&
        topics.insert(warning.topic()).second) {
      hold(subject == rules ? "note" : "warning", warning.text());
    }
  }
}

void release_warnings() {
  while (warnings_given < warnings.size()) {
    say(warnings[warnings_given++]);
  }
}

}  // namespace creepwave::cli
