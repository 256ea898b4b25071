// Kernels for one thread run on tiles whose bounds follow from the sizes alone. So no digit depends
// on the threads.

#include "numeric/dense.hpp"

#include <cstdint>
#include <utility>

#include "numeric/dual.hpp"
#include "numeric/eigen/kernels.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

using Eigen::Index;
using ComplexBlock = DenseKernels::Block;
using RealBlock = MatrixBlock<double>;

/// Wide enough to repay the packing of what acts on a tile, and narrow enough to share out.
constexpr Index tile_columns = 192;
constexpr Index tile_rows = 768;

/// A range in nearly equal parts, of at most `most`.
struct Tiling {
  Index total;
  Index count;

  Tiling(Index size, Index most) : total(size), count((size + most - 1) / most) {}

  /// Kernels take columns in fours.
  [[nodiscard]] Index start(Index tile) const {
    if (tile == 0 || tile == count) {
      return tile == 0 ? 0 : total;
    }
    return total * tile / count / 4 * 4;
  }
  [[nodiscard]] Index size(Index tile) const { return start(tile + 1) - start(tile); }
};

/// Most matrices are one tile, and some too small to repay a std::function.
template <class Job>
void for_each_tile(Index count, int threads, const Job& job) {
  if (count == 1) {
    return job(0);
  }
  for_each_job(static_cast<std::size_t>(count), threads,
               [&job](std::size_t tile) { job(static_cast<Index>(tile)); });
}

void add_product(double sign, DenseKernels::ConstBlock a, DenseKernels::ConstBlock b,
                 ComplexBlock c) {
  dense_kernels().add_product(sign, a, b, c);
}
void add_product(double sign, MatrixBlock<const double> a, MatrixBlock<const double> b,
                 RealBlock c) {
  dense_kernels().add_real_product(sign, a, b, c);
}
void factor(ComplexBlock panel, int* pivots) { dense_kernels().factor(panel, pivots); }
void factor(RealBlock panel, int* pivots) { dense_kernels().factor_real(panel, pivots); }

using creepwave::inverse;
using creepwave::times;
double times(double a, double b) { return a * b; }
double inverse(double a) { return 1 / a; }

template <class T>
void multiply(MatrixBlock<const T> a, MatrixBlock<const T> b, MatrixBlock<T> c, int threads) {
  if (c.rows <= tile_rows && c.cols <= tile_columns) {
    return add_product(1, a, b, c);
  }
  const Tiling rows(c.rows, tile_rows);
  const Tiling cols(c.cols, tile_columns);
  for_each_tile(rows.count * cols.count, threads, [&](Index tile) {
    const Index r = tile % rows.count;
    const Index k = tile / rows.count;
    add_product(1, a.block(rows.start(r), 0, rows.size(r), a.cols),
                b.block(0, cols.start(k), b.rows, cols.size(k)),
                c.block(rows.start(r), cols.start(k), rows.size(r), cols.size(k)));
  });
}

/// Whether a plain loop is done before a kernel has started.
template <class Left, class Right>
bool is_tiny(const Left& a, const Right& b) {
  constexpr Index most_work = Eigen::NumTraits<typename Right::Scalar>::IsComplex ? 512 : 256;
  return a.size() * b.cols() <= most_work || a.size() <= most_work / 32;
}

template <class Matrix>
Matrix complex_product(const ComplexMatrix& a, const Matrix& b, int threads) {
  if (is_tiny(a, b)) {
    return a.lazyProduct(b);
  }
  Matrix result = Matrix::Zero(a.rows(), b.cols());
  multiply(block_of(a), block_of(b), block_of(result), threads);
  return result;
}

/// Triangles and panels are halved down to this size, so that nearly all the work is in products.
template <class T>
Index most_unhalved(MatrixBlock<T> sides) {
  return sides.cols < 16 ? 16 : 8;
}

Index half_of(Index size) { return (size + 4) / 8 * 4; }

template <class T>
MatrixBlock<T> rows_of(MatrixBlock<T> block, Index from, Index to) {
  return block.block(from, 0, to - from, block.cols);
}

template <class T>
void swap_rows(const int* pivots, Index count, MatrixBlock<T> block) {
  for (Index col = 0; col < block.cols; ++col) {
    for (Index row = 0; row < count; ++row) {
      std::swap(block(row, col), block(pivots[row], col));
    }
  }
}

