// Point currents at the panels' nodes give the field, by the dipoles' own methods. Beside a wire
// they would need very many, so there their own waves give way to that of the current itself,
//   E = i (I t g + I' grad g),   H = I grad g x t,   g = exp(i R) / (4 pi R),
// integrated along the wires.

#include "antennas/wire_field.hpp"

#include <algorithm>
#include <map>

#include "antennas/coupling.hpp"
#include "antennas/driven_antenna.hpp"
#include "bodies/cylinder/sources/point_wave.hpp"
#include "numeric/constants.hpp"
#include "numeric/dual.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

/// Of the current, and of its change.
using FieldAndChange = std::array<UnitDipoleField, 2>;

/// From Cartesian components to those of a point that is `angle` round from x.
void add_turned(const std::array<ComplexVector, 2>& wave, Complex weight, double angle,
                UnitDipoleField& sum) {
  const double c = std::cos(angle);
  const double s = std::sin(angle);
  for (std::size_t kind = 0; kind < 2; ++kind) {
    const auto& [x, y, z] = wave[kind];
    sum.components[3 * kind] += times(weight, c * x + s * y);
    sum.components[3 * kind + 1] += times(weight, c * y - s * x);
    sum.components[3 * kind + 2] += times(weight, z);
  }
}

class OwnWave {
 public:
  OwnWave(const WireSolution& solution, Vector3 point) : solution_(solution), point_(point) {
    for (const WireMesh::Cell& cell : solution.mesh->cells()) {
      add(cell, -1, 1);
    }
  }

  /// Of the current, or of its change.
  [[nodiscard]] const std::array<ComplexVector, 2>& of(std::size_t which) const {
    return sums_[which];
  }

 private:
  void add(const WireMesh::Cell& cell, double from, double to) {
    const double middle = (from + to) / 2;
    if (length_of(point_ - cell.at(middle).place) < 0.8 * (to - from) * cell.length()) {
      add(cell, from, middle);
      return add(cell, middle, to);
    }
    const GaussRule& rule = gauss_rule(element_nodes);
    const double k = solution_.wavenumber;
    for (std::size_t j = 0; j < element_nodes; ++j) {
      const double x = middle + rule.nodes[j] * (to - from) / 2;
      const auto [place, velocity] = cell.at(x);
      const Vector3 offset = k * (point_ - place);
      const Vector3 along = k * velocity;
      const Vector3 across = cross(offset, along);
      const double distance = length_of(offset);
      const Complex green =
          std::polar(rule.weights[j] * (to - from) / (8 * pi * distance), distance);
      const Complex slope = times(green, {-1 / (distance * distance), 1 / distance});
      const Shapes shapes(x);
      for (std::size_t which = 0; which < 2; ++which) {
        Complex current = 0;
        Complex charge = 0;
        for (const WireMesh::Term& term : cell.terms) {
          const Complex own =
              term.sign * (which == 0 ? solution_.current : solution_.change)[term.unknown];
          current += shapes.current[term.shape] * own;
          charge += shapes.charge[term.shape] * own;
        }
        add_along(along, times({0, 1}, times(current, green)), sums_[which][0]);
        add_along(offset, times({0, 1}, times(charge, slope)), sums_[which][0]);
        add_along(across, times(current, slope), sums_[which][1]);
      }
    }
  }

  static void add_along(Vector3 direction, Complex size, ComplexVector& sum) {
    sum = {sum[0] + direction.x * size, sum[1] + direction.y * size, sum[2] + direction.z * size};
  }

  const WireSolution& solution_;
  Vector3 point_;
  std::array<std::array<ComplexVector, 2>, 2> sums_{};
};

/// Points that one set of panels serves.
class FieldTier {
 public:
  FieldTier(const DipoleSolver& solver, const PlacedWires& wires, const WireSolution& solution,
            double distance, double tolerance)
      : solver_(solver), wires_(wires), solution_(solution) {
    const bool is_near = distance < wires.reach() / 2;
    const WirePanels panels(
        wires.structure(), solution.wavenumber, panel_log_accuracy(tolerance), [&](Vector3 point) {
          return is_near ? std::max(distance, wires.height_of(point)) : distance;
        });
    driven_ = drive_wires(wires, solution, panels);
    const Currents& currents = driven_.currents;
    dipoles_ = PlacedElements{currents.kind, currents.elements, driven_.place.phi, driven_.place.z}
                   .dipoles();
    // The nodes of a small loop nearly cancel.
    double gross = 0;
    for (const Complex moment : currents.moments) {
      gross += std::abs(moment);
    }
    const double net = std::sqrt(
        6 * pi *
        std::abs(free_radiation(currents.elements, {&currents.moments, 1}, solution.wavenumber)
                     .front()));
    tolerance_ = std::max(1e-12, 0.1 * tolerance * std::min(1.0, net / gross));
  }

