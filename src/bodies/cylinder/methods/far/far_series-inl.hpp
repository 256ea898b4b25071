// What the body sends to the far zone, as a Fourier series in phi, with one theta in each lane. By
// stationary phase the integral of b(beta) H_m(kappa rho) exp(i beta z) over beta tends to
// 2 (-i)^(m + 1) b(cos theta) exp(i r) / r. There Etheta = -Ez / kappa and Ephi = Hz / kappa.

#if defined(CREEPWAVE_FAR_SERIES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_FAR_SERIES_INL
#undef CREEPWAVE_FAR_SERIES_INL
#else
#define CREEPWAVE_FAR_SERIES_INL
#endif

#include <map>
#include <vector>

#include "bodies/cylinder/layers/whole_orders-inl.hpp"
#include "bodies/cylinder/methods/far/far_field.hpp"
#include "bodies/cylinder/methods/far/slant-inl.hpp"
#include "bodies/cylinder/sources/dipole_drive-inl.hpp"
#include "numeric/constants.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// From a unit far field F to the root of the gain, 4 pi |F|^2.
inline constexpr SplitConstant root_four_pi{3.544907701811032, -1.5333172999651597e-16};

/// Of Etheta on cos(m phi) and sin(m phi), then the same of Ephi.
template <class T>
using FarTerms = std::array<Cx<T>, 4>;

template <class T>
class FarSeries {
 public:
  using Base = BaseOf<T>;

  HWY_NOINLINE FarSeries(const FarJob& job, Base theta, std::size_t orders)
      : job_(job),
        direction_(direction_at<T>(theta)),
        region_(job.currents.elements.front().site.region),
        modes_(job.body, {region_, region_}, {0, region_}, as_complex(direction_.re),
               as_complex(direction_.im * direction_.im), orders),
        amplitudes_(job.body.core_region() + 1),
        unit_(2.0 * T(root_four_pi) / direction_.im) {
    gather(orders);
    terms_.reserve(orders);
    for (std::size_t m = 0; m < orders; ++m) {
      const Base size = add_order(m);
      size_ = size_ + size;
      last_size_ = m + measuring_orders < orders ? last_size_ : last_size_ + size;
    }
  }

  [[nodiscard]] Cx<T> direction() const { return direction_; }
  [[nodiscard]] const std::vector<FarTerms<T>>& terms() const { return terms_; }
  /// The sum of the sizes of all that went into the terms, and into those of the measuring orders.
  [[nodiscard]] Base size() const { return size_; }
  [[nodiscard]] Base last_size() const { return last_size_; }

 private:
  struct Element {
    /// Its moment along one axis, with the phase of its height.
    Cx<T> weight;
    /// exp(i phi) and exp(i m phi)
    Cx<T> step;
    Cx<T> turn;
  };

  /// The parts along one axis of the elements at one radius, which share a response.
  struct Group {
    UnitDipole dipole;
    DipoleDrive<T> drive;
    std::size_t waves;
    std::vector<Element> elements;
    Base weight;
  };

  HWY_NOINLINE void gather(std::size_t orders) {
    const Currents& currents = job_.currents;
    std::map<double, std::vector<std::size_t>> by_radius;
    for (std::size_t i = 0; i < currents.elements.size(); ++i) {
      by_radius[currents.elements[i].site.rho].push_back(i);
    }
    const T wavenumber = LaneMedia<T>(job_.body).wavenumber();
    waves_.resize(by_radius.size());
    std::size_t index = 0;
    for (const auto& [rho, members] : by_radius) {
      const Site site{region_, rho};
      modes_.start(waves_[index], site, waves_in(region_, job_.body.core_region()), orders);
      for (const Axis axis : {Axis::rho, Axis::phi, Axis::z}) {
        const UnitDipole dipole{site, currents.kind, axis};
        Group group{
            dipole, {dipole, modes_.layers()[region_].medium, modes_.radius(site)}, index, {}, 0.0};
        for (const std::size_t i : members) {
          const CurrentElement& element = currents.elements[i];
          if (const double share = element.direction[static_cast<std::size_t>(axis)]; share != 0) {
            const T height = wavenumber * T(split_sum(job_.z, element.z));
            const Cx<T> weight =
                share * (complex_of<T>(currents.moments[i]) * phasor(-(direction_.re * height)));
            group.elements.push_back({weight, phasor(T(element.phi)), as_complex(T(1.0))});
            group.weight = group.weight + magnitude(weight);
          }
        }
        if (!group.elements.empty()) {
          groups_.push_back(std::move(group));
        }
      }
      ++index;
    }
  }

  HWY_NOINLINE static Cx<T> phasor(T angle) { return unit_phasor(angle); }

  /// Returns the size of what it added.
  HWY_NOINLINE Base add_order(std::size_t m) {
    modes_.move_to(m);
    for (RadialWaves<T>& waves : waves_) {
      waves.move_to(m);
    }
    const T unit = m == 0 ? unit_ : 2.0 * unit_;
    FarTerms<T> sum;
    sum.fill(complex_zero<T>());
    Base size = 0.0;
    for (Group& group : groups_) {
      CoupledDrive<T> drive = group.drive(waves_[group.waves], static_cast<double>(m));
      modes_.layers().respond_to(region_, drive, {0, 0}, amplitudes_.data());
      const CoupledAmplitude<T>& sent = amplitudes_[0].hankel;
      const Vector2<T> wave = scaled(sent.mantissa, power_of_two(sent.exponent, -600));
      Cx<T> cosine = complex_zero<T>();
      Cx<T> sine = cosine;
      for (Element& element : group.elements) {
        cosine = mul_add(element.turn.re, element.weight, cosine);
        sine = mul_add(element.turn.im, element.weight, sine);
        element.turn = element.turn * element.step;
      }
      // With the order -m, one of Ez and Hz goes as cos m (phi - phi'), and the other as i sin.
      const bool even_ez = group.dipole.even_in_phi(2);
      const Cx<T> even = even_ez ? wave.e : wave.g;
      const Cx<T> odd = times_i(even_ez ? wave.g : wave.e);
      const std::size_t first = even_ez ? 0 : 2;
      sum[first] = mul_add(even, cosine, sum[first]);
      sum[first + 1] = mul_add(even, sine, sum[first + 1]);
      sum[2 - first] = neg_mul_add(odd, sine, sum[2 - first]);
      sum[3 - first] = mul_add(odd, cosine, sum[3 - first]);
      size = mul_add(group.weight, magnitude(wave.e) + magnitude(wave.g), size);
    }
    for (std::size_t k = 0; k < sum.size(); ++k) {
      sum[k] = unit * quarter_turned(sum[k], m + (k < 2 ? 3 : 2));
    }
    terms_.push_back(sum);
    return leading(unit) * size;
  }

  const FarJob& job_;
  Cx<T> direction_;
  std::size_t region_;
  WholeOrders<T> modes_;
  std::vector<CoupledAmplitudes<T>> amplitudes_;
  std::vector<RadialWaves<T>> waves_;
  std::vector<Group> groups_;
  std::vector<FarTerms<T>> terms_;
  T unit_;
  Base size_ = 0.0;
  Base last_size_ = 0.0;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
