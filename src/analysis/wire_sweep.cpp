#include "analysis/wire_sweep.hpp"

#include <algorithm>
#include <utility>

#include "bodies/cylinder/layers/band_checks.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

constexpr std::size_t least_echo_degree = 8;
constexpr std::size_t most_echo_degree = 32;
/// One mesh and one set of panels serve so wide a band.
constexpr double most_band_ratio = 2.2;
constexpr double most_magnification = 100;
/// Cloth, or a phantom's shell, is too thin to resonate.
constexpr double thin_layers = 0.5;
/// Of the numbers in a band's echoes, which bounds the memory.
constexpr double most_band_entries = 2e7;

}  // namespace

WireSweep::WireSweep(const Cylinder& body, const PlacedWires& wires,
                     std::span<const double> frequencies, double tolerance, int threads)
    : body_(body), wires_(wires), tolerance_(tolerance), threads_(threads) {
  for (const double frequency : frequencies) {
    static_cast<void>(wires.check(TunedCylinder(body, frequency)));
  }
  std::vector<double> sorted(frequencies.begin(), frequencies.end());
  std::ranges::sort(sorted);
  share(sorted);
  if (bands_.empty() && sorted.size() > 1 && sorted.back() < most_band_ratio * sorted.front()) {
    first_mesh_ =
        first_mesh(wires, TunedCylinder(body, sorted.back()).wavenumber, tolerance, threads);
  }
}

void WireSweep::share(std::span<const double> sorted) {
  if (sorted.size() <= 2 * least_echo_degree || !(sorted.back() > (1 + 1e-9) * sorted.front())) {
    return;
  }
  const double low = sorted.front();
  const double high = sorted.back();
  // A pole's flanks are lower than its peak by its width over their distance.
  const double widths = (high - low) / std::min(least_resonance_width(body_, low, thin_layers),
                                                least_resonance_width(body_, high, thin_layers));
  const auto magnification = [&](std::size_t degree) {
    return std::max(1.0, pi / 2 * widths / static_cast<double>(degree));
  };
  const auto is_smooth = [&](std::size_t degree) {
    return has_smooth_materials(body_, {low, high, degree}, sorted, tolerance_ / 300);
  };
  if (high < most_band_ratio * low && magnification(least_echo_degree) < most_magnification &&
      is_smooth(2 * least_echo_degree)) {
    const CylinderWaves waves(body_, high);
    const SolvedWires top = solve_wires(
        waves, wires_, first_mesh(wires_, waves.body().wavenumber, tolerance_, threads_),
        tolerance_, threads_);
    Band band{{low, high, 1}, 1, top.effort, top.solution.mesh};
    const double entries = 2 * std::pow(static_cast<double>(top.panels->size()), 2);
    for (std::size_t degree = least_echo_degree; degree <= most_echo_degree; degree *= 2) {
      if (2 * degree >= sorted.size() ||
          static_cast<double>(degree) * entries > most_band_entries) {
        return;
      }
      band.rule = {low, high, degree};
      band.magnification = magnification(degree);
      sample(band, top.panels);
      if (is_smooth(degree) && try_out(band)) {
        return bands_.push_back(std::move(band));
      }
    }
  }
  share(sorted.first(sorted.size() / 2));
  share(sorted.subspan(sorted.size() / 2));
}

/// The echoes that it has are those of half the degree, or none.
void WireSweep::sample(Band& band, const std::shared_ptr<const WirePanels>& panels) const {
  const std::span<const double> nodes = band.rule.nodes();
  std::vector<WireEcho> known = std::exchange(band.echoes, std::vector<WireEcho>(nodes.size()));
  for_each_job(nodes.size(), threads_, [&](std::size_t j) {
    band.echoes[j] = !known.empty() && j % 2 == 0
                         ? std::move(known[j / 2])
                         : find_echo(CylinderWaves(body_, nodes[j]), wires_, panels,
                                     band.effort.quadrature, threads_);
  });
  band.tails.assign(2, ComplexMatrix::Zero(panels->size(), panels->size()));
  for (std::size_t k = 0; k < band.tails.size(); ++k) {
    const std::vector<double> weights = band.rule.coefficient(nodes.size() - 1 - k);
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      band.tails[k] += (2 * band.magnification * weights[j]) * band.echoes[j].values;
    }
  }
}

WireEcho WireSweep::Band::echo_at(double frequency) const {
  const std::vector<double> weights = rule.weights(frequency);
  // The quadratures' errors are not smooth, and would pass through 0 between the nodes, so they are
  // the nearest one's. Interpolation magnifies them, but they are those of far coarser quadratures.
  WireEcho scattered =
      echoes[static_cast<std::size_t>(std::ranges::max_element(weights) - weights.begin())];
  scattered.values.setZero();
  for (std::size_t j = 0; j < weights.size(); ++j) {
    scattered.values += weights[j] * echoes[j].values;
  }
  scattered.error_bounds.insert(scattered.error_bounds.end(), tails.begin(), tails.end());
  return scattered;
}

