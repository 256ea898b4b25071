#pragma once

#include <complex>
#include <stdexcept>
#include <string_view>

/// Fields around and inside a lossy cylinder. SI units, radians, peak amplitudes, exp(-i w t).
namespace creepwave {

using Complex = std::complex<double>;

inline constexpr double speed_of_light = 299792458.0;
inline constexpr double vacuum_permeability = 1.25663706212e-6;
inline constexpr double vacuum_permittivity =
    1 / (vacuum_permeability * speed_of_light * speed_of_light);

/// Input that is invalid or past a stated limit. The message names the cause.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// Valid input for which a search did not converge, so that there is no value to give an error to.
/// It derives from InputError so that a handler of that hears of every call that gives no result.
class ConvergenceError : public InputError {
 public:
  using InputError::InputError;
};

/// The library's version, as "major.minor.patch".
std::string_view version();

}  // namespace creepwave
