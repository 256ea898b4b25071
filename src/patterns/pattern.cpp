#include "creepwave/pattern.hpp"

#include <algorithm>

#include "antennas/driven_antenna.hpp"
#include "bodies/cylinder/methods/far/far_field.hpp"
#include "bodies/cylinder/methods/far/slant.hpp"
#include "bodies/cylinder/plans/frame.hpp"

namespace creepwave {
namespace {

/// -120 dBi. Wires' currents are symmetric only to their rounding, which fills an exact null.
constexpr double wire_pattern_floor = 1e-6;
/// More is not to be had from a mesh.
constexpr double tightest_wire_pattern = 1e-5;

std::vector<FarField> pattern_of(const TunedCylinder& body, const DrivenAntenna& antenna,
                                 std::span<const double> thetas, std::span<const double> phis,
                                 const Options& options) {
  std::vector<SplitConstant> angles;
  angles.reserve(phis.size());
  for (const double phi : phis) {
    angles.push_back(angle_between(phi, antenna.place.phi));
  }
  const bool has_mesh = !antenna.change.empty();
  const double floor = has_mesh ? wire_pattern_floor : floor_share;
  const auto fields_of = [&](const Currents& currents, double tolerance, double least) {
    return far_fields(
        {body, currents, antenna.place.z, thetas, angles, tolerance, least, options.threads});
  };
  const double tolerance = options.tolerance / (has_mesh ? 64 : 2);
  std::vector<FarField> fields = fields_of(antenna.currents, tolerance, floor);
  if (has_mesh) {
    // Only its size matters.
    const double least = tolerance * floor;
    const std::vector<FarField> changes =
        fields_of({antenna.currents.kind, antenna.currents.elements, antenna.change}, 0.1, least);
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const double size = std::sqrt(changes[i].gain());
      const double error = size + changes[i].rel_err * (size + least);
      // The change has nulls of its own, where the error need have none.
      fields[i].rel_err += std::max(error / std::max(std::sqrt(fields[i].gain()) - error, floor),
                                    antenna.change_size);
    }
  }
  for (FarField& field : fields) {
    field.rel_err += antenna.scale_error * (1 + field.rel_err);
    field.rel_err = field.rel_err >= 0 ? field.rel_err : HUGE_VAL;
  }
  return fields;
}

}  // namespace

void validate_pattern(const Cylinder& body, const AnyAntenna& antenna, double frequency,
                      std::span<const double> thetas, std::span<const double> phis,
                      const Options& options) {
  check_options(options);
  static_cast<void>(validate_antenna(body, antenna, frequency));
  const TunedCylinder tuned(body, frequency);
  check_height(tuned, position_of(antenna).z, "the antenna");
  double widest = least_theta;
  for (const double theta : thetas) {
    check_theta(theta, "an infinite cylinder has no far field");
    widest = std::sin(theta) > std::sin(widest) ? theta : widest;
  }
  static_cast<void>(orders_at_angle(tuned, widest, extended_log_accuracy));
  if (!std::ranges::all_of(phis, [](double phi) { return std::isfinite(phi); })) {
    throw InputError("a direction's phi is not finite");
  }
}

std::vector<FarField> radiation_pattern(const Cylinder& body, const AnyAntenna& antenna,
                                        double frequency, std::span<const double> thetas,
                                        std::span<const double> phis, const Options& options) {
  validate_pattern(body, antenna, frequency, thetas, phis, options);
  if (thetas.empty() || phis.empty()) {
    return {};
  }
  const TunedCylinder tuned(body, frequency);
  Options drive{.tolerance = options.tolerance, .threads = options.threads};
  const auto solve = [&] {
    return pattern_of(tuned, drive_antenna(body, antenna, frequency, drive), thetas, phis, options);
  };
  std::vector<FarField> fields = solve();
  // Beside a null the currents' error is magnified, so they are found again.
  while (std::holds_alternative<WireAntenna>(antenna) && drive.tolerance > tightest_wire_pattern) {
    const double worst = std::ranges::max(fields, {}, &FarField::rel_err).rel_err;
    if (worst <= options.tolerance) {
      break;
    }
    drive.tolerance =
        std::max(tightest_wire_pattern, drive.tolerance * options.tolerance / (3 * worst));
    const std::vector<FarField> again = solve();
    for (std::size_t i = 0; i < fields.size(); ++i) {
      fields[i] = again[i].rel_err < fields[i].rel_err ? again[i] : fields[i];
    }
  }
  return fields;
}

}  // namespace creepwave
