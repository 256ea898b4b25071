#include "antennas/wire/wire_antenna.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "antennas/orientation.hpp"
#include "antennas/wire/circuit_rules.hpp"
#include "antennas/wire/geometry/chords.hpp"
#include "antennas/wire/geometry/geometry.hpp"
#include "antennas/wire/geometry/groups.hpp"
#include "antennas/wire/geometry/slices.hpp"
#include "antennas/wire/panels.hpp"
#include "antennas/wire/placement_rules.hpp"
#include "antennas/wire/sheath_rule.hpp"
#include "antennas/wire/wire_patterns.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// The sum of the conductors' lengths. A grid rings as a plate does, so it counts only a way round.
double longest_way(const WireStructure& structure) {
  constexpr int least_grid_loops = 200;
  struct Conductor {
    Vector3 start;
    double length = 0;
    double reach = 0;
    int loops = 1;
  };
  wires::Groups groups(structure.joints);
  for (const Wire& wire : structure.wires) {
    groups.unite(wire.joints[0], wire.joints[1]);
  }
  std::vector<Conductor> conductors(structure.joints);
  for (std::size_t joint = 0; joint < structure.joints; ++joint) {
    --conductors[groups.leader(joint)].loops;
  }
  for (const Wire& wire : structure.wires) {
    Conductor& own = conductors[groups.leader(wire.joints[0])];
    const Vector3 middle = wire.curve.at(0.5).place;
    own.start = own.length == 0 ? middle : own.start;
    own.reach = std::max(own.reach, length_of(middle - own.start) + wire.length);
    own.length += wire.length;
    ++own.loops;
  }
  double way = length_of_wires(structure);
  for (const Conductor& own : conductors) {
    way -= own.loops < least_grid_loops ? 0 : std::max(0.0, own.length - 2 * pi * own.reach);
  }
  return way;
}

AntennaTraits traits_of_wires(const WireStructure& structure) {
  AntennaTraits traits{.name = structure.name,
                       .identity = structure.state,
                       .is_closed = is_closed_at_feed(structure),
                       .is_wound = structure.is_wound,
                       .least_detail = std::ranges::min(structure.wires, {}, &Wire::radius).radius,
                       .tightest_tolerance = kernel_rule_error,
                       .feed_voltages = structure.feed_voltages,
                       .frequencies = structure.frequencies,
                       .warnings = structure.warnings,
                       .circuit_resonances = load_resonances(structure)};
  traits.has_lumped_loads = std::ranges::any_of(structure.loads, [](const Load& load) {
    return load.kind != Load::Kind::metal && load.kind != Load::Kind::sleeve;
  });
  traits.feed_voltages.resize(structure.feeds.size(), 1);
  for (const Chord& chord : chords_of(structure)) {
    traits.reach =
        std::max({traits.reach, length_of(chord.start), length_of(chord.start + chord.step)});
  }
  traits.length = longest_way(structure) + length_of_lines(structure);
  return traits;
}

class WireModel final : public AntennaModel {
 public:
  explicit WireModel(std::shared_ptr<const WireStructure> structure)
      : AntennaModel(traits_of_wires(*structure)),
        structure_(std::move(structure)),
        chords_(chords_of(*structure_)),
        length_(length_of_wires(*structure_)),
        moment_lost_(structure_->is_wound && traits().is_closed
                         ? moment_lost(WireSlices(*structure_).slices)
                         : 0) {}

  [[nodiscard]] Nearest nearest_to(Vector3 offset) const override {
    Nearest nearest{HUGE_VAL, 0};
    for (const Chord& chord : chords_) {
      const Vector3 start = chord.start - offset;
      const double distance = length_of(start + share_nearest(start, chord.step) * chord.step);
      if (distance - chord.outer_radius < nearest.distance - nearest.radius) {
        nearest = {distance, chord.outer_radius};
      }
    }
    return nearest;
  }

  [[nodiscard]] Height height(const BodyShape& body, Point3 place) const override {
    Height least{HUGE_VAL, HUGE_VAL, 0, 0, -HUGE_VAL};
    for (const Chord& chord : chords_) {
      const double own = body.least_height(place, chord.start, chord.step);
      least.current = std::min(least.current, own);
      least.surface = std::min(least.surface, own - chord.outer_radius);
      least.highest = std::max({least.highest, body.height_of(place, chord.start),
                                body.height_of(place, chord.start + chord.step)});
    }
    least.region = body.region_at_height(least.current);
    least.room = std::min(body.room_in(least.region, least.current),
                          body.room_in(least.region, least.highest));
    return least;
  }

  [[nodiscard]] std::vector<std::vector<std::array<double, 3>>> outline() const override {
    return outline_of(structure());
  }

