// The reflections pass outward from the core, and inward from the air. Slopes are kept as what they
// have beyond a static wave's, so that the faint reflection of TE waves by a small body, in which
// the static parts cancel, keeps its digits.

#include "bodies/sphere/degrees/spectrum.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/sphere/degrees/layers.cpp"
#include <hwy/foreach_target.h>

// This follows foreach_target.h, which compiles it again for each target.
#include "bodies/sphere/degrees/radial-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::sphere::HWY_NAMESPACE {

/// A region of the sphere or of its twin, while it is solved.
struct Layer {
  std::size_t region;
  RegionWaves* waves;
  /// Inner and outer. One that it lacks is the other.
  std::array<double, 2> radii;
  /// At those: z psi' / psi - (l + 1).
  std::array<Row, 2> regular_excess;
};

/// What the Riccati-Bessel functions are at a face, with a degree in each lane.
template <class T>
struct FaceFunctions {
  /// -i z.
  Cx<T> wronskian;
  /// z xi' / xi + l.
  Cx<T> outgoing_excess;
  /// psi xi, and the same times the excess of psi.
  Cx<T> product;
  Cx<T> regular_excess;
};

template <class T>
class LayerSolver {
 public:
  explicit LayerSolver(Spectrum& spectrum) : spectrum_(spectrum), body_(spectrum.body) {}

  void solve() {
    const std::size_t count = body_.media.size();
    for (std::size_t copy = 0; copy < 2; ++copy) {
      spectrum_.regions[copy].resize(count);
      for (std::size_t region = 0; region < count; ++region) {
        add_layer(copy, region);
      }
    }
    for (std::size_t first = 0; first < layers_.size(); first += lanes) {
      recur(std::span(layers_).subspan(first, std::min(lanes, layers_.size() - first)));
    }
    for (Layer& layer : layers_) {
      add_high_degrees(layer);
    }
    for (std::size_t first = 0; first < layers_.size(); first += count) {
      reflect(std::span(layers_).subspan(first, count));
    }
  }

 private:
  [[nodiscard]] Row new_row() const { return {spectrum_.rule.size, T::extended}; }

  void add_layer(std::size_t copy, std::size_t region) {
    // The faces move apart, since a thin layer feels only that, by shares that follow no pattern.
    const auto changed = [&](std::size_t face, std::size_t end) {
      const auto index = static_cast<double>(2 * region + end);
      const double share = (end == 0 ? -1 : 1) * (0.8 + 0.2 * std::sin(index * (index + 7) + 2));
      return body_.radii[face] * (1 + static_cast<double>(copy) * share * Spectrum::twin_change);
    };
    const bool has_inner = body_.has_inner_face(region);
    RegionWaves& waves = spectrum_.regions[copy][region];
    waves.inner_step = waves.outer_step = waves.crossing = new_row();
    for (std::size_t side = has_inner ? 0 : 1; side < 2; ++side) {
      waves.faces[side].fill({new_row(), new_row(), {}, {}});
    }
    for (std::size_t k = 0; k < 4 && copy == 0; ++k) {
      waves.faces[k / 2][k % 2].value = waves.faces[k / 2][k % 2].excess_slope = new_row();
    }
    const double inner = has_inner ? changed(region, 0) : changed(region - 1, 1);
    layers_.push_back({region,
                       &waves,
                       {inner, region > 0 ? changed(region - 1, 1) : inner},
                       {new_row(), new_row()}});
  }

