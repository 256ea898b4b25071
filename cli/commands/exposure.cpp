#include "commands/commands.hpp"

namespace creepwave::cli {

// PLACEHOLDER
constinit const Command exposure_command{
    "exposure", "", "", [] { return std::vector<OptionGroup>(); }, [](Arguments&) { return 1; }};

}  // namespace creepwave::cli
