// Holds seeded KiCad boards, as they are simplified, to the same boards with all their copper and
// every via.
//
//     kicad_soak SCENARIOS [FIRST_SEED]
//
// A seed gives the same scenario in every run. A single scenario is printed.

#include "soak/tally.hpp"
#include "support/kicad_scenario.hpp"

namespace creepwave::testing {
namespace {

class KicadTrial {
 public:
  KicadTrial(std::uint64_t seed, Tally& tally)
      : random_(seed),
        tally_(tally),
        scenario_(kicad_scenario(random_)),
        body_(random_.chance(0.5) ? AnyBody::none() : AnyBody(named_body("arm"))) {}

  [[nodiscard]] std::string describe() const {
    return fmt::format("{}, fed at {}, {}", scenario_.kind, scenario_.feed,
                       body_.interfaces().empty() ? "in free space" : "on the arm");
  }

  void run() {
    const std::vector<Feedpoint> found =
        feeds_of(kicad_board(scenario_.text, "feed=" + scenario_.feed));
    const std::vector<Feedpoint> whole =
        feeds_of(whole_kicad_board(scenario_.text, scenario_.feed));
    for (std::size_t f = 0; f < found.size(); ++f) {
      const Complex ratio = Complex(found[f].resistance, found[f].reactance) /
                            Complex(whole[f].resistance, whole[f].reactance);
      tally_.expect("Z", std::abs(ratio - 1.0), found[f].rel_err, whole[f].rel_err,
                    board_options.tolerance);
      tally_.expect("efficiency", std::abs(found[f].efficiency / whole[f].efficiency - 1),
                    found[f].efficiency_rel_err, whole[f].efficiency_rel_err,
                    board_options.tolerance);
    }
  }

 private:
  [[nodiscard]] std::vector<Feedpoint> feeds_of(const Board& board) const {
    const PlacedAntenna antenna(board, {});
    return sweep_antenna(body_,
                         body_.interfaces().empty() ? antenna : antenna.at_clearance(body_, 6e-3),
                         std::array{2.2e9, 2.4e9, 2.6e9},
                         {.tolerance = board_options.tolerance, .threads = 1})
        .value.on_body;
  }

  Random random_;
  Tally& tally_;
  KicadScenario scenario_;
  AnyBody body_;
};

}  // namespace
}  // namespace creepwave::testing

int main(int argc, char** argv) {
  return creepwave::testing::Tally::run<creepwave::testing::KicadTrial>(argc, argv);
}