  void fill(std::span<const Point3> points, std::span<const std::size_t> chosen, int threads,
            std::vector<DipoleResult>& results) const {
    constexpr std::size_t most_requests = 1 << 17;  // bounds the memory
    while (!chosen.empty()) {
      const auto block = chosen.first(std::min(chosen.size(), 1 + most_requests / dipoles_.size()));
      chosen = chosen.subspan(block.size());
      std::vector<DipoleRequest> requests;
      for (const std::size_t p : block) {
        for (const PlacedDipole& dipole : dipoles_) {
          requests.push_back({&dipole, tolerance_, DipoleRequest::Aim::larger_norm, points[p]});
        }
      }
      const std::vector<DipoleResult> parts = solver_.solve(requests);
      for_each_job(block.size(), threads, [&](std::size_t k) {
        results[block[k]] =
            sum(points[block[k]], std::span(parts).subspan(k * dipoles_.size(), dipoles_.size()));
      });
    }
  }

 private:
  [[nodiscard]] DipoleResult sum(Point3 point, std::span<const DipoleResult> parts) const {
    FieldAndChange sums;
    DipoleResult result{{}, 0, parts.front().method};
    for (std::size_t n = 0; n < parts.size(); ++n) {
      const Complex moment = driven_.currents.moments[n];
      for (std::size_t c = 0; c < 6; ++c) {
        sums[0].components[c] += times(moment, parts[n].field.components[c]);
        sums[1].components[c] += times(driven_.change[n], parts[n].field.components[c]);
      }
      for (std::size_t kind = 0; kind < 2; ++kind) {
        sums[0].errors[kind] += std::isfinite(parts[n].rel_err)
                                    ? modulus(moment) * parts[n].field.errors[kind]
                                    : HUGE_VAL;
      }
    }
    if (point.rho >= solver_.body().radii.front() * (1 - interface_rounding) &&
        wires_.nearest_to(wires_.local(point)).distance < wires_.reach() / 2) {
      replace_own_waves(point, sums);
    }
    result.field = sums[0];
    for (std::size_t kind = 0; kind < 2; ++kind) {
      const double error = sums[0].errors[kind] + sums[1].norm(kind);
      const double least =
          std::max(sums[0].norm(kind), lesser_field_share * sums[0].norm(1 - kind)) - error;
      // The change of one field may be small by chance.
      const double own = error == 0  ? 0
                         : least > 0 ? error / least + driven_.change_size + driven_.scale_error
                                     : HUGE_VAL;
      result.rel_err = std::max(result.rel_err, own);
    }
    return result;
  }

  void replace_own_waves(Point3 point, FieldAndChange& sums) const {
    const double k = solution_.wavenumber;
    const Vector3 local = wires_.local(point);
    const double angle = point.phi - driven_.place.phi;
    for (std::size_t n = 0; n < dipoles_.size(); ++n) {
      const PointCurrent from(driven_.currents.elements[n], k);
      const auto wave = point_wave({}, DipoleKind::electric, from.direction,
                                   k * (local + Vector3{driven_.place.rho, 0, 0}) - from.place);
      add_turned(wave, -driven_.currents.moments[n], angle, sums[0]);
      add_turned(wave, -driven_.change[n], angle, sums[1]);
    }
    const OwnWave own(solution_, local);
    for (std::size_t which = 0; which < 2; ++which) {
      add_turned(own.of(which), 1 / std::sqrt(solution_.impedance.real()), angle, sums[which]);
    }
  }

  const DipoleSolver& solver_;
  const PlacedWires& wires_;
  const WireSolution& solution_;
  DrivenAntenna driven_;
  std::vector<PlacedDipole> dipoles_;
  double tolerance_;
};

}  // namespace

std::vector<DipoleResult> wire_field(const DipoleSolver& solver, const PlacedWires& wires,
                                     const WireSolution& solution, std::span<const Point3> points,
                                     double tolerance, int threads) {
  // By the power of two that the reach is to the distance from the wires to the point, or its
  // image.
  std::map<int, std::vector<std::size_t>> tiers;
  for (std::size_t p = 0; p < points.size(); ++p) {
    const Vector3 local = wires.local(points[p]);
    const double image =
        std::min(wires.least_height() + wires.height_of(local), 0.49 * wires.reach());
    tiers[std::min(1,
                   std::ilogb(std::max(wires.nearest_to(local).distance, image) / wires.reach()))]
        .push_back(p);
  }
  std::vector<DipoleResult> results(points.size());
  for (const auto& [power, chosen] : tiers) {
    FieldTier(solver, wires, solution, std::ldexp(wires.reach(), power), tolerance)
        .fill(points, chosen, threads, results);
  }
  return results;
}

}  // namespace creepwave
