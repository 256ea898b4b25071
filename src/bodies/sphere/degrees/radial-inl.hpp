// The radial functions of spectrum.hpp, with a radius in each lane.

#if defined(CREEPWAVE_SPHERE_RADIAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_SPHERE_RADIAL_INL
#undef CREEPWAVE_SPHERE_RADIAL_INL
#else
#define CREEPWAVE_SPHERE_RADIAL_INL
#endif

#include <cstring>
#include <vector>

#include "bodies/sphere/degrees/high_degrees.hpp"
#include "bodies/sphere/degrees/spectrum.hpp"
#include "numeric/dual.hpp"
#include "numeric/elementary-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::sphere::HWY_NAMESPACE {

using namespace creepwave::HWY_NAMESPACE;
using Extended = DoubleDouble<Wide>;
inline constexpr std::size_t lanes = Wide::lanes;

template <class T>
HWY_INLINE Cx<T> constant(Complex value) {
  return {T(value.real()), T(value.imag())};
}

template <class T>
HWY_INLINE Cx<T> plus(Cx<T> a, T b) {
  return {a.re + b, a.im};
}

/// Lane i is `value_of(i)`.
template <class T, class Function>
HWY_INLINE Cx<T> generated(const Function& value_of) {
  std::array<Complex, lanes> values;
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    values[lane] = value_of(lane);
  }
  return {T(Wide::generate([&](std::size_t lane) { return values[lane].real(); })),
          T(Wide::generate([&](std::size_t lane) { return values[lane].imag(); }))};
}

/// One lane of a pack that is in memory.
HWY_INLINE double lane_value(const Wide& pack, std::size_t lane) {
  double value = 0;
  std::memcpy(&value, reinterpret_cast<const char*>(&pack) + lane * sizeof value, sizeof value);
  return value;
}

// The same in every lane.
HWY_INLINE Wide lane_of(const Wide& pack, std::size_t lane) { return lane_value(pack, lane); }
HWY_INLINE Extended lane_of(const Extended& pack, std::size_t lane) {
  return {lane_of(pack.high, lane), lane_of(pack.low, lane)};
}
template <class T>
HWY_INLINE Cx<T> lane_of(const Cx<T>& pack, std::size_t lane) {
  return {lane_of(pack.re, lane), lane_of(pack.im, lane)};
}

/// In every lane.
template <class T>
HWY_INLINE Cx<T> entry(const Row& row, std::size_t index) {
  if constexpr (T::extended) {
    return {{row.real[index], row.low_real[index]},
            {row.imaginary[index], row.low_imaginary[index]}};
  } else {
    return {row.real[index], row.imaginary[index]};
  }
}

template <class T>
HWY_INLINE Cx<T> index_of(const Medium& medium) {
  if constexpr (T::extended) {
    return sqrt(constant<T>(medium.permittivity) * constant<T>(medium.permeability));
  } else {
    return constant<T>(medium.index);
  }
}

/// exp(i z), or 0 where its products would turn subnormal.
template <class T>
HWY_INLINE Cx<T> wave_of(Cx<T> z) {
  const Scaled<Cx<T>> wave = scaled_wave(z);
  return scaled(wave.mantissa, power_of_two(wave.exponent, -440));
}

/// The degree from which psi's recurrence has forgotten its start by the degree `last`.
inline std::size_t miller_start(Complex z, std::size_t last, bool is_extended) {
  const double fall = is_extended ? 80 : 40;
  const auto degree = static_cast<double>(last + 1);
  const double size = modulus(z);
  const double past_turning =
      std::max(degree, size) + (is_extended ? 13 : 8) * (1 + std::cbrt(size));
  const double by_loss = std::sqrt(degree * degree + fall * size * size / (z.imag() + 1e-300));
  return static_cast<std::size_t>(by_loss < size / 2 ? by_loss + 8 : past_turning);
}

/// From psi_(l+1) / (z psi_l) to the same for one degree less.
template <class T>
HWY_INLINE Cx<T> miller_step(Cx<T> square, Cx<T> ratio, std::size_t degree) {
  // At a zero of psi the sum may round to nothing.
  constexpr double nudge = 1e-70;
  return reciprocal(
      plus(plus(-(square * ratio), T(static_cast<double>(2 * degree + 1))), T(nudge)));
}

/// A function of the radius r, and r times its derivative.
template <class T>
struct Radial {
  Cx<T> value;
  Cx<T> slope;
};

/// Radii of one region, in m.
struct Radii {
  std::size_t region;
  std::array<double, lanes> values;

