#include "antennas/wire/reduced_model.hpp"

#include <utility>

#include "antennas/wire/free_matrix.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

ComplexMatrix blend(std::span<const ComplexMatrix> matrices, std::span<const double> weights) {
  ComplexMatrix sum = weights[0] * matrices[0];
  for (std::size_t j = 1; j < weights.size(); ++j) {
    sum += weights[j] * matrices[j];
  }
  return sum;
}

}  // namespace

class ReducedModel::System final : public MeshSystem {
 public:
  System(const ReducedModel& guide, double frequency, std::span<const double> weights,
         const WireEcho* scattered)
      : guide_(guide), echo_(scattered), images_(blend(guide.images_, weights) * (1 / frequency)) {
    ComplexMatrix matrix = blend(guide.reduced_, weights) * (1 / frequency);
    diagonal = guide.diagonal_;
    loads = load_matrix(*guide.mesh_, frequency);
    if (scattered != nullptr) {
      const double wavenumber = 2 * pi * frequency / speed_of_light;
      moments = wavenumber * guide.moments_;
      const RealMatrix reduced = wavenumber * guide.reduced_moments_;
      matrix += sandwich(reduced, scattered->values, reduced);
    }
    resistances_ = matrix.real();
    if (loads.size() > 0) {
      const ComplexMatrix loaded = product(loads, guide.basis_);
      images_ += loaded;
      matrix += product(ComplexMatrix(loaded.transpose()), guide.basis_);
    }
    factors_ = {Factors(matrix),
                Factors(matrix.topLeftCorner(guide.coarse_size_, guide.coarse_size_))};
  }

  [[nodiscard]] ComplexColumn shares_of(const ComplexColumn& column) const {
    return projected(guide_.basis_, column);
  }

  [[nodiscard]] ComplexColumn solve(Grade grade, const ComplexColumn& side) const override {
    const ComplexColumn shares = factors_[grade == Grade::whole ? 0 : 1].solve(shares_of(side));
    return applied(guide_.basis_, shares);
  }

  [[nodiscard]] ComplexColumn field_of(const ComplexColumn& current) const override {
    ComplexColumn field = product(images_, shares_of(current));
    if (echo_ != nullptr) {
      const ComplexColumn echoed = product(echo_->values, applied(moments, current));
      field += projected(moments, echoed);
    }
    return field;
  }

  [[nodiscard]] double resistance_of(const ComplexColumn& current) const override {
    return resistance_for(resistances_, shares_of(current));
  }

 private:
  const ReducedModel& guide_;
  const WireEcho* echo_;
  /// Without the echo.
  ComplexMatrix images_;
  RealMatrix resistances_;
  std::array<Factors, 2> factors_;
};

ReducedModel::ReducedModel(std::shared_ptr<const WireMesh> mesh, std::span<const double> nodes,
                           std::span<const WireEcho> echoes,
                           std::span<const std::vector<double>> tails, int threads)
    : mesh_(std::move(mesh)),
      feed_(mesh_->mean_over(mesh_->structure().feeds.front()).cast<Complex>()),
      basis_(mesh_->unknowns(), 0),
      images_(nodes.size()),
      reduced_(nodes.size()) {
  // At five of the nodes, or at every other one if the wires' phase changes much over the band.
  double phase = 0;
  for (const Wire& wire : mesh_->structure().wires) {
    phase += wire.length * 2 * pi * (nodes.back() - nodes.front()) / speed_of_light;
  }
  const std::size_t step = phase < 2 ? (nodes.size() - 1) / 4 : 2;
  std::vector<std::array<ComplexColumn, 2>> currents((nodes.size() - 1) / step + 1);
  for_each_job(currents.size(), threads, [&](std::size_t j) {
    const DenseSystem system(*mesh_, nodes[step * j], echoes.empty() ? nullptr : &echoes[step * j],
                             threads);
    currents[j] = {system.solve(MeshSystem::Grade::coarse, feed_),
                   system.solve(MeshSystem::Grade::whole, feed_)};
    if (j == 0) {
      diagonal_ = system.diagonal;
    }
    if (j == currents.size() / 2) {
      factors_ = system.factors;
    }
  });
  for (std::size_t grade = 0; grade < 2; ++grade) {
    coarse_size_ = basis_.cols();
    for (const auto& pair : currents) {
      add_to_basis(pair[grade]);
    }
  }
  for_each_job(nodes.size(), threads, [&](std::size_t j) {
    images_[j] = nodes[j] * product(free_matrix(*mesh_, nodes[j], threads), basis_);
    reduced_[j] = product(ComplexMatrix(images_[j].transpose()), basis_);
  });
  for (const std::vector<double>& weights : tails) {
    reduced_tails_.push_back(blend(reduced_, weights));
  }
  if (!echoes.empty()) {
    moments_ = echoes.front().panels->moments(*mesh_);
    reduced_moments_ = moments_.lazyProduct(basis_);
  }
}

/// By Gram and Schmidt's method, done twice over.
void ReducedModel::add_to_basis(const ComplexColumn& current) {
  for (Eigen::VectorXd rest : {Eigen::VectorXd(current.real()), Eigen::VectorXd(current.imag())}) {
    const double whole = rest.norm();
    const Eigen::Index count = basis_.cols();
    for (Eigen::Index k = 0; k < 2 * count; ++k) {
      rest -= basis_.col(k % count).dot(rest) * basis_.col(k % count);
    }
    if (rest.norm() > 1e-8 * whole) {
      basis_.conservativeResize(Eigen::NoChange, count + 1);
      basis_.col(count) = rest.normalized();
    }
  }
}

std::optional<WireSolution> ReducedModel::solve(double frequency, std::span<const double> weights,
                                                const WireEcho* scattered, double tolerance) const {
  // A resonance that the basis lacks could add the square of the correction, times its Q.
  constexpr double most_correction = 0.03;
  const System system(*this, frequency, weights, scattered);
  WireSolution found = solve_system(mesh_, frequency, system, scattered);
  const ComplexColumn step =
      factors_.solve(found.impedance * feed_ - system.field_of(found.current));
  // With the feed's current kept. Twice, since the factors are of another frequency.
  const ComplexColumn change = 2 * (step - reaction(feed_, step) * found.current);
  const double correction = 2 * step.norm() / found.current.norm();
  found.change += change;
  found.change_size += correction;
  found.error += {correction, 2 * correction};
  found.outer_error += 2 * correction;
  const ComplexColumn shares = system.shares_of(found.current);
  for (const ComplexMatrix& tail : reduced_tails_) {
    const double whole =
        2 * sum_of_sizes(shares, product(tail, shares)) / (frequency * std::abs(found.impedance));
    const double real = 2 * sum_of_sizes(shares, projected(tail.real(), shares)) / frequency;
    found.error += {whole, 2 * whole + real / std::abs(found.impedance.real())};
    found.outer_error += 2 * whole + real / std::abs(found.outer_resistance);
  }
  if (correction < most_correction * tolerance && found.error.worst() <= tolerance) {
    return found;
  }
  return std::nullopt;
}

}  // namespace creepwave
