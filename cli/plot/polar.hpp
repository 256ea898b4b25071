#pragma once

#include "plot/figure.hpp"

namespace creepwave::cli {

/// Turns panels of levels in decibels against an angle in degrees into discs that span 40 dB.
Figure in_polar(Figure figure, Polar polar);

/// A polar panel as lines and labels in x and y, with its rim at a radius of 1.
Panel unroll_polar(const Panel& panel);

}  // namespace creepwave::cli
