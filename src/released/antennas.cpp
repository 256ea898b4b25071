// The forms that take a Cylinder and an AnyAntenna. Each forwards to the one for any body and any
// antenna.

#include <algorithm>

#include "creepwave/exposure.hpp"
#include "creepwave/pattern.hpp"
#include "creepwave/pulse.hpp"
#include "materials/sar_weights.hpp"

namespace creepwave {
namespace {

/// These forms leave the warnings of materials and of shapes to their owners.
std::vector<std::string> placement_warnings(const std::vector<ModelWarning>& warnings) {
  std::vector<std::string> texts;
  for (const ModelWarning& warning : warnings) {
    if (warning.subject() == ModelWarning::Subject::placement &&
        std::ranges::count(texts, warning.text()) == 0) {
      texts.push_back(warning.text());
    }
  }
  return texts;
}

}  // namespace

PlacedAntenna::PlacedAntenna(const AnyAntenna& antenna)
    : PlacedAntenna(std::visit([](const auto& own) { return PlacedAntenna(own); }, antenna)) {}

std::vector<std::string> validate_antenna(const Cylinder& body, const AnyAntenna& antenna,
                                          double frequency) {
  return placement_warnings(validate_antenna(AnyBody(body), antenna, frequency));
}

AntennaSweep sweep_antenna(const Cylinder& body, const WireAntenna& antenna,
                           std::span<const double> frequencies, const Options& options) {
  return sweep_antenna(AnyBody(body), antenna, frequencies, options).value;
}

std::vector<std::vector<TwoPort>> sweep_two_ports(const Cylinder& body, const AnyAntenna& tx,
                                                  const AnyAntenna& rx,
                                                  std::span<const Point3> places,
                                                  std::span<const double> frequencies, double z0,
                                                  const Options& options) {
  return sweep_two_ports(AnyBody(body), tx, rx, places, frequencies, z0, options).value;
}

AntennaPlan::AntennaPlan(const Cylinder& body, const AnyAntenna& antenna, double frequency,
                         double power, const Options& options)
    : AntennaPlan(AnyBody(body), antenna, frequency, power, options) {}

DipolePlan::DipolePlan(const Cylinder& body, const Dipole& dipole, double frequency,
                       const Options& options)
    : DipolePlan(AnyBody(body), dipole, frequency, options) {}

void validate_dipole(const Cylinder& body, const Dipole& dipole, double frequency,
                     std::span<const Point3> points, const Options& options) {
  validate_dipole(AnyBody(body), dipole, frequency, points, options);
}

std::vector<FarField> radiation_pattern(const Cylinder& body, const AnyAntenna& antenna,
                                        double frequency, std::span<const double> thetas,
                                        std::span<const double> phis, const Options& options) {
  return radiation_pattern(AnyBody(body), antenna, frequency, thetas, phis, options).value;
}

void validate_pattern(const Cylinder& body, const AnyAntenna& antenna, double frequency,
                      std::span<const double> thetas, std::span<const double> phis,
                      const Options& options) {
  validate_pattern(AnyBody(body), antenna, frequency, thetas, phis, options);
}

std::vector<Pulse> pulses(const Cylinder& body, const AnyAntenna& tx, const AnyAntenna& rx,
                          std::span<const Point3> places, const PulseBand& band, double z0,
                          const Options& options) {
  return pulses(AnyBody(body), tx, rx, places, band, z0, options).value;
}

std::vector<std::string> validate_pulses(const Cylinder& body, const AnyAntenna& tx,
                                         const AnyAntenna& rx, std::span<const Point3> places,
                                         const PulseBand& band, double z0, const Options& options) {
  return placement_warnings(validate_pulses(AnyBody(body), tx, rx, places, band, z0, options));
}

std::vector<ExposurePeak> peak_exposure(const Cylinder& body, const AnyAntenna& antenna,
                                        double frequency,
                                        std::span<const ExposureQuantity> quantities,
                                        const Options& options) {
  return peak_exposure(AnyBody(body), antenna, frequency, quantities, options).value;
}

void validate_exposure(const Cylinder& body, const AnyAntenna& antenna, double frequency,
                       std::span<const ExposureQuantity> quantities) {
  validate_exposure(AnyBody(body), antenna, frequency, quantities);
}

std::vector<ExposureValue> exposure_at(const Cylinder& body, const AnyAntenna& antenna,
                                       double frequency, ExposureQuantity quantity,
                                       std::span<const Point3> places, const Options& options) {
  return exposure_at(AnyBody(body), antenna, frequency, quantity, places, options).value;
}

AntennaPower antenna_power(const Cylinder& body, const AnyAntenna& antenna, double frequency,
                           const Options& options) {
  return antenna_power(AnyBody(body), antenna, frequency, options).value;
}

AntennaPower dipole_power(const Cylinder& body, const Dipole& dipole, double frequency,
                          const Options& options) {
  return dipole_power(AnyBody(body), dipole, frequency, options).value;
}

double local_sar(const Cylinder& body, double frequency, double rho, const DipoleField& field) {
  return local_sar(body.material_of(body.region_at(rho)), frequency, field);
}

}  // namespace creepwave
