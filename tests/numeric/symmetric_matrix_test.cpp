#include "numeric/symmetric_matrix.hpp"

#include <gtest/gtest.h>

#include <random>

namespace creepwave {
namespace {

/// The unknowns that need pivoting have 0 on the diagonal.
struct DrawnSystem {
  ComplexMatrix whole;
  SymmetricMatrix<std::complex<double>> triangle;
  RealMatrix rows;

  DrawnSystem(NestedSizes sizes, Eigen::Index count)
      : whole(sizes.all, sizes.all), triangle(sizes), rows(count, sizes.all) {
    std::mt19937_64 random(static_cast<std::uint64_t>(sizes.all));
    const auto draw = [&] { return std::uniform_real_distribution<>(-1, 1)(random); };
    for (Eigen::Index column = 0; column < sizes.all; ++column) {
      for (Eigen::Index row = column + 1; row < sizes.all; ++row) {
        triangle(column, row) = whole(row, column) = whole(column, row) = {draw(), draw()};
      }
      triangle(column, column) = whole(column, column) = {0, column < sizes.pivoted ? 0 : 100.0};
    }
    std::generate_n(rows.data(), rows.size(), draw);
  }
};

TEST(NestedFactors, SolveBothSystemsWithTheSameDigitsOnAnyThreads) {
  for (const NestedSizes sizes :
       {NestedSizes{2, 2, 3}, {5, 9, 9}, {40, 40, 300}, {140, 400, 931}}) {
    for (const Eigen::Index count : {1, 11}) {
      DrawnSystem drawn(sizes, count);
      const ComplexMatrix sides = drawn.rows.transpose().cast<std::complex<double>>();
      const NestedFactors factors(std::move(drawn.triangle), 1);
      const NestedFactors shared(DrawnSystem(sizes, count).triangle, 2);
      const auto between = factors.inverse_between(drawn.rows, 1);
      for (const std::size_t system : {0U, 1U}) {
        const Eigen::Index size = system == 0 ? sizes.all : sizes.coarse;
        const ComplexMatrix found = factors.solve(system, sides, 1);
        EXPECT_LT((product(drawn.whole, found) - sides).topRows(size).norm(), 1e-10 * sides.norm());
        EXPECT_EQ(found.bottomRows(sizes.all - size).norm(), 0);
        EXPECT_LT((product(drawn.rows, found) - between[system]).norm(),
                  1e-10 * between[system].norm());
        EXPECT_TRUE(found == shared.solve(system, sides, 2));
        EXPECT_TRUE(between[system] == shared.inverse_between(drawn.rows, 2)[system]);
      }
    }
  }
}

TEST(SymmetricMatrix, ItsResistanceIsThatOfTheWhole) {
  const DrawnSystem drawn({30, 170, 333}, 1);
  const ComplexColumn current = drawn.whole.col(7);
  const double expected = current.dot(product(drawn.whole, current)).real();
  EXPECT_NEAR(resistance_for(real_part(drawn.triangle), current), expected,
              1e-11 * std::abs(expected));
}

}  // namespace
}  // namespace creepwave
