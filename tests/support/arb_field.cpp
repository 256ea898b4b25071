#include "support/arb_field.hpp"

#include <algorithm>
#include <limits>

#include "support/big.hpp"

namespace creepwave::testing {
namespace {

const Complex imaginary_unit(0, 1);

/// A solution and z times its derivative.
struct State {
  Big value;
  Big slope;
};

Big cross(const State& a, const State& b) { return a.value * b.slope - a.slope * b.value; }

/// J and H of the orders up to `top` at one argument.
class Waves {
 public:
  Waves(const Big& z, std::size_t top) : z_(z), bessel_(top + 2), hankel_(top + 2) {
    const Big step = 2.0 / z;
    hankel_[0] = arb_hankel1(0.0, z);
    hankel_[1] = arb_hankel1(1.0, z);
    for (std::size_t m = 1; m <= top; ++m) {
      hankel_[m + 1] = static_cast<double>(m) * step * hankel_[m] - hankel_[m - 1];
    }
    const double size = std::abs(z.value());
    const auto order = static_cast<double>(top);
    const double damped = std::sqrt(order * order + 300 * size * size / std::abs(z.value().imag()));
    const double start = damped < size ? damped : std::max(order, size) + 25 * std::cbrt(size);
    Big above = 0.0;
    Big current = 1.0;
    for (auto m = static_cast<std::size_t>(start) + 60; m > 0; --m) {
      above = static_cast<double>(m) * step * current - above;
      std::swap(above, current);
      if (m <= top + 2) {
        bessel_[m - 1] = current;
      }
    }
    const std::size_t larger = bessel_[0].log_abs() > bessel_[1].log_abs() ? 0 : 1;
    const Big unit = arb_bessel_j(static_cast<double>(larger), z) / bessel_[larger];
    for (Big& value : bessel_) {
      value = unit * value;
    }
  }

  [[nodiscard]] State bessel(std::size_t m) const { return state(bessel_, m); }
  [[nodiscard]] State hankel(std::size_t m) const { return state(hankel_, m); }

 private:
  [[nodiscard]] State state(const std::vector<Big>& f, std::size_t m) const {
    return {f[m], static_cast<double>(m) * f[m] - z_ * f[m + 1]};
  }

  Big z_;
  std::vector<Big> bessel_;
  std::vector<Big> hankel_;
};

/// a J + b H
struct Mix {
  Big a;
  Big b;

  [[nodiscard]] State at(const Waves& waves, std::size_t m) const {
    const State j = waves.bessel(m);
    const State h = waves.hankel(m);
    return {a * j.value + b * h.value, a * j.slope + b * h.slope};
  }
};

/// The mix that has the value and the flux of `state`, which comes from a medium of divisor `from`.
Mix mix_for(State state, const Big& from, const Big& to, const Waves& waves, std::size_t m) {
  state.slope = state.slope * to / from;
  const State j = waves.bessel(m);
  const State h = waves.hankel(m);
  const Big wronskian = cross(j, h);
  return {cross(state, h) / wronskian, cross(j, state) / wronskian};
}

/// u and its gradient times rho.
struct Sums {
  Big value;
  Big radial;
  Big angular;
};

class Reference {
 public:
  Reference(const Scenario& scenario, Point point)
      : body_(scenario.body),
        radii_(body_.interfaces()),
        electric_(scenario.polarisation() == Polarisation::ez),
        line_(std::get_if<LineSource>(&scenario.source)),
        k0_(2.0 * Big::pi() * scenario.frequency / speed_of_light),
        angle_(Big(point.phi) -
               std::visit([](const auto& any) { return any.phi; }, scenario.source)),
        region_(body_.region_at(point.rho)),
        rho_(placed(point.rho)),
        source_region_(line_ != nullptr ? body_.region_at(line_->rho) : 0),
        source_rho_(line_ != nullptr ? placed(line_->rho) : HUGE_VAL) {
    for (std::size_t r = 0; r <= radii_.size(); ++r) {
      const Material& material = body_.material_of(r);
      const bool conductor = material.is_perfect_conductor();
      const Big eps = conductor ? 1.0 : material.permittivity(scenario.frequency);
      const Big mu = conductor ? 1.0 : material.permeability(scenario.frequency);
      k_.push_back(k0_ * sqrt(eps) * sqrt(mu));
      p_.push_back(electric_ ? mu : eps);
    }
  }

