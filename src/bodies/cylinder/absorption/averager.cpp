// A capsule is cut out by taking away the map's own integral over it, so the error of its
// continuation there cancels.

#include "bodies/cylinder/absorption/averager.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// The continued density has detail on a quarter of the capsule's radius.
std::size_t nodes_across_capsule(std::size_t nodes) { return 5 * nodes; }

}  // namespace

double MeasuredMean::error() const {
  double sum = field_error + rule_error;
  for (const std::vector<double>& errors : panel_errors) {
    sum += std::reduce(errors.begin(), errors.end());
  }
  return sum;
}

Averager::Averager(const Exposed& exposed, const DensityMap& map, ExposureQuantity quantity,
                   std::size_t nodes)
    : map_(map),
      tissue_(exposed.tissue),
      mass_(cube_mass(quantity)),
      square_side_(square_side(quantity)),
      nodes_(nodes),
      capsule_(exposed.antenna.capsule_radius),
      source_(exposed.antenna.currents.elements.front().site) {
  capsule_ = source_.region >= tissue_.first_region() ? capsule_ : 0;
}

std::optional<std::array<Vector3, 2>> Averager::box_round_capsule(Point3 place, double side) const {
  if (capsule_ == 0) {
    return std::nullopt;
  }
  const Vector3 most{place.rho - source_.rho * std::cos(place.phi),
                     side / 2 + source_.rho * std::sin(place.phi), place.z + side / 2};
  const Vector3 least = most - Vector3{side, side, side};
  const Vector3 nearest{std::clamp(0.0, least.x, most.x), std::clamp(0.0, least.y, most.y),
                        std::clamp(0.0, least.z, most.z)};
  return length_of(nearest) < capsule_ ? std::optional(std::array{least, most}) : std::nullopt;
}

double Averager::mass_in(Point3 place, double side, bool is_rough) const {
  double volume = 0;
  if (const auto box = box_round_capsule(place, side)) {
    const BallRule rule = ball_rule(capsule_, (*box)[0], (*box)[1], is_rough ? 0 : 2 * nodes_);
    volume = rule.adds_whole ? 4 * pi / 3 * capsule_ * capsule_ * capsule_ : 0;
    for (const BallColumn& column : rule.columns) {
      volume += column.weight * (column.to - column.from);
    }
  }
  return tissue_.mass_in(place.rho, side) - tissue_.density(source_.region) * volume;
}

/// By secants in the cube root of the mass, which grows with the side, kept within a bracket.
double Averager::solve_side(Point3 place, bool is_rough) const {
  constexpr int most_steps = 60;
  const double slack = is_rough ? 2e-5 : 1e-8;
  const double wanted = std::cbrt(mass_);
  std::array<double, 2> bracket{0, tissue_.largest_side()};
  std::array<double, 2> before{0, 0};
  double side =
      side_ > 0 ? side_ : std::min(bracket[1], std::cbrt(mass_ / tissue_.least_density()));
  for (int step = 0; step < most_steps; ++step) {
    const double root = std::cbrt(mass_in(place, side, is_rough));
    if (std::abs(root - wanted) < slack * wanted ||
        (step > 0 && bracket[1] - bracket[0] < slack * side)) {
      break;
    }
    bracket[root < wanted ? 0 : 1] = side;
    const double next = side + (wanted - root) * (side - before[0]) / (root - before[1]);
    before = {side, root};
    const double most = std::min(bracket[1], 2 * side);
    side = next > bracket[0] && next < most ? next : (bracket[0] + most) / 2;
  }
  return side < (1 - 4 * slack) * tissue_.largest_side() ? side : 0;
}

double Averager::side_at(Point3 place, bool is_rough) {
  if (mass_ == 0) {
    return square_side_;
  }
  return place.rho == last_.rho && capsule_ == 0 ? side_ : solve_side(place, is_rough);
}

std::vector<SectionArc> Averager::arcs_of(double face, double side, std::size_t nodes) const {
  if (mass_ > 0) {
    return section_rule(map_.axes[0], face, side, nodes);
  }
  const double rho = tissue_.surface();
  return {{rho, rho, {{{0, side / (2 * rho)}, {0, 0}}}}};
}

void Averager::weigh_section(std::span<const SectionArc> arcs, double phi) {
  const std::size_t angles = map_.axes[1].size();
  section_.assign(map_.axes[0].size() * angles, 0);
  auto& [depths, round, along] = weights_;
  for (const SectionArc& arc : arcs) {
    map_.axes[0].clear(depths);
    map_.axes[0].add_value(arc.rho, depths);
    map_.axes[1].clear(round);
    for (const auto& [from, to] : arc.angles) {
      if (from == 0 && to > 0) {
        map_.axes[1].add_integral(phi - to, phi + to, round);
      } else if (from < to) {
        map_.axes[1].add_integral(phi + from, phi + to, round);
        map_.axes[1].add_integral(phi - to, phi - from, round);
      }
    }
    for (std::size_t i = depths.first; i < depths.end; ++i) {
      const double weight = arc.weight * depths.values[i];
      for (std::size_t j = round.first; j < round.end; ++j) {
        section_[i * angles + j] += weight * round.values[j];
      }
    }
  }
}

void Averager::add_column(std::size_t i, std::size_t j, double weight, Tally& tally) const {
  const AxisWeights& along = weights_[2];
  const std::size_t start = i * map_.stride(0) + j * map_.stride(1);
  const double sum = weight * along.sum_over(&map_.terms[start]);
  tally.sum += sum;
  tally.terms[0][i] += sum;
  tally.terms[1][j] += sum;
  for (std::size_t k = along.first; k < along.end; ++k) {
    tally.terms[2][k] += weight * along.values[k] * map_.terms[start + k];
  }
  tally.error_bound += weight * along.sum_over(&map_.error_bounds[start]);
}

