#include "antennas/wire/joint_detail.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"

namespace creepwave {

std::vector<double> joint_sharpness(const WireStructure& structure) {
  struct End {
    Vector3 outward;
    double radius;
  };
  std::vector<std::vector<End>> ends(structure.joints);
  for (const Wire& wire : structure.wires) {
    for (std::size_t side = 0; side < 2; ++side) {
      const Vector3 velocity = wire.curve.at(static_cast<double>(side)).velocity;
      ends[wire.joints[side]].push_back(
          {((side == 0 ? 1 : -1) / length_of(velocity)) * velocity, wire.radius});
    }
  }
  std::vector<double> sharpness(structure.joints);
  for (std::size_t joint = 0; joint < structure.joints; ++joint) {
    for (const End& a : ends[joint]) {
      for (const End* b = ends[joint].data(); b < &a; ++b) {
        const double cosine = dot(a.outward, b->outward);
        const double change = 1 + cosine + std::abs(std::log(a.radius / b->radius));
        // The arms of an acute angle stay close for longer.
        const double reach = 1 / std::clamp(1 - cosine, 1e-2, 1.0);
        sharpness[joint] = std::max(sharpness[joint], change * change * reach);
      }
    }
    sharpness[joint] += ends[joint].size() > 2 ? static_cast<double>(ends[joint].size()) - 2 : 0;
  }
  return sharpness;
}

/// A radius's length of the charge dI/ds has the reactance |dI/ds|^2 a / (4 pi k).
std::vector<double> unseen_at_joints(const WireMesh& mesh, const ComplexColumn& current,
                                     const Surroundings& surroundings) {
  // The margin holds on random bends and branches, against far finer meshes.
  constexpr double share = 0.15;
  const std::vector<double> sharpness = joint_sharpness(mesh.structure());
  std::vector<double> errors;
  for (const WireMesh::Cell& cell : mesh.cells()) {
    double& error = errors.emplace_back();
    for (std::size_t side = 0; side < 2; ++side) {
      if (cell.vertices[side] >= sharpness.size() || sharpness[cell.vertices[side]] == 0) {
        continue;
      }
      const Complex slope = cell.current_at(Shapes(side == 0 ? -1 : 1), current)[1];
      const double radius = cell.outer_radius();
      const double unseen = std::max(0.0, 1 - radius / cell.length());
      const double permittivity =
          std::min(std::abs(surroundings.medium.permittivity),
                   cell.sleeve != nullptr ? cell.sleeve->values[1] : HUGE_VAL);
      // Where the medium screens the sleeve, the charge is that of a line, which a bend hardly
      // moves.
      const double screened =
          std::clamp(2 * permittivity / std::abs(surroundings.medium.permittivity), 0.12, 1.0);
      error += share * screened * unseen * sharpness[cell.vertices[side]] * radius /
               (4 * pi * surroundings.wavenumber * permittivity) *
               std::norm(2.0 * slope / cell.length());
    }
  }
  return errors;
}

}  // namespace creepwave
