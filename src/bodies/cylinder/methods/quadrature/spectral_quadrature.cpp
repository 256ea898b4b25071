#include "bodies/cylinder/methods/quadrature/spectral_quadrature.hpp"

#include <algorithm>
#include <map>

#include "bodies/cylinder/methods/axial/axial_integral.hpp"
#include "bodies/cylinder/methods/series/series_length.hpp"
#include "numeric/constants.hpp"
#include "numeric/gauss_rule.hpp"
#include "special/debye.hpp"
#include "special/recurrence_limits.hpp"

namespace creepwave {
namespace {

constexpr std::size_t most_path_nodes = 20000;
/// A mode from Debye's expansion costs about this many from the recurrence.
constexpr double debye_cost = 5;
/// Between two lines of charge the modes do not rise, as they do between dipoles.
constexpr double prefactor_of_lines = 1.5;

/// The branch point of the air, and the poles of guided waves: one that leans on a medium shares
/// its loss in proportion as it is slowed. The others may come as near to 0 as `origin`.
std::vector<Stretch> singular_wavenumbers(const TunedCylinder& body, double origin) {
  std::vector<Stretch> lines{{origin, 1}, {{0, -origin}, {0, -origin}}};
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    lines.push_back({1, body.media[r].index});
  }
  return lines;
}

/// Whether a region is thick and clear enough to resonate, which puts poles near beta = 0.
bool has_ringing_region(const TunedCylinder& body) {
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    const double inner = r < body.core_region() ? body.radii[r] : 0;
    if (body.argument(r, body.radii[r - 1]).imag() < 1 &&
        body.argument(r, body.radii[r - 1] - inner).real() > 1) {
      return true;
    }
  }
  return false;
}

double in_blocks(double order) { return longest_block * std::ceil(order / longest_block); }

/// In the air, only the lowest counts.
std::vector<Site> extreme_sites(std::span<const CurrentElement> elements, Site known) {
  std::map<std::size_t, std::array<double, 2>> ranges;
  for (const CurrentElement& element : elements) {
    const auto [region, rho] = element.site;
    auto& [least, most] = ranges.try_emplace(region, std::array{rho, rho}).first->second;
    least = std::min(least, rho);
    most = region == 0 ? least : std::max(most, rho);
  }
  std::vector<Site> sites;
  for (const auto& [region, range] : ranges) {
    for (const double rho : range) {
      if (const Site own{region, rho};
          !(own == known) && (sites.empty() || !(own == sites.back()))) {
        sites.push_back(own);
      }
    }
  }
  return sites;
}

/// Leaves 0 at -45 degrees, and then runs level.
std::vector<Complex> corners_to(double end, double depth) {
  if (end <= depth) {
    return {0, {end, -end}};
  }
  return {0, {depth, -depth}, {end, -depth}};
}

}  // namespace

QuadratureReach reach_between(const TunedCylinder& body, std::span<const CurrentElement> sources,
                              std::span<const CurrentElement> observers) {
  const auto radius = [](const CurrentElement& element) { return element.site.rho; };
  const auto farthest = [&](auto coordinate) {
    const auto [first, last] = std::ranges::minmax(sources, {}, coordinate);
    const auto [least, most] = std::ranges::minmax(observers, {}, coordinate);
    return std::max(most.*coordinate - first.*coordinate, last.*coordinate - least.*coordinate);
  };
  const auto [low_source, high_source] = std::ranges::minmax(sources, {}, radius);
  const auto [low, high] = std::ranges::minmax(observers, {}, radius);
  const double surface = body.radii.front();
  const auto way = [&](const CurrentElement& a, const CurrentElement& b) {
    return std::max(std::abs(a.site.rho - surface), std::abs(b.site.rho - surface));
  };
  const auto nearest_to = [&](std::span<const CurrentElement> elements, Site other) {
    return std::ranges::min(
               elements, {},
               [&](const CurrentElement& element) { return clearance(body, other, element.site); })
        .site;
  };
  // In the air the lowest source is the nearest to every observer.
  Site source = low_source.site;
  Site observer = nearest_to(observers, source);
  for (const Site other : {low.site, high.site, observer}) {
    const Site own = source.region > 0 ? nearest_to(sources, other) : source;
    const Site seen = own == source ? observer : nearest_to(observers, own);
    if (clearance(body, own, seen) < clearance(body, source, observer)) {
      source = own;
      observer = seen;
    }
  }
  return {source,
          observer,
          std::ranges::min(low_source, low, {}, radius).site,
          std::ranges::max(high_source, high, {}, radius).site,
          farthest(&CurrentElement::phi),
          farthest(&CurrentElement::z),
          way(low_source, high_source) + way(low, high),
          sources.front().is_split || observers.front().is_split,
          sources.front().is_split && observers.front().is_split ? prefactor_of_lines
                                                                 : prefactor_log_accuracy,
          false,
          extreme_sites(sources, source),
          extreme_sites(observers, observer)};
}

