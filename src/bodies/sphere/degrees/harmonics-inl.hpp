// The waves of a channel, degree by degree, with a direction from the centre in each lane.

#if defined(CREEPWAVE_SPHERE_HARMONICS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_SPHERE_HARMONICS_INL
#undef CREEPWAVE_SPHERE_HARMONICS_INL
#else
#define CREEPWAVE_SPHERE_HARMONICS_INL
#endif

#include "bodies/sphere/degrees/angular-inl.hpp"
#include "bodies/sphere/degrees/column_sums.hpp"
#include "numeric/constants.hpp"
#include "numeric/legendre-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::sphere::HWY_NAMESPACE {

using WideVector = std::array<Wide, 3>;
/// Right-handed, with the first outward.
using WideAxes = std::array<WideVector, 3>;

HWY_INLINE Wide inner(const WideVector& a, const WideVector& b) {
  return mul_add(a[0], b[0], mul_add(a[1], b[1], a[2] * b[2]));
}

HWY_INLINE WideVector outer(const WideVector& a, const WideVector& b) {
  return {mul_sub(a[1], b[2], a[2] * b[1]), mul_sub(a[2], b[0], a[0] * b[2]),
          mul_sub(a[0], b[1], a[1] * b[0])};
}

/// What goes with a spherical harmonic times sqrt(l (l + 1)), and with its gradient over that root,
/// along the second and the third of some axes.
struct Harmonic {
  Cx<Wide> plain;
  std::array<Cx<Wide>, 2> gradient;
};

struct HarmonicSize {
  /// Of all the currents' terms, and of what their sums leave out.
  Wide whole;
  Wide left_out;
};

/// Along some axes, and then the charge.
using LocalMoment = std::array<Cx<Wide>, 4>;

/// A magnetic current's waves are those of an electric one with the families swapped, times i.
template <class MomentOf>
HWY_INLINE LocalMoment local_moment(const CurrentGroup& group, const WideAxes& axes,
                                    const MomentOf& moment_of) {
  LocalMoment found;
  found.fill(complex_zero<Wide>());
  for (std::size_t c = 0; c < 3; ++c) {
    Cx<Wide> part = generated<Wide>([&](std::size_t lane) { return moment_of(lane).current[c]; });
    part = group.kind == DipoleKind::electric ? part : times_i(part);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      found[axis] = mul_add(axes[axis][c], part, found[axis]);
    }
  }
  found[3] = generated<Wide>([&](std::size_t lane) { return moment_of(lane).charge; });
  return found;
}

/// How currents drive one family at one degree. They stand in the lanes of `waves`.
HWY_INLINE Harmonic amplitudes_of(const Spectrum& spectrum, const CurrentGroup& group,
                                  const Waves<Wide>& waves, const LocalMoment& moment,
                                  std::size_t i, std::size_t family) {
  const FamilyWave<Wide>& wave = waves.terms[i][family];
  const Cx<Wide> zero = complex_zero<Wide>();
  if (family != charged_family(group.kind)) {
    const Cx<Wide> level = waves.level_factor * wave.value;
    return {zero, {level * moment[2], -(level * moment[1])}};
  }
  if (group.is_split) {
    const Cx<Wide> current =
        constant<Wide>(spectrum.body.media[group.region].permeability) * moment[0];
    return {(1 / (spectrum.degrees[i] * (spectrum.degrees[i] + 1))) *
                mul_sub(waves.slope_factors[family] * moment[3], wave.slope, current * wave.value),
            {zero, zero}};
  }
  const Cx<Wide> gradient = waves.gradient_factors[family] * wave.slope;
  return {waves.radial_factors[family] * wave.value * moment[0],
          {gradient * moment[1], gradient * moment[2]}};
}

/// Over some sets, by their norm.
struct MomentSize {
  double current = 0;
  double charge = 0;

  explicit MomentSize(std::span<const CurrentGroup::Moment> moments) {
    for (const CurrentGroup::Moment& own : moments) {
      current += norm_of(own.current[0]) + norm_of(own.current[1]) + norm_of(own.current[2]);
      charge += norm_of(own.charge);
    }
    current = std::sqrt(current);
    charge = std::sqrt(charge);
  }
};

