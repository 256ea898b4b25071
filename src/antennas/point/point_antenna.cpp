// A point antenna is the smallest scatterer: its one unknown is its port's current.

#include <fmt/format.h>

#include "antennas/model.hpp"
#include "antennas/point/capsule.hpp"
#include "antennas/point/dipoles.hpp"

namespace creepwave {
namespace {

class PointBasis final : public FieldBasis {
 public:
  explicit PointBasis(Vector3 direction) : node_{{}, direction} {}

  [[nodiscard]] std::span<const PointCurrent> nodes() const override { return {&node_, 1}; }
  [[nodiscard]] std::vector<double> spacings() const override { return {}; }
  [[nodiscard]] double ripple() const override { return 0; }
  [[nodiscard]] std::vector<Complex> at_nodes(const ComplexColumn& moments) const override {
    return {moments[0]};
  }
  [[nodiscard]] ComplexMatrix analysed(const ComplexMatrix& rows) const override { return rows; }
  [[nodiscard]] ComplexColumn tail_of(const ComplexColumn& /*coefficients*/,
                                      Eigen::Index /*terms*/) const override {
    return ComplexColumn::Zero(1);
  }
  [[nodiscard]] bool equals(const FieldBasis& /*other*/) const override { return true; }

 private:
  PointCurrent node_;
};

class PointScatterer final : public Scatterer {
 public:
  PointScatterer(std::shared_ptr<const AntennaMesh> mesh, const Surroundings& surroundings,
                 DipoleKind kind, Vector3 direction)
      : Scatterer(std::move(mesh), surroundings),
        kind_(kind),
        direction_(direction),
        feed_(feed_of(kind, surroundings)) {}

  [[nodiscard]] const RealMatrix& feeds() const override { return one_; }
  [[nodiscard]] ComplexMatrix solve(Grade /*grade*/, const ComplexMatrix& fields,
                                    int /*threads*/) const override {
    return fields / feed_.resistance;
  }
  [[nodiscard]] RealMatrix moments(const FieldBasis& /*basis*/) const override { return one_; }
  [[nodiscard]] Complex moment_factor() const override { return feed_.moment; }
  [[nodiscard]] Resistances resistances(const ComplexColumn& current) const override {
    return {feed_.resistance * current.squaredNorm()};
  }
  /// It has no size, and so none that is known.
  [[nodiscard]] double stored_reactance(const ComplexColumn& /*current*/) const override {
    return 0;
  }

  [[nodiscard]] MeshErrors measure(const Excitation& /*fine*/, const Excitation& /*coarse*/,
                                   const RealMatrix& /*moments*/, Complex /*impedance*/,
                                   double outer_resistance) const override {
    const double rounding = 1e-15 * (1 + feed_.resistance / std::abs(outer_resistance));
    return {.fixed = {rounding, rounding}, .fixed_outer = rounding};
  }

  [[nodiscard]] OwnWaves own_waves(
      const std::array<const ComplexColumn*, 2>& currents) const override {
    return [this, sizes = std::array{(*currents[0])[0], (*currents[1])[0]}](Vector3 offset) {
      const auto unit =
          point_wave(surroundings().medium, kind_, direction_, surroundings().wavenumber * offset);
      std::array waves{unit, unit};
      for (std::size_t i = 0; i < 12; ++i) {
        waves[i / 6][i / 3 % 2][i % 3] *= feed_.moment * sizes[i / 6];
      }
      return waves;
    };
  }

 private:
  DipoleKind kind_;
  Vector3 direction_;
  PointFeed feed_;
  RealMatrix one_ = RealMatrix::Ones(1, 1);
};

class PointMesh final : public AntennaMesh {
 public:
  PointMesh(DipoleKind kind, Vector3 direction) : kind_(kind), direction_(direction) {}

