#include "antennas/board/solving/mesh_plan.hpp"

#include <fmt/format.h>

#include <numeric>
#include <set>

#include "antennas/board/meshing/warping.hpp"
#include "antennas/board/solving/equations.hpp"

namespace creepwave::board {
namespace {

/// That of the slowest wave along metal, which is half in the air.
double guided_wavenumber(const Layout& layout, double highest) {
  double most = 0;
  for (const Material& medium : layout.media) {
    most = std::max(
        most, highest > 0 ? std::abs(susceptibility(medium, frequency_of(0.8 * highest))) : 0);
  }
  return highest * std::sqrt(1 + 0.7 * most);
}

/// How many ends of a direction have a warp.
int warped_ends(const Cell& cell, std::size_t direction) {
  int count = 0;
  for (const double end : {0.0, 1.0}) {
    count += std::min(cell.warps[2 * direction].slope(end),
                      cell.warps[2 * direction + 1].slope(end)) < 0.9
                 ? 1
                 : 0;
  }
  return count;
}

/// Along each direction of each cell: its length over its distance from an edge of metal that
/// passes over its middle, on another level, or else 0. The charge has a bump there. A dip counts
/// as 1.
std::vector<std::array<double, 2>> bumps_of(const Surface& surface) {
  std::vector<std::array<Vector3, 2>> edges;
  for (const Seam& seam : surface.seams) {
    const auto normal = [&](const Seam::Member& member) {
      return surface.cells[member.cell].normal();
    };
    if (seam.members.size() != 2 ||
        std::abs(dot(normal(seam.members[0]), normal(seam.members[1]))) < 0.8) {
      edges.push_back(surface.ends_of(seam));
    }
  }
  std::vector<std::array<double, 2>> bumps(surface.cells.size());
  for (std::size_t k = 0; k < 2 * bumps.size(); ++k) {
    const Cell& cell = surface.cells[k / 2];
    const auto distance = [&](double share) {
      return distance_to(edges, k % 2 == 0 ? cell.bilinear(share, 0.5) : cell.bilinear(0.5, share));
    };
    const double inner = std::min({distance(0.3), distance(0.5), distance(0.7)});
    if (inner < 0.8 * std::min(distance(0), distance(1))) {
      bumps[k / 2][k % 2] = cell.length(k % 2) / inner;
    } else if (0.8 * distance(0.5) > std::max(distance(0), distance(1))) {
      bumps[k / 2][k % 2] = 1;
    }
  }
  return bumps;
}

bool lies_along_gap(const Surface& surface, const Cell& cell, std::size_t direction) {
  const Vector3 step = cell.corners[1 + direction] - cell.corners[0];
  const Vector3 gap = cell.face.gap == Face::none
                          ? Vector3{}
                          : surface.gap_steps[static_cast<std::size_t>(cell.face.gap)];
  return std::abs(dot(step, gap)) > 0.9 * length_of(step) * length_of(gap);
}

/// Across a strip or a bump the charge is almost even, and along a gap almost odd. A last
/// polynomial of the other kind would show no error.
int with_telling_last(const Surface& surface, const Cell& cell, std::size_t direction, double bump,
                      int order) {
  if (lies_along_gap(surface, cell, direction)) {
    return std::clamp(order + order % 2, 4, most_order - most_order % 2);
  }
  return std::min(most_order, warped_ends(cell, direction) == 2 || bump > 0 ? order | 1 : order);
}

std::vector<Counts> first_orders(const Surface& surface, double wavenumber, double generosity) {
  const std::vector<std::array<double, 2>> bumps = bumps_of(surface);
  std::vector<Counts> orders;
  for (const Cell& cell : surface.cells) {
    const std::array bump = bumps[orders.size()];
    Counts& own = orders.emplace_back();
    for (std::size_t direction = 0; direction < 2; ++direction) {
      const bool is_radial = cell.is_triangle() && direction == 1;
      const double more = 0.8 * wavenumber * cell.length(direction) +
                          (warped_ends(cell, direction) > 0 ? 1 : 0) + (is_radial ? 0.7 : 0) +
                          std::min(2.0, 0.3 * bump[direction]);
      own[direction] = with_telling_last(surface, cell, direction, bump[direction],
                                         2 + static_cast<int>(generosity * more));
    }
  }
  return orders;
}

/// Raises the orders that gain the most for their unknowns, up to a share of all the indicators.
/// Returns the share that is in those which cannot rise.
double raise_orders(const MeshIndicators& indicators, double share, MeshPlan& plan) {
  struct Choice {
    double gain;
    double indicator;
    std::size_t cell;
    std::size_t direction;
  };
  std::vector<Choice> choices;
  double whole = 0;
  for (std::size_t k = 0; k < 2 * plan.orders.size(); ++k) {
    const double own = indicators.cells[k / 2][k % 2];
    const int cost =
        plan.orders[k / 2][1 - k % 2] * (plan.surface->cells[k / 2].face.is_metal() ? 3 : 2);
    choices.push_back({own / cost, own, k / 2, k % 2});
    whole += own;
  }
  std::ranges::stable_sort(choices, std::greater(), &Choice::gain);
  std::size_t count = 0;
  for (double sum = 0; count < choices.size() && sum < share * whole; ++count) {
    sum += choices[count].indicator;
  }
  const std::vector<std::array<double, 2>> bumps = bumps_of(*plan.surface);
  double stuck = 0;
  for (const auto& [gain, indicator, cell, direction] : std::span(choices).first(count)) {
    int& order = plan.orders[cell][direction];
    const int before = order;
    order = with_telling_last(*plan.surface, plan.surface->cells[cell], direction,
                              bumps[cell][direction],
                              order + (gain > 8 * choices[count - 1].gain ? 2 : 1));
    stuck += order == before ? indicator / whole : 0;
  }
  return stuck;
}

}  // namespace

std::vector<SmoothFields> MeshPlan::smooth_fields() const {
  std::set<std::size_t> media;
  for (const Column& column : surface->columns) {
    media.insert(column.base.face.ahead);
  }
  std::vector<SmoothFields> found;
  found.reserve(media.size());
  for (const std::size_t medium : media) {
    found.emplace_back(*surface, medium, density);
  }
  return found;
}

std::shared_ptr<const Surface> surface_for(const Layout& layout, double highest, int halvings) {
  const double longest =
      std::min(layout.box().diagonal() / 2.5, 2.2 / guided_wavenumber(layout, highest));
  return std::make_shared<const Surface>(surface_of(
      layout, {longest * std::pow(0.7, std::max(0, halvings)), std::ldexp(4, -halvings)}));
}

bool fits_in_memory(const Layout& layout, double highest, const MeshPlan& plan, double bytes) {
  const Unknowns unknowns(*plan.surface, plan.orders);
  const auto charges = static_cast<double>(unknowns.charges());
  const auto loops = static_cast<double>(unknowns.loops());
  auto flows = static_cast<double>(unknowns.currents());
  double volume_nodes = 0;
  const std::vector<SmoothFields> media = plan.smooth_fields();
  for (const SmoothFields& own : media) {
    flows += static_cast<double>(own.fields.size());
    volume_nodes += static_cast<double>(own.rule(*plan.surface).nodes.size());
  }
  const double smooth = flows - static_cast<double>(unknowns.currents());
  const double kernels = Equations::is_retarded(layout, highest) ? 2 : 1;
  const auto grid = static_cast<double>(SmoothGrid(layout.box(), highest).size());
  const double kept = (kernels + (media.empty() ? 0 : 1)) * charges * charges +
                      kernels * flows * flows + smooth * (3 * volume_nodes + charges) +
                      grid * (charges + 3 * flows);
  const double states =
      350 * std::pow(2, plan.detail) *
      (3 * flows + (4 + 2 * static_cast<double>(media.size())) * charges + 4 * grid);
  const double of_volumes = volume_nodes * (2 * volume_nodes + 3 * flows + 3 * smooth);
  const double of_factors =
      loops * loops + std::max(loops * flows, charges * charges + states + 6 * grid * grid);
  return 8 * (kept + std::max(of_volumes, of_factors)) < bytes;
}

MeshPlan coarsest_plan(const Layout& layout, double highest) {
  const double wavenumber = guided_wavenumber(layout, highest);
  // A first mesh that is dear leaves no room to follow the error.
  const auto is_modest = [](const MeshPlan& plan) {
    const Unknowns unknowns(*plan.surface, plan.orders);
    return unknowns.charges() + unknowns.loops() < 4500;
  };
  MeshPlan plan{0, surface_for(layout, highest, 0), {}, 1.7 * wavenumber};
  plan.orders = first_orders(*plan.surface, wavenumber, 1);
  if (!is_modest(plan)) {
    plan.orders = first_orders(*plan.surface, wavenumber, 0.5);
  }
  if (!is_modest(plan)) {
    plan.surface = surface_for(layout, highest, plan.halvings = -2);
    plan.orders = first_orders(*plan.surface, wavenumber, 0.5);
  }
  return plan;
}

MeshPlan first_plan(const Layout& layout, double highest) {
  MeshPlan plan = coarsest_plan(layout, highest);
  const int allowance = layout.is_imported ? 2 : 1;
  if (!fits_in_memory(layout, highest, plan, allowance * most_bytes)) {
    const Unknowns unknowns(*plan.surface, plan.orders);
    throw InputError(fmt::format(
        "the board's coarsest mesh has {} cells and {} unknowns, which pass the limit of {} GB; "
        "leave out what is far from the antenna, draw curves with fewer corners, or put a block in "
        "place "
        "of many vias",
        plan.orders.size(), unknowns.charges() + unknowns.loops(), 2 * allowance));
  }
  return plan;
}

std::optional<MeshPlan> finer_plan(const Layout& layout, double highest, const MeshPlan& plan,
                                   const MeshIndicators& indicators) {
  double of_cells = 0;
  for (const auto& [along_s, along_t] : indicators.cells) {
    of_cells += along_s + along_t;
  }
  // Each solution of a board with very many cells is dear, so it takes longer steps.
  constexpr std::array shares{0.95, 0.9, 0.75, 0.5};
  for (const double share : std::span(shares).subspan(plan.halvings < 0 ? 0 : 1)) {
    MeshPlan finer = plan;
    finer.density *= indicators.smooth_fields > 0.1 * of_cells ? 1 + share / 2 : 1;
    if (of_cells > 0.1 * indicators.smooth_fields && raise_orders(indicators, share, finer) > 0.3) {
      MeshPlan halved = finer;
      halved.surface = surface_for(layout, highest, ++halved.halvings);
      halved.orders = first_orders(*halved.surface, guided_wavenumber(layout, highest), 2);
      if (fits_in_memory(layout, highest, halved)) {
        return halved;
      }
    }
    if ((finer.orders != plan.orders || finer.density != plan.density) &&
        fits_in_memory(layout, highest, finer)) {
      return finer;
    }
  }
  return std::nullopt;
}

}  // namespace creepwave::board
