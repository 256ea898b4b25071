// The body at kz = 0 and a complex order. This kernel stays beside CoupledLayers because the search
// for poles, a quarter of the benchmark's curves, needs a function without poles of its own and its
// derivative, which matrices would give at several times the cost.

#include "bodies/cylinder/layers/complex_mode.hpp"

#include <algorithm>
#include <array>

#include "bodies/cylinder/layers/recursion-inl.hpp"
#include "numeric/constants.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {
namespace {

struct Basis {
  BesselFunction BesselFunctions::*first;
  BesselFunction BesselFunctions::*second;
  /// 1 / cross(first, second)
  Complex inverse_wronskian;
};

constexpr std::array<Basis, 3> bases{{
    {&BesselFunctions::bessel, &BesselFunctions::hankel1, {0, -pi / 2}},
    {&BesselFunctions::bessel, &BesselFunctions::hankel2, {0, pi / 2}},
    {&BesselFunctions::hankel1, &BesselFunctions::hankel2, {0, pi / 4}},
}};

double log_size(const BesselFunction& f, double scale) {
  return f.log_scale +
         std::log(norm_of(f.value.value) * scale * scale + norm_of(f.slope.value)) / 2;
}

BesselFunction with_slope_times(const BesselFunction& f, Complex factor) {
  return {f.value, factor * f.slope, f.log_scale};
}

/// For a complex order two of the three functions can be all but equal, so the pair is chosen
/// whose terms are smallest.
InnerMode through_layer(const InnerMode& mode, Complex nu, Complex from, Complex to,
                        Accuracy accuracy) {
  const BesselFunctions start = bessel_functions(nu, from, accuracy);
  const BesselFunctions end = bessel_functions(nu, to, accuracy);
  const double scale = slope_scale(nu, to);
  const auto largest_term = [&](const Basis& basis) {
    return std::max(log_size(start.*basis.second, scale) + log_size(end.*basis.first, scale),
                    log_size(start.*basis.first, scale) + log_size(end.*basis.second, scale));
  };
  const std::array<double, 3> terms{largest_term(bases[0]), largest_term(bases[1]),
                                    largest_term(bases[2])};
  const auto best = std::ranges::min_element(terms);
  const Basis& basis = bases[static_cast<std::size_t>(best - terms.begin())];

  const BesselFunction& u = mode.function;
  const auto part = [&](const BesselFunction& dual, const BesselFunction& f, double sign) {
    const Dual weight = (sign * basis.inverse_wronskian) * cross(u, dual);
    return BesselFunction{weight * f.value, weight * f.slope,
                          u.log_scale + dual.log_scale + f.log_scale};
  };
  const BesselFunction result = rescaled(part(start.*basis.second, end.*basis.first, 1) +
                                         part(start.*basis.first, end.*basis.second, -1));
  // Each term carries the errors of two functions, and the sum is smaller than its terms by this.
  const double cancellation =
      std::max(1.0, std::exp(*best + log_size(u, scale) - log_size(result, scale)) / (2 * scale));
  return {result, cancellation * (mode.roundings + 2 * function_roundings(nu, to))};
}

/// Holds u and z du/dz at the inner interface of the region last met. Traces have the flux instead.
class ComplexLayers {
 public:
  ComplexLayers(const InnerModes& modes, Complex nu) : modes_(modes), body_(modes.body), nu_(nu) {}

  [[nodiscard]] InnerMode in_core(double rho) const {
    const Complex z = body_.argument(body_.core_region(), rho);
    const BesselFunctions functions = bessel_functions(nu_, z, modes_.accuracy);
    return {modes_.core_wave == CoreWave::inward ? functions.hankel2 : functions.bessel,
            function_roundings(nu_, z)};
  }

  [[nodiscard]] InnerMode in_layer(std::size_t r, double rho) const {
    return through_layer(met_, nu_, body_.argument(r, body_.radii[r]), body_.argument(r, rho),
                         modes_.accuracy);
  }

  [[nodiscard]] const InnerMode& met() const { return met_; }

  template <Heading>
  [[nodiscard]] InnerMode last_trace() const {
    const std::size_t core = body_.core_region();
    const Dual one{1, 0};
    if (body_.core == Core::conductor) {
      return {modes_.polarisation == Polarisation::ez ? BesselFunction{{}, one}
                                                      : BesselFunction{one, {}}};
    }
    if (body_.core == Core::impedance) {  // Ellis's (8e), which rounds four times
      const Complex z = body_.argument(core, body_.radii.back());
      return as_trace(core, {{one, {Complex(0, -1) * z, 0}}, 4});
    }
    return as_trace(core, in_core(body_.radii.back()));
  }

  template <Heading>
  void meet(std::size_t r, const InnerMode& trace) {
    met_ = {with_slope_times(trace.function, divisor(r)), trace.roundings};
  }

  template <Heading>
  [[nodiscard]] InnerMode cross(std::size_t r) const {
    return as_trace(r, in_layer(r, body_.radii[r - 1]));
  }

 private:
  [[nodiscard]] Complex divisor(std::size_t r) const {
    return flux_divisor(body_.media[r], modes_.polarisation);
  }

  [[nodiscard]] InnerMode as_trace(std::size_t r, const InnerMode& mode) const {
    return {with_slope_times(mode.function, inverse(divisor(r))), mode.roundings};
  }

  const InnerModes& modes_;
  const TunedCylinder& body_;
  Complex nu_;
  InnerMode met_;
};

InnerMode inner_mode(const InnerModes& modes, Complex nu, std::size_t region, double rho) {
  ComplexLayers layers(modes, nu);
  if (region == modes.body.core_region()) {
    return layers.in_core(rho);
  }
  reflect<Heading::inward>(layers, modes.body.core_region(), region);
  return region == 0 ? layers.met() : layers.in_layer(region, rho);
}

}  // namespace
}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace creepwave {

InnerMode InnerModes::on_surface(Complex nu) const { return at(nu, 0, body.radii.front()); }

InnerMode InnerModes::at(Complex nu, std::size_t region, double rho) const {
  return HWY_STATIC_DISPATCH(inner_mode)(*this, nu, region, rho);
}

}  // namespace creepwave
