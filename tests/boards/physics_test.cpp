#include <fmt/format.h>

#include <numeric>

#include "boards/feeds.hpp"

namespace creepwave::testing {
namespace {

TEST(BoardPhysics, ANarrowStripIsAWireOfAQuarterOfItsWidth) {
  Random random(1);
  const AnyBody arm = named_body("arm");
  for (int trial = 0; trial < 3; ++trial) {
    const double length = random.uniform(40, 70);
    const double width = length * random.uniform(0.004, 0.012);
    const double frequency = random.uniform(0.4, 0.52) * speed_of_light / (1e-3 * length);
    const AnyBody body = trial == 0 ? AnyBody::none() : arm;
    const Point3 place{named_body("arm").radius() + random.uniform(6e-3, 12e-3), 0, 0};
    const Wires wire = Wires::straight(LocalAxis::z, 1e-3 * length,
                                       {.radius = 1e-3 * width / 4, .gap = 1e-3 * width});
    const PortPair strip =
        ports_of({{strip_dipole(length, width).board(), place}}, frequency, body)[0][0];
    const PortPair round =
        ports_of({WireAntenna{wire, place}}, frequency, body, antenna_options)[0][0];
    // Their ends and their gaps differ, by about the width over the length.
    EXPECT_LT(std::abs(ohms(strip) / ohms(round) - 1.0), 0.02) << ohms(strip) << ohms(round);
  }
}

TEST(BoardPhysics, ATurnedOrMirroredDrawingIsTheSame) {
  Random random(3);
  for (int kept = 0; kept < 3;) {
    const BoardScenario scenario = board_scenario(random);
    const bool has_substrate = scenario.drawing.text().find("dielectric") != std::string::npos;
    if (!scenario.drawing.has_upright_gap() && has_substrate == (kept == 0)) {
      EXPECT_TRUE(agree(port_of(scenario.drawing.board(), scenario.frequency, board_options),
                        port_of(scenario.drawing.board(random.uniform(0, 2 * pi), kept++ > 0),
                                scenario.frequency, board_options)))
          << scenario.describe();
    }
  }
}

TEST(BoardPhysics, TurningTheBoardIsTurningItsDrawing) {
  BoardDrawing drawing = strip_dipole(50, 2);
  drawing.add_metal(rectangle(1, 20, 12, 25), {0, 0});
  const AnyBody arm = named_body("arm");
  const Point3 place{0.056, 0, 0};
  const PortPair drawn = ports_of({{drawing.board(0.6), place}}, 2.4e9, arm)[0][0];
  EXPECT_TRUE(agree(drawn, ports_of({{drawing.board().turned(0, 0.6), place}}, 2.4e9, arm)[0][0]));
  EXPECT_FALSE(
      agree(drawn, ports_of({{drawing.board().turned(0, 0.6 + pi / 2), place}}, 2.4e9, arm)[0][0]));
}

TEST(BoardPhysics, HowSheetsAreCutPlaysNoPart) {
  Random random(5);
  const double cut = random.uniform(5, 20);
  BoardDrawing whole;
  whole.add_metal(rectangle(-30, -15, 30, 15), {0, 0}, "", {rectangle(-24, -1, 24, 1)});
  BoardDrawing pieces;
  pieces.add_metal({{-30, -15}, {30, -15}, {30, -1}, {cut, -1}, {-30, -cut / 2}}, {0, 0});
  pieces.add_metal(rectangle(-30, -12, cut + 1, -1), {0, 0});
  pieces.add_metal(rectangle(-30, 1, 30, 15), {0, 0});
  pieces.add_metal(rectangle(-30, -4, -24, 1), {0, 0});
  pieces.add_metal(rectangle(24, -1, 30, cut / 2), {0, 0});
  whole.add_gap({15, -1}, {15, 1}, {0, 0}, 2);
  // It reaches over the metal at both ends.
  pieces.add_gap({15, -3}, {15, 1.5}, {0, 0}, 2);
  EXPECT_TRUE(agree(port_of(whole.board(), 2.7e9), port_of(pieces.board(), 2.7e9)));
}

TEST(BoardPhysics, ASubstrateOfAirChangesNothing) {
  const PortPair bare = port_of(strip_dipole(50, 2).board(), 2.6e9);
  for (const char* material : {"air", "eps=1.0001"}) {
    BoardDrawing drawing = strip_dipole(50, 2);
    drawing.add_dielectric(rectangle(-4, -27, 5, 20), {-1.5, 0}, material);
    EXPECT_TRUE(agree(bare, port_of(drawing.board(), 2.6e9))) << material;
  }
}

TEST(BoardPhysics, DielectricsThatAlmostMatchActAsOne) {
  BoardDrawing one = strip_dipole(40, 2);
  one.add_dielectric(rectangle(-4, -21, 4, 21), {-1.6, 0}, "eps=4,tand=0.02");
  BoardDrawing three = strip_dipole(40, 2);
  three.add_dielectric(rectangle(-4, -21, 4, 21), {-1.6, -0.7}, "eps=4.0001,tand=0.02");
  three.add_dielectric(rectangle(-4, -21, 4, 7), {-0.7, 0}, "eps=4,tand=0.02");
  three.add_dielectric(rectangle(-4, 7, 4, 21), {-0.7, 0}, "eps=3.9999,tand=0.02");
  EXPECT_TRUE(agree(port_of(one.board(), 2.6e9), port_of(three.board(), 2.6e9, board_options)));
}

/// The face under the strip has an even bump of charge, which a cell's odd polynomials do not see.
TEST(BoardPhysics, ASymmetricSubstrateIsTheLimitOfALopsidedOne) {
  const auto with_edge = [](double left) {
    BoardDrawing drawing = strip_dipole(40, 2);
    drawing.add_dielectric(rectangle(left, -21, 4, 21), {-1.6, 0}, "eps=4,tand=0.02");
    return port_of(drawing.board(), 2.6e9, board_options);
  };
  // Its own value is that of the finest meshes, whole and cut in two or three, which agree.
  const PortPair even = with_edge(-4);
  EXPECT_LT(std::abs(ohms(even) / Complex(39.50, -33.95) - 1.0), even.rel_err);
  EXPECT_TRUE(agree(even, with_edge(-4.05)));
}

/// The charge is singular at a port's ends, and the current at an upright one's.
TEST(BoardPhysics, TheFirstMeshFollowsTheDetailAtAPort) {
  BoardDrawing stubby;
  stubby.add_metal(rectangle(-1.5, -3, 1.5, -0.05), {0, 0});
  stubby.add_metal(rectangle(-1.5, 0.05, 1.5, 3), {0, 0});
  stubby.add_gap({0, -0.05}, {0, 0.05}, {0, 0}, 3);
  BoardDrawing plates;
  plates.add_metal(rectangle(-8, 0, 8, 8), {0, 0});
  plates.add_metal(rectangle(-8, 0, 8, 8), {3, 3});
  plates.add_gap({0, 0}, {0, 0}, {0, 3}, 0.3);
  const std::array boards{stubby.board(), stubby.board(0.3), strip_dipole(20, 1).board(0.3),
                          plates.board()};
  for (const Board& board : boards) {
    EXPECT_TRUE(agree(port_of(board, 5e9, board_options), port_of(board, 5e9, {.tolerance = 1e-3})))
        << board.to_toml();
  }
}

TEST(BoardPhysics, MetalThatGrazesAPortsCornerDoesNotShortIt) {
  const auto dipole = [](double overlap) {
    BoardDrawing drawing;
    drawing.add_metal(rectangle(-1, 0.05, 1, 26), {0, 0});
    drawing.add_metal({{-1, -26}, {2, -26}, {2, 0.03}, {1.03, 0.03}, {1 - overlap, 0}, {-1, 0}},
                      {0, 0});
    drawing.add_gap({0, 0}, {0, 0.05}, {0, 0}, 2);
    return port_of(drawing.board(), 2.45e9);
  };
  EXPECT_TRUE(agree(dipole(0.002), dipole(0)));
}

TEST(BoardPhysics, WhereSheetsOverlapTheBetterConductorCounts) {
  BoardDrawing drawing;
  drawing.add_metal(rectangle(-1, 1, 1, 25), {0, 0}, "sigma = 100\nthickness = 0.01\n");
  drawing.add_metal(rectangle(-1, 1, 1, 25), {0, 0});
  drawing.add_metal(rectangle(-1, -25, 1, -1), {0, 0});
  drawing.add_gap({0, -1}, {0, 1}, {0, 0}, 2);
  EXPECT_TRUE(agree(port_of(drawing.board(), 2.6e9), port_of(strip_dipole(50, 2).board(), 2.6e9)));
}

TEST(BoardPhysics, ItsWrittenFileIsTheSameBoard) {
  BoardDrawing drawing;
  drawing.add_metal(rectangle(-1, 1, 1, 25), {0, 0});
  drawing.add_metal(rectangle(-1, -25, 1, -1), {0, 0});
  drawing.add_gap({0, -3}, {0, 4}, {0, 0}, 2.5);
  EXPECT_TRUE(agree(port_of(drawing.board(), 2.6e9),
                    port_of(Board::from_toml(drawing.board().to_toml()), 2.6e9)));
}

/// Hammerstad and Jensen (IEEE MTT-S Digest, 1980, p. 407), good to 0.2 %.
double microstrip_capacitance(double u, double permittivity) {
  const double f = 6 + (2 * pi - 6) * std::exp(-std::pow(30.666 / u, 0.7528));
  const double in_air = vacuum_impedance / (2 * pi) * std::log(f / u + std::sqrt(1 + 4 / (u * u)));
  const double a =
      1 + std::log((std::pow(u, 4) + std::pow(u / 52, 2)) / (std::pow(u, 4) + 0.432)) / 49 +
      std::log(1 + std::pow(u / 18.1, 3)) / 18.7;
  const double b = 0.564 * std::pow((permittivity - 0.9) / (permittivity + 3), 0.053);
  return ((permittivity + 1) / 2 + (permittivity - 1) / 2 * std::pow(1 + 10 / u, -a * b)) /
         (speed_of_light * in_air);
}

TEST(BoardPhysics, AMicrostripHasItsCapacitanceForEachMetre) {
  constexpr double frequency = 1e6;
  const auto capacitance = [&](double length) {
    BoardDrawing drawing;
    drawing.add_dielectric(rectangle(-10, -8, 10, length + 8), {0, 0.5}, "eps=4.4");
    drawing.add_metal(rectangle(-10, -8, 10, length + 8), {0, 0});
    drawing.add_metal(rectangle(-0.5, 0, 0.5, length), {0.5, 0.5});
    drawing.add_gap({0, 0}, {0, 0}, {0, 0.5}, 1);
    return -1 / (2 * pi * frequency *
                 sweep_antenna(AnyBody::none(), {drawing.board(), {}}, {&frequency, 1},
                               {.tolerance = 0.1})
                     .value.on_body[0]
                     .reactance);
  };
  EXPECT_NEAR((capacitance(30) - capacitance(10)) / 20e-3 / microstrip_capacitance(2, 4.4), 1,
              5e-3);
}

TEST(BoardPhysics, ARingHasItsSteadyResistanceAndItsInductance) {
  constexpr double radius = 10e-3;
  constexpr double width = 1e-3;
  const Board ring = Board::from_toml(R"(format-version = 1
unit = "mm"
[[metal]]
circle = [0, 0, 10.5]
holes = [{circle = [0, 0, 9.5]}, {rectangle = [9, -0.25, 11, 0.25]}]
z = 0
sigma = 5.8e7
thickness = 0.018
[[port]]
from = [9.9714, -0.25, 0]
to = [9.9714, 0.25, 0]
width = 0.997
)");
  const PortPair port = port_of(ring, 1e4);
  EXPECT_NEAR(port.resistance * 5.8e7 * 18e-6 * width / (2 * pi * radius - 0.5e-3), 1, 0.01);
  // A thin ring, whose section's geometric mean distance is exp(-3/2) of its width.
  EXPECT_NEAR(
      port.inductance / (vacuum_permeability * radius * (std::log(8 * radius / width) - 0.5)), 1,
      0.01);
}

TEST(BoardPhysics, AViaIsARoundWire) {
  BoardDrawing drawing;
  drawing.add_via({0, 0}, {0.5, 25}, 0.5);
  drawing.add_via({0, 0}, {-25, -0.5}, 0.5);
  drawing.add_gap({0, 0}, {0, 0}, {-0.5, 0.5}, 0.4);
  const Wires wire = Wires::straight(LocalAxis::z, 0.05, {.radius = 0.25e-3, .gap = 1e-3});
  const Complex round =
      ohms(ports_of({WireAntenna{wire, {}}}, 2.8e9, AnyBody::none(), antenna_options)[0][0]);
  // The strip between them is thinner than the wire, which adds 0.2 nH, and their ends are closed.
  EXPECT_LT(std::abs(ohms(port_of(drawing.board(), 2.8e9)) - round - Complex(0, 5)), 4) << round;
}

TEST(BoardPhysics, ALoadIsAPortThatItEnds) {
  constexpr double frequency = 2e9;
  const auto with = [](const std::string& parts) {
    BoardDrawing drawing = strip_dipole(30, 2);
    drawing.add_metal(rectangle(-1, 16, 1, 35), {0, 0});
    drawing.add_gap({0, 15}, {0, 16}, {0, 0}, 2, parts);
    return drawing.board();
  };
  const PortMatrix z = ports_of({{with(""), {}}}, frequency);
  const double omega = 2 * pi * frequency;
  const Complex load(20, omega * 8e-9 - 1 / (omega * 2e-12));
  const PortPair loaded = port_of(with("r = 20\nl = \"8nH\"\nc = \"2pF\"\n"), frequency);
  EXPECT_LT(std::abs((ohms(z[0][0]) - ohms(z[0][1]) * ohms(z[1][0]) / (ohms(z[1][1]) + load)) /
                         ohms(loaded) -
                     1.0),
            5e-3);
}

class BoardOnArm : public ::testing::Test {
 protected:
  static constexpr double frequency = 2.4e9;

