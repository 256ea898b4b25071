// Halves the stretches of the path until polynomials follow the spectrum, then integrates those
// against the waves along z, with one height in each lane.

#if defined(CREEPWAVE_AXIAL_INTEGRAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_AXIAL_INTEGRAL_INL
#undef CREEPWAVE_AXIAL_INTEGRAL_INL
#else
#define CREEPWAVE_AXIAL_INTEGRAL_INL
#endif

#include <algorithm>
#include <numeric>
#include <vector>

#include "methods/axial/dipole_spectrum-inl.hpp"
#include "methods/axial/dipole_wave-inl.hpp"
#include "numeric/parallel.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
class AxialIntegral {
 public:
  using Base = BaseOf<T>;

  AxialIntegral(const DipoleProblem& dipole, std::span<const DipoleObserver> observers,
                double nepers, int threads)
      : dipole_(dipole),
        observers_(observers),
        nepers_(nepers),
        threads_(threads),
        layout_(observers),
        path_(dipole.problem, observers, layout_, nepers) {}

  void run(std::span<UnitDipoleField> fields) {
    refine();
    std::vector<std::array<std::size_t, 3>> jobs;  // radius, column and first observer
    for (std::size_t radius = 0; radius < layout_.radii.size(); ++radius) {
      for (std::size_t column = layout_.radii[radius].first; column < layout_.radii[radius].end;
           ++column) {
        for (std::size_t i = layout_.columns[column].first; i < layout_.columns[column].end;
             i += job_heights) {
          jobs.push_back({radius, column, i});
        }
      }
    }
    for_each_job(jobs.size(), threads_, [&](std::size_t job) HWY_ATTR {
      const auto [radius, column, first] = jobs[job];
      const UnitDipoleField errors = column_errors(radius, column);
      const std::size_t end = std::min(first + job_heights, layout_.columns[column].end);
      for (std::size_t i = first; i < end; i += T::lanes) {
        const std::size_t count = std::min(T::lanes, end - i);
        integrate(column, errors, observers_.subspan(i, count), fields.subspan(i, count));
      }
    });
  }

 private:
  static constexpr std::size_t job_heights = 128;
  /// Stretches times columns, which bounds the memory, and stretches alone.
  static constexpr std::size_t most_spectra = 100000;
  static constexpr std::size_t most_stretches = 3000;

  static double tail_of(const ColumnSpectrum& column, std::size_t field) {
    double sum = 0;
    for (std::size_t i = 3 * field; i < 3 * field + 3; ++i) {
      sum += tail_size(column[i].re) + tail_size(column[i].im);
    }
    // The polynomials past the last alias onto ones whose moments are at most a tenth of the first.
    return sum / 4;
  }

  /// Each of Legendre's polynomials is 1 there.
  static double size_at_end(const ColumnSpectrum& column, std::size_t field) {
    double sum = 0;
    for (std::size_t i = 3 * field; i < 3 * field + 3; ++i) {
      for (const LegendreRow* row : {&column[i].re, &column[i].im}) {
        sum += std::abs(std::reduce(row->high.begin(), row->high.end()));
      }
    }
    return sum;
  }

  /// More than the body can guide. Each has a pole near the path, which takes stretches to resolve.
  [[nodiscard]] std::size_t guided_waves() const {
    const Body& body = dipole_.problem.body;
    double size = body.size();
    for (std::size_t r = 1; r < body.field_regions(); ++r) {
      size = std::max(size, std::abs(body.argument(r, body.radii[r - 1])));
    }
    return static_cast<std::size_t>(2 + std::min(size * size, 1e3));
  }

  void refine() {
    const SpectrumSampler<T> sampler(dipole_, observers_, layout_, path_, nepers_);
    std::vector<StretchSpectrum> pending;
    for (const Stretch& stretch : path_.stretches()) {
      pending.push_back({stretch, HUGE_VAL, {}, {}});
    }
    const std::size_t limit = std::min({most_stretches, most_spectra / layout_.columns.size(),
                                        8 * pending.size() + 30 * guided_waves()});
    std::vector<FieldPair> goals;
    while (!pending.empty()) {
      for_each_job(pending.size(), threads_,
                   [&](std::size_t i) HWY_ATTR { sampler.fill(pending[i]); });
      if (goals.empty()) {
        goals = goals_for(pending);
      }
      std::vector<StretchSpectrum> halves;
      const bool has_room = spectra_.size() + 2 * pending.size() <= limit;
      for (StretchSpectrum& spectrum : pending) {
        const double roughness = has_room ? excess_roughness(spectrum, goals) : 0;
        if (roughness > 0) {
          const Complex middle = (spectrum.stretch.from + spectrum.stretch.to) / 2.0;
          halves.push_back({{spectrum.stretch.from, middle}, roughness, {}, {}});
          halves.push_back({{middle, spectrum.stretch.to}, roughness, {}, {}});
        } else {
          spectra_.push_back(std::move(spectrum));
        }
      }
      pending = std::move(halves);
    }
  }

