#include "bodies/cylinder/plans/dipole_effort.hpp"

#include <algorithm>

#include "bodies/cylinder/methods/polar/polar_integral.hpp"
#include "bodies/unbounded_wave.hpp"
#include "numeric/constants.hpp"
#include "numeric/dual.hpp"

namespace creepwave {
namespace {

/// Scaling to SI units, and rounding the result to a double.
constexpr double last_roundings = 1e-15;

}  // namespace

/// Each error is relative to the least that the true value can be.
Verdict judge(const TunedCylinder& body, const DipoleRequest& request,
              const DipoleObserver& observer, const UnitDipoleField& field) {
  Verdict verdict{0, 0};
  const double floor = field_floor(body.wavenumber * observer.distance());
  const auto weigh = [&](std::size_t kind, double error, double size) {
    const bool has_ratio = size > 0 && error >= 0 && std::isfinite(field.norm(kind));
    verdict.rel_err =
        has_ratio ? std::max(verdict.rel_err, error / size + last_roundings) : HUGE_VAL;
    // While the value is unknown, its error is the most that it can be.
    verdict.rounding =
        std::max(verdict.rounding, field.rounding[kind] / (std::max(size, 0.0) + 2 * error));
  };
  const auto least = [&](std::size_t kind) { return field.norm(kind) - field.errors[kind]; };
  if (request.aim == DipoleRequest::Aim::resistance) {
    const std::size_t kind = request.source->own_field();
    const Complex weight = request.moment * request.moment;
    const double error = std::abs(weight.real()) * field.real_errors[kind] +
                         (weight.imag() == 0 ? 0 : std::abs(weight.imag()) * field.errors[kind]) +
                         4 * roundoff * request.own_resistance;
    weigh(kind, error,
          request.own_resistance - (weight * request.source->received(field)).real() - error);
  } else if (request.aim == DipoleRequest::Aim::reception) {
    const std::size_t kind = request.receiver->own_field();
    weigh(kind, field.errors[kind],
          std::max({floor, null_share * least(0), null_share * least(1),
                    modulus(request.receiver->received(field)) - field.errors[kind]}));
  } else {
    const bool shares = request.aim == DipoleRequest::Aim::larger_norm;
    for (std::size_t kind = 0; kind < 2; ++kind) {
      weigh(kind, field.errors[kind],
            std::max({floor, least(kind), shares ? lesser_field_share * least(1 - kind) : 0}));
    }
  }
  return verdict;
}

Attempts::Attempts(const TunedCylinder& body, const DipoleObserver& observer, double tolerance,
                   Method method)
    : effort_{expected_cancellation(body, observer) - std::log(tolerance), 0},
      tolerance_(tolerance),
      method_(method) {
  // The poles' error has four parts, and the path lets the terms grow a little.
  const bool creeps = method == Method::automatic || method == Method::watson;
  effort_.helical_log_accuracy = creeps ? 3 - std::log(tolerance) : 0;
  effort_.tries_polar = method != Method::extended;
  choose_precision();
}

void Attempts::choose_precision() {
  // The expected cancellation has a margin of 2 nepers.
  if (method_ == Method::extended ||
      (method_ != Method::series &&
       effort_.log_accuracy > most_log_accuracy(Precision::standard) + 2)) {
    effort_.precision = Precision::extended;
  }
}

bool Attempts::raise(const DipoleRoute& route, Verdict verdict) {
  // Where the value is still unknown, so is the shortfall. The margin grows with each miss.
  const double shortfall =
      verdict.rel_err < 1 ? std::log(verdict.rel_err / tolerance_) : 5 - std::log(tolerance_);
  const double rise = shortfall + 2 * (1 + misses_);
  // If more terms have not helped, the rounding is worse than its model.
  const bool needs_digits = verdict.rounding > tolerance_ / 2 ||
                            (verdict.rel_err < 1 && verdict.rel_err > last_error_ / 3);
  const DipoleEffort before = effort_;
  const double log_accuracy = std::max(effort_.log_accuracy, route.span.log_accuracy) + rise;
  switch (route.method) {
    case DipoleMethod::none:
      return false;
    case DipoleMethod::helical: {
      // More poles do not mend a bound that is far out. A forced sum is measured afterwards.
      const bool ends =
          needs_digits || verdict.rel_err > 0.1 || misses_ == (method_ == Method::watson ? 1 : 2);
      effort_.helical_log_accuracy = ends ? 0 : route.span.log_accuracy + std::min(rise, 12.0);
      break;
    }
    case DipoleMethod::polar:
      effort_.tries_polar = !needs_digits && route.span.log_accuracy < most_polar_log_accuracy;
      effort_.log_accuracy = effort_.tries_polar ? std::min(log_accuracy, most_polar_log_accuracy)
                                                 : effort_.log_accuracy;
      break;
    case DipoleMethod::rings:
      effort_.tries_rings =
          misses_ == 0 && !needs_digits && log_accuracy < most_log_accuracy(Precision::standard);
      effort_.log_accuracy = effort_.tries_rings ? log_accuracy : effort_.log_accuracy;
      break;
    case DipoleMethod::axial: {
      if (route.completed && route.precision == Precision::extended && needs_digits) {
        effort_.completes = false;
        // The polar part's rounding has driven the log_accuracy up, perhaps out of the plain sum's
        // reach.
        effort_.log_accuracy = std::min(effort_.log_accuracy, most_polar_log_accuracy + 4);
        break;
      }
      const bool at_end = route.span.log_accuracy >= most_log_accuracy(route.precision);
      const bool widens = route.precision == Precision::standard && method_ != Method::series;
      if (at_end && !widens) {
        return false;
      }
      effort_.log_accuracy = log_accuracy;
      effort_.precision =
          widens && (at_end || needs_digits) ? Precision::extended : effort_.precision;
      choose_precision();
      break;
    }
  }
  const bool moves_on =
      effort_.precision != before.precision || effort_.tries_polar != before.tries_polar ||
      effort_.tries_rings != before.tries_rings || effort_.completes != before.completes ||
      (effort_.helical_log_accuracy == 0 && before.helical_log_accuracy > 0);
  misses_ = moves_on ? 0 : misses_ + 1;
  last_error_ = moves_on ? HUGE_VAL : verdict.rel_err;
  return method_ != Method::watson || route.method != DipoleMethod::helical ||
         effort_.helical_log_accuracy > 0;
}

}  // namespace creepwave
