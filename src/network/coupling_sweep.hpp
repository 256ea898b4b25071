#pragma once

#include <functional>
#include <optional>

#include "network/network.hpp"
#include "numeric/adaptive_sweep.hpp"

namespace creepwave {

/// The fields between pairs of antennas over the frequencies of a sweep. On fixed bases they know
/// nothing of the antennas' resonances, so a few frequencies give them all. Immutable.
class CouplingSweep {
 public:
  /// With those that have a mesh mounted.
  using MembersOn = std::function<std::vector<NetworkMember>(const BodyResponse&)>;

  struct Job {
    const BodyShape& body;
    MembersOn members_on;
    /// In twos.
    std::span<const Seat> seats;
    NetworkEffort effort;
    Options options;
    /// Of the numbers that it keeps.
    double most_entries;
  };

  CouplingSweep(const Job& job, std::span<const double> frequencies);

  /// Nothing at a frequency that it does not serve.
  [[nodiscard]] std::optional<KnownCouplings> at(double frequency) const;

 private:
  struct Band {
    ChebyshevBand nodes;
    std::shared_ptr<const NetworkLayout> layout;
    /// By node and then by pair, without the delay of the straight way.
    std::vector<std::vector<Coupling>> samples = {};
    /// The worst that it gives a mutual impedance, relative.
    double error = HUGE_VAL;

    [[nodiscard]] KnownCouplings at(double frequency) const;
  };

  static BandFit fit(const Job& job, const BandTrial& trial, std::optional<Band>& band);

  std::vector<Band> bands_;
};

}  // namespace creepwave
