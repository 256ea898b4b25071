// Maps the fields, finds the peaks, and raises whichever effort misses its share of the tolerance.

#include <set>

#include "bodies/sphere/dose/peaks.hpp"
#include "bodies/sphere/response.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace creepwave::sphere {
namespace {

/// The worst errors, over their shares of the tolerance.
struct Excess {
  double currents = 0;
  double series = 0;
  double rule = 0;
  double cells = 0;
  double panels = 0;
  std::set<std::size_t> patches;
};

/// For quantities that are all of cubes, or all of squares.
class ExposureSolver {
 public:
  ExposureSolver(const SphereResponse& response, const AveragingJob& job,
                 std::vector<ExposureQuantity> quantities)
      : response_(response),
        job_(job),
        quantities_(std::move(quantities)),
        drive_tolerance_(0.3 * job.tolerance),
        effort_{7 - std::log(job.tolerance), 1 - std::log(job.tolerance),
                std::min(0.03, 10 * job.tolerance),
                usual_side(job.tissue, std::ranges::min(quantities_)), response.threads()},
        nodes_(static_cast<std::size_t>(2 - std::log(job.tolerance) / 2)),
        fineness_(1 - std::log(job.tolerance) / 2) {}

  Averages solve(std::span<const Point3> places) {
    constexpr int most_refinements = 7;
    for (int refinements = 0;; ++refinements) {
      prepare();
      Excess excess;
      Averages found;
      for (const ExposureQuantity quantity : quantities_) {
        const Means means(*map_, std::span<const NearCells, 2>(cells_), quantity, nodes_);
        found.peaks.push_back(peak_of(means, quantity, excess));
        if (found.peaks.size() == 1) {
          found.values = values_at(means, places, found.peaks.front().value, excess);
        }
      }
      if (refinements == most_refinements || !raise_effort(excess)) {
        return found;
      }
    }
  }

 private:
  /// Round an implant the search is slow, and its hills are flat.
  [[nodiscard]] double search_share() const {
    return cells_.front().samples().errors.size() > 0 ? 0.3 : 0.08;
  }

  void prepare() {
    if (!scene_) {
      scene_ = std::make_unique<const Scene>(response_.spectra(), job_.tissue,
                                             is_incident(quantities_.front()),
                                             job_.drive(std::max(1e-12, drive_tolerance_)));
    }
    if (!map_) {
      map_ = std::make_unique<FieldMap>(*scene_, cube_mass(quantities_.front()) == 0, effort_);
    }
    if (cells_.empty()) {
      for (const double share : {0.7, 1.0}) {
        cells_.emplace_back(*map_, share * fineness_, response_.threads());
      }
    }
  }

  /// Returns the error relative to `size`.
  double count(const Measure& mean, double size, Excess& excess) const {
    const double error = mean.error();
    const double allowed = (1 - search_share()) * job_.tolerance * size;
    if (error > allowed) {
      excess.currents = std::max(excess.currents, mean.of_currents / (0.5 * allowed));
      excess.series = std::max(excess.series, mean.of_series / (0.08 * allowed));
      excess.rule = std::max(excess.rule, mean.of_rule / (0.12 * allowed));
      excess.cells = std::max(excess.cells, mean.of_cells / (0.3 * allowed));
      excess.panels = std::max(excess.panels, mean.of_panels / (0.12 * allowed));
      double whole = 0;
      double most = 0;
      for (const auto& [patch, own] : mean.of_patches) {
        whole += own;
        most = std::max(most, own);
      }
      for (const auto& [patch, own] : mean.of_patches) {
        if (whole > 0.18 * allowed && own > most / 6) {
          excess.patches.insert(patch);
        }
      }
    }
    return error == 0 ? 0 : or_unknown(error / size);
  }