  /// What a stretch may leave out at each radius.
  [[nodiscard]] std::vector<FieldPair> goals_for(
      const std::vector<StretchSpectrum>& spectra) const {
    std::vector<FieldPair> goals(layout_.radii.size());
    const double share = std::exp(-nepers_) / static_cast<double>(spectra.size());
    for (const StretchSpectrum& spectrum : spectra) {
      for (std::size_t radius = 0; radius < goals.size(); ++radius) {
        for (std::size_t field = 0; field < 2; ++field) {
          goals[radius][field] +=
              share * spectrum.stretch.length() * spectrum.radii[radius].size[field];
        }
      }
    }
    // An interface without contrast reflects nothing but the rounding of the source's own wave,
    // which no polynomial follows.
    const Problem& problem = dipole_.problem;
    const Medium& medium = problem.body.media[problem.source_region];
    for (std::size_t radius = 0; radius < goals.size(); ++radius) {
      const DipoleObserver& observer =
          observers_[layout_.columns[layout_.radii[radius].first].first];
      const double distance = std::max(clearance(problem, observer), problem.body.radii[0] / 1000);
      const Complex x = medium.index * (problem.body.wavenumber * distance);
      for (std::size_t field = 0; field < 2 && observer.region == problem.source_region; ++field) {
        const bool own = (field == 0) == (dipole_.kind == DipoleKind::electric);
        const double near = own ? 1 + 1 / std::norm(x) : 1 + 1 / std::abs(x);
        const double noise = 1e5 * T::unit_roundoff * near * std::exp(-x.imag()) / std::abs(x);
        if (goals[radius][field] < share * noise) {
          goals[radius][field] = HUGE_VAL;
        }
      }
    }
    return goals;
  }

  /// The largest tail over size that misses its goal, or 0 if halving the stretch would not help.
  [[nodiscard]] double excess_roughness(const StretchSpectrum& spectrum,
                                        const std::vector<FieldPair>& goals) const {
    double worst = 0;
    for (std::size_t radius = 0; radius < goals.size(); ++radius) {
      const RadiusSummary& summary = spectrum.radii[radius];
      const double noise = T::unit_roundoff * summary.roundings;
      for (std::size_t column = layout_.radii[radius].first; column < layout_.radii[radius].end;
           ++column) {
        for (std::size_t field = 0; field < 2; ++field) {
          const double tail = tail_of(spectrum.columns[column], field);
          const double roughness = tail / summary.size[field];
          const bool stalled = roughness < 1e6 * noise && roughness > spectrum.parent_roughness / 8;
          if (tail * spectrum.stretch.length() > goals[radius][field] && roughness > noise &&
              !stalled) {
            worst = std::max(worst, roughness);
          }
        }
      }
    }
    return worst;
  }

  /// Before the growth of the waves along z.
  [[nodiscard]] UnitDipoleField column_errors(std::size_t radius, std::size_t column) const {
    UnitDipoleField result;
    const double end = path_.stretches().back().to.real();
    for (const StretchSpectrum& spectrum : spectra_) {
      const RadiusSummary& summary = spectrum.radii[radius];
      const double length = spectrum.stretch.length();
      for (std::size_t field = 0; field < 2; ++field) {
        const double tail = tail_of(spectrum.columns[column], field);
        // The tail shows the noise that differs from node to node; this is what they share.
        const double shared = T::unit_roundoff * summary.roundings * summary.size[field] / 4;
        result.errors[field] += length * (tail + shared + summary.cut[field]);
        result.rounding[field] += length * (shared + std::min(tail, 8 * shared));
        if (spectrum.stretch.to.real() == end) {
          result.errors[field] += 4 * size_at_end(spectrum.columns[column], field) * end / nepers_;
        }
      }
    }
    return result;
  }

  /// exp(i w) + exp(-i w), and their difference.
  HWY_NOINLINE static std::array<Cx<T>, 2> standing_waves(Cx<T> w) {
    const Scaled<Cx<T>> wave = scaled_wave(w);
    const Cx<T> forward = scaled(wave.mantissa, power_of_two(wave.exponent));
    const Cx<T> backward = reciprocal(forward);
    return {forward + backward, forward - backward};
  }

