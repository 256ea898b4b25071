#include "network/neighbours.hpp"

#include <algorithm>

#include "network/drive.hpp"

namespace creepwave {

std::shared_ptr<const FieldBasis> Neighbours::facing_basis(std::size_t seat, double log_accuracy,
                                                           Approach& closest) const {
  const AntennaModel& own = model_of(antenna_at(seat));
  const AntennaTraits& traits = own.traits();
  const Surroundings surroundings = surroundings_of(body, antenna_at(seat));
  std::vector<bool> is_coil(own.is_inductive(surroundings) ? seats.size() : 0);
  for (std::size_t other = 0; other < is_coil.size(); ++other) {
    is_coil[other] =
        model_of(antenna_at(other)).is_inductive(surroundings_of(body, antenna_at(other)));
  }
  double farthest = HUGE_VAL;
  for (std::size_t other = 0; other < seats.size() && traits.has_mesh; ++other) {
    farthest = std::min(farthest, apparent_distance(body, surroundings.region,
                                                    shape().region_at(seats[other].place)));
  }
  if (traits.has_mesh) {
    farthest = std::min(farthest, apparent_distance(body, surroundings.region));
  }
  const auto room = std::isinf(farthest) ? nullptr : near_body(shape())(antenna_at(seat));
  // To where the others' fields may be singular.
  const auto distance_from = [&](Vector3 offset) {
    const Point3 point = shape().point_at(seats[seat].place, offset);
    double nearest =
        std::min(shape().distance_to_focus(point), room ? farthest + room(offset) : HUGE_VAL);
    for (std::size_t other = 0; other < seats.size(); ++other) {
      if (other == seat) {
        continue;
      }
      const auto [distance, radius] =
          model_of(antenna_at(other)).nearest_to(shape().offset_of(seats[other].place, point));
      closest.clearance = std::min(closest.clearance, distance);
      if (distance < traits.reach) {
        const double spacing = distance / (radius + own.nearest_to(offset).radius);
        if (spacing < closest.spacing && (spacing < 1 || is_coil.empty() || !is_coil[other])) {
          closest.spacing = spacing;
          closest.seats = {std::min(seat, other), std::max(seat, other)};
        }
      }
      nearest = std::min(nearest, distance);
    }
    return closest.spacing < 1 ? HUGE_VAL
                               : std::clamp(nearest, traits.least_detail,
                                            std::max(traits.least_detail, 2 * traits.reach));
  };
  // The charges of a coil matter little, but to an antenna that couples by its own.
  return !is_coil.empty() && std::ranges::all_of(is_coil, std::identity())
             ? own.basis(surroundings, log_accuracy, std::cref(distance_from))
             : own.basis_with_charges(surroundings, log_accuracy, std::cref(distance_from));
}

bool Neighbours::capsules_overlap(std::size_t seat, std::size_t other) const {
  const auto reaches = [&](std::size_t from, std::size_t to) {
    const double capsule = capsule_of(shape(), antenna_at(to));
    return capsule > 0 && model_of(antenna_at(from))
                                  .nearest_to(shape().offset_of(seats[from].place, seats[to].place))
                                  .distance < capsule + capsule_of(shape(), antenna_at(from));
  };
  return reaches(seat, other) || reaches(other, seat);
}

}  // namespace creepwave
