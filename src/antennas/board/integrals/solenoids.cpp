#include "antennas/board/integrals/solenoids.hpp"

#include "antennas/board/integrals/cell_kernels.hpp"
#include "numeric/constants.hpp"
#include "numeric/gauss_rule.hpp"
#include "numeric/parallel.hpp"

namespace creepwave::board {
namespace {

/// By node and then by degree: the integral from the middle, the value, and two derivatives.
struct AxisTable {
  std::array<RealMatrix, 4> tables;

  AxisTable(const Box& box, std::size_t axis, int degree, std::span<const Cell::Mapped> nodes) {
    const double half = components(box.sides())[axis] / 2;
    const double scale = half > 0 ? 1 / half : 0;
    for (RealMatrix& table : tables) {
      table.setZero(std::ssize(nodes), degree + 2);
    }
    auto& [integral, value, slope, bend] = tables;
    Eigen::VectorXd x(std::ssize(nodes));
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      x[static_cast<Index>(k)] = scale * components(nodes[k].place - box.middle())[axis];
    }
    std::vector<double> in_middle(static_cast<std::size_t>(degree) + 2);
    legendre_values(0, in_middle);
    value.col(0).setOnes();
    for (int k = 0; k <= degree; ++k) {
      const int before = std::max(0, k - 1);
      const double odd = 2 * k + 1;
      value.col(k + 1) = (odd * x.cwiseProduct(value.col(k)) - k * value.col(before)) / (k + 1);
      slope.col(k + 1) = slope.col(before) + (odd * scale) * value.col(k);
      bend.col(k + 1) = bend.col(before) + (odd * scale) * slope.col(k);
      integral.col(k) = (half / odd) * ((value.col(k + 1) - value.col(before)).array() -
                                        (in_middle[k + 1] - in_middle[before]));
    }
  }

  /// -1 is the integral.
  [[nodiscard]] auto operator()(int degree, int derivative = 0) const {
    return tables[derivative + 1].col(degree).array();
  }
};

}  // namespace

Degrees highest_degrees(std::span<const Solenoid> fields) {
  Degrees most{};
  for (std::size_t k = 0; k < 3 * fields.size(); ++k) {
    most[k % 3] = std::max(most[k % 3], fields[k / 3].degrees[k % 3]);
  }
  return most;
}

std::array<RealMatrix, 3> solenoids_at(const Box& box, std::span<const Solenoid> fields,
                                       std::span<const Cell::Mapped> nodes) {
  const Degrees most = highest_degrees(fields);
  const AxisTable x(box, 0, most[0], nodes);
  const AxisTable y(box, 1, most[1], nodes);
  const AxisTable z(box, 2, most[2], nodes);
  std::array<RealMatrix, 3> found;
  for (RealMatrix& own : found) {
    own.setZero(std::ssize(nodes), std::ssize(fields));
  }
  for (Index k = 0; k < std::ssize(fields); ++k) {
    const auto [i, j, l] = fields[static_cast<std::size_t>(k)].degrees;
    switch (fields[static_cast<std::size_t>(k)].kind) {
      case Solenoid::Kind::along_x:
        found[0].col(k) = x(i) * y(j) * z(l);
        found[2].col(k) = -x(i, 1) * y(j) * z(l, -1);
        break;
      case Solenoid::Kind::along_y:
        found[1].col(k) = x(i) * y(j) * z(l);
        found[2].col(k) = -x(i) * y(j, 1) * z(l, -1);
        break;
      case Solenoid::Kind::along_z:
        found[2].col(k) = x(i) * y(j);
        break;
      case Solenoid::Kind::gradient:
        found[0].col(k) = x(i, 1) * y(j) * z(l);
        found[1].col(k) = x(i) * y(j, 1) * z(l);
        found[2].col(k) = -(x(i, 2) * y(j) + x(i) * y(j, 2)) * z(l, -1);
        break;
      case Solenoid::Kind::whirl:
        found[0].col(k) = -x(i) * y(j, 1) * z(l);
        found[1].col(k) = x(i, 1) * y(j) * z(l);
        break;
    }
  }
  return found;
}

RealMatrix along(Vector3 direction, const std::array<RealMatrix, 3>& fields) {
  return direction.x * fields[0] + direction.y * fields[1] + direction.z * fields[2];
}

