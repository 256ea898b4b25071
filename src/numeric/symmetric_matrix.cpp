#include "numeric/symmetric_matrix.hpp"

#include <utility>

#include "numeric/eigen/kernels.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

using Eigen::Index;
using ComplexSymmetric = SymmetricMatrix<std::complex<double>>;

/// Rows of a panel, from `first` on.
DenseKernels::ConstBlock rows_from(const ComplexMatrix& entries, Index first) {
  return block_of(entries).block(first, 0, entries.rows() - first, entries.cols());
}

/// With the rows in the order of elimination.
template <class Matrix>
ComplexMatrix rotated(const Matrix& sides, Index first) {
  ComplexMatrix found(sides.rows(), sides.cols());
  found.topRows(sides.rows() - first) = sides.bottomRows(sides.rows() - first);
  found.bottomRows(first) = sides.topRows(first);
  return found;
}

}  // namespace

SymmetricMatrix<double> real_part(const ComplexSymmetric& matrix) {
  SymmetricMatrix<double> found(matrix.sizes());
  for (std::size_t p = 0; p < found.panels().size(); ++p) {
    found.panels()[p].entries = matrix.panels()[p].entries.real();
  }
  return found;
}

double resistance_for(const SymmetricMatrix<double>& resistances, const ComplexColumn& current) {
  const ComplexMatrix ordered = rotated(current, resistances.sizes().pivoted);
  double sum = 0;
  for (const Eigen::VectorXd& part :
       {Eigen::VectorXd(ordered.real()), Eigen::VectorXd(ordered.imag())}) {
    for (const auto& [start, entries] : resistances.panels()) {
      for (Index k = 0; k < entries.cols(); ++k) {
        const Index below = entries.rows() - k - 1;
        const double own = part[start + k];
        sum += own * (own * entries(k, k) + 2 * entries.col(k).tail(below).dot(part.tail(below)));
      }
    }
  }
  return sum;
}

NestedFactors::NestedFactors(ComplexSymmetric matrix, int threads) : matrix_(std::move(matrix)) {
  const auto [pivoted, coarse, all] = matrix_.sizes();
  for (const std::size_t system : {1, 0}) {
    const Index end = (system == 0 ? all : coarse) - pivoted;
    while (pivots_.size() < matrix_.panels().size() &&
           matrix_.panels()[pivots_.size()].start < end) {
      eliminate(pivots_.size(), threads);
    }
    factorise_rest(system, threads);
  }
}

void NestedFactors::eliminate(std::size_t panel, int threads) {
  std::vector<ComplexSymmetric::Panel>& panels = matrix_.panels();
  const ComplexMatrix& own = panels[panel].entries;
  const Index start = panels[panel].start;
  const Index width = own.cols();
  const Factors& pivot = pivots_.emplace_back(
      width,
      [&](Eigen::Map<ComplexMatrix> square) {
        for (Index k = 0; k < width; ++k) {
          square.col(k).tail(width - k) = own.col(k).segment(k, width - k);
          square.row(k).tail(width - k) = own.col(k).segment(k, width - k);
        }
      },
      1);
  for_each_job(panels.size() - panel - 1, threads, [&](std::size_t job) {
    auto& [later_start, later] = panels[panel + 1 + job];
    const ComplexMatrix multipliers =
        pivot.solve(own.middleRows(later_start - start, later.cols()).transpose());
    dense_kernels().add_product(-1, rows_from(own, later_start - start), block_of(multipliers),
                                block_of(later));
  });
}

void NestedFactors::factorise_rest(std::size_t system, int threads) {
  const Index size = matrix_.sizes().pivoted;
  local_panels_[system] = pivots_.size();
  rest_[system] = Factors(
      size,
      [&](Eigen::Map<ComplexMatrix> square) {
        for (Index column = 0; column < size; ++column) {
          for (Index row = column; row < size; ++row) {
            square(row, column) = square(column, row) = matrix_(row, column);
          }
        }
      },
      threads);
}

ComplexMatrix NestedFactors::substitute_forward(std::size_t panel, ComplexMatrix& sides,
                                                int threads) const {
  constexpr Index tile = 768;
  const ComplexMatrix& own = matrix_.panels()[panel].entries;
  const Index start = matrix_.panels()[panel].start;
  ComplexMatrix solved = pivots_[panel].solve(sides.middleRows(start, own.cols()), threads);
  const Index below = own.rows() - own.cols();
  for_each_job(static_cast<std::size_t>((below + tile - 1) / tile), sides.cols() > 8 ? threads : 1,
               [&](std::size_t job) {
                 const Index first = own.cols() + static_cast<Index>(job) * tile;
                 const Index rows = std::min(tile, own.rows() - first);
                 dense_kernels().add_product(
                     -1, block_of(own).block(first, 0, rows, own.cols()),
                     block_of(std::as_const(solved)),
                     block_of(sides).block(start + first, 0, rows, sides.cols()));
               });
  return solved;
}

ComplexMatrix NestedFactors::solve(std::size_t system, const ComplexMatrix& sides,
                                   int threads) const {
  const auto [pivoted, coarse, all] = matrix_.sizes();
  ComplexMatrix work = rotated(sides, pivoted);
  for (std::size_t panel = 0; panel < local_panels_[system]; ++panel) {
    const ComplexMatrix solved = substitute_forward(panel, work, threads);
    work.middleRows(matrix_.panels()[panel].start, solved.rows()) = solved;
  }
  work.bottomRows(pivoted) = rest_[system].solve(work.bottomRows(pivoted), threads);
  if (system == 1) {
    work.middleRows(coarse - pivoted, all - coarse).setZero();
  }
  for (std::size_t panel = local_panels_[system]; panel-- > 0;) {
    const ComplexMatrix& own = matrix_.panels()[panel].entries;
    const Index below = own.rows() - own.cols();
    ComplexMatrix sums(own.cols(), work.cols());
    if (work.cols() < 8) {
      for (Index k = 0; k < sums.size(); ++k) {
        sums(k) = own.col(k % own.cols())
                      .tail(below)
                      .cwiseProduct(work.col(k / own.cols()).tail(below))
                      .sum();
      }
    } else {
      sums = product(ComplexMatrix(own.bottomRows(below).transpose()),
                     ComplexMatrix(work.bottomRows(below)), threads);
    }
    work.middleRows(matrix_.panels()[panel].start, own.cols()) -=
        pivots_[panel].solve(sums, threads);
  }
  return rotated(work, all - pivoted);
}

std::array<ComplexMatrix, 2> NestedFactors::inverse_between(const RealMatrix& rows,
                                                            int threads) const {
  const Index pivoted = matrix_.sizes().pivoted;
  ComplexMatrix work = rotated(rows.transpose(), pivoted);
  ComplexMatrix local = ComplexMatrix::Zero(rows.rows(), rows.rows());
  std::array<ComplexMatrix, 2> found;
  std::size_t panel = 0;
  for (const std::size_t system : {1, 0}) {
    for (; panel < local_panels_[system]; ++panel) {
      const ComplexMatrix solved = substitute_forward(panel, work, threads);
      local += product(
          ComplexMatrix(work.middleRows(matrix_.panels()[panel].start, solved.rows()).transpose()),
          solved, threads);
    }
    const ComplexMatrix rest = work.bottomRows(pivoted);
    found[system] = local + product(ComplexMatrix(rest.transpose()),
                                    rest_[system].solve(rest, threads), threads);
  }
  return found;
}

}  // namespace creepwave
