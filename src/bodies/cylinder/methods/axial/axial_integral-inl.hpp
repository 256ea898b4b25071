// Integrates the polynomials of each column's spectrum against the waves along z (Filon's method),
// with one height in each lane.

#if defined(CREEPWAVE_AXIAL_INTEGRAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_AXIAL_INTEGRAL_INL
#undef CREEPWAVE_AXIAL_INTEGRAL_INL
#else
#define CREEPWAVE_AXIAL_INTEGRAL_INL
#endif

#include <algorithm>
#include <numeric>
#include <vector>

#include "bodies/cylinder/methods/axial/carried_waves-inl.hpp"
#include "bodies/cylinder/methods/own_field.hpp"
#include "bodies/cylinder/sources/dipole_wave-inl.hpp"
#include "numeric/parallel.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
class AxialIntegral {
 public:
  using Base = BaseOf<T>;

  AxialIntegral(const DipoleJob& job, const std::optional<SpectralWindow>& window)
      : job_(job), layout_(job.observers), path_(job, layout_, window, !T::extended) {}

  void run(std::span<UnitDipoleField> fields) {
    const ColumnSampler<T> sampler(job_, layout_, path_);
    refine(
        job_, layout_, path_, T::unit_roundoff,
        std::min(most_stretches, most_spectra / layout_.columns.size()),
        [&](const Stretch& stretch) HWY_ATTR { return sampler.sample(stretch); },
        [&](Sampled spectrum) { spectra_.push_back(std::move(spectrum)); });

    struct Heights {
      std::size_t channel;
      std::size_t column;
      std::size_t first;
    };
    std::vector<Heights> jobs;
    for (std::size_t c = 0; c < layout_.channels.size(); ++c) {
      const auto [first, end] = layout_.channels[c].columns;
      if constexpr (!T::extended) {
        if (path_.is_carried(c)) {
          integrate_carried(c, fields);
        }
      }
      for (std::size_t column = first; column < end && !path_.is_carried(c); ++column) {
        for (std::size_t i = layout_.columns[column].first; i < layout_.columns[column].end;
             i += job_heights) {
          jobs.push_back({c, column, i});
        }
      }
    }
    for_each_job(jobs.size(), job_.threads, [&](std::size_t job) HWY_ATTR {
      const auto [channel, column, first] = jobs[job];
      const PathErrors errors = column_errors(channel, column);
      const std::size_t end = std::min(first + job_heights, layout_.columns[column].end);
      for (std::size_t i = first; i < end; i += T::lanes) {
        const std::size_t count = std::min(T::lanes, end - i);
        integrate(column, errors, job_.observers.subspan(i, count), fields.subspan(i, count));
      }
    });
  }

 private:
  static constexpr std::size_t job_heights = 128;
  /// Stretches times columns, which bounds the memory, and stretches alone.
  static constexpr std::size_t most_spectra = 100000;
  static constexpr std::size_t most_stretches = 3000;

  static const ColumnSpectrum& column_of(const Sampled& spectrum, std::size_t column) {
    return static_cast<const StretchSpectrum&>(*spectrum).columns[column];
  }

  /// Each of Legendre's polynomials is 1 there.
  static FieldPair size_at_end(const ColumnSpectrum& column) {
    FieldPair sums{};
    for (std::size_t c = 0; c < column.size(); ++c) {
      for (const LegendreRow* row : {&column[c].re, &column[c].im}) {
        sums[c / 3] += std::abs(std::reduce(row->high.begin(), row->high.end()));
      }
    }
    return sums;
  }

  [[nodiscard]] PathErrors column_errors(std::size_t channel, std::size_t column) const {
    PathErrors result;
    for (const Sampled& spectrum : spectra_) {
      const ColumnSpectrum& own = column_of(spectrum, column);
      add_stretch_errors(job_, path_, *spectrum, channel, T::unit_roundoff,
                         static_cast<const StretchSpectrum&>(*spectrum).tails[column],
                         size_at_end(own), result);
    }
    return result;
  }