  [[nodiscard]] std::shared_ptr<const AntennaModel> grounded() const override {
    const Extent extent(chords_);
    const Vector3 origin = grounded_origin(extent.low, extent.high, traits().reach);
    if (length_of(origin) == 0) {
      return nullptr;
    }
    auto moved = std::make_shared<WireStructure>(structure());
    for (Wire& wire : moved->wires) {
      wire.curve.start = wire.curve.start - origin;
    }
    moved->state += "grounded";
    return wire_model(std::move(moved));
  }

  [[nodiscard]] std::vector<std::shared_ptr<const AntennaModel>> fed_at_resonators()
      const override {
    std::vector<std::shared_ptr<const AntennaModel>> models;
    for (const WireSpan& resonator : hidden_resonators(structure())) {
      auto fed = std::make_shared<WireStructure>(fed_only_at(structure(), resonator));
      fed->state += fmt::format("fed at resonator {}", models.size());
      models.push_back(wire_model(std::move(fed)));
    }
    return models;
  }

  [[nodiscard]] std::vector<std::string> check(const BodyResponse& body,
                                               Point3 place) const override {
    return check_placement(
        {structure(), chords_, traits(), height(body.shape(), place), moment_lost_}, body, place);
  }

  [[nodiscard]] std::shared_ptr<const FieldBasis> basis(
      const Surroundings& surroundings, double log_accuracy,
      const std::function<double(Vector3)>& distance) const override {
    const double wavenumber = surroundings.local_wavenumber();
    if (takes_patterns(structure(), traits(), surroundings)) {
      // In tissue a coil's charges have much of its loss.
      const double charge_share = !is_inductive(surroundings) ? 0.3
                                  : surroundings.region > 0   ? 0.006
                                                              : 0.003;
      return std::make_shared<const WirePatterns>(structure(), wavenumber, log_accuracy,
                                                  charge_share, distance);
    }
    return std::make_shared<const WirePanels>(structure(), wavenumber, log_accuracy, distance);
  }

  [[nodiscard]] std::shared_ptr<const FieldBasis> scattering_basis(
      const Surroundings& surroundings, double log_accuracy,
      const std::function<double(Vector3)>& distance, double nearest) const override {
    if (takes_patterns(structure(), traits(), surroundings)) {
      return basis(surroundings, log_accuracy, distance);
    }
    return std::make_shared<const WirePanels>(structure(), surroundings.local_wavenumber(),
                                              log_accuracy, distance, nearest);
  }

  [[nodiscard]] std::shared_ptr<const FieldBasis> basis_with_charges(
      const Surroundings& surroundings, double log_accuracy,
      const std::function<double(Vector3)>& distance) const override {
    if (!takes_patterns(structure(), traits(), surroundings)) {
      return basis(surroundings, log_accuracy, distance);
    }
    return std::make_shared<const WirePatterns>(structure(), surroundings.local_wavenumber(),
                                                log_accuracy, 3, distance);
  }

  [[nodiscard]] bool is_inductive(const Surroundings& surroundings) const override {
    return is_inductive_in(structure(), surroundings);
  }
  [[nodiscard]] std::vector<Slice> slices() const override {
    return WireSlices(structure()).slices;
  }

  [[nodiscard]] double most_sheath_reach() const override {
    double least = HUGE_VAL;
    for (const Wire& wire : structure().wires) {
      least = std::min(least, wires::tightest_bend(wire.curve));
    }
    return 0.75 * least;
  }
  [[nodiscard]] std::vector<SheathCell> sheath(double reach, double fineness) const override {
    return sheath_cells(structure(), reach, fineness);
  }

  /// For cells of up to a radian or so.
  [[nodiscard]] std::shared_ptr<const AntennaMesh> mesh(double wavenumber, double tolerance,
                                                        double longest,
                                                        int threads) const override {
    constexpr double most_cell_phase = 1.2;
    return std::make_shared<const WireMesh>(
        structure(), std::min(std::max(length_ / 200, longest), most_cell_phase / wavenumber),
        std::max(tolerance, 1e-5), threads);
  }

 private:
  [[nodiscard]] const WireStructure& structure() const { return *structure_; }

  std::shared_ptr<const WireStructure> structure_;
  std::vector<Chord> chords_;
  double length_;
  double moment_lost_;
};

}  // namespace

std::shared_ptr<const AntennaModel> wire_model(std::shared_ptr<const WireStructure> structure) {
  return std::make_shared<const WireModel>(std::move(structure));
}

PlacedAntenna::PlacedAntenna(const WireAntenna& antenna) : place_(antenna.position) {
  const auto owner = std::make_shared<const Wires>(antenna.wires);
  model_ = wire_model({owner, &structure_of(*owner)});
}

}  // namespace creepwave