  static PlacedAntenna dipole() {
    BoardDrawing drawing = strip_dipole(42, 2, 1);
    drawing.add_metal(rectangle(1, 17, 7, 21), {1, 1}, "sigma = 1e5\nthickness = 0.05\n");
    drawing.add_dielectric(rectangle(-3, -22, 8, 22), {0, 1}, "eps=4.4,tand=0.05");
    return {drawing.board(), {0.053, 0, 0}};
  }

  AnyBody arm_ = named_body("arm");
  PlacedAntenna board_ = dipole();
};

TEST_F(BoardOnArm, ThePowersBalance) {
  const AntennaPower power = antenna_power(arm_, board_, frequency, board_options).value;
  const double absorbed = std::reduce(power.absorbed.begin(), power.absorbed.end());
  EXPECT_NEAR(absorbed + power.ohmic + power.radiated, 1, 2e-3);
  const LostPower lost =
      sweep_with_losses(arm_, AntennaArray({board_}), {&frequency, 1}).value.on_body[0];
  EXPECT_NEAR(lost.body, absorbed, lost.error + power.rel_err);
  EXPECT_NEAR((lost.substrate + lost.metal) / power.ohmic, 1, 0.02);
  EXPECT_GT(lost.substrate, 10 * lost.metal);
  EXPECT_GT(lost.metal, 1e-5);
}

/// What it sends to a short wire is what that wire's current draws from its field.
TEST_F(BoardOnArm, ItsFieldIsWhatAnotherAntennaReceives) {
  Random random(7);
  for (int trial = 0; trial < 2; ++trial) {
    const Point3 place{random.uniform(0.06, 0.08), random.uniform(0.3, 2),
                       random.uniform(-0.05, 0.05)};
    const PlacedAntenna probe = WireAntenna{Wires::straight(LocalAxis::z, 2e-3), place};
    const PortMatrix forth = ports_of({board_, probe}, frequency, arm_, board_options);
    const PortMatrix back = ports_of({probe, board_}, frequency, arm_, board_options);
    EXPECT_LT(std::abs(ohms(forth[0][1]) / ohms(back[0][1]) - 1.0), 2e-3);
    // Its moment for 1 A follows from what it radiates in free space.
    const double k = wavenumber(frequency);
    const double moment =
        std::sqrt(6 * pi *
                  ports_of({probe}, frequency, AnyBody::none(), antenna_options)[0][0].resistance /
                  vacuum_impedance) /
        k;
    const DipoleField field =
        AntennaPlan(arm_, board_, frequency, 1, board_options).evaluate({&place, 1})[0];
    const Complex expected =
        -std::conj(field.e[2]) * moment / std::sqrt(2 / forth[0][0].resistance);
    EXPECT_LT(std::abs(ohms(forth[0][1]) / expected - 1.0), 0.01) << expected;
  }
}

/// H jumps across a sheet by its current, and E has no part along a perfect one.
TEST_F(BoardOnArm, ItsFieldMeetsItsMetal) {
  const std::vector<Point3> points{
      {0.054 + 1e-5, 0, -0.008}, {0.054 - 1e-5, 0, -0.008}, {0.054, 0, -0.008}};
  const std::vector<DipoleField> fields =
      AntennaPlan(arm_, board_, frequency, 1, {.tolerance = 0.1}).evaluate(points);
  const std::array<std::array<double, 3>, 2> own{{{0, -0.008, 1e-3}, {0.002, -0.008, 1e-3}}};
  const std::vector<SurfaceCurrent> currents =
      surface_current(arm_, AntennaArray({board_}), 0, frequency, own).value;
  EXPECT_LT(std::abs((fields[0].h[1] - fields[1].h[1]) / currents[0].density[1] - 1.0), 0.03);
  EXPECT_LT(std::abs(fields[0].e[2] / fields[0].e[0]), 0.02);
  EXPECT_TRUE(std::isnan(fields[2].e[0].real()));
  EXPECT_TRUE(std::isnan(currents[1].density[1].real()));
}

TEST_F(BoardOnArm, ASweepGivesWhatItsFrequenciesGiveAlone) {
  std::vector<double> band(41);
  std::ranges::generate(band, [next = 2.19e9]() mutable { return next += 1e7; });
  const AntennaSweep sweep = sweep_antenna(arm_, board_, band, board_options).value;
  for (const std::size_t f : {7, 22}) {
    const Feedpoint alone =
        sweep_antenna(arm_, board_, {&band[f], 1}, board_options).value.on_body[0];
    const Feedpoint& own = sweep.on_body[f];
    EXPECT_LT(std::abs(Complex(own.resistance, own.reactance) /
                           Complex(alone.resistance, alone.reactance) -
                       1.0),
              own.rel_err + alone.rel_err);
    EXPECT_NEAR(own.efficiency / alone.efficiency, 1,
                own.efficiency_rel_err + alone.efficiency_rel_err);
  }
}

}  // namespace
}  // namespace creepwave::testing
