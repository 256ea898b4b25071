#include "creepwave/pattern.hpp"

#include <algorithm>

#include "bodies/warnings.hpp"
#include "network/drive.hpp"

namespace creepwave {
namespace {

/// -120 dBi. A mesh's currents are symmetric only to their rounding, which fills an exact null.
constexpr double mesh_pattern_floor = 1e-6;
/// More is not to be had from a mesh.
constexpr double tightest_mesh_pattern = 1e-5;

/// Takes that rounding out of either polarisation.
void round_nulls(double tolerance, FarField& field) {
  const double size = std::max(std::sqrt(field.gain()), mesh_pattern_floor);
  for (Complex* part : {&field.theta, &field.phi}) {
    if (std::abs(*part) < 0.1 * tolerance * mesh_pattern_floor) {
      field.rel_err += std::abs(*part) / size;
      *part = 0;
    }
  }
}

std::vector<FarField> pattern_of(const BodyResponse& body, const DrivenCurrents& antenna,
                                 std::span<const double> thetas, std::span<const double> phis,
                                 double wanted) {
  const bool has_mesh = !antenna.change.empty();
  const double floor = has_mesh ? mesh_pattern_floor : floor_share;
  const double tolerance = wanted / (has_mesh ? 64 : 2);
  std::vector<FarField> fields =
      body.far_fields({antenna.set(), antenna.moments, thetas, phis, tolerance, floor});
  if (has_mesh) {
    // Only its size matters.
    const double least = tolerance * floor;
    const std::vector<FarField> changes =
        body.far_fields({antenna.set(), antenna.change, thetas, phis, 0.1, least});
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const double size = std::sqrt(changes[i].gain());
      const double error = size + changes[i].rel_err * (size + least);
      // The change has nulls of its own, where the error need have none.
      fields[i].rel_err += std::max(error / std::max(std::sqrt(fields[i].gain()) - error, floor),
                                    antenna.change_size);
      round_nulls(wanted, fields[i]);
    }
  }
  for (FarField& field : fields) {
    field.rel_err = or_unknown(field.rel_err + antenna.scale_error * (1 + field.rel_err));
  }
  return fields;
}

}  // namespace

std::vector<ModelWarning> validate_pattern(const AnyBody& body, const PlacedAntenna& antenna,
                                           double frequency, std::span<const double> thetas,
                                           std::span<const double> phis, const Options& options) {
  check_options(options);
  std::vector<ModelWarning> warnings = validate_antenna(body, antenna, frequency);
  shape_of(body).response(frequency, {})->check_directions(antenna.place(), thetas);
  if (!std::ranges::all_of(phis, [](double phi) { return std::isfinite(phi); })) {
    throw InputError("a direction's phi is not finite");
  }
  return warnings;
}

WithWarnings<std::vector<FarField>> radiation_pattern(
    const AnyBody& body, const PlacedAntenna& antenna, double frequency,
    std::span<const double> thetas, std::span<const double> phis, const Options& options) {
  WithWarnings<std::vector<FarField>> found{
      {}, validate_pattern(body, antenna, frequency, thetas, phis, options)};
  if (thetas.empty() || phis.empty()) {
    return found;
  }
  const auto response = shape_of(body).response(frequency, without_method(options));
  found.value = meet_tolerance(
      thetas.size() * phis.size(), options.tolerance,
      {tightest_mesh_pattern, traits_of(antenna).has_mesh ? 4 : 1},
      [&](std::span<const std::size_t> pending, double own) {
        const std::vector<FarField> fields = pattern_of(
            *response, drive_antenna(*response, antenna, own), thetas, phis, options.tolerance);
        return picked<FarField>(fields, pending);
      },
      [](const FarField& field) { return field.rel_err; });
  if (std::ranges::any_of(found.value,
                          [](const FarField& field) { return field.gain() < 1e-30; })) {
    found.warnings.emplace_back(
        ModelWarning::Subject::values, "null",
        "a gain is -inf or below -300 dBi, as at a null of symmetry, where the antenna sends "
        "nothing that way; turn it or choose other directions");
  }
  return found;
}

}  // namespace creepwave