  [[nodiscard]] std::optional<ExactField> field(std::size_t most_orders) const {
    if (region_ == radii_.size() && body_.core().is_perfect_conductor()) {
      return in_si_units({});
    }
    // Past the orders that a region can trap, the terms fall for good.
    double trapped = 0;
    double carried = 0;
    for (std::size_t r = 0; r <= radii_.size(); ++r) {
      const Complex z = (k_[r] * radii_[r > 0 ? r - 1 : 0]).value();
      trapped = z.imag() < 5 ? std::max(trapped, std::abs(z)) : trapped;
      carried = std::max(carried, std::abs(z));
    }
    const double apart = std::abs(std::remainder(angle_.value().real(), 2 * pi));
    const double taper_start = 1.5 * carried + 50;
    const double taper_width = 20 / apart;
    const double tapered_orders = taper_start + 20 * taper_width;
    for (double orders = 1.1 * trapped + 20 * std::cbrt(trapped) + 20 + 110 / log_distance();
         orders < std::min(tapered_orders, static_cast<double>(most_orders)); orders *= 2) {
      if (const auto sums = series(static_cast<std::size_t>(orders), 0, 0)) {
        return in_si_units(*sums);
      }
    }
    if (tapered_orders < static_cast<double>(most_orders)) {
      if (const auto sums = series(static_cast<std::size_t>(tapered_orders),
                                   taper_start + 10 * taper_width, taper_width)) {
        return in_si_units(*sums);
      }
    }
    return std::nullopt;
  }

 private:
  /// On an interface to within rounding is on it; the axis is approached to 60 digits.
  [[nodiscard]] double placed(double rho) const {
    const std::size_t region = body_.region_at(rho);
    const double rounding = 4 * std::numeric_limits<double>::epsilon() * radii_[0];
    return region < radii_.size() && rho <= radii_[region] + rounding
               ? radii_[region]
               : std::max(rho, 1e-60 * radii_[0]);
  }

  /// High orders fall by this many nepers each.
  [[nodiscard]] double log_distance() const {
    double least = HUGE_VAL;
    for (const double radius : radii_) {
      least = std::min(
          least, std::abs(std::log(rho_ / radius)) + std::abs(std::log(source_rho_ / radius)));
    }
    return least;
  }

  [[nodiscard]] State core_state(const Waves& waves, std::size_t m) const {
    if (body_.core().is_perfect_conductor()) {
      return electric_ ? State{0.0, 1.0} : State{1.0, 0.0};
    }
    if (body_.boundary() == Boundary::impedance) {
      return {1.0, -imaginary_unit * k_.back() * radii_.back()};
    }
    return waves.bessel(m);
  }

