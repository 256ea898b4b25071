#include "network/coupling_sweep.hpp"

#include <algorithm>
#include <utility>

#include "bodies/band_checks.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// A degree that is doubled costs only as many nodes again.
constexpr SweepRules coupling_sweep_rules{
    .least_degree = 4, .most_degree = 32, .least_gain = 1, .most_ratio = 1.5};
constexpr std::size_t least_swept_frequencies = 10;
/// Interpolation magnifies the nodes' errors by about this.
constexpr double lebesgue = 2;

Complex straight_delay(const Interaction& pair, double frequency) {
  return std::polar(1.0, 2 * pi * frequency / speed_of_light *
                             distance_between(pair.sender.place, pair.receiver.value().place));
}

void multiply(Coupling& coupling, Complex factor) {
  coupling.fields *= factor;
  coupling.error_bound *= factor;
}

bool have_one_form(std::span<const std::vector<Coupling>> samples) {
  return std::ranges::all_of(samples, [&](const std::vector<Coupling>& own) {
    return std::ranges::equal(own, samples.front(), {}, &Coupling::is_on_patterns,
                              &Coupling::is_on_patterns);
  });
}

}  // namespace

CouplingSweep::CouplingSweep(const Job& job, std::span<const double> frequencies) {
  if (frequencies.size() < least_swept_frequencies || job.body.interfaces().empty()) {
    return;
  }
  std::vector<double> sorted(frequencies.begin(), frequencies.end());
  std::ranges::sort(sorted);
  bands_ = cover_with_bands<Band>(
      sorted, coupling_sweep_rules, hazards_of(job.body, job.options.tolerance / 1000),
      job.options.threads,
      [&](const BandTrial& trial, std::optional<Band>& band) { return fit(job, trial, band); });
}

BandFit CouplingSweep::fit(const Job& job, const BandTrial& trial, std::optional<Band>& band) {
  constexpr double share = 0.45;  // of the tolerance
  const std::span<const double> nodes = trial.nodes.nodes();
  if (trial.frequencies.size() < least_swept_frequencies) {
    return BandFit::useless;
  }
  if (!band) {
    const auto top = job.body.response(nodes.back(), job.options);
    std::vector<NetworkMember> members = job.members_on(*top);
    NetworkEffort effort = job.effort;
    effort.coupling /= lebesgue;
    band = {trial.nodes, std::make_shared<const NetworkLayout>(
                             lay_out_networks(*top, members, job.seats, 2, effort))};
  }
  const std::vector<Interaction>& pairs = band->layout->requests;
  double entries = 0;
  for (const Interaction& pair : pairs) {
    entries += static_cast<double>(2 * nodes.size() * pair.sender.elements.size() *
                                   pair.receiver.value().elements.size());
  }
  if (entries > job.most_entries) {
    return BandFit::useless;
  }
  band->nodes = trial.nodes;
  band->samples = sample_band(
      trial.nodes, std::move(band->samples), one_by_one(job.options.threads, [&](double frequency) {
        std::vector<Coupling> found = job.body.response(frequency, job.options)->couple(pairs);
        for (std::size_t k = 0; k < found.size(); ++k) {
          multiply(found[k], std::conj(straight_delay(pairs[k], frequency)));
        }
        return found;
      }));
  if (!have_one_form(band->samples)) {
    return BandFit::useless;
  }
  const auto middle = job.body.response(nodes[nodes.size() / 2], job.options);
  std::vector<NetworkMember> members = job.members_on(*middle);
  const KnownCouplings known = band->at(middle->frequency());
  const std::vector<Network> networks =
      solve_networks(*middle, members, job.seats, 2, job.effort, &known);
  double worst = 0;
  for (const Network& network : networks) {
    const PortImpedance& mutual = network.impedances(network.impedances.ports() - 1, 0);
    worst =
        std::fmax(worst, mutual.coupling_error / std::max(mutual.floor, std::abs(mutual.value)));
  }
  // What more nodes do not lessen is the nodes' own error. A link that misses by it is solved
  // alone.
  const bool has_settled =
      worst > std::exchange(band->error, worst) / 2 && worst < 10 * job.options.tolerance;
  return worst < share * job.options.tolerance || has_settled ? BandFit::converged
                                                              : BandFit::partial;
}

KnownCouplings CouplingSweep::Band::at(double frequency) const {
  const std::vector<double> weights = nodes.weights(frequency);
  const auto nearest =
      static_cast<std::size_t>(std::ranges::max_element(weights) - weights.begin());
  const std::vector<double> last = nodes.coefficient(weights.size() - 1);
  const std::vector<double> before = nodes.coefficient(weights.size() - 2);
  KnownCouplings known{layout, samples[nearest]};
  for (std::size_t k = 0; k < known.couplings.size(); ++k) {
    Coupling& own = known.couplings[k];
    own.fields.setZero();
    std::array<ComplexMatrix, 2> tails{own.fields, own.fields};
    for (std::size_t j = 0; j < weights.size(); ++j) {
      own.fields += weights[j] * samples[j][k].fields;
      tails[0] += last[j] * samples[j][k].fields;
      tails[1] += before[j] * samples[j][k].fields;
    }
    if (own.error_bound.size() == 0) {
      own.error_bound = ComplexMatrix::Zero(own.fields.rows(), own.fields.cols());
    }
    own.errors *= lebesgue;
    own.error_bound *= lebesgue;
    // Each with the sign that adds to the rest.
    for (const ComplexMatrix& tail : tails) {
      own.error_bound +=
          std::copysign(1.0, own.error_bound.conjugate().cwiseProduct(tail).sum().real()) * tail;
    }
    own.is_at_limit = false;
    multiply(own, straight_delay(layout->requests[k], frequency));
  }
  return known;
}

std::optional<KnownCouplings> CouplingSweep::at(double frequency) const {
  const auto band = std::ranges::find_if(bands_, [&](const Band& own) {
    return frequency >= own.nodes.nodes().front() && frequency <= own.nodes.nodes().back();
  });
  return band == bands_.end() ? std::nullopt : std::optional(band->at(frequency));
}

}  // namespace creepwave
