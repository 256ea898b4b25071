#include <fmt/format.h>

#include "bodies/cylinder/methods/unit_field.hpp"
#include "bodies/layering.hpp"
#include "creepwave/power.hpp"
#include "materials/sar_weights.hpp"
#include "numeric/dual.hpp"

namespace creepwave {
namespace {

/// The SAR of a unit axial field, and of a unit transverse one.
struct SarFactors {
  double axial = 0;
  double transverse = 0;
};

SarFactors sar_factors(const Material& material, Polarisation polarisation, double frequency) {
  const auto [electric, magnetic] = sar_weights(material, frequency);
  return polarisation == Polarisation::ez ? SarFactors{electric, magnetic}
                                          : SarFactors{magnetic, electric};
}

double sar_from(const SarFactors& factors, const Cylinder& body, Polarisation polarisation,
                double rho, const FieldValue& field) {
  if (factors.axial == 0 && factors.transverse == 0) {
    return 0;
  }
  if (factors.transverse > 0 && lacks_transverse(field)) {
    const bool electric = polarisation == Polarisation::ez;
    // Where the axial field is zero so is the rest, except for Ez on a conductor.
    if (field.axial != 0.0 ||
        (electric && body.core().is_perfect_conductor() &&
         rho <= body.interfaces().back() + interface_rounding * body.radius())) {
      throw InputError(fmt::format(
          "the SAR of an {} field in {} needs the transverse components, and this value has none; "
          "compute it with Options::components",
          electric ? "Ez" : "Hz", body.material_of(body.region_at(rho)).name()));
    }
  }
  return factors.axial * norm_of(field.axial) +
         factors.transverse * (norm_of(field.radial) + norm_of(field.azimuthal));
}

}  // namespace

double specific_absorption_rate(const Cylinder& body, Polarisation polarisation, double frequency,
                                double rho, const FieldValue& field) {
  return sar_from(sar_factors(body.material_of(body.region_at(rho)), polarisation, frequency), body,
                  polarisation, rho, field);
}

void specific_absorption_rates(const Cylinder& body, Polarisation polarisation, double frequency,
                               std::span<const Point> points, std::span<const FieldValue> fields,
                               std::span<double> rates) {
  if (fields.size() != points.size() || rates.size() != points.size()) {
    throw InputError(fmt::format("{} points, but {} fields and room for {} rates", points.size(),
                                 fields.size(), rates.size()));
  }
  std::vector<std::optional<SarFactors>> by_region(body.interfaces().size() + 1);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::size_t region = body.region_at(points[i].rho);
    std::optional<SarFactors>& factors = by_region[region];
    if (!factors) {
      factors = sar_factors(body.material_of(region), polarisation, frequency);
    }
    rates[i] = sar_from(*factors, body, polarisation, points[i].rho, fields[i]);
  }
}

}  // namespace creepwave
