#pragma once
#include <chrono>
#include <cstdio>
#include <cstdlib>
inline double tune(const char* name, double usual) {
  const char* own = std::getenv(name);
  return own ? std::atof(own) : usual;
}
inline void lap(const char* name) {
  static auto last = std::chrono::steady_clock::now();
  auto now = std::chrono::steady_clock::now();
  if (std::getenv("LAP"))
    std::fprintf(stderr, "  [%s %.3f]\n", name, std::chrono::duration<double>(now - last).count());
  last = now;
}
