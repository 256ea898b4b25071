#pragma once

#include <chrono>
#include <cstddef>
#include <string_view>

namespace creepwave::cli {

enum ExitStatus : int {
  done = 0,
  failed = 1,
  bad_input = 2,
  tolerance_missed = 3,
  not_converged = 4
};

/// One line on standard error, after the program's name.
void say(std::string_view message);

/// Each different warning is given once. They wait for `release_warnings`, so that bad input gets
/// one message and no more.
void warn(std::string_view message);
void release_warnings();

/// Shows how far a run has come, if it is long and standard error is a terminal.
class Progress {
 public:
  /// `rows_on_terminal`: the rows themselves show it, and a status line would garble them.
  Progress(std::size_t total, bool rows_on_terminal);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void update(std::size_t rows_done);

 private:
  using Clock = std::chrono::steady_clock;
  std::size_t total_;
  bool visible_;
  Clock::time_point start_ = Clock::now();
  double next_update_ = 0.5;
};

}  // namespace creepwave::cli
