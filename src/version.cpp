#include "creepwave/types.hpp"

namespace creepwave {

std::string_view version() { return CREEPWAVE_VERSION; }

}  // namespace creepwave
