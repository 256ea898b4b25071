#pragma once

#include <span>
#include <vector>

#include "creepwave/dipole.hpp"

namespace creepwave {

/// A small, lossless, matched antenna. The dipole's strength does not matter.
struct Antenna {
  Dipole dipole;
  /// The radius of an air-filled sphere round it, which must lie within one region. In a lossy
  /// region it is required, since a bare antenna there has no bounded resistance.
  double capsule_radius = 0;
};

struct Link {
  /// With both ports conjugately matched at once. Its size is c / (1 + sqrt(1 + c^2)), where
  /// c = |Z21| / sqrt(R1 R2 - (Re Z21)^2) and R is an antenna's input resistance beside the body.
  /// As the coupling weakens it tends to Z21 / (2 sqrt(R1 R2)). A magnetic dipole's port is that of
  /// a small loop.
  Complex s21;
  /// |s21|^2: the power received over the power that the transmitter accepts, at most 1. NaN, with
  /// an infinite `rel_err`, for two antennas at one place.
  double path_gain = 0;
  /// At or above the error of `s21`, relative to the larger of it and a floor 120 dB below what
  /// the best-turned receiver of either kind would get there. Infinite if the capsules overlap.
  double rel_err = 0;
  /// The share of each antenna's input power that is radiated, were it to transmit.
  double tx_efficiency = 0;
  double rx_efficiency = 0;
  /// At or above the relative error of both efficiencies.
  double efficiency_rel_err = 0;
  /// False above -20 dB, where each antenna starts to load the other. `s21` allows for that.
  bool weakly_coupled = true;
};

Link link_between(const Cylinder& body, const Antenna& tx, const Antenna& rx, double frequency,
                  const Options& options = {});

/// With the receiver moved to each of `places`, which share the work as in DipolePlan::evaluate.
std::vector<Link> links(const Cylinder& body, const Antenna& tx, const Antenna& rx,
                        std::span<const Point3> places, double frequency,
                        const Options& options = {});

/// links() at each of `frequencies`, in their order. What is smooth in frequency is interpolated,
/// and its error is in each rel_err.
std::vector<std::vector<Link>> sweep_links(const Cylinder& body, const Antenna& tx,
                                           const Antenna& rx, std::span<const Point3> places,
                                           std::span<const double> frequencies,
                                           const Options& options = {});

/// Throws the InputError that `links` would, without computing a field.
void validate_links(const Cylinder& body, const Antenna& tx, const Antenna& rx,
                    std::span<const Point3> places, double frequency, const Options& options = {});

}  // namespace creepwave
