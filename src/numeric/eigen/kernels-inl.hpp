// Defines the DenseKernels named CREEPWAVE_KERNELS, with the x86 features CREEPWAVE_KERNELS_TARGET.
//
// The linker keeps one copy of each inline function, so none that has these features may share its
// name with another unit's. Eigen therefore gets a namespace of this target's own. The features
// come from a pragma, not from the compiler's options, and all that Eigen includes precedes it.

#include <algorithm>
#include <array>
#include <atomic>
#include <cassert>
#include <cerrno>
#include <cfloat>
#include <climits>
#include <cmath>
#include <complex>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <limits>
#include <memory>
#include <new>
#include <sstream>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "numeric/eigen/kernels.hpp"

#define CREEPWAVE_PRAGMA_TEXT(...) _Pragma(#__VA_ARGS__)
#define CREEPWAVE_PRAGMA(...) CREEPWAVE_PRAGMA_TEXT(__VA_ARGS__)
#define CREEPWAVE_JOIN_TEXT(a, b) a##b
#define CREEPWAVE_JOIN(a, b) CREEPWAVE_JOIN_TEXT(a, b)

#ifdef CREEPWAVE_KERNELS_TARGET
#ifndef __clang__
// GCC 12 takes the undefined vectors of its own AVX-512 intrinsics for mistakes.
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#include <immintrin.h>

// Eigen chooses its vectors by these, which the pragma does not set.
// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
#define __AVX__ 1
#define __AVX2__ 1
#define __FMA__ 1
#ifdef CREEPWAVE_KERNELS_AVX512
#define __AVX512F__ 1
#define __AVX512DQ__ 1
#endif
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

#ifdef __clang__
CREEPWAVE_PRAGMA(clang attribute push(__attribute__((target(CREEPWAVE_KERNELS_TARGET))),
                                      apply_to = function))
#else
#pragma GCC push_options
CREEPWAVE_PRAGMA(GCC target CREEPWAVE_KERNELS_TARGET)
#endif
#endif

// NOLINTNEXTLINE(readability-identifier-naming)
#define Eigen CREEPWAVE_JOIN(creepwave_eigen_, CREEPWAVE_KERNELS)
// Eigen's loop for tiny products rounds by the address of the result.
#define EIGEN_GEMM_TO_COEFFBASED_THRESHOLD 1
#include <Eigen/LU>

/// Pivots are chosen by LAPACK's measure, which needs no hypot.
template <>
struct Eigen::internal::scalar_score_coeff_op<std::complex<double>> {
  using result_type = double;  // NOLINT(readability-identifier-naming)
  double operator()(const std::complex<double>& a) const {
    return std::abs(a.real()) + std::abs(a.imag());
  }
};
template <>
struct Eigen::internal::functor_traits<Eigen::internal::scalar_score_coeff_op<std::complex<double>>>
    : functor_traits<scalar_abs2_op<std::complex<double>>> {
  enum { PacketAccess = 0 };  // NOLINT(readability-identifier-naming)
};

namespace creepwave {
namespace {

template <class T>
auto mapped(MatrixBlock<T> block) {
  using Matrix = Eigen::Matrix<std::remove_const_t<T>, Eigen::Dynamic, Eigen::Dynamic>;
  return Eigen::Map<std::conditional_t<std::is_const_v<T>, const Matrix, Matrix>, Eigen::Unaligned,
                    Eigen::OuterStride<>>(block.data, block.rows, block.cols, block.stride);
}

using Complex = std::complex<double>;

/// Fewer columns do not repay packing the matrix that acts on them.
constexpr Eigen::Index least_packed_columns = 4;

void add_real_product(double sign, MatrixBlock<const double> a, MatrixBlock<const double> b,
                      MatrixBlock<double> c) {
  const Eigen::Index width = c.cols < least_packed_columns ? 1 : c.cols;
  // Packing a large matrix is then most of the work, and goes faster by narrow panels.
  const bool is_thin = width > 1 && width <= 32 && a.rows * a.cols > 100'000;
  const Eigen::Index depth = is_thin ? 16 : a.cols;
  for (Eigen::Index col = 0; col < c.cols; col += width) {
    for (Eigen::Index inner = 0; inner < a.cols; inner += depth) {
      const Eigen::Index own = std::min(depth, a.cols - inner);
      mapped(c.block(0, col, c.rows, width)).noalias() +=
          sign * mapped(a.block(0, inner, a.rows, own)) * mapped(b.block(inner, col, own, width));
    }
  }
}

/// Eigen's real product has twice the rate of its complex one. So `a` acts on the real and the
/// imaginary parts of `b`, for as many rows at a time as keep the two results in the cache.
void add_product(double sign, DenseKernels::ConstBlock a, DenseKernels::ConstBlock b,
                 DenseKernels::Block c) {
  constexpr Eigen::Index most_rows = 96;
  if (c.cols < least_packed_columns) {
    for (Eigen::Index col = 0; col < c.cols; ++col) {
      mapped(c).col(col).noalias() += Complex(sign) * mapped(a) * mapped(b).col(col);
    }
    return;
  }
  Eigen::MatrixXd parts(b.rows, 2 * b.cols);
  parts.leftCols(b.cols) = sign * mapped(b).real();
  parts.rightCols(b.cols) = sign * mapped(b).imag();
  Eigen::MatrixXcd sums;
  for (Eigen::Index row = 0; row < c.rows; row += most_rows) {
    const Eigen::Index rows = std::min(most_rows, c.rows - row);
    sums.setZero(rows, 2 * c.cols);
    add_real_product(1, as_reals(a.block(row, 0, rows, a.cols)), block_of(std::as_const(parts)),
                     as_reals(block_of(sums)));
    mapped(c.block(row, 0, rows, c.cols)) +=
        sums.leftCols(c.cols) + Complex(0, 1) * sums.rightCols(c.cols);
  }
}

/// PartialPivLU itself takes only square matrices.
template <class T>
void factor(MatrixBlock<T> panel, int* pivots) {
  using Lu = Eigen::internal::partial_lu_impl<T, Eigen::ColMajor, int>;
  auto entries = mapped(panel);
  typename Lu::MatrixTypeRef matrix(entries);
  int swaps = 0;
  Lu::unblocked_lu(matrix, pivots, swaps);
}

}  // namespace

constinit const DenseKernels CREEPWAVE_KERNELS{add_real_product, add_product, factor<Complex>,
                                               factor<double>};

}  // namespace creepwave

#ifdef CREEPWAVE_KERNELS_TARGET
#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif
#endif
