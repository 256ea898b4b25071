// The power in a dipole's far field. A wave that leaves at an angle theta from the axis has
// beta = cos theta, and by Poynting's theorem on a large cylinder the outgoing amplitudes b carry
// 4 pi |b|^2 / kappa^2 for each unit of beta. The pattern has a logarithmic singularity on the
// axis, so the integral runs over t = ln(2 theta / pi).

#if defined(CREEPWAVE_RADIATION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_RADIATION_INL
#undef CREEPWAVE_RADIATION_INL
#else
#define CREEPWAVE_RADIATION_INL
#endif

#include <vector>

#include "bodies/cylinder/layers/whole_orders-inl.hpp"
#include "bodies/cylinder/methods/axial/axial_integral.hpp"
#include "bodies/cylinder/methods/radiation/order_integral-inl.hpp"
#include "bodies/cylinder/methods/stretch-inl.hpp"
#include "numeric/chirp-inl.hpp"
#include "numeric/constants.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// 2 kappa k0 rho, the phase of the way from a source to the axis and back, on a piece of t.
struct RoundTripPhase {
  double centre;
  double half;
  double length;

  template <class T>
  HWY_INLINE Cx<T> operator()(T x) const {
    return as_complex(length * unit_phasor(split_half_pi.high * exp(half * x + T(centre))).im);
  }
};

template <class T>
class Radiation {
 public:
  using Base = BaseOf<T>;

  explicit Radiation(const RadiationJob& job)
      : job_(job),
        body_(job.body),
        site_(job.dipole.site),
        radius_(body_.wavenumber * site_.rho),
        distant_(is_distant(body_, site_.rho)) {}

  [[nodiscard]] HWY_NOINLINE RadiatedPower integrate() const {
    // Near the axis the coupled modes lose digits, and the density falls as theta^2.
    const double lowest = std::log(job_.tolerance) / 2 - (T::extended ? 8 : 2.5) -
                          std::log1p(std::max(body_.size(), distant_ ? 0 : radius_)) / 2;
    const auto bounded = [&](double from, double to) HWY_ATTR {
      Piece piece = sample(from, to);
      // Round a good conductor the density falls only as 1 / t^2.
      piece.error += from == lowest ? -lowest * piece.at_start : 0;
      return piece;
    };
    std::vector<Piece> pieces{bounded(lowest, -4), bounded(-4, -1.3), bounded(-1.3, 0)};
    return refine_worst_first(pieces, distant_ ? 1 / (6 * pi) : 0,
                              radiation_resolution(body_, job_.tolerance) / 8,
                              most_radiation_pieces, bounded);
  }

 private:
  struct Piece : IntegralPiece {
    double at_start = 0;
  };

  /// Times exp(2i kappa k0 rho), the real part of `beat` is to be added to `steady`.
  struct Density {
    Base steady;
    Cx<Base> beat;
  };

  /// A distant dipole's own wave takes far more orders than reach the body, so its power is taken
  /// in closed form, and only the change that the body makes is summed. Nearer, the two could
  /// cancel. Its J is the mean of H and conj(H), of which the second beats against the scattered
  /// wave.
  [[nodiscard]] HWY_NOINLINE Density summed(Cx<T> direction, std::size_t orders, bool apart) const {
    WholeOrders<T> modes(body_, {site_.region, site_.region}, {0, site_.region},
                         as_complex(direction.re), as_complex(direction.im * direction.im), orders);
    const DipoleDrive<T> source(job_.dipole, modes.layers()[site_.region].medium,
                                modes.radius(site_));
    RadialWaves<T> at;
    modes.start(at, site_,
                distant_                              ? Needs::hankel
                : site_.region == body_.core_region() ? Needs::bessel
                                                      : Needs::both,
                orders);
    std::vector<CoupledAmplitudes<T>> amplitudes(body_.core_region() + 1);
    Density sum{0.0, complex_zero<Base>()};
    for (std::size_t m = 0; m < orders; ++m) {
      const auto order = static_cast<double>(m);
      const Base pairing = m == 0 ? 1 : 2;
      modes.move_to(m);
      at.move_to(m);
      if (!distant_) {
        const Vector2<T> wave =
            whole_outgoing(modes.layers(), source, site_.region, at, order, amplitudes.data());
        sum.steady = mul_add(pairing, overlap(wave, wave).re, sum.steady);
        continue;
      }
      CoupledDrive<T> drive = source(at, order);
      modes.layers().respond_to(0, drive, {0, 0}, amplitudes.data());
      const CoupledAmplitude<T>& scattered = amplitudes[0].hankel;
      const Vector2<T> both = unscaled<T>({scattered.mantissa, scattered.exponent + at.exponent});
      const Vector2<T> back =
          source.excitation({conj(at.hankel.value), conj(at.hankel.slope)}, order);
      sum.steady = mul_add(
          pairing,
          overlap(unscaled(scattered), unscaled(scattered)).re + overlap(drive.inward, both).re,
          sum.steady);
      sum.beat = mul_add(pairing, overlap(back, both), sum.beat);
    }
    if (!apart) {
      return {sum.steady + sum.beat.re, complex_zero<Base>()};
    }
    return {sum.steady,
            sum.beat * leading(unit_phasor(-2.0 * (modes.radius(site_) * modes.kappa(0).re)))};
  }

