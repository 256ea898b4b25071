#pragma once

#include <string>

#include "commands/field_plot.hpp"
#include "inputs/antenna.hpp"
#include "inputs/places.hpp"

namespace creepwave::cli {

/// The stage of a point source or an antenna at `place`. `name` goes in the title.
Stage point_stage(const AnyBody& body, const text::Sequence& frequencies, Point3 place,
                  const std::string& name);

/// The same for a transmitter, with its axes if it has several places.
Stage antenna_stage(const AntennaSetting& setting, const std::string& name);

/// The picture of a column, as in `field_plot`, for a source at the height `source_z`.
Plot places_plot(Stage stage, double source_z, const Places& places, const std::string& column,
                 const std::string& label);

}  // namespace creepwave::cli
