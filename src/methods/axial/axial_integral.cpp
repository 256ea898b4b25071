#include "methods/axial/axial_integral.hpp"

#include "methods/axial/extended_axial_integral.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/axial/axial_integral.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "methods/axial/axial_integral-inl.hpp"
#include "methods/axial/dipole_radiation-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

void integrate_standard(const DipoleProblem& dipole, std::span<const DipoleObserver> observers,
                        double nepers, int threads, std::span<UnitDipoleField> fields) {
  AxialIntegral<Wide>(dipole, observers, nepers, threads).run(fields);
}

RadiatedPower radiated_standard(const DipoleProblem& dipole, double tolerance) {
  return radiated<Wide>(dipole, tolerance);
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(integrate_standard);
HWY_EXPORT(radiated_standard);

void integrate_dipole(const DipoleProblem& dipole, std::span<const DipoleObserver> observers,
                      Precision precision, double nepers, int threads,
                      std::span<UnitDipoleField> fields) {
  if (precision == Precision::extended) {
    integrate_dipole_extended(dipole, observers, nepers, threads, fields);
  } else {
    HWY_DYNAMIC_DISPATCH(integrate_standard)(dipole, observers, nepers, threads, fields);
  }
}

RadiatedPower radiated_by_dipole(const DipoleProblem& dipole, Precision precision,
                                 double tolerance) {
  if (precision == Precision::extended) {
    return radiated_by_dipole_extended(dipole, tolerance);
  }
  return HWY_DYNAMIC_DISPATCH(radiated_standard)(dipole, tolerance);
}

}  // namespace creepwave
#endif