  [[nodiscard]] std::shared_ptr<const Scatterer> solve(const Surroundings& surroundings,
                                                       int /*threads*/) const override {
    return std::make_shared<const PointScatterer>(shared_from_this(), surroundings, kind_,
                                                  direction_);
  }
  [[nodiscard]] std::shared_ptr<const AntennaMesh> refined(std::span<const double> /*errors*/,
                                                           double /*wanted*/,
                                                           int /*threads*/) const override {
    return nullptr;
  }
  [[nodiscard]] bool is_reducible() const override { return false; }
  [[nodiscard]] std::vector<std::shared_ptr<const ReducedModel>> reduced(
      const ChebyshevBand& /*band*/, std::span<const Snapshots> /*settings*/,
      int /*threads*/) const override {
    return {};
  }

 private:
  DipoleKind kind_;
  Vector3 direction_;
};

class PointModel final : public AntennaModel {
 public:
  PointModel(const Antenna& antenna, Vector3 direction)
      : AntennaModel(
            {.name = name_of(antenna.dipole),
             .identity = fmt::format("point {} {} {} {} {}", static_cast<int>(antenna.dipole.kind),
                                     direction.x, direction.y, direction.z, antenna.capsule_radius),
             .kind = antenna.dipole.kind,
             .is_tuned = true,
             .has_mesh = false,
             .capsule_radius = antenna.capsule_radius,
             .default_tolerance = Options().tolerance,
             .tightest_tolerance = 1e-14}),
        basis_(std::make_shared<const PointBasis>(direction)),
        mesh_(std::make_shared<const PointMesh>(antenna.dipole.kind, direction)) {}

  [[nodiscard]] Nearest nearest_to(Vector3 offset) const override { return {length_of(offset), 0}; }
  [[nodiscard]] Height height(const BodyShape& body, Point3 place) const override {
    const double height = body.height_of(place, {});
    return {height, height, body.region_at(place), body.room_at(place), height};
  }

  [[nodiscard]] std::vector<std::string> check(const BodyResponse& body,
                                               Point3 place) const override {
    body.check_source(place);
    const std::size_t region = body.shape().region_at(place);
    const double radius = traits().capsule_radius;
    const double room = body.shape().room_at(place);
    const double rho = body.shape().radius_of(place);
    if (!(radius >= 0 && radius < HUGE_VAL)) {
      throw InputError(
          fmt::format("a capsule's radius is {} m; it must be finite and not negative", radius));
    }
    if (room == 0) {
      throw InputError(fmt::format(
          "an antenna is on the interface at rho = {:g} m, where its resistance is not defined; "
          "move it off, by 1 mm for example",
          rho));
    }
    if (radius > room * (1 + 1e-12) && region > 0) {
      throw InputError(
          fmt::format("a capsule of radius {:g} m at rho = {:g} m crosses an interface; there is "
                      "room for {:g} m",
                      radius, rho, room));
    }
    const Medium medium = body.medium(region);
    if (radius == 0 && (medium.permittivity.imag() > 0 || medium.permeability.imag() > 0)) {
      throw InputError(fmt::format(
          "the antenna at rho = {:g} m is in a lossy medium, where a bare one has no bounded "
          "resistance; give the radius of its insulating capsule, up to {:g} m",
          rho, room));
    }
    return {};
  }

  [[nodiscard]] std::shared_ptr<const FieldBasis> basis(
      const Surroundings& /*surroundings*/, double /*log_accuracy*/,
      const std::function<double(Vector3)>& /*distance*/) const override {
    return basis_;
  }
  [[nodiscard]] std::shared_ptr<const AntennaMesh> mesh(double /*wavenumber*/, double /*tolerance*/,
                                                        double /*longest*/,
                                                        int /*threads*/) const override {
    return mesh_;
  }

 private:
  std::shared_ptr<const FieldBasis> basis_;
  std::shared_ptr<const AntennaMesh> mesh_;
};

}  // namespace

PlacedAntenna::PlacedAntenna(const Antenna& antenna)
    : model_(std::make_shared<const PointModel>(antenna, unit_direction_of(antenna.dipole))),
      place_(antenna.dipole.position) {}

}  // namespace creepwave
