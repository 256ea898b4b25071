#pragma once

#include <string>

namespace creepwave::cli {

/// Where the true value lies. An end that is not known is infinite or NaN.
struct Bounds {
  double low;
  double high;
};

/// The most that a reader wants.
struct Digits {
  int significant = 4;
  /// After the point, in place of `significant`, if not negative.
  int decimals = -1;
};

/// `value`, right to within one unit of its last digit. Where no digit is right it is a bound, as
/// in "<-58" or ">900", the most that its size can be, as in "+-2e-09", or else "?".
std::string right_digits(double value, Bounds bounds, Digits wanted);

}  // namespace creepwave::cli
