// Runs seeded wires, coils, boards and implants on spheres. Each result is checked against the same
// scene turned to another place at a tighter tolerance, and by the balance of power.
//
//     sphere_antenna_soak SCENARIOS [FIRST_SEED]
//
// A seed gives the same scenario in every run. A single scenario is printed.

#include <numeric>

#include "creepwave/exposure.hpp"
#include "creepwave/pattern.hpp"
#include "soak/tally.hpp"
#include "support/antenna_scenario.hpp"
#include "support/board_scenario.hpp"
#include "support/coil_scenario.hpp"
#include "support/sphere_scenario.hpp"

namespace creepwave::testing {
namespace {

/// With the antenna at longitude and latitude 0.
struct Setting {
  Cylinder like;
  double frequency;
  PlacedAntenna antenna;
  std::string text;
};

PlacedAntenna on_equator(const PlacedAntenna& antenna) { return antenna.at({antenna.place().rho}); }

Setting draw_setting(Random& random) {
  const std::size_t kind = random.below(20);
  if (kind == 0) {
    const BoardScenario board = board_scenario(random);
    const Cylinder head = named_body("head");
    return {
        head, board.frequency,
        PlacedAntenna(board.drawing.board(), {}).at_clearance(sphere_like(head), board.clearance),
        board.describe()};
  }
  if (kind < 6) {
    const auto own = static_cast<CoilKind>(random.below(3));
    const CoilScenario coil = coil_scenario(random, {&own, 1}, {.most_turns = 6});
    return {coil.body, coil.frequency, on_equator(coil.antennas[0]), coil.texts[0]};
  }
  Cylinder like = tissue_body(random);
  while (like.radius() > 1) {
    like = tissue_body(random);
  }
  const AntennaScenario drawn =
      kind < 15 ? wire_scenario(random, like) : point_scenario(random, like, kind > 17);
  return {like, drawn.frequency, on_equator(drawn.antenna), drawn.text};
}

class SphereAntennaTrial {
 public:
  SphereAntennaTrial(std::uint64_t seed, Tally& tally)
      : random_(seed),
        tally_(tally),
        setting_(draw_setting(random_)),
        body_(sphere_like(setting_.like)),
        antenna_(setting_.antenna),
        frequency_(setting_.frequency),
        turned_(antenna_.at(anywhere_at(random_, antenna_.place().rho))),
        options_{.tolerance = antenna_.is_board() ? 5e-2 : random_.log_uniform(1e-3, 1e-2),
                 .threads = 1},
        tight_{.tolerance = options_.tolerance / (antenna_.is_board() ? 2 : 10), .threads = 1} {}

  [[nodiscard]] std::string describe() const {
    return fmt::format("{} --shape sphere --tol {} --tx {} at {} m",
                       describe_body(setting_.like, frequency_), options_.tolerance, setting_.text,
                       antenna_.place().rho);
  }

  void run() {
    // What fits within a cylinder may reach out of the sphere.
    if (!fits()) {
      return;
    }
    if (antenna_.has_impedance()) {
      check_impedance();
    }
    switch (random_.below(5)) {
      case 0:
        return check_link();
      case 1:
        return check_field();
      case 2:
        return check_power();
      case 3:
        return check_pattern();
      default:
        return check_exposure();
    }
  }

 private:
  [[nodiscard]] bool fits() const try {
    validate_antenna(body_, antenna_, frequency_);
    return true;
  } catch (const InputError&) {
    if (is_implant()) {
      return false;
    }
    throw;
  }

  [[nodiscard]] bool is_implant() const { return antenna_.place().rho < setting_.like.radius(); }

  void expect(const std::string& what, double difference, double rel_err, double other) {
    tally_.expect(what, difference, rel_err, other, options_.tolerance);
  }

  void check_impedance() {
    const std::array band{0.9 * frequency_, 0.93 * frequency_, 0.96 * frequency_, frequency_};
    const Feedpoint found =
        sweep_antenna(body_, antenna_, std::span(band).last(random_.chance(0.2) ? 4 : 1), options_)
            .value.on_body.back();
    const Feedpoint exact =
        sweep_antenna(body_, turned_, {&frequency_, 1}, tight_).value.on_body[0];
    expect("impedance",
           std::abs(Complex(found.resistance, found.reactance) /
                        Complex(exact.resistance, exact.reactance) -
                    1.0),
           found.rel_err, exact.rel_err);
    expect("efficiency", std::abs(found.efficiency / exact.efficiency - 1),
           found.efficiency_rel_err, exact.efficiency_rel_err);
  }

