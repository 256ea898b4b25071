#include "commands/commands.hpp"

namespace creepwave::cli {

// PLACEHOLDER
constinit const Command compare_command{
    "compare", "", "", [] { return std::vector<OptionGroup>(); }, [](Arguments&) { return 1; }};

}  // namespace creepwave::cli
