#pragma once

#include <array>
#include <string>
#include <string_view>

#include "support/dipole_scenario.hpp"

namespace creepwave::testing {

enum class Check : std::uint8_t {
  tighter,
  series,
  watson,
  extended,
  company,
  reciprocity,
  link,
  arb
};

inline constexpr std::array<std::string_view, 8> check_names{
    "`auto`, tighter",  "`series`",    "`watson`", "`extended`",
    "In other company", "Reciprocity", "Links",    "Arb"};

/// The counts of one regime.
struct Tally {
  std::size_t values = 0;
  std::size_t missed = 0;
  std::size_t given_up = 0;
  std::array<std::size_t, check_names.size()> checks{};
  std::size_t past_arb = 0;
  std::size_t faults = 0;
  double worst_ratio = 0;
  double slowest = 0;
  std::uint64_t slowest_seed = 0;
};

/// One scenario under test, and where its findings go.
struct Trial {
  std::uint64_t seed;
  const DipoleScenario& scenario;
  double tolerance;
  Tally& tally;
  mutable std::size_t printed = 0;

  void fault(const std::string& what, const std::string& command) const;
  /// Counts a comparison, and says whether the error is within what the estimates allow.
  [[nodiscard]] bool holds(Check check, double error, double allowed) const;
};

/// Evaluates the scenario by `auto`, checks it by other means, and returns the tighter values.
/// `arb_work` is the budget of `arb_dipole`, or 0.
std::vector<DipoleField> check_fields(const Trial& trial, Random& random, double arb_work);

/// Links from the scenario's dipole to its first few points, where it makes `fields`.
void check_links(const Trial& trial, Random& random, const std::vector<DipoleField>& fields);

inline constexpr double tight_tolerance = 1e-9;

/// `tight_tolerance`, or a thirtieth of the trial's where double-double would take seconds.
double reference_tolerance(const Trial& trial);

/// The least tolerance that is promised for dipoles.
inline constexpr double promised_tolerance = 1e-8;

/// E . J - H . M for a unit dipole in a field.
Complex reaction_on(const Dipole& dipole, const DipoleField& field);

}  // namespace creepwave::testing
