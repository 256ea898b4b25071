#include "commands/commands.hpp"

namespace creepwave::cli {

// PLACEHOLDER
constinit const Command pattern_command{
    "pattern", "", "", [] { return std::vector<OptionGroup>(); }, [](Arguments&) { return 1; }};

}  // namespace creepwave::cli
