#include "methods/axial/extended_axial_integral.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/axial/extended_axial_integral.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "methods/axial/axial_integral-inl.hpp"
#include "methods/axial/dipole_radiation-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

void integrate_extended(const DipoleProblem& dipole, std::span<const DipoleObserver> observers,
                        double nepers, int threads, std::span<UnitDipoleField> fields) {
  AxialIntegral<DoubleDouble<Wide>>(dipole, observers, nepers, threads).run(fields);
}

RadiatedPower radiated_extended(const DipoleProblem& dipole, double tolerance) {
  return radiated<DoubleDouble<Wide>>(dipole, tolerance);
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(integrate_extended);
HWY_EXPORT(radiated_extended);

void integrate_dipole_extended(const DipoleProblem& dipole,
                               std::span<const DipoleObserver> observers, double nepers,
                               int threads, std::span<UnitDipoleField> fields) {
  HWY_DYNAMIC_DISPATCH(integrate_extended)(dipole, observers, nepers, threads, fields);
}

RadiatedPower radiated_by_dipole_extended(const DipoleProblem& dipole, double tolerance) {
  return HWY_DYNAMIC_DISPATCH(radiated_extended)(dipole, tolerance);
}

}  // namespace creepwave
#endif
