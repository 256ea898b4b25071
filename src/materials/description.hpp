#pragma once

#include <map>
#include <string>
#include <string_view>

namespace creepwave {

/// A material as users write it: a name or path, then settings, as in "muscle,density=1050".
struct MaterialDescription {
  /// Empty where there are only settings.
  std::string subject;
  /// Whether the subject is a file. A built-in name is not one, unless it is written as ./name.
  bool is_file = false;
  /// By lower-case key.
  std::map<std::string, std::string> settings;
};

/// A relative path is looked for under `folder`, which is empty or ends in a slash.
MaterialDescription split_description(std::string_view text, std::string_view folder = "");

}  // namespace creepwave
