// An antenna's field at the many points of a map. Its currents drive one set of modes together, and
// points on a grid or in a section share the sums over those.

#include <algorithm>
#include <map>
#include <numeric>

#include "bodies/cylinder/methods/quadrature/enclosing_grid.hpp"
#include "bodies/cylinder/methods/quadrature/section_field.hpp"
#include "bodies/cylinder/methods/series/series_length.hpp"
#include "bodies/cylinder/own_wave.hpp"
#include "bodies/cylinder/plans/dipole_route.hpp"
#include "bodies/cylinder/plans/quadrature_plan.hpp"
#include "bodies/cylinder/response.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"
#include "numeric/tolerance.hpp"

namespace creepwave {

class CylinderResponse::FieldMap {
 public:
  FieldMap(const CylinderResponse& response, const DrivenCurrents& currents,
           std::span<const Point3> points, double tolerance, std::vector<PointField>& found)
      : response_(response),
        body_(response.body()),
        currents_(currents),
        driving_(currents.split ? *currents.split : currents),
        points_(points),
        tolerance_(tolerance),
        found_(found),
        sources_(response.elements(driving_.set())),
        strength_(strength_of(currents.elements, currents.moments, body_.wavenumber)),
        changed_(sum_of(driving_.moments, driving_.change)),
        fine_(sources_, {&driving_.moments, 1}),
        rough_(sources_, {&changed_, 1}) {
    for (const PointCurrent& element : currents.elements) {
      reach_ = std::max(reach_, length_of(element.offset));
    }
    const auto [first, last] = std::ranges::minmax(sources_, {}, &CurrentElement::phi);
    const auto [lowest, highest] = std::ranges::minmax(sources_, {}, &CurrentElement::z);
    footprint_ = {{{{}, first.phi, lowest.z}, {{}, last.phi, highest.z}}};
  }

  /// Returns the points that it leaves.
  std::vector<std::size_t> solve() && {
    for (std::size_t p = 0; p < points_.size(); ++p) {
      sort_in(p);
    }
    for (auto& entry : bands_) {
      solve_rings(entry.second);
    }
    for (PointField& field : is_lone() ? std::span(found_) : std::span<PointField>()) {
      field.rel_err = error_of(field);
      field.errors = {field.errors[0] + norm_of(field.change, 0),
                      field.errors[1] + norm_of(field.change, 1)};
      field.change = {};
    }
    std::ranges::sort(left_);
    return std::move(left_);
  }

 private:
  using MapValues = std::vector<std::array<Complex, 6>>;

  /// Points that need about the same modes.
  struct MapBand {
    std::vector<std::size_t> members = {};
    std::vector<CurrentElement> observers = {};
    /// Relative to the field that would arrive with no loss on the way.
    double log_accuracy = -HUGE_VAL;
    double least_loss = HUGE_VAL;
    /// From the sources.
    std::vector<Separation> nearest = {};

    void add(std::size_t member, const CurrentElement& observer, Separation separation) {
      members.push_back(member);
      observers.push_back(observer);
      keep_if_nearest(separation);
    }

    /// Those are kept that no other is within, both round the axis and along it.
    void keep_if_nearest(Separation own) {
      const auto is_within = [](Separation a, Separation b) {
        return a.angle <= b.angle && a.height <= b.height;
      };
      if (std::ranges::none_of(nearest, [&](Separation other) { return is_within(other, own); })) {
        std::erase_if(nearest, [&](Separation other) { return is_within(own, other); });
        nearest.push_back(own);
      }
    }

    [[nodiscard]] MapBand joined(const MapBand& outer) const {
      MapBand both = *this;
      both.members.insert(both.members.end(), outer.members.begin(), outer.members.end());
      both.observers.insert(both.observers.end(), outer.observers.begin(), outer.observers.end());
      for (const Separation own : outer.nearest) {
        both.keep_if_nearest(own);
      }
      both.log_accuracy = std::max(log_accuracy, outer.log_accuracy);
      both.least_loss = std::min(least_loss, outer.least_loss);
      return both;
    }
  };

  static std::vector<Complex> sum_of(std::vector<Complex> moments,
                                     std::span<const Complex> change) {
    std::ranges::transform(change, moments, moments.begin(), std::plus());
    return moments;
  }

