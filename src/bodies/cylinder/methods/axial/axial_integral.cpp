#include "bodies/cylinder/methods/axial/axial_integral.hpp"

#include "bodies/cylinder/methods/axial/extended_axial_integral.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/axial/axial_integral.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/methods/axial/axial_integral-inl.hpp"
#include "bodies/cylinder/methods/axial/ring_integral-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

void axial_standard(const DipoleJob& job, const std::optional<SpectralWindow>& window,
                    std::span<UnitDipoleField> fields) {
  AxialIntegral<Wide>(job, window).run(fields);
}

void rings_standard(const DipoleJob& job, const std::optional<SpectralWindow>& window,
                    std::span<UnitDipoleField> fields) {
  RingIntegral(job, window).run(fields);
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(axial_standard);
HWY_EXPORT(rings_standard);

void integrate_axial(const DipoleJob& job, const std::optional<SpectralWindow>& window,
                     Precision precision, std::span<UnitDipoleField> fields) {
  if (precision == Precision::extended) {
    integrate_axial_extended(job, window, fields);
  } else {
    HWY_DYNAMIC_DISPATCH(axial_standard)(job, window, fields);
  }
}

void integrate_rings(const DipoleJob& job, const std::optional<SpectralWindow>& window,
                     std::span<UnitDipoleField> fields) {
  HWY_DYNAMIC_DISPATCH(rings_standard)(job, window, fields);
}

}  // namespace creepwave
#endif