  /// Without a window, empty unless the last terms are far below the floor.
  [[nodiscard]] std::optional<Sums> series(std::size_t orders, double centre, double width) const {
    const std::size_t core = radii_.size();
    std::vector<Waves> outside;
    std::vector<Waves> inside;
    for (std::size_t i = 0; i < core; ++i) {
      outside.emplace_back(k_[i] * radii_[i], orders);
      inside.emplace_back(k_[i + 1] * radii_[i], orders);
    }
    const Waves observer(k_[region_] * rho_, orders);
    const Waves source(line_ != nullptr ? k_[source_region_] * source_rho_ : 1.0, orders);

    Sums sums = incident();
    const Big turn = exp(imaginary_unit * angle_);
    Big phase = 1.0;
    Big plane = 1.0;
    double last = -HUGE_VAL;
    for (std::size_t m = 0; m < orders;
         ++m, phase = phase * turn, plane = plane * -imaginary_unit) {
      std::vector<Mix> regular(core + 1, {1.0, 0.0});
      std::vector<Mix> outgoing(core + 1, {0.0, 1.0});
      for (std::size_t i = core; i-- > 0;) {
        const State below =
            i + 1 == core ? core_state(inside[i], m) : regular[i + 1].at(inside[i], m);
        regular[i] = mix_for(below, p_[i + 1], p_[i], outside[i], m);
      }
      for (std::size_t i = 0; i < std::max(region_, source_region_); ++i) {
        outgoing[i + 1] = mix_for(outgoing[i].at(outside[i], m), p_[i], p_[i + 1], inside[i], m);
      }
      const Mix& u = regular[source_region_];
      const Mix& v = outgoing[source_region_];
      const Big unit = (m == 0 ? 1.0 : 2.0) / (u.a * v.b - u.b * v.a);
      const Big u_source = unit * u.at(source, m).value;
      const Big v_source = unit * (line_ != nullptr ? v.at(source, m).value : plane);
      Mix mode{v.a * u_source, u.b * v_source};
      if (region_ > source_region_) {
        mode = {regular[region_].a * v_source, regular[region_].b * v_source};
      } else if (region_ < source_region_) {
        mode = {outgoing[region_].a * u_source, outgoing[region_].b * u_source};
      }
      const auto order = static_cast<double>(m);
      const bool in_window = width > 0 && order > centre - 10 * width;
      const Big weight = in_window ? erfc((Big(order) - centre) / width) / 4.0 : 0.5;
      const State term = mode.at(observer, m);
      const Big cosine = weight * (phase + 1.0 / phase);
      sums.value = sums.value + cosine * term.value;
      sums.radial = sums.radial + cosine * term.slope;
      sums.angular =
          sums.angular + imaginary_unit * order * weight * (phase - 1.0 / phase) * term.value;
      if (m + 4 >= orders) {
        last = std::max(
            {last, term.value.log_abs(), (term.slope / (k0_ * rho_ * p_[region_])).log_abs()});
      }
    }
    return width > 0 || last + p_[source_region_].log_abs() < -85 ? std::optional(sums)
                                                                  : std::nullopt;
  }

  [[nodiscard]] Big distance() const {
    return sqrt(Big(rho_) * rho_ + Big(source_rho_) * source_rho_ -
                2.0 * Big(rho_) * source_rho_ * cos(angle_));
  }

  [[nodiscard]] Sums incident() const {
    if (region_ != source_region_) {
      return {};
    }
    if (line_ == nullptr) {
      const Big exponent = -imaginary_unit * k0_ * rho_;
      const Big wave = exp(exponent * cos(angle_));
      return {wave, exponent * cos(angle_) * wave, -1.0 * exponent * sin(angle_) * wave};
    }
    const Big& k = k_[region_];
    const Big slope = -1.0 * k * rho_ * arb_hankel1(1.0, k * distance()) / distance();
    return {arb_hankel1(0.0, k * distance()), slope * (rho_ - source_rho_ * cos(angle_)),
            slope * source_rho_ * sin(angle_)};
  }

  [[nodiscard]] ExactField in_si_units(const Sums& sums) const {
    const Big eta = Big(vacuum_permeability) * speed_of_light;
    const Big admittance = electric_ ? 1.0 / eta : eta;
    Big amplitude = electric_ ? 1.0 : 1.0 / eta;
    double floor = 1e-15 * std::abs(amplitude.value());
    if (line_ != nullptr) {
      const Big in_free_space = -0.25 * k0_ / admittance;
      amplitude = in_free_space * p_[source_region_];
      floor = 1e-15 * std::abs((in_free_space * arb_hankel1(0.0, k0_ * distance())).value());
    }
    const Big curl = (electric_ ? -imaginary_unit : imaginary_unit) * admittance * amplitude /
                     (p_[region_] * k0_ * rho_);
    return {(amplitude * sums.value).value(), (curl * sums.angular).value(),
            -(curl * sums.radial).value(), floor};
  }

  const Cylinder& body_;
  const std::vector<double>& radii_;
  bool electric_;
  const LineSource* line_;
  Big k0_;
  Big angle_;
  std::size_t region_;
  double rho_;
  std::size_t source_region_;
  double source_rho_;
  std::vector<Big> k_;
  std::vector<Big> p_;
};

}  // namespace

std::optional<ExactField> arb_field(const Scenario& scenario, Point point,
                                    std::size_t most_orders) {
  return Reference(scenario, point).field(most_orders);
}

}  // namespace creepwave::testing
