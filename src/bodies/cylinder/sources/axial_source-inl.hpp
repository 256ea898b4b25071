// Calls the kernels of whichever source a problem has. std::visit would not, since it is compiled
// without this target's vectors.

#if defined(CREEPWAVE_AXIAL_SOURCE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_AXIAL_SOURCE_INL
#undef CREEPWAVE_AXIAL_SOURCE_INL
#else
#define CREEPWAVE_AXIAL_SOURCE_INL
#endif

#include "bodies/cylinder/sources/line_current-inl.hpp"
#include "bodies/cylinder/sources/plane_wave-inl.hpp"
#include "bodies/cylinder/sources/problem.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <std::size_t Kind = 0, class T, class Waves>
HWY_INLINE void drive_by(const AxialSource& source, const PartedLayers<T, Waves>& layers,
                         std::size_t m, PartedDrive<T>& mode) {
  if constexpr (Kind + 1 < std::variant_size_v<AxialSource>) {
    if (source.index() != Kind) {
      return drive_by<Kind + 1>(source, layers, m, mode);
    }
  }
  drive(*std::get_if<Kind>(&source), layers, m, mode);
}

template <std::size_t Kind = 0, class T, class Z>
HWY_INLINE OwnWave<T> own_wave_of(const AxialSource& source, T wavenumber, Z index,
                                  const LanePlaces<T>& at) {
  if constexpr (Kind + 1 < std::variant_size_v<AxialSource>) {
    if (source.index() != Kind) {
      return own_wave_of<Kind + 1>(source, wavenumber, index, at);
    }
  }
  return own_wave(*std::get_if<Kind>(&source), wavenumber, index, at);
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
