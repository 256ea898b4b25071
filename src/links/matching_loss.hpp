#pragma once

// A matched gain assumes that nothing is lost in tuning the antennas out. For a small antenna that
// may need a Q far above that of any real one.

#include "links/link_solver.hpp"

namespace creepwave {

/// Sets the `matching_losses` and the `sharpest` of `link`. `stored` are
/// Scatterer::stored_reactance.
void weigh_matching(const LinkJob& job, double wavenumber, std::size_t place,
                    const ImpedanceMatrix& impedances, std::array<double, 2> stored,
                    SolvedLink& link);

/// Keeps the worst of some links.
class MatchingWatch {
 public:
  /// `loss` picks one of SolvedLink::matching_losses.
  explicit MatchingWatch(std::size_t loss) : loss_(loss) {}

  void add(const SolvedLink& link);
  /// If that is more than 0.1 dB.
  void warn(std::vector<ModelWarning>& warnings) const;

 private:
  std::size_t loss_;
  SolvedLink worst_;
};

}  // namespace creepwave
