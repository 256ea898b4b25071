#include "support/arb_dipole.hpp"

#include <gtest/gtest.h>

#include "support/dipole_scenario.hpp"
#include "support/reference_table.hpp"

namespace creepwave::testing {
namespace {

TEST(ArbDipole, AgreesWithTheReferenceTable) {
  const std::vector<DipoleCase> cases = read_dipole_reference("dipoles");
  // An electric dipole seen from inside a layered body, and a magnetic one from outside.
  for (const auto& [c, i] : {std::pair(12, 3), std::pair(28, 0)}) {
    const DipoleCase& entry = cases[c];
    const auto within = [&, point = entry.points[i]](double work) {
      return arb_dipole(entry.body, entry.dipole, entry.frequency, point, work);
    };
    const std::optional<DipoleField> field = within(1e6);
    EXPECT_LT(field ? error_of(*field, entry.fields[i], 0) : HUGE_VAL, 1e-11) << c;
    EXPECT_FALSE(within(1e3)) << c;
  }
}

}  // namespace
}  // namespace creepwave::testing
