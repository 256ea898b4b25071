#include "antennas/wire/wire_proximity.hpp"

#include "numeric/parallel.hpp"
#include "numeric/reactions.hpp"

namespace creepwave {

namespace {

/// For each end of each slice, all the slices that end there.
std::vector<std::array<std::vector<std::size_t>, 2>> neighbours_of(const WireStructure& structure,
                                                                   const WireSlices& slices) {
  std::vector<std::vector<std::size_t>> at_joints(structure.joints);
  std::vector<std::array<std::vector<std::size_t>, 2>> found(slices.spans.size());
  for (const bool is_gathered : {false, true}) {
    for (std::size_t k = 0; k < 2 * found.size(); ++k) {
      const std::size_t s = k / 2;
      const std::size_t next = k % 2 == 0 ? s - 1 : s + 1;
      std::vector<std::size_t>& joined = at_joints[slices.slices[s].joints[k % 2]];
      if (next < found.size() && slices.spans[next].wire == slices.spans[s].wire) {
        found[s][k % 2] = {s, next};
      } else if (is_gathered) {
        found[s][k % 2] = joined;
      } else {
        joined.push_back(s);
      }
    }
  }
  return found;
}

/// Each slice's window falls from its middle to those of its neighbours, across joints too. Were
/// it a box, the potential would jump at its ends, and short cells there would never settle.
RealMatrix charges_on_slices(const WireMesh& mesh, const WireSlices& slices) {
  const auto neighbours = neighbours_of(mesh.structure(), slices);
  RealMatrix means = RealMatrix::Zero(std::ssize(slices.spans), mesh.unknowns());
  Eigen::VectorXd lengths = Eigen::VectorXd::Zero(means.rows());
  for (std::size_t k = 0; k < 2 * slices.spans.size(); ++k) {
    const WireSpan& span = slices.spans[k / 2];
    const double middle = (span.from + span.to) / 2;
    const std::vector<std::size_t>& others = neighbours[k / 2][k % 2];
    double whole = 0;
    for (const std::size_t other : others) {
      whole += slices.slices[other].length;
    }
    const WireSpan half{span.wire, k % 2 == 0 ? span.from : middle, k % 2 == 0 ? middle : span.to};
    mesh.for_each_node(half, element_nodes / 2, [&](const WireMesh::Node& node) {
      const auto add = [&](std::size_t slice, double window) {
        lengths[static_cast<Eigen::Index>(slice)] += window * node.length;
        for (const WireMesh::Term& term : node.cell.terms) {
          means(static_cast<Eigen::Index>(slice), term.unknown) +=
              window * term.weight * node.width * node.shapes.charge[term.shape];
        }
      };
      const double outward = std::abs(node.t - middle) / (half.to - half.from);
      add(k / 2, 1 - outward);
      for (const std::size_t other : others) {
        add(other, outward * slices.slices[other].length / whole);
      }
    });
  }
  return lengths.cwiseInverse().asDiagonal() * means;
}

}  // namespace

RealMatrix on_slices(const WireMesh& mesh, const WireSlices& slices, Multipoles kind) {
  if (kind == Multipoles::electric) {
    return charges_on_slices(mesh, slices);
  }
  RealMatrix means = RealMatrix::Zero(std::ssize(slices.spans), mesh.unknowns());
  for (std::size_t s = 0; s < slices.spans.size(); ++s) {
    auto row = means.row(static_cast<Eigen::Index>(s));
    mesh.for_each_node(slices.spans[s], element_nodes, [&](const WireMesh::Node& node) {
      for (const WireMesh::Term& term : node.cell.terms) {
        row[term.unknown] +=
            term.weight / slices.slices[s].length * node.length * node.shapes.current[term.shape];
      }
    });
  }
  return means;
}

WireProximity::WireProximity(const WireStructure& structure, int threads) : slices_(structure) {
  for_each_job(kinds_.size(), threads, [&](std::size_t kind) {
    kinds_[kind] = std::make_unique<const Proximity>(slices_.slices, static_cast<Multipoles>(kind));
  });
}

Crowding WireProximity::effect(const WireMesh& mesh, Multipoles kind,
                               const Surroundings& surroundings, int threads) const {
  RealMatrix means = on_slices(mesh, slices_, kind);
  const Medium& medium = surroundings.medium;
  const std::array key{static_cast<double>(kind),  surroundings.frequency,
                       medium.permittivity.real(), medium.permittivity.imag(),
                       medium.permeability.real(), medium.permeability.imag()};
  const auto found = effects_.get(key, 1, [&] {
    return kinds_[static_cast<std::size_t>(kind)]->effect(
        surroundings, ComplexMatrix::Identity(means.rows(), means.rows()), threads);
  });
  return {std::move(means), found, found->impedances.real()};
}

Complex Crowding::reaction(const ComplexColumn& current) const {
  const ComplexColumn strengths = applied(means, current);
  return strengths.dot(product(effect->impedances, strengths));
}

ComplexColumn Crowding::drop(const ComplexColumn& current) const {
  return projected(means, applied(resistances, applied(means, current)));
}

void Crowding::for_each_entry(const std::function<void(Eigen::Index, Eigen::Index, Complex)>& add,
                              int threads) const {
  constexpr Eigen::Index block = 192;  // bounds the memory
  for (Eigen::Index first = 0; first < means.cols(); first += block) {
    const Eigen::Index count = std::min(block, means.cols() - first);
    const ComplexMatrix fields =
        product(effect->impedances, RealMatrix(means.middleCols(first, count)), threads);
    const ComplexMatrix entries =
        product(ComplexMatrix(fields.transpose()),
                RealMatrix(means.rightCols(means.cols() - first)), threads);
    for (Eigen::Index column = 0; column < count; ++column) {
      for (Eigen::Index row = column; row < entries.cols(); ++row) {
        add(first + row, first + column, entries(column, row));
      }
    }
  }
}

}  // namespace creepwave
