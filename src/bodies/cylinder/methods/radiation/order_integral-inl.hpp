// The sum over orders of the power that a dipole radiates at one angle, for a body that lets no
// wave come round. It is then an integral over the order (Poisson's formula), whose only fine
// detail is at the turning point X = kappa k0 a, on the scale X^(1/3). With nu = X tanh u + X^(1/3)
// u that is smooth in u, and the trapezoidal rule converges geometrically.

#if defined(CREEPWAVE_ORDER_INTEGRAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_ORDER_INTEGRAL_INL
#undef CREEPWAVE_ORDER_INTEGRAL_INL
#else
#define CREEPWAVE_ORDER_INTEGRAL_INL
#endif

#include <optional>
#include <vector>

#include "bodies/cylinder/layers/free_orders-inl.hpp"
#include "bodies/cylinder/methods/radiation/radiation.hpp"
#include "bodies/cylinder/sources/dipole_drive-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
HWY_INLINE Vector2<T> unscaled(const CoupledAmplitude<T>& wave) {
  return scaled(wave.mantissa, power_of_two(wave.exponent, -480));  // so that its square is normal
}

/// The sum of conj(a) b.
template <class T>
HWY_INLINE Cx<BaseOf<T>> overlap(const Vector2<T>& a, const Vector2<T>& b) {
  return mul_add(conj(leading(a.e)), leading(b.e), conj(leading(a.g)) * leading(b.g));
}

/// The outgoing wave in the air, with the source's own if it is there.
template <class T, class Layers, class Order>
HWY_INLINE Vector2<T> whole_outgoing(const Layers& layers, const DipoleDrive<T>& source,
                                     std::size_t region, const WavesAt<T>& at, const Order& order,
                                     CoupledAmplitudes<T>* amplitudes) {
  CoupledDrive<T> drive = source(at, order);
  layers.respond_to(region, drive, {0, 0}, amplitudes);
  const Vector2<T> sent = unscaled(amplitudes[0].hankel);
  return region > 0 ? sent
                    : sent + unscaled<T>({source.excitation(at.bessel, order), -at.exponent});
}

class OrderIntegral {
 public:
  /// `direction` is exp(i theta).
  OrderIntegral(const RadiationJob& job, Cx<Wide> direction)
      : job_(job),
        body_(job.body),
        kappa_(direction.im),
        modes_(body_, {job.dipole.site.region, job.dipole.site.region}, {0, job.dipole.site.region},
               job.tolerance / 1000),
        amplitudes_(body_.core_region() + 1) {
    modes_.layers().set_beta(as_complex(direction.re), as_complex(kappa_ * kappa_));
  }

  /// Nothing if it does not meet the tolerance.
  [[nodiscard]] HWY_NOINLINE std::optional<Wide> sum() {
    const Site site = job_.dipole.site;
    const DipoleDrive<Wide> source(job_.dipole, modes_.layers()[site.region].medium,
                                   body_.wavenumber * site.rho);
    // The last order that travels at the source, and then Airy's decay to the tolerance.
    const double size = body_.size() * largest(kappa_);
    const double beyond =
        size * std::max(0.0, site.rho / body_.radii.front() - 1) / std::cbrt(size);
    const double last = std::log(2 * size / std::cbrt(size)) / 2;
    const double end =
        std::max(last, beyond + std::cbrt(0.3 * std::pow(3 - std::log(job_.tolerance), 2)));
    constexpr int most_halvings = 5;
    double step = 0.5;
    Wide total = 0.5 * density(source, 0);
    for (int halving = 0; halving <= most_halvings; ++halving, step /= 2) {
      const Wide before = total;
      for (int node = 1; node * step < end + 1; node += halving == 0 ? 1 : 2) {
        total = total + density(source, node * step);
      }
      // Halving the step squares the error; the power 1.5 is the margin.
      const double change = largest(abs(1.0 - 2.0 * before / total));
      if (!(error_ < job_.tolerance / 16)) {
        break;
      }
      if (halving > 0 && change * std::sqrt(change) < job_.tolerance / 16) {
        return (2 * step) * total;
      }
    }
    return std::nullopt;
  }

 private:
  /// Near their turning point, where Debye's expansion fails.
  [[nodiscard]] HWY_NOINLINE WavesAt<Wide> in_air(Wide order, double rho) const {
    const auto orders = order.values();
    const auto arguments = (kappa_ * (body_.wavenumber * rho)).values();
    std::array<ScaledPair, Wide::lanes> pairs;
    for (std::size_t lane = 0; lane < Wide::lanes; ++lane) {
      const BesselFunctions functions = bessel_functions(orders[lane], arguments[lane]);
      pairs[lane] = {functions.bessel, functions.hankel1};
    }
    const auto wave = [&](BesselFunction ScaledPair::*f) HWY_ATTR {
      return Wave<Wide>{
          complex_lanes([&](std::size_t lane) { return (pairs[lane].*f).value.value; }),
          complex_lanes([&](std::size_t lane) { return (pairs[lane].*f).slope.value; })};
    };
    return {wave(&ScaledPair::hankel),
            wave(&ScaledPair::bessel),
            Wide::generate([&](std::size_t lane) { return pairs[lane].exponent; }),
            0.0,
            {0.0, 0.0}};
  }

  [[nodiscard]] HWY_NOINLINE Wide density(const DipoleDrive<Wide>& source, double u) {
    const Wide size = body_.size() * kappa_;
    const Wide width = exp(log(size) * (1.0 / 3));
    const double tanh = std::tanh(u);
    const Wide order = size * tanh + width * u;
    const Site site = job_.dipole.site;
    modes_.set_order(as_complex(order), 1);
    FreeLayers& layers = modes_.layers();
    layers[0].inner = in_air(order, body_.radii.front());
    layers.match(as_complex(order));
    const Vector2<Wide> wave = whole_outgoing(
        layers, source, site.region, site.region == 0 ? in_air(order, site.rho) : modes_.at(site),
        as_complex(order), amplitudes_.data());
    error_ = std::max(error_, 4 * largest(modes_.error()));
    return overlap(wave, wave).re * (size * (1 - tanh * tanh) + width);
  }

  const RadiationJob& job_;
  const TunedCylinder& body_;
  Wide kappa_;
  DebyeModes modes_;
  std::vector<CoupledAmplitudes<Wide>> amplitudes_;
  double error_ = 0;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
