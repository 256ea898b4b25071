// With the moments u and v of the two currents, C between them, a for a fed current and T for an
// induced one,
//   u = a1 I1 - T1 C^T v,   v = a2 I2 - T2 C u,   V1 = Z1 I1 + a1 . C^T v,   V2 = Z2 I2 + a2 . C u.

#include "antennas/terminal.hpp"

#include "bodies/cylinder/sources/point_wave.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

ComplexMatrix induced_by(const Factors& factors, const RealMatrix& moments,
                         const ComplexColumn& feed) {
  const RealMatrix sides = moments.transpose();
  const ComplexColumn driven = factors.solve(feed);
  ComplexMatrix currents = factors.solve(sides.cast<Complex>());
  const ComplexColumn unit = driven / reaction(feed, driven);
  for (Eigen::Index c = 0; c < currents.cols(); ++c) {
    currents.col(c) -= reaction(feed, currents.col(c)) * unit;
  }
  return product(ComplexMatrix(currents.transpose()), sides);
}

/// The moments on both antennas for 1 A at each feed in turn, by feed.
struct JointCurrents {
  std::array<ComplexColumn, 2> sender;
  std::array<ComplexColumn, 2> receiver;
  /// What each adds to its own impedance, and the mutual one.
  std::array<Complex, 3> added;

  JointCurrents(const Terminal& first, const Terminal& second, const ComplexMatrix& between,
                std::size_t grade) {
    const ComplexMatrix back = between.transpose();
    const ComplexMatrix on_first = product(first.induced[grade], back);
    const ComplexMatrix on_second = product(second.induced[grade], between);
    const Eigen::Index size = between.cols();
    const Factors echoes(ComplexMatrix::Identity(size, size) - product(on_first, on_second));
    sender = {echoes.solve(first.driven[grade]),
              -echoes.solve(product(on_first, second.driven[grade]))};
    receiver = {-product(on_second, sender[0]),
                second.driven[grade] - product(on_second, sender[1])};
    added = {reaction(first.driven[grade], product(back, receiver[0])),
             reaction(second.driven[grade], product(between, sender[1])),
             reaction(second.driven[grade], product(between, sender[0]))};
  }
};

Eigen::VectorXd sizes_at_nodes(const Terminal& terminal, const ComplexColumn& moments) {
  if (!terminal.panels) {
    return moments.cwiseAbs();
  }
  const std::vector<Complex> currents = terminal.panels->at_nodes(moments);
  return Eigen::Map<const ComplexColumn>(currents.data(), moments.size()).cwiseAbs();
}

/// Its signs are kept within each of two sums, so that a null of symmetry stays one.
double left_out(const Terminal& terminal, const ComplexColumn& moments,
                const ComplexColumn& field) {
  if (!terminal.panels) {
    return 0;
  }
  const ComplexColumn terms = terminal.panels->tail_of(field).cwiseProduct(moments);
  const Complex last = terminal.panels->tail_of(terms, 1).sum();
  return 2 * (std::abs(last) + std::abs(terms.sum() - last));
}

}  // namespace

Terminal::Terminal(const PointPort& port)
    : placed{port.dipole.kind,
             {{port.dipole.site, 0, 0, port.dipole.direction}},
             port.dipole.phi,
             port.dipole.z},
      impedance(port.resistance),
      error{port.rel_err, port.rel_err},
      strength(std::abs(port.feed.moment)),
      gross_strength(strength) {
  driven.fill(ComplexColumn::Constant(1, port.feed.moment));
  induced.fill(ComplexMatrix::Zero(1, 1));
}

Terminal::Terminal(const PlacedWires& wires, const WireSolution& solution,
                   const WirePanels& own_panels)
    : panels(own_panels),
      placed{DipoleKind::electric, wires.elements(own_panels), wires.position().phi,
             wires.position().z},
      impedance(solution.impedance),
      error(solution.error),
      change_size(solution.change_size) {
  const RealMatrix moments = solution.wavenumber * own_panels.moments(*solution.mesh);
  driven = {applied(moments, solution.current),
            applied(moments, solution.current - solution.change)};
  const ComplexColumn feed =
      solution.mesh->mean_over(wires.structure().feeds.front()).cast<Complex>();
  induced = {induced_by(solution.factors, moments, feed),
             induced_by(solution.coarse_factors, moments, feed)};
  const std::vector<std::vector<Complex>> currents{own_panels.at_nodes(driven[0])};
  strength = std::sqrt(
      6 * pi * std::abs(free_radiation(placed.elements, currents, solution.wavenumber).front()));
  gross_strength = sizes_at_nodes(*this, driven[0]).sum();
}

JointImpedances join(const Terminal& sender, const Terminal& receiver, const Coupling& coupling) {
  const auto on_moments = [&](const ComplexMatrix& fields) -> ComplexMatrix {
    const ComplexMatrix sent = -(sender.panels ? sender.panels->analysed(fields) : fields);
    return receiver.panels ? ComplexMatrix(receiver.panels->analysed(sent.transpose()).transpose())
                           : sent;
  };
  const ComplexMatrix between = on_moments(coupling.fields);
  const ComplexMatrix error_bound =
      coupling.error_bound.size() > 0 ? on_moments(coupling.error_bound) : ComplexMatrix();
  const ComplexMatrix back = between.transpose();
  const JointCurrents fine(sender, receiver, between, 0);
  const JointCurrents rough(sender, receiver, between, 1);

  // A change D of C moves the impedance between feeds i and j by v_i . D u_j + v_j . D u_i.
  std::array<std::array<double, 2>, 2> of_panels{};
  std::array<std::array<double, 2>, 2> of_coupling{};
  for (std::size_t i = 0; i < 2; ++i) {
    for (std::size_t j = 0; j < 2; ++j) {
      const ComplexColumn& u = fine.sender[j];
      const ComplexColumn& v = fine.receiver[i];
      of_panels[i][j] =
          left_out(receiver, v, product(between, u)) + left_out(sender, u, product(back, v));
      of_coupling[i][j] =
          sizes_at_nodes(receiver, v).dot(coupling.errors.lazyProduct(sizes_at_nodes(sender, u))) +
          (error_bound.size() > 0 ? sum_of_sizes(v, product(error_bound, u)) : 0);
    }
  }
  const auto error_of = [&](std::size_t index, std::size_t i, std::size_t j) {
    // The second is for a difference that is small by chance.
    return std::max(std::abs(fine.added[index] - rough.added[index]),
                    (sender.change_size + receiver.change_size) * std::abs(fine.added[index])) +
           (sender.panels ? sender.panels->ripple() : receiver.panels->ripple()) *
               std::abs(fine.added[index]) +
           of_panels[i][j] + of_panels[j][i] + of_coupling[i][j] + of_coupling[j][i];
  };
  JointImpedances joint;
  for (std::size_t i = 0; i < 2; ++i) {
    const Terminal& own = i == 0 ? sender : receiver;
    const double error = error_of(i, i, i);
    joint.own[i] = {own.impedance + fine.added[i],
                    own.error.whole * std::abs(own.impedance) + error,
                    own.error.real * own.impedance.real() + error};
  }
  const double error = error_of(2, 0, 1);
  joint.mutual = {fine.added[2], error, error};
  joint.coupling_error = of_coupling[0][1] + of_coupling[1][0];
  joint.floor = 1e-6 * sender.strength * receiver.strength * coupling.largest;
  return joint;
}

}  // namespace creepwave