/// At or above the size of those amplitudes, for the current in one lane.
HWY_INLINE double amplitude_size(const Spectrum& spectrum, const CurrentGroup& group,
                                 const Waves<Wide>& waves, std::size_t lane,
                                 const MomentSize& moment, std::size_t i, std::size_t family) {
  const FamilyWave<Wide>& wave = waves.terms[i][family];
  if (family != charged_family(group.kind)) {
    return moment.current * lane_value(wave.level_size, lane);
  }
  if (!group.is_split) {
    return moment.current * lane_value(wave.charged_size, lane);
  }
  const double permeability = modulus(spectrum.body.media[group.region].permeability);
  return (moment.charge * lane_value(wave.charged_size, lane) +
          moment.current * permeability * lane_value(wave.level_size, lane)) /
         (spectrum.degrees[i] * lane_value(waves.level_factor, lane));
}

class Harmonics {
 public:
  /// All must outlive it. The terms have fallen by the degree `last`. With `is_far`, all the
  /// observers are.
  Harmonics(const Spectra& spectra, Channel channel, const SeriesEffort& effort, double last,
            std::span<const Vector3> directions, bool is_far)
      : group_(*channel.group),
        effort_(effort),
        last_(last),
        directions_(directions),
        needs_windows_(!is_far && last > spectra.body.smooth_degree),
        sets_(group_.sets()) {
    // Without a window a sum may be endless, as on an interface.
    double nearest = HUGE_VAL;
    for (std::size_t k = 0; k < directions.size() * group_.directions.size() && !effort.is_even() &&
                            last > 4 * spectra.body.smooth_degree;
         ++k) {
      const Vector3 chord =
          directions[k % directions.size()] - group_.directions[k / directions.size()];
      nearest = std::min(nearest, dot(chord, chord));
    }
    const double ended =
        spectra.body.smooth_degree +
        std::max(4 * (effort.log_accuracy + 10),
                 window_width(window_for(0.99 * std::sqrt(nearest), effort.log_accuracy)));
    most_ = effort.rule().count_to(spectra.body, nearest < HUGE_VAL ? std::min(last, ended) : last);
    spectrum_ = spectra.holding(effort.rule(most_));
    if (!spectrum_) {
      return;
    }
    emitted_ = spectrum_->emitted(group_.region, channel.side);
    angular_.emplace(*spectrum_, effort_);
    waves_.resize((group_.radii.size() + lanes - 1) / lanes);
    for (std::size_t block = 0; block < waves_.size(); ++block) {
      waves_[block].find(*spectrum_, *emitted_, Radii(group_.region, group_.radii, block * lanes),
                         most_);
    }
    sums_.resize(2 * sets_ * most_);
    sizes_.resize(2 * most_);
  }

  /// Null past the limit of the memory.
  [[nodiscard]] const std::shared_ptr<const Spectrum>& spectrum() const { return spectrum_; }
  [[nodiscard]] const Mixtures& emitted() const { return *emitted_; }
  [[nodiscard]] std::size_t most_terms() const { return most_; }

  /// For the directions from `first` on.
  HWY_NOINLINE void find(std::size_t first, const std::array<bool, lanes>& is_far) {
    set_axes(first);
    count_ = 0;
    for (std::size_t place = 0; place < group_.radii.size(); ++place) {
      add_place(place, is_far);
    }
  }

  // These are for the last directions.
  [[nodiscard]] const WideAxes& axes() const { return axes_; }
  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::span<const Harmonic> of(std::size_t set, std::size_t family) const {
    return {&sums_[(2 * set + family) * most_], count_};
  }
  [[nodiscard]] std::span<const HarmonicSize> sizes(std::size_t family) const {
    return {&sizes_[family * most_], count_};
  }

 private:
  /// As GreatCircle, with the cosine and the sine of its angle from the second of the own axes.
  struct Circle {
    Arcs<Wide> arcs;
    WideAxes at_source;
    Wide cosine;
    Wide sine;
  };

