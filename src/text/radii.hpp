#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace creepwave::text {

/// What a radius may count from.
struct RadiusOrigins {
  /// None in free space.
  std::optional<double> surface;
  /// The radius at which an antenna has a clearance. Empty for what is no antenna.
  std::function<double(double)> clear = {};
};

struct ResolvedRadii {
  std::string text;
  /// Of `+5mm`, which counts from the axis.
  std::vector<std::string> warnings;
};

/// Whether it starts as `surface+5mm` or `clear+5mm` does. Throws InputError if it goes on wrongly.
bool counts_from_body(std::string_view radius);

/// A radius, or a list or range of them, with each `surface`, `surface+5mm`, `surface-2mm` or
/// `clear+5mm` written as a length.
ResolvedRadii resolve_radii(std::string_view radii, const RadiusOrigins& origins);

}  // namespace creepwave::text