bool WireSweep::try_out(Band& band) const {
  const std::span<const double> nodes = band.rule.nodes();
  for (const double frequency : {nodes.front(), nodes[nodes.size() / 2], nodes.back()}) {
    const WireEcho scattered = band.echo_at(frequency);
    const WireSolution solution =
        solve_on_mesh(band.mesh, frequency, &scattered, mesh_share * tolerance_, threads_);
    band.mesh = solution.mesh;
    if (!(solution.echo_errors[1].worst() + solution.echo_errors[2].worst() <
          3 * echo_share * tolerance_)) {
      return false;
    }
  }
  return true;
}

const WireSweep::Band* WireSweep::band_of(double frequency) const {
  const auto band = std::ranges::find_if(bands_, [&](const Band& own) {
    return frequency >= own.rule.nodes().front() && frequency <= own.rule.nodes().back();
  });
  return band == bands_.end() ? nullptr : &*band;
}

SolvedWires WireSweep::solve(double frequency) const {
  std::shared_ptr<const WireMesh> mesh = first_mesh_;
  if (const Band* band = band_of(frequency)) {
    const WireEcho scattered = band->echo_at(frequency);
    WireSolution solution =
        solve_on_mesh(band->mesh, frequency, &scattered, mesh_share * tolerance_, threads_);
    if (solution.error.worst() <= tolerance_) {
      return {std::move(solution), scattered.panels, band->effort};
    }
    mesh = solution.mesh;
  }
  const CylinderWaves waves(body_, frequency);
  return solve_wires(
      waves, wires_,
      mesh ? mesh : first_mesh(wires_, waves.body().wavenumber, tolerance_, threads_), tolerance_,
      threads_);
}

void WireSweep::learn_bands() {
  for (Band& band : bands_) {
    const std::span<const double> nodes = band.rule.nodes();
    const std::array tails{band.rule.coefficient(nodes.size() - 1),
                           band.rule.coefficient(nodes.size() - 2)};
    band.guides.emplace_back(band.mesh, nodes, band.echoes, tails, threads_);
    band.guides.emplace_back(band.mesh, nodes, std::span<const WireEcho>(), tails, threads_);
  }
}

SolvedWires WireSweep::solve_quickly(double frequency) const {
  const Band* band = band_of(frequency);
  if (band == nullptr || band->guides.empty()) {
    return solve(frequency);
  }
  const WireEcho scattered = band->echo_at(frequency);
  std::optional<WireSolution> beside =
      band->guides[0].solve(frequency, band->rule.weights(frequency), &scattered, tolerance_);
  return beside ? SolvedWires{*std::move(beside), scattered.panels, band->effort}
                : solve(frequency);
}

std::optional<WireSolution> WireSweep::free_quickly(double frequency) const {
  const Band* band = band_of(frequency);
  if (band == nullptr || band->guides.empty()) {
    return std::nullopt;
  }
  return band->guides[1].solve(frequency, band->rule.weights(frequency), nullptr, tolerance_);
}

std::vector<Efficiency> WireSweep::efficiencies(std::span<const Radiator> radiators,
                                                double tolerance) const {
  std::vector<Efficiency> found(radiators.size());
  for (const Band& band : bands_) {
    std::vector<const Radiator*> members;
    for (const Radiator& radiator : radiators) {
      if (radiator.panels == band.echoes.front().panels) {
        members.push_back(&radiator);
      }
    }
    // What is radiated ripples more than the echo, so it gets twice the nodes if those repay.
    const std::span<const double> nodes = band.rule.nodes();
    if (members.size() > nodes.size()) {
      const std::size_t fineness = members.size() > 4 * nodes.size() ? 2 : 1;
      const std::vector<Efficiency> shared = band_efficiencies(
          body_, wires_, {nodes.front(), nodes.back(), fineness * (nodes.size() - 1)},
          std::max(1.0, band.magnification / static_cast<double>(fineness)), members, tolerance,
          threads_);
      for (std::size_t k = 0; k < members.size(); ++k) {
        found[static_cast<std::size_t>(members[k] - radiators.data())] = shared[k];
      }
    }
  }
  for_each_job(found.size(), threads_, [&](std::size_t i) {
    if (!(found[i].rel_err <= tolerance)) {
      found[i] = wire_efficiency(body_, wires_, radiators[i], tolerance, threads_);
    }
  });
  return found;
}

}  // namespace creepwave
