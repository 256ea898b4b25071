#include "bodies/cylinder/methods/radiation/radiation.hpp"

#include "bodies/cylinder/methods/axial/extended_axial_integral.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/radiation/radiation.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/methods/radiation/radiation-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

RadiationIntegral radiated_in_doubles(const RadiationJob& job) {
  return Radiation<Wide>(job).integrate();
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(radiated_in_doubles);

RadiationIntegral integrate_radiation(const RadiationJob& job, Precision precision) {
  return precision == Precision::extended ? radiated_extended(job)
                                          : HWY_DYNAMIC_DISPATCH(radiated_in_doubles)(job);
}

}  // namespace creepwave
#endif
