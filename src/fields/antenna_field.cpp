// Point currents give the field. Beside a mesh they would need very many, so there their own waves
// give way to that of the current itself.

#include "fields/antenna_field.hpp"

#include <algorithm>
#include <map>

#include "network/drive.hpp"
#include "numeric/constants.hpp"
#include "numeric/dual.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

/// Adds up the fields of an array's antennas.
class ArrayField {
 public:
  ArrayField(const BodyResponse& body, const SolvedArray& solved, std::span<const Point3> points,
             double tolerance)
      : body_(body),
        solved_(solved),
        points_(points),
        tolerance_(tolerance),
        fed_(solved.fed(solved.own_drive())),
        sums_(points.size()),
        sizes_(points.size()) {}

  std::vector<PointField> sum() && {
    const std::vector<PlacedAntenna>& antennas = solved_.array().antennas();
    if (solved_.circuit().ports() == 1 && !traits_of(antennas.front()).has_mesh) {
      const DrivenArray driven = currents_of(0, {});
      sums_ = body_.fields(driven.antennas.front(), points_, 0.7 * tolerance_);
      for (PointField& field : sums_) {
        field.rel_err += driven.scale_error + driven.change_size;
      }
      return std::move(sums_);
    }
    for (std::size_t antenna = 0; antenna < antennas.size(); ++antenna) {
      if (!fed_.front().currents[antenna][0].isZero(0)) {
        for (const auto& [distance, chosen] : tiers_of(antennas[antenna])) {
          add(antenna, distance, chosen);
        }
      }
    }
    for (std::size_t p = 0; p < sums_.size(); ++p) {
      sums_[p].rel_err = error_of(sums_[p], antennas.size() > 1 ? sizes_[p] : std::array{0.0, 0.0});
    }
    return std::move(sums_);
  }

 private:
  [[nodiscard]] DrivenArray currents_of(std::size_t antenna,
                                        const std::function<double(Vector3)>& distance) const {
    DrivenArray driven;
    add_point_currents(
        {solved_.array().antennas()[antenna], *solved_.circuit().antennas()[antenna], antenna},
        fed_, tolerance_, distance, {&driven, 1});
    return driven;
  }

  /// The points by their distance from the antenna or its image, in powers of two of its reach.
  [[nodiscard]] std::map<double, std::vector<std::size_t>> tiers_of(
      const PlacedAntenna& antenna) const {
    const BodyShape& shape = body_.shape();
    const AntennaModel& model = model_of(antenna);
    const double reach = model.traits().reach;
    const auto height = model.height(shape, antenna.place());
    const double least = height.room;
    const auto room = room_round(shape, antenna);
    const double guided = apparent_distance(body_, height.region);
    std::map<double, std::vector<std::size_t>> tiers;
    for (std::size_t p = 0; p < points_.size(); ++p) {
      const Vector3 offset = shape.offset_of(antenna.place(), points_[p]);
      const double image = std::min(least + room(offset), 0.49 * reach);
      const double distance = std::min(
          std::max(model.nearest_to(offset).distance, image),
          std::max(least, std::min(guided, apparent_distance(body_, height.region,
                                                             shape.region_at(points_[p])))));
      // Each tier has quadratures of its own, and the nearest are dear however few their points.
      const int octave = reach == 0 ? 0 : std::min(1, std::ilogb(distance / reach));
      tiers[std::ldexp(reach, octave < -1 ? ((octave + 1) & ~1) - 1 : octave)].push_back(p);
    }
    return tiers;
  }