std::array<double, 2> half_waves_on(const Cell& cell, const Box& box, Degrees degrees) {
  std::array<double, 2> found{};
  for (std::size_t side = 0; side < 4; ++side) {
    double sum = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto phase = [&](std::size_t end) {
        const double offset =
            components(cell.corners[Cell::ends_of(side)[end]] - box.middle())[axis];
        return std::acos(
            std::clamp(offset / (components(box.sides())[axis] / 2 + 1e-300), -1.0, 1.0));
      };
      sum += degrees[axis] * std::abs(phase(1) - phase(0)) / pi;
    }
    found[side / 2] = std::max(found[side / 2], sum);
  }
  return found;
}

std::vector<std::pair<double, Degrees>> degrees_up_to(std::array<double, 3> most) {
  std::vector<std::pair<double, Degrees>> found;
  for (int l = 0; l <= most[2]; ++l) {
    for (int j = 0; j <= most[1]; ++j) {
      for (int i = 0; i <= most[0]; ++i) {
        if (const double share = i / most[0] + j / most[1] + l / most[2]; share <= 1) {
          found.push_back({share, {i, j, l}});
        }
      }
    }
  }
  std::ranges::sort(found);
  return found;
}

SolenoidMoments solenoid_moments(const Unknowns& unknowns, const Box& box,
                                 std::span<const Solenoid> fields, bool wants_currents,
                                 bool wants_fluxes, int threads) {
  constexpr std::size_t fields_a_job = 96;
  const std::vector<Cell>& cells = unknowns.surface().cells;
  const auto has_flux = [&](const Cell& cell) {
    return wants_fluxes && cell.face.behind != cell.face.ahead;
  };
  const Degrees most = highest_degrees(fields);
  std::vector<std::pair<std::size_t, Samples>> samples;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    if (has_flux(cells[cell]) || (wants_currents && cells[cell].face.is_metal())) {
      const std::array waves = half_waves_on(cells[cell], box, most);
      const auto count = [&](std::size_t direction) {
        return std::min(
            static_cast<int>(most_gauss_nodes),
            unknowns.nodes_of(cell)[direction] + 1 + static_cast<int>(1.2 * waves[direction]));
      };
      samples.emplace_back(cell,
                           unknowns.sample(cell, CellRule(cells[cell], {count(0), count(1)})));
    }
  }
  SolenoidMoments found{
      RealMatrix::Zero(std::ssize(fields), wants_currents ? unknowns.currents() : 0),
      RealMatrix::Zero(std::ssize(fields), wants_fluxes ? unknowns.charges() : 0)};
  for_each_job((fields.size() + fields_a_job - 1) / fields_a_job, threads, [&](std::size_t job) {
    const auto own = fields.subspan(job * fields_a_job,
                                    std::min(fields_a_job, fields.size() - job * fields_a_job));
    const auto first = static_cast<Index>(job * fields_a_job);
    for (const auto& [cell, sample] : samples) {
      const std::array<RealMatrix, 3> values = solenoids_at(box, own, sample.rule.nodes);
      if (has_flux(cells[cell])) {
        RealMatrix tests = sample.charges;
        for (Index node = 0; node < tests.rows(); ++node) {
          tests.row(node) *= sample.rule.nodes[static_cast<std::size_t>(node)].area();
        }
        add_thin_product(
            RealMatrix(along(cells[cell].normal(), values).transpose()), tests,
            found.fluxes.block(first, unknowns.first_charge(cell), std::ssize(own), tests.cols()));
      }
      const std::span<const Unknowns::Current> functions = unknowns.currents_on(cell);
      RealMatrix sums =
          RealMatrix::Zero(std::ssize(own), wants_currents ? std::ssize(functions) : 0);
      for (std::size_t axis = 0; axis < 3 && sums.size() > 0; ++axis) {
        if (sample.currents[axis].size() > 0) {
          add_thin_product(RealMatrix(values[axis].transpose()), sample.currents[axis], sums);
        }
      }
      for (Index k = 0; k < sums.cols(); ++k) {
        found.currents.col(functions[static_cast<std::size_t>(k)].unknown)
            .segment(first, sums.rows()) += sums.col(k);
      }
    }
  });
  return found;
}

}  // namespace creepwave::board
