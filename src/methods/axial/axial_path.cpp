#include "methods/axial/axial_path.hpp"

#include <algorithm>

#include "methods/series/series_length.hpp"
#include "numeric/dual.hpp"

namespace creepwave {
namespace {

/// cos(beta z) grows by at most exp of this on the path.
constexpr double most_growth = 2.5;
/// Deeper, the radial wavenumber grows and more orders are needed.
constexpr double most_depth = 0.7;
/// Each stretch is this much farther from the branch point at 1 than the one before.
constexpr double grading = 4.5;
/// A dipole's terms carry the square of the order or of beta, which delays their fall.
constexpr double prefactor_nepers = 6;

/// The radians that 32 Legendre polynomials follow. Their error goes as the 28th power of that.
double most_phase(double nepers) { return 24 * std::exp(std::min(0.0, 38 - nepers) / 28); }

Complex air_kappa(Complex beta) { return square_root(1.0 - times(beta, beta)); }

}  // namespace

ObserverLayout::ObserverLayout(std::span<const DipoleObserver> observers) {
  for (std::size_t i = 0; i < observers.size(); ++i) {
    const bool new_radius = i == 0 || observers[i].rho != observers[i - 1].rho;
    if (new_radius) {
      radii.push_back({columns.size(), 0});
    }
    if (new_radius || observers[i].angle.high != observers[i - 1].angle.high ||
        observers[i].angle.low != observers[i - 1].angle.low ||
        observers[i].without_own_field != observers[i - 1].without_own_field) {
      columns.push_back({i, 0});
    }
    columns.back().end = i + 1;
    radii.back().end = columns.size();
  }
}

double clearance(const Problem& problem, const DipoleObserver& observer) {
  double least = HUGE_VAL;
  for (const double radius : problem.body.radii) {
    least =
        std::min(least, std::abs(observer.rho - radius) + std::abs(problem.source_rho - radius));
  }
  return least;
}

std::size_t most_coupled_orders(const Body& body) {
  return std::min<std::size_t>(most_orders(body) / 16, 65536) / 8 * 8;
}

int effort_class(const Problem& problem, const DipoleObserver& observer, double nepers) {
  const std::size_t plain =
      orders_at(problem, observer.region, observer.rho, nepers + prefactor_nepers);
  const double angle = std::abs(observer.angle.high);
  const std::optional<Truncation> taper =
      shorter_taper(problem.body, angle, nepers + prefactor_nepers, plain);
  if ((taper ? taper->orders : plain) > most_coupled_orders(problem.body)) {
    return -1;
  }
  return taper ? 1 + std::abs(std::ilogb(3.2 / angle)) / 2 : 0;
}

AxialPath::AxialPath(const Problem& problem, std::span<const DipoleObserver> observers,
                     const ObserverLayout& layout, double nepers)
    : problem_(problem), nepers_(nepers + prefactor_nepers) {
  const Body& body = problem.body;
  for (const ObserverLayout::Range& radius : layout.radii) {
    const DipoleObserver& observer = observers[layout.columns[radius.first].first];
    double least_angle = HUGE_VAL;
    for (std::size_t column = radius.first; column < radius.end; ++column) {
      least_angle =
          std::min(least_angle, std::abs(observers[layout.columns[column].first].angle.high));
    }
    radii_.push_back({observer.region, observer.rho,
                      least_attenuation(problem, observer.region, observer.rho), least_angle});
  }
  double height = 0;
  double distance = 0;
  const double radius = body.radii.front();
  for (const DipoleObserver& observer : observers) {
    height = std::max(height, std::abs(observer.height.high));
    distance = std::max(
        distance, radius * std::abs(observer.angle.high) + std::max(0.0, observer.rho - radius));
  }
  distance = body.wavenumber * (distance + std::max(0.0, problem.source_rho - radius));
  const double depth = std::min(most_depth, most_growth / (body.wavenumber * height));

  std::vector<double> corners{depth};
  for (double gap = depth; 1 - gap > 1.5 * depth; gap *= grading) {
    corners.insert(corners.begin() + 1, 1 - gap);
  }
  for (double gap = depth; corners.back() <= 1 || !has_decayed({corners.back(), -depth});
       gap *= grading) {
    corners.push_back(1 + gap);
  }
  // The last corner comes back to where the decay is just enough.
  for (double shorter = 0.85 * corners.back();
       shorter > 1.2 * corners[corners.size() - 2] && shorter > 1 && has_decayed({shorter, -depth});
       shorter *= 0.85) {
    corners.back() = shorter;
  }
  Complex from = 0;
  for (const double corner : corners) {
    add_resolving_phase({from, {corner, -depth}}, distance);
    from = {corner, -depth};
  }
}

Problem AxialPath::transverse(Complex beta) const {
  Problem result = problem_;
  for (Medium& medium : result.body.media) {
    medium.index = square_root(times(medium.index - beta, medium.index + beta));
  }
  return result;
}

bool AxialPath::has_decayed(Complex beta) const {
  const Problem at = transverse(beta);
  // No wave gets across the body with less loss than a straight line in the clearest medium.
  double clearest = HUGE_VAL;
  for (std::size_t r = 0; r < at.body.field_regions(); ++r) {
    clearest = std::min(clearest, at.body.argument(r, 1).imag());
  }
  return std::ranges::all_of(radii_, [&](const Radius& radius) {
    const double chord =
        2 * std::sqrt(radius.rho * problem_.source_rho) * std::sin(radius.least_angle / 2);
    return std::max(clearest * chord, least_attenuation(at, radius.region, radius.rho)) >
           radius.attenuation + nepers_;
  });
}

void AxialPath::add_resolving_phase(const Stretch& stretch, double distance) {
  constexpr std::size_t most_first_stretches = 2000;
  const Complex start = air_kappa(stretch.from);
  if (distance * modulus(air_kappa(stretch.to) - start) < most_phase(nepers_) ||
      distance * start.imag() > nepers_ / 2 || stretches_.size() > most_first_stretches) {
    stretches_.push_back(stretch);
    return;
  }
  const Complex middle = (stretch.from + stretch.to) / 2.0;
  add_resolving_phase({stretch.from, middle}, distance);
  add_resolving_phase({middle, stretch.to}, distance);
}

std::vector<Truncation> AxialPath::truncations(const Stretch& stretch) const {
  const std::array<Problem, 3> samples{transverse(stretch.from),
                                       transverse((stretch.from + stretch.to) / 2.0),
                                       transverse(stretch.to)};
  std::vector<Truncation> result;
  for (const Radius& radius : radii_) {
    std::size_t plain = 0;
    for (const Problem& at : samples) {
      const double lost = least_attenuation(at, radius.region, radius.rho) - radius.attenuation;
      plain = std::max(plain, orders_at(at, radius.region, radius.rho,
                                        std::clamp(nepers_ - lost, 4.0, nepers_)));
    }
    Truncation chosen;
    for (const Problem& at : samples) {
      const Truncation own = shorter_taper(at.body, radius.least_angle, nepers_, plain)
                                 .value_or(Truncation{plain, nepers_, 0});
      chosen = own.orders > chosen.orders ? own : chosen;
    }
    // Past the limit the sum is cut short, which its last terms then show.
    const std::size_t limit = most_coupled_orders(problem_.body);
    result.push_back(chosen.orders > limit ? Truncation{limit, nepers_, 0} : chosen);
  }
  return result;
}

}  // namespace creepwave
