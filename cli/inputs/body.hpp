#pragma once

#include "creepwave/body.hpp"
#include "options/arguments.hpp"
#include "text/sequence.hpp"

namespace creepwave::cli {

OptionSpec frequency_option();
text::Sequence read_frequencies(const Arguments& arguments);

/// `text` as a material that has a value at all the `frequencies`. Its warnings are given.
Material read_material(std::string_view text, const text::Sequence& frequencies);

/// The body's options, and --freq.
OptionGroup body_options();

/// Checked against the limits at all the `frequencies`.
Cylinder read_body(const Arguments& arguments, const text::Sequence& frequencies);

/// "torso", or "muscle under 2 layers, radius 15 cm", for titles.
std::string describe(const Cylinder& body);

}  // namespace creepwave::cli
