// With G = 1 / (4 pi R) + i k / (4 pi) - k^2 R / (8 pi) + s, the flows J and their charges q have
//   T = J G J - q (G - 1 / (4 pi R)) q / k^2,
// which holds only their transverse field. The static field is that of all the charge.

#include "antennas/board/solving/equations.hpp"

#include <utility>

#include "numeric/constants.hpp"

namespace creepwave::board {
namespace {

std::vector<Polarisation> polarisations_of(const Unknowns& unknowns,
                                           std::span<const SmoothFields> smooth, int threads) {
  std::vector<Polarisation> found;
  for (const SmoothFields& own : smooth) {
    found.emplace_back(unknowns, own, threads);
  }
  return found;
}

RealMatrix symmetric(const RealMatrix& matrix) { return (matrix + matrix.transpose()) / 2; }

/// The transpose of a real matrix, times a complex one.
ComplexMatrix tested(const RealMatrix& matrix, const ComplexMatrix& columns, int threads) {
  return product(ComplexMatrix(columns.transpose()), matrix, threads).transpose();
}

}  // namespace

bool Equations::is_retarded(const Layout& layout, double highest_wavenumber) {
  return highest_wavenumber * layout.box().diagonal() > 0.04;
}

Equations::Equations(const Layout& own_layout, const Unknowns& own_unknowns,
                     std::span<const SmoothFields> smooth, double highest_wavenumber,
                     int own_threads)
    : layout(own_layout),
      unknowns(own_unknowns),
      highest(highest_wavenumber),
      threads(own_threads),
      media(polarisations_of(unknowns, smooth, threads)),
      matrices(unknowns, media, is_retarded(layout, highest), threads),
      grid(layout.box(), highest),
      on_grid(grid.moments(unknowns, media, threads)),
      gaps(gap_currents(layout, unknowns)) {
  const double middle = 0.8 * highest;
  for (std::size_t c = 0; c < layout.loss_terms(); ++c) {
    const Conductor& own = layout.conductors[c / 3];
    const bool is_lossy = std::isfinite(own.conductivity) && (c % 3 == 0 || own.thickness > 0);
    losses.push_back(is_lossy ? loss_matrix(layout, unknowns, c) : Eigen::SparseMatrix<double>());
    loss_lengths.push_back(is_lossy ? std::abs(layout.loss_impedance(c, frequency_of(middle))) /
                                          (vacuum_impedance * middle)
                                    : 0);
  }
  for (const SmoothFields& own : smooth) {
    susceptibilities.push_back(
        std::abs(susceptibility(layout.media[own.medium], frequency_of(middle))));
  }
  lay_rows(smooth);
}

void Equations::lay_rows(std::span<const SmoothFields> smooth) {
  const auto next = [&](Index count) {
    return Rows{std::exchange(rows.size, rows.size + count), count};
  };
  rows.flows = next(matrices.inductances.rows());
  rows.flow_charges = next(unknowns.charges());
  rows.charges = next(unknowns.charges());
  Index flow = unknowns.currents();
  for (std::size_t m = 0; m < media.size(); flow += media[m++].size()) {
    rows.media.push_back({smooth[m].medium,
                          {flow, media[m].size()},
                          next(media[m].size()),
                          next(unknowns.charges()),
                          next(unknowns.charges())});
  }
  rows.potentials = next(unknowns.charges());
  rows.linked = next(rows.flows.count);
  for (const auto& own : losses) {
    rows.losses.push_back(next(own.rows()));
  }
  rows.of_energy = rows.size;
  rows.flow_delays = next(matrices.flow_delays.rows());
  rows.charge_delays = next(matrices.charge_delays.rows());
  rows.grid_charges = next(grid.size());
  rows.grid_flows = next(3 * grid.size());
}

void Equations::link(Eigen::Ref<RealMatrix> states) const {
  rows.linked.of(states) = real_product(matrices.inductances, rows.flows.of(states), threads);
  for (std::size_t c = 0; c < losses.size(); ++c) {
    rows.losses[c].of(states) = losses[c] * states.topRows(losses[c].cols());
  }
}

void Equations::retard(Eigen::Ref<RealMatrix> states) const {
  rows.flow_delays.of(states) = real_product(matrices.flow_delays, rows.flows.of(states), threads);
  rows.grid_flows.of(states) = real_product(on_grid[1], rows.flows.of(states), threads);
  // Loops have no charge.
  std::vector<Index> charged;
  for (Index k = 0; k < states.cols(); ++k) {
    if (!rows.flow_charges.of(states).col(k).isZero(0)) {
      charged.push_back(k);
    }
  }
  const RealMatrix charges = rows.flow_charges.of(states)(Eigen::all, charged);
  rows.charge_delays.of(states).setZero();
  rows.grid_charges.of(states).setZero();
  rows.charge_delays.of(states)(Eigen::all, charged) =
      real_product(matrices.charge_delays, charges, threads);
  rows.grid_charges.of(states)(Eigen::all, charged) = real_product(on_grid[0], charges, threads);
}

RealMatrix Equations::inductive_drop(const RealBlockOf& states) const {
  RealMatrix drop = rows.linked.of(states);
  for (std::size_t c = 0; c < losses.size(); ++c) {
    drop.topRows(rows.losses[c].count) += loss_lengths[c] * rows.losses[c].of(states);
  }
  return drop;
}

/// The integral of the polarisations' product, by Green's identity.
RealMatrix Equations::polarised(std::size_t medium, const RealBlockOf& first,
                                const RealBlockOf& second) const {
  const StateRows::Medium& own = rows.media[medium];
  return inner_products(own.smooth.of(first), own.flows.of(second), threads) -
         inner_products(own.inner.of(first), own.bound.of(second), threads);
}

RealMatrix Equations::energies(const RealBlockOf& first, const RealBlockOf& second) const {
  RealMatrix electric = inner_products(rows.charges.of(first), rows.potentials.of(second), threads);
  for (std::size_t m = 0; m < media.size(); ++m) {
    const RealMatrix own = polarised(m, first, second);
    electric +=
        (own + (first.data() == second.data() ? own : polarised(m, second, first)).transpose()) /
        (2 * susceptibilities[m]);
  }
  return electric / highest +
         highest * inner_products(rows.flows.of(first), inductive_drop(second), threads);
}

std::array<RealMatrix, 2> Equations::finest_fields(const RealBlockOf& states) const {
  std::array<RealMatrix, 2> found;
  found.fill(RealMatrix(0, states.cols()));
  for (std::size_t m = 0; m < media.size(); ++m) {
    const Index count = media[m].size() - media[m].coarse;
    for (RealMatrix& own : found) {
      own.conservativeResize(own.rows() + count, Eigen::NoChange);
    }
    found[0].bottomRows(count) =
        rows.media[m].smooth.of(states).bottomRows(count) / susceptibilities[m];
    found[1].bottomRows(count) = rows.media[m].flows.of(states).bottomRows(count);
  }
  return found;
}

ReducedEquations Equations::reduced(const RealBlockOf& states) const {
  const auto between = [&](Rows first, Rows second) {
    return symmetric(
        inner_products(first.of(states).topRows(second.count), second.of(states), threads));
  };
  ReducedEquations found{
      between(rows.charges, rows.potentials),
      between(rows.flows, rows.linked) + between(rows.flow_charges, rows.charge_delays) / 2,
      between(rows.flows, rows.flow_delays) / -2,
      inner_products(states.topRows(gaps.rows()), gaps),
      std::vector<RealMatrix>(layout.media.size()),
      {}};
  for (std::size_t m = 0; m < media.size(); ++m) {
    found.polarised[rows.media[m].index] = symmetric(polarised(m, states, states));
  }
  for (const Rows own : rows.losses) {
    found.losses.push_back(own.count > 0 ? between(rows.flows, own) : RealMatrix());
  }
  return found;
}

/// The flows' sum is their charges' moment, which a loop has exactly none of.
ReducedEquations::Smooth Equations::smooth_part(const RealBlockOf& states, double wavenumber,
                                                const SmoothGrid::Kernel& kernel) const {
  ReducedEquations::Smooth found;
  for (std::size_t part = 0; part < 2; ++part) {
    const auto reactions = [&](const RealBlockOf& moments) {
      return inner_products(moments, real_product(kernel[part], moments, threads), threads);
    };
    found[part] = -reactions(rows.grid_charges.of(states));
    for (Index axis = 0; axis < 3; ++axis) {
      found[part] +=
          wavenumber * wavenumber *
          reactions(rows.grid_flows.of(states).middleRows(axis * grid.size(), grid.size()));
    }
  }
  const RealMatrix dipoles = inner_products(grid.nodes(), rows.grid_charges.of(states));
  found[1] += inner_products(dipoles, dipoles) / (4 * pi);
  return found;
}

Drive<ComplexMatrix> Equations::dynamic_drive(const ComplexMatrix& states, double wavenumber,
                                              const SmoothGrid::Kernel& kernel) const {
  const double k = wavenumber;
  const auto smooth = [&](const ComplexMatrix& moments) -> ComplexMatrix {
    return k * k * tested(kernel[0], moments, threads) +
           Complex(0, k) * tested(kernel[1], moments, threads);
  };
  ComplexMatrix at_nodes = rows.grid_flows.of(states);
  for (Index axis = 0; axis < 3; ++axis) {
    auto own = at_nodes.middleRows(axis * grid.size(), grid.size());
    own = k * k * smooth(own);
  }
  const ComplexMatrix charges = rows.grid_charges.of(states);
  const ComplexMatrix potentials =
      Complex(0, k / (4 * pi)) * product(grid.nodes(), tested(grid.nodes(), charges, 1)) -
      smooth(charges);
  Drive<ComplexMatrix> drive{rows.linked.of(states) + tested(on_grid[1], at_nodes, threads),
                             tested(on_grid[0], potentials, threads)};
  drive.flows.topRows(rows.flow_delays.count) -= k * k / 2 * rows.flow_delays.of(states);
  drive.potentials.topRows(rows.charge_delays.count) += 0.5 * rows.charge_delays.of(states);
  drive.flows *= k * k;
  drive.potentials *= k * k;
  const Complex unit(0, k / vacuum_impedance);
  for (std::size_t c = 0; c < losses.size(); ++c) {
    if (rows.losses[c].count > 0) {
      drive.flows.topRows(gaps.rows()) +=
          unit * layout.loss_impedance(c, frequency_of(k)) * rows.losses[c].of(states);
    }
  }
  ComplexMatrix drops = tested(gaps, states.topRows(gaps.rows()), 1);
  for (Index gap = 0; gap < drops.rows(); ++gap) {
    drops.row(gap) *= unit * layout.gaps[static_cast<std::size_t>(gap)].impedance(frequency_of(k));
  }
  drive.flows.topRows(gaps.rows()) += product(gaps, drops);
  return drive;
}

}  // namespace creepwave::board
