#include "explore/browser.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "output/messages.hpp"

namespace creepwave::cli::explore {

void open_browser(const std::string& address) {
#ifdef __APPLE__
  const char* opener = "open";
#else
  const char* opener = "xdg-open";
#endif
  // A grandchild in a session of its own outlives Ctrl-C, and needs nobody to wait for it.
  const pid_t child = fork();
  if (child != 0) {
    if (child > 0) {
      waitpid(child, nullptr, 0);
    }
    return;
  }
  if (setsid() >= 0 && fork() == 0) {
    std::signal(SIGPIPE, SIG_DFL);
    const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    dup2(nothing, STDIN_FILENO);
    dup2(nothing, STDOUT_FILENO);
    for (const char* program : {static_cast<const char*>(std::getenv("BROWSER")), opener}) {
      if (program != nullptr) {
        execlp(program, program, address.c_str(), static_cast<char*>(nullptr));
      }
    }
    say("no browser could be started; open the address in one");
  }
  _exit(done);
}

}  // namespace creepwave::cli::explore