SpectralQuadrature::SpectralQuadrature(const TunedCylinder& body, const QuadratureReach& reach,
                                       double log_accuracy, double depth)
    : body_(&body),
      reach_(reach),
      log_accuracy_(log_accuracy),
      depth_(std::min(depth, most_growth / (body.wavenumber * reach.height))),
      attenuation_(
          least_attenuation(body, reach.source, reach.observer.region, reach.observer.rho)),
      last_order_(orders_for(body, reach.observer)) {
  for (const Site site : reach.other_observers) {
    last_order_ = std::max(last_order_, orders_for(body, site));
  }
  if (reach.window) {
    depth_ = std::min(depth_, reach.window->most_imaginary_square() / (2 * window_end()));
    last_order_ = std::min(last_order_, in_blocks(window_end() * body.size() + 1));
  }
  is_whole_ = depth > 0 && last_order_ <= static_cast<double>(most_orders(body));
  if (is_whole_) {
    lay_betas(has_ringing_region(body) ? std::exp(-log_accuracy / 3) : 1);
    lay_orders();
  }
}

double SpectralQuadrature::orders_for(const TunedCylinder& at, Site site) const {
  const auto from = [&](Site source) {
    const double lost = least_attenuation(at, source, site.region, site.rho) - attenuation_;
    return lost < wanted() + most_growth ? orders_at(at, source, site.region, site.rho,
                                                     std::clamp(wanted() - lost, 1.0, wanted()))
                                         : 0;
  };
  std::size_t most = from(reach_.source);
  for (const Site source : reach_.other_sources) {
    most = std::max(most, from(source));
  }
  return static_cast<double>(most);
}

double SpectralQuadrature::lost_at(Complex beta) const {
  return least_attenuation(transverse(*body_, beta), reach_.source, reach_.observer.region,
                           reach_.observer.rho) -
         attenuation_;
}

void SpectralQuadrature::lay_betas(double origin) {
  const auto has_ended = [&](double end) {
    return lost_at({end, -std::min(end, depth_)}) > wanted() + most_growth * (end < 1 ? 1 : 0);
  };
  double end = 1;
  while (end < 1e12 && !has_ended(end)) {
    end *= 3;
  }
  while (has_ended(0.85 * end)) {
    end *= 0.85;
  }
  // Two band limits must differ as they are asked to.
  while (reach_.is_band_limited && has_ended(0.98 * end)) {
    end *= 0.98;
  }
  end = std::min(end, window_end());
  last_beta_ = std::max(end, 1.5);

  const double height = body_->wavenumber * reach_.height;
  // The laps of a larger body have faded by the time that they turn so fast.
  const double way = body_->wavenumber * reach_.across + body_->size() * reach_.angle +
                     std::min(2 * pi * body_->size(), 12.0);
  const auto rate = [&](const Stretch& stretch) {
    const double fall = square_root(1.0 - times(stretch.from, stretch.from)).imag();
    return height + window_rate(stretch.from) +
           std::min(way, wanted() / (fall + 1e-9)) * std::min(1.0, modulus(stretch.to));
  };
  const double extent =
      height + body_->size() * reach_.angle +
      body_->wavenumber * (reach_.across + clearance(*body_, reach_.source, reach_.observer));
  const auto log_accuracy = [&](Complex beta) {
    // What lies near the branch points is then a small part of it.
    const double share = reach_.is_sampled ? std::min(1.0, 3 * extent * (1 + modulus(beta))) : 1;
    return std::min(std::max(log_accuracy_ + std::log(share),
                             reach_.is_sampled ? log_accuracy_ / 2 + 1.5 : 0),
                    std::max(wanted(), log_accuracy_) - lost_at(beta - Complex(0, 1e-300))) +
           depth_ * height;
  };
  std::vector<Complex> corners = corners_to(end, depth_);
  // A long way from the branch points takes the fewest nodes in steps of one ratio.
  for (double corner = 4; reach_.is_sampled && corner < std::min(end, 4 / extent); corner *= 5) {
    corners.insert(corners.end() - 1, Complex(corner, -depth_));
  }
  betas_ = path_rule({singular_wavenumbers(*body_, origin), rate, log_accuracy}, corners,
                     most_path_nodes);
  is_whole_ = is_whole_ && betas_.size() < most_path_nodes;
}

