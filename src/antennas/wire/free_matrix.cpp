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

/// The factors of NearCorrection::terms.
std::array<Complex, 3> near_factors(const Surroundings& surroundings) {
  const double k = surroundings.wavenumber;
  const auto& [permittivity, permeability, index] = surroundings.medium;
  return {1.0 / (k * permittivity), k * permeability, k * k * k * permeability * index * index};
}

void add_correction(const NearCorrection& near, const std::array<Complex, 3>& factors,
                    PairImpedance& impedance) {
  for (std::size_t i = 0; i < element_shapes; ++i) {
    for (std::size_t j = 0; j < element_shapes; ++j) {
      const Complex sum = factors[0] * near.terms[0][i][j] + factors[1] * near.terms[1][i][j] +
                          factors[2] * near.terms[2][i][j];
      impedance.reactance[i][j] += sum.real();
      impedance.resistance[i][j] += sum.imag();
    }
  }
}

/// What the kernel's constant part gives. Apart from the rest, it is exactly 0 round a loop.
template <class Add>
void add_dipole_moments(const WireMesh& mesh, const Surroundings& surroundings, const Add& add) {
  const GaussRule& rule = gauss_rule(element_nodes);
  std::vector<Vector3> moments(static_cast<std::size_t>(mesh.unknowns()));
  for (const WireMesh::Cell& cell : mesh.cells()) {
    for (std::size_t j = 0; j < element_nodes; ++j) {
      const Vector3 step = rule.weights[j] * cell.at(rule.nodes[j]).velocity;
      const Shapes shapes(rule.nodes[j]);
      for (const WireMesh::Term& term : cell.terms) {
        Vector3& moment = moments[static_cast<std::size_t>(term.unknown)];
        moment = moment + term.weight * shapes.current[term.shape] * step;
      }
    }
  }
  const Complex unit = std::pow(surroundings.wavenumber, 2) / (4 * pi) *
                       surroundings.medium.permeability * surroundings.medium.index;
  for (std::size_t column = 0; column < moments.size(); ++column) {
    for (std::size_t row = column; row < moments.size(); ++row) {
      add(static_cast<Eigen::Index>(row), static_cast<Eigen::Index>(column),
          (row == column ? 0.5 : 1) * dot(moments[row], moments[column]) * unit);
    }
  }
}

void add_spread_load(const WireMesh::Cell& cell, Complex impedance,
                     std::vector<MatrixEntry>& entries) {
  const GaussRule& rule = gauss_rule(element_nodes);
  ShapeBlock overlaps{};
  for (std::size_t j = 0; j < element_nodes; ++j) {
    const double step = rule.weights[j] * length_of(cell.at(rule.nodes[j]).velocity);
    const Shapes shapes(rule.nodes[j]);
    for (std::size_t a = 0; a < element_shapes; ++a) {
      for (std::size_t b = 0; b < element_shapes; ++b) {
        overlaps[a][b] += step * (shapes.current[a] * shapes.current[b]);
      }
    }
  }
  for (const WireMesh::Term& a : cell.terms) {
    for (const WireMesh::Term& b : cell.terms) {
      entries.push_back(
          {a.unknown, b.unknown, impedance * (a.weight * b.weight * overlaps[a.shape][b.shape])});
    }
  }
}

/// As circuit.cpp has the equations.
void add_circuit(const WireMesh& mesh, double frequency, std::vector<MatrixEntry>& entries) {
  mesh.circuit().add_entries(frequency, entries);
  const std::vector<WireSpan>& nodes = mesh.circuit().nodes();
  for (Eigen::Index node = 0; node < std::ssize(nodes); ++node) {
    if (const WireSpan& gap = nodes[static_cast<std::size_t>(node)]; !gap.is_node) {
      for (const auto& [unknown, mean] : mesh.mean_over(gap)) {
        entries.insert(entries.end(), {{node, unknown, {0, -mean}}, {unknown, node, {0, -mean}}});
      }
    }
  }
}

