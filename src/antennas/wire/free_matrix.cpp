#include "antennas/wire/free_matrix.hpp"

#include "antennas/wire/free_kernel.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

ElementNodes nodes_of(const WireElement& element) {
  ElementNodes nodes{{}, {}, element.wire};
  for (std::size_t j = 0; j < element_nodes; ++j) {
    const auto [place, velocity] = element.at(gauss_rule(element_nodes).nodes[j]);
    nodes.place[0][j] = place.x;
    nodes.place[1][j] = place.y;
    nodes.place[2][j] = place.z;
    nodes.velocity[0][j] = velocity.x;
    nodes.velocity[1][j] = velocity.y;
    nodes.velocity[2][j] = velocity.z;
  }
  return nodes;
}

void add_correction(const NearCorrection& near, double k, ShapeBlock& reactance) {
  for (std::size_t i = 0; i < element_shapes; ++i) {
    for (std::size_t j = 0; j < element_shapes; ++j) {
      reactance[i][j] +=
          near.terms[0][i][j] / k + k * (near.terms[1][i][j] + k * k * near.terms[2][i][j]);
    }
  }
}

void add_spread_load(const WireMesh::Cell& cell, Complex impedance, ComplexMatrix& matrix) {
  const GaussRule& rule = gauss_rule(element_nodes);
  for (std::size_t j = 0; j < element_nodes; ++j) {
    const Complex step = impedance * (rule.weights[j] * length_of(cell.at(rule.nodes[j]).velocity));
    const Shapes shapes(rule.nodes[j]);
    for (const WireMesh::Term& a : cell.terms) {
      for (const WireMesh::Term& b : cell.terms) {
        matrix(a.unknown, b.unknown) +=
            step * (a.sign * b.sign * shapes.current[a.shape] * shapes.current[b.shape]);
      }
    }
  }
}

}  // namespace

ComplexMatrix free_matrix(const WireMesh& mesh, double frequency, int threads) {
  const double k = 2 * pi * frequency / speed_of_light;
  const std::vector<WireMesh::Cell>& cells = mesh.cells();
  std::vector<ElementNodes> nodes;
  nodes.reserve(cells.size());
  for (const WireMesh::Cell& cell : cells) {
    nodes.push_back(nodes_of(cell));
  }
  // Cells share unknowns, so the rows of a batch are found together and then added in order.
  constexpr std::size_t batch = 32;
  ComplexMatrix half = ComplexMatrix::Zero(mesh.unknowns(), mesh.unknowns());
  std::vector<std::vector<PairImpedance>> rows(batch);
  for (std::size_t first = 0; first < cells.size(); first += batch) {
    const std::size_t count = std::min(batch, cells.size() - first);
    for_each_job(count, cells.size() > batch ? threads : 1, [&](std::size_t row) {
      const std::size_t a = first + row;
      rows[row].resize(a + 1);
      plain_impedances(nodes[a], {nodes.data(), a + 1}, k, rows[row]);
      for (std::size_t b = 0; b <= a; ++b) {
        if (const NearCorrection* near = mesh.correction(cells[a], cells[b])) {
          add_correction(*near, k, rows[row][b].reactance);
        }
      }
    });
    for (std::size_t a = first; a < first + count; ++a) {
      for (std::size_t b = 0; b <= a; ++b) {
        const auto& [resistance, reactance] = rows[a - first][b];
        const double unit = (a == b ? 0.5 : 1) / (4 * pi);
        for (const WireMesh::Term& i : cells[a].terms) {
          for (const WireMesh::Term& j : cells[b].terms) {
            half(j.unknown, i.unknown) +=
                (unit * i.sign * j.sign) *
                Complex(resistance[i.shape][j.shape], -reactance[i.shape][j.shape]);
          }
        }
      }
    }
  }
  return half + half.transpose();
}

ComplexMatrix load_matrix(const WireMesh& mesh, double frequency) {
  const WireStructure& structure = mesh.structure();
  const Eigen::Index size = structure.loads.empty() ? 0 : mesh.unknowns();
  ComplexMatrix matrix = ComplexMatrix::Zero(size, size);
  for (const Load& load : structure.loads) {
    const Complex impedance =
        load.impedance(frequency, structure.wires[load.span.wire].radius) / vacuum_impedance;
    if (load.spread) {
      for (const WireMesh::Cell& cell : mesh.cells_in(load.span)) {
        add_spread_load(cell, impedance, matrix);
      }
      continue;
    }
    const Eigen::VectorXd mean = mesh.mean_over(load.span);
    for (Eigen::Index j = 0; j < size; ++j) {
      if (mean[j] != 0) {
        matrix.col(j) += (impedance * mean[j]) * mean;
      }
    }
  }
  return matrix;
}

}  // namespace creepwave
