#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace creepwave::text {

enum class Dimension { none, frequency, length, angle, conductivity, time, electric, magnetic };

/// A whole number and a power of ten times the SI unit or the degree; or the radian.
struct Unit {
  int power = 0;
  bool radians = false;
  int factor = 1;
  bool operator==(const Unit&) const = default;
};

/// In any letter case, and however it is punctuated: "S/m", "s_per_m" and "[S/m]" are one unit.
std::optional<Unit> find_unit(std::string_view name, Dimension dimension);

/// A unit that follows a number, where a frequency may have its prefix alone, as in "2.4G".
std::optional<Unit> find_suffix(std::string_view name, Dimension dimension);

/// The whole of `number`, which is in `unit`, in SI units or in that of an angle. Rounded once.
std::optional<double> to_real(std::string_view number, Unit unit);

/// "Hz, kHz, MHz, GHz or THz".
std::string_view unit_choices(Dimension dimension);

/// In SI units; an angle stays in the unit that it was given in, so that it is reduced exactly.
struct Quantity {
  double value = 0;
  bool radians = false;
};

/// A number with its unit, which only 0 and an angle in degrees may leave out.
Quantity parse_quantity(std::string_view text, Dimension dimension);

/// Throws if `text` is one number with a decimal comma, such as "2,45GHz", and not a list.
void refuse_decimal_comma(std::string_view text);

/// A whole number from `least` to `most`, which may be written as "1e6".
std::size_t parse_count(std::string_view text, std::size_t least, std::size_t most);

/// The angle in degrees, not reduced.
double to_degrees(Quantity angle);

/// The angle in radians, reduced to (-pi, pi] before any rounding.
double to_radians(Quantity angle);

}  // namespace creepwave::text
