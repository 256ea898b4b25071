// The elements share one series in doubles. Where that keeps too few digits, as in the deep shadow,
// each has its own methods.

#include "bodies/sphere/spread_fields.hpp"

#include <numeric>

#include "numeric/constants.hpp"
#include "numeric/dual.hpp"
#include "numeric/parallel.hpp"

namespace creepwave::sphere {
namespace {

/// Without the factor exp(i k0 r) / (k0 r), for an element in the air.
std::array<ComplexVector, 2> far_wave(const Element& element, Vector3 ray, double wavenumber) {
  const Complex wave = std::polar(
      1 / (4 * pi), pi / 2 - wavenumber * element.site.radius * dot(ray, element.site.direction));
  const auto times_wave = [&](Vector3 own) {
    return ComplexVector{own.x * wave, own.y * wave, own.z * wave};
  };
  const Vector3 other = cross(ray, element.moment);
  const ComplexVector own = times_wave(cross(other, ray));
  return element.kind == DipoleKind::electric ? std::array{own, times_wave(other)}
                                              : std::array{times_wave(-1 * other), own};
}

class SpreadField {
 public:
  SpreadField(const DipoleSolver& solver, const DrivenCurrents& currents, double tolerance)
      : solver_(solver),
        body_(solver.spectra.body),
        currents_(currents),
        tolerance_(tolerance),
        elements_(elements_of(body_, currents.set())) {
    const DrivenCurrents& own = currents.split ? *currents.split : currents;
    const std::array sets{own.moments, own.change};
    groups_ =
        groups_of(body_, std::array{own.set()}, std::span(sets).first(own.change.empty() ? 1 : 2));
    const auto [net, gross] = strength_of(currents.elements, currents.moments, body_.wavenumber);
    share_left_ = std::clamp(net / gross, 1e-12, 1.0);
  }

  /// The `chosen` sites lie in one region.
  void find(std::span<const Site> sites, std::vector<std::size_t> chosen,
            std::span<PointField> found) const {
    constexpr int most_attempts = 3;
    double log_accuracy = 5 - std::log(tolerance_ * (currents_.split ? 1 : share_left_));
    std::vector<std::size_t> rounded;
    for (int attempt = 1; !chosen.empty(); ++attempt) {
      const SeriesEffort effort = SeriesEffort::of(log_accuracy);
      const std::vector<SeriesErrors> errors = sum_series(sites, chosen, effort, found);
      std::vector<std::size_t> again;
      for (std::size_t k = 0; k < chosen.size(); ++k) {
        const PointField& field = found[chosen[k]];
        if (const double excess = excess_of(field, field.errors); !(excess <= 1)) {
          const bool lacks_terms = attempt < most_attempts && !effort.is_at_limit() &&
                                   excess_of(field, errors[k].rounding) < 0.5;
          (lacks_terms ? again : rounded).push_back(chosen[k]);
          log_accuracy =
              std::max(log_accuracy, effort.log_accuracy + 1 +
                                         (lacks_terms ? std::min(15.0, std::log(excess)) : 0));
        }
      }
      chosen = std::move(again);
    }
    sum_dipoles(sites, rounded, found);
  }

 private:
  [[nodiscard]] double excess_of(const PointField& field, std::array<double, 2> errors) const {
    const std::array sizes{norm_of(field.value, 0), norm_of(field.value, 1)};
    double worst = 0;
    for (std::size_t k = 0; k < 2; ++k) {
      worst = std::max(worst, or_unknown(errors[k] / std::max({sizes[k] - field.errors[k],
                                                               lesser_field_share * sizes[1 - k],
                                                               field.floor, 1e-200})));
    }
    return worst / tolerance_;
  }

  std::vector<SeriesErrors> sum_series(std::span<const Site> sites,
                                       std::span<const std::size_t> chosen,
                                       const SeriesEffort& effort,
                                       std::span<PointField> found) const {
    std::vector<double> radii;
    std::vector<Vector3> directions;
    for (const std::size_t p : chosen) {
      radii.push_back(sites[p].radius);
      directions.push_back(sites[p].direction);
    }
    const Ends depth{sites[chosen.front()].region, radii};
    ColumnFields sums =
        sum_columns(solver_.spectra, {groups_, directions, {&depth, 1}, true, effort});
    const std::size_t sets = groups_.front().sets();
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      PointField& field = found[chosen[k]];
      field.value = sums.fields[k * sets];
      field.change = sets > 1 ? sums.fields[k * sets + 1] : FieldComponents();
      if (depth.region == groups_.front().region) {
        add_own_waves(sites[chosen[k]], field, sums.errors[k]);
      }
      field.errors = {sums.errors[k].whole(0), sums.errors[k].whole(1)};
    }
    return std::move(sums.errors);
  }

