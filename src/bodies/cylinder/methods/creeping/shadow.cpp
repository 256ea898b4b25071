#include "bodies/cylinder/methods/creeping/shadow.hpp"

#include "numeric/dual.hpp"

namespace creepwave {
namespace {

/// Rays in a lossy medium are not quite straight, so a chord is given this share of its loss: a
/// margin that the soak tests.
constexpr double chord_share = 0.9;
/// A unit line current's field is about 1 beside it. This allows for the focusing of the waves
/// that cross a body, and for several of them at once.
constexpr double most_strength = 30;

}  // namespace

Shadow::Shadow(const Problem& problem)
    : Shadow(problem.body, problem.site,
             std::visit([&](const auto& any) { return any.creeping_strength(problem.body); },
                        problem.source)) {}

Shadow::Shadow(const TunedCylinder& body, const std::optional<Site>& source, double strength)
    : radius_(body.radii.front()),
      core_radius_(body.radii.back()),
      core_region_(body.core_region()),
      layered_(core_region_ > 1),
      source_in_core_(source && source->region == core_region_),
      source_horizon_(horizon(source ? source->rho : HUGE_VAL)),
      log_full_strength_(std::log(most_strength * strength)) {
  if (body.core != Core::penetrable) {
    return;
  }
  const Complex turning = body.argument(core_region_, core_radius_);
  absorption_ = chord_share * turning.imag() / core_radius_;
  // Layers carry orders above k0 a, whose rays can graze the core.
  double fastest = body.size();
  for (std::size_t r = 1; r < core_region_; ++r) {
    fastest = std::max(fastest, body.argument(r, body.radii[r - 1]).real());
  }
  least_chord_angle_ = 2 * std::acos(std::min(1.0, fastest / modulus(turning)));
  // With too little loss a core resonates; with too little contrast its waves mix with the poles.
  // Turning points are about (k0 a)^(1/3) wide; 25 of those, and 3 nepers over the radius, are
  // margins that the soak tests.
  const bool distinct = modulus(turning - body.size()) > 25 * std::cbrt(body.size());
  if (turning.imag() < 3 || !distinct || source_in_core_) {
    least_chord_angle_ = 0;
  }
  opacity_ = absorption_ * core_radius_ * unit_chord(least_chord_angle_);
}

double Shadow::through_core_to_core(const Observer& observer) const {
  const double chord =
      unit_chord(std::clamp(observer.angle - source_horizon_, 0.0, least_chord_angle_));
  const double drop = core_radius_ - observer.rho;
  return opacity_ == 0
             ? 0
             : absorption_ * std::sqrt(drop * drop + core_radius_ * observer.rho * chord * chord);
}

double Shadow::omitted(const Observer& observer, std::size_t region, double height) const {
  double log_accuracy = through_core(observer, region);
  if (layered_) {
    log_accuracy = std::min(log_accuracy, height * depth(observer));
  }
  // A wave that has lost so little comes back many times, and one pass does not bound it.
  if (log_accuracy < 1) {
    return HUGE_VAL;
  }
  // The common case of an opaque body is spared the exponential: exp(-100) is below this.
  return log_accuracy > 100 + log_full_strength_ ? 1e-43
                                                 : std::exp(log_full_strength_ - log_accuracy);
}

}  // namespace creepwave
