// Runs seeded boards beside a body. Each result at the default tolerance is checked against a finer
// solution of the board's mirror image, which has other cells. In free space that is also turned.
//
//     board_soak SCENARIOS [FIRST_SEED]
//
// A seed gives the same scenario in every run. A single scenario is printed.

#include <numeric>

#include "soak/tally.hpp"
#include "support/board_scenario.hpp"

namespace creepwave::testing {
namespace {

constexpr Options usual{.tolerance = 5e-2, .threads = 1};
constexpr Options tight{.tolerance = 1.2e-2, .threads = 1};

double distance_of(const std::array<Complex, 3>& a, const std::array<Complex, 3>& b = {}) {
  return std::hypot(std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2]));
}

class BoardTrial {
 public:
  BoardTrial(std::uint64_t seed, Tally& tally)
      : random_(seed),
        tally_(tally),
        scenario_(board_scenario(random_)),
        body_(random_.below(3) == 0 ? AnyBody::none() : AnyBody(named_body(scenario_.body))),
        angle_(body_.interfaces().empty() && !scenario_.drawing.has_upright_gap()
                   ? random_.uniform(0, 2 * pi)
                   : 0),
        antennas_{placed(scenario_.drawing.board()),
                  placed(scenario_.drawing.board(angle_, true))} {}

  [[nodiscard]] std::string describe() const { return scenario_.describe(); }

  void run() {
    check_feed();
    const std::size_t choice = body_.interfaces().empty() ? 0 : random_.below(6);
    if (choice == 1) {
      check_link();
    } else if (choice == 2) {
      check_field();
    } else if (choice == 3) {
      check_power();
    } else if (choice == 4) {
      check_exposure();
    }
  }

 private:
  [[nodiscard]] PlacedAntenna placed(const Board& board) const {
    const PlacedAntenna antenna(board, {});
    return body_.interfaces().empty() ? antenna : antenna.at_clearance(body_, scenario_.clearance);
  }

  /// `solve(antenna, side, options)`, with a side of -1 for the mirror image.
  template <class Solve>
  [[nodiscard]] auto both(const Solve& solve) const {
    return std::array{solve(antennas_[0], 1.0, usual), solve(antennas_[1], -1.0, tight)};
  }

  void expect(const std::string& what, double difference, double rel_err, double other) {
    tally_.expect(what, difference, rel_err, other, usual.tolerance);
  }

  void check_feed() {
    const auto [found, exact] = both([&](const PlacedAntenna& antenna, double /*side*/,
                                         const Options& options) {
      return sweep_with_losses(body_, AntennaArray({antenna}), {&scenario_.frequency, 1}, options)
          .value;
    });
    const Feedpoint& own = found.ports[0].on_body[0];
    const Feedpoint& twin = exact.ports[0].on_body[0];
    expect(
        "Z",
        std::abs(Complex(own.resistance, own.reactance) / Complex(twin.resistance, twin.reactance) -
                 1.0),
        own.rel_err, twin.rel_err);
    expect("efficiency", std::abs(own.efficiency / twin.efficiency - 1), own.efficiency_rel_err,
           twin.efficiency_rel_err);
    double most = 0;
    for (const auto share : {&LostPower::body, &LostPower::substrate, &LostPower::metal}) {
      most = std::max(most, std::abs(found.on_body[0].*share - exact.on_body[0].*share));
    }
    expect("share of a loss", most, found.on_body[0].error, exact.on_body[0].error);
    const auto [ports, twins] =
        both([&](const PlacedAntenna& antenna, double /*side*/, const Options& options) {
          return sweep_network(body_, AntennaArray({antenna}), {&scenario_.frequency, 1}, options,
                               false)
              .value[0][0][0];
        });
    expect("R", std::abs(ports.resistance / twins.resistance - 1), ports.r_rel_err,
           twins.r_rel_err);
  }

  void check_link() {
    const Point3 place{body_.interfaces().front() + 5e-3, random_.uniform(0.8, pi),
                       random_.uniform(0.05, 0.2)};
    const auto [found, exact] =
        both([&](const PlacedAntenna& antenna, double side, Options options) {
          const Point3 own{place.rho, side * place.phi, place.z};
          options.tolerance = std::max(options.tolerance, 2e-2);
          return sweep_two_ports(body_, antenna, PlacedAntenna::parse("electric-rho").at(own),
                                 {&own, 1}, {&scenario_.frequency, 1}, 50.0, options)
              .value[0][0]
              .matched;
        });
    expect("link", std::abs(found.s21 / exact.s21 - 1.0), found.rel_err, exact.rel_err);
  }

  void check_field() {
    const double radius = body_.interfaces().front();
    std::vector<Point3> points;
    for (const double height :
         {-random_.uniform(0.1, 2), random_.uniform(0.2, 0.8), random_.uniform(2.5, 5)}) {
      points.push_back({radius + height * scenario_.clearance,
                        random_.uniform(-0.01, 0.01) / radius, random_.uniform(-0.01, 0.01)});
    }
    const auto [found, exact] =
        both([&](const PlacedAntenna& antenna, double side, Options options) {
          std::vector<Point3> own = points;
          for (Point3& point : own) {
            point.phi *= side;
          }
          options.tolerance = std::max(options.tolerance, 2e-2);
          std::vector<DipoleField> fields =
              AntennaPlan(body_, antenna, scenario_.frequency, 1, options).evaluate(own);
          for (DipoleField& field : fields) {
            field.e[1] *= side;
            field.h = {side * field.h[0], field.h[1], side * field.h[2]};
          }
          return fields;
        });
    for (std::size_t p = 0; p < points.size(); ++p) {
      for (const auto part : {&DipoleField::e, &DipoleField::h}) {
        if (const double size = distance_of(exact[p].*part); !std::isnan(size)) {
          expect("field", distance_of(found[p].*part, exact[p].*part) / size, found[p].rel_err,
                 exact[p].rel_err);
        }
      }
    }
  }

  void check_power() {
    const AntennaPower found = antenna_power(body_, antennas_[0], scenario_.frequency, usual).value;
    const double sum = std::reduce(found.absorbed.begin(), found.absorbed.end());
    expect("balance of power", std::abs(sum + found.ohmic + found.radiated - 1), found.rel_err, 0);
  }

  void check_exposure() {
    const auto [found, exact] =
        both([&](const PlacedAntenna& antenna, double /*side*/, Options options) {
          options.tolerance = std::max(options.tolerance, 2e-2);
          return peak_exposure(body_, antenna, scenario_.frequency,
                               std::array{ExposureQuantity::sar_10g}, options)
              .value[0];
        });
    expect("SAR", std::abs(found.value / exact.value - 1), found.rel_err, exact.rel_err);
  }

  Random random_;
  Tally& tally_;
  BoardScenario scenario_;
  AnyBody body_;
  double angle_;
  std::array<PlacedAntenna, 2> antennas_;
};

}  // namespace
}  // namespace creepwave::testing

int main(int argc, char** argv) {
  return creepwave::testing::Tally::run<creepwave::testing::BoardTrial>(argc, argv);
}
