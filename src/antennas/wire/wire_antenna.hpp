#pragma once

#include <memory>

#include "antennas/model.hpp"
#include "antennas/wire/geometry/structure.hpp"

namespace creepwave {

std::shared_ptr<const AntennaModel> wire_model(std::shared_ptr<const WireStructure> structure);

}  // namespace creepwave