/// Substitutes forward through `lower`, which may be taller than wide and whose diagonal is 1.
template <class T>
void eliminate(MatrixBlock<T> lower, MatrixBlock<T> sides) {
  const Index size = lower.cols;
  if (lower.rows > size) {
    eliminate(rows_of(lower, 0, size), rows_of(sides, 0, size));
    add_product(-1, rows_of(lower, size, lower.rows), rows_of(sides, 0, size),
                rows_of(sides, size, lower.rows));
  } else if (size > most_unhalved(sides)) {
    const Index half = half_of(size);
    eliminate(lower.block(0, 0, size, half), sides);
    eliminate(lower.block(half, half, size - half, size - half), rows_of(sides, half, size));
  } else {
    for (Index k = 0; k + 1 < size; ++k) {
      for (Index col = 0; col < sides.cols; ++col) {
        const T known = sides(k, col);
        for (Index row = k + 1; row < size; ++row) {
          sides(row, col) -= times(lower(row, k), known);
        }
      }
    }
  }
}

/// The same backward, through the triangle at the foot of `upper`, whose diagonal is inverted.
template <class T>
void substitute_back(MatrixBlock<T> upper, MatrixBlock<T> sides) {
  const Index size = upper.cols;
  if (const Index above = upper.rows - size; above > 0) {
    const MatrixBlock<T> own = rows_of(sides, above, upper.rows);
    substitute_back(rows_of(upper, above, upper.rows), own);
    add_product(-1, rows_of(upper, 0, above), own, rows_of(sides, 0, above));
  } else if (size > most_unhalved(sides)) {
    const Index half = half_of(size);
    substitute_back(upper.block(0, half, size, size - half), sides);
    substitute_back(upper.block(0, 0, half, half), sides);
  } else {
    for (Index k = size; k-- > 0;) {
      for (Index col = 0; col < sides.cols; ++col) {
        const T known = sides(k, col) = times(upper(k, k), sides(k, col));
        for (Index row = 0; row < k; ++row) {
          sides(row, col) -= times(upper(row, k), known);
        }
      }
    }
  }
}

/// Toledo's recursive LU. It leaves the diagonal inverted.
template <class T>
void factor_panel(MatrixBlock<T> panel, int* pivots) {
  if (panel.cols <= most_unhalved(panel)) {
    factor(panel, pivots);
    for (Index k = 0; k < panel.cols; ++k) {
      panel(k, k) = inverse(panel(k, k));
    }
    return;
  }
  const Index half = half_of(panel.cols);
  const MatrixBlock<T> left = panel.block(0, 0, panel.rows, half);
  const MatrixBlock<T> right = panel.block(0, half, panel.rows, panel.cols - half);
  factor_panel(left, pivots);
  swap_rows(pivots, half, right);
  eliminate(left, right);
  factor_panel(rows_of(right, half, panel.rows), pivots + half);
  swap_rows(pivots + half, right.cols, rows_of(left, half, panel.rows));
  for (Index k = half; k < panel.cols; ++k) {
    pivots[k] += static_cast<int>(half);
  }
}

}  // namespace

ComplexMatrix product(const ComplexMatrix& a, const RealMatrix& b, int threads) {
  // For one short column, even the call of a kernel shows.
  if (b.cols() == 1 && a.size() > 64 && a.size() <= 1024) {
    ComplexMatrix column(a.rows(), 1);
    Eigen::VectorXd::Map(as_reals(block_of(column)).data, 2 * a.rows()).noalias() =
        RealMatrix::Map(as_reals(block_of(a)).data, 2 * a.rows(), a.cols()) * b.col(0);
    return column;
  }
  if (is_tiny(a, b)) {
    return a.lazyProduct(b);
  }
  ComplexMatrix result = ComplexMatrix::Zero(a.rows(), b.cols());
  multiply(as_reals(block_of(a)), block_of(b), as_reals(block_of(result)), threads);
  return result;
}

ComplexMatrix product(const RealMatrix& a, const ComplexMatrix& b, int threads) {
  return product(ComplexMatrix(b.transpose()), RealMatrix(a.transpose()), threads).transpose();
}