double Averager::in_capsule(Point3 place, double side) {
  const auto box = box_round_capsule(place, side);
  if (!box) {
    return 0;
  }
  const auto sum_of = [&](std::span<const BallColumn> columns, double phi) {
    const double c = std::cos(phi);
    const double s = std::sin(phi);
    double sum = 0;
    for (const auto& [x, y, weight, from, to] : columns) {
      sum += weight * table_->integral(c * x - s * y, s * x + c * y, from, to);
    }
    return sum;
  };
  if (!table_) {
    constexpr std::size_t most_cells = 120;
    table_.emplace(map_, source_.rho, capsule_, std::min(most_cells, 10 * nodes_));
    in_whole_capsule_ = sum_of(whole_ball_rule(capsule_, 2 * nodes_across_capsule(nodes_)), 0);
  }
  const BallRule rule = ball_rule(capsule_, (*box)[0], (*box)[1], nodes_across_capsule(nodes_));
  return sum_of(rule.columns, place.phi) + (rule.adds_whole ? in_whole_capsule_ : 0);
}

void Averager::take_columns(std::span<const BallColumn> columns, double phi, Tally& tally) {
  auto& [depths, round, along] = weights_;
  for (const BallColumn& column : columns) {
    const double x = column.x + source_.rho * std::cos(phi);
    const double y = column.y - source_.rho * std::sin(phi);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      map_.axes[axis].clear(weights_[axis]);
    }
    map_.axes[0].add_value(std::sqrt(x * x + y * y), depths);
    map_.axes[1].add_value(phi + std::atan2(y, x), round);
    map_.axes[2].add_integral(column.from, column.to, along);
    for (std::size_t i = depths.first; i < depths.end; ++i) {
      for (std::size_t j = round.first; j < round.end; ++j) {
        add_column(i, j, -column.weight * depths.values[i] * round.values[j], tally);
      }
    }
  }
}

void Averager::take_capsule(Point3 place, std::size_t nodes, Tally& tally) {
  const auto box = box_round_capsule(place, side_);
  if (!box) {
    return;
  }
  const BallRule rule = ball_rule(capsule_, (*box)[0], (*box)[1], nodes_across_capsule(nodes));
  if (rule.adds_whole) {
    if (!whole_capsule_) {
      whole_capsule_ = tally;
      take_columns(whole_ball_rule(capsule_, 2 * nodes_across_capsule(nodes)), 0, *whole_capsule_);
    }
    tally = *whole_capsule_;
  }
  take_columns(rule.columns, place.phi, tally);
}

double Averager::mean(Point3 place, bool is_rough) {
  is_rough = is_rough && capsule_ > 0;
  const double side = side_at(place, is_rough);
  const bool is_new = place.rho != last_.rho || side != side_;
  if (is_new) {
    arcs_ = arcs_of(place.rho, side, nodes_);
  }
  const std::size_t heights = map_.axes[2].size();
  if (is_new || place.phi != last_.phi || is_rough != was_rough_) {
    const std::vector<double>& terms = is_rough ? map_.hollow_terms : map_.terms;
    weigh_section(arcs_, place.phi);
    line_.assign(heights, 0);
    for (std::size_t n = 0; n < section_.size(); ++n) {
      if (section_[n] != 0) {
        add_times(section_[n], &terms[n * heights], line_);
      }
    }
  }
  last_ = place;
  side_ = side;
  was_rough_ = is_rough;
  if (side == 0) {
    return 0;
  }
  const double cut = is_rough ? 0 : in_capsule(place, side);
  map_.axes[2].clear(weights_[2]);
  map_.axes[2].add_integral(place.z - side / 2, place.z + side / 2, weights_[2]);
  return (weights_[2].sum_over(line_.data()) - cut) / (mass_ > 0 ? mass_ : side * side);
}

MeasuredMean Averager::measure(Point3 place) {
  const double rough = mean(place);
  MeasuredMean found{place, 0, side_, 0, 0, {}};
  const double unit = side_ == 0 ? 0 : 1 / (mass_ > 0 ? mass_ : side_ * side_);
  Tally tally;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    tally.terms[axis].resize(map_.axes[axis].size());
  }
  const std::size_t nodes = nodes_ + (nodes_ + 1) / 2;
  take_capsule(place, nodes, tally);
  weigh_section(arcs_of(place.rho, side_, 2 * nodes), place.phi);
  map_.axes[2].clear(weights_[2]);
  map_.axes[2].add_integral(place.z - side_ / 2, place.z + side_ / 2, weights_[2]);
  const std::size_t angles = map_.axes[1].size();
  for (std::size_t n = 0; n < section_.size(); ++n) {
    if (section_[n] != 0) {
      add_column(n / angles, n % angles, section_[n], tally);
    }
  }
  found.value = unit * tally.sum;
  found.field_error = unit * std::abs(tally.error_bound);
  // Twice, since the rough rules may also have misled a search.
  found.rule_error = 2 * std::abs(found.value - rough);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    for (std::size_t p = 0; p < map_.roughness[axis].size(); ++p) {
      const PanelAxis::Panel& panel = map_.axes[axis].panels()[p];
      const double* terms = &tally.terms[axis][panel.first];
      // Over a whole panel the last terms vanish, and Gauss's rule leaves their square.
      const double tail =
          panel.count > 1 ? std::abs(terms[panel.count - 1]) + std::abs(terms[panel.count - 2]) : 0;
      found.panel_errors[axis].push_back(
          unit * (tail + std::pow(map_.roughness[axis][p], 2) * std::abs(terms[0])));
    }
  }
  return found;
}

}  // namespace creepwave
