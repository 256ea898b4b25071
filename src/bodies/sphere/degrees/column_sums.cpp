// Each lane has a direction. A wave of one family and degree is known there by three numbers: the
// sums over the orders of its amplitudes times the harmonic, and times the harmonic's gradient.

#include "bodies/sphere/degrees/column_sums.hpp"

#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/sphere/degrees/column_sums.cpp"
#include <hwy/foreach_target.h>

// This follows foreach_target.h, which compiles it again for each target.
#include "bodies/sphere/degrees/harmonics-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::sphere::HWY_NAMESPACE {

/// Some radii that a channel's waves reach.
struct Depth {
  const Ends* ends;
  std::size_t first;
  /// Its first among all the depths.
  std::size_t index;
  double last_degree;
  std::shared_ptr<const Mixtures> received;
  Waves<Wide> waves;
};

/// Adds the waves of one channel to the fields.
class ColumnSeries {
 public:
  ColumnSeries(const Spectra& spectra, const ColumnJob& job, Channel channel, ColumnFields& found)
      : spectra_(spectra),
        job_(job),
        channel_(channel),
        sets_(channel.group->sets()),
        found_(found) {}

  void add() {
    const TunedSphere& body = spectra_.body;
    const CurrentGroup& group = *channel_.group;
    double last = 0;
    bool is_far = true;
    for (const Ends& ends : job_.depths) {
      const std::size_t step = job_.has_own_radii ? ends.radii.size() : lanes;
      for (std::size_t first = 0;
           first < ends.radii.size() &&
           std::ranges::count(sides_between(body, group.region, ends.region), channel_.side) > 0;
           first += step) {
        const Shell shell(ends.region,
                          ends.radii.subspan(first, std::min(step, ends.radii.size() - first)));
        Depth& depth = depths_.emplace_back();
        depth.ends = &ends;
        depth.first = first;
        depth.index = depth_count_ + first;
        last = std::max(last,
                        depth.last_degree = job_.effort.last_between(body, group.shell(), shell));
        is_far = is_far && body.is_far(shell.lowest);
        phases_ = std::max(phases_, phases_of(body, shell) + phases_of(body, group.shell()));
      }
      depth_count_ += job_.has_own_radii ? 1 : ends.radii.size();
    }
    if (depths_.empty()) {
      return;
    }
    Harmonics harmonics(spectra_, channel_, job_.effort, last, job_.directions, is_far);
    if (!harmonics.spectrum()) {
      std::ranges::fill(found_.errors, SeriesErrors{{HUGE_VAL, HUGE_VAL}, {}});
      return;
    }
    add_from(harmonics);
  }

 private:
  void add_from(Harmonics& harmonics) {
    const Spectrum& spectrum = *harmonics.spectrum();
    const auto count_of = [&](const Depth& depth, std::size_t most) {
      return std::min(most, job_.effort.rule().count_to(spectrum.body, depth.last_degree));
    };
    for (Depth& depth : depths_) {
      depth.received = spectrum.received(channel_.group->region, channel_.side, depth.ends->region);
      if (!job_.has_own_radii) {
        depth.waves.find(spectrum, *depth.received,
                         Radii(depth.ends->region, depth.ends->radii, depth.first),
                         count_of(depth, harmonics.most_terms()));
      }
    }
    for (std::size_t first = 0; first < job_.directions.size(); first += lanes) {
      check_for_cancelling();
      std::array<bool, lanes> is_far{};
      Depth& lone = depths_.front();
      const Radii radii(lone.ends->region, lone.ends->radii, first);
      for (std::size_t lane = 0; lane < lanes && job_.has_own_radii; ++lane) {
        is_far[lane] = spectrum.body.is_far(radii.values[lane]);
      }
      harmonics.find(first, is_far);
      if (job_.has_own_radii) {
        lone.waves.find(spectrum, *lone.received, radii, harmonics.count());
        add_at(harmonics, lone, first, 0, harmonics.count(),
               [](const auto& own) HWY_ATTR { return own; });
        continue;
      }
      for (const Depth& depth : depths_) {
        for (std::size_t lane = 0; lane < std::min(lanes, depth.ends->radii.size() - depth.first);
             ++lane) {
          add_at(harmonics, depth, first, depth.index + lane, count_of(depth, harmonics.count()),
                 [lane](const auto& own) HWY_ATTR { return lane_of(own, lane); });
        }
      }
    }
  }

