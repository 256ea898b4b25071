#include "bodies/sphere/dose/samples.hpp"

#include "numeric/dual.hpp"

namespace creepwave::sphere {
namespace {

Eigen::VectorXd signed_sums(const std::vector<double>& signs, const Eigen::VectorXd& squares) {
  const auto parts = std::ssize(signs);
  return RealMatrix::Map(squares.data(), parts, squares.size() / parts)
      .transpose()
      .lazyProduct(Eigen::VectorXd::Map(signs.data(), parts));
}

}  // namespace

Samples::Samples(std::vector<double> own_signs, Eigen::Index places, Eigen::Index drives)
    : signs(std::move(own_signs)),
      values(ComplexMatrix::Zero(places * std::ssize(signs), drives)),
      changes(values),
      errors(Eigen::VectorXd::Zero(places)) {}

Eigen::VectorXd Samples::density(const ComplexColumn& drive) const {
  return signed_sums(signs, product(values, drive).cwiseAbs2());
}

Eigen::VectorXd Samples::trace() const {
  return signed_sums(signs, values.cwiseAbs2().rowwise().sum());
}

void Samples::add_form(const Eigen::VectorXd& weights, ComplexMatrix& form) const {
  const RealMatrix factors =
      Eigen::VectorXd::Map(signs.data(), std::ssize(signs)).lazyProduct(weights.transpose());
  form += product(ComplexMatrix(values.adjoint()),
                  ComplexMatrix(factors.reshaped().asDiagonal() * values));
}

void Samples::add_errors(const Eigen::VectorXd& weights, const ComplexColumn& drive,
                         bool is_difference, Errors& sum) const {
  const ComplexColumn field = product(values, drive);
  const ComplexColumn change = product(changes, drive);
  for (Eigen::Index place = 0, row = 0; place < weights.size(); ++place) {
    // Of the field and of its change, for the parts that add and for those that take away.
    std::array<std::array<double, 2>, 2> squares{};
    for (const double sign : signs) {
      std::array<double, 2>& own = squares[is_difference && sign < 0 ? 1 : 0];
      own = {own[0] + norm_of(field[row]), own[1] + norm_of(change[row])};
      sum.shift += weights[place] * sign *
                   (2 * times(std::conj(field[row]), change[row]).real() + norm_of(change[row]));
      ++row;
    }
    const auto bound = [](const std::array<double, 2>& own) {
      return 2 * std::sqrt(own[0] * own[1]) + own[1];
    };
    sum.bound += weights[place] * (bound(squares[0]) - bound(squares[1]));
    sum.series += weights[place] * errors[place] * (2 * std::sqrt(squares[0][0]) + errors[place]);
  }
}

}  // namespace creepwave::sphere
