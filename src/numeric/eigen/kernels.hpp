#pragma once

// Eigen's dense kernels, which run on one thread, compiled for each vector target.

#include <complex>
#include <cstddef>
#include <type_traits>

namespace creepwave {

/// Part of a matrix that is stored by columns, each `stride` after the last.
template <class T>
struct MatrixBlock {
  T* data;
  std::ptrdiff_t rows;
  std::ptrdiff_t cols;
  std::ptrdiff_t stride;

  [[nodiscard]] MatrixBlock block(std::ptrdiff_t row, std::ptrdiff_t col, std::ptrdiff_t height,
                                  std::ptrdiff_t width) const {
    return {data + row + col * stride, height, width, stride};
  }
  T& operator()(std::ptrdiff_t row, std::ptrdiff_t col) const { return data[row + col * stride]; }
  operator MatrixBlock<const T>() const { return {data, rows, cols, stride}; }
};

template <class Matrix>
auto block_of(Matrix& matrix) {
  return MatrixBlock<std::remove_pointer_t<decltype(matrix.data())>>{
      matrix.data(), matrix.rows(), matrix.cols(), matrix.outerStride()};
}

/// Each column of complex numbers is one of twice as many reals.
template <class T>
auto as_reals(MatrixBlock<T> block) {
  using Real = std::conditional_t<std::is_const_v<T>, const double, double>;
  return MatrixBlock<Real>{reinterpret_cast<Real*>(block.data), 2 * block.rows, block.cols,
                           2 * block.stride};
}

inline constexpr std::size_t widest_vector_bytes = 64;

struct DenseKernels {
  using Block = MatrixBlock<std::complex<double>>;
  using ConstBlock = MatrixBlock<const std::complex<double>>;

  /// c += sign a b
  void (*add_real_product)(double sign, MatrixBlock<const double> a, MatrixBlock<const double> b,
                           MatrixBlock<double> c);
  void (*add_product)(double sign, ConstBlock a, ConstBlock b, Block c);
  /// LU in place, of a few columns. Step k swaps rows k and pivots[k]. The last digits depend on
  /// the address modulo widest_vector_bytes.
  void (*factor)(Block panel, int* pivots);
  void (*factor_real)(MatrixBlock<double> panel, int* pivots);
};

// cmake/vector_targets.cmake chooses which of these are compiled.
extern const DenseKernels baseline_kernels;
extern const DenseKernels avx2_kernels;
extern const DenseKernels avx512_kernels;

/// The best for this processor.
const DenseKernels& dense_kernels();

}  // namespace creepwave
