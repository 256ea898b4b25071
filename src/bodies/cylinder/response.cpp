#include "bodies/cylinder/response.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "bodies/cylinder/absorption/exposure_solver.hpp"
#include "bodies/cylinder/methods/far/far_field.hpp"
#include "bodies/cylinder/methods/far/slant.hpp"
#include "bodies/cylinder/methods/quadrature/region_power.hpp"
#include "bodies/cylinder/plans/frame.hpp"
#include "bodies/cylinder/plans/quadrature_plan.hpp"
#include "bodies/cylinder/plans/radiated_power.hpp"
#include "bodies/cylinder/sources/placed_currents.hpp"
#include "bodies/unbounded_wave.hpp"
#include "numeric/parallel.hpp"
#include "text/number.hpp"

namespace creepwave {
namespace {

/// `floor_scale` is the floor of the currents over the sum of those of their parts.
PointField sum_of_parts(const DrivenCurrents& currents, std::span<const PlacedDipole> dipoles,
                        Point3 point, std::span<const DipoleResult> parts, double wavenumber,
                        double floor_scale) {
  PointField sum{.rel_err = parts.front().rel_err, .method = parts.front().method};
  for (std::size_t n = 0; n < parts.size(); ++n) {
    const Complex moment = currents.moments[n];
    for (std::size_t c = 0; c < 6; ++c) {
      sum.value[c] += times(moment, parts[n].field.components[c]);
    }
    if (currents.change.empty()) {
      continue;
    }
    for (std::size_t c = 0; c < 6; ++c) {
      sum.change[c] += times(currents.change[n], parts[n].field.components[c]);
    }
    for (std::size_t kind = 0; kind < 2; ++kind) {
      sum.errors[kind] += std::isfinite(parts[n].rel_err)
                              ? modulus(moment) * parts[n].field.errors[kind]
                              : HUGE_VAL;
    }
    const Point3 from{dipoles[n].site.rho, dipoles[n].phi, dipoles[n].z};
    sum.floor +=
        floor_scale * modulus(moment) * field_floor(wavenumber * distance_between(from, point));
  }
  return sum;
}

/// A power is quadratic in the field at an interface, so its modes fall as fast as those of what
/// the currents get back.
QuadratureReach reach_of_power(const TunedCylinder& body, const CylinderCurrents& currents,
                               QuadratureReach reach) {
  std::optional<QuadratureReach> nearest;
  for (const CylinderCurrents::Group& group : currents.groups) {
    if (!std::ranges::all_of(group.elements, &CurrentElement::is_split)) {
      return reach;
    }
    const QuadratureReach own = reach_between(body, group.elements, group.elements);
    if (!nearest || clearance(body, own.source, own.observer) <
                        clearance(body, nearest->source, nearest->observer)) {
      nearest = own;
    }
  }
  reach.source = nearest.value().source;
  reach.observer = nearest.value().observer;
  reach.other_observers = nearest.value().other_observers;
  reach.prefactor = nearest.value().prefactor;
  return reach;
}

}  // namespace

CylinderResponse::CylinderResponse(const CylinderShape& shape, double frequency,
                                   const Options& options)
    : BodyResponse(shape, frequency, options.threads),
      solver_(shape.cylinder(), frequency, options),
      method_(options.method) {}

std::vector<CurrentElement> CylinderResponse::elements(const CurrentSet& set) const {
  return elements_of(solver_.cylinder(), body(), set);
}

std::vector<CurrentElement> CylinderResponse::elements(std::span<const CurrentSet> sets) const {
  return elements_about(solver_.cylinder(), body(), sets, middle_of(sets));
}

std::vector<PlacedDipole> CylinderResponse::dipoles(const CurrentSet& set) const {
  std::vector<PlacedDipole> result;
  result.reserve(set.elements.size());
  for (const CurrentElement& element : elements(set)) {
    result.push_back({set.kind, element.direction, element.site, set.place.phi + element.phi,
                      set.place.z + element.z});
  }
  return result;
}

void CylinderResponse::check_source(Point3 place) const {
  static_cast<void>(solver_.place({.position = place}));
}

void CylinderResponse::check_observers(Point3 source, std::span<const Point3> points) const {
  PlacedDipole origin{};
  origin.z = source.z;
  solver_.check(origin, points);
}

void CylinderResponse::check_directions(Point3 source, std::span<const double> thetas) const {
  check_height(body(), source.z, "the antenna");
  double widest = least_theta;
  for (const double theta : thetas) {
    check_theta(theta, "an infinite cylinder has no far field");
    widest = std::sin(theta) > std::sin(widest) ? theta : widest;
  }
  static_cast<void>(orders_at_angle(body(), widest, extended_log_accuracy));
}

std::vector<PointField> CylinderResponse::fields(const DrivenCurrents& currents,
                                                 std::span<const Point3> points,
                                                 double tolerance) const {
  constexpr std::size_t least_map_pairs = 256;
  // A dipole's own methods gain on a quadrature as the tolerance tightens.
  constexpr double tightest_for_lone_map = 1e-10;
  const bool is_lone = currents.elements.size() == 1;
  const bool is_map = points.size() > 1 &&
                      points.size() * currents.elements.size() >= least_map_pairs &&
                      (is_lone ? currents.change.empty() && method_ == Method::automatic &&
                                     tolerance > tightest_for_lone_map
                               : !currents.change.empty());
  if (!is_map && !currents.split) {
    return fields_of_dipoles(currents, points, tolerance);
  }
  std::vector<PointField> found(points.size());
  std::vector<std::size_t> left(points.size());
  std::iota(left.begin(), left.end(), 0);
  const auto take = [&](std::span<const PointField> fields) {
    for (std::size_t k = 0; k < left.size(); ++k) {
      found[left[k]] = fields[k];
    }
  };
  if (is_map) {
    left = add_map_fields(currents, points, tolerance, found);
  }
  if (currents.split) {
    std::vector<PointField> fields(left.size());
    const std::vector<std::size_t> rest =
        add_split_fields(currents, picked<Point3>(points, left), tolerance, fields);
    take(fields);
    left = picked<std::size_t>(left, rest);
  }
  take(fields_of_dipoles(currents, picked(points, left), tolerance));
  return found;
}

std::vector<PointField> CylinderResponse::fields_of_dipoles(const DrivenCurrents& currents,
                                                            std::span<const Point3> points,
                                                            double tolerance) const {
  constexpr std::size_t most_requests = 1 << 17;  // bounds the memory
  const std::vector<PlacedDipole> sources = dipoles(currents.set());
  const std::size_t count = sources.size();
  const auto [net, gross] = strength_of(currents.elements, currents.moments, wavenumber());
  const double left = std::min(1.0, net / gross);
  const bool is_lone = count == 1 && currents.change.empty();
  const auto aim = is_lone ? DipoleRequest::Aim::norms : DipoleRequest::Aim::larger_norm;
  tolerance = is_lone ? tolerance : std::max(1e-12, 0.1 * tolerance * left);
  const std::size_t block = std::min(most_requests / 2, 1 + most_requests / count);
  std::vector<PointField> found(points.size());
  for (std::size_t first = 0; first < points.size(); first += block) {
    const std::size_t size = std::min(block, points.size() - first);
    std::vector<DipoleRequest> requests;
    for (const Point3& point : points.subspan(first, size)) {
      for (const PlacedDipole& source : sources) {
        requests.push_back({&source, tolerance, aim, point});
      }
    }
    const std::vector<DipoleResult> parts = solver_.solve(requests);
    for_each_job(size, count == 1 ? 1 : threads(), [&](std::size_t k) {
      found[first + k] =
          sum_of_parts(currents, sources, points[first + k],
                       std::span(parts).subspan(k * count, count), wavenumber(), left);
    });
  }
  return found;
}

std::vector<FarField> CylinderResponse::far_fields(const FarFieldJob& job) const {
  std::vector<SplitConstant> angles;
  angles.reserve(job.phis.size());
  for (const double phi : job.phis) {
    angles.push_back(angle_between(phi, job.currents.place.phi));
  }
  const Currents currents{
      job.currents.kind, elements(job.currents), {job.moments.begin(), job.moments.end()}};
  return creepwave::far_fields({body(), currents, job.currents.place.z, job.thetas, angles,
                                job.tolerance, job.floor, threads()});
}

RadiationMatrix CylinderResponse::radiated(std::span<const CurrentSet> currents,
                                           std::span<const std::vector<Complex>> moments,
                                           double tolerance, std::size_t held) const {
  return radiated_power(solver_.waves(), elements(currents), moments, tolerance, held, method_);
}

/// From the flux through the regions' interfaces.
std::vector<AbsorbedShare> CylinderResponse::absorbed(const DrivenArray& driven, double tolerance,
                                                      double floor) const {
  const auto is_lossy = [&](std::size_t region) { return body().media[region].index.imag() > 0; };
  std::vector<AbsorbedShare> shares(body().core_region());
  bool absorbs = false;
  for (std::size_t r = 1; r < body().field_regions(); ++r) {
    absorbs = absorbs || is_lossy(r);
  }
  if (!absorbs) {
    return shares;
  }
  const CylinderCurrents currents(solver_.cylinder(), body(), {&driven, 1});
  std::vector<CurrentElement> sources;
  std::vector<std::size_t> homes;
  for (const CylinderCurrents::Emitter& own : currents.antennas) {
    sources.insert(sources.end(), own.elements.begin(), own.elements.end());
    homes.push_back(own.elements.front().site.region);
  }
  const auto [emitted, emitted_errors] = EmittedShares(shape(), driven, homes);
  std::vector<CurrentElement> observers;
  for (const CurrentElement& source : sources) {
    for (std::size_t r = 1; r < body().field_regions(); ++r) {
      observers.push_back(
          {{source.site.region < r ? r : r - 1, body().radii[r - 1]}, source.phi, source.z});
    }
  }
  const double log_accuracy = 4 - std::log(tolerance);
  const SpectralQuadrature quadrature(
      body(), reach_of_power(body(), currents, reach_between(body(), sources, observers)),
      log_accuracy, most_depth);
  if (!quadrature.is_whole()) {
    throw InputError(
        fmt::format("at {} the layers' powers would need too many modes: the body is too large, "
                    "or the antenna too near an interface",
                    text::format_frequency(frequency())));
  }
  std::vector<std::array<std::vector<Complex>, 2>> sets;
  std::vector<CurrentLayout> layouts;
  sets.reserve(currents.groups.size());
  for (const CylinderCurrents::Group& group : currents.groups) {
    sets.push_back({group.moments.front(), group.changes.front()});
    sets.back()[1].resize(group.elements.size());
    layouts.emplace_back(group.elements, sets.back());
  }
  const std::vector<RegionPower> inflows =
      power_into_regions(quadrature, layouts, emitted, tolerance / 3, floor);
  for (std::size_t r = 1; r < inflows.size(); ++r) {
    const auto [power, changed, shared] = inflows[r].inflow;
    if (is_lossy(r)) {
      // The quadrature's error is a share of what flows, which is at most 1.
      shares[r - 1] = {std::max(0.0, power + emitted[r]),
                       inflows[r].error + emitted_errors[r] +
                           std::exp(-log_accuracy) * std::max(floor, std::abs(power)),
                       power, changed, currents.has_split() ? shared + changed : HUGE_VAL};
    }
  }
  return shares;
}

Averages CylinderResponse::average(const AveragingJob& job) const {
  ExposureSolver solver(solver_, job, threads());
  return average_by_kind(
      job, [&](const std::vector<ExposureQuantity>& quantities, std::span<const Point3> places) {
        return solver.solve(quantities, places);
      });
}

}  // namespace creepwave
