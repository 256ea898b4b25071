#pragma once

#include <gtest/gtest.h>

#include "support/board_scenario.hpp"

namespace creepwave::testing {

inline constexpr auto rectangle = BoardDrawing::rectangle;
inline constexpr Options for_boards{.tolerance = 2e-2, .threads = 1};

inline PortMatrix ports_of(std::vector<PlacedAntenna> antennas, double frequency,
                           const AnyBody& body = AnyBody::none(),
                           const Options& options = for_boards) {
  return sweep_network(body, AntennaArray(std::move(antennas)), {&frequency, 1}, options, false)
      .value[0];
}

inline PortPair port_of(const Board& board, double frequency, const Options& options = for_boards) {
  return ports_of({{board, {}}}, frequency, AnyBody::none(), options)[0][0];
}

inline Complex ohms(const PortPair& port) { return {port.resistance, port.reactance}; }

/// Within their two errors.
inline ::testing::AssertionResult agree(const PortPair& a, const PortPair& b) {
  const double difference = std::abs(ohms(a) / ohms(b) - 1.0);
  return difference <= a.rel_err + b.rel_err && a.rel_err + b.rel_err < 0.06
             ? ::testing::AssertionSuccess()
             : ::testing::AssertionFailure() << ohms(a) << " and " << ohms(b) << " have errors of "
                                             << a.rel_err << " and " << b.rel_err;
}

/// Along y, fed across a gap as long as it is wide.
inline BoardDrawing strip_dipole(double length, double width, double z = 0) {
  BoardDrawing drawing;
  drawing.add_metal(rectangle(-width / 2, -length / 2, width / 2, -width / 2), {z, z});
  drawing.add_metal(rectangle(-width / 2, width / 2, width / 2, length / 2), {z, z});
  drawing.add_gap({0, -width / 2}, {0, width / 2}, {z, z}, width);
  return drawing;
}

}  // namespace creepwave::testing