  /// `pick` takes the lanes of the depth's waves to those of the directions.
  template <class Pick>
  void add_at(const Harmonics& harmonics, const Depth& depth, std::size_t first, std::size_t index,
              std::size_t count, const Pick& pick) {
    const Waves<Wide>& waves = depth.waves;
    const std::size_t used = std::min(lanes, job_.directions.size() - first);
    for (std::size_t set = 0; set < sets_; ++set) {
      // E and then H, along the directions' own axes.
      std::array<Cx<Wide>, 6> fields;
      fields.fill(complex_zero<Wide>());
      for (std::size_t family = 0; family < 2; ++family) {
        const std::span<const Harmonic> own = harmonics.of(set, family);
        Cx<Wide> radial = complex_zero<Wide>();
        std::array gradient{radial, radial};
        std::array level{radial, radial};
        for (std::size_t i = 0; i < count; ++i) {
          const Cx<Wide> value = pick(waves.terms[i][family].value);
          const Cx<Wide> slope = pick(waves.terms[i][family].slope);
          radial = mul_add(value, own[i].plain, radial);
          gradient = {mul_add(slope, own[i].gradient[0], gradient[0]),
                      mul_add(slope, own[i].gradient[1], gradient[1])};
          level = {mul_add(value, own[i].gradient[0], level[0]),
                   mul_add(value, own[i].gradient[1], level[1])};
        }
        Cx<Wide>* charged = &fields[3 * family];
        Cx<Wide>* other = &fields[3 * (1 - family)];
        charged[0] = pick(waves.radial_factors[family]) * radial;
        for (std::size_t k = 0; k < 2; ++k) {
          charged[1 + k] =
              mul_add(pick(waves.gradient_factors[family]), gradient[k], charged[1 + k]);
          other[1 + k] =
              mul_add((k == 0 ? -1.0 : 1.0) * pick(waves.level_factor), level[1 - k], other[1 + k]);
        }
      }
      for (std::size_t c = 0; c < 6; ++c) {
        Cx<Wide> sum = complex_zero<Wide>();
        for (std::size_t axis = 0; axis < 3; ++axis) {
          sum = mul_add(harmonics.axes()[axis][c % 3], fields[c / 3 * 3 + axis], sum);
        }
        sum = c < 3 ? times_i(sum) : sum;
        for (std::size_t lane = 0; lane < used; ++lane) {
          found_.fields[((first + lane) * depth_count_ + index) * sets_ + set][c] +=
              Complex(lane_value(sum.re, lane), lane_value(sum.im, lane));
        }
      }
    }
    add_errors(harmonics, depth, first, index, count, pick);
  }

  template <class Pick>
  void add_errors(const Harmonics& harmonics, const Depth& depth, std::size_t first,
                  std::size_t index, std::size_t count, const Pick& pick) {
    const Spectrum& spectrum = *harmonics.spectrum();
    // A sum that a window has ended leaves nothing, and each current's own end is in its doubts.
    const double rest = count < harmonics.count() ? terms_left(spectrum, job_.effort, count) : 0;
    const double plain = recurrence_roundings(spectrum.degrees[count - 1], phases_);
    std::array<Wide, 2> truncation{0.0, 0.0};
    std::array<Wide, 2> rounding{0.0, 0.0};
    for (std::size_t family = 0; family < 2; ++family) {
      const std::span<const HarmonicSize> sizes = harmonics.sizes(family);
      std::array<Wide, 4> sums{0.0, 0.0, 0.0, 0.0};
      for (std::size_t i = 0; i < count; ++i) {
        const FamilyWave<Wide>& wave = depth.waves.terms[i][family];
        const Wide left_out = i + 1 == count
                                  ? mul_add(sizes[i].whole, Wide(rest), sizes[i].left_out)
                                  : sizes[i].left_out;
        const Wide rounded = sizes[i].whole * (plain + harmonics.emitted()[family].roundings[i] +
                                               (*depth.received)[family].roundings[i]);
        const Wide charged = pick(wave.charged_size);
        const Wide level = pick(wave.level_size);
        sums = {mul_add(charged, left_out, sums[0]), mul_add(level, left_out, sums[1]),
                mul_add(charged, rounded, sums[2]), mul_add(level, rounded, sums[3])};
      }
      for (std::size_t k = 0; k < 2; ++k) {
        truncation[k ^ family] = truncation[k ^ family] + sums[k];
        rounding[k ^ family] = rounding[k ^ family] + sums[2 + k];
      }
    }
    for (std::size_t lane = 0; lane < std::min(lanes, job_.directions.size() - first); ++lane) {
      SeriesErrors& errors = found_.errors[(first + lane) * depth_count_ + index];
      for (std::size_t field = 0; field < 2; ++field) {
        errors.truncation[field] += lane_value(truncation[field], lane);
        errors.rounding[field] += roundoff * lane_value(rounding[field], lane);
      }
    }
  }

