#include <fmt/format.h>

#include "creepwave/pulse.hpp"

namespace creepwave {

/// The band allocation of IEEE 802.15.4's HRP UWB PHY. The centres are multiples of its chip rate.
PulseBand uwb_channel(int number) {
  constexpr double chip_rate = 499.2e6;
  constexpr std::array multiples{1, 7, 8, 9, 8, 13, 14, 13, 15, 16, 17, 16, 18, 19, 20, 19};
  if (number < 0 || number >= std::ssize(multiples)) {
    throw InputError(fmt::format("IEEE 802.15.4 UWB has the channels 0 to 15, and no {}", number));
  }
  const double bandwidth = number == 4 || number == 11 ? 1331.2e6
                           : number == 7               ? 1081.6e6
                           : number == 15              ? 1354.97e6
                                                       : chip_rate;
  return {multiples[static_cast<std::size_t>(number)] * chip_rate, bandwidth};
}

}  // namespace creepwave