  /// With a layer in each lane.
  void recur(std::span<Layer> layers) const {
    const auto layer_in = [&](std::size_t lane) -> const Layer& {
      return layers[std::min(lane, layers.size() - 1)];
    };
    const auto of_media = [&](Complex Medium::*part) HWY_ATTR {
      return generated<T>(
          [&](std::size_t lane) { return body_.media[layer_in(lane).region].*part; });
    };
    const auto scatter = [&](const Cx<T>& value, std::size_t i, const auto& row_of) HWY_ATTR {
      const std::array parts{leading(value.re), leading(value.im), trailing(value.re),
                             trailing(value.im)};
      for (std::size_t lane = 0; lane < layers.size(); ++lane) {
        Row& row = row_of(layers[lane]);
        row.real[i] = lane_value(parts[0], lane);
        row.imaginary[i] = lane_value(parts[1], lane);
        if constexpr (T::extended) {
          row.low_real[i] = lane_value(parts[2], lane);
          row.low_imaginary[i] = lane_value(parts[3], lane);
        }
      }
    };
    const Cx<T> index =
        T::extended ? sqrt(of_media(&Medium::permittivity) * of_media(&Medium::permeability))
                    : of_media(&Medium::index);
    std::array<T, 2> radii;
    std::array<Cx<T>, 2> squares;
    std::array<Cx<T>, 2> inverses;
    for (std::size_t end = 0; end < 2; ++end) {
      radii[end] = T(Wide::generate([&](std::size_t lane) { return layer_in(lane).radii[end]; }));
      const Cx<T> z = (body_.wavenumber * radii[end]) * index;
      squares[end] = z * z;
      inverses[end] = reciprocal(z);
    }
    std::size_t start = 0;
    for (const Layer& layer : layers) {
      for (const double radius : layer.radii) {
        start = std::max(start,
                         miller_start(body_.wavenumber * radius * body_.media[layer.region].index,
                                      spectrum_.dense, T::extended));
      }
    }
    std::array ratios{complex_zero<T>(), complex_zero<T>()};
    for (std::size_t degree = start; degree > 0; --degree) {
      for (std::size_t end = 0; end < 2; ++end) {
        if (degree <= spectrum_.dense) {
          scatter(-(squares[end] * ratios[end]), degree - 1,
                  [end](Layer& layer) -> Row& { return layer.regular_excess[end]; });
        }
        ratios[end] = miller_step(squares[end], ratios[end], degree);
      }
    }
    Cx<T> crossing = wave_of((body_.wavenumber * (radii[1] - radii[0])) * index);
    std::array steps{constant<T>({0, 1}), constant<T>({0, 1})};
    for (std::size_t i = 0; i < spectrum_.dense; ++i) {
      const auto odd = static_cast<double>(2 * i + 1);
      const Cx<T> outer = odd * inverses[1] - steps[1];
      steps = {reciprocal(odd * inverses[0] - steps[0]), reciprocal(outer)};
      crossing =
          select(magnitude(crossing) < 1e-130, complex_zero<T>(), crossing) * (steps[0] * outer);
      scatter(steps[0], i, [](Layer& layer) -> Row& { return layer.waves->inner_step; });
      scatter(outer, i, [](Layer& layer) -> Row& { return layer.waves->outer_step; });
      scatter(crossing, i, [](Layer& layer) -> Row& { return layer.waves->crossing; });
    }
  }

  void add_high_degrees(Layer& layer) const {
    const Complex k = body_.wavenumber * body_.media[layer.region].index;
    for (std::size_t i = spectrum_.dense; i < spectrum_.rule.size; ++i) {
      const auto set = [i](Row& row, Complex value) {
        row.real[i] = value.real();
        row.imaginary[i] = value.imag();
      };
      const HighDegree inner(spectrum_.degrees[i], k, layer.radii[0]);
      const HighDegree outer = layer.radii[1] > layer.radii[0]
                                   ? HighDegree(spectrum_.degrees[i], k, layer.radii[1])
                                   : inner;
      set(layer.regular_excess[0], inner.regular_excess);
      set(layer.regular_excess[1], outer.regular_excess);
      set(layer.waves->inner_step, over(inner.outgoing_excess, k * layer.radii[0]));
      set(layer.waves->outer_step, over(k * layer.radii[1], outer.outgoing_excess));
      set(layer.waves->crossing, outer.outgoing_over(inner));
    }
  }

  [[nodiscard]] HWY_NOINLINE FaceFunctions<T> functions_at(const Layer& layer, const Cx<T>& z,
                                                           std::size_t end, std::size_t i) const {
    const Cx<T> outgoing = z * (end == 0 ? load<T>(layer.waves->inner_step, i)
                                         : reciprocal(load<T>(layer.waves->outer_step, i)));
    const Cx<T> regular = load<T>(layer.regular_excess[end], i);
    const T odd(2.0 * Wide::load(&spectrum_.degrees[i]) + 1.0);
    const Cx<T> product = -times_i(z) * reciprocal(plus(regular - outgoing, odd));
    return {-times_i(z), outgoing, product, product * regular};
  }

  void reflect(std::span<Layer> layers) const {
    std::vector<std::array<Cx<T>, 2>> arguments(layers.size());
    // By family: the weight of a region over that of the next within, and the inverse.
    std::vector<std::array<Cx<T>, 4>> contrasts(layers.size());
    for (std::size_t j = 0; j < layers.size(); ++j) {
      for (std::size_t k = 0; k < 2; ++k) {
        arguments[j][k] = (body_.wavenumber * T(layers[j].radii[k])) * index_of<T>(body_.media[j]);
        const Complex own = body_.weight(j, k);
        const Complex next = body_.weight(std::min(j + 1, layers.size() - 1), k);
        contrasts[j][k] =
            own == next ? constant<T>(1) : constant<T>(own) * reciprocal(constant<T>(next));
        contrasts[j][2 + k] = reciprocal(contrasts[j][k]);
      }
    }
    std::vector<std::array<FaceFunctions<T>, 2>> faces(layers.size());
    for (std::size_t i = 0; i < spectrum_.rule.size; i += lanes) {
      for (std::size_t k = 0; k < 2 * layers.size(); ++k) {
        faces[k / 2][k % 2] = functions_at(layers[k / 2], arguments[k / 2][k % 2], k % 2, i);
      }
      for (std::size_t family = 0; family < 2; ++family) {
        from_core(layers, faces, contrasts, family, i);
        from_air(layers, faces, contrasts, family, i);
      }
    }
  }

  using Faces = std::span<const std::array<FaceFunctions<T>, 2>>;
  using Contrasts = std::span<const std::array<Cx<T>, 4>>;