  /// For points that are no nearer than `distance` to the antenna, or to its image.
  void add(std::size_t antenna, double distance, std::span<const std::size_t> chosen) {
    const BodyShape& shape = body_.shape();
    const PlacedAntenna& own = solved_.array().antennas()[antenna];
    const double near = traits_of(own).reach / 2;
    const std::size_t region = model_of(own).height(shape, own.place()).region;
    const auto room = room_round(shape, own);
    const DrivenArray driven = currents_of(antenna, [&](Vector3 offset) {
      // However far the point, the body's waves vary across the body.
      const double across = shape.distance_to_focus(shape.point_at(own.place(), offset)) / 2;
      return std::min(distance < near ? std::max(distance, room(offset)) : distance,
                      std::max(room(offset), across));
    });
    // The change of one field may be small by chance.
    least_error_ =
        std::max(least_error_, driven.change_size + driven.scale_error + driven.phase_error);
    std::vector<PointField> fields =
        body_.fields(driven.antennas.front(), picked(points_, chosen), tolerance_);
    const auto& [current, change] = fed_.front().currents[antenna];
    const Scatterer::OwnWaves own_waves =
        distance < near
            ? solved_.circuit().antennas()[antenna]->scatterer().own_waves({&current, &change})
            : nullptr;
    for_each_job(chosen.size(), body_.threads(), [&](std::size_t k) {
      const Point3 point = points_[chosen[k]];
      if (own_waves && shape.region_at(point) == region &&
          model_of(own).nearest_to(shape.offset_of(own.place(), point)).distance < near) {
        replace_own_waves(antenna, driven.antennas.front(), own_waves, point, fields[k]);
      }
      PointField& sum = sums_[chosen[k]];
      for (std::size_t c = 0; c < sum.value.size(); ++c) {
        sum.value[c] += fields[k].value[c];
        sum.change[c] += fields[k].change[c];
      }
      for (std::size_t which = 0; which < 2; ++which) {
        sum.errors[which] += fields[k].errors[which];
        sizes_[chosen[k]][which] += norm_of(fields[k].value, which);
      }
      sum.floor += fields[k].floor;
      sum.method = fields[k].method;
    });
  }

  void replace_own_waves(std::size_t antenna, const DrivenCurrents& driven,
                         const Scatterer::OwnWaves& own_waves, Point3 point,
                         PointField& field) const {
    const Scatterer& scatterer = solved_.circuit().antennas()[antenna]->scatterer();
    const Vector3 offset = body_.shape().offset_of(driven.place, point);
    const std::array<Vector3, 3> axes = body_.shape().field_axes(driven.place, point);
    for (std::size_t n = 0; n < driven.elements.size(); ++n) {
      const auto& [from, direction] = driven.elements[n];
      const auto wave = point_wave(scatterer.surroundings().medium, driven.kind, direction,
                                   body_.wavenumber() * (offset - from));
      add_wave(wave, -driven.moments[n], axes, field.value);
      add_wave(wave, -driven.change[n], axes, field.change);
    }
    const auto [own, changed] = own_waves(offset);
    const double unit = 1 / std::sqrt(fed_.front().whole.impedance.real());
    add_wave(own, unit, axes, field.value);
    add_wave(changed, unit, axes, field.change);
  }

  /// `sizes` are the sums of those of the antennas' own E and H, which may cancel.
  [[nodiscard]] double error_of(const PointField& field, std::array<double, 2> sizes) const {
    double worst = 0;
    for (std::size_t which = 0; which < 2; ++which) {
      const double error = field.errors[which] + norm_of(field.change, which);
      const double size = std::max(norm_of(field.value, which),
                                   lesser_field_share * norm_of(field.value, 1 - which));
      const double least =
          std::max({size - error, field.floor, lesser_field_share * std::max(sizes[0], sizes[1])});
      worst = std::max(worst, error == 0 ? 0 : or_unknown(error / least + least_error_));
    }
    return worst;
  }

  const BodyResponse& body_;
  const SolvedArray& solved_;
  std::span<const Point3> points_;
  double tolerance_;
  std::vector<FedAntennas> fed_;
  std::vector<PointField> sums_;
  std::vector<std::array<double, 2>> sizes_;
  double least_error_ = 0;
};

}  // namespace

std::vector<PointField> array_field(const BodyResponse& body, const SolvedArray& solved,
                                    std::span<const Point3> points, double tolerance) {
  return ArrayField(body, solved, points, tolerance).sum();
}

}  // namespace creepwave
