#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace creepwave {

/// A material as users write it: a name or path, then settings, as in "muscle,density=1050".
struct MaterialDescription {
  /// Empty where there are only settings.
  std::string subject;
  /// Whether the subject is a file. air, pec and Gabriel's names are not, unless written as ./name.
  bool is_file = false;
  /// By lower-case key.
  std::map<std::string, std::string> settings;
  /// The settings `debye` and `cole`, which may be repeated.
  std::vector<std::pair<std::string, std::string>> terms;
};

/// A relative path is looked for under `folder`, which is empty or ends in a slash.
MaterialDescription split_description(std::string_view text, std::string_view folder = "");

}  // namespace creepwave