  const Spectra& spectra_;
  const ColumnJob& job_;
  Channel channel_;
  std::size_t sets_;
  ColumnFields& found_;
  std::vector<Depth> depths_;
  std::size_t depth_count_ = 0;
  double phases_ = 0;
};

void add_columns(const Spectra& spectra, const ColumnJob& job, Channel channel,
                 ColumnFields& found) {
  ColumnSeries(spectra, job, channel, found).add();
}

/// Adds what some places of one channel give to its products with another. A current's amplitude is
/// the sum of its own harmonics, so a product is the one's wave as the other's currents take it.
void add_overlaps(const Spectra& spectra, const SeriesEffort& effort, double last, Channel row,
                  Channel column, std::array<std::size_t, 2> places,
                  std::span<ComplexMatrix> products) {
  const CurrentGroup& group = *row.group;
  const auto directions = std::span(group.directions).subspan(places[0], places[1] - places[0]);
  Harmonics harmonics(spectra, column, effort, last, directions, false);
  const Spectrum& spectrum = *harmonics.spectrum();
  const auto emitted = spectrum.emitted(group.region, row.side);
  const std::size_t sets = group.sets();
  Waves<Wide> waves;
  for (std::size_t first = 0; first < directions.size(); first += lanes) {
    check_for_cancelling();
    const Radii radii(group.region, std::span(group.radii).first(places[1]), places[0] + first);
    std::array<bool, lanes> is_far;
    std::ranges::transform(radii.values, is_far.begin(),
                           [&](double own) { return spectrum.body.is_far(own); });
    harmonics.find(first, is_far);
    waves.find(spectrum, *emitted, radii, harmonics.count());
    for (std::size_t set = 0; set < sets; ++set) {
      const LocalMoment moment = local_moment(group, harmonics.axes(), [&](std::size_t lane) {
        return first + lane < directions.size()
                   ? group.moments[(places[0] + first + lane) * sets + set]
                   : CurrentGroup::Moment();
      });
      for (std::size_t k = 0; k < 2 * harmonics.count(); ++k) {
        const Harmonic own = amplitudes_of(spectrum, group, waves, moment, k / 2, k % 2);
        for (std::size_t other = 0; other < sets; ++other) {
          const Harmonic& wave = harmonics.of(other, k % 2)[k / 2];
          const Cx<Wide> sum = mul_add(conj(own.plain), wave.plain,
                                       mul_add(conj(own.gradient[0]), wave.gradient[0],
                                               conj(own.gradient[1]) * wave.gradient[1]));
          products[k](static_cast<Eigen::Index>(set), static_cast<Eigen::Index>(other)) +=
              sum_of_lanes(sum);
        }
      }
    }
  }
}