  void sort_in(std::size_t p) {
    // Of loss, in nepers, within which the radii of one band may lie.
    constexpr double band_loss = 6;
    // A core may focus what enters it, and H is larger there by its index.
    constexpr double focus = 7;
    // Of the expected cancellation. The few points that then miss are solved again.
    const double caution = is_lone() ? 2.5 : 4;
    const Point3 point = points_[p];
    const std::size_t region = response_.shape().region_at(point);
    if (region >= body_.field_regions()) {
      return left_.push_back(p);
    }
    const CurrentElement observer{{region, body_.snapped(region, point.rho)},
                                  std::remainder(point.phi - currents_.place.phi, 2 * pi),
                                  point.z - currents_.place.z};
    const auto [source, gap, loss] = way_to(observer.site);
    const double distance = body_.wavenumber * (reach_ + distance_between(currents_.place, point));
    PointField& field = found_[p];
    field.floor = strength_.net * field_floor(distance);
    const double near = body_.wavenumber * gap;
    const double peak = strength_.gross * (1 + 1 / (near * near)) / (4 * pi * near);
    const double over_floor = std::log(peak / field.floor) - loss;
    if (!is_lone() && region != source.region && over_floor + focus < std::log(0.1 * tolerance_)) {
      field.errors.fill(field.floor * std::exp(over_floor + focus));
      return;
    }
    const double cancellation =
        expected_cancellation(body_, {{source, DipoleKind::electric, Axis::z},
                                      observer.site,
                                      {observer.phi, 0},
                                      {observer.z, 0}}) +
        (currents_.split ? 0 : std::log(std::max(1.0, strength_.gross / strength_.net)));
    const double log_accuracy =
        std::min(cancellation, over_floor) - std::log(tolerance_) + quadrature_step - caution;
    if (!(log_accuracy < most_quadrature_log_accuracy + 4)) {
      return left_.push_back(p);
    }
    const Separation apart = least_separation(footprint_, {&observer, 1});
    const int octaves = std::ilogb(gap) & ~1;
    const double aside = std::hypot(apart.angle * body_.radii.front(), apart.height);
    // Nearer than 16 gaps, a window gains nothing.
    const int ring = std::max(0, (std::ilogb(aside + gap) - octaves - 3) / 2);
    MapBand& band = bands_[{region, octaves, static_cast<int>(loss / band_loss)}][ring];
    band.add(p, observer, apart);
    band.log_accuracy = std::max(band.log_accuracy, log_accuracy + loss);
    band.least_loss = std::min(band.least_loss, loss);
  }

  struct Way {
    Site source;
    double gap;
    /// In nepers.
    double loss;
  };

  /// From the source that is nearest by way of an interface.
  Way way_to(Site site) {
    const auto [entry, is_new] = ways_.try_emplace(site.rho);
    if (is_new) {
      const auto gap_from = [&](const CurrentElement& own) {
        return clearance(body_, own.site, site);
      };
      const CurrentElement& nearest = *std::ranges::min_element(sources_, {}, gap_from);
      entry->second = {nearest.site, gap_from(nearest),
                       least_attenuation(body_, nearest.site, site.region, site.rho)};
    }
    return entry->second;
  }

  /// How a band would be solved.
  struct MapPlan {
    MapBand band;
    SpectralQuadrature quadrature;
    bool is_on_grid;
    double seconds;
  };

  [[nodiscard]] SpectralQuadrature quadrature_for(const MapBand& band, double log_accuracy) const {
    return plan_apart(response_.solver_.waves(), reach_between(body_, sources_, band.observers),
                      band.nearest, log_accuracy);
  }

  [[nodiscard]] MapPlan plan_for(MapBand band) const {
    constexpr double least_log_accuracy = 8;
    SpectralQuadrature fine =
        quadrature_for(band, std::clamp(band.log_accuracy - band.least_loss, least_log_accuracy,
                                        most_quadrature_log_accuracy));
    const EnclosingGrid grid(band.observers);
    const double on_grid = grid.seconds(fine, fine_);
    const double on_section =
        grid.is_section() ? section_seconds(fine, fine_, band.observers) : HUGE_VAL;
    return {std::move(band), std::move(fine), on_grid < on_section, std::min(on_grid, on_section)};
  }

  /// Rings round the antenna, outward. Each joins the last unless that costs more.
  void solve_rings(std::map<int, MapBand>& rings) {
    std::optional<MapPlan> inner;
    for (auto& entry : rings) {
      MapPlan own = plan_for(std::move(entry.second));
      if (inner) {
        MapPlan both = plan_for(inner->band.joined(own.band));
        if (both.seconds < inner->seconds + own.seconds) {
          own = std::move(both);
        } else {
          solve(*inner);
        }
      }
      inner = std::move(own);
    }
    solve(inner.value());
  }

  /// Beside the dipoles' own methods. Near the antenna each of those needs two integrals.
  [[nodiscard]] bool repays(const MapPlan& plan) const {
    const MapBand& band = plan.band;
    const bool is_near = std::ranges::any_of(band.nearest, [&](Separation own) {
      return own.angle * body_.radii.front() + own.height < 2 * reach_ + body_.radii.front() / 4;
    });
    const double each = 3 * dipole_seconds(response_.elements(currents_.set()), band.observers) +
                        (is_near ? 2e-4 : 3e-5) *
                            static_cast<double>(currents_.elements.size() * band.members.size());
    return 2 * plan.seconds < each;
  }

