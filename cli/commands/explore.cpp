#include "commands/commands.hpp"

namespace creepwave::cli {

// PLACEHOLDER
constinit const Command explore_command{
    "explore", "", "", [] { return std::vector<OptionGroup>(); }, [](Arguments&) { return 1; }};

}  // namespace creepwave::cli
