#include "antennas/board/solving/reduced_equations.hpp"

#include "numeric/constants.hpp"

namespace creepwave::board {

Complex susceptibility(const Material& medium, double frequency) {
  constexpr double least = 1e-9;
  const Complex own = medium.permittivity(frequency) - 1.0;
  return std::abs(own) < least ? least : own;
}

ReducedEquations::Smooth ReducedEquations::smooth_at(double wavenumber, double highest) const {
  const std::vector<double> weights =
      squares_up_to(highest, smooth.size() - 1).weights(wavenumber * wavenumber);
  Smooth sum;
  sum.fill(RealMatrix::Zero(electric.rows(), electric.cols()));
  for (std::size_t k = 0; k < 2 * weights.size(); ++k) {
    sum[k % 2] += weights[k / 2] * smooth[k / 2][k % 2];
  }
  return sum;
}

ReducedEquations::Impedances ReducedEquations::at(const Layout& layout, double frequency,
                                                  const Smooth& own) const {
  const double k = 2 * pi * frequency / speed_of_light;
  const RealMatrix zero = RealMatrix::Zero(electric.rows(), electric.cols());
  Impedances found{{}, k * k * own[1], zero, zero, electric / k + k * magnetic};
  RealMatrix reactive = electric / k - k * magnetic - k * k * k * (delayed + own[0]);
  const auto add = [&](Complex factor, const RealMatrix& matrix, RealMatrix& loss) {
    loss += factor.real() * matrix;
    reactive += factor.imag() * matrix;
    found.stored += std::abs(factor.imag()) * matrix;
  };
  for (std::size_t m = 0; m < polarised.size(); ++m) {
    if (polarised[m].size() > 0) {
      add(Complex(0, 1 / k) / susceptibility(layout.media[m], frequency), polarised[m],
          found.dielectric_loss);
    }
  }
  for (std::size_t c = 0; c < losses.size(); ++c) {
    if (losses[c].size() > 0) {
      add(layout.loss_impedance(c, frequency) / vacuum_impedance, losses[c], found.metal_loss);
    }
  }
  for (std::size_t load = layout.ports; load < layout.gaps.size(); ++load) {
    const auto gap = static_cast<Eigen::Index>(load);
    add(layout.gaps[load].impedance(frequency) / vacuum_impedance,
        gaps.col(gap).lazyProduct(
            (column_gaps.size() > 0 ? column_gaps : gaps).col(gap).transpose()),
        found.metal_loss);
  }
  found.whole.resize(zero.rows(), zero.cols());
  found.whole.real() = found.radiation + found.dielectric_loss + found.metal_loss;
  found.whole.imag() = reactive;
  return found;
}

ReducedEquations ReducedEquations::applied_to(const RealMatrix& span) const {
  ReducedEquations found = *this;
  for_each_matrix(found,
                  [&](RealMatrix& own) { own = own.size() > 0 ? real_product(own, span) : own; });
  found.column_gaps = inner_products(span, gaps);
  return found;
}

ReducedEquations ReducedEquations::tested_with(const RealMatrix& span) const {
  ReducedEquations found = *this;
  for_each_matrix(found,
                  [&](RealMatrix& own) { own = own.size() > 0 ? inner_products(span, own) : own; });
  found.gaps = inner_products(span, gaps);
  return found;
}

}  // namespace creepwave::board
