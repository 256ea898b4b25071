// The response of a layered body to each mode exp(i m phi + i beta z) of a dipole, with one beta in
// each lane. With kappa^2 = eps mu - beta^2, u = (Ez, i Hz) and D = rho d/drho, u and
//   (diag(eps, mu) D u + beta m (i Hz, Ez)) / kappa^2
// cross an interface unchanged.

#if defined(CREEPWAVE_COUPLED_SOLVER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_COUPLED_SOLVER_INL
#undef CREEPWAVE_COUPLED_SOLVER_INL
#else
#define CREEPWAVE_COUPLED_SOLVER_INL
#endif

#include <algorithm>
#include <vector>

#include "body/dipole_problem.hpp"
#include "body/lane_media-inl.hpp"
#include "body/radial_waves-inl.hpp"
#include "numeric/matrix2-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Coefficients of Ez and i Hz, to be multiplied by 2^exponent.
template <class T>
struct CoupledAmplitude {
  Vector2<T> mantissa;
  BaseOf<T> exponent;
};

template <class T>
class CoupledSolver {
 public:
  using Base = BaseOf<T>;

  struct Region {
    /// Of J and H, without the source's own wave.
    CoupledAmplitude<T> bessel;
    CoupledAmplitude<T> hankel;
    Cx<T> permittivity;
    Cx<T> permeability;
    Cx<T> kappa_squared;
    Cx<T> kappa;
  };

  /// `air_kappa_squared` is 1 - beta^2. Amplitudes are found for the regions from `first` to
  /// `last`. With `whole_outgoing`, that of H in region 0 includes the wave of a source there.
  HWY_NOINLINE CoupledSolver(const DipoleProblem& dipole, Cx<T> beta, Cx<T> air_kappa_squared,
                             std::size_t orders, std::size_t first, std::size_t last,
                             bool whole_outgoing)
      : dipole_(dipole),
        core_(dipole.problem.body.core_region()),
        source_region_(dipole.problem.source_region),
        first_(std::min(first, source_region_)),
        last_(std::max(last, source_region_)),
        whole_outgoing_(whole_outgoing && source_region_ == 0),
        regions_(core_ + 1),
        sides_(core_ + 1),
        beta_(beta) {
    const Body& body = dipole.problem.body;
    const T wavenumber = LaneMedia<T>({&dipole.problem, 1}).wavenumber();
    const double source_rho =
        std::max(dipole.problem.source_rho, axis_clearance * body.radii.front());
    double least = HUGE_VAL;
    for (std::size_t r = 0; r < body.field_regions(); ++r) {
      Region& region = regions_[r];
      region.permittivity = {T(body.media[r].permittivity.real()),
                             T(body.media[r].permittivity.imag())};
      region.permeability = {T(body.media[r].permeability.real()),
                             T(body.media[r].permeability.imag())};
      region.kappa_squared =
          region.permittivity * region.permeability - as_complex(T(1.0)) + air_kappa_squared;
      region.kappa = sqrt(region.kappa_squared);
      const double rho =
          std::min(body.radii[std::min(r, core_ - 1)], r == source_region_ ? source_rho : HUGE_VAL);
      least = std::min(least, 0.7 * rho * body.wavenumber * smallest(magnitude(region.kappa)));
    }
    // Determinants square the growth of a block.
    block_ = std::max<std::size_t>(
        1, safe_block(static_cast<double>(orders), least) / (least < 1 ? 2 : 1));

    const auto start = [&](RadialWaves<T>& waves, std::size_t r, double rho, Needs needs) HWY_ATTR {
      waves.start((rho * wavenumber) * regions_[r].kappa, needs, orders, block_);
      waves_.push_back(&waves);
    };
    for (std::size_t r = 0; r < body.field_regions(); ++r) {
      if (r > 0) {
        start(sides_[r].outer, r, body.radii[r - 1],
              r == core_ && r != source_region_ ? Needs::bessel : Needs::both);
      }
      if (r < core_) {
        start(sides_[r].inner, r, body.radii[r], Needs::both);
      }
      if (r != source_region_) {
        sides_[r].crossing = crossing(regions_[r], regions_[r > source_region_ ? r - 1 : r + 1]);
      }
    }
    const bool between = whole_outgoing_ || (source_region_ > 0 && source_region_ < core_);
    start(source_, source_region_, source_rho,
          between               ? Needs::both
          : source_region_ == 0 ? Needs::hankel
                                : Needs::bessel);
    prepare_source(source_rho * wavenumber);
  }

  [[nodiscard]] const Region& region(std::size_t index) const { return regions_[index]; }

  /// The amplitude of H in the own wave of a source in region 0, for a real kappa. J is taken as
  /// Re H, so past the turning point it is right only to the rounding of H.
  [[nodiscard]] CoupledAmplitude<T> own_outgoing(std::size_t m) const {
    const Wave<T> bessel{as_complex(source_.hankel.value.re), as_complex(source_.hankel.slope.re)};
    return {excitation(bessel, static_cast<double>(m)), source_.exponent};
  }

