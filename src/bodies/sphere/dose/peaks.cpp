// No mean is much above the highest mean along the radius that it covers. So columns are tried by
// that, from the highest down, until none could beat the best. The best few are then climbed.

#include "bodies/sphere/dose/peaks.hpp"

#include "numeric/constants.hpp"
#include "numeric/gauss_rule.hpp"
#include "numeric/parallel.hpp"

namespace creepwave::sphere {
namespace {

struct Trial {
  Vector3 position;
  double value;
};

Stance stance_at(Vector3 position) {
  return {length_of(position), std::atan2(position.y, position.x),
          std::atan2(position.z, std::hypot(position.x, position.y))};
}

/// A column's power and mass above each of some radii, which fall.
class ColumnSums {
 public:
  explicit ColumnSums(const FieldMap& map) {
    for (const Panel& panel : map.panels()) {
      const std::vector<double>& weights = gauss_rule(panel.radii.size()).weights;
      double top = panel.high;
      for (std::size_t k = weights.size(); k-- > 0;) {
        const double width = weights[k] * (panel.high - panel.low) / 2;
        slices_.push_back({top, top - width});
        top -= width;
      }
    }
  }

  /// What each slice, from the outside in, weighs in the power between two radii.
  [[nodiscard]] Eigen::VectorXd widths(double high, double low) const {
    Eigen::VectorXd found(std::ssize(slices_));
    std::ranges::transform(slices_, found.begin(), [&](const std::array<double, 2>& own) {
      return std::max(0.0, std::min(high, own[0]) - std::max(low, own[1]));
    });
    return found;
  }

