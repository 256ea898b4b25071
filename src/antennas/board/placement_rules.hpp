#pragma once

#include "antennas/board/field_grid.hpp"
#include "antennas/model.hpp"

namespace creepwave::board {

/// Throws InputError where the model fails for the place or the frequency. Returns warnings.
std::vector<std::string> check_placement(const SolvedBoard& board, const Axes& axes,
                                         const BodyResponse& body, Point3 place);

/// Of what it is drawn with, or of its box.
AntennaModel::Height height_of(const Layout& layout, const Axes& axes, const BodyShape& body,
                               Point3 place);

}  // namespace creepwave::board
