// Runs seeded maps of an antenna's field, and checks some points of each against the same
// points alone, at a tighter tolerance.
//
//     map_soak SCENARIOS [FIRST_SEED]

#include <fmt/format.h>

#include <array>

#include "soak/tally.hpp"
#include "support/dipole_scenario.hpp"
#include "support/map_scenario.hpp"

namespace creepwave::testing {
namespace {

class MapTrial {
 public:
  MapTrial(std::uint64_t seed, Tally& tally)
      : random_(seed),
        tally_(tally),
        is_wire_(seed % 3 != 0),
        scenario_(scenario_of(seed)),
        kind_(random_.below(names.size())),
        tolerance_(random_.log_uniform(is_wire_ ? 1e-3 : 1e-8, 1e-2)) {}

  [[nodiscard]] std::string describe() const {
    return fmt::format("{} --tol {}: {}", scenario_.describe(), tolerance_, names[kind_]);
  }

  void run() {
    const std::vector<Point3> points =
        map_points(random_, scenario_, static_cast<MapKind>(kind_), 30);
    for (const MapError& error : errors_of_map(random_, scenario_, points, tolerance_)) {
      tally_.expect(names[kind_], error.difference, error.rel_err, error.other, tolerance_);
    }
  }

 private:
  AntennaScenario scenario_of(std::uint64_t seed) {
    if (is_wire_) {
      return wire_scenario(random_, tissue_body(random_));
    }
    if (seed % 9 != 0) {
      return point_scenario(random_, tissue_body(random_), seed % 2 == 0);
    }
    // Between two interfaces, whose orders fall at different rates.
    const Dipole dipole = any_dipole(random_, {random_.uniform(0.013, 0.036), 0, 0});
    return {named_body("arm"), random_.log_uniform(4e8, 1e10), Antenna{dipole, 1e-3},
            describe_kind(dipole)};
  }

  static constexpr std::array names{"map over the skin", "map along the axis", "map of a section"};

  Random random_;
  Tally& tally_;
  bool is_wire_;
  AntennaScenario scenario_;
  std::size_t kind_;
  double tolerance_;
};

}  // namespace
}  // namespace creepwave::testing

int main(int argc, char** argv) {
  return creepwave::testing::Tally::run<creepwave::testing::MapTrial>(argc, argv);
}