  /// Call with m = 0, 1, 2 and so on.
  HWY_NOINLINE void solve(std::size_t m) {
    for (RadialWaves<T>* waves : waves_) {
      waves->move_to(m);
    }
    const auto order = static_cast<double>(m);
    if (source_region_ < core_) {
      reflect_from_within(order);
    }
    if (source_region_ > 0) {
      reflect_from_without(order);
    }
    CoupledAmplitude<T> inward{excitation(source_.hankel, order), source_.exponent};
    CoupledAmplitude<T> outward{inward.mantissa, -source_.exponent};
    if (source_region_ > 0 || whole_outgoing_) {
      outward.mantissa = excitation(source_.bessel, order);
    }
    if (source_region_ > 0 && source_region_ < core_) {
      add_echoes(inward.mantissa, outward.mantissa);
    }
    spread_inward(inward);
    spread_outward(outward);
    if (whole_outgoing_) {
      CoupledAmplitude<T>& whole = regions_[0].hankel;
      whole = {scaled(whole.mantissa, power_of_two(whole.exponent - outward.exponent)) +
                   outward.mantissa,
               outward.exponent};
    }
  }

 private:
  /// Turns D u = Q u on one side of an interface into the same on the side nearer the source.
  struct Crossing {
    Cx<T> electric;
    Cx<T> magnetic;
    Cx<T> electric_coupling;
    Cx<T> magnetic_coupling;
  };

  /// primary a + secondary reflection a has the value wronskian transmission a on the interface.
  struct Match {
    Matrix2<T> reflection;
    Matrix2<T> transmission;
  };

  struct Sides {
    RadialWaves<T> outer;
    RadialWaves<T> inner;
    Crossing crossing;
    /// At the inner interface and at the outer one; only the source's region has both.
    Match within;
    Match without;
    /// From u on the interface that faces the source to the amplitude of the primary wave.
    Matrix2<T> entry;
  };

  [[nodiscard]] HWY_NOINLINE Crossing crossing(const Region& from, const Region& to) const {
    const Cx<T> ratio = to.kappa_squared * reciprocal(from.kappa_squared);
    const Cx<T> coupling = beta_ * (ratio - as_complex(T(1.0)));
    const Cx<T> electric = reciprocal(to.permittivity);
    const Cx<T> magnetic = reciprocal(to.permeability);
    return {ratio * from.permittivity * electric, ratio * from.permeability * magnetic,
            coupling * electric, coupling * magnetic};
  }

  /// The Green's function (i / 8 pi) J H gives Ez and i Hz by these factors on the other wave's
  /// value f, on m f and on its slope, at the source.
  HWY_NOINLINE void prepare_source(T rho) {
    const Region& own = regions_[source_region_];
    const bool electric = dipole_.kind == DipoleKind::electric;
    const Cx<T> unit = times_i(as_complex(0.0625 * T(split_two_over_pi)));
    const Cx<T> along = times_i(unit) * reciprocal(electric ? own.permittivity : own.permeability);
    const Cx<T> bent = reciprocal(rho) * (along * beta_);
    const Cx<T> curl = reciprocal(rho) * unit;
    // A dipole's own axial field, and then that of the other kind.
    const auto arrange = [electric](Cx<T> like, Cx<T> unlike) HWY_ATTR {
      return electric ? Vector2<T>{like, -times_i(unlike)} : Vector2<T>{unlike, times_i(like)};
    };
    const Cx<T> zero = complex_zero<T>();
    on_value_ = arrange(dipole_.axis == Axis::z ? along * own.kappa_squared : zero, zero);
    on_order_ = arrange(dipole_.axis == Axis::phi ? -bent : zero,
                        dipole_.axis == Axis::rho ? times_i(curl) : zero);
    on_slope_ = arrange(dipole_.axis == Axis::rho ? -times_i(bent) : zero,
                        dipole_.axis == Axis::phi ? curl : zero);
  }

  [[nodiscard]] Vector2<T> excitation(const Wave<T>& wave, double m) const {
    if (dipole_.axis == Axis::z) {
      return wave.value * on_value_;
    }
    return (m * wave.value) * on_order_ + wave.slope * on_slope_;
  }

  HWY_FLATTEN static void match(const Matrix2<T>& beyond, const Crossing& crossing, double m,
                                const Wave<T>& primary, const Wave<T>& secondary, Match& found) {
    const Matrix2<T> q{crossing.electric * beyond.ee,
                       mul_add(crossing.electric, beyond.eg, m * crossing.electric_coupling),
                       mul_add(crossing.magnetic, beyond.ge, m * crossing.magnetic_coupling),
                       crossing.magnetic * beyond.gg};
    const Matrix2<T> transmission = inverse(shifted(secondary.slope, -secondary.value, q));
    found.reflection = transmission * shifted(-primary.slope, primary.value, q);
    found.transmission = transmission;
  }

