#include "network/efficiency.hpp"

#include <algorithm>

#include "network/drive.hpp"
#include "numeric/constants.hpp"
#include "numeric/dual.hpp"
#include "numeric/parallel.hpp"
#include "numeric/reactions.hpp"

namespace creepwave {
namespace {

/// Of the tolerance. A mesh needs most of it.
double radiation_share(const PlacedAntenna& antenna) {
  return traits_of(antenna).has_mesh ? 0.1 : 0.4;
}

/// `change` is the root of the power of the current's error.
Efficiency efficiency_from(double resistance_rel_err, double power, double rel_err, double change) {
  const double share = change == 0 ? 0 : change / std::sqrt(power);
  return {std::min(power, 1.0), or_unknown(resistance_rel_err + rel_err + share * (2 + share))};
}

/// `moments` may be followed by their change.
Efficiency radiated_by(const BodyResponse& body, std::span<const CurrentSet> currents,
                       std::span<const std::vector<Complex>> moments, double resistance_rel_err,
                       double tolerance) {
  const RadiationMatrix radiated = body.radiated(currents, moments, std::max(1e-12, tolerance), 1);
  return efficiency_from(resistance_rel_err, radiated.entries.front().real(), radiated.rel_err,
                         moments.size() > 1 ? std::sqrt(std::abs(radiated.entries.back())) : 0);
}

Efficiency direct_efficiency(const BodyResponse& body, const PlacedAntenna& antenna,
                             const Radiator& radiator, double tolerance) {
  if (!body.takes_power()) {
    return radiator.lossless;
  }
  const CurrentSet currents{traits_of(antenna).kind, antenna.place(), radiator.basis->nodes()};
  return radiated_by(body, {&currents, 1}, radiator.currents, radiator.resistance_rel_err,
                     radiation_share(antenna) * tolerance);
}

/// Orthonormal currents that span some others, by Gram and Schmidt's method with the largest first.
struct CurrentSpan {
  std::vector<std::vector<Complex>> basis;
  /// For each of the others.
  std::vector<std::vector<Complex>> coordinates;
  std::vector<ComplexColumn> rests;

  CurrentSpan(std::span<const Radiator* const> radiators, double negligible) {
    constexpr std::size_t most = 16;
    for (const Radiator* radiator : radiators) {
      for (const std::vector<Complex>& current : radiator->currents) {
        rests.emplace_back(
            Eigen::Map<const ComplexColumn>(current.data(), radiator->basis->size()));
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

Radiator::Radiator(const BodyShape& body, const MountedAntenna& mounted)
    : frequency(mounted.scatterer().surroundings().frequency) {
  const AntennaCurrent port = as_one_port(mounted);
  resistance_rel_err = port.error.for_each_watt();
  lossless = lossless_efficiency(port);
  lasting_error = 8 * port.simplification_error.for_each_watt();
  if (const auto& field = mounted.system->field()) {
    basis = field->basis;
    std::array<ComplexColumn, 2> moments = port.moments;
    if (basis->patterns() != nullptr) {
      const Scatterer& scatterer = mounted.scatterer();
      basis = model_of(mounted.antenna)
                  .basis(scatterer.surroundings(), -std::log(basis->ripple()) / 2,
                         from_afar(body)(mounted.antenna));
      const RealMatrix on_basis = scatterer.moments(*basis);
      moments = {applied(on_basis, port.current), applied(on_basis, port.change)};
    }
    auto [own, change] = currents_at_nodes(mounted, port.impedance.real(), *basis, moments);
    currents.push_back(std::move(own));
    if (traits_of(mounted.antenna).has_mesh) {
      currents.push_back(std::move(change));
    }
  }
}

Efficiency lossless_efficiency(const AntennaCurrent& current) {
  if (current.ohmic_resistance == 0) {
    return {1, 0};
  }
  // The ohmic part has the whole resistance's error, over the root of its share.
  const double share = current.ohmic_resistance / current.impedance.real();
  return {
      current.outer_resistance / current.impedance.real(),
      or_unknown(share * current.outer_error + std::sqrt(share) * current.error.for_each_watt())};
}

LostPower own_losses(const AntennaCurrent& current) {
  const double whole = current.impedance.real();
  const auto [rest, rel_err] = lossless_efficiency(current);
  return {0, current.dielectric_resistance / whole,
          (current.ohmic_resistance - current.dielectric_resistance) / whole, rest * rel_err};
}

Efficiency efficiency_of(const BodyResponse& body, const PlacedAntenna& antenna,
                         const Radiator& radiator, double tolerance) {
  const AntennaTraits& traits = traits_of(antenna);
  const double first = std::min(1.0, 2 * radiator.resistance_rel_err / tolerance);
  // A mesh that is far from the tolerance is at its limit, and would stop there again.
  const bool can_gain = traits.has_mesh && radiator.lasting_error < tolerance &&
                        radiator.resistance_rel_err < 10 * tolerance;
  return meet_tolerance(tolerance, {traits.tightest_tolerance, can_gain ? 3 : 1}, [&](double own) {
    return direct_efficiency(
        body, antenna,
        own == tolerance ? radiator : Radiator(body.shape(), mount(body, antenna, first * own)),
        tolerance);
  });
}

Efficiency efficiency_of(const BodyResponse& body, const SolvedArray& solved, double tolerance) {
  const PortCurrents drive = solved.own_drive();
  if (!body.takes_power()) {
    return lossless_efficiency(solved.fed(drive).front().whole);
  }
  return efficiency_of(
      body, as_point_currents(solved, drive, tolerance / 3, from_afar(body.shape())).front(),
      tolerance);
}

Efficiency efficiency_of(const BodyResponse& body, const DrivenArray& driven, double tolerance) {
  std::vector<std::vector<Complex>> moments{driven.joined(&DrivenCurrents::moments)};
  if (driven.has_change()) {
    moments.push_back(driven.joined(&DrivenCurrents::change));
  }
  return radiated_by(body, driven.sets(), moments, 2 * driven.scale_error,
                     tolerance / (driven.has_change() ? 8 : 4));
}

std::vector<Efficiency> band_efficiencies(const BodyShape& body, const PlacedAntenna& antenna,
                                          const ChebyshevBand& band, double magnification,
                                          std::span<const Radiator* const> radiators,
                                          const Options& options) {
  // A lower efficiency may miss the tolerance, and is then found alone.
  constexpr double least_efficiency = 1e-2;
  std::vector<Efficiency> found(radiators.size());
  if (!body.response(band.nodes().front(), options)->takes_power()) {
    return found;
  }
  const CurrentSpan span(
      radiators, 0.02 * options.tolerance * std::sqrt(least_efficiency) / most_radiated_root);
  const CurrentSet currents{traits_of(antenna).kind, antenna.place(),
                            radiators.front()->basis->nodes()};
  std::vector<RadiationMatrix> radiated(band.nodes().size());
  for_each_job(radiated.size(), options.threads, [&](std::size_t j) {
    radiated[j] = body.response(band.nodes()[j], options)
                      ->radiated({&currents, 1}, span.basis,
                                 radiation_share(antenna) * options.tolerance / 3, 1);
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
        radiators[i]->resistance_rel_err, power.value.real(),
        (power.error + magnification * band.truncation(samples)) / power.value.real(),
        std::sqrt(std::abs(change)) + most_radiated_root * rests);
  }
  return found;
}

}  // namespace creepwave
