#pragma once

#include <map>
#include <string>
#include <string_view>

namespace creepwave {

/// A material as users write it: a name or path, then settings, as in "muscle,density=1050".
struct MaterialDescription {
  /// Empty where there are only settings.
  std::string subject;
  /// By lower-case key.
  std::map<std::string, std::string> settings;
};

MaterialDescription split_description(std::string_view text);

}  // namespace creepwave
