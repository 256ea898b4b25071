#pragma once

#include <string_view>

namespace creepwave {

/// Throws for a name that is no material's. A wrong tissue would give a wrong number silently, so
/// only another spelling, or a part or the whole of the same organ, is ever offered.
[[noreturn]] void refuse_material_name(std::string_view name);

}  // namespace creepwave
