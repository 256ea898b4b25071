#pragma once

#include <optional>

#include "analysis/wire_sweep.hpp"
#include "antennas/terminal.hpp"

namespace creepwave {

/// An antenna of either kind at one radius, over the frequencies of a link.
class LinkEnd {
 public:
  /// At one of them.
  struct Tuned {
    std::optional<PointPort> port;
    std::optional<SolvedWires> solved;
  };

  /// The body and the frequencies must outlive it.
  LinkEnd(const Cylinder& body, const AnyAntenna& antenna, std::span<const double> frequencies,
          const Options& options);
  LinkEnd(const LinkEnd&) = delete;
  LinkEnd& operator=(const LinkEnd&) = delete;

  /// Null for a point antenna.
  [[nodiscard]] const PlacedWires* wires() const { return wires_ ? &*wires_ : nullptr; }

  /// Keeps what efficiencies() needs. Threads may call it for different frequencies.
  [[nodiscard]] Tuned tune(const DipoleSolver& solver, std::size_t frequency, bool with_efficiency);
  /// Again, with cells no longer than `longest`.
  [[nodiscard]] Tuned retune(const DipoleSolver& solver, double tolerance, double longest) const;
  /// Once every frequency is tuned.
  [[nodiscard]] std::vector<Efficiency> efficiencies() const;

 private:
  Options options_;
  std::optional<Antenna> point_;
  std::optional<PlacedWires> wires_;
  std::optional<WireSweep> sweep_;
  std::vector<Radiator> radiators_;
  std::vector<Efficiency> point_efficiencies_;
};

}  // namespace creepwave
