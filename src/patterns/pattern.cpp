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
void round_nulls(double tolerance, double floor, FarField& field) {
  const double size = std::max(std::sqrt(field.gain()), floor);
  for (Complex* part : {&field.theta, &field.phi}) {
    if (std::abs(*part) < 0.1 * tolerance * floor) {
      field.rel_err += std::abs(*part) / size;
      *part = 0;
    }
  }
}

/// The far fields of some antennas together.
struct FarSums {
  std::vector<FarField> fields;
  /// Of the antennas' own sizes, and of their absolute errors.
  std::vector<double> sizes;
  std::vector<double> errors;

  /// The currents of `job` play no part.
  FarSums(const BodyResponse& body, const DrivenArray& driven,
          std::vector<Complex> DrivenCurrents::*part, FarFieldJob job)
      : fields(job.thetas.size() * job.phis.size()), sizes(fields.size()), errors(fields.size()) {
    for (const DrivenCurrents& antenna : driven.antennas) {
      job.currents = antenna.set();
      job.moments = antenna.*part;
      if (std::ranges::count(job.moments, 0.0) == std::ssize(job.moments)) {
        continue;
      }
      const std::vector<FarField> own = body.far_fields(job);
      for (std::size_t i = 0; i < own.size(); ++i) {
        const double size = std::sqrt(own[i].gain());
        fields[i].theta += own[i].theta;
        fields[i].phi += own[i].phi;
        sizes[i] += size;
        errors[i] += own[i].rel_err * std::max(size, job.floor);
      }
    }
  }
};

std::vector<FarField> pattern_of(const BodyResponse& body, const DrivenArray& driven,
                                 std::span<const double> thetas, std::span<const double> phis,
                                 double wanted, bool has_mesh) {
  const bool are_several = driven.antennas.size() > 1;
  const double least = has_mesh ? mesh_pattern_floor : floor_share;
  const double tolerance = wanted / (are_several ? 4e3 : has_mesh ? 64 : 2);
  FarSums sums(body, driven, &DrivenCurrents::moments,
               {{}, {}, thetas, phis, std::max(1e-12, tolerance), least});
  // Only its size matters.
  const FarSums changes(body, driven, &DrivenCurrents::change,
                        {{}, {}, thetas, phis, 0.1, tolerance * least});
  for (std::size_t i = 0; i < sums.fields.size(); ++i) {
    FarField& field = sums.fields[i];
    const double size = std::sqrt(field.gain());
    const double floor = std::max(least, are_several ? lesser_field_share * sums.sizes[i] : 0);
    const double error = std::sqrt(changes.fields[i].gain()) + changes.errors[i];
    // The change has nulls of its own, where the error need have none.
    field.rel_err = sums.errors[i] / std::max(size, floor) +
                    std::max(error / std::max(size - error, floor), driven.change_size);
    if (driven.has_change()) {
      round_nulls(wanted, floor, field);
    }
    field.rel_err =
        or_unknown(field.rel_err + (driven.scale_error + driven.phase_error) * (1 + field.rel_err));
  }
  return std::move(sums.fields);
}

std::vector<ModelWarning> check_pattern(const AnyBody& body, const AntennaArray& array,
                                        double frequency, std::span<const double> thetas,
                                        std::span<const double> phis, const Options& options) {
  check_options(options, array.antennas());
  std::vector<ModelWarning> warnings = validate_antenna(body, array, frequency);
  const auto response = shape_of(body).response(frequency, {});
  for (const PlacedAntenna& antenna : array.antennas()) {
    response->check_directions(antenna.place(), thetas);
  }
  if (!std::ranges::all_of(phis, [](double phi) { return std::isfinite(phi); })) {
    throw InputError("a direction's phi is not finite");
  }
  return warnings;
}

}  // namespace

std::vector<ModelWarning> validate_pattern(const AnyBody& body, const PlacedAntenna& antenna,
                                           double frequency, std::span<const double> thetas,
                                           std::span<const double> phis, const Options& options) {
  return check_pattern(body, AntennaArray({antenna}), frequency, thetas, phis, options);
}

WithWarnings<std::vector<FarField>> radiation_pattern(
    const AnyBody& body, const PlacedAntenna& antenna, double frequency,
    std::span<const double> thetas, std::span<const double> phis, const Options& options) {
  return radiation_pattern(body, AntennaArray({antenna}), frequency, thetas, phis, options);
}

WithWarnings<std::vector<FarField>> radiation_pattern(const AnyBody& body,
                                                      const AntennaArray& array, double frequency,
                                                      std::span<const double> thetas,
                                                      std::span<const double> phis,
                                                      const Options& options) {
  WithWarnings<std::vector<FarField>> found{
      {}, check_pattern(body, array, frequency, thetas, phis, options)};
  if (thetas.empty() || phis.empty()) {
    return found;
  }
  const auto response = shape_of(body).response(frequency, without_method(options));
  const ArrayDriver driver(*response, array, options.tolerance);
  const Retries retries = driver.has_mesh() ? Retries{tightest_mesh_pattern, 4}
                                            : Retries{1e-12, array.ports() > 1 ? 4 : 1};
  found.value = meet_tolerance(
      thetas.size() * phis.size(), options.tolerance, retries,
      [&](std::span<const std::size_t> pending, double own) {
        return picked<FarField>(pattern_of(*response, driver.drive(own, from_afar(shape_of(body))),
                                           thetas, phis, options.tolerance, driver.has_mesh()),
                                pending);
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
