// With u the mode inside, v = H1 the one outside and F = cross(u, v) at the surface, order nu of
// the field is (2i / pi p) u(rho<) v(rho>) / F. At a pole u = c v, and Watson's transform gives
//   2 pi i (2i / pi p) c v(rho) v(rho') / F' (exp(i nu phi) + exp(i nu (2 pi - phi)))
//                                            / (1 - exp(2 pi i nu)).

#include "bodies/cylinder/methods/creeping/residue_series.hpp"

#include <algorithm>

#include "numeric/constants.hpp"
#include "special/bessel_taylor.hpp"

namespace creepwave {
namespace {

/// The modes inside and outside, as they meet on the surface at a pole.
struct SurfaceMatch {
  BesselFunction u;
  BesselFunction v;
  Dual f;
  Complex c;
  /// How far u and v may be from parallel: the sine of their angle, as computed, and its noise.
  double mismatch;
  double order_error;
};

SurfaceMatch match_at(const TunedCylinder& body, Polarisation polarisation, Complex nu) {
  const InnerMode inner = InnerModes{body, polarisation, core_wave_for(body, nu)}.on_surface(nu);
  const BesselFunction& u = inner.function;
  const BesselFunction v = bessel_functions(nu, body.size()).hankel1;
  const Dual f = cross(u, v);

  // By least squares, since either the value or the slope may vanish.
  const double scale = slope_scale(nu, body.size());
  const auto dot = [scale](const BesselFunction& a, const BesselFunction& b) {
    return scale * times(a.value.value, std::conj(b.value.value)) +
           times(a.slope.value, std::conj(b.slope.value)) / scale;
  };
  const double sizes = std::sqrt(dot(u, u).real() * dot(v, v).real());
  // A lossy core's large argument turns u as a whole, which moves no pole.
  const double inner_roundings = body.radii.size() > 1 ? inner.roundings : 0;
  // 30 covers the products in cross and dot; it is a margin that the soak tests.
  const double mismatch =
      modulus(f.value) / sizes +
      roundoff * (inner_roundings + function_roundings(nu, body.size()) / scale + 30);
  // The order is off by Newton's next step, and by the rounding of its two parts.
  return {u,        v,
          f,        dot(u, v) / dot(v, v).real(),
          mismatch, mismatch * sizes / modulus(f.derivative) + 2 * roundoff * modulus(nu)};
}

/// An order that is given out has no larger terms beside its error, as a field has. Against Arb,
/// the worst of 1,500 random poles was off by 1.4 times the estimate.
constexpr double given_order_margin = 3;

/// The relative error of exp(i order angle). The angle may be 2 pi less another, so it carries the
/// rounding of 2 pi; the product rounds too, and 4 leaves a margin.
double travel_error(Bounded order, double angle) {
  return order.error * angle + 4 * roundoff * 2 * pi * (modulus(order.value) + 1);
}

}  // namespace

double order_error(const TunedCylinder& body, Polarisation polarisation, Complex order) {
  return given_order_margin * match_at(body, polarisation, order).order_error;
}

Bounded circling_factor(Bounded order, double angle) {
  const Complex lap = std::exp(Complex(0, 2 * pi) * order.value);
  const Complex value = std::exp(Complex(0, angle) * order.value) / (1.0 - lap);
  return {value, std::abs(value) * (travel_error(order, angle) +
                                    travel_error(order, 2 * pi) * std::abs(lap / (1.0 - lap)))};
}

ResidueSeries::ResidueSeries(const Problem& problem, const PoleSet& poles)
    : problem_(problem), height_(poles.height) {
  residues_.reserve(poles.orders.size());
  for (const Complex nu : poles.orders) {
    residues_.push_back(residue_at(nu));
    largest_order_ = std::max(largest_order_, modulus(nu));
  }
}

ResidueSeries::Residue ResidueSeries::residue_at(Complex nu) const {
  const TunedCylinder& body = problem_.body;
  Residue residue{};
  residue.order = nu;
  residue.core_wave = core_wave_for(body, nu);
  const auto [u, v, f, c, mismatch, error_of_order] = match_at(body, problem_.polarisation, nu);
  residue.continuation = {inverse(c), v.log_scale - u.log_scale};
  residue.order_error = error_of_order;

  const Complex lap = std::exp(Complex(0, 2 * pi) * nu);
  const Complex laps = inverse(1.0 - lap);
  residue.amplitude = {
      -4.0 * times(over(c, times(f.derivative, problem_.flux_divisor(problem_.source_region()))),
                   laps),
      -2 * v.log_scale};
  // H1 enters twice, in c and in F'. The order's error moves 1 / (1 - lap) by its derivative. Both
  // 4s, for what the mismatch and that error do to c / F', are margins that the soak tests.
  residue.relative_error = 4 * mismatch + 2 * roundoff * function_roundings(nu, body.size()) +
                           residue.order_error * (4 + 2 * pi * modulus(times(lap, laps)));

  const auto mode_at = [&](Site site) {
    const double rho = off_axis(body, site.rho);
    const InnerMode at = mode(residue, site.region, rho);
    const BesselFunction& g = at.function;
    const double error = mode_error(residue, at, site.region, rho);
    return PoleDrive{g.value.value, g.log_scale, error / modulus(g.value.value)};
  };
  const PoleDrive source =
      std::visit([&](const auto& any) { return any.drive_pole(nu, mode_at); }, problem_.source);
  residue.relative_error += source.relative_error;
  residue.amplitude = {times(residue.amplitude.value, source.value),
                       residue.amplitude.log_scale + source.log_scale};
  return residue;
}

InnerMode ResidueSeries::mode(const Residue& residue, std::size_t region, double rho) const {
  const TunedCylinder& body = problem_.body;
  if (region == 0) {
    const double z = body.wavenumber * rho;
    return {bessel_functions(residue.order, z).hankel1, function_roundings(residue.order, z)};
  }
  InnerMode inner =
      InnerModes{body, problem_.polarisation, residue.core_wave}.at(residue.order, region, rho);
  inner.function = residue.continuation.value * inner.function;
  inner.function.log_scale += residue.continuation.log_scale;
  return inner;
}

double ResidueSeries::mode_error(const Residue& residue, const InnerMode& at, std::size_t region,
                                 double rho) const {
  const BesselFunction& g = at.function;
  const double local = slope_scale(residue.order, problem_.body.argument(region, rho));
  return residue.order_error * modulus(g.value.derivative) +
         roundoff * at.roundings * (modulus(g.value.value) + modulus(g.slope.value) / local);
}

double ResidueSeries::cell_width(std::size_t region) const {
  const TunedCylinder& body = problem_.body;
  const double radius = body.radii[std::min(region, body.radii.size() - 1)];
  // A half-width turns no term by more than 1.5 radians or nepers.
  return 3 * radius / std::max({modulus(body.argument(region, radius)), largest_order_, 12.0});
}

RadialCell ResidueSeries::cell(std::size_t region, std::uint64_t index, double accuracy) const {
  const TunedCylinder& body = problem_.body;
  RadialCell cell;
  cell.half_width = cell_width(region) / 2;
  cell.centre = static_cast<double>(2 * index + 1) * cell.half_width;
  cell.wavenumber = body.wavenumber;
  cell.steady = body.radii.size() == 1;
  const double step = cell.half_width / cell.centre;
  // The Taylor series converges as step^k, the axis being its nearest singularity, and its terms
  // grow to exp(step |nu|) before they fall.
  if (step > 0.3 || step * largest_order_ > 6) {
    return cell;  // too near the axis, where waves that circle the body are singular
  }
  if (index >= most_cells) {
    return cell;
  }
  const Complex z = body.argument(region, cell.centre);
  // A term's radial and angular slopes are each up to (|z| + |nu| + 1) / rho times its size.
  cell.steepness = 2 * (modulus(z) + largest_order_ + 1) / (body.wavenumber * cell.centre);

  cell.terms.reserve(residues_.size());
  for (const Residue& residue : residues_) {
    const InnerMode at = mode(residue, region, cell.centre);
    const BesselFunction f = residue.amplitude.value * at.function;
    RadialCell::Term& term = cell.terms.emplace_back();
    term.order = residue.order;
    term.order_error = residue.order_error;
    term.log_scale = f.log_scale + residue.amplitude.log_scale;
    term.coefficients.reserve(32);
    BesselTaylor<Complex> taylor(residue.order, z, step, f.value.value, f.slope.value);
    double last_two = HUGE_VAL;
    for (double before = HUGE_VAL;
         term.coefficients.size() < 64 && !(last_two < accuracy * term.envelope);) {
      const Complex coefficient = term.coefficients.emplace_back(taylor.next());
      const double size = std::abs(coefficient.real()) + std::abs(coefficient.imag());
      term.envelope += size;
      last_two = static_cast<double>(term.coefficients.size()) * (size + before);
      before = size;
    }
    const double drift = modulus(f.value.derivative) + step * modulus(f.slope.derivative);
    // The last two coefficients, times their degree for the slope, stand for the rest. The 3 lets
    // the drift grow across the cell, a margin that the soak tests. The scale is rounded twice.
    term.error = last_two + 3 * residue.order_error * drift +
                 term.envelope * (residue.relative_error +
                                  roundoff * (at.roundings + 2 * std::abs(term.log_scale)));
  }
  return cell;
}

Bounded ResidueSeries::order(std::size_t j) const {
  return {residues_[j].order, given_order_margin * residues_[j].order_error};
}

Bounded ResidueSeries::wave(std::size_t j, std::size_t region, double rho, double angle) const {
  const Residue& residue = residues_[j];
  const InnerMode at = mode(residue, region, rho);
  const BesselFunction& f = at.function;
  const Complex travelled =
      std::exp(Complex(0, angle) * residue.order + (f.log_scale + residue.amplitude.log_scale));
  const Complex value = residue.amplitude.value * f.value.value * travelled;
  // The scales are rounded when they are added, and again when the exponent is.
  const double scales =
      2 * roundoff * (std::abs(f.log_scale) + std::abs(residue.amplitude.log_scale));
  return {value,
          std::abs(value) * (residue.relative_error + scales + travel_error(order(j), angle)) +
              mode_error(residue, at, region, rho) * std::abs(residue.amplitude.value * travelled)};
}

}  // namespace creepwave