  /// From `first` on. The last fills any spare lanes.
  Radii(std::size_t own_region, std::span<const double> all, std::size_t first)
      : region(own_region) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      values[lane] = all[std::min(first + lane, all.size() - 1)];
    }
  }

  [[nodiscard]] bool is_infinite() const { return std::isinf(values[0]); }
  /// Times k0.
  template <class T>
  [[nodiscard]] T phases(const TunedSphere& body, double from = 0) const {
    return body.wavenumber * (T(Wide::load(values.data())) - T(from));
  }
};

/// Past the dense degrees, where `face` is the radius to which the function is scaled.
template <class T>
void add_high_degrees(const Spectrum& spectrum, const Radii& radii, double face, bool is_regular,
                      std::span<Radial<T>> waves) {
  const Complex k = spectrum.body.wavenumber * spectrum.body.media[radii.region].index;
  for (std::size_t i = spectrum.dense; i < waves.size(); ++i) {
    const double degree = spectrum.degrees[i];
    const HighDegree at_face(degree, k, face);
    std::array<Complex, lanes> rates{};
    Complex value;
    waves[i].value = generated<T>([&](std::size_t lane) {
      const double radius = radii.values[lane];
      if (lane > 0 && radius == radii.values[lane - 1]) {
        rates[lane] = rates[lane - 1];
      } else if (spectrum.body.is_far(radius)) {
        value = 0;
      } else {
        const HighDegree own(degree, k, radius);
        rates[lane] = is_regular ? degree + 1 + own.regular_excess : own.outgoing_excess - degree;
        value = is_regular ? times(own.product(), at_face.outgoing_over(own))
                           : own.outgoing_over(at_face);
      }
      return value;
    });
    waves[i].slope = waves[i].value * generated<T>([&](std::size_t lane) { return rates[lane]; });
  }
}

/// Its ratios recur downward, and the Wronskian sets its size.
template <class T>
HWY_NOINLINE void regular_waves(const Spectrum& spectrum, const Radii& radii,
                                std::span<Radial<T>> waves) {
  const TunedSphere& body = spectrum.body;
  const Medium& medium = body.media[radii.region];
  const std::size_t dense = std::min(waves.size(), spectrum.dense);
  const Cx<T> index = index_of<T>(medium);
  const Cx<T> z = radii.phases<T>(body) * index;
  const Cx<T> square = z * z;
  Cx<T> ratio = complex_zero<T>();
  for (std::size_t degree = miller_start(
           body.wavenumber * std::ranges::max(radii.values) * medium.index, dense, T::extended);
       degree > 0; --degree) {
    const Cx<T> above = ratio;
    ratio = miller_step(square, above, degree);
    if (degree <= dense) {
      waves[degree - 1] = {z * ratio, plus(-(square * above), T(static_cast<double>(degree + 1)))};
    }
  }
  const double face = radii.region > 0 ? body.radii[radii.region - 1] : 0;
  Cx<T> value = times_i(z) * wave_of(-radii.phases<T>(body, face) * index) *
                reciprocal(plus(mul_add(square, ratio, times_i(z)), T(-1.0)));
  value = radii.region > 0 ? value : times_i(value);
  const Row& steps = spectrum.regions[0][radii.region].outer_step;
  for (std::size_t i = 0; i < dense; ++i) {
    value = value * (radii.region > 0 ? waves[i].value * entry<T>(steps, i) : waves[i].value);
    waves[i] = {value, value * waves[i].slope};
  }
  add_high_degrees(spectrum, radii, face, true, waves);
}

/// At an infinite radius it lacks the factor exp(i k r), and its slope the factor k r too.
template <class T>
HWY_NOINLINE void outgoing_waves(const Spectrum& spectrum, const Radii& radii,
                                 std::span<Radial<T>> waves) {
  const TunedSphere& body = spectrum.body;
  const double face = body.radii[radii.region];
  const Cx<T> index = index_of<T>(body.media[radii.region]);
  const bool is_infinite = radii.is_infinite();
  const Cx<T> z = is_infinite ? index : radii.phases<T>(body) * index;
  const Cx<T> inverse = is_infinite ? complex_zero<T>() : reciprocal(z);
  const Row& steps = spectrum.regions[0][radii.region].inner_step;
  Cx<T> value =
      wave_of((is_infinite ? -body.wavenumber * T(face) : radii.phases<T>(body, face)) * index);
  // The function of the degree below, on the same scale.
  Cx<T> below = times_i(value);
  for (std::size_t i = 0; i < std::min(waves.size(), spectrum.dense); ++i) {
    const Cx<T> step = entry<T>(steps, i);
    const Cx<T> next = step * mul_sub(static_cast<double>(2 * i + 1) * inverse, value, below);
    below = step * value;
    value = next;
    waves[i] = {value, mul_sub(z, below, (is_infinite ? 0 : static_cast<double>(i + 1)) * value)};
  }
  add_high_degrees(spectrum, radii, face, false, waves);
}

