// Where no antenna can resonate, the impedances are as smooth in frequency as the body, so a dense
// sweep is interpolated from a few. What does not then meet the tolerance is solved alone. See
// docs/methods.md, "Sweeps of links".

#include <algorithm>
#include <numeric>

#include "bodies/band_checks.hpp"
#include "links/link_solver.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

constexpr SweepRules link_sweep_rules{.least_degree = 8, .most_degree = 64, .least_gain = 2};
/// Of the links' tolerance. Interpolation magnifies errors up to 3.6 times at the highest degree.
constexpr double node_share = 1.0 / 8;
constexpr double most_material_change = 1e-12;

class LinkBands {
 public:
  LinkBands(const LinkJob& job, const LinkEnds& ends, std::span<const double> frequencies)
      : job_(job), ends_(ends), order_(frequencies.size()), results_(frequencies.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, {}, [&](std::size_t i) { return frequencies[i]; });
    sorted_ = picked(frequencies, order_);
  }

  /// Empty for a frequency that is still to be solved.
  std::vector<std::vector<SolvedLink>> solve() && {
    cover_with_bands<Samples>(
        sorted_, link_sweep_rules, hazards_of(shape_of(job_.body), most_material_change),
        job_.options.threads, [this](const BandTrial& trial, std::optional<Samples>& samples) {
          samples = sample_band(trial.nodes, std::move(samples).value_or(Samples()),
                                one_by_one(job_.options.threads,
                                           [this](double frequency) { return sample(frequency); }));
          // Another degree costs as many nodes again.
          return fill(trial, *samples) < samples->size() ? BandFit::converged : BandFit::partial;
        });
    return std::move(results_);
  }

 private:
  /// For each place its mutual impedance, and then for each end its
  /// resistance and its efficiency.
  using Sample = std::vector<Bounded>;
  using Samples = std::vector<Sample>;

  /// Of the straight way to a place. Taking it out smooths a distant link.
  [[nodiscard]] Complex delay(std::size_t place, double frequency) const {
    const double distance = distance_between(job_.tx.place(), job_.places[place]);
    return std::polar(1.0, 2 * pi * (frequency - sorted_.front()) / speed_of_light * distance);
  }

  [[nodiscard]] Sample sample(double frequency) const {
    const auto body = shape_of(job_.body).response(frequency, job_.options);
    const double tolerance = node_share * job_.options.tolerance;
    std::vector<NetworkMember> members;
    for (const PlacedAntenna& antenna : ends_.antennas) {
      members.push_back({antenna});
    }
    std::vector<std::size_t> places(job_.places.size());
    std::iota(places.begin(), places.end(), 0);
    const std::vector<Network> networks = solve_networks(
        *body, members, seats_of(job_, ends_, places), 2, link_effort(job_, tolerance));
    Sample found;
    for (const std::size_t place : places) {
      const PortImpedance& mutual = networks[place].impedances(1, 0);
      found.push_back({mutual.value / delay(place, frequency),
                       networks[place].capsules_overlap ? HUGE_VAL : mutual.error});
    }
    found.resize(places.size() + 2 * members.size());
    for_each_job(members.size(), job_.options.threads, [&](std::size_t m) {
      const MountedAntenna& own = *members[m].mounted;
      const double resistance = own.ports.front().impedance.real();
      const auto [efficiency, rel_err] =
          job_.with_efficiencies
              ? efficiency_of(*body, own.antenna, Radiator(body->shape(), own), tolerance)
              : Efficiency{0, 0};
      found[places.size() + 2 * m] = {resistance,
                                      own.ports.front().error.real * std::abs(resistance)};
      found[places.size() + 2 * m + 1] = {efficiency, rel_err * efficiency};
    });
    return found;
  }

  /// Keeps the links of each frequency whose links all meet the tolerance. Returns how many are
  /// left.
  std::size_t fill(const BandTrial& trial, const Samples& samples) {
    std::vector<std::vector<Bounded>> curves(samples.front().size());
    std::vector<double> truncations;
    for (std::size_t c = 0; c < curves.size(); ++c) {
      for (const Sample& own : samples) {
        curves[c].push_back(own[c]);
      }
      truncations.push_back(trial.nodes.truncation(curves[c]));
    }
    const auto own = std::span(order_).subspan(
        static_cast<std::size_t>(trial.frequencies.data() - sorted_.data()),
        trial.frequencies.size());
    for_each_job(own.size(), job_.options.threads, [&](std::size_t k) {
      const std::vector<double> weights = trial.nodes.weights(trial.frequencies[k]);
      Sample here;
      for (std::size_t c = 0; c < curves.size(); ++c) {
        here.emplace_back(interpolate(weights, curves[c])).error += truncations[c];
      }
      if (std::vector<SolvedLink> links = links_from(here, trial.frequencies[k]); !links.empty()) {
        results_[own[k]] = std::move(links);
      }
    });
    return static_cast<std::size_t>(
        std::ranges::count_if(own, [&](std::size_t i) { return results_[i].empty(); }));
  }

  /// None unless all meet the tolerance.
  [[nodiscard]] std::vector<SolvedLink> links_from(const Sample& values, double frequency) const {
    std::vector<SolvedLink> links;
    for (std::size_t place = 0; place < job_.places.size(); ++place) {
      ImpedanceMatrix impedances(2);
      const auto [mutual, mutual_error] = values[place];
      impedances(1, 0) = {mutual * delay(place, frequency), mutual_error, mutual_error};
      std::array<Efficiency, 2> efficiencies;
      for (std::size_t end = 0; end < 2; ++end) {
        const Bounded* own = &values[job_.places.size() + 2 * end * ends_.receivers[place]];
        impedances(end, end) = {own[0].value.real(), own[0].error, own[0].error};
        const double efficiency = own[1].value.real();
        efficiencies[end] = {
            std::min(efficiency, 1.0),
            own[1].error == 0 ? 0 : or_unknown(own[1].error / (efficiency - own[1].error))};
      }
      Link& link = links.emplace_back(link_of(job_, frequency, place, std::move(impedances), {}))
                       .port.matched;
      link.tx_efficiency = efficiencies[0].value;
      link.rx_efficiency = efficiencies[1].value;
      link.efficiency_rel_err = std::max(efficiencies[0].rel_err, efficiencies[1].rel_err);
      if (!(link.rel_err <= job_.options.tolerance &&
            link.efficiency_rel_err <= job_.options.tolerance)) {
        return {};
      }
    }
    return links;
  }

  const LinkJob& job_;
  const LinkEnds& ends_;
  std::vector<std::size_t> order_;
  std::vector<double> sorted_;
  std::vector<std::vector<SolvedLink>> results_;
};

}  // namespace

std::vector<std::vector<SolvedLink>> sweep_solved_links(const LinkJob& job, const LinkEnds& ends,
                                                        std::span<const double> frequencies) {
  if (job.places.empty() || job.options.method != Method::automatic) {
    return solve_links(job, ends, frequencies);
  }
  std::vector<std::vector<SolvedLink>> found = has_any_mesh(job)
                                                   ? interpolate_coil_links(job, ends, frequencies)
                                                   : LinkBands(job, ends, frequencies).solve();
  std::vector<std::size_t> left(found.size());
  std::iota(left.begin(), left.end(), 0);
  std::erase_if(left, [&](std::size_t f) { return !found[f].empty(); });
  if (left.empty()) {
    return found;
  }
  std::vector<std::vector<SolvedLink>> rest = solve_links(job, ends, picked(frequencies, left));
  for (std::size_t k = 0; k < left.size(); ++k) {
    found[left[k]] = std::move(rest[k]);
  }
  return found;
}

}  // namespace creepwave
