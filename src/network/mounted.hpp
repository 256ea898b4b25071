#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "antennas/model.hpp"
#include "network/multiple_scattering.hpp"

namespace creepwave {

/// How hard to try for the body's scattered field.
struct ScatteringEffort {
  /// For the body, and for the basis.
  double tolerance = 0;
  double log_accuracy = 0;
};

/// One antenna by itself on a body, at one frequency.
struct MountedAntenna {
  PlacedAntenna antenna;
  std::shared_ptr<const MultipleScattering> system;
  /// For 1 A at each port in turn. A tuned antenna's have no reactance.
  std::vector<AntennaCurrent> ports;
  ScatteringEffort effort = {};
  /// Whether its scatterer is a ReducedModel's, which serves only the setting that it was made for.
  bool is_reduced = false;

  [[nodiscard]] const Scatterer& scatterer() const { return *system->scatterer(); }
  /// Of all its ports: the worst of the errors that `error_of` picks.
  template <class Pick>
  [[nodiscard]] double worst(const Pick& error_of) const {
    double most = 0;
    for (const AntennaCurrent& port : ports) {
      most = std::max(most, or_unknown(std::invoke(error_of, port).worst()));
    }
    return most;
  }
  [[nodiscard]] double worst_error() const { return worst(&AntennaCurrent::error); }
  /// Whether more work would gain little, since it meets the tolerance but for its simplifying.
  [[nodiscard]] bool is_settled(double tolerance) const {
    const double lasting = worst(&AntennaCurrent::simplification_error);
    return worst_error() <= tolerance || (lasting > tolerance / 4 && lasting > worst_error() / 4);
  }
};

inline bool is_inductive(const MountedAntenna& mounted) {
  return model_of(mounted.antenna).is_inductive(mounted.scatterer().surroundings());
}

/// The shares of a tolerance that the mesh, and each other source of error, may take.
inline constexpr double mesh_share = 0.55;
inline constexpr double field_share = 0.13;

/// On which an antenna takes the body's scattered field.
std::shared_ptr<const FieldBasis> scattering_basis(const BodyResponse& body,
                                                   const PlacedAntenna& antenna,
                                                   double log_accuracy);

/// Throws InputError at once if the body's scattered field would take too long.
void check_work(const BodyResponse& body, const PlacedAntenna& antenna, double tolerance);

/// Refines the scatterer's mesh until its error is within `tolerance`, or it is at its limit.
/// `field` is null without a body. A large mesh also stops once the whole error is within `enough`.
MountedAntenna mount_in_field(const PlacedAntenna& antenna,
                              std::shared_ptr<const Scatterer> scatterer,
                              const std::shared_ptr<const ScatteredField>& field, double tolerance,
                              int threads, double enough = 0);

/// Again in the same field, from a first mesh with no cell longer than `longest`. Null unless that
/// comes within twice the tolerance.
std::shared_ptr<const MountedAntenna> remount(const MountedAntenna& mounted, double tolerance,
                                              double longest, int threads);

/// The body's, on a basis of the antenna. Unless it `needs_error`, it may come with no bound.
ScatteredField scattered_field(const BodyResponse& body, const PlacedAntenna& antenna,
                               const std::shared_ptr<const FieldBasis>& basis, double tolerance,
                               bool needs_error = true);

/// Mounts an antenna in two steps, so that the body's first answer can share its work with others.
class Mounting {
 public:
  /// The body must outlive it. Without a `mesh`, its first has no cell longer than `longest`.
  Mounting(const BodyResponse& body, const PlacedAntenna& antenna, double tolerance,
           std::shared_ptr<const AntennaMesh> mesh = nullptr, double longest = HUGE_VAL);

  /// Starts from the mesh and the effort that it needed at another frequency.
  Mounting(const BodyResponse& body, const MountedAntenna& like, double tolerance);

  /// It holds while this lives.
  [[nodiscard]] Interaction request() const;
  /// From the answer to that. Raises whichever of the mesh, the basis and the body's own effort
  /// misses its share of the tolerance.
  [[nodiscard]] MountedAntenna finish(Coupling answer) &&;
  /// The same, for an antenna that has nothing to share.
  [[nodiscard]] MountedAntenna finish() &&;

 private:
  const BodyResponse& body_;
  PlacedAntenna antenna_;
  double tolerance_;
  ScatteringEffort effort_;
  std::shared_ptr<const FieldBasis> basis_;
  std::shared_ptr<const Scatterer> scatterer_;
};

inline MountedAntenna mount(const BodyResponse& body, const PlacedAntenna& antenna,
                            double tolerance, std::shared_ptr<const AntennaMesh> mesh = nullptr) {
  return Mounting(body, antenna, tolerance, std::move(mesh)).finish();
}

}  // namespace creepwave
