#pragma once

#include <string>

#include "inputs/places.hpp"

namespace creepwave::cli {

/// The picture of a column in decibels, for a source at `source`.
Plot places_plot(const Cylinder& body, const text::Sequence& frequencies, Point3 source,
                 const Places& places, const std::string& antennas, const std::string& column,
                 const std::string& label);

}  // namespace creepwave::cli
