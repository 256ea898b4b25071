#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "antennas/proximity/slice.hpp"
#include "antennas/scatterer.hpp"
#include "bodies/response.hpp"
#include "bodies/sheath.hpp"
#include "creepwave/antenna.hpp"

namespace creepwave {

/// What is fixed about an antenna.
struct AntennaTraits {
  std::string name;
  /// The same only for antennas that are the same.
  std::string identity;
  DipoleKind kind = DipoleKind::electric;
  /// Whether its reactance is tuned out, and its port matched to it, at every frequency.
  bool is_tuned = false;
  /// Whether its current has a shape that must be solved for. It may then resonate, and it scatters
  /// with its ports open.
  bool has_mesh = true;
  /// Whether it has one port, and a way of metal from one side of that to the other.
  bool is_closed = false;
  /// Whether it was drawn as a coil of turns.
  bool is_wound = false;
  /// Whether it has any load but its metal and its sleeve.
  bool has_lumped_loads = false;
  /// Whether Scatterer::on_sheets has an answer.
  bool has_sheets = false;
  /// In m: the farthest that a current is from the origin, the longest way along its currents, and
  /// the finest detail that a field on it can have.
  double reach = 0;
  double length = 0;
  double least_detail = 0;
  /// Of a sphere of air about it, where it lies within the body.
  double capsule_radius = 0;
  double default_tolerance = antenna_options.tolerance;
  /// Its impedance is no better than this.
  double tightest_tolerance = 0;
  double loosest_tolerance = usual_loosest_tolerance;
  /// For each port, as its file gives them. Not all are 0.
  std::vector<Complex> feed_voltages = {1};
  /// Those that its file asks for.
  std::vector<double> frequencies = {};
  std::vector<std::string> warnings = {};
  /// Those at which a circuit on it rings by itself.
  std::vector<double> circuit_resonances = {};
  /// Between its feed and its port, or null.
  std::shared_ptr<const MatchingNetwork> match = nullptr;
};

/// A kind of antenna, with no place and no frequency. Offsets are from its origin, along the local
/// axes of its place. Immutable.
class AntennaModel {
 public:
  struct Nearest {
    /// To the axis of a conductor, and that conductor's radius with any sleeve.
    double distance;
    double radius;
  };
  struct Height {
    /// Above the body, of the lowest current and of the lowest surface.
    double current;
    double surface;
    /// That of the lowest current, and the least distance from a current to its interfaces. That is
    /// negative if it crosses one.
    std::size_t region;
    double room;
    /// Above the body, of the highest current.
    double highest;
  };

  explicit AntennaModel(AntennaTraits traits) : traits_(std::move(traits)) {}
  AntennaModel(const AntennaModel&) = delete;
  AntennaModel& operator=(const AntennaModel&) = delete;
  virtual ~AntennaModel() = default;

  [[nodiscard]] const AntennaTraits& traits() const { return traits_; }
  [[nodiscard]] virtual Nearest nearest_to(Vector3 offset) const = 0;
  /// Whether an offset is in a conductor, or on a surface at which the field jumps.
  [[nodiscard]] virtual bool holds(Vector3 offset) const {
    const auto [distance, radius] = nearest_to(offset);
    return distance < radius * (1 - 1e-9);
  }
  [[nodiscard]] virtual Height height(const BodyShape& body, Point3 place) const = 0;
  /// As Wires::outline.
  [[nodiscard]] virtual std::vector<std::vector<std::array<double, 3>>> outline() const {
    return {};
  }
  /// With its origin moved as for PlacedAntenna::at_clearance. Null if it need not move.
  [[nodiscard]] virtual std::shared_ptr<const AntennaModel> grounded() const { return nullptr; }

  /// Itself, fed at each part that may ring so sharply that its own ports hardly show it.
  [[nodiscard]] virtual std::vector<std::shared_ptr<const AntennaModel>> fed_at_resonators() const {
    return {};
  }

  /// Whether it is a coil that is far below its own resonance, so that its charge plays no part.
  [[nodiscard]] virtual bool is_inductive(const Surroundings& /*surroundings*/) const {
    return false;
  }
  /// For the proximity effect of other antennas. It may have none.
  [[nodiscard]] virtual std::vector<Slice> slices() const { return {}; }

  /// For its Sheath: the farthest that a rule can reach, and the cells of one. A point has none.
  [[nodiscard]] virtual double most_sheath_reach() const { return 0; }
  [[nodiscard]] virtual std::vector<SheathCell> sheath(double /*reach*/,
                                                       double /*fineness*/) const {
    return {};
  }

  /// Throws InputError where the model fails for the place or the frequency. Returns warnings.
  [[nodiscard]] virtual std::vector<std::string> check(const BodyResponse& body,
                                                       Point3 place) const = 0;

  /// `distance` is from an offset to the nearest point at which the field may be singular. Its
  /// series then falls by exp(-log_accuracy) or more before its last two terms.
  [[nodiscard]] virtual std::shared_ptr<const FieldBasis> basis(
      const Surroundings& surroundings, double log_accuracy,
      const std::function<double(Vector3)>& distance) const = 0;
  /// The same for its own scattered field, which may be singular no nearer than `nearest`.
  [[nodiscard]] virtual std::shared_ptr<const FieldBasis> scattering_basis(
      const Surroundings& surroundings, double log_accuracy,
      const std::function<double(Vector3)>& distance, double /*nearest*/) const {
    return basis(surroundings, log_accuracy, distance);
  }
  /// The same where its charges may matter, however small a part they play in its own impedance.
  [[nodiscard]] virtual std::shared_ptr<const FieldBasis> basis_with_charges(
      const Surroundings& surroundings, double log_accuracy,
      const std::function<double(Vector3)>& distance) const {
    return basis(surroundings, log_accuracy, distance);
  }
  /// A first guess for the tolerance, up to this local wavenumber, with no cell longer than
  /// `longest`.
  [[nodiscard]] virtual std::shared_ptr<const AntennaMesh> mesh(double wavenumber, double tolerance,
                                                                double longest,
                                                                int threads) const = 0;

 private:
  AntennaTraits traits_;
};

/// The model's bases, meshes and scatterers must not outlive the last copy of it.
PlacedAntenna placed(std::shared_ptr<const AntennaModel> model, Point3 place);

inline const AntennaTraits& traits_of(const PlacedAntenna& antenna) {
  return model_of(antenna).traits();
}

/// With the loosest tolerance that any of the antennas allows.
void check_options(const Options& options, std::span<const PlacedAntenna> antennas);

/// 0 in the air outside, where it is only more of that.
double capsule_of(const BodyShape& body, const PlacedAntenna& antenna);

Surroundings surroundings_of(const BodyResponse& body, const PlacedAntenna& antenna);

/// From an offset on it to the interfaces of its own region.
std::function<double(Vector3)> room_round(const BodyShape& body, const PlacedAntenna& antenna);

/// AntennaModel::check, with the antenna's own warnings. `index` is its number among others.
std::vector<ModelWarning> check_antenna(const BodyResponse& body, const PlacedAntenna& antenna,
                                        std::size_t index = 0);

}  // namespace creepwave