  void find_fields(const MapPlan& plan) {
    // Of the tolerance. Where the two rules have the same nodes, their difference shows nothing.
    const double shared_error = is_lone() ? 0.25 : 0.1;
    const MapBand& band = plan.band;
    const SpectralQuadrature& fine = plan.quadrature;
    const EnclosingGrid grid(band.observers);
    const auto fields_of = [&](const SpectralQuadrature& quadrature, const CurrentLayout& layout) {
      return plan.is_on_grid
                 ? grid.fields(quadrature, layout, response_.threads())
                 : field_on_section(quadrature, layout, band.observers, response_.threads());
    };
    const MapValues values = fields_of(fine, fine_);
    const MapValues others =
        fields_of(quadrature_for(band, fine.log_accuracy() - quadrature_step), rough_);
    for_each_job(band.members.size(), response_.threads(), [&](std::size_t k) {
      PointField& field = found_[band.members[k]];
      field.value = values[k];
      field.errors = {};
      std::ranges::transform(others[k], values[k], field.change.begin(), std::minus());
      if (const std::size_t home = fine.reach().source.region;
          band.observers[k].site.region == home) {
        add_own_wave(response_, home, currents_, points_[band.members[k]], field);
      }
      for (std::size_t which = 0; which < 2; ++which) {
        field.errors[which] += shared_error * tolerance_ * norm_of(field.value, which);
      }
    });
  }

  [[nodiscard]] double excess_at(std::size_t p) const { return error_of(found_[p]) / tolerance_; }

  /// Points that miss are solved once more. If that gains nothing, the moments' change is to blame,
  /// and no other way would help.
  void solve(const MapPlan& plan) {
    const MapBand& band = plan.band;
    if (!repays(plan)) {
      left_.insert(left_.end(), band.members.begin(), band.members.end());
      return;
    }
    find_fields(plan);
    MapBand missed{.least_loss = 0};
    std::vector<double> excesses;
    for (std::size_t k = 0; k < band.members.size(); ++k) {
      if (const double excess = excess_at(band.members[k]); !(excess < 1)) {
        missed.add(band.members[k], band.observers[k],
                   least_separation(footprint_, {&band.observers[k], 1}));
        excesses.push_back(excess);
      }
    }
    if (excesses.empty()) {
      return;
    }
    missed.log_accuracy = plan.quadrature.log_accuracy() +
                          std::min(2 + std::log(std::ranges::max(excesses)), 3 * quadrature_step);
    const MapPlan again = plan_for(std::move(missed));
    const bool is_tried =
        repays(again) && again.quadrature.log_accuracy() > plan.quadrature.log_accuracy() + 1;
    if (is_tried) {
      find_fields(again);
    }
    for (std::size_t k = 0; k < excesses.size(); ++k) {
      const double excess = excess_at(again.band.members[k]);
      const bool is_steady = is_tried && !is_lone() && std::abs(excess / excesses[k] - 1) < 0.3;
      if (!(excess < 1) && !is_steady) {
        left_.push_back(again.band.members[k]);
      }
    }
  }

  [[nodiscard]] bool is_lone() const { return currents_.change.empty(); }

  /// Relative, for the worse of E and H.
  [[nodiscard]] double error_of(const PointField& field) const {
    double worst = 0;
    for (std::size_t which = 0; which < 2; ++which) {
      const double error = field.errors[which] + norm_of(field.change, which);
      const double size =
          std::max({field.floor, norm_of(field.value, which) - error,
                    is_lone() ? 0 : lesser_field_share * norm_of(field.value, 1 - which)});
      worst = std::max(worst, or_unknown(error / size));
    }
    return worst;
  }

  const CylinderResponse& response_;
  const TunedCylinder& body_;
  const DrivenCurrents& currents_;
  /// The same, in the form that drives the modes.
  const DrivenCurrents& driving_;
  std::span<const Point3> points_;
  double tolerance_;
  std::vector<PointField>& found_;
  std::vector<CurrentElement> sources_;
  /// Two corners of what the sources cover, in angle and height.
  std::array<CurrentElement, 2> footprint_{};
  CurrentStrength strength_;
  /// The coarser quadrature takes the moments with their change, and so shows both errors.
  std::vector<Complex> changed_;
  CurrentLayout fine_;
  CurrentLayout rough_;
  double reach_ = 0;
  std::map<double, Way> ways_;
  std::map<std::tuple<std::size_t, int, int>, std::map<int, MapBand>> bands_;
  std::vector<std::size_t> left_;
};

std::vector<std::size_t> CylinderResponse::add_map_fields(const DrivenCurrents& currents,
                                                          std::span<const Point3> points,
                                                          double tolerance,
                                                          std::vector<PointField>& found) const {
  return FieldMap(*this, currents, points, tolerance, found).solve();
}

}  // namespace creepwave
