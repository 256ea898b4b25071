#include "commands/commands.hpp"

namespace creepwave::cli {

// PLACEHOLDER
constinit const Command pulse_command{"pulse", "", "", [] { return std::vector<OptionGroup>(); },
                                      [](Arguments&) { return 1; }};

}  // namespace creepwave::cli
