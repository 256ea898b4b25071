#include "bodies/cylinder/methods/axial/extended_axial_integral.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/axial/extended_axial_integral.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/methods/axial/axial_integral-inl.hpp"
#include "bodies/cylinder/methods/radiation/radiation-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

void axial_in_double_double(const DipoleJob& job, const std::optional<SpectralWindow>& window,
                            std::span<UnitDipoleField> fields) {
  AxialIntegral<DoubleDouble<Wide>>(job, window).run(fields);
}

RadiationIntegral radiated_in_double_double(const RadiationJob& job) {
  return Radiation<DoubleDouble<Wide>>(job).integrate();
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(axial_in_double_double);
HWY_EXPORT(radiated_in_double_double);

void integrate_axial_extended(const DipoleJob& job, const std::optional<SpectralWindow>& window,
                              std::span<UnitDipoleField> fields) {
  HWY_DYNAMIC_DISPATCH(axial_in_double_double)(job, window, fields);
}

RadiationIntegral radiated_extended(const RadiationJob& job) {
  return HWY_DYNAMIC_DISPATCH(radiated_in_double_double)(job);
}

}  // namespace creepwave
#endif