/// A mixture of one family at some radii.
template <class T>
struct FamilyWave {
  Cx<T> value;
  Cx<T> slope;
  /// Of the fields that it stands for: with a radial part, and without.
  Wide charged_size;
  Wide level_size;
};

/// Mixtures at some radii, by degree and then by family.
template <class T>
struct Waves {
  std::vector<std::array<FamilyWave<T>, 2>> terms;
  /// What turns a value into the radial part of a field, over sqrt(l (l + 1)); and a slope into
  /// the part along the gradient of its harmonic. By family.
  std::array<Cx<T>, 2> radial_factors;
  std::array<Cx<T>, 2> gradient_factors;
  /// The same for a value, and the part across that gradient.
  T level_factor;
  /// 1 / (k0 r) over the family's weight, which turns a slope into what is continuous.
  std::array<Cx<T>, 2> slope_factors;

  HWY_NOINLINE void find(const Spectrum& spectrum, const Mixtures& mixtures, const Radii& radii,
                         std::size_t count) {
    const TunedSphere& body = spectrum.body;
    level_factor = radii.is_infinite() ? T(1.0) : reciprocal(radii.phases<T>(body));
    for (std::size_t family = 0; family < 2; ++family) {
      slope_factors[family] =
          level_factor * reciprocal(constant<T>(body.weight(radii.region, family)));
      gradient_factors[family] = -level_factor * slope_factors[family];
      radial_factors[family] = radii.is_infinite() ? complex_zero<T>() : gradient_factors[family];
    }
    terms.resize(std::max(terms.size(), count));
    radials_.resize(std::max(radials_.size(), count));
    const std::span<Radial<T>> radials(radials_.data(), count);
    const bool has_regular = !mixtures[0].regular.empty();
    if (has_regular) {
      regular_waves(spectrum, radii, radials);
      mix(spectrum, mixtures, &Mixture::regular, radials, false);
    }
    if (!mixtures[0].outgoing.empty()) {
      outgoing_waves(spectrum, radii, radials);
      mix(spectrum, mixtures, &Mixture::outgoing, radials, has_regular);
    }
  }

 private:
  HWY_INLINE void mix(const Spectrum& spectrum, const Mixtures& mixtures, Row Mixture::*part,
                      std::span<const Radial<T>> radials, bool adds) {
    const Wide level = leading(level_factor);
    for (std::size_t family = 0; family < 2; ++family) {
      const Wide radial = magnitude(radial_factors[family]);
      const Wide gradient = magnitude(gradient_factors[family]);
      for (std::size_t i = 0; i < radials.size(); ++i) {
        const Cx<T> coefficient = entry<T>(mixtures[family].*part, i);
        FamilyWave<T> own;
        own.value = coefficient * radials[i].value;
        own.slope = coefficient * radials[i].slope;
        const Wide size = magnitude(own.value);
        own.charged_size =
            mul_add(size * (spectrum.degrees[i] + 0.5), radial, magnitude(own.slope) * gradient);
        own.level_size = size * level;
        FamilyWave<T>& sum = terms[i][family];
        sum.value = adds ? sum.value + own.value : own.value;
        sum.slope = adds ? sum.slope + own.slope : own.slope;
        sum.charged_size = adds ? sum.charged_size + own.charged_size : own.charged_size;
        sum.level_size = adds ? sum.level_size + own.level_size : own.level_size;
      }
    }
  }

  std::vector<Radial<T>> radials_;
};

/// With a degree in each lane.
template <class T>
HWY_INLINE Cx<T> load(const Row& row, std::size_t first) {
  if constexpr (T::extended) {
    return {{Wide::load(&row.real[first]), Wide::load(&row.low_real[first])},
            {Wide::load(&row.imaginary[first]), Wide::load(&row.low_imaginary[first])}};
  } else {
    return {Wide::load(&row.real[first]), Wide::load(&row.imaginary[first])};
  }
}

template <class T>
HWY_INLINE void store(const Cx<T>& value, Row& row, std::size_t first) {
  leading(value.re).store(&row.real[first]);
  leading(value.im).store(&row.imaginary[first]);
  if constexpr (T::extended) {
    value.re.low.store(&row.low_real[first]);
    value.im.low.store(&row.low_imaginary[first]);
  }
}

}  // namespace creepwave::sphere::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
