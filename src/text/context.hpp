#pragma once

#include <string>
#include <string_view>

#include "creepwave/types.hpp"

namespace creepwave::text {

/// Runs `action`, and puts `where` before the message of an InputError from it.
template <typename Action>
auto in_context(std::string_view where, Action action) {
  try {
    return action();
  } catch (const ConvergenceError& error) {
    throw ConvergenceError(std::string(where) + ": " + error.what());
  } catch (const InputError& error) {
    throw InputError(std::string(where) + ": " + error.what());
  }
}

}  // namespace creepwave::text