/// In the wavenumber order / (k0 a).
Integrand SpectralQuadrature::across_orders(double origin) const {
  const double knee = std::max(1.0, modulus(body_->media[reach_.source.region].index));
  const double end = last_order_ / body_->size();
  const auto fallen = [=, this](Complex at) {
    return at.real() > knee && !reach_.window ? wanted() * (at.real() - knee) / (end - knee) : 0;
  };
  const auto rate = [=, this](const Stretch& stretch) {
    const double fall = stretch.from.real() - knee;
    return body_->size() * reach_.angle + window_rate(stretch.from) +
           std::min(body_->wavenumber * reach_.across, fall > 0 ? wanted() / fall : HUGE_VAL);
  };
  return {singular_wavenumbers(*body_, origin), rate, [=, this](Complex at) {
            return std::min(log_accuracy_, wanted() - fallen(at)) -
                   at.imag() * body_->size() * reach_.angle;
          }};
}

bool SpectralQuadrature::debye_holds_at(Complex order, Complex beta) const {
  const auto holds_on = [&](Site site) {
    const Complex index = body_->media[site.region].index;
    const double radius = body_->wavenumber * site.rho;
    const Complex square =
        times(order, order) - radius * radius * times(index - beta, index + beta);
    return debye_separation(modulus(square), norm_of(order)) > 1.2 * log_accuracy_ + 2;
  };
  for (std::size_t i = 0; i < body_->radii.size(); ++i) {
    if (!holds_on({i, body_->radii[i]}) ||
        (i + 1 < body_->field_regions() && !holds_on({i + 1, body_->radii[i]}))) {
      return false;
    }
  }
  return holds_on(reach_.innermost) && holds_on(reach_.outermost);
}

void SpectralQuadrature::lay_orders() {
  // Past the waves of the air, and of any region that does not absorb them.
  double first = body_->wavenumber * std::max(body_->radii.front(), reach_.outermost.rho);
  for (std::size_t r = 1; r < body_->field_regions(); ++r) {
    const Complex z = body_->argument(r, body_->radii[r - 1]);
    first = z.imag() < wanted() ? std::max(first, z.real()) : first;
  }
  first = in_blocks(1.15 * first + 24);

  const double size = body_->size();
  const Integrand integrand = across_orders(1);
  std::vector<PathNode> summed;
  // The cells of a panel are the orders from `next` on.
  for (double next = first; next < last_order_ && summed.size() < most_path_nodes;) {
    const auto [panel, count] =
        next_panel(integrand, {(next - 0.5) / size, (last_order_ - 0.5) / size});
    const double cells = std::max(1.0, std::round(panel.length() * size));
    const auto nodes = static_cast<std::size_t>(std::min(cells, static_cast<double>(count)));
    const bool gains = cells > (reach_.is_sampled ? 1 : debye_cost) * static_cast<double>(count) ||
                       !summed.empty();
    const GaussRule rule = gains ? gauss_sum_rule(nodes, cells) : GaussRule{};
    bool holds = gains;
    for (std::size_t j = 0; holds && j < nodes; ++j) {
      summed.push_back({next - 0.5 + cells * (1 + rule.nodes[j]) / 2, cells * rule.weights[j] / 2});
      holds = debye_holds_at(summed.back().at, 0);
    }
    next += cells;
    if (!holds) {
      const bool tries_again = reach_.is_sampled && gains && summed.size() <= nodes;
      summed.clear();
      next = first = in_blocks(tries_again ? std::min(next, 1.3 * first) : next);
    }
  }
  orders_.whole = static_cast<std::size_t>(std::min(first, last_order_));
  is_whole_ =
      is_whole_ && orders_.whole <= most_coupled_orders(*body_) && summed.size() < most_path_nodes;
  for (std::size_t m = 0; m < orders_.whole; ++m) {
    orders_.nodes.push_back({static_cast<double>(m), m == 0 ? 0.5 : 1});
  }
  orders_.nodes.insert(orders_.nodes.end(), summed.begin(), summed.end());
}