/// By degree, family and set, without the weight (2 l + 1) / (4 pi).
std::vector<double> gross_amplitudes(const Spectrum& spectrum, Channel channel, std::size_t count) {
  const CurrentGroup& group = *channel.group;
  const std::size_t sets = group.sets();
  const auto emitted = spectrum.emitted(group.region, channel.side);
  std::vector<double> sizes(2 * count * sets);
  Waves<Wide> waves;
  for (std::size_t place = 0; place < group.radii.size(); ++place) {
    if (place % lanes == 0) {
      waves.find(spectrum, *emitted, Radii(group.region, group.radii, place), count);
    }
    for (std::size_t set = 0; set < sets; ++set) {
      const MomentSize moment(std::span(group.moments).subspan(place * sets + set, 1));
      for (std::size_t k = 0; k < 2 * count; ++k) {
        sizes[k * sets + set] +=
            amplitude_size(spectrum, group, waves, place % lanes, moment, k / 2, k % 2);
      }
    }
  }
  return sizes;
}

}  // namespace creepwave::sphere::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave::sphere {

HWY_EXPORT(add_columns);
HWY_EXPORT(add_overlaps);
HWY_EXPORT(gross_amplitudes);

ColumnFields sum_columns(const Spectra& spectra, const ColumnJob& job) {
  std::size_t depths = 0;
  for (const Ends& ends : job.depths) {
    depths += job.has_own_radii ? 1 : ends.radii.size();
  }
  ColumnFields found;
  found.errors.resize(job.directions.size() * depths);
  found.fields.resize(found.errors.size() * job.groups.front().sets());
  for (const CurrentGroup& group : job.groups) {
    for (const Side side : {Side::inward, Side::outward}) {
      HWY_DYNAMIC_DISPATCH(add_columns)(spectra, job, {&group, side}, found);
    }
  }
  return found;
}

Overlaps overlaps_of(const Spectra& spectra, std::span<const Channel> channels,
                     const SeriesEffort& effort, int threads) {
  constexpr std::size_t most_jobs = 16;
  constexpr std::size_t least_places = 32;
  double last = 0;
  for (const Channel& own : channels) {
    last =
        std::max(last, effort.last_between(spectra.body, own.group->shell(), own.group->shell()));
  }
  Overlaps found;
  found.count = effort.rule().count_to(spectra.body, last);
  found.spectrum = spectra.holding(effort.rule(found.count));
  if (!found.spectrum) {
    return found;
  }
  const auto sets = static_cast<Eigen::Index>(channels.front().group->sets());
  const Eigen::Index size = sets * std::ssize(channels);
  found.products.assign(2 * found.count, ComplexMatrix::Zero(size, size));
  found.sizes.resize(2 * found.count * static_cast<std::size_t>(size));
  for (Eigen::Index row = 0; row < std::ssize(channels); ++row) {
    const Channel own = channels[static_cast<std::size_t>(row)];
    const std::size_t places = own.group->radii.size();
    const std::size_t jobs = std::clamp<std::size_t>(places / least_places, 1, most_jobs);
    for (Eigen::Index column = 0; column <= row; ++column) {
      std::vector parts(
          jobs, std::vector<ComplexMatrix>(2 * found.count, ComplexMatrix::Zero(sets, sets)));
      for_each_job(jobs, threads, [&](std::size_t job) {
        HWY_DYNAMIC_DISPATCH(add_overlaps)
        (spectra, effort, last, own, channels[static_cast<std::size_t>(column)],
         {places * job / jobs, places * (job + 1) / jobs}, parts[job]);
      });
      for (std::size_t k = 0; k < found.products.size(); ++k) {
        auto block = found.products[k].block(sets * row, sets * column, sets, sets);
        for (const std::vector<ComplexMatrix>& part : parts) {
          block += part[k];
        }
        if (column < row) {
          found.products[k].block(sets * column, sets * row, sets, sets) = block.adjoint();
        }
      }
    }
    const std::vector<double> gross =
        HWY_DYNAMIC_DISPATCH(gross_amplitudes)(*found.spectrum, own, found.count);
    for (std::size_t n = 0; n < gross.size(); ++n) {
      const std::size_t k = n / static_cast<std::size_t>(sets);
      const double weight =
          (2 * found.spectrum->degrees[k / 2] + 1) * found.spectrum->weights[k / 2] / (4 * pi);
      found.sizes[k * static_cast<std::size_t>(size) + static_cast<std::size_t>(sets * row) +
                  n % static_cast<std::size_t>(sets)] = std::sqrt(weight) * gross[n];
    }
  }
  return found;
}

}  // namespace creepwave::sphere
#endif
