#include "numeric/dense.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <random>
#include <stdexcept>
#include <vector>

#include "creepwave/jobs.hpp"

namespace creepwave {
namespace {

using Eigen::Index;

class Dense : public testing::Test {
 protected:
  template <class Matrix = ComplexMatrix>
  Matrix drawn(Index rows, Index cols) {
    Matrix matrix(rows, cols);
    std::generate_n(reinterpret_cast<double*>(matrix.data()),
                    matrix.size() * (Eigen::NumTraits<typename Matrix::Scalar>::IsComplex ? 2 : 1),
                    [&] { return std::uniform_real_distribution<>(-1, 1)(random_); });
    return matrix;
  }

  /// By the definition, for one column.
  template <class Matrix>
  static ComplexMatrix applied(const Matrix& a, const ComplexMatrix& x) {
    ComplexMatrix result = ComplexMatrix::Zero(a.rows(), 1);
    const auto* entry = a.data();
    std::complex<double>* sums = result.data();
    const Index rows = a.rows();
    for (Index col = 0; col < a.cols(); ++col) {
      const std::complex<double> factor = x(col, 0);
      for (Index row = 0; row < rows; ++row) {
        sums[row] += *entry++ * factor;
      }
    }
    return result;
  }

  /// Of c = a b, along a random vector (Freivalds's check), over the sizes of a and b.
  template <class Left, class Right>
  double residual(const Left& a, const Right& b, const ComplexMatrix& c) {
    const ComplexMatrix x = drawn(b.cols(), 1);
    return (applied(a, applied(b, x)) - applied(c, x)).norm() / (a.norm() * b.norm());
  }

  std::mt19937_64 random_{20};
};

TEST_F(Dense, ProductsMeetTheirDefinition) {
  const std::vector<std::array<Index, 3>> shapes{
      {1, 1, 1},   {2, 3, 5},  {13, 11, 1},  {1, 300, 1},  {1, 41, 37},   {37, 41, 1},
      {33, 1, 35}, {29, 7, 3}, {17, 19, 23}, {771, 13, 5}, {9, 501, 197}, {801, 5, 389}};
  for (const auto [rows, depth, cols] : shapes) {
    SCOPED_TRACE(testing::Message() << rows << " x " << depth << " x " << cols);
    const ComplexMatrix a = drawn(rows, depth);
    const ComplexMatrix b = drawn(depth, cols);
    const auto real_a = drawn<RealMatrix>(rows, depth);
    const auto real_b = drawn<RealMatrix>(depth, cols);
    const ComplexColumn column = b.col(0);
    EXPECT_LT(residual(a, b, product(a, b, 2)), 1e-14);
    EXPECT_LT(residual(a, real_b, product(a, real_b, 2)), 1e-14);
    EXPECT_LT(residual(real_a, b, product(real_a, b, 2)), 1e-14);
    EXPECT_LT(residual(a, column, product(a, column)), 1e-14);
  }
}

TEST_F(Dense, EmptyMatricesGiveEmptySums) {
  EXPECT_EQ(product(drawn(30, 0), drawn(0, 20)), ComplexMatrix::Zero(30, 20));
  EXPECT_EQ(product(drawn(0, 30), drawn(30, 20)).cols(), 20);
  EXPECT_EQ(Factors(drawn(0, 0)).solve(drawn(3, 2)), ComplexMatrix::Zero(3, 2));
  EXPECT_EQ(Factors(drawn(3, 3)).solve(drawn(3, 0)).rows(), 3);
}

TEST_F(Dense, SolutionsLeaveOnlyRounding) {
  for (const Index size : {1, 2, 3, 16, 17, 97, 192, 193, 401}) {
    const ComplexMatrix matrix = drawn(size, size);
    const Factors factors(matrix, 2);
    for (const Index count : {1, 3, 4, 61, 201}) {
      const ComplexMatrix sides = drawn(size, count);
      EXPECT_LT(residual(matrix, factors.solve(sides, 2), sides), 1e-14) << size << ", " << count;
    }
  }
}

TEST_F(Dense, PivotsAreFoundInAnyRow) {
  for (const Index size : {2, 23, 211}) {
    // One cycle through all the rows, so that no large entry is on the diagonal.
    std::vector<Index> cycle(static_cast<std::size_t>(size));
    std::iota(cycle.begin(), cycle.end(), 0);
    std::ranges::shuffle(cycle, random_);
    ComplexMatrix matrix = 1e-13 * drawn(size, size);
    matrix.diagonal().setZero();
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      matrix(cycle[i], cycle[(i + 1) % cycle.size()]) = {0, 1};
    }
    const ComplexMatrix exact = drawn(size, 1);
    EXPECT_LT((Factors(matrix).solve(applied(matrix, exact)) - exact).norm(), 1e-14 * exact.norm());
  }
}

TEST_F(Dense, UnknownsPastALeadingBlockAreZero) {
  const ComplexMatrix matrix = drawn(101, 101);
  const ComplexMatrix sides = drawn(130, 7);
  const ComplexMatrix solution = Factors(matrix).solve(sides);
  ASSERT_EQ(solution.rows(), 130);
  EXPECT_LT(residual(matrix, ComplexMatrix(solution.topRows(101)), sides.topRows(101)), 1e-14);
  EXPECT_EQ(solution.bottomRows(29), ComplexMatrix::Zero(29, 7));
}

TEST_F(Dense, NoDigitDependsOnThreadsOrAddresses) {
  for (const auto [size, count] : {std::array<Index, 2>{7, 2}, {19, 1}, {45, 9}, {403, 205}}) {
    const ComplexMatrix matrix = drawn(size, size);
    const ComplexMatrix sides = drawn(size, count);
    const auto real = drawn<RealMatrix>(size, count);
    const auto results = [&](int threads) {
      const ComplexMatrix copy = matrix;  // NOLINT(performance-unnecessary-copy-initialization)
      return std::array{Factors(copy, threads).solve(sides, threads), product(copy, sides, threads),
                        product(copy, real, threads)};
    };
    const auto first = results(1);
    std::vector<ComplexMatrix> held;  // moves what is allocated next
    for (const int threads : {1, 2, 0, 2}) {
      held.emplace_back(size, size);
      EXPECT_TRUE(results(threads) == first) << size << " on " << threads;
    }
  }
}

TEST_F(Dense, LongWorkCanBeCancelled) {
  const ComplexMatrix matrix = drawn(600, 600);
  const Factors factors(matrix);
  int checks = 0;
  const Checkpoint checkpoint([&] {
    if (++checks % 3 == 0) {
      throw std::runtime_error("cancelled");
    }
  });
  EXPECT_THROW(Factors{matrix}, std::runtime_error);
  EXPECT_THROW(static_cast<void>(factors.solve(drawn(600, 1))), std::runtime_error);
}

}  // namespace
}  // namespace creepwave
