// The far field at one theta, with one phi in each lane: the body's series, and in the air the
// currents' own wave in closed form, so that their distance from the body costs no orders.

#if defined(CREEPWAVE_FAR_SUM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_FAR_SUM_INL
#undef CREEPWAVE_FAR_SUM_INL
#else
#define CREEPWAVE_FAR_SUM_INL
#endif

#include <numeric>
#include <vector>

#include "bodies/cylinder/methods/far/far_series-inl.hpp"
#include "numeric/parallel.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

class FarSum {
 public:
  using Extended = DoubleDouble<Wide>;

  HWY_NOINLINE explicit FarSum(const FarJob& job)
      : job_(job), body_(job.body), all_(job.phis.size()) {
    std::iota(all_.begin(), all_.end(), 0);
    turns_ = phasors(job.phis.size(), [&](std::size_t i) { return job.phis[i]; });
    const std::vector<CurrentElement>& elements = job.currents.elements;
    backs_ =
        phasors(elements.size(), [&](std::size_t i) { return SplitConstant{-elements[i].phi}; });
    for (std::size_t i = 0; i < elements.size(); ++i) {
      own_size_ += elements[i].site.region == 0 ? std::abs(job.currents.moments[i]) / 2 : 0;
      reach_ = std::max(
          reach_, body_.wavenumber * (elements[i].site.rho + std::abs(job.z + elements[i].z)));
    }
  }

  /// The thetas from `first` on, one for each lane. Each step is for what the last has missed.
  HWY_NOINLINE void run(std::size_t first, std::span<FarField> fields) const {
    const auto thetas =
        job_.thetas.subspan(first, std::min(Wide::lanes, job_.thetas.size() - first));
    const auto row = [&](std::size_t lane) {
      return fields.subspan((first + lane) * all_.size(), all_.size());
    };
    std::vector<std::vector<std::size_t>> missed(thetas.size(), all_);
    // Only loss bounds the rounding beforehand, and the bound is for no thin wire of a body.
    if (std::isfinite(most_resonant_gain(body_)) && body_.size() > 0.05) {
      const std::vector<Cut> cuts = standard_cuts(thetas);
      for (std::size_t lane = 0; lane < thetas.size(); ++lane) {
        missed[lane] = sum<Wide>(cuts[lane], all_, row(lane));
      }
    }
    if (std::ranges::all_of(missed, [](const auto& own) { return own.empty(); })) {
      return;
    }
    const std::vector<Cut> cuts = extended_cuts(thetas);
    for (std::size_t lane = 0; lane < thetas.size(); ++lane) {
      sum<Extended>(cuts[lane], sum<Wide>(cuts[lane], missed[lane], row(lane)), row(lane));
    }
  }

 private:
  /// One lane of a FarSeries.
  struct Cut {
    SplitComplex direction;
    std::vector<std::array<SplitComplex, 4>> terms;
    double size = 0;
    /// Of the terms together.
    double error = 0;
  };

  template <class Function>
  static std::vector<SplitComplex> phasors(std::size_t count, const Function& angle_of) {
    std::vector<SplitComplex> result;
    for (std::size_t first = 0; first < count; first += Wide::lanes) {
      const auto lanes = split_lanes(unit_phasor(joined_lanes<Extended>(
          [&](std::size_t lane) { return angle_of(std::min(first + lane, count - 1)); })));
      result.insert(result.end(), lanes.begin(), lanes.end());
    }
    return result;
  }

  template <class T>
  [[nodiscard]] FarSeries<T> series_at(std::span<const double> thetas, double log_accuracy) const {
    std::size_t orders = 0;
    for (const double theta : thetas) {
      orders = std::max(orders, orders_at_angle(body_, theta, log_accuracy));
    }
    return {job_, Wide::generate([&](std::size_t lane) {
              return thetas[std::min(lane, thetas.size() - 1)];
            }),
            orders};
  }

  /// `loss` is how much the rounding is magnified at a theta.
  template <class T, class Function>
  [[nodiscard]] std::vector<Cut> cuts_of(const FarSeries<T>& series, std::span<const double> thetas,
                                         double log_accuracy, const Function& loss) const {
    const std::size_t orders = series.terms().size();
    const double rounding = T::unit_roundoff * (solve_roundings(body_, orders) + 8 * reach_);
    // A faint scattered field is the difference of terms as large as the own wave's modes.
    const double own_modes = own_size_ * std::sqrt(static_cast<double>(orders));
    const auto directions = split_lanes(series.direction());
    const auto sizes = series.size().values();
    const auto last_sizes = series.last_size().values();
    std::vector<Cut> cuts(thetas.size());
    for (std::size_t lane = 0; lane < cuts.size(); ++lane) {
      cuts[lane] = {directions[lane], std::vector<std::array<SplitComplex, 4>>(orders), sizes[lane],
                    rounding * loss(thetas[lane]) * (sizes[lane] + own_modes) +
                        remainder_share(orders, log_accuracy) * last_sizes[lane]};
    }
    for (std::size_t m = 0; m < orders; ++m) {
      for (std::size_t k = 0; k < 4; ++k) {
        const auto lanes = split_lanes(series.terms()[m][k]);
        for (std::size_t lane = 0; lane < cuts.size(); ++lane) {
          cuts[lane].terms[m][k] = lanes[lane];
        }
      }
    }
    return cuts;
  }

  [[nodiscard]] HWY_NOINLINE std::vector<Cut> standard_cuts(std::span<const double> thetas) const {
    const double gain = most_resonant_gain(body_);
    return cuts_of(series_at<Wide>(thetas, standard_log_accuracy), thetas, standard_log_accuracy,
                   [&](double theta) { return gain * conditioning(body_, theta); });
  }