  HWY_NOINLINE void from_core(std::span<Layer> layers, Faces faces, Contrasts contrasts,
                              std::size_t family, std::size_t i) const {
    const T degree(Wide::load(&spectrum_.degrees[i]));
    const T next = degree + T(1.0);
    Cx<T> value = complex_zero<T>();
    Cx<T> excess = value;
    for (std::size_t j = layers.size(); j-- > 0;) {
      const auto& [inner, outer] = faces[j];
      Face& face = layers[j].waves->faces[0][family];
      Cx<T> returned = complex_zero<T>();
      if (body_.has_inner_face(j)) {
        const Cx<T> contrast = contrasts[j][family];
        Cx<T> slope = mul_add(next * plus(contrast, T(-1.0)), value, contrast * excess);
        if (j + 1 == layers.size()) {
          // A conductor, on which a TM wave has no slope and a TE wave no value.
          value = constant<T>(family == 0 ? 1 : 0);
          slope = family == 0 ? as_complex(-next) : constant<T>(1);
        }
        const Cx<T> inverse =
            reciprocal(neg_mul_add(plus(inner.outgoing_excess, -(degree + next)), value, slope));
        const Cx<T> reflection =
            mul_sub(inner.regular_excess, value, inner.product * slope) * inverse;
        store(reflection, face.reflection, i);
        store(inner.wronskian * inverse, face.transmission, i);
        const Cx<T> crossing = load<T>(layers[j].waves->crossing, i);
        returned = reflection * (crossing * crossing);
      }
      value = outer.product + returned;
      excess =
          mul_add(returned, plus(outer.outgoing_excess, -(degree + next)), outer.regular_excess);
      if (!face.value.empty()) {
        store(value, face.value, i);
        store(excess, face.excess_slope, i);
      }
    }
  }

  HWY_NOINLINE void from_air(std::span<Layer> layers, Faces faces, Contrasts contrasts,
                             std::size_t family, std::size_t i) const {
    const T degree(Wide::load(&spectrum_.degrees[i]));
    const T odd = 2.0 * degree + T(1.0);
    Cx<T> value = complex_zero<T>();
    Cx<T> excess = value;
    for (std::size_t j = 0; j < layers.size(); ++j) {
      const auto& [inner, outer] = faces[j];
      Face& face = layers[j].waves->faces[1][family];
      Cx<T> returned = complex_zero<T>();
      if (j > 0) {
        const Cx<T> contrast = contrasts[j - 1][2 + family];
        const Cx<T> slope = neg_mul_add(degree * plus(contrast, T(-1.0)), value, contrast * excess);
        const Cx<T> inverse = reciprocal(mul_sub(mul_add(odd, outer.product, outer.regular_excess),
                                                 value, outer.product * slope));
        const Cx<T> reflection = neg_mul_add(outer.outgoing_excess, value, slope) * inverse;
        store(reflection, face.reflection, i);
        store(outer.wronskian * inverse, face.transmission, i);
        const Cx<T> crossing = load<T>(layers[j].waves->crossing, i);
        returned = reflection * (crossing * crossing);
      }
      value = plus(returned * inner.product, T(1.0));
      excess = mul_add(returned, mul_add(odd, inner.product, inner.regular_excess),
                       inner.outgoing_excess);
      if (!face.value.empty()) {
        store(value, face.value, i);
        store(excess, face.excess_slope, i);
      }
    }
  }

  Spectrum& spectrum_;
  const TunedSphere& body_;
  /// The sphere's, and then its twin's.
  std::vector<Layer> layers_;
};

void solve_layers_in_lanes(Spectrum& spectrum) {
  if (spectrum.rule.is_extended) {
    LayerSolver<Extended>(spectrum).solve();
  } else {
    LayerSolver<Wide>(spectrum).solve();
  }
}

/// What is left of the sum of a Gaussian, which is as smooth as the arithmetic is exact.
Window extended_window_in_lanes(double width, std::size_t count, double log_accuracy) {
  using Number = DoubleDouble<Single>;
  const double rate = 2 * std::sqrt(log_accuracy) / width;
  const Number whole = sqrt(2.0 * Number(split_half_pi)) / Number(rate);
  Number rest = 1.0;
  Window found(count);
  for (std::size_t i = 0; i < count; ++i) {
    const Number x = rate * Number(static_cast<double>(i) + 0.5 - width / 2);
    rest = rest - exp(-(x * x)) / whole;
    found[i] = {first_lane(rest.high), first_lane(rest.low)};
  }
  return found;
}

}  // namespace creepwave::sphere::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave::sphere {

HWY_EXPORT(solve_layers_in_lanes);
HWY_EXPORT(extended_window_in_lanes);

void solve_layers(Spectrum& spectrum) { HWY_DYNAMIC_DISPATCH(solve_layers_in_lanes)(spectrum); }

Window extended_window(double width, std::size_t count, double log_accuracy) {
  return HWY_DYNAMIC_DISPATCH(extended_window_in_lanes)(width, count, log_accuracy);
}

}  // namespace creepwave::sphere
#endif