ComplexMatrix product(const ComplexMatrix& a, const ComplexMatrix& b, int threads) {
  return complex_product(a, b, threads);
}

ComplexColumn product(const ComplexMatrix& a, const ComplexColumn& b) {
  return complex_product(a, b, 1);
}

RealMatrix real_product(const RealBlockOf& a, const RealBlockOf& b, int threads) {
  RealMatrix result = RealMatrix::Zero(a.rows(), b.cols());
  if (result.size() > 0 && a.cols() > 0) {
    multiply(block_of(a), block_of(b), block_of(result), threads);
  }
  return result;
}

RealMatrix inner_products(const RealBlockOf& a, const RealBlockOf& b, int threads) {
  return real_product(RealMatrix(a.transpose()), b, threads);
}

/// Right-looking LU by panels of columns. A panel's swaps are not applied to the panels before it,
/// so that the forward solve repeats the steps of the factorisation.
template <class T>
class FactorsOf<T>::State {
 public:
  State(Index rows, const Fill& fill, int threads)
      : memory_(rows * rows + slack), panels_(rows, tile_columns), pivots_(rows) {
    // On a whole vector, so that the kernel rounds alike wherever the memory lies.
    const auto past = reinterpret_cast<std::uintptr_t>(memory_.data()) / sizeof(memory_[0]) % slack;
    factors_ = {memory_.data() + (slack - past), size(), size(), size()};
    fill({factors_.data, size(), size()});
    // The first job of a step factors its panel, while the others bring the rest up to date.
    for (Index step = 0; step < panels_.count; ++step) {
      for_each_tile(step == 0 ? 1 : panels_.count - step, threads, [&](Index tile) {
        if (step > 0) {
          apply(step - 1, part(step + tile, 0, size()));
        }
        if (tile == 0) {
          factor_panel(part(step, panels_.start(step), size()), &pivots_[panels_.start(step)]);
        }
      });
    }
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;

  [[nodiscard]] Index size() const { return panels_.total; }

  void solve(MatrixBlock<T> sides) const {
    for (Index panel = 0; panel < panels_.count; ++panel) {
      if (panel > 0) {
        check_for_cancelling();
      }
      apply(panel, sides);
    }
    for (Index panel = panels_.count; panel-- > 0;) {
      if (panel > 0) {
        check_for_cancelling();
      }
      substitute_back(part(panel, 0, panels_.start(panel + 1)), sides);
    }
  }

 private:
  static constexpr Index slack = widest_vector_bytes / sizeof(T);

  [[nodiscard]] MatrixBlock<T> part(Index panel, Index from, Index to) const {
    return factors_.block(from, panels_.start(panel), to - from, panels_.size(panel));
  }

  /// A factored panel's swaps and eliminations, to other `columns`.
  void apply(Index panel, MatrixBlock<T> columns) const {
    const Index start = panels_.start(panel);
    swap_rows(&pivots_[start], panels_.size(panel), rows_of(columns, start, size()));
    eliminate(part(panel, start, size()), rows_of(columns, start, size()));
  }

  Eigen::VectorX<T> memory_;
  MatrixBlock<T> factors_{};
  Tiling panels_;
  /// Counted from the first row of each one's panel.
  Eigen::VectorXi pivots_;
};

template <class T>
FactorsOf<T>::FactorsOf(const Matrix& matrix, int threads)
    : FactorsOf(
          matrix.rows(), [&](Eigen::Map<Matrix> own) { own = matrix; }, threads) {}

template <class T>
FactorsOf<T>::FactorsOf(Index rows, const Fill& fill, int threads)
    : state_(std::make_shared<const State>(rows, fill, threads)) {}

template <class T>
Eigen::MatrixX<T> FactorsOf<T>::solve(const Matrix& sides, int threads) const {
  Matrix result = sides;
  result.bottomRows(sides.rows() - state_->size()).setZero();
  const Tiling tiles(sides.cols(), tile_columns);
  for_each_tile(tiles.count, threads, [&](Index tile) {
    state_->solve(block_of(result).block(0, tiles.start(tile), state_->size(), tiles.size(tile)));
  });
  return result;
}

template class FactorsOf<double>;
template class FactorsOf<std::complex<double>>;

}  // namespace creepwave
