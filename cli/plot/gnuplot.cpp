#include "plot/gnuplot.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <utility>

#include "creepwave/types.hpp"
#include "plot/script.hpp"
#include "text/words.hpp"

#ifndef __GLIBC__
extern char** environ;  // POSIX puts it in no header
#endif

namespace creepwave::cli {
namespace {

/// A file with no name. Unlike pipes, three of these to one child cannot deadlock.
class ScratchFile {
 public:
  explicit ScratchFile(std::string_view content = "") : file_(std::tmpfile()) {
    if (file_ == nullptr) {
      fail(errno);
    }
    if (std::fwrite(content.data(), 1, content.size(), file_) != content.size() ||
        std::fseek(file_, 0, SEEK_SET) != 0) {
      const int error = errno;
      std::fclose(file_);
      fail(error);
    }
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { std::fclose(file_); }

  [[nodiscard]] int descriptor() const { return fileno(file_); }

  [[nodiscard]] std::string content() const {
    std::string result(lseek(descriptor(), 0, SEEK_END), '\0');
    if (pread(descriptor(), result.data(), result.size(), 0) != std::ssize(result)) {
      fail(errno);
    }
    return result;
  }

 private:
  [[noreturn]] static void fail(int error) {
    throw std::runtime_error(
        fmt::format("cannot use a temporary file for gnuplot: {}", std::strerror(error)));
  }

  std::FILE* file_;
};

std::string run_gnuplot(std::string_view script) {
  const std::array<ScratchFile, 3> streams{ScratchFile(script), ScratchFile(), ScratchFile()};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream < std::ssize(streams); ++stream) {
    posix_spawn_file_actions_adddup2(&actions, streams[stream].descriptor(), stream);
  }
  std::string program = "gnuplot";
  std::string no_start_up_files = "--default-settings";
  const std::array<char*, 3> words{program.data(), no_start_up_files.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw InputError(fmt::format(
        "plots need gnuplot, which cannot be started ({}); install it (Debian: gnuplot-nox)",
        std::strerror(error)));
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (status != 0) {
    const std::string complaints = streams[STDERR_FILENO].content();
    throw std::runtime_error("gnuplot failed: " +
                             text::quote(text::split(text::trim(complaints), '\n').back()));
  }
  return streams[STDOUT_FILENO].content();
}

}  // namespace

void check_gnuplot(std::string_view format) {
  if (format != "png" && format != "svg" && format != "pdf") {
    throw InputError("the name must end in .png, .svg or .pdf");
  }
  run_gnuplot(gnuplot_terminal(format));
}

std::string draw_with_gnuplot(Figure figure, std::string_view format, const PlotStyle& style) {
  std::string picture = run_gnuplot(gnuplot_script(std::move(figure), format, style));
  // gnuplot does not report a write that failed, but each format has a mark at its end.
  const std::string_view end = format == "png" ? "IEND" : (format == "svg" ? "</svg>" : "%%EOF");
  if (picture.find(end, picture.size() - std::min<std::size_t>(picture.size(), 32)) ==
      std::string::npos) {
    throw std::runtime_error("gnuplot did not finish the picture; is /tmp full?");
  }
  return picture;
}

}  // namespace creepwave::cli
