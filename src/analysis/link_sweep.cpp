// The impedances are analytic in frequency, so a dense sweep is interpolated from a few. What does
// not then meet the tolerance is solved alone. See docs/methods.md, "Sweeps of links".

#include <algorithm>
#include <numeric>

#include "analysis/link_solver.hpp"
#include "bodies/cylinder/layers/band_checks.hpp"
#include "numeric/chebyshev_band.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

constexpr std::size_t least_degree = 8;
constexpr std::size_t most_degree = 64;
/// Of the links' tolerance. Interpolation magnifies errors up to 3.6 times at the highest degree.
constexpr double node_share = link_part_share / 8;
constexpr double most_material_change = 1e-12;

/// For each place its mutual impedance, then for each port its resistance and its efficiency.
/// Each has a sample at each node.
using Curves = std::vector<std::vector<Bounded>>;

class LinkSweep {
 public:
  LinkSweep(const Cylinder& body, const Antenna& tx, const Antenna& rx,
            std::span<const Point3> places, std::span<const double> frequencies,
            const Options& options)
      : body_(body),
        tx_(tx),
        rx_(rx),
        places_(places),
        frequencies_(frequencies),
        options_(options),
        results_(frequencies.size()) {}

  std::vector<std::vector<Link>> solve() && {
    for (const double frequency : frequencies_) {
      validate_links(body_, tx_, rx_, places_, frequency, options_);
    }
    std::vector<std::size_t> order(frequencies_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return frequencies_[i]; });
    if (options_.method == Method::automatic && !places_.empty()) {
      share(order);
    }
    std::erase_if(order, [&](std::size_t i) { return !results_[i].empty(); });
    for_each_job(order.size(), options_.threads, [&](std::size_t k) {
      results_[order[k]] = links(body_, tx_, rx_, places_, frequencies_[order[k]], options_);
    });
    return std::move(results_);
  }

 private:
  /// `sorted` are by frequency. A band is halved until a degree that is worth trying has its nodes
  /// too close for a resonance to hide between them.
  void share(std::span<const std::size_t> sorted) {
    if (sorted.size() <= 2 * least_degree) {
      return;
    }
    const double low = frequencies_[sorted.front()];
    const double high = frequencies_[sorted.back()];
    const double widths = (high - low) / std::min(least_resonance_width(body_, low),
                                                  least_resonance_width(body_, high));
    if (!(widths <= most_degree / 2.0)) {
      share(sorted.first(sorted.size() / 2));
      return share(sorted.subspan(sorted.size() / 2));
    }
    std::size_t degree = least_degree;
    while (static_cast<double>(degree) < widths) {
      degree *= 2;
    }
    std::vector<double> own(sorted.size());
    std::ranges::transform(sorted, own.begin(), [&](std::size_t i) { return frequencies_[i]; });
    std::vector<LinkParts> parts;
    for (; high - low > 1e-9 * high && degree <= most_degree && 2 * degree < sorted.size();
         degree *= 2) {
      const ChebyshevBand band(low, high, degree);
      if (!has_smooth_materials(body_, band, own, most_material_change)) {
        continue;
      }
      parts = parts_at(band, std::move(parts));
      // Another degree costs as many nodes again.
      if (fill(band, parts, sorted) <= degree) {
        return;
      }
    }
  }

  /// `known` are at the nodes of a lower degree, or none.
  [[nodiscard]] std::vector<LinkParts> parts_at(const ChebyshevBand& band,
                                                std::vector<LinkParts> known) const {
    std::vector<LinkParts> parts(band.nodes().size());
    const std::size_t stride = known.empty() ? 0 : (parts.size() - 1) / (known.size() - 1);
    for_each_job(parts.size(), options_.threads, [&](std::size_t j) {
      parts[j] = stride > 0 && j % stride == 0
                     ? std::move(known[j / stride])
                     : LinkSolver(body_, tx_, rx_, places_, band.nodes()[j], options_)
                           .parts(std::max(1e-14, node_share * options_.tolerance));
    });
    return parts;
  }

  /// Of the straight way to a place, from that at `low`. Taking it out smooths a distant link.
  [[nodiscard]] Complex delay(std::size_t place, double low, double frequency) const {
    const double distance = distance_between(tx_.dipole.position, places_[place]);
    return std::polar(1.0, 2 * pi * (frequency - low) / speed_of_light * distance);
  }

  [[nodiscard]] Curves curves_of(const ChebyshevBand& band,
                                 std::span<const LinkParts> parts) const {
    Curves curves(places_.size() + 2 * parts.front().ports.size());
    for (std::size_t j = 0; j < parts.size(); ++j) {
      auto curve = curves.begin();
      for (std::size_t place = 0; place < places_.size(); ++place) {
        const Mutual& mutual = parts[j].mutuals[place];
        (curve++)->push_back({mutual.impedance / delay(place, band.nodes()[0], band.nodes()[j]),
                              std::isfinite(mutual.rel_err) ? mutual.error : HUGE_VAL});
      }
      for (const Port& port : parts[j].ports) {
        (curve++)->push_back({port.resistance, port.rel_err * std::abs(port.resistance)});
        (curve++)->push_back(
            {port.efficiency, port.efficiency_rel_err * std::abs(port.efficiency)});
      }
    }
    return curves;
  }

  /// Keeps the links of each frequency whose links all meet the tolerance. Returns how many are
  /// left.
  std::size_t fill(const ChebyshevBand& band, std::span<const LinkParts> parts,
                   std::span<const std::size_t> sorted) {
    const Curves curves = curves_of(band, parts);
    std::vector<double> truncations;
    for (const std::vector<Bounded>& curve : curves) {
      truncations.push_back(band.truncation(curve));
    }
    for_each_job(sorted.size(), options_.threads, [&](std::size_t k) {
      const double frequency = frequencies_[sorted[k]];
      const std::vector<double> weights = band.weights(frequency);
      std::size_t curve = 0;
      const auto next = [&] {
        Bounded own = interpolate(weights, curves[curve]);
        own.error += truncations[curve++];
        const double least = std::abs(own.value) - own.error;
        return std::pair(own, least > 0 ? own.error / least : HUGE_VAL);
      };
      LinkParts here = parts.front();
      for (std::size_t place = 0; place < places_.size(); ++place) {
        const auto [own, rel_err] = next();
        here.mutuals[place] = {own.value * delay(place, band.nodes()[0], frequency), own.error,
                               rel_err};
      }
      for (Port& port : here.ports) {
        const auto [resistance, rel_err] = next();
        const auto [efficiency, efficiency_rel_err] = next();
        port = {resistance.value.real(), rel_err, efficiency.value.real(), efficiency_rel_err};
      }
      std::vector<Link> found;
      for (std::size_t place = 0; place < places_.size(); ++place) {
        const Link& link = found.emplace_back(here.link(place));
        if (!(link.rel_err <= options_.tolerance &&
              link.efficiency_rel_err <= options_.tolerance)) {
          return;
        }
      }
      results_[sorted[k]] = std::move(found);
    });
    return static_cast<std::size_t>(
        std::ranges::count_if(sorted, [&](std::size_t i) { return results_[i].empty(); }));
  }

  const Cylinder& body_;
  const Antenna& tx_;
  const Antenna& rx_;
  std::span<const Point3> places_;
  std::span<const double> frequencies_;
  Options options_;
  /// Empty for a frequency that is still to be solved.
  std::vector<std::vector<Link>> results_;
};

}  // namespace

std::vector<std::vector<Link>> sweep_links(const Cylinder& body, const Antenna& tx,
                                           const Antenna& rx, std::span<const Point3> places,
                                           std::span<const double> frequencies,
                                           const Options& options) {
  return LinkSweep(body, tx, rx, places, frequencies, options).solve();
}

}  // namespace creepwave