  /// The same solve in doubles shows what a resonance does to the rounding.
  [[nodiscard]] HWY_NOINLINE std::vector<Cut> extended_cuts(std::span<const double> thetas) const {
    const FarSeries<Extended> fine = series_at<Extended>(thetas, extended_log_accuracy);
    const FarSeries<Wide> coarse = series_at<Wide>(thetas, extended_log_accuracy);
    Wide difference = 0.0;
    for (std::size_t m = 0; m < fine.terms().size(); ++m) {
      for (std::size_t k = 0; k < 4; ++k) {
        difference = difference + magnitude(leading(fine.terms()[m][k]) - coarse.terms()[m][k]);
      }
    }
    std::vector<Cut> cuts = cuts_of(fine, thetas, extended_log_accuracy, [&](double theta) {
      return std::pow(conditioning(body_, theta), 2);
    });
    for (std::size_t lane = 0; lane < cuts.size(); ++lane) {
      cuts[lane].error += extended_gain * difference.values()[lane];
    }
    return cuts;
  }

  /// An electric moment p gives E = i (p across the ray) exp(i r) / (4 pi r), and a magnetic one
  /// the same H.
  template <class T>
  HWY_NOINLINE void add_own_wave(const Cx<T>& direction, const Cx<T>& turn, T wavenumber,
                                 Cx<T>& theta, Cx<T>& phi) const {
    const Currents& currents = job_.currents;
    Cx<T> polar = complex_zero<T>();
    Cx<T> around = polar;
    for (std::size_t i = 0; i < currents.elements.size(); ++i) {
      const CurrentElement& element = currents.elements[i];
      const Cx<T> from = turn * in_every_lane<T>(backs_[i]);
      const T ahead = mul_add(element.site.rho * direction.im, from.re,
                              direction.re * T(split_sum(job_.z, element.z)));
      const Cx<T> wave = complex_of<T>(currents.moments[i]) * unit_phasor(-(wavenumber * ahead));
      const auto [x, y, z] = element.direction;
      polar = mul_add(direction.re * (x * from.re + y * from.im) - z * direction.im, wave, polar);
      around = mul_add(y * from.re - x * from.im, wave, around);
    }
    const T unit = reciprocal(T(root_four_pi));
    const bool electric = currents.kind == DipoleKind::electric;
    theta = mul_add(unit, times_i(electric ? polar : around), theta);
    phi = mul_add(unit, times_i(electric ? around : -polar), phi);
  }

  /// Fills `row` at the `chosen` phis, and returns those that miss the tolerance.
  template <class T>
  HWY_NOINLINE std::vector<std::size_t> sum(const Cut& cut, const std::vector<std::size_t>& chosen,
                                            std::span<FarField> row) const {
    const Cx<T> direction = in_every_lane<T>(cut.direction);
    const T wavenumber = LaneMedia<T>(body_).wavenumber();
    const auto orders = static_cast<double>(cut.terms.size());
    const auto elements = static_cast<double>(job_.currents.elements.size());
    const double error = cut.error + T::unit_roundoff * ((8 + 6 * orders) * cut.size +
                                                         (24 + elements + 12 * reach_) * own_size_);
    std::vector<std::size_t> missed;
    for (std::size_t first = 0; first < chosen.size(); first += T::lanes) {
      const std::size_t count = std::min(T::lanes, chosen.size() - first);
      const auto own = [&](std::size_t lane) { return chosen[first + std::min(lane, count - 1)]; };
      const Cx<T> step{joined_lanes<T>([&](std::size_t lane) { return turns_[own(lane)].re; }),
                       joined_lanes<T>([&](std::size_t lane) { return turns_[own(lane)].im; })};
      Cx<T> turn = as_complex(T(1.0));
      Cx<T> theta = complex_zero<T>();
      Cx<T> phi = theta;
      for (const std::array<SplitComplex, 4>& terms : cut.terms) {
        theta = mul_add(turn.im, in_every_lane<T>(terms[1]),
                        mul_add(turn.re, in_every_lane<T>(terms[0]), theta));
        phi = mul_add(turn.im, in_every_lane<T>(terms[3]),
                      mul_add(turn.re, in_every_lane<T>(terms[2]), phi));
        turn = turn * step;
      }
      if (own_size_ > 0) {
        add_own_wave(direction, step, wavenumber, theta, phi);
      }
      const Wide least = sqrt(norm(leading(theta)) + norm(leading(phi))) - error;
      const auto errors = (error / max(least, Wide(job_.floor)) + 1e-15).values();
      const auto thetas = split_lanes(theta);
      const auto phis = split_lanes(phi);
      for (std::size_t lane = 0; lane < count; ++lane) {
        row[own(lane)] = {{thetas[lane].re.high, thetas[lane].im.high},
                          {phis[lane].re.high, phis[lane].im.high},
                          std::isfinite(errors[lane]) ? errors[lane] : HUGE_VAL};
        if (!(errors[lane] <= job_.tolerance)) {
          missed.push_back(own(lane));
        }
      }
    }
    return missed;
  }

  const FarJob& job_;
  const TunedCylinder& body_;
  std::vector<std::size_t> all_;
  /// exp(i phi) of each direction, and exp(-i phi) of each element.
  std::vector<SplitComplex> turns_;
  std::vector<SplitComplex> backs_;
  /// Above the own wave in any direction. Zero for currents in the body.
  double own_size_ = 0;
  /// The most radians from the origin to an element.
  double reach_ = 0;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