  void add_wave_of(std::size_t element, const std::array<ComplexVector, 2>& wave,
                   PointField& field) const {
    for (std::size_t c = 0; c < 6; ++c) {
      field.value[c] += times(currents_.moments[element], wave[c / 3][c % 3]);
      field.change[c] +=
          currents_.change.empty() ? 0 : times(currents_.change[element], wave[c / 3][c % 3]);
    }
  }

  void add_own_waves(const Site& site, PointField& field, SeriesErrors& errors) const {
    const Medium& medium = body_.media[site.region];
    const double k = body_.wavenumber;
    for (std::size_t n = 0; n < elements_.size(); ++n) {
      const Element& own = elements_[n];
      const bool is_far = std::isinf(site.radius);
      const Vector3 ray =
          is_far ? site.direction
                 : k * (site.radius * site.direction - own.site.radius * own.site.direction);
      const auto wave =
          is_far ? far_wave(own, ray, k) : point_wave(medium, own.kind, own.moment, ray);
      add_wave_of(n, wave, field);
      // The places round, which turns the phase and moves the near field.
      const double reach = k * (own.site.radius + (is_far ? 0 : site.radius));
      const double share = roundoff * modulus(currents_.moments[n]) *
                           (8 + 2 * reach * (modulus(medium.index) + 3 / length_of(ray)));
      for (std::size_t which = 0; which < 2; ++which) {
        errors.rounding[which] +=
            share *
            std::sqrt(norm_of(wave[which][0]) + norm_of(wave[which][1]) + norm_of(wave[which][2]));
      }
    }
  }

  void sum_dipoles(std::span<const Site> sites, std::span<const std::size_t> chosen,
                   std::span<PointField> found) const {
    std::vector<PointField> sums(chosen.size());
    std::vector<DipoleRequest> requests(chosen.size());
    std::vector<DipoleResult> results(chosen.size());
    for (std::size_t n = 0; n < elements_.size() && !chosen.empty(); ++n) {
      for (std::size_t k = 0; k < chosen.size(); ++k) {
        requests[k] = {&elements_[n],
                       {DipoleKind::electric, sites[chosen[k]], {}},
                       DipoleRequest::Aim::larger_norm,
                       std::max(1e-12, 0.3 * tolerance_ * share_left_),
                       found[chosen[k]].floor};
      }
      solver_.solve_alike(requests, results);
      for (std::size_t k = 0; k < chosen.size(); ++k) {
        add_wave_of(n, results[k].fields, sums[k]);
        for (std::size_t which = 0; which < 2; ++which) {
          sums[k].errors[which] += modulus(currents_.moments[n]) * results[k].errors[which];
        }
        sums[k].method = results[k].method;
      }
    }
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      PointField& field = found[chosen[k]];
      sums[k].floor = field.floor;
      if (!(field.errors[0] + field.errors[1] <= sums[k].errors[0] + sums[k].errors[1])) {
        field = sums[k];
      }
    }
  }

  const DipoleSolver& solver_;
  const TunedSphere& body_;
  const DrivenCurrents& currents_;
  double tolerance_;
  std::vector<Element> elements_;
  std::vector<CurrentGroup> groups_;
  /// What the elements' fields leave of one another, far off.
  double share_left_;
};

}  // namespace

std::vector<PointField> spread_fields(const DipoleSolver& solver, const DrivenCurrents& currents,
                                      std::span<const Site> sites, std::span<const double> floors,
                                      double tolerance, int threads) {
  const SpreadField field(solver, currents, tolerance);
  std::vector<PointField> found(sites.size());
  for (std::size_t p = 0; p < sites.size(); ++p) {
    found[p].floor = floors[p];
  }
  for_each_shell(solver.spectra.body, sites, 64, threads, [&](std::span<const std::size_t> chosen) {
    field.find(sites, {chosen.begin(), chosen.end()}, found);
  });
  return found;
}

}  // namespace creepwave::sphere
