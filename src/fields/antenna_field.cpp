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

void replace_own_waves(const BodyResponse& body, const MountedAntenna& mounted,
                       const DrivenCurrents& driven, Point3 point, PointField& field) {
  const Scatterer& scatterer = mounted.scatterer();
  const Vector3 offset = body.shape().offset_of(driven.place, point);
  const std::array<Vector3, 3> axes = body.shape().axes_at(driven.place, point);
  for (std::size_t n = 0; n < driven.elements.size(); ++n) {
    const auto& [from, direction] = driven.elements[n];
    const auto wave = point_wave(scatterer.surroundings().medium, driven.kind, direction,
                                 body.wavenumber() * (offset - from));
    add_wave(wave, -driven.moments[n], axes, field.value);
    add_wave(wave, -driven.change[n], axes, field.change);
  }
  const AntennaCurrent& port = mounted.ports.front();
  const auto [own, changed] = scatterer.own_waves({&port.current, &port.change}, offset);
  const double unit = 1 / std::sqrt(port.impedance.real());
  add_wave(own, unit, axes, field.value);
  add_wave(changed, unit, axes, field.change);
}

double error_with_change(const PointField& field, const DrivenCurrents& driven) {
  double worst = 0;
  for (std::size_t which = 0; which < 2; ++which) {
    const double error = field.errors[which] + norm_of(field.change, which);
    const double size =
        std::max(norm_of(field.value, which), lesser_field_share * norm_of(field.value, 1 - which));
    const double least = std::max(size - error, field.floor);
    // The change of one field may be small by chance.
    const double own = error == 0 ? 0 : error / least + driven.change_size + driven.scale_error;
    worst = std::max(worst, or_unknown(own));
  }
  return worst;
}

/// For points that are no nearer than `distance` to the antenna, or to its image.
std::vector<PointField> field_of_mesh(const BodyResponse& body, const MountedAntenna& mounted,
                                      std::span<const Point3> points, double distance,
                                      double tolerance) {
  const BodyShape& shape = body.shape();
  const AntennaModel& model = model_of(mounted.antenna);
  const Point3 place = mounted.antenna.place();
  const double near = model.traits().reach / 2;
  const DrivenCurrents driven =
      as_point_currents(mounted, mounted.ports.front(), tolerance, [&](Vector3 offset) {
        return distance < near ? std::max(distance, shape.height_of(place, offset)) : distance;
      });
  std::vector<PointField> fields = body.fields(driven, points, tolerance);
  for_each_job(points.size(), body.threads(), [&](std::size_t p) {
    if (shape.region_at(points[p]) == 0 &&
        model.nearest_to(shape.offset_of(place, points[p])).distance < near) {
      replace_own_waves(body, mounted, driven, points[p], fields[p]);
    }
    fields[p].rel_err = error_with_change(fields[p], driven);
  });
  return fields;
}

}  // namespace

std::vector<PointField> antenna_field(const BodyResponse& body, const MountedAntenna& mounted,
                                      std::span<const Point3> points, double tolerance) {
  const AntennaModel& model = model_of(mounted.antenna);
  if (!model.traits().has_mesh) {
    const DrivenCurrents driven = as_point_currents(mounted, mounted.ports.front(), tolerance, {});
    std::vector<PointField> fields = body.fields(driven, points, 0.7 * tolerance);
    for (PointField& field : fields) {
      field.rel_err += driven.scale_error;
    }
    return fields;
  }
  const Point3 place = mounted.antenna.place();
  const double reach = model.traits().reach;
  const double lowest = model.height(body.shape(), place).current;
  // By the power of two that the reach is to the distance from the antenna to the point, or its
  // image.
  std::map<int, std::vector<std::size_t>> tiers;
  for (std::size_t p = 0; p < points.size(); ++p) {
    const Vector3 offset = body.shape().offset_of(place, points[p]);
    const double image = std::min(lowest + body.shape().height_of(place, offset), 0.49 * reach);
    tiers[std::min(1, std::ilogb(std::max(model.nearest_to(offset).distance, image) / reach))]
        .push_back(p);
  }
  std::vector<PointField> fields(points.size());
  for (const auto& [power, chosen] : tiers) {
    const std::vector<PointField> own =
        field_of_mesh(body, mounted, picked(points, chosen), std::ldexp(reach, power), tolerance);
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      fields[chosen[k]] = own[k];
    }
  }
  return fields;
}

DipoleField in_si_units(const PointField& field, Complex unit) {
  DipoleField result{{}, {}, field.rel_err, field.method};
  for (std::size_t c = 0; c < 3; ++c) {
    result.e[c] = times(unit, field.value[c]);
    result.h[c] = times(unit / vacuum_impedance, field.value[3 + c]);
  }
  return result;
}

}  // namespace creepwave
