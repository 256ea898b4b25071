#pragma once

#include <span>
#include <string_view>

namespace creepwave::cli::explore {

struct PageFile {
  std::string_view name;
  std::string_view contents;
};

/// The files of the folder `page`, which embed.cmake builds into the program.
std::span<const PageFile> page_files();

}  // namespace creepwave::cli::explore
