// Products of matrices that have a number of their own in each lane.

#if defined(CREEPWAVE_PRODUCTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_PRODUCTS_INL
#undef CREEPWAVE_PRODUCTS_INL
#else
#define CREEPWAVE_PRODUCTS_INL
#endif

#include <algorithm>
#include <complex>
#include <span>

#include "numeric/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Rows of `depth` numbers, each `stride` after the last.
struct LaneRows {
  const Cx<Wide>* numbers;
  std::size_t count;
  std::size_t stride;
};

/// Adds the product of row r of `left` and row c of `right` to sums[r * width + c], where the width
/// is at least right.count. Two rows of each keep eight sums in registers. With `is_upper`, those
/// with c < r may be left out.
HWY_NOINLINE inline void add_products(LaneRows left, LaneRows right, std::size_t depth,
                                      Cx<Wide>* sums, bool is_upper = false,
                                      std::size_t width = 0) {
  width = std::max(width, right.count);
  const Cx<Wide> zero = complex_zero<Wide>();
  for (std::size_t r = 0; r < left.count; r += 2) {
    const bool two_rows = r + 1 < left.count;
    const Cx<Wide>* upper = left.numbers + r * left.stride;
    const Cx<Wide>* lower = two_rows ? upper + left.stride : upper;
    for (std::size_t c = is_upper ? r : 0; c < right.count; c += 2) {
      const bool two_columns = c + 1 < right.count;
      const Cx<Wide>* first = right.numbers + c * right.stride;
      const Cx<Wide>* second = two_columns ? first + right.stride : first;
      Cx<Wide> upper_first = zero;
      Cx<Wide> upper_second = zero;
      Cx<Wide> lower_first = zero;
      Cx<Wide> lower_second = zero;
      for (std::size_t k = 0; k < depth; ++k) {
        upper_first = mul_add(first[k], upper[k], upper_first);
        upper_second = mul_add(second[k], upper[k], upper_second);
        lower_first = mul_add(first[k], lower[k], lower_first);
        lower_second = mul_add(second[k], lower[k], lower_second);
      }
      Cx<Wide>* sum = sums + r * width + c;
      sum[0] = sum[0] + upper_first;
      if (two_columns) {
        sum[1] = sum[1] + upper_second;
      }
      if (two_rows) {
        sum[width] = sum[width] + lower_first;
      }
      if (two_rows && two_columns) {
        sum[width + 1] = sum[width + 1] + lower_second;
      }
    }
  }
}

HWY_INLINE Cx<Wide> add_multiple(double factor, const Cx<Wide>& term, Cx<Wide> sum) {
  return mul_add(Wide(factor), term, sum);
}

HWY_INLINE Cx<Wide> add_multiple(const std::complex<double>& factor, const Cx<Wide>& term,
                                 Cx<Wide> sum) {
  return mul_add(Cx<Wide>{factor.real(), factor.imag()}, term, sum);
}

inline constexpr std::size_t table_columns = 4;

/// Adds terms[k] times table[k * sums.size() + c] to sums[c]. That size is a multiple of
/// table_columns. A `Factor`, real or complex, is the same in every lane.
template <class Factor>
HWY_NOINLINE void add_combinations(std::span<const Cx<Wide>> terms, const Factor* table,
                                   std::span<Cx<Wide>> sums) {
  for (std::size_t c = 0; c < sums.size(); c += table_columns) {
    Cx<Wide> first = copy_of(sums[c]);
    Cx<Wide> second = copy_of(sums[c + 1]);
    Cx<Wide> third = copy_of(sums[c + 2]);
    Cx<Wide> fourth = copy_of(sums[c + 3]);
    for (std::size_t k = 0; k < terms.size(); ++k) {
      const Factor* row = table + k * sums.size() + c;
      first = add_multiple(row[0], terms[k], first);
      second = add_multiple(row[1], terms[k], second);
      third = add_multiple(row[2], terms[k], third);
      fourth = add_multiple(row[3], terms[k], fourth);
    }
    sums[c] = first;
    sums[c + 1] = second;
    sums[c + 2] = third;
    sums[c + 3] = fourth;
  }
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