  void check_link() {
    const Point3 place =
        on_sphere(antenna_.place().rho, random_.uniform(1, pi), random_.uniform(-1, 1));
    const PlacedAntenna rx =
        is_implant() || random_.chance(0.5)
            ? PlacedAntenna(
                  Antenna{any_dipole(random_, anywhere_at(random_, setting_.like.radius() + 0.7))})
            : antenna_.at(place);
    const auto link = [&](const PlacedAntenna& from, const PlacedAntenna& to,
                          const Options& options) {
      return sweep_two_ports(body_, from, to, std::array{to.place()}, {&frequency_, 1}, 50, options)
          .value[0][0]
          .matched;
    };
    const Link found = link(antenna_, rx, options_);
    if (!std::isnan(found.path_gain)) {
      const Link back = link(rx, antenna_, tight_);
      expect("link, reversed", std::abs(found.s21 / back.s21 - 1.0), found.rel_err, back.rel_err);
    }
  }

  void check_field() {
    const double surface = setting_.like.radius();
    const std::array points{
        on_sphere(surface - random_.log_uniform(1e-4, 3e-3), random_.log_uniform(1e-3, 0.5), 0.01),
        on_sphere(surface + 3e-4, random_.uniform(-0.3, 0.3), random_.uniform(-0.3, 0.3)),
        anywhere_at(random_, surface * random_.uniform(0, 2))};
    const auto fields = [&](const Options& options) {
      return AntennaPlan(body_, antenna_, frequency_, 1, options).evaluate(points);
    };
    const std::vector<DipoleField> found = fields(options_);
    const std::vector<DipoleField> exact = fields(tight_);
    for (std::size_t p = 0; p < points.size(); ++p) {
      const double larger = std::max(norm_of(exact[p].e), vacuum_impedance * norm_of(exact[p].h));
      if (larger > 1e-9) {
        expect("field", error_of(found[p], exact[p], 1e-3 * larger), found[p].rel_err,
               exact[p].rel_err);
      }
    }
  }

  void check_power() {
    const AntennaPower found = antenna_power(body_, antenna_, frequency_, options_).value;
    const AntennaPower exact = antenna_power(body_, turned_, frequency_, tight_).value;
    for (std::size_t i = 0; i < found.absorbed.size(); ++i) {
      expect("power in a layer",
             std::abs(found.absorbed[i] - exact.absorbed[i]) / std::max(1e-3, exact.absorbed[i]),
             found.rel_err, exact.rel_err);
    }
    expect("balance of power",
           std::abs(std::reduce(found.absorbed.begin(), found.absorbed.end()) + found.ohmic +
                    found.radiated - 1),
           found.rel_err, 0);
  }

  void check_pattern() {
    const std::array theta{random_.uniform(0, pi)};
    const std::array phi{random_.uniform(-pi, pi)};
    const auto far = [&](const Options& options) {
      return radiation_pattern(body_, antenna_, frequency_, theta, phi, options).value[0];
    };
    const FarField found = far(options_);
    const FarField exact = far(tight_);
    expect("pattern",
           std::hypot(std::abs(found.theta - exact.theta), std::abs(found.phi - exact.phi)) /
               std::sqrt(exact.gain()),
           found.rel_err, exact.rel_err);
  }

  void check_exposure() {
    const auto quantity = static_cast<ExposureQuantity>(
        random_.below(2) + (frequency_ > 6e9 && !is_implant() && random_.chance(0.8) ? 2 : 0));
    const auto peak_of = [&](const PlacedAntenna& antenna, const Options& options) {
      return peak_exposure(body_, antenna, frequency_, {&quantity, 1}, options).value[0];
    };
    const ExposurePeak found = peak_of(antenna_, options_);
    const ExposurePeak exact = peak_of(antenna_, tight_);
    expect("peak exposure", std::abs(found.value / exact.value - 1), found.rel_err, exact.rel_err);
    std::vector<Point3> places(20);
    for (Point3& place : places) {
      const double reach = found.side * random_.log_uniform(0.02, 3);
      place = {
          std::abs(found.place.rho + random_.uniform(-reach, reach) / 2),
          found.place.phi + random_.uniform(-reach, reach) / std::max(found.place.rho, found.side),
          found.place.z + random_.uniform(-reach, reach)};
    }
    const ExposureValue best =
        std::ranges::max(exposure_at(body_, antenna_, frequency_, quantity, places, options_).value,
                         {}, &ExposureValue::value);
    expect("peak over other places", std::max(0.0, best.value / found.value - 1), found.rel_err,
           best.rel_err);
  }

  Random random_;
  Tally& tally_;
  Setting setting_;
  AnyBody body_;
  PlacedAntenna antenna_;
  double frequency_;
  PlacedAntenna turned_;
  Options options_;
  Options tight_;
};

}  // namespace
}  // namespace creepwave::testing

int main(int argc, char** argv) {
  return creepwave::testing::Tally::run<creepwave::testing::SphereAntennaTrial>(argc, argv);
}