 private:
  /// The outer and the inner radius that each node stands for.
  std::vector<std::array<double, 2>> slices_;
};

/// Where the mean along a radius has a peak, and at the antennas in tissue.
std::vector<Trial> starts_of(const Means& means) {
  const FieldMap& map = means.map();
  const Tissue& tissue = map.scene().tissue;
  const double side = means.usual_side();
  std::vector<double> faces{tissue.surface()};
  RealMatrix filters = RealMatrix::Ones(1, 1);
  if (!map.is_surface()) {
    while (faces.back() - side / 3 > std::max(map.panels().back().low, side / 3)) {
      faces.push_back(faces.back() - side / 3);
    }
    const ColumnSums sums(map);
    filters.resize(sums.widths(0, 0).size(), std::ssize(faces));
    for (std::size_t k = 0; k < faces.size(); ++k) {
      const double depth = std::min({side, faces[k], faces[k] - tissue.bottom()});
      filters.col(static_cast<Eigen::Index>(k)) =
          sums.widths(faces[k], faces[k] - side) / (depth * tissue.least_density());
    }
  }
  std::vector<Trial> starts;
  for (std::size_t patch = 0; patch < map.patches().size(); ++patch) {
    if (!map.patches().is_whole(patch)) {
      continue;
    }
    RealMatrix densities(patch_columns, filters.rows());
    Eigen::Index first = 0;
    for (std::size_t p = 0; p < map.panels().size(); ++p) {
      const auto nodes = std::ssize(map.panels()[p].radii);
      densities.middleCols(first, nodes) =
          map.block(patch, p).samples.trace().reshaped(patch_columns, nodes).rowwise().reverse();
      first += nodes;
    }
    // Some drives' flow may be outward where the best is inward.
    const RealMatrix values = real_product(densities.cwiseAbs(), filters);
    const std::vector<Vector3> directions = map.patches().columns(patch);
    for (Eigen::Index k = 0; k < values.size(); ++k) {
      const Eigen::Index column = k % values.rows();
      const Eigen::Index face = k / values.rows();
      if (values(k) >= values(column, std::max<Eigen::Index>(face - 1, 0)) &&
          values(k) >= values(column, std::min(face + 1, values.cols() - 1))) {
        starts.push_back(
            {faces[static_cast<std::size_t>(face)] * directions[static_cast<std::size_t>(column)],
             values(k)});
      }
    }
  }
  for (const Feature& feature : map.scene().features) {
    if (const double radius = length_of(feature.position); feature.reach > 0) {
      starts.push_back(
          {std::min(tissue.surface(), radius + side / 2) / radius * feature.position, HUGE_VAL});
    }
  }
  std::ranges::stable_sort(starts, std::greater(), &Trial::value);
  return starts;
}

bool is_near_any(std::span<const Trial> trials, Vector3 position, double distance) {
  return std::ranges::any_of(trials, [&](const Trial& own) {
    const Vector3 gap = own.position - position;
    return dot(gap, gap) < distance * distance;
  });
}

/// Rough means at those that lie apart and could be the highest, from the highest down.
std::vector<Trial> scan(const Means& means, int threads) {
  constexpr std::size_t most_trials = 4000;
  constexpr std::size_t batch = 16;
  std::vector<Trial> trials;
  double best = 0;
  std::size_t done = 0;
  const auto try_new = [&] {
    for_each_job(trials.size() - done, threads, [&](std::size_t k) {
      trials[done + k].value = means.at(stance_at(trials[done + k].position), true);
    });
    for (; done < trials.size(); ++done) {
      best = std::max(best, trials[done].value);
    }
  };
  for (const Trial& start : starts_of(means)) {
    if (start.value < 0.8 * best || trials.size() == most_trials) {
      break;
    }
    if (!is_near_any(trials, start.position, means.usual_side() / 3)) {
      trials.push_back(start);
    }
    if (trials.size() == done + batch) {
      try_new();
    }
  }
  try_new();
  std::ranges::stable_sort(trials, std::greater(), &Trial::value);
  return trials;
}

/// Nelder and Mead's simplex, along the first `axes` of east, north and down. It starts `step`
/// sides wide, and ends when its values agree to `slack`.
std::pair<Stance, double> climb(const Means& means, Stance start, std::size_t axes, bool is_rough,
                                double step, double slack) {
  constexpr int most_steps = 300;
  const double side = means.usual_side();
  const double surface = means.map().scene().tissue.surface();
  const double angle = side / std::max(start.radius, side);
  // Near a pole the longitude turns the cube more than it moves it.
  const double turn = angle / std::max(std::abs(std::cos(start.latitude)), angle / 2);
  const auto moved = [&](Vector3 by) {
    return Stance{std::clamp(start.radius - side * by.z, 0.0, surface),
                  start.longitude + turn * by.x, start.latitude + angle * by.y};
  };
  const auto tried = [&](Vector3 by) { return Trial{by, means.at(moved(by), is_rough)}; };
  std::vector<Trial> simplex{tried({})};
  for (std::size_t axis = 0; axis < axes; ++axis) {
    simplex.push_back(tried({axis == 0 ? step : 0, axis == 1 ? step : 0, axis == 2 ? step : 0}));
  }
  for (int count = 0, quiet = 0; count < most_steps && quiet < 3; ++count) {
    std::ranges::stable_sort(simplex, std::greater(), &Trial::value);
    Trial& worst = simplex.back();
    // Corners that straddle a top may agree by chance, so they must do so for some steps.
    quiet = simplex.front().value - worst.value <= slack * simplex.front().value ? quiet + 1 : 0;
    Vector3 middle;
    for (std::size_t k = 0; k < axes; ++k) {
      middle = middle + (1 / static_cast<double>(axes)) * simplex[k].position;
    }
    const auto along_line = [&](double share) {
      return tried(middle + share * (middle - worst.position));
    };
    Trial next = along_line(1);
    if (next.value > simplex.front().value) {
      next = std::ranges::max(next, along_line(2), {}, &Trial::value);
    } else if (!(next.value > simplex[axes - 1].value)) {
      next = std::ranges::max(next, along_line(next.value > worst.value ? 0.5 : -0.5), {},
                              &Trial::value);
    }
    if (next.value > worst.value) {
      worst = next;
      continue;
    }
    for (std::size_t k = 1; k <= axes; ++k) {
      simplex[k] = tried(0.5 * (simplex[0].position + simplex[k].position));
    }
  }
  const Trial best = std::ranges::max(simplex, {}, &Trial::value);
  return {moved(best.position), best.value};
}

/// Most peaks are on the surface, where the depth need not be searched.
std::pair<Stance, double> climb_hill(const Means& means, Stance start, bool is_rough, double step,
                                     double slack) {
  const double surface = means.map().scene().tissue.surface();
  if (start.radius >= surface * (1 - 1e-9)) {
    const auto [top, value] = climb(means, start, 2, is_rough, step, slack);
    if (means.map().is_surface() ||
        means.at({surface - step * means.usual_side() / 4, top.longitude, top.latitude},
                 is_rough) <= value) {
      return {top, value};
    }
    start = top;
  }
  // A simplex may collapse on a ridge, so it starts once more.
  return climb(means, climb(means, start, 3, is_rough, step, slack).first, 3, is_rough, step / 2,
               slack);
}

}  // namespace

std::vector<Stance> search_peaks(const Means& means, double slack, int threads) {
  constexpr std::size_t most_hills = 12;
  const double side = means.usual_side();
  const std::vector<Trial> trials =
      means.map().panels().empty() ? std::vector<Trial>() : scan(means, threads);
  std::vector<std::pair<Stance, double>> hills;
  for (std::size_t k = 0; k < trials.size() && hills.size() < most_hills &&
                          trials[k].value > 0.7 * trials.front().value;
       ++k) {
    if (!is_near_any(std::span(trials).first(k), trials[k].position, 0.55 * side)) {
      Stance own = hills.emplace_back(stance_at(trials[k].position), 0).first;
      // Beside a pole, or the centre, a short move gives a cube any turn.
      for (int eighth = 1; eighth < 3 && own.radius * std::cos(own.latitude) < side; ++eighth) {
        own.longitude += pi / 6;
        hills.emplace_back(own, 0);
      }
    }
  }
  for_each_job(hills.size(), threads, [&](std::size_t k) {
    hills[k] = climb_hill(means, hills[k].first, true, 0.2, 1e-3);
  });
  std::ranges::stable_sort(hills, std::greater(), &std::pair<Stance, double>::second);
  std::vector<Trial> tops;
  std::vector<Stance> found;
  for (const auto& [stance, value] : hills) {
    const Vector3 position = stance.radius * stance.axes()[0];
    if (value > 0.96 * hills.front().second && (!is_near_any(tops, position, side / 8) ||
                                                stance.radius * std::cos(stance.latitude) < side)) {
      tops.push_back({position, value});
      found.push_back(stance);
    }
  }
  for_each_job(found.size(), threads, [&](std::size_t k) {
    found[k] = climb_hill(means, found[k], false, 0.05, slack / 3).first;
  });
  return found;
}

}  // namespace creepwave::sphere