  HWY_NOINLINE void integrate(std::size_t column, const PathErrors& errors,
                              std::span<const DipoleObserver> observers,
                              std::span<UnitDipoleField> fields) const {
    const auto lanes_of = [&](double SplitConstant::*part) HWY_ATTR {
      return Base::generate([&](std::size_t lane) {
        return observers[std::min(lane, observers.size() - 1)].height.*part;
      });
    };
    const DipoleObserver& place = observers.front();
    const T metres = T::from_parts(lanes_of(&SplitConstant::high), lanes_of(&SplitConstant::low));
    const T height = LaneMedia<T>(job_.body).wavenumber() * metres;
    const Cx<T> zero = complex_zero<T>();
    DipoleLanes<T> total{{zero, zero, zero, zero, zero, zero}, {0.0, 0.0}};
    if (place.sees_own_wave()) {
      total = dipole_wave(job_.body, place.source, place.site.rho, T(place.angle), metres);
    }
    for (const Sampled& spectrum : spectra_) {
      const StretchMoments<T> moments(spectrum->stretch, height);
      for (std::size_t c = 0; c < total.components.size(); ++c) {
        total.components[c] = total.components[c] + moments.integral(column_of(spectrum, column)[c],
                                                                     place.source.even_in_z(c));
      }
    }

    for (std::size_t lane = 0; lane < fields.size(); ++lane) {
      UnitDipoleField& field = fields[lane] = {};
      for (std::size_t c = 0; c < total.components.size(); ++c) {
        field.components[c] = {leading(total.components[c].re).values()[lane],
                               leading(total.components[c].im).values()[lane]};
      }
      // Forming beta z rounds up to a dozen times, and each turns the phase.
      const double reach = job_.body.wavenumber * std::abs(observers[lane].height.high);
      for (std::size_t kind = 0; kind < 2; ++kind) {
        field.rounding[kind] =
            total.errors[kind].values()[lane] + 12 * T::unit_roundoff * reach * field.norm(kind);
        field.add_error(kind, field.rounding[kind]);
      }
      errors.add_to(field, path_.growth(observers[lane]));
    }
  }

  /// Observers at one height share the moments.
  void integrate_carried(std::size_t channel, std::span<UnitDipoleField> fields) const {
    struct Member {
      std::size_t observer;
      std::size_t column;
    };
    std::vector<Member> members;
    const auto [first, end] = layout_.channels[channel].columns;
    for (std::size_t column = first; column < end; ++column) {
      const PathErrors errors = column_errors(channel, column);
      for (std::size_t i = layout_.columns[column].first; i < layout_.columns[column].end; ++i) {
        members.push_back({i, column});
        fields[i] = {};
        errors.add_to(fields[i], path_.growth(job_.observers[i]));
      }
    }
    const auto height = [&](const Member& member) {
      const SplitConstant value = job_.observers[member.observer].height;
      return std::pair(value.high, value.low);
    };
    std::ranges::sort(members, {}, height);
    std::vector<std::size_t> starts;
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (i == 0 || height(members[i]) != height(members[i - 1])) {
        starts.push_back(i);
      }
    }
    starts.push_back(members.size());
    for_each_job(starts.size() - 1, job_.threads, [&](std::size_t job) HWY_ATTR {
      const auto level = std::span(members).subspan(starts[job], starts[job + 1] - starts[job]);
      const DipoleObserver& place = job_.observers[level.front().observer];
      for (const Sampled& spectrum : spectra_) {
        const CarriedMoments moments(job_.body, place, spectrum->stretch, job_.log_accuracy);
        for (const auto [i, column] : level) {
          for (std::size_t c = 0; c < fields[i].components.size(); ++c) {
            fields[i].components[c] +=
                moments.integral(column_of(spectrum, column)[c], place.source.even_in_z(c));
          }
        }
      }
      for (const Member& member : level) {
        add_own_field(job_.body, job_.observers[member.observer], fields[member.observer]);
      }
    });
  }

  const DipoleJob& job_;
  ObserverLayout layout_;
  AxialPath path_;
  std::vector<Sampled> spectra_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