  [[nodiscard]] std::optional<Base> integrated(Cx<T> direction) const {
    if constexpr (!T::extended) {
      if (job_.opaque && !distant_ &&
          smallest(direction.im) * body_.size() > least_integrated_size) {
        return OrderIntegral(job_, direction).sum();
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] HWY_NOINLINE Piece sample(double from, double to) const {
    const double half = (to - from) / 2;
    // Nearer the axis the two halves of J cancel.
    const bool apart = distant_ && radius_ * std::exp(from) > 3;
    Piece piece{{from, to}};
    LegendreRow steady{};
    ComplexRow beat{};
    for (std::size_t node = 0; node < legendre_terms; node += T::lanes) {
      const Base theta =
          split_half_pi.high * exp((from + half) + half * legendre_rule().nodes.load<Base>(node));
      const Cx<T> direction = unit_phasor(T(theta));
      Density density{0.0, complex_zero<Base>()};
      if (const std::optional<Base> sum = integrated(direction)) {
        density.steady = *sum;
        piece.error = job_.tolerance / 6;
      } else {
        const double across = (distant_ ? body_.size() : std::max(body_.size(), radius_)) *
                              largest(leading(direction.im));
        const std::size_t orders = radiating_orders(across);
        if (orders > most_coupled_orders(body_)) {
          return {{from, to, 0, HUGE_VAL}};
        }
        density = summed(direction, orders, apart);
      }
      // Twice for the resistance, and twice for the waves toward -z.
      const Base measure = (16 * pi) * theta / leading(direction.im);
      steady.store(node, measure * density.steady);
      beat.store(node, measure * density.beat);
    }
    piece.at_start = std::abs(steady.high.back()) + modulus(beat[legendre_terms - 1]);
    legendre_analysis<Base>(steady);
    piece.value = 2 * half * steady.high[0];
    // Gauss's rule gains nothing on a faint ripple that its nodes do not resolve, as from a wave
    // that has gone round the body. So the whole tail counts.
    piece.quadrature = 2 * half * tail_size(steady);
    piece.error *= piece.value;
    if (apart) {
      piece.quadrature += add_beat({from + half, half, 2 * radius_}, beat, piece);
    }
    return piece;
  }

  /// Returns the tail of its expansion.
  HWY_NOINLINE static double add_beat(const RoundTripPhase& phase, ComplexRow& beat, Piece& piece) {
    legendre_analysis<Base>(beat.re);
    legendre_analysis<Base>(beat.im);
    const ChirpMoments moments =
        Chirp<1, RoundTripPhase>(phase, {complex_zero<DoubleDouble<Single>>()}, 1).moments(0);
    for (std::size_t k = 0; k < legendre_terms; ++k) {
      piece.value += phase.half * times(moments[k], beat[k]).real();
    }
    return 2 * phase.half * (tail_size(beat.re) + tail_size(beat.im));
  }

  const RadiationJob& job_;
  const TunedCylinder& body_;
  Site site_;
  /// k0 rho
  double radius_;
  bool distant_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