  void set_axes(std::size_t first) {
    std::array<std::array<Vector3, 2>, lanes> own;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const Vector3 direction = directions_[std::min(first + lane, directions_.size() - 1)];
      own[lane] = {direction, across(direction)};
    }
    for (std::size_t axis = 0; axis < 2; ++axis) {
      axes_[axis] = {Wide::generate([&](std::size_t lane) { return own[lane][axis].x; }),
                     Wide::generate([&](std::size_t lane) { return own[lane][axis].y; }),
                     Wide::generate([&](std::size_t lane) { return own[lane][axis].z; })};
    }
    axes_[2] = outer(axes_[0], axes_[1]);
  }

  [[nodiscard]] HWY_INLINE Circle circle_from(Vector3 direction) const {
    const WideVector source{direction.x, direction.y, direction.z};
    Circle found;
    const Wide sign = found.arcs.sign =
        select(inner(axes_[0], source) < 0.0, Wide(-1.0), Wide(1.0));
    const WideVector chord{neg_mul_add(sign, source[0], axes_[0][0]),
                           neg_mul_add(sign, source[1], axes_[0][1]),
                           neg_mul_add(sign, source[2], axes_[0][2])};
    found.arcs.versine = 0.5 * inner(chord, chord);
    const Wide first = sign * inner(chord, axes_[1]);
    const Wide second = sign * inner(chord, axes_[2]);
    const Wide length = sqrt(mul_add(first, first, second * second));
    const auto is_in_line = length < 4 * roundoff;
    found.cosine = select(is_in_line, Wide(1.0), first / length);
    found.sine = select(is_in_line, Wide(0.0), second / length);
    WideVector normal;
    for (std::size_t c = 0; c < 3; ++c) {
      normal[c] = mul_sub(found.cosine, axes_[2][c], found.sine * axes_[1][c]);
    }
    found.at_source = {source, outer(normal, source), normal};
    return found;
  }

  void add_place(std::size_t place, std::array<bool, lanes> is_far) {
    const TunedSphere& body = spectrum_->body;
    Circle circle = circle_from(group_.directions[place]);
    if (!needs_windows_ || body.is_far(group_.radii[place])) {
      is_far.fill(true);
    }
    choose_windows(effort_, is_far, circle.arcs);
    const std::size_t count = std::min(most_, count_terms(body, effort_, circle.arcs, last_));
    angular_->find(circle.arcs, count);
    for (std::size_t row = 0; row < 2 * sets_ && count > count_; ++row) {
      const Cx<Wide> zero = complex_zero<Wide>();
      std::fill(sums_.data() + row * most_ + count_, sums_.data() + row * most_ + count,
                Harmonic{zero, {zero, zero}});
      std::fill(sizes_.data() + row % 2 * most_ + count_, sizes_.data() + row % 2 * most_ + count,
                HarmonicSize{0.0, 0.0});
    }
    count_ = std::max(count_, count);
    const auto moments = std::span(group_.moments).subspan(place * sets_, sets_);
    for (std::size_t set = 0; set < sets_; ++set) {
      const LocalMoment moment = local_moment(
          group_, circle.at_source,
          [&](std::size_t /*lane*/) -> const CurrentGroup::Moment& { return moments[set]; });
      add_level_waves(place, circle, moment,
                      &sums_[(2 * set + 1 - charged_family(group_.kind)) * most_]);
      add_charged_waves(place, circle, moment,
                        &sums_[(2 * set + charged_family(group_.kind)) * most_]);
    }
    add_sizes(place, MomentSize(moments));
  }

  /// From along the circle and normal to it.
  HWY_INLINE static void add_gradient(const Circle& circle, Cx<Wide> along, Cx<Wide> normal,
                                      Harmonic& sum) {
    sum.gradient[0] =
        mul_add(circle.cosine, along, neg_mul_add(circle.sine, normal, sum.gradient[0]));
    sum.gradient[1] = mul_add(circle.sine, along, mul_add(circle.cosine, normal, sum.gradient[1]));
  }

  HWY_NOINLINE void add_level_waves(std::size_t place, const Circle& circle,
                                    const LocalMoment& moment, Harmonic* sums) const {
    const Waves<Wide>& waves = waves_[place / lanes];
    const std::size_t lane = place % lanes;
    const std::size_t family = 1 - charged_family(group_.kind);
    const Wide factor = lane_of(waves.level_factor, lane) * (1 / (4 * pi));
    const Cx<Wide> first = factor * moment[2];
    const Cx<Wide> second = -factor * moment[1];
    const std::span<const Angular<Wide>> angular = angular_->terms();
    for (std::size_t i = 0; i < angular.size(); ++i) {
      const Cx<Wide> value = lane_of(waves.terms[i][family].value, lane);
      const Cx<Wide> along = value * first;
      sums[i].plain = mul_add(angular[i].mixed, along, sums[i].plain);
      add_gradient(circle, angular[i].along * along, angular[i].normal * (value * second), sums[i]);
    }
  }

  HWY_NOINLINE void add_charged_waves(std::size_t place, const Circle& circle,
                                      const LocalMoment& moment, Harmonic* sums) const {
    const Waves<Wide>& waves = waves_[place / lanes];
    const std::size_t lane = place % lanes;
    const std::size_t family = charged_family(group_.kind);
    const std::span<const Angular<Wide>> angular = angular_->terms();
    constexpr double unit = 1 / (4 * pi);
    if (group_.is_split) {
      const Cx<Wide> current =
          constant<Wide>(unit * spectrum_->body.media[group_.region].permeability) * moment[0];
      const Cx<Wide> charge = unit * lane_of(waves.slope_factors[family], lane) * moment[3];
      for (std::size_t i = 0; i < angular.size(); ++i) {
        const FamilyWave<Wide>& wave = waves.terms[i][family];
        const Cx<Wide> plain =
            (1 / (spectrum_->degrees[i] * (spectrum_->degrees[i] + 1))) *
            mul_sub(charge, lane_of(wave.slope, lane), current * lane_of(wave.value, lane));
        sums[i].plain = mul_add(angular[i].radial, plain, sums[i].plain);
        const Cx<Wide> along = -angular[i].mixed * plain;
        sums[i].gradient = {mul_add(circle.cosine, along, sums[i].gradient[0]),
                            mul_add(circle.sine, along, sums[i].gradient[1])};
      }
      return;
    }
    const Cx<Wide> radial = unit * lane_of(waves.radial_factors[family], lane) * moment[0];
    const Cx<Wide> gradient = unit * lane_of(waves.gradient_factors[family], lane);
    const Cx<Wide> first = gradient * moment[1];
    const Cx<Wide> second = gradient * moment[2];
    for (std::size_t i = 0; i < angular.size(); ++i) {
      const Cx<Wide> plain = lane_of(waves.terms[i][family].value, lane) * radial;
      const Cx<Wide> slope = lane_of(waves.terms[i][family].slope, lane);
      const Cx<Wide> along = slope * first;
      sums[i].plain =
          mul_add(angular[i].radial, plain, mul_add(angular[i].mixed, along, sums[i].plain));
      add_gradient(circle, neg_mul_add(angular[i].mixed, plain, angular[i].along * along),
                   angular[i].normal * (slope * second), sums[i]);
    }
  }

  void add_sizes(std::size_t place, const MomentSize& moment) {
    const std::span<const Angular<Wide>> angular = angular_->terms();
    const double leak = angular_->leak();
    for (std::size_t family = 0; family < 2; ++family) {
      HarmonicSize* sizes = &sizes_[family * most_];
      Wide size = 0.0;
      for (std::size_t i = 0; i < angular.size(); ++i) {
        size = angular[i].size * (amplitude_size(*spectrum_, group_, waves_[place / lanes],
                                                 place % lanes, moment, i, family) *
                                  (1 / (4 * pi)));
        sizes[i] = {sizes[i].whole + size, mul_add(size, Wide(leak), sizes[i].left_out)};
      }
      Wide& last = sizes[angular.size() - 1].left_out;
      last = mul_add(size, Wide(terms_left(*spectrum_, effort_, angular.size())), last);
    }
  }

  const CurrentGroup& group_;
  const SeriesEffort& effort_;
  double last_;
  std::span<const Vector3> directions_;
  bool needs_windows_;
  std::size_t sets_;
  std::size_t most_ = 0;
  std::shared_ptr<const Spectrum> spectrum_;
  std::shared_ptr<const Mixtures> emitted_;
  std::optional<AngularTerms<Wide>> angular_;
  /// By block of places.
  std::vector<Waves<Wide>> waves_;
  WideAxes axes_;
  std::size_t count_ = 0;
  /// By set, family and degree.
  std::vector<Harmonic> sums_;
  /// By family and degree.
  std::vector<HarmonicSize> sizes_;
};

}  // namespace creepwave::sphere::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
