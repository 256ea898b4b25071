#include "creepwave/poles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "bodies/cylinder/methods/creeping/residue_series.hpp"
#include "bodies/cylinder/plans/frame.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

constexpr int most_poles = 200;
constexpr std::size_t pole_budget = 1000000;

PoleSet first_poles(const TunedCylinder& body, Polarisation polarisation, int count) {
  if (count < 1 || count > most_poles) {
    throw InputError(
        fmt::format("the count of poles is {}; it must be from 1 to {}", count, most_poles));
  }
  const auto wanted = static_cast<std::size_t>(count);
  PoleSet found = find_poles(body, polarisation, wanted, 0, pole_budget);
  if (found.orders.size() < wanted) {
    throw ConvergenceError(fmt::format(
        "only {} of {} poles could be found and shown to be the first: the body has too little "
        "contrast with air, or guides too many waves; ask for fewer",
        found.orders.size(), count));
  }
  found.orders.resize(wanted);
  return found;
}

/// The angle that the anticlockwise wave travels, from 0 to 2 pi.
double angle_ahead(const Observer& observer, Placement placement) {
  return placement.mirrored && observer.angle > 0 ? 2 * pi - observer.angle : observer.angle;
}

/// `relative(error, size)` measures an error against the size and the floor.
template <class Relative>
CreepingWave wave_of(Bounded order, Complex unit, Bounded ahead, Bounded back,
                     const Relative& relative) {
  return {order.value, unit * ahead.value, unit * back.value,
          std::max({relative(ahead.error, std::abs(ahead.value)),
                    relative(back.error, std::abs(back.value)),
                    relative(ahead.error + back.error, std::abs(ahead.value + back.value)),
                    order.error / std::abs(order.value)})};
}

}  // namespace

std::vector<Pole> poles(const Cylinder& body, Polarisation polarisation, double frequency,
                        int count) {
  std::vector<Pole> result;
  const TunedCylinder numbers(body, frequency);
  for (const Complex found : first_poles(numbers, polarisation, count).orders) {
    // A wave bound to a lossless coating leaks by less than the rounding of its order.
    const Complex order(found.real(), std::max(0.0, found.imag()));
    const double db_per_radian = 20 * std::numbers::log10e * order.imag();
    result.push_back({order, db_per_radian, db_per_radian / body.radius(),
                      order_error(numbers, polarisation, found) / std::abs(order)});
  }
  return result;
}

Complex closed_form_pole(const Cylinder& body, Polarisation polarisation, double frequency,
                         int index) {
  if (!body.layers().empty() || index < 1) {
    throw InputError("the closed forms need a body without layers, and a pole's index from 1");
  }
  const TunedCylinder numbers(body, frequency);
  const Medium& medium = numbers.media[1];
  const double x = numbers.size();
  const double third = std::cbrt(x / 2);
  const Complex sixth_turn = std::polar(1.0, pi / 3);
  const Complex impedance =
      numbers.core == Core::conductor ? 0 : Complex(0, 1) * medium.permeability / medium.index;
  const bool electric = polarisation == Polarisation::ez;
  const double phase = 1.5 * pi * (index - (electric ? 0.25 : 0.75));
  const double airy = -std::cbrt(phase * phase);  // (10b), (11b)
  const Complex leading = x - sixth_turn * third * airy;
  const Complex curvature = sixth_turn / (15 * third * third);
  if (electric) {  // (10a)
    return leading + impedance * (1.0 - curvature) -
           std::conj(sixth_turn) * airy * airy / (60 * third);
  }
  return leading - impedance * std::conj(sixth_turn) * std::cbrt(x * x) * (1 / airy + curvature) -
         std::conj(sixth_turn) / (10 * third) * (airy * airy / 6 - 1 / airy);  // (11a)
}

std::vector<CreepingWave> creeping_waves(const Cylinder& body, const LineSource& source,
                                         double frequency, std::span<const Point> points,
                                         int count) {
  const Problem problem(body, source, frequency);
  check_points(body, problem.body, points);
  const PoleSet found = first_poles(problem.body, source.polarisation, count);
  const ResidueSeries series(problem, found);
  const Frame frame(body, problem, source, false);
  std::vector<CreepingWave> waves;
  for (const Point& point : points) {
    Observer observer{};
    const Placement placement = frame.place(point, observer);
    const bool has_field = placement.kind != Placement::Kind::without_field;
    const double ahead = angle_ahead(observer, placement);
    const auto relative = [&](double error, double size) {
      return frame.relative_error(error, size, observer);
    };
    for (std::size_t j = 0; j < series.size(); ++j) {
      const auto wave = [&](double angle) {
        return has_field ? series.wave(j, placement.region, observer.rho, angle) : Bounded{};
      };
      if (observer.rho == 0 && has_field) {
        throw InputError(
            "waves that circle the body are singular on its axis; move the observer off it");
      }
      waves.push_back(
          wave_of(series.order(j), frame.amplitude(), wave(ahead), wave(2 * pi - ahead), relative));
      if (!std::isfinite(std::abs(waves.back().anticlockwise + waves.back().clockwise))) {
        throw InputError(
            fmt::format("wave {} overflows at rho = {:g} m; move the source and the "
                        "observer nearer to the surface",
                        j + 1, point.rho));
      }
    }
  }
  return waves;
}

std::vector<CreepingWave> angular_factors(const Cylinder& body, const LineSource& source,
                                          double frequency, std::span<const Point> points,
                                          int count) {
  const Problem problem(body, source, frequency);
  check_points(body, problem.body, points);
  std::vector<Bounded> orders;
  for (const Complex order : first_poles(problem.body, source.polarisation, count).orders) {
    orders.push_back({order, order_error(problem.body, source.polarisation, order)});
  }
  const auto relative = [](double error, double size) {
    return std::isfinite(error) ? error / std::max(size - error, floor_share) : HUGE_VAL;
  };
  const Frame frame(body, problem, source, false);
  std::vector<CreepingWave> waves;
  for (const Point& point : points) {
    Observer observer{};
    const Placement placement = frame.place(point, observer);
    const double ahead = angle_ahead(observer, placement);
    for (const Bounded& order : orders) {
      waves.push_back(wave_of(order, Complex(0, -1), circling_factor(order, ahead),
                              circling_factor(order, 2 * pi - ahead), relative));
    }
  }
  return waves;
}

}  // namespace creepwave