  /// Q for a wave that nothing reflects.
  static Matrix2<T> enter_unbounded(const Wave<T>& wave, Matrix2<T>& entry) {
    const Cx<T> zero = complex_zero<T>();
    const Cx<T> unit = reciprocal(wave.value);
    const Cx<T> rate = wave.slope * unit;
    entry = {unit, zero, zero, unit};
    return {rate, zero, zero, rate};
  }

  static Matrix2<T> enter_layer(const Wave<T>& primary, const Wave<T>& secondary,
                                const Matrix2<T>& reflection, Matrix2<T>& entry) {
    entry = inverse(shifted(primary.value, secondary.value, reflection));
    return shifted(primary.slope, secondary.slope, reflection) * entry;
  }

  /// Ez and D Hz vanish.
  static Match conductor_match(const RadialWaves<T>& at) {
    const Cx<T> zero = complex_zero<T>();
    return {{-(at.bessel.value * reciprocal(at.hankel.value)), zero, zero,
             -(at.bessel.slope * reciprocal(at.hankel.slope))},
            {zero, zero, zero, zero}};
  }

  void reflect_from_within(double m) {
    const bool penetrable = dipole_.problem.body.core == Core::penetrable;
    Matrix2<T> beyond = penetrable
                            ? enter_unbounded(sides_[core_].outer.bessel, sides_[core_].entry)
                            : Matrix2<T>{};
    for (std::size_t r = core_ - 1;; --r) {
      Sides& sides = sides_[r];
      if (!penetrable && r + 1 == core_) {
        sides.within = conductor_match(sides.inner);
      } else {
        match(beyond, sides_[r + 1].crossing, m, sides.inner.bessel, sides.inner.hankel,
              sides.within);
      }
      if (r == source_region_) {
        return;
      }
      beyond = enter_layer(sides.outer.bessel, sides.outer.hankel,
                           scaled(sides.within.reflection, round_trip(sides.outer, sides.inner)),
                           sides.entry);
    }
  }

  void reflect_from_without(double m) {
    Matrix2<T> beyond = enter_unbounded(sides_[0].inner.hankel, sides_[0].entry);
    for (std::size_t r = 1;; ++r) {
      Sides& sides = sides_[r];
      match(beyond, sides_[r - 1].crossing, m, sides.outer.hankel, sides.outer.bessel,
            sides.without);
      if (r == source_region_) {
        return;
      }
      beyond = enter_layer(sides.inner.hankel, sides.inner.bessel,
                           scaled(sides.without.reflection, round_trip(sides.outer, sides.inner)),
                           sides.entry);
    }
  }

  HWY_NOINLINE void add_echoes(Vector2<T>& inward, Vector2<T>& outward) const {
    const Sides& sides = sides_[source_region_];
    const Matrix2<T> below = scaled(sides.within.reflection, round_trip(source_, sides.inner));
    const Matrix2<T> above = scaled(sides.without.reflection, round_trip(sides.outer, source_));
    const Cx<T> one = as_complex(T(1.0));
    inward = inverse(shifted(one, -one, above * below)) * (inward + above * outward);
    outward = outward + below * inward;
  }

  /// J z H' - z J' H
  static Cx<T> wronskian() { return {T(0.0), T(split_two_over_pi)}; }

  void spread_inward(CoupledAmplitude<T> wave) {
    for (std::size_t r = source_region_; r < core_; ++r) {
      const Sides& sides = sides_[r];
      regions_[r].hankel = {sides.within.reflection * wave.mantissa,
                            wave.exponent - 2.0 * sides.inner.exponent};
      if (r == last_) {
        return;
      }
      const Sides& next = sides_[r + 1];
      wave = {wronskian() * (next.entry * (sides.within.transmission * wave.mantissa)),
              wave.exponent + (next.outer.exponent - sides.inner.exponent)};
      regions_[r + 1].bessel = wave;
    }
  }

  void spread_outward(CoupledAmplitude<T> wave) {
    for (std::size_t r = source_region_; r > 0; --r) {
      const Sides& sides = sides_[r];
      regions_[r].bessel = {sides.without.reflection * wave.mantissa,
                            wave.exponent + 2.0 * sides.outer.exponent};
      if (r == first_) {
        return;
      }
      const Sides& next = sides_[r - 1];
      wave = {-wronskian() * (next.entry * (sides.without.transmission * wave.mantissa)),
              wave.exponent + (sides.outer.exponent - next.inner.exponent)};
      regions_[r - 1].hankel = wave;
    }
  }

  const DipoleProblem& dipole_;
  std::size_t core_;
  std::size_t source_region_;
  std::size_t first_;
  std::size_t last_;
  bool whole_outgoing_;
  std::size_t block_;
  std::vector<Region> regions_;
  std::vector<Sides> sides_;
  std::vector<RadialWaves<T>*> waves_;
  RadialWaves<T> source_;
  Cx<T> beta_;
  Vector2<T> on_value_;
  Vector2<T> on_order_;
  Vector2<T> on_slope_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