/// In place, and by tiles that stay in the cache.
void add_transpose(ComplexMatrix& matrix) {
  constexpr Eigen::Index tile = 32;
  for (Eigen::Index first = 0; first < matrix.rows(); first += tile) {
    for (Eigen::Index row = first; row < matrix.rows(); ++row) {
      for (Eigen::Index column = first; column < std::min(first + tile, row + 1); ++column) {
        matrix(row, column) = matrix(column, row) = matrix(row, column) + matrix(column, row);
      }
    }
  }
}

/// Calls `add(row, column, value)` for a matrix that gives the whole with its transpose.
template <class Add>
void add_half(const WireMesh& mesh, const Surroundings& surroundings, int threads, const Add& add) {
  const std::array<Complex, 3> factors = near_factors(surroundings);
  const std::vector<WireMesh::Cell>& cells = mesh.cells();
  std::vector<ElementNodes> nodes;
  nodes.reserve(cells.size());
  for (const WireMesh::Cell& cell : cells) {
    nodes.push_back(nodes_of(cell));
  }
  // Cells share unknowns, so the rows of a batch are found together and then added in order.
  constexpr std::size_t batch = 32;
  std::vector<std::vector<PairImpedance>> rows(batch);
  for (std::size_t first = 0; first < cells.size(); first += batch) {
    const std::size_t count = std::min(batch, cells.size() - first);
    for_each_job(count, cells.size() > batch ? threads : 1, [&](std::size_t row) {
      const std::size_t a = first + row;
      rows[row].resize(a + 1);
      plain_impedances(nodes[a], {nodes.data(), a + 1}, surroundings, rows[row]);
      for (std::size_t b = 0; b <= a; ++b) {
        if (const NearCorrection* near = mesh.correction(cells[a], cells[b])) {
          add_correction(*near, factors, rows[row][b]);
        }
      }
    });
    for (std::size_t a = first; a < first + count; ++a) {
      for (std::size_t b = 0; b <= a; ++b) {
        const auto& [resistance, reactance] = rows[a - first][b];
        const double unit = (a == b ? 0.5 : 1) / (4 * pi);
        for (const WireMesh::Term& i : cells[a].terms) {
          for (const WireMesh::Term& j : cells[b].terms) {
            add(j.unknown, i.unknown,
                (unit * i.weight * j.weight) *
                    Complex(resistance[i.shape][j.shape], -reactance[i.shape][j.shape]));
          }
        }
      }
    }
  }
  add_dipole_moments(mesh, surroundings, add);
}

}  // namespace

ComplexMatrix free_matrix(const WireMesh& mesh, const Surroundings& surroundings, int threads) {
  ComplexMatrix half = ComplexMatrix::Zero(mesh.unknowns(), mesh.unknowns());
  add_half(mesh, surroundings, threads, [&](Eigen::Index row, Eigen::Index column, Complex value) {
    half(row, column) += value;
  });
  add_transpose(half);
  return half;
}

SymmetricMatrix<Complex> free_triangle(const WireMesh& mesh, const Surroundings& surroundings,
                                       int threads) {
  SymmetricMatrix<Complex> matrix(
      {mesh.vertex_unknowns(), mesh.coarse_unknowns(), mesh.unknowns()});
  add_half(mesh, surroundings, threads, [&](Eigen::Index row, Eigen::Index column, Complex value) {
    matrix(row, column) += row == column ? 2.0 * value : value;
  });
  return matrix;
}

std::vector<MatrixEntry> load_entries(const WireMesh& mesh, double frequency) {
  const WireStructure& structure = mesh.structure();
  std::vector<MatrixEntry> entries;
  for (const Load& load : structure.loads) {
    if (load.kind == Load::Kind::sleeve) {
      continue;
    }
    const Complex impedance =
        load.impedance(frequency, structure.wires[load.span.wire].radius) / vacuum_impedance;
    if (load.spread) {
      for (const WireMesh::Cell& cell : mesh.cells_in(load.span)) {
        add_spread_load(cell, impedance, entries);
      }
      continue;
    }
    const auto means = mesh.mean_over(load.span);
    for (const auto& [column, first] : means) {
      for (const auto& [row, second] : means) {
        entries.push_back({row, column, impedance * (first * second)});
      }
    }
  }
  add_circuit(mesh, frequency, entries);
  return entries;
}

}  // namespace creepwave
