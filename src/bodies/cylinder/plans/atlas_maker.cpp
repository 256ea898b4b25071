// Only the patches' own errors enter a result. What is chosen here costs time alone, except that no
// patch may come near the source.

#include "bodies/cylinder/plans/atlas_maker.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "bodies/cylinder/plans/batch_survey.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

/// The tiles of one job: about a chunk's worth of samples.
constexpr std::size_t job_tiles = 24;

struct Candidate {
  Tile tile;
  /// The surveyed points in it.
  std::span<SurveyedCell> seen;
  double points;
  /// Whether its samples were left short of digits.
  bool is_rough = false;
};

using Halvings = std::array<int, 2>;

/// The indices of a patch's samples, in the order in which their radii first occur.
const std::vector<std::vector<std::size_t>>& samples_by_radius() {
  static const auto rings = [] {
    std::array<Observer, patch_samples> samples;
    place_samples({{{0, 1}, {0, 1}}}, samples);
    std::vector<std::vector<std::size_t>> found;
    for (std::size_t n = 0; n < patch_samples; ++n) {
      const auto ring = std::ranges::find(
          found, samples[n].rho, [&](const auto& any) { return samples[any.front()].rho; });
      (ring == found.end() ? found.emplace_back() : *ring).push_back(n);
    }
    return found;
  }();
  return rings;
}

class AtlasMaker {
 public:
  AtlasMaker(const PointSolver& sampler, const Options& options, BatchSurvey survey)
      : sampler_(sampler),
        problem_(sampler.problem()),
        options_(options),
        survey_(std::move(survey)),
        atlas_(sampler.frame().source_phi(), survey_.sheets) {}

  std::optional<Atlas> make() && {
    for (std::size_t sheet = 0; sheet < survey_.sheets.size(); ++sheet) {
      const std::span<SurveyedCell> seen = survey_.seen[sheet];
      offer({{sheet, {0, 0}, survey_.sheets[sheet].cells},
             seen,
             survey_.weight * static_cast<double>(seen.size())});
    }
    while (!next_.empty() && atlas_.size() + next_.size() <= Atlas::most_patches) {
      std::vector<Candidate> wave = std::exchange(next_, {});
      std::ranges::sort(wave, {}, [](const Candidate& candidate) {
        const Tile& tile = candidate.tile;
        return std::tuple(tile.sheet, tile.low[0], tile.high[0], tile.low[1]);
      });
      std::vector<PatchFit> fits(wave.size());
      for_each_job(
          (wave.size() + job_tiles - 1) / job_tiles, options_.threads, [&](std::size_t job) {
            const std::size_t first = job * job_tiles;
            const std::size_t count = std::min(job_tiles, wave.size() - first);
            fit(std::span(wave).subspan(first, count), std::span(fits).subspan(first, count),
                static_cast<double>(count) /
                    static_cast<double>(std::max(wave.size(), 2 * job_tiles)));
          });
      for (std::size_t k = 0; k < wave.size(); ++k) {
        settle(wave[k], fits[k]);
      }
    }
    return atlas_.size() > 0 ? std::optional(std::move(atlas_)) : std::nullopt;
  }

 private:
  /// A patch must hold this many points to repay its samples. These come in rings, which gain most
  /// inside the body.
  [[nodiscard]] double least_points(const Tile& tile) const {
    return atlas_.sheet(tile).region == 0 ? 160 : 70;
  }

  [[nodiscard]] std::array<Patch::Range, 2> ranges_of(const Tile& tile) const {
    const Sheet& sheet = atlas_.sheet(tile);
    std::array<Patch::Range, 2> ranges;
    for (std::size_t d = 0; d < 2; ++d) {
      const double half_cell = 0.5 / sheet.cells_per_unit[d];
      ranges[d] = {sheet.origin[d] + (tile.low[d] + tile.high[d]) * half_cell,
                   tile.span(d) * half_cell};
    }
    return ranges;
  }