std::optional<SpectralQuadrature> SpectralQuadrature::unrolled() const {
  const double size = body_->size();
  if (betas_.empty() || reach_.window || reach_.across > 0.3 * body_->radii.front()) {
    return std::nullopt;
  }
  // Each path brings the other's branch point to about the root of its depth from 0.
  const double depth = std::min(most_depth, most_growth / (size * reach_.angle));
  SpectralQuadrature flat = *this;
  flat.is_whole_ = true;
  flat.lay_betas(0.7 * std::sqrt(depth));
  flat.orders_ = {path_rule(across_orders(0.7 * std::sqrt(depth_)),
                            corners_to(last_order_ / size, depth), most_path_nodes),
                  0, false};
  if (!flat.is_whole_ || flat.orders_.nodes.size() >= most_path_nodes) {
    return std::nullopt;
  }
  for (PathNode& node : flat.orders_.nodes) {
    node = {size * node.at, size * node.weight};
    if (!std::ranges::all_of(
            flat.betas_, [&](const PathNode& beta) { return debye_holds_at(node.at, beta.at); })) {
      return std::nullopt;
    }
  }
  return flat;
}

double SpectralQuadrature::modes() const {
  return is_whole_ ? static_cast<double>(orders_.nodes.size()) * static_cast<double>(betas_.size())
                   : HUGE_VAL;
}

std::vector<std::size_t> SpectralQuadrature::counts(Complex first, Complex last,
                                                    std::span<const Site> sites) const {
  std::vector<std::size_t> result(sites.size());
  for (const Complex beta : {first, last}) {
    const TunedCylinder at = transverse(*body_, beta - Complex(0, 1e-300));
    const double open =
        1 + body_->size() *
                std::sqrt(std::max(0.0, std::pow(window_end(), 2) - std::pow(beta.real(), 2)));
    for (std::size_t s = 0; s < sites.size(); ++s) {
      const double order = std::min(open, orders_for(at, sites[s]));
      const auto end = std::ranges::partition_point(
          orders_.nodes, [&](const PathNode& node) { return node.at.real() < order; });
      result[s] = std::max(result[s], static_cast<std::size_t>(end - orders_.nodes.begin()));
    }
  }
  return result;
}

/// A dipole that is left out leaves charges, whose field is larger by the square of the wavenumber.
double SpectralQuadrature::highest_reached(Complex beta, std::size_t index) const {
  const double across = orders_.nodes[index].at.real() / (body_->wavenumber * reach_.outermost.rho);
  const double square = beta.real() * beta.real() + across * across - 1;
  if (!reach_.is_band_limited || !(square > 4)) {
    return HUGE_VAL;
  }
  const double way = (wanted() + 2 + std::log(square)) / (body_->wavenumber * std::sqrt(square));
  return 2 * body_->radii.front() + way - reach_.innermost.rho;
}

std::size_t SpectralQuadrature::most_count(Complex first, Complex last) const {
  std::vector<Site> sites = reach_.other_observers;
  sites.push_back(reach_.observer);
  return std::ranges::max(counts(first, last, sites));
}

}  // namespace creepwave
