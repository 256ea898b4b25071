#include "analysis/wire_efficiency.hpp"

#include <algorithm>

#include "bodies/cylinder/methods/radiation/current_radiation.hpp"
#include "numeric/constants.hpp"
#include "numeric/dual.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

constexpr double radiation_share = 0.1;

/// `error_bound` is the root of the power of the current's error.
Efficiency efficiency_from(const Radiator& radiator, double power, double rel_err,
                           double error_bound) {
  const double share = error_bound / std::sqrt(power);
  const double error = radiator.resistance_rel_err + rel_err + share * (2 + share);
  return {std::min(power, 1.0), error >= 0 ? error : HUGE_VAL};
}

Efficiency direct_efficiency(const TunedCylinder& body, const PlacedWires& wires,
                             const Radiator& radiator, double tolerance) {
  if (is_bare_conductor(body)) {
    return radiator.lossless;
  }
  const RadiationMatrix radiated = radiated_by_currents(
      body, wires.elements(*radiator.panels), radiator.currents, radiation_share * tolerance);
  return efficiency_from(radiator, radiated.entries[0].real(), radiated.rel_err,
                         std::sqrt(std::abs(radiated.entries[3])));
}

/// Orthonormal currents that span some others, by Gram and Schmidt's method with the largest first.
struct CurrentBasis {
  std::vector<std::vector<Complex>> basis;
  /// For each of the others.
  std::vector<std::vector<Complex>> coordinates;
  std::vector<ComplexColumn> rests;

  CurrentBasis(std::span<const Radiator* const> radiators, double negligible) {
    constexpr std::size_t most = 16;
    for (const Radiator* radiator : radiators) {
      for (const std::vector<Complex>& current : radiator->currents) {
        rests.emplace_back(
            Eigen::Map<const ComplexColumn>(current.data(), radiator->panels->size()));
      }
    }
    coordinates.resize(rests.size());
    const auto square = [](const ComplexColumn& rest) { return rest.squaredNorm(); };
    for (ComplexColumn next = std::ranges::max(rests, {}, square);
         basis.empty() || (basis.size() < most && next.cwiseAbs().sum() > negligible);
         next = std::ranges::max(rests, {}, square)) {
      next.normalize();
      basis.emplace_back(next.begin(), next.end());
      for (std::size_t i = 0; i < rests.size(); ++i) {
        rests[i] -= coordinates[i].emplace_back(next.dot(rests[i])) * next;
      }
    }
  }

  [[nodiscard]] double power(std::size_t index, const RadiationMatrix& radiated) const {
    const std::vector<Complex>& y = coordinates[index];
    double sum = 0;
    for (std::size_t i = 0; i < radiated.entries.size(); ++i) {
      sum += times(times(std::conj(y[i / y.size()]), radiated.entries[i]), y[i % y.size()]).real();
    }
    return sum;
  }
};

/// The root of the most that a unit moment radiates. A conductor can double its field, and a rod's
/// curvature adds to that.
const double most_radiated_root = 3 / std::sqrt(6 * pi);

}  // namespace

Radiator::Radiator(const SolvedWires& solved, double own_frequency)
    : frequency(own_frequency),
      panels(solved.panels),
      currents(currents_at_nodes(solved.solution, *panels, solved.solution.echo_moments)),
      resistance_rel_err(solved.solution.error.real),
      lossless(lossless_efficiency(solved.solution)) {}

Efficiency lossless_efficiency(const WireSolution& solution) {
  if (solution.ohmic_resistance == 0) {
    return {1, 0};
  }
  // The ohmic part has the whole resistance's error, over the root of its share.
  const double share = solution.ohmic_resistance / solution.impedance.real();
  const double error = share * solution.outer_error + std::sqrt(share) * solution.error.real;
  return {solution.outer_resistance / solution.impedance.real(), error >= 0 ? error : HUGE_VAL};
}

Efficiency wire_efficiency(const Cylinder& body, const PlacedWires& wires, const Radiator& radiator,
                           double tolerance, int threads) {
  constexpr int most_attempts = 2;
  const CylinderWaves waves(body, radiator.frequency);
  Efficiency best = direct_efficiency(waves.body(), wires, radiator, tolerance);
  double own_tolerance = std::min(tolerance, 2 * radiator.resistance_rel_err);
  for (int attempt = 0; attempt < most_attempts && best.rel_err > tolerance; ++attempt) {
    own_tolerance *= std::max(1e-2, tolerance / best.rel_err / 2);
    const SolvedWires solved = solve_wires(
        waves, wires, first_mesh(wires, waves.body().wavenumber, own_tolerance, threads),
        own_tolerance, threads);
    const Efficiency found =
        direct_efficiency(waves.body(), wires, {solved, radiator.frequency}, tolerance);
    const bool gains = found.rel_err < 0.8 * best.rel_err;
    best = found.rel_err < best.rel_err ? found : best;
    if (!gains) {
      break;
    }
  }
  return best;
}

std::vector<Efficiency> band_efficiencies(const Cylinder& body, const PlacedWires& wires,
                                          const ChebyshevBand& band, double magnification,
                                          std::span<const Radiator* const> radiators,
                                          double tolerance, int threads) {
  // A lower efficiency may miss the tolerance, and is then found alone.
  constexpr double least_efficiency = 1e-2;
  std::vector<Efficiency> found(radiators.size());
  if (is_bare_conductor(TunedCylinder(body, band.nodes().front()))) {
    return found;
  }
  const CurrentBasis span(radiators,
                          0.02 * tolerance * std::sqrt(least_efficiency) / most_radiated_root);
  const std::vector<CurrentElement> elements = wires.elements(*radiators.front()->panels);
  std::vector<RadiationMatrix> radiated(band.nodes().size());
  for_each_job(radiated.size(), threads, [&](std::size_t j) {
    radiated[j] = radiated_by_currents(TunedCylinder(body, band.nodes()[j]), elements, span.basis,
                                       radiation_share * tolerance / 3);
  });
  for (std::size_t i = 0; i < found.size(); ++i) {
    const std::vector<double> weights = band.weights(radiators[i]->frequency);
    std::vector<Bounded> samples;
    double change = 0;
    for (std::size_t j = 0; j < radiated.size(); ++j) {
      const double power = span.power(2 * i, radiated[j]);
      samples.push_back({power, radiated[j].rel_err * std::abs(power)});
      change += weights[j] * span.power(2 * i + 1, radiated[j]);
    }
    const Bounded power = interpolate(weights, samples);
    const double rests =
        span.rests[2 * i].cwiseAbs().sum() + span.rests[2 * i + 1].cwiseAbs().sum();
    found[i] = efficiency_from(
        *radiators[i], power.value.real(),
        (power.error + magnification * band.truncation(samples)) / power.value.real(),
        std::sqrt(std::abs(change)) + most_radiated_root * rests);
  }
  return found;
}

}  // namespace creepwave
