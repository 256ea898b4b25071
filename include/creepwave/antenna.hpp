#pragma once

#include <memory>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "creepwave/link.hpp"
#include "creepwave/wires.hpp"

namespace creepwave {

/// Wires in the air, with their origin at `position`.
struct WireAntenna {
  Wires wires;
  Point3 position;
};

using AnyAntenna = std::variant<Antenna, WireAntenna>;

/// The default for wires, exposure and pulses. Wires meet tolerances down to about 1e-5.
/// `Options::method` plays no part in what follows.
inline constexpr Options antenna_options{.tolerance = 1e-3};

/// Throws the InputError that using the antenna here would, without computing a field. Returns what
/// a user should know before relying on the model here.
std::vector<std::string> validate_antenna(const Cylinder& body, const AnyAntenna& antenna,
                                          double frequency);

/// What an antenna shows at its feed.
struct Feedpoint {
  /// In ohms. The reactance is positive for an inductor.
  double resistance = 0;
  double reactance = 0;
  /// At or above the relative error of the impedance.
  double rel_err = 0;
  /// The share of the power accepted that is radiated.
  double efficiency = 0;
  double efficiency_rel_err = 0;

  /// S11 for a port of `z0` ohms, for exp(-i w t).
  [[nodiscard]] Complex reflection(double z0 = 50) const;
};

/// Where the reactance rises through zero.
struct Resonance {
  double frequency = 0;
  double resistance = 0;
  /// At or above the relative error of the frequency.
  double rel_err = 0;
};

struct AntennaSweep {
  /// For each frequency, in the order given.
  std::vector<Feedpoint> on_body;
  std::vector<Feedpoint> in_free_space;
  /// One for each two neighbouring frequencies between which the reactance turns positive, rising.
  std::vector<Resonance> resonances;
  std::vector<Resonance> free_resonances;
};

/// The frequencies share their work.
AntennaSweep sweep_antenna(const Cylinder& body, const WireAntenna& antenna,
                           std::span<const double> frequencies,
                           const Options& options = antenna_options);

/// Two antennas as a two-port, with the transmitter at port 1.
struct TwoPort {
  /// With both ports conjugately matched at once. Its `rel_err` also covers the `s21` below, and
  /// the absolute errors of `s11` and `s22`.
  Link matched;
  /// For exp(-i w t). A wire's port has the resistance `z0`. A point antenna's is matched to that
  /// antenna alone, and between two of them these are `matched.s21` and 0.
  Complex s11;
  Complex s21;
  Complex s22;
};

/// For each of `frequencies`, with the receiver moved to each of `places`. A place at which the
/// antennas touch has NaN, with an infinite `rel_err`.
std::vector<std::vector<TwoPort>> sweep_two_ports(const Cylinder& body, const AnyAntenna& tx,
                                                  const AnyAntenna& rx,
                                                  std::span<const Point3> places,
                                                  std::span<const double> frequencies,
                                                  double z0 = 50,
                                                  const Options& options = antenna_options);

/// The field of an antenna that accepts `power` watts, with a feed current of phase 0. Immutable,
/// cheap to copy, and safe to share between threads. Within a wire or a capsule the field is NaN,
/// with an infinite `rel_err`.
class AntennaPlan {
 public:
  AntennaPlan(const Cylinder& body, const AnyAntenna& antenna, double frequency, double power = 1,
              const Options& options = antenna_options);

  /// Throws the InputError that `evaluate` would, without computing a field.
  void validate(std::span<const Point3> points) const;
  /// The points of one call share their work.
  [[nodiscard]] std::vector<DipoleField> evaluate(std::span<const Point3> points) const;

 private:
  class State;
  std::shared_ptr<const State> state_;
};

}  // namespace creepwave
