#pragma once

#include <gtest/gtest.h>

#include <initializer_list>
#include <string>
#include <string_view>

#include "creepwave/types.hpp"

namespace creepwave {

inline ::testing::AssertionResult mentions(const std::string& message,
                                           std::initializer_list<std::string_view> phrases) {
  for (const std::string_view phrase : phrases) {
    if (message.find(phrase) == std::string::npos) {
      return ::testing::AssertionFailure() << "no \"" << phrase << "\" in: " << message;
    }
  }
  return ::testing::AssertionSuccess();
}

/// The message of the InputError that `action` throws.
template <typename Action>
std::string refusal(Action action) {
  try {
    static_cast<void>(action());
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

}  // namespace creepwave
