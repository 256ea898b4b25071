#include "body/complex_mode.hpp"

#include <algorithm>
#include <array>

#include "numeric/constants.hpp"

namespace creepwave {
namespace {

struct Basis {
  CylinderFunction CylinderFunctions::*first;
  CylinderFunction CylinderFunctions::*second;
  /// 1 / cross(first, second)
  Complex inverse_wronskian;
};

constexpr std::array<Basis, 3> bases{{
    {&CylinderFunctions::bessel, &CylinderFunctions::hankel1, {0, -pi / 2}},
    {&CylinderFunctions::bessel, &CylinderFunctions::hankel2, {0, pi / 2}},
    {&CylinderFunctions::hankel1, &CylinderFunctions::hankel2, {0, pi / 4}},
}};

double log_size(const CylinderFunction& f, double scale) {
  return f.log_scale +
         std::log(norm_of(f.value.value) * scale * scale + norm_of(f.slope.value)) / 2;
}

CylinderFunction with_slope_times(const CylinderFunction& f, Complex factor) {
  return {f.value, factor * f.slope, f.log_scale};
}

/// For a complex order two of the three functions can be all but equal, so the pair is chosen
/// whose terms are smallest.
InnerMode through_layer(const InnerMode& mode, Complex nu, Complex from, Complex to,
                        Accuracy accuracy) {
  const CylinderFunctions start = cylinder_functions(nu, from, accuracy);
  const CylinderFunctions end = cylinder_functions(nu, to, accuracy);
  const double scale = slope_scale(nu, to);
  const auto largest_term = [&](const Basis& basis) {
    return std::max(log_size(start.*basis.second, scale) + log_size(end.*basis.first, scale),
                    log_size(start.*basis.first, scale) + log_size(end.*basis.second, scale));
  };
  const std::array<double, 3> terms{largest_term(bases[0]), largest_term(bases[1]),
                                    largest_term(bases[2])};
  const auto best = std::ranges::min_element(terms);
  const Basis& basis = bases[static_cast<std::size_t>(best - terms.begin())];

  const CylinderFunction& u = mode.function;
  const auto part = [&](const CylinderFunction& dual, const CylinderFunction& f, double sign) {
    const Dual weight = (sign * basis.inverse_wronskian) * cross(u, dual);
    return CylinderFunction{weight * f.value, weight * f.slope,
                            u.log_scale + dual.log_scale + f.log_scale};
  };
  const CylinderFunction result = rescaled(part(start.*basis.second, end.*basis.first, 1) +
                                           part(start.*basis.first, end.*basis.second, -1));
  const double cancellation =
      std::max(1.0, std::exp(*best + log_size(u, scale) - log_size(result, scale)) / (2 * scale));
  return {result, cancellation * (mode.roundings + 2 * function_roundings(nu, to))};
}

}  // namespace

InnerMode InnerModes::on_interface(Complex nu, std::size_t interface) const {
  const std::size_t below = interface + 1;
  const Complex inverse_p = inverse(flux_divisor(body.media[below], polarisation));
  const Dual one{1, 0};
  if (below == body.core_region() && body.core == Core::conductor) {
    return {polarisation == Polarisation::ez ? CylinderFunction{{}, one}
                                             : CylinderFunction{one, {}}};
  }
  if (body.core == Core::impedance) {
    const Complex z = body.argument(below, body.radii[interface]);
    return {{one, {Complex(0, -1) * times(z, inverse_p), 0}}, 4};
  }
  const InnerMode mode = at(nu, below, body.radii[interface]);
  return {with_slope_times(mode.function, inverse_p), mode.roundings};
}

InnerMode InnerModes::at(Complex nu, std::size_t region, double rho) const {
  const Complex z = body.argument(region, rho);
  if (region == body.core_region()) {
    const CylinderFunctions functions = cylinder_functions(nu, z, accuracy);
    return {core_wave == CoreWave::inward ? functions.hankel2 : functions.bessel,
            function_roundings(nu, z)};
  }
  InnerMode mode = on_interface(nu, region);
  mode.function = with_slope_times(mode.function, flux_divisor(body.media[region], polarisation));
  return through_layer(mode, nu, body.argument(region, body.radii[region]), z, accuracy);
}

}  // namespace creepwave
