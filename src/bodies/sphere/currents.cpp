#include "bodies/sphere/currents.hpp"

#include <map>

#include "numeric/parallel.hpp"

namespace creepwave::sphere {

Site site_of(const TunedSphere& body, Point3 point) {
  return body.site_at(std::hypot(point.rho, point.z), local_axes(point)[0]);
}

void for_each_shell(const TunedSphere& body, std::span<const Site> sites, std::size_t most,
                    int threads, const std::function<void(std::span<const std::size_t>)>& visit) {
  // A larger batch would take longer to sort than it saves.
  const std::size_t batch = 16 * most;
  for_each_job((sites.size() + batch - 1) / batch, threads, [&](std::size_t job) {
    std::vector<std::pair<double, std::size_t>> keys;
    for (std::size_t p = job * batch; p < std::min(sites.size(), (job + 1) * batch); ++p) {
      if (sites[p].region < body.media.size()) {
        keys.emplace_back(sites[p].radius, p);
      }
    }
    std::ranges::sort(keys);
    std::vector<std::vector<std::size_t>> shells;
    for (const auto& [radius, p] : keys) {
      if (shells.empty() || shells.back().size() == most ||
          sites[shells.back().front()].region != sites[p].region) {
        shells.emplace_back();
      }
      shells.back().push_back(p);
    }
    for_each_job(shells.size(), threads, [&](std::size_t k) { visit(shells[k]); });
  });
}

std::vector<Element> elements_of(const TunedSphere& body, const CurrentSet& set) {
  const LocalAxes axes = local_axes(set.place);
  const double radius = std::hypot(set.place.rho, set.place.z);
  std::vector<Element> found;
  found.reserve(set.elements.size());
  for (const auto& [offset, direction] : set.elements) {
    Site site = offset == Vector3{} ? body.site_at(radius, {1, 0, 0})
                                    : body.site_at(Vector3{radius, 0, 0} + offset);
    site.direction = along(axes, site.direction);
    found.push_back({set.kind, site, along(axes, direction)});
  }
  return found;
}

Nodes::Nodes(std::span<const Element> elements) : region(elements.front().site.region) {
  std::map<std::array<double, 4>, std::size_t> known;
  for (std::size_t n = 0; n < elements.size(); ++n) {
    const auto& [home, radius, direction] = elements[n].site;
    const auto [entry, is_new] =
        known.try_emplace({radius, direction.x, direction.y, direction.z}, radii.size());
    if (is_new) {
      radii.push_back(radius);
      directions.push_back(direction);
      members.emplace_back();
    }
    members[entry->second].push_back(n);
  }
}

std::vector<CurrentGroup> groups_of(const TunedSphere& body, std::span<const CurrentSet> currents,
                                    std::span<const std::vector<Complex>> moments) {
  std::vector<CurrentGroup> groups;
  std::size_t first = 0;
  for (const CurrentSet& set : currents) {
    const std::vector<Element> elements = elements_of(body, set);
    const Nodes nodes(elements);
    const auto known = std::ranges::find_if(groups, [&](const CurrentGroup& own) {
      return own.region == nodes.region && own.kind == set.kind && own.is_split == set.is_split;
    });
    CurrentGroup& group =
        known != groups.end()
            ? *known
            : groups.emplace_back(CurrentGroup{nodes.region, set.kind, set.is_split, {}, {}, {}});
    group.radii.insert(group.radii.end(), nodes.radii.begin(), nodes.radii.end());
    group.directions.insert(group.directions.end(), nodes.directions.begin(),
                            nodes.directions.end());
    for (const std::vector<std::size_t>& members : nodes.members) {
      for (const std::vector<Complex>& own : moments) {
        CurrentGroup::Moment& sum = group.moments.emplace_back();
        for (const std::size_t n : members) {
          const Complex moment = own.empty() ? 0 : own[first + n];
          const auto [x, y, z] = elements[n].moment;
          sum.current = {sum.current[0] + x * moment, sum.current[1] + y * moment,
                         sum.current[2] + z * moment};
          sum.charge += elements[n].moment == Vector3{} ? moment : 0;
        }
      }
    }
    first += elements.size();
  }
  return groups;
}

std::vector<CurrentGroup> groups_of(const TunedSphere& body, std::span<const DrivenArray> drives) {
  const DrivenArray first = drives.front().as_split();
  std::vector<std::vector<Complex>> moments;
  for (const DrivenArray& whole : drives) {
    const DrivenArray own = whole.as_split();
    moments.push_back(own.joined(&DrivenCurrents::moments));
    moments.push_back(own.joined(&DrivenCurrents::change));
  }
  return groups_of(body, first.sets(), moments);
}

}  // namespace creepwave::sphere