  /// Adds a stretch and its mirror image in -beta. Z is real where the stretch is level.
  template <class Z>
  HWY_NOINLINE void add_stretch(const ColumnSpectrum& column, const StretchLine<T>& line, T height,
                                const std::array<Z, legendre_terms>& moments,
                                std::array<Cx<T>, 6>& sums) const {
    const std::array<Cx<T>, 2> waves = standing_waves(height * line.centre);
    const std::array<Cx<T>, 2> factors{2.0 * (line.half * waves[0]), 2.0 * (line.half * waves[1])};
    for (std::size_t i = 0; i < sums.size(); ++i) {
      // By k modulo 4, the period of i^k.
      std::array<Cx<T>, 4> parts{complex_zero<T>(), complex_zero<T>(), complex_zero<T>(),
                                 complex_zero<T>()};
      for (std::size_t k = 0; k < legendre_terms; k += parts.size()) {
        const auto add = [&](std::size_t part) HWY_ATTR {
          const Cx<T> coefficient{column[i].re.broadcast<T>(k + part),
                                  column[i].im.broadcast<T>(k + part)};
          return mul_add(moments[k + part], coefficient, parts[part]);
        };
        parts = {add(0), add(1), add(2), add(3)};
      }
      const bool even = dipole_.even_in_z() == (i < 2 || i == 5);
      sums[i] = mul_add(factors[even ? 0 : 1], parts[0] - parts[2],
                        mul_add(factors[even ? 1 : 0], times_i(parts[1] - parts[3]), sums[i]));
    }
  }

  HWY_NOINLINE void integrate(std::size_t column, const UnitDipoleField& errors,
                              std::span<const DipoleObserver> observers,
                              std::span<UnitDipoleField> fields) const {
    const auto lanes_of = [&](double SplitConstant::*part) HWY_ATTR {
      return Base::generate([&](std::size_t lane) {
        return observers[std::min(lane, observers.size() - 1)].height.*part;
      });
    };
    const DipoleObserver& place = observers.front();
    const T metres = T::from_parts(lanes_of(&SplitConstant::high), lanes_of(&SplitConstant::low));
    const T height = LaneMedia<T>({&dipole_.problem, 1}).wavenumber() * metres;
    const Cx<T> zero = complex_zero<T>();
    DipoleLanes<T> total{{zero, zero, zero, zero, zero, zero}, {0.0, 0.0}};
    if (place.region == dipole_.problem.source_region && !place.without_own_field) {
      total = dipole_wave(dipole_, place.rho, T(place.angle), metres);
    }
    for (const StretchSpectrum& spectrum : spectra_) {
      const StretchLine<T> line(spectrum.stretch);
      if (spectrum.stretch.from.imag() == spectrum.stretch.to.imag()) {
        const T w = height * line.half.re;
        const Cx<T> phasor = unit_phasor(w);
        add_stretch(spectrum.columns[column], line, height,
                    spherical_bessels<T>(w, phasor.im, phasor.re), total.components);
      } else {
        const Cx<T> w = height * line.half;
        const std::array<Cx<T>, 2> waves = standing_waves(w);
        add_stretch(spectrum.columns[column], line, height,
                    spherical_bessels<T>(w, -0.5 * times_i(waves[1]), 0.5 * waves[0]),
                    total.components);
      }
    }

    const double depth = -path_.stretches().back().to.imag();
    for (std::size_t i = 0; i < total.components.size(); ++i) {
      const auto re = leading(total.components[i].re).values();
      const auto im = leading(total.components[i].im).values();
      for (std::size_t lane = 0; lane < fields.size(); ++lane) {
        fields[lane].components[i] = {re[lane], im[lane]};
      }
    }
    const Base reach = abs(leading(height));
    const Base growth = exp(depth * reach) + 1.0;
    for (std::size_t field = 0; field < 2; ++field) {
      const Base size = magnitude(total.components[3 * field]) +
                        magnitude(total.components[3 * field + 1]) +
                        magnitude(total.components[3 * field + 2]);
      const Base own = total.errors[field] + (8 * T::unit_roundoff) * reach * size;
      const auto error = (own + errors.errors[field] * growth).values();
      const auto rounding = (own + errors.rounding[field] * growth).values();
      for (std::size_t lane = 0; lane < fields.size(); ++lane) {
        fields[lane].errors[field] = error[lane];
        fields[lane].rounding[field] = rounding[lane];
      }
    }
  }

  const DipoleProblem& dipole_;
  std::span<const DipoleObserver> observers_;
  double nepers_;
  int threads_;
  ObserverLayout layout_;
  AxialPath path_;
  std::vector<StretchSpectrum> spectra_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
