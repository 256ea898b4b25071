#include "bodies/cylinder/methods/helical/pole_follower.hpp"

#include <algorithm>
#include <numeric>

#include "bodies/cylinder/methods/creeping/pole_search.hpp"

namespace creepwave {
namespace {

/// Places that a prediction is drawn through.
constexpr std::size_t prediction_places = 7;
/// The longest step in alpha. The first are shorter, for want of places.
constexpr double longest_stride = 0.25;
/// A pole may be this share of the way from its prediction to another's.
constexpr double most_drift = 0.3;
/// Enough where no residue is wanted, since the step just taken squares the error.
constexpr double rough_step = 1e-3;

}  // namespace

/// The creeping poles lie on a line at 60 degrees from k0 a, to within half their spacing.
StartingPole::StartingPole(const TunedCylinder& body, Complex found) : order(found) {
  const double x = body.size();
  const double excess = found.real() - x;
  index =
      1 +
      (std::max(0.0, excess - 0.6 * found.imag() - 0.5 * std::cbrt(x)) + std::min(0.0, excess)) / x;
}

PoleFollower::PoleFollower(const TunedCylinder& body, const ObserverLayout& layout,
                           std::vector<Pole> poles)
    : body_(body), layout_(layout), poles_(std::move(poles)) {
  Place& start = places_.emplace_back();
  for (const Pole& pole : poles_) {
    start.invariants.push_back(
        times(pole.start.order - body.size(), pole.start.order + body.size()));
  }
}

/// nu^2 - (kappa k0 a)^2 is constant for a guided wave, and goes as kappa^(4/3) for a creeping one.
Complex PoleFollower::scale(const Pole& pole, Complex power) {
  return pole.start.index == 1 ? power : 1;
}

/// The poles are even in alpha. Places that all but coincide would only add noise.
std::vector<std::size_t> PoleFollower::nearest_places(Complex alpha) const {
  const auto apart = [&](Complex a, Complex b) { return norm_of(times(a - b, a + b)); };
  std::vector<std::size_t> order(places_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {},
                    [&](std::size_t i) { return std::pair(apart(places_[i].alpha, alpha), i); });
  std::vector<std::size_t> chosen;
  for (std::size_t k = 0; k < order.size() && chosen.size() < prediction_places; ++k) {
    const Complex here = places_[order[k]].alpha;
    if (std::ranges::all_of(chosen, [&](std::size_t i) {
          return apart(places_[i].alpha, here) > 0.003 * apart(here, alpha);
        })) {
      chosen.push_back(order[k]);
    }
  }
  return chosen;
}

/// By Lagrange's polynomial in alpha^2.
std::vector<Complex> PoleFollower::predict(Complex alpha) const {
  std::vector<Complex> orders(poles_.size());
  const std::vector<std::size_t> chosen = nearest_places(alpha);
  for (const std::size_t i : chosen) {
    Complex weight = 1;
    for (const std::size_t j : chosen) {
      const Complex other = places_[j].alpha;
      weight *= j == i ? 1
                       : over(times(alpha - other, alpha + other),
                              times(places_[i].alpha - other, places_[i].alpha + other));
    }
    for (std::size_t p = 0; p < orders.size(); ++p) {
      orders[p] += times(weight, places_[i].invariants[p]);
    }
  }
  const Complex kappa = std::cos(alpha);
  const Complex size = body_.size() * kappa;
  const Complex power = std::pow(kappa, 4.0 / 3);
  for (std::size_t p = 0; p < orders.size(); ++p) {
    orders[p] = square_root(times(orders[p], scale(poles_[p], power)) + times(size, size));
  }
  return orders;
}

bool PoleFollower::converge(Pole& pole, Complex alpha, Complex guess, double reach,
                            bool with_residues) const {
  constexpr int most_iterations = 7;
  // A residue changes with the order by the angles to its two horizons and through the layers, and
  // by
  // 2 / gap for each other pole: the nearest on either side, and those beyond.
  const double rate = 18 + 4 * most_drift / reach;
  const double good = with_residues ? pole.accuracy / rate : rough_step;
  pole.residues.resize(with_residues ? layout_.channels.size() : 0);
  pole.order = guess;
  for (int iteration = 0; iteration < most_iterations && pole.order.real() > 0; ++iteration) {
    const auto [step, noise] =
        approach_pole(body_, layout_, alpha, pole.order, core_wave_for(body_, pole.start.order),
                      good, pole.residues);
    pole.order += step;
    if (!(modulus(pole.order - guess) < reach && noise < reach / 100)) {
      return false;
    }
    if (modulus(step) < std::max(good, noise)) {
      pole.order_error = noise + rate * norm_of(step);
      pole.residue_error =
          rate * (modulus(step) + noise) + 2 * std::pow(circle_radius * most_drift / reach, 4);
      return true;
    }
  }
  return false;
}

void PoleFollower::step_to(Complex alpha, bool with_residues, int halvings_left) {
  const std::vector<Complex> guesses = predict(alpha);
  const Complex kappa = std::cos(alpha);
  const Complex size = body_.size() * kappa;
  const Complex power = std::pow(kappa, 4.0 / 3);
  Place place{alpha, std::vector<Complex>(poles_.size())};
  for (std::size_t p = 0; p < poles_.size(); ++p) {
    Pole& pole = poles_[p];
    if (pole.lost) {
      continue;
    }
    // The poles that are not followed are about this far apart.
    double gap = std::cbrt(modulus(size));
    for (std::size_t other = 0; other < poles_.size(); ++other) {
      gap = other == p || poles_[other].lost ? gap
                                             : std::min(gap, modulus(guesses[other] - guesses[p]));
    }
    if (!converge(pole, alpha, guesses[p], most_drift * gap, with_residues)) {
      const Complex from = places_[nearest_places(alpha).front()].alpha;
      if (halvings_left > 0 && from != alpha) {
        step_to((alpha + (times(from, std::conj(alpha)).real() < 0 ? -from : from)) / 2.0, false,
                halvings_left - 1);
        return step_to(alpha, with_residues, halvings_left - 1);
      }
      pole.lost = true;
    }
    place.invariants[p] = over(times(pole.order - size, pole.order + size), scale(pole, power));
  }
  places_.push_back(std::move(place));
}

void PoleFollower::move_to(Complex alpha, bool with_residues) {
  constexpr int most_halvings = 6;
  for (;;) {
    Complex from = places_[nearest_places(alpha).front()].alpha;
    from = times(from, std::conj(alpha)).real() < 0 ? -from : from;
    // kappa vanishes at 90 degrees, so the steps shorten toward there.
    const double stride =
        std::min(longest_stride * std::min(1.0, 0.4 * static_cast<double>(places_.size())),
                 0.4 * modulus(std::cos(from)));
    const double steps = std::ceil(modulus(alpha - from) / stride);
    if (!(steps > 1)) {
      return step_to(alpha, with_residues, most_halvings);
    }
    step_to(from + (alpha - from) / steps, false, most_halvings);
  }
}

}  // namespace creepwave
