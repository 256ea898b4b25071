#include "antennas/board/integrals/polarisation.hpp"

namespace creepwave::board {

RealMatrix orthonormal_sums(const RealMatrix& products, const Eigen::VectorXd& least,
                            std::vector<Index>& kept) {
  const Index size = products.cols();
  RealMatrix sums = RealMatrix::Zero(size, size);
  // The inner products of the sums with the vectors.
  RealMatrix overlaps = RealMatrix::Zero(size, size);
  kept.clear();
  for (Index k = 0; k < size; ++k) {
    const Index count = std::ssize(kept);
    const Eigen::VectorXd own = overlaps.row(k).head(count);
    const double rest = products(k, k) - own.squaredNorm();
    if (rest > least[k]) {
      sums.col(count).head(k) = -real_product(sums.topLeftCorner(k, count), own);
      sums(k, count) = 1;
      sums.col(count) /= std::sqrt(rest);
      overlaps.col(count).tail(size - k) =
          (products.col(k).tail(size - k) -
           real_product(overlaps.block(k, 0, size - k, count), own)) /
          std::sqrt(rest);
      kept.push_back(k);
    }
  }
  return sums.leftCols(std::ssize(kept));
}

Eigen::VectorXd outward_signs(const Unknowns& unknowns, std::size_t medium) {
  Eigen::VectorXd signs(unknowns.charges());
  for (std::size_t cell = 0; cell < unknowns.surface().cells.size(); ++cell) {
    const Face& face = unknowns.surface().cells[cell].face;
    signs(Eigen::seq(unknowns.first_charge(cell), unknowns.first_charge(cell + 1) - 1))
        .setConstant((face.behind == medium ? 1 : 0) - (face.ahead == medium ? 1 : 0));
  }
  return signs;
}

Polarisation::Polarisation(const Unknowns& unknowns, const SmoothFields& smooth, int threads)
    : rule(smooth.rule(unknowns.surface())) {
  // On a part of their box the polynomials are almost dependent, and the rule is not exact.
  constexpr double least_share = 1e-4;
  moments = solenoids_at(smooth.box, smooth.fields, rule.nodes);
  RealMatrix products = RealMatrix::Zero(moments[0].cols(), moments[0].cols());
  for (RealMatrix& own : moments) {
    const RealMatrix weighted = rule.volumes.asDiagonal() * own;
    products += inner_products(own, weighted, threads);
    own = weighted;
  }
  std::vector<Index> kept;
  sums = orthonormal_sums(products, least_share * products.diagonal(), kept);
  coarse = std::ranges::lower_bound(kept, static_cast<Index>(smooth.coarse)) - kept.begin();
  for (RealMatrix& own : moments) {
    own = real_product(own, sums, threads);
  }
  fluxes = outward_signs(unknowns, smooth.medium).asDiagonal() *
           inner_products(
               solenoid_moments(unknowns, smooth.box, smooth.fields, false, true, threads).fluxes,
               sums, threads);
}

}  // namespace creepwave::board
