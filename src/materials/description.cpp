#include "materials/description.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include "creepwave/material.hpp"
#include "materials/itis_names.hpp"
#include "materials/tissue_data.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

bool exists(std::string_view path, std::string_view folder) {
  const std::string whole = std::string(path.starts_with('/') ? "" : folder).append(path);
  struct stat status {};
  return stat(whole.c_str(), &status) == 0 && !S_ISDIR(status.st_mode);
}

bool is_file(std::string_view subject, std::string_view folder) {
  if (subject.find_first_of("./") != std::string_view::npos) {
    const bool is_name = subject.find('.') == std::string_view::npos && !subject.starts_with('/') &&
                         find_itis_tissue(subject) != nullptr;
    return !(is_name || text::to_complex(subject)) || exists(subject, folder);
  }
  const std::string word = text::lower(subject);
  return !word.empty() && word != "air" && word != "vacuum" && word != "pec" &&
         find_tissue(subject) == nullptr && exists(subject, folder);
}

/// A path may hold commas and equals signs, so the longest start that names a file is the subject.
/// Otherwise it is all that comes before the first setting.
std::size_t subject_length(std::string_view text, std::string_view folder) {
  constexpr std::size_t longest_path = 4096;
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos) {
    return text.size();
  }
  for (std::size_t end = text.size(); end > equals && end <= longest_path;
       end = text.rfind(',', end - 1)) {
    if (exists(text.substr(0, end), folder)) {
      return end;
    }
  }
  const std::size_t comma = text.rfind(',', equals);
  return comma == std::string_view::npos ? 0 : comma;
}

}  // namespace

MaterialDescription split_description(std::string_view text, std::string_view folder) {
  text = text::trim(text);
  const std::size_t length = subject_length(text, folder);
  MaterialDescription result;
  result.subject = text::trim(text.substr(0, length));
  result.is_file = is_file(result.subject, folder);
  for (const std::string_view part : text::split(text.substr(length), ',')) {
    if (part.empty()) {
      continue;
    }
    const std::size_t equals = part.find('=');
    if (equals == std::string_view::npos) {
      throw InputError(text::is_digit(part.front())
                           ? fmt::format("{} has a decimal comma; write a point, as in eps=4.4",
                                         text::quote(text))
                           : fmt::format("{} is not a setting; write key=value, as in sigma=2",
                                         text::quote(part)));
    }
    const std::string key = text::lower(text::trim(part.substr(0, equals)));
    const std::string_view value = text::trim(part.substr(equals + 1));
    if (key == "debye" || key == "cole") {
      result.terms.emplace_back(key, value);
    } else if (!result.settings.emplace(key, value).second) {
      throw InputError(fmt::format("{} is given twice; keep one", text::quote(key)));
    }
  }
  return result;
}

std::string Material::file_named(std::string_view text, std::string_view folder) {
  const MaterialDescription description = split_description(text, folder);
  return description.is_file ? description.subject : "";
}

}  // namespace creepwave
