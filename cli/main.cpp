#include <fcntl.h>

#include <csignal>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "program.hpp"

namespace {

/// Otherwise an output file could take the number of a closed stream, and with it the warnings.
void occupy_closed_streams() {
  for (int stream = 0; stream <= 2; ++stream) {
    if (fcntl(stream, F_GETFD) < 0) {
      open("/dev/null", O_RDONLY);
    }
  }
}

/// A run is short, and its work arrays come and go. Pages that were given back would fault again.
void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

}  // namespace

int main(int count, char** words) {
  // A closed pipe and a limit on file size then show as errors of write, where they are handled.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  occupy_closed_streams();
  keep_freed_memory();
  return creepwave::cli::run_program({words + 1, words + count});
}
