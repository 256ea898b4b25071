// Writes and reads the coefficients of the modal series.

#if defined(CREEPWAVE_MODE_TABLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_MODE_TABLE_INL
#undef CREEPWAVE_MODE_TABLE_INL
#else
#define CREEPWAVE_MODE_TABLE_INL
#endif

#include "body/mode_solver-inl.hpp"
#include "methods/modal_series.hpp"
#include "methods/taper-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
inline constexpr Precision precision_of = T::extended ? Precision::extended : Precision::standard;

template <class T>
HWY_INLINE void write_coefficient(const Amplitude<T>& amplitude, std::size_t m, Coefficients& to) {
  using Base = BaseOf<T>;
  double* entry = to.data.data() + m * Coefficients::slots(precision_of<T>) * T::lanes;
  const Base pairing = m == 0 ? 1.0 : 2.0;  // the order -m adds the same again
  const Cx<T> value = scaled(amplitude.mantissa.value, pairing);
  // The observer's own recurrence adds its roundings to the term.
  const Base error = mul_add(Base(base_roundings + static_cast<double>(m)), magnitude(value),
                             pairing * amplitude.mantissa.error);
  leading(value.re).store(entry + Coefficients::real * T::lanes);
  leading(value.im).store(entry + Coefficients::imaginary * T::lanes);
  (error * error).store(entry + Coefficients::error_squared * T::lanes);
  amplitude.exponent.store(entry + Coefficients::exponent * T::lanes);
  if constexpr (T::extended) {
    trailing(value.re).store(entry + Coefficients::real_rest * T::lanes);
    trailing(value.im).store(entry + Coefficients::imaginary_rest * T::lanes);
  }
}

template <class T>
HWY_NOINLINE ModeTable tabulate(const LaneMedia<T>& media, std::size_t orders, std::size_t first,
                                std::size_t last) {
  const std::size_t core = media.shape().body.core_region();
  ModeSolver<T> solver(media, orders, first, last);
  ModeTable table{precision_of<T>, solver.block(), std::vector<RegionModes>(core + 1)};
  const std::size_t size = orders * Coefficients::slots(table.precision) * T::lanes;
  for (std::size_t r = first; r <= last; ++r) {
    table.regions[r].bessel.data.resize(r > 0 ? size : 0);
    table.regions[r].hankel.data.resize(r < core ? size : 0);
  }
  for (std::size_t m = 0; m < orders; ++m) {
    solver.solve(m);
    for (std::size_t r = first; r <= last; ++r) {
      if (r > 0) {
        write_coefficient(solver.region(r).bessel, m, table.regions[r].bessel);
      }
      if (r < core) {
        write_coefficient(solver.region(r).hankel, m, table.regions[r].hankel);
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
    write_coefficient<T>({coefficient, reader.slot(m, Coefficients::exponent)}, m, result);
  }
  return result;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