  /// Queues a tile, or its parts if the source is too near. There a narrow peak could hide between
  /// the nodes; the source's images lie no nearer.
  void offer(const Candidate& candidate) {
    if (candidate.points < least_points(candidate.tile) / 2) {
      return;
    }
    if (problem_.site) {
      const auto [rho, angle] = ranges_of(candidate.tile);
      const double source = problem_.site->rho;
      const double nearest = std::clamp(source * std::cos(angle.centre - angle.half_width),
                                        rho.centre - rho.half_width, rho.centre + rho.half_width);
      const double distance =
          std::hypot(nearest - source, 2 * std::sqrt(std::abs(nearest) * source) *
                                           std::sin((angle.centre - angle.half_width) / 2));
      const Halvings halvings{distance < rho.half_width ? 1 : 0,
                              distance < nearest * angle.half_width / 2 ? 1 : 0};
      if (halvings != Halvings{}) {
        // The longer side first, so that slivers do not form.
        const double aspect = rho.half_width / (rho.centre * angle.half_width);
        split(candidate, {aspect < 0.25 ? 0 : halvings[0], aspect > 2 ? 0 : halvings[1]}, 1);
        return;
      }
    }
    next_.push_back(candidate);
  }

  /// Returns whether it did. `share` of the points stand to gain.
  bool split(const Candidate& candidate, Halvings halvings, double share) {
    std::vector<Candidate> parts{candidate};
    for (std::size_t d = 0; d < 2; ++d) {
      const std::uint32_t dense = atlas_.sheet(candidate.tile).dense_cells;
      for (int step = 0; step < halvings[d]; ++step) {
        for (std::size_t k = parts.size(); k-- > 0;) {
          // A dense tile is tried before it is halved.
          if (parts[k].tile.span(d) > (step == 0 ? 1 : std::max(dense, 1U))) {
            parts.push_back(halve(parts[k], d, dense));
          }
        }
      }
    }
    const auto occupied = static_cast<double>(
        std::ranges::count_if(parts, [](const Candidate& part) { return part.points > 0; }));
    if (parts.size() == 1 || share * candidate.points < occupied * least_points(candidate.tile)) {
      return false;
    }
    for (const Candidate& part : parts) {
      offer(part);
    }
    return true;
  }

  /// Leaves `whole` the lower part, and returns the upper.
  Candidate halve(Candidate& whole, std::size_t d, std::uint32_t dense) const {
    const std::uint32_t span = whole.tile.span(d);
    const std::uint32_t unit = span > dense ? std::max(dense, 1U) : 1;
    const std::uint32_t lower = (span + unit - 1) / unit / 2 * unit;
    Candidate upper = whole;
    const std::uint32_t cut = upper.tile.low[d] = whole.tile.high[d] = whole.tile.low[d] + lower;
    const std::span above(std::partition(whole.seen.begin(), whole.seen.end(),
                                         [&](SurveyedCell cell) { return cell[d] < cut; }),
                          whole.seen.end());
    // A few surveyed points say less of where the others lie than the area does.
    const double share = whole.seen.size() < 16 ? 1 - static_cast<double>(lower) / span
                                                : static_cast<double>(above.size()) /
                                                      static_cast<double>(whole.seen.size());
    upper.seen = above;
    whole.seen = whole.seen.first(whole.seen.size() - above.size());
    upper.points *= share;
    whole.points -= upper.points;
    return upper;
  }

  void settle(const Candidate& candidate, PatchFit& fit) {
    Halvings halvings{};
    for (std::size_t d = 0; d < 2; ++d) {
      // Halving gains up to 2^11 once the nodes follow the waves, and less before.
      halvings[d] = fit.excess[d] > 1e4 ? 2 : (fit.excess[d] > 1 ? 1 : 0);
      halvings[d] = halvings[d] > 0 && fit.hides_wave[d] ? 4 : halvings[d];
    }
    if (halvings == Halvings{}) {
      halvings = {1, 1};
    }
    if (candidate.is_rough && fit.servable < 0.97) {
      // Its noise says nothing of the waves, and finer tiles may get more digits.
      halvings = {1, 1};
      fit.servable = 1;
    }
    const bool refined = fit.served < 0.97 && fit.servable > 0.3 &&
                         split(candidate, halvings, fit.servable - fit.served);
    if (!refined && fit.served > 0.4) {
      atlas_.add(candidate.tile, std::move(fit.patch));
    }
  }