  ExposurePeak peak_of(const Means& means, ExposureQuantity quantity, Excess& excess) const {
    const std::vector<Stance> stances =
        search_peaks(means, search_share() * job_.tolerance, response_.threads());
    const Point3 antenna = scene_->emitters.front().place;
    if (stances.empty()) {
      return {0, response_.shape().at_radius(antenna, job_.tissue.surface()), means.usual_side(),
              map_->panels().empty() ? 0 : HUGE_VAL};
    }
    std::vector<Measure> peaks(stances.size());
    for_each_job(peaks.size(), response_.threads(),
                 [&](std::size_t k) { peaks[k] = means.measure(stances[k]); });
    const Measure& best = *std::ranges::max_element(peaks, {}, &Measure::value);
    double error = 0;
    for (const Measure& peak : peaks) {
      if (!(peak.value + peak.error() < best.value)) {
        error = std::max(error, count(peak, best.value, excess));
      }
    }
    if (scene_->drives > 1) {
      job_.take_weights(quantity, best.drive);
    }
    return {best.value, as_point(best.stance.radius * best.stance.axes()[0], antenna.phi),
            best.side, error + search_share() * job_.tolerance};
  }

  std::vector<ExposureValue> values_at(const Means& means, std::span<const Point3> places,
                                       double peak, Excess& excess) const {
    constexpr std::size_t block = 1024;  // bounds the memory
    std::vector<ExposureValue> values;
    for (std::size_t first = 0; first < places.size(); first += block) {
      std::vector<Measure> own(std::min(block, places.size() - first));
      for_each_job(own.size(), response_.threads(), [&](std::size_t k) {
        const auto [rho, phi, z] = places[first + k];
        own[k] = means.measure({std::hypot(rho, z), phi, std::atan2(z, rho)});
      });
      for (const Measure& mean : own) {
        values.push_back(
            mean.side == 0
                ? ExposureValue{NAN, HUGE_VAL}
                : ExposureValue{mean.value, count(mean, std::max(mean.value, peak / 10), excess)});
      }
    }
    return values;
  }

  /// False if nothing more can be done.
  bool raise_effort(const Excess& excess) {
    constexpr std::size_t most_nodes = 24;
    constexpr double most_fineness = 13;
    bool is_raised = false;
    const auto raises = [&](double own, bool can_rise) {
      is_raised = is_raised || (own > 1 && can_rise);
      return own > 1 && can_rise;
    };
    if (raises(excess.rule, nodes_ < most_nodes)) {
      nodes_ += (nodes_ + 1) / 2;
    }
    if (raises(excess.cells, fineness_ < most_fineness)) {
      fineness_ =
          std::min(most_fineness, fineness_ * std::clamp(1.1 * std::sqrt(excess.cells), 1.25, 1.8));
      cells_.clear();
    }
    if (raises(excess.series, effort_.log_accuracy < most_log_accuracy)) {
      effort_.log_accuracy += std::min(8.0, 1 + std::log(excess.series));
      map_.reset();
    }
    if (raises(excess.panels, true)) {
      effort_.panel_log_accuracy += std::min(4.0, 1 + std::log(excess.panels));
      map_.reset();
    }
    // Currents that a tighter tolerance did not mend are at their limit.
    if (raises(excess.currents,
               drive_tolerance_ > 1e-12 && excess.currents < 0.9 * last_of_currents_)) {
      last_of_currents_ = excess.currents;
      drive_tolerance_ /= std::min(2 * excess.currents, 100.0);
      map_.reset();
      scene_.reset();
    }
    if (!map_) {
      cells_.clear();
      effort_.roughness /= excess.patches.empty() ? 1 : 3;
    } else if (!excess.patches.empty()) {
      is_raised =
          map_->split(std::vector(excess.patches.begin(), excess.patches.end())) || is_raised;
    }
    return is_raised;
  }

  const SphereResponse& response_;
  const AveragingJob& job_;
  std::vector<ExposureQuantity> quantities_;
  double drive_tolerance_;
  double last_of_currents_ = HUGE_VAL;
  FieldMap::Effort effort_;
  std::size_t nodes_;
  double fineness_;
  std::unique_ptr<const Scene> scene_;
  std::unique_ptr<FieldMap> map_;
  /// Rough, and then fine.
  std::vector<NearCells> cells_;
};

}  // namespace

Averages SphereResponse::average(const AveragingJob& job) const {
  return average_by_kind(
      job, [&](std::vector<ExposureQuantity> quantities, std::span<const Point3> places) {
        return ExposureSolver(*this, job, std::move(quantities)).solve(places);
      });
}

}  // namespace creepwave::sphere
