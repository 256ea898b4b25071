#include "bodies/cylinder/methods/own_field.hpp"

#include "bodies/cylinder/sources/dipole_wave-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {
namespace {

UnitDipoleField own_field(const TunedCylinder& body, const DipoleObserver& observer) {
  using Number = DoubleDouble<Single>;
  const DipoleLanes<Number> wave = dipole_wave(body, observer.source, observer.site.rho,
                                               Number(observer.angle), Number(observer.height));
  UnitDipoleField field;
  for (std::size_t c = 0; c < field.components.size(); ++c) {
    field.components[c] = {first_lane(wave.components[c].re.high),
                           first_lane(wave.components[c].im.high)};
  }
  field.errors = field.real_errors = {first_lane(wave.errors[0]), first_lane(wave.errors[1])};
  return field;
}

}  // namespace
}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace creepwave {

void add_own_field(const TunedCylinder& body, const DipoleObserver& observer,
                   UnitDipoleField& field) {
  if (observer.sees_own_wave()) {
    field.add(1, HWY_STATIC_DISPATCH(own_field)(body, observer));
  }
}

}  // namespace creepwave
