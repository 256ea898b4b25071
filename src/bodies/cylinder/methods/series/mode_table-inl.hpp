// Writes and reads the coefficients of the modal series.

#if defined(CREEPWAVE_MODE_TABLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_MODE_TABLE_INL
#undef CREEPWAVE_MODE_TABLE_INL
#else
#define CREEPWAVE_MODE_TABLE_INL
#endif

#include "bodies/cylinder/methods/series/modal_series.hpp"
#include "bodies/cylinder/methods/series/taper-inl.hpp"
#include "bodies/cylinder/sources/axial_source-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
inline constexpr Precision precision_of = T::extended ? Precision::extended : Precision::standard;

template <class T>
inline constexpr std::size_t entry_size = Coefficients::slots(precision_of<T>) * T::lanes;

template <class T>
HWY_INLINE void write_entry(const Amplitude<T>& amplitude, BaseOf<T> m, double* entry) {
  using Base = BaseOf<T>;
  const Base pairing = min(m + 1.0, Base(2.0));  // the order -m adds the same again
  const Cx<T> value = scaled(amplitude.mantissa.value, pairing);
  // The observer's own recurrence adds its roundings to the term.
  const Base error =
      mul_add(base_roundings + m, magnitude(value), pairing * amplitude.mantissa.error);
  leading(value.re).store(entry + Coefficients::real * T::lanes);
  leading(value.im).store(entry + Coefficients::imaginary * T::lanes);
  (error * error).store(entry + Coefficients::error_squared * T::lanes);
  amplitude.exponent.store(entry + Coefficients::exponent * T::lanes);
  if constexpr (T::extended) {
    trailing(value.re).store(entry + Coefficients::real_rest * T::lanes);
    trailing(value.im).store(entry + Coefficients::imaginary_rest * T::lanes);
  }
}

/// `orders` are those of the lanes, from m on.
template <class Waves, class T>
HWY_INLINE void write_coefficients(const Amplitude<T>& amplitude, std::size_t m, BaseOf<T> orders,
                                   Coefficients& to) {
  double* first = to.data.data() + m * entry_size<T> / Waves::orders_at_once;
  if constexpr (Waves::orders_at_once == 1) {
    write_entry(amplitude, orders, first);
  } else {
    constexpr std::size_t slots = Coefficients::slots(precision_of<T>);
    std::array<double, entry_size<T>> entry;
    write_entry(amplitude, orders, entry.data());
    for (std::size_t lane = 0; lane < T::lanes; ++lane) {
#pragma GCC unroll 6
      for (std::size_t slot = 0; slot < slots; ++slot) {
        first[lane * slots + slot] = entry[slot * T::lanes + lane];
      }
    }
  }
}

/// With WavesAcrossOrders the table is of one frequency; with RadialWaves, of one for each lane.
template <template <class> class WavesOf, class T>
HWY_NOINLINE ModeTable tabulate(const Problem& problem, const LaneMedia<T>& media,
                                std::size_t orders, std::size_t first, std::size_t last) {
  const std::size_t core = problem.body.core_region();
  using Waves = WavesOf<T>;
  PartedLayers<T, Waves> layers(media, problem.polarisation, orders, problem.site, {first, last});
  std::vector<RegionAmplitudes<Amplitude<T>>> amplitudes(core + 1);
  ModeTable table{precision_of<T>, layers.block(), std::vector<RegionModes>(core + 1)};
  const std::size_t size = orders * entry_size<T> / Waves::orders_at_once;
  for (std::size_t r = first; r <= last; ++r) {
    table.regions[r].bessel.data.resize(r > 0 ? size : 0);
    table.regions[r].hankel.data.resize(r < core ? size : 0);
  }
  for (std::size_t m = 0; m < orders; m += Waves::orders_at_once) {
    layers.move_to(m);
    PartedDrive<T> mode;
    drive_by(problem.source, layers, m, mode);
    layers.respond_to(mode, amplitudes.data());
    for (std::size_t r = first; r <= last; ++r) {
      if (r > 0) {
        write_coefficients<Waves>(amplitudes[r].bessel, m, layers.order(), table.regions[r].bessel);
      }
      if (r < core) {
        write_coefficients<Waves>(amplitudes[r].hankel, m, layers.order(), table.regions[r].hankel);
      }
    }
  }
  return table;
}

/// Reads a table of one frequency into every lane, or with `PerLane` one of a frequency a lane.
template <class T, bool PerLane>
class CoefficientReader {
 public:
  explicit CoefficientReader(const Coefficients& from) : data_(from.data.data()) {}

  [[nodiscard]] HWY_INLINE BaseOf<T> slot(std::size_t m, Coefficients::Slot which) const {
    const std::size_t position = m * Coefficients::slots(precision_of<T>) + which;
    if constexpr (PerLane) {
      return BaseOf<T>::load(data_ + position * T::lanes);
    } else {
      return data_[position];
    }
  }

  [[nodiscard]] HWY_INLINE Cx<T> value(std::size_t m) const {
    if constexpr (T::extended) {
      return {T(slot(m, Coefficients::real), slot(m, Coefficients::real_rest)),
              T(slot(m, Coefficients::imaginary), slot(m, Coefficients::imaginary_rest))};
    } else {
      return {slot(m, Coefficients::real), slot(m, Coefficients::imaginary)};
    }
  }

 private:
  const double* data_;
};

template <class T>
HWY_NOINLINE Coefficients tapered(const Coefficients& from, const Truncation& truncation) {
  if (from.data.empty()) {
    return {};
  }
  const std::size_t slots = Coefficients::slots(precision_of<T>);
  const std::vector<T> window = taper_window<T>(truncation);
  Coefficients result{{from.data.data(), from.data.data() + truncation.orders * slots}};
  const CoefficientReader<T, false> reader(from);
  for (std::size_t m = truncation.taper_start; m < truncation.orders; ++m) {
    const T weight = window[m - truncation.taper_start];
    const Uncertain<T> coefficient{
        (0.5 * weight) * reader.value(m),
        0.5 * leading(weight) * sqrt(reader.slot(m, Coefficients::error_squared))};
    write_entry<T>({coefficient, reader.slot(m, Coefficients::exponent)}, static_cast<double>(m),
                   &result.data[m * slots]);
  }
  return result;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
