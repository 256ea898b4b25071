#pragma once

#include <array>
#include <vector>

#include "numeric/dense.hpp"

namespace creepwave {

/// The unknowns of a system and of a coarser one within it. First come those that need pivoting,
/// and then local ones that do not: those of the coarse system, and the rest.
struct NestedSizes {
  Eigen::Index pivoted;
  Eigen::Index coarse;
  Eigen::Index all;
};

/// One triangle of a matrix that equals its transpose. It is kept in panels of columns, in the
/// order of their elimination: the local unknowns, and then the others.
template <class T>
class SymmetricMatrix {
 public:
  /// Its square on the diagonal, of which only the lower triangle counts, and all below.
  struct Panel {
    Eigen::Index start;
    Eigen::MatrixX<T> entries;
  };

  explicit SymmetricMatrix(NestedSizes sizes) : sizes_(sizes), columns_(sizes.all) {
    constexpr Eigen::Index most_width = 128;
    const std::array<Eigen::Index, 4> ends{0, sizes.coarse - sizes.pivoted,
                                           sizes.all - sizes.pivoted, sizes.all};
    for (std::size_t k = 0; k + 1 < ends.size(); ++k) {
      for (Eigen::Index start = ends[k]; start < ends[k + 1]; start += most_width) {
        const Eigen::Index width = std::min(most_width, ends[k + 1] - start);
        Panel& own =
            panels_.emplace_back(Panel{start, Eigen::MatrixX<T>::Zero(sizes.all - start, width)});
        for (Eigen::Index column = 0; column < width; ++column) {
          columns_[start + column] = &own.entries(column, column);
        }
      }
    }
  }
  SymmetricMatrix(SymmetricMatrix&&) noexcept = default;
  SymmetricMatrix& operator=(SymmetricMatrix&&) noexcept = default;

  [[nodiscard]] const NestedSizes& sizes() const { return sizes_; }
  /// Of an unknown, in the order of elimination.
  [[nodiscard]] Eigen::Index place_of(Eigen::Index unknown) const {
    return unknown - sizes_.pivoted + (unknown < sizes_.pivoted ? sizes_.all : 0);
  }
  [[nodiscard]] T& operator()(Eigen::Index row, Eigen::Index column) {
    const Eigen::Index first = std::min(place_of(row), place_of(column));
    return columns_[first][std::max(place_of(row), place_of(column)) - first];
  }
  [[nodiscard]] std::vector<Panel>& panels() { return panels_; }
  [[nodiscard]] const std::vector<Panel>& panels() const { return panels_; }

 private:
  NestedSizes sizes_;
  std::vector<Panel> panels_;
  /// By place: from the diagonal down.
  std::vector<T*> columns_;
};

SymmetricMatrix<double> real_part(const SymmetricMatrix<std::complex<double>>& matrix);

/// As resistance_for.
double resistance_for(const SymmetricMatrix<double>& resistances, const ComplexColumn& current);

/// Block L D L^T factors. They take half the work and memory of LU, and those of the coarse system
/// come with them. Index 0 is for the whole system, and 1 for the coarse. No digit depends on the
/// threads.
class NestedFactors {
 public:
  NestedFactors(SymmetricMatrix<std::complex<double>> matrix, int threads);

  /// The unknowns that the coarse system lacks are 0.
  [[nodiscard]] ComplexMatrix solve(std::size_t system, const ComplexMatrix& sides,
                                    int threads) const;
  /// For both systems: `rows` times the inverse times their transpose, for half a solve.
  [[nodiscard]] std::array<ComplexMatrix, 2> inverse_between(const RealMatrix& rows,
                                                             int threads) const;

 private:
  void eliminate(std::size_t panel, int threads);
  void factorise_rest(std::size_t system, int threads);
  /// Takes the panel's unknowns out of the later rows of `sides`, and returns its pivots' inverse
  /// times its own.
  ComplexMatrix substitute_forward(std::size_t panel, ComplexMatrix& sides, int threads) const;

  SymmetricMatrix<std::complex<double>> matrix_;
  /// For each local panel.
  std::vector<Factors> pivots_;
  /// For each system: how many of those it has, and the factors of what they leave.
  std::array<std::size_t, 2> local_panels_{};
  std::array<Factors, 2> rest_;
};

}  // namespace creepwave
