// Far fields and oblique waves are compiled together, since they share the body's response.

#include "bodies/cylinder/methods/far/far_field.hpp"
#include "bodies/cylinder/methods/far/oblique_modes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/far/far_kernels.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/methods/far/far_sum-inl.hpp"
#include "bodies/cylinder/methods/far/oblique_sum-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

std::vector<FarField> sum_far_fields(const FarJob& job) {
  std::vector<FarField> fields(job.thetas.size() * job.phis.size());
  const FarSum sum(job);
  for_each_job((job.thetas.size() + Wide::lanes - 1) / Wide::lanes, job.threads,
               [&](std::size_t batch) { sum.run(batch * Wide::lanes, fields); });
  return fields;
}

void sum_oblique_fields(const ObliqueJob& job, Precision precision,
                        std::span<UnitDipoleField> fields) {
  if (precision == Precision::extended) {
    ObliqueSum<DoubleDouble<Wide>>(job).run(fields);
  } else {
    ObliqueSum<Wide>(job).run(fields);
  }
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(sum_far_fields);
HWY_EXPORT(solve_oblique_modes);
HWY_EXPORT(solve_oblique_powers);
HWY_EXPORT(sum_oblique_fields);

std::vector<FarField> far_fields(const FarJob& job) {
  return HWY_DYNAMIC_DISPATCH(sum_far_fields)(job);
}

ObliqueModes oblique_modes(const TunedCylinder& body, const UnitOblique& wave) {
  return HWY_DYNAMIC_DISPATCH(solve_oblique_modes)(body, wave);
}

std::vector<ObliquePower> oblique_powers(const TunedCylinder& body, const UnitOblique& wave) {
  return HWY_DYNAMIC_DISPATCH(solve_oblique_powers)(body, wave);
}

void sum_oblique(const ObliqueJob& job, Precision precision, std::span<UnitDipoleField> fields) {
  HWY_DYNAMIC_DISPATCH(sum_oblique_fields)(job, precision, fields);
}

}  // namespace creepwave
#endif
