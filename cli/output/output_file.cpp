#include "output/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <utility>

#include "creepwave/types.hpp"
#include "output/terminal.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

namespace fs = std::filesystem;

/// The drafts that have names, for a signal handler to remove.
std::array<std::atomic<const char*>, 8> named_drafts{};

void remove_drafts_and_die(int signal) {
  for (const auto& draft : named_drafts) {
    if (const char* path = draft.load()) {
      unlink(path);
    }
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void replace_named_draft(const char* old_path, const char* new_path) {
  for (auto& draft : named_drafts) {
    if (draft.load() == old_path) {
      draft.store(new_path);
      return;
    }
  }
}

/// Gives `draft` a new name beside `target`, which is removed if a signal ends the program.
void name_draft(std::string& draft, const fs::path& target) {
  const auto now = std::chrono::steady_clock::now().time_since_epoch().count();
  draft = target.parent_path() / fmt::format(".creepwave-{}-{:x}", getpid(), now);
  replace_named_draft(nullptr, draft.c_str());
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
    if (std::signal(signal, remove_drafts_and_die) == SIG_IGN) {
      std::signal(signal, SIG_IGN);  // as nohup asks
    }
  }
}

[[noreturn]] void refuse(std::string_view name, std::string_view cause) {
  throw InputError(fmt::format("cannot write {}: {}; choose another place", name, cause));
}

/// Follows links, dangling ones too, but not those that stand for this process's descriptors:
/// /dev/stdout must stay a stream even where the shell has sent it to a file.
fs::path follow_links(fs::path path, std::string_view name, int& descriptor) {
  constexpr int most_links = 40;
  for (int links = 0; links < most_links; ++links) {
    std::error_code error;
    const fs::path folder = fs::canonical(path.has_parent_path() ? path.parent_path() : ".", error);
    if (error) {
      refuse(name, "its folder: " + error.message());
    }
    path = folder / path.filename();
    const double number = text::to_real(path.filename().string()).value_or(-1);
    if ((folder == "/dev/fd" || folder == fmt::format("/proc/{}/fd", getpid())) && number >= 0 &&
        number < 1e6) {
      descriptor = static_cast<int>(number);
      return path;
    }
    const fs::path next = fs::read_symlink(path, error);
    if (error) {
      return path;
    }
    path = folder / next;
  }
  refuse(name, std::strerror(ELOOP));
}

}  // namespace

OutputFile::OutputFile(const std::string& path)
    : name_(path == "-" ? "standard output" : text::quote(path)) {
  int inherited = path == "-" ? STDOUT_FILENO : -1;
  const fs::path target = inherited < 0 ? follow_links(path, name_, inherited) : fs::path();
  struct stat old {};
  const bool exists = inherited < 0 && stat(target.c_str(), &old) == 0;
  is_standard_output_ = inherited == STDOUT_FILENO;
  if (inherited >= 0) {
    descriptor_ = fcntl(inherited, F_DUPFD_CLOEXEC, 3);
  } else if (exists && !S_ISREG(old.st_mode)) {
    descriptor_ = open(target.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY);
  } else if (exists ? access(target.c_str(), W_OK) == 0 : errno == ENOENT) {
    target_ = target;
    open_draft();
  }
  if (descriptor_ < 0) {
    refuse(name_, std::strerror(errno));
  }
  if (exists && !target_.empty()) {
    // Only root may give a file away, and some file systems have no modes. Neither is a failure.
    std::ignore = fchown(descriptor_, old.st_uid, old.st_gid) == 0 ||
                  fchown(descriptor_, -1, old.st_gid) == 0;
    fchmod(descriptor_, old.st_mode & 0777);
  }
}

void OutputFile::open_draft() {
#ifdef O_TMPFILE
  // A draft with no name leaves nothing behind even if the program is killed outright.
  if (access("/proc/self/fd", X_OK) == 0) {
    descriptor_ =
        open(fs::path(target_).parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  }
#endif
  if (descriptor_ < 0) {
    name_draft(draft_, target_);
    descriptor_ = open(draft_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor_ < 0) {
      replace_named_draft(draft_.c_str(), nullptr);
    }
  }
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) {
    close(descriptor_);
  }
  if (!draft_.empty()) {
    unlink(draft_.c_str());
    replace_named_draft(draft_.c_str(), nullptr);
  }
}

bool OutputFile::is_terminal() const { return isatty(descriptor_) == 1; }

std::size_t OutputFile::width() const { return terminal_width(descriptor_); }

void OutputFile::fail(int error) const {
  throw std::runtime_error(fmt::format("cannot write {}: {}{}", name_, std::strerror(error),
                                       target_.empty() ? "" : "; any old file is as it was"));
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty() && !reader_has_gone_) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno == EPIPE) {
      reader_has_gone_ = true;
    } else if (errno == EAGAIN) {  // the caller's pipe does not block
      pollfd wanted{descriptor_, POLLOUT, 0};
      poll(&wanted, 1, -1);
    } else if (errno != EINTR) {
      fail(errno);
    }
  }
}

void OutputFile::commit() {
  if (!target_.empty() && draft_.empty()) {
    name_draft(draft_, target_);
    const std::string unnamed = fmt::format("/proc/self/fd/{}", descriptor_);
    if (linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, draft_.c_str(), AT_SYMLINK_FOLLOW) != 0) {
      fail(errno);
    }
  }
  if (close(std::exchange(descriptor_, -1)) != 0 ||
      (!target_.empty() && rename(draft_.c_str(), target_.c_str()) != 0)) {
    fail(errno);
  }
}

}  // namespace creepwave::cli
