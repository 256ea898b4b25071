// Part of a native build only, which has no code for lesser processors to fall back on.

#include <cstdio>
#include <cstdlib>

namespace {

// It runs first, since other initialisers may already use vector instructions.
[[gnu::constructor(101)]] void check_processor() {
  __builtin_cpu_init();
  if (!(CREEPWAVE_NATIVE_TEST)) {
    std::fputs(
        "creepwave: this build is for a processor with wider vectors; delete its build folder, and "
        "build it again here\n",
        stderr);
    std::_Exit(EXIT_FAILURE);
  }
}

}  // namespace
