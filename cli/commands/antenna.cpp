#include "commands/commands.hpp"

namespace creepwave::cli {

// PLACEHOLDER
constinit const Command antenna_command{
    "antenna", "", "", [] { return std::vector<OptionGroup>(); }, [](Arguments&) { return 1; }};

}  // namespace creepwave::cli
