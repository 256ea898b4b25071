// PLACEHOLDER, so that the front ends link.
#include "creepwave/exposure.hpp"
namespace creepwave {
#define NOT_YET \
  { throw InputError("not built yet"); }
std::string_view to_string(ExposureQuantity q) {
  const char* n[]{"sar_1g", "sar_10g", "apd_1cm2", "apd_4cm2"};
  return n[static_cast<int>(q)];
}
std::vector<ExposurePeak> peak_exposure(const Cylinder&, const AnyAntenna&, double,
                                        std::span<const ExposureQuantity>, const Options&) NOT_YET
    void validate_exposure(const Cylinder&, const AnyAntenna&, double,
                           std::span<const ExposureQuantity>) {}
std::vector<ExposureValue> exposure_at(const Cylinder&, const AnyAntenna&, double, ExposureQuantity,
                                       std::span<const Point3>, const Options&) NOT_YET AntennaPower
    antenna_power(const Cylinder&, const AnyAntenna&, double, const Options&) NOT_YET AntennaPower
    dipole_power(const Cylinder&, const Dipole&, double, const Options&) NOT_YET
    double local_sar(const Cylinder&, double, double, const DipoleField&) NOT_YET
}  // namespace creepwave