  [[nodiscard]] PatchRequest request_for(const Tile& tile) const {
    PatchRequest request{ranges_of(tile), {}, {}, options_.tolerance, options_.components};
    for (std::size_t d = 0; d < 2; ++d) {
      request.dense[d] = tile.span(d) <= atlas_.sheet(tile).dense_cells;
    }
    const auto [rho, angle] = request.ranges;
    const auto floor_at = [&, far = angle.centre + angle.half_width](double radius) {
      return sampler_.frame().floor({std::max(radius, 0.0), far, 0});
    };
    const double floor =
        std::min(floor_at(rho.centre - rho.half_width), floor_at(rho.centre + rho.half_width));
    request.floors = {floor, floor * modulus(problem_.flux_divisor(atlas_.sheet(tile).region))};
    return request;
  }

  void fit(std::span<Candidate> candidates, std::span<PatchFit> fits, double share) const {
    std::vector<PatchRequest> requests;
    std::vector<Location> places;
    std::array<Observer, patch_samples> samples;
    for (const Candidate& candidate : candidates) {
      place_samples(requests.emplace_back(request_for(candidate.tile)).ranges, samples);
      // Double-double is too dear for a tile that may yet be split, or has few points.
      const bool extend = requests.back().dense[0] && requests.back().dense[1] &&
                          candidate.points > 1.5 * patch_samples;
      for (const Observer& sample : samples) {
        places.push_back({atlas_.sheet(candidate.tile).region, sample.rho, sample.angle, extend});
      }
    }
    std::vector<UnitField> fields(places.size());
    std::vector<std::optional<Method>> methods(places.size());
    sampler_.sample(places, in_rings(candidates), share, fields, methods);
    for (std::size_t k = 0; k < candidates.size(); ++k) {
      fits[k] = fit_patch(requests[k], std::span(fields).subspan(k * patch_samples, patch_samples));
      const auto own = std::span(methods).subspan(k * patch_samples, patch_samples);
      fits[k].patch.method = own.back().value_or(Method::series);
      candidates[k].is_rough = std::ranges::count(own, std::optional<Method>()) > 0;
    }
  }

  /// The samples' indices, with those at one radius together.
  static std::vector<Index> in_rings(std::span<const Candidate> candidates) {
    std::vector<Index> order;
    order.reserve(candidates.size() * patch_samples);
    for (std::size_t first = 0, end = 0; first < candidates.size(); first = end) {
      const auto strip = [&](std::size_t k) {
        const Tile& tile = candidates[k].tile;
        return std::tuple(tile.sheet, tile.low[0], tile.high[0]);
      };
      while (end < candidates.size() && strip(end) == strip(first)) {
        ++end;
      }
      for (const std::vector<std::size_t>& ring : samples_by_radius()) {
        for (std::size_t k = first; k < end; ++k) {
          for (const std::size_t n : ring) {
            order.push_back(static_cast<Index>(k * patch_samples + n));
          }
        }
      }
    }
    return order;
  }

  const PointSolver& sampler_;
  const Problem& problem_;
  const Options& options_;
  BatchSurvey survey_;
  Atlas atlas_;
  std::vector<Candidate> next_;
};

}  // namespace

bool may_repay_atlas(const Options& options, std::size_t points) {
  // Below this tolerance the rounding of the samples would leave most patches short of it.
  return options.method == Method::automatic && options.tolerance >= 1e-9 && points > 8192;
}

Options sampling_options(Options options) {
  // A patch multiplies their error by 6.4, and holds values well below its largest.
  options.tolerance = std::min(options.tolerance, 1e-4) / 60;
  return options;
}

std::optional<Atlas> make_atlas(const PointSolver& sampler, const Options& options,
                                std::size_t points,
                                const std::function<Point(std::size_t)>& point_at) {
  return AtlasMaker(sampler, options, survey_batch(sampler, options.threads, points, point_at))
      .make();
}

}  // namespace creepwave
