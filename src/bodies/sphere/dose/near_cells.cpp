#include "bodies/sphere/dose/near_cells.hpp"

#include "numeric/constants.hpp"
#include "numeric/gauss_rule.hpp"
#include "numeric/parallel.hpp"

namespace creepwave::sphere {
namespace {

using Eigen::Index;

/// How far a ray from a radius goes within its region, at this cosine from the outward direction.
double room_along(const TunedSphere& body, std::size_t region, double radius, double cosine) {
  const double ahead = radius * cosine;
  const auto root = [&](double face) {
    return std::sqrt(ahead * ahead + (face - radius) * (face + radius));
  };
  const double inner =
      body.has_inner_face(region) && ahead < 0 ? -ahead - root(body.radii[region]) : HUGE_VAL;
  // A ray that misses the inner face has no root.
  return std::fmin(inner, root(body.radii[region - 1]) - ahead);
}

/// In spherical coordinates about the capsule, whose own inside has cells too.
std::vector<SheathCell> capsule_cells(const TunedSphere& body, const Emitter& emitter,
                                      double fineness) {
  const auto rule = [&](double factor) -> const GaussRule& {
    return gauss_rule(
        std::min(most_gauss_nodes, static_cast<std::size_t>(std::ceil(factor * fineness))));
  };
  const GaussRule& polar = rule(4);
  const GaussRule& radial = rule(1.3);
  const std::size_t turns = 2 * polar.nodes.size();
  const double step = 2 * pi / static_cast<double>(turns);
  std::vector<SheathCell> cells;
  for (std::size_t k = 0; k < polar.nodes.size() * turns; ++k) {
    const Complex tilt = std::polar(1.0, pi / 2 * (1 + polar.nodes[k / turns]));
    const Complex turn = std::polar(1.0, step * (static_cast<double>(k % turns) + 0.5));
    const Vector3 ray{tilt.real(), tilt.imag() * turn.real(), tilt.imag() * turn.imag()};
    const Vector3 round{0, -turn.imag(), turn.real()};
    const double radius = emitter.capsule_radius;
    const double end =
        std::max(radius, std::min(emitter.capsule_reach,
                                  room_along(body, emitter.region,
                                             emitter.elements.front().site.radius, tilt.real())));
    const std::array bounds{0.0, radius / 2, radius, std::sqrt(radius * end), end};
    for (std::size_t n = 0; n < (end > radius ? 4 : 2) * radial.nodes.size(); ++n) {
      const std::size_t shell = n / radial.nodes.size();
      const double half = (bounds[shell + 1] - bounds[shell]) / 2;
      const double distance = bounds[shell] + half * (1 + radial.nodes[n % radial.nodes.size()]);
      const std::array sides{half * radial.weights[n % radial.nodes.size()],
                             distance * pi / 2 * polar.weights[k / turns],
                             distance * tilt.imag() * step};
      cells.push_back({distance * ray,
                       distance * ray,
                       {sides[0] * ray, sides[1] * cross(round, ray), sides[2] * round},
                       sides[0] * sides[1] * sides[2],
                       std::nullopt});
    }
  }
  return cells;
}

std::vector<SheathCell> cells_of(const Scene& scene, const Emitter& emitter, double fineness) {
  if (!scene.absorbs(emitter.region) || (emitter.sheaths.empty() && emitter.capsule_radius == 0)) {
    return {};
  }
  if (emitter.sheaths.empty()) {
    return capsule_cells(scene.body(), emitter, fineness);
  }
  std::vector<SheathCell> cells = emitter.sheaths.front()->cells(fineness);
  const Vector3 origin{std::hypot(emitter.place.rho, emitter.place.z), 0, 0};
  std::erase_if(cells, [&](const SheathCell& cell) {
    return scene.tissue.region_at(length_of(origin + cell.offset)) != emitter.region;
  });
  return cells;
}

}  // namespace

NearCells::NearCells(const FieldMap& map, double fineness, int threads) {
  const Scene& scene = map.scene();
  std::vector<std::vector<SheathCell>> cells;
  for (const Emitter& emitter : scene.emitters) {
    const LocalAxes axes = local_axes(emitter.place);
    for (const SheathCell& cell : cells.emplace_back(
             map.is_surface() ? std::vector<SheathCell>() : cells_of(scene, emitter, fineness))) {
      const auto& [a, b, c] = cell.edges;
      boxes_.push_back({position_of(emitter.place) + along(axes, cell.centre),
                        {along(axes, a), along(axes, b), along(axes, c)},
                        std::sqrt(dot(a, a) + dot(b, b) + dot(c, c)) / 2});
    }
  }
  std::vector<double> signs(scene.has_magnetic_loss ? 6 : 3, 1);
  signs.resize(2 * signs.size(), -1);
  samples_ = Samples(signs, std::ssize(boxes_), static_cast<Index>(scene.drives));
  Index first = 0;
  for (std::size_t a = 0; a < cells.size(); first += std::ssize(cells[a++])) {
    if (!cells[a].empty()) {
      find_fields(map, scene.emitters[a], cells[a], first, threads);
      add_crowding(scene.emitters[a], cells[a], first);
    }
  }
  powers_ = samples_.trace();
  for (const Crowding& own : crowding_) {
    powers_.segment(own.first, own.shares.size()) += own.form.trace().real() * own.shares;
  }
}

void NearCells::find_fields(const FieldMap& map, const Emitter& emitter,
                            std::span<const SheathCell> cells, Index first, int threads) {
  constexpr std::size_t block = 256;
  const Scene& scene = map.scene();
  const LocalAxes axes = local_axes(emitter.place);
  const auto placed = [&](Vector3 offset) {
    return position_of(emitter.place) + along(axes, offset);
  };
  std::optional<SplitWaves> on_wires;
  if (!emitter.sheaths.empty()) {
    std::vector<PointCurrent> samples;
    for (const auto& [offset, direction] : emitter.sheaths.front()->dense.elements) {
      samples.push_back({placed(offset), along(axes, direction)});
    }
    std::vector<std::vector<Complex>> sets;
    for (const auto& sheath : emitter.sheaths) {
      sets.insert(sets.end(), {sheath->dense.moments, sheath->dense.change});
    }
    on_wires.emplace(scene.body().media[emitter.region], scene.body().wavenumber, 0,
                     scene.has_magnetic_loss, samples, sets);
  }
  const std::array<double, 2> scales = map.scales_in(emitter.region);
  const std::size_t parts = samples_.signs.size() / 2;
  for_each_job((cells.size() + block - 1) / block, threads, [&](std::size_t job) {
    std::vector<FieldComponents> rest(2 * scene.drives);
    std::vector<FieldComponents> soft;
    std::vector<FieldComponents> own;
    for (std::size_t n = job * block; n < std::min(cells.size(), (job + 1) * block); ++n) {
      const SheathCell& cell = cells[n];
      const Vector3 position = placed(cell.offset);
      map.scattered_at(position, rest);
      for (const Emitter& other : scene.emitters) {
        if (&other != &emitter && other.region == emitter.region) {
          scene.add_own_wave(other, position, true, rest);
        }
      }
      scene.add_own_wave(emitter, position, true, soft = rest);
      own.assign(rest.size(), {});
      for (const Vector3 offset : cell.probes ? std::span<const Vector3>(cell.probes->offsets)
                                              : std::span(&cell.offset, 1)) {
        on_wires ? on_wires->add_at(placed(offset), own)
                 : scene.add_own_wave(emitter, position, false, own);
      }
      const double tissue = length_of(cell.offset) < emitter.capsule_radius ? 0 : 1;
      for (std::size_t k = 0; k < rest.size() * parts; ++k) {
        const std::size_t set = k / parts;
        const std::size_t c = k % parts;
        auto column =
            (set % 2 == 0 ? samples_.values : samples_.changes).col(static_cast<Index>(set / 2));
        const Index row =
            static_cast<Index>(2 * parts) * (first + static_cast<Index>(n)) + static_cast<Index>(c);
        const double scale = std::sqrt(cell.volume) * scales[c / 3];
        column[row] =
            tissue * scale * (rest[set][c] + (cell.probes ? cell.probes->weight : 1) * own[set][c]);
        column[row + static_cast<Index>(parts)] = scale * soft[set][c];
      }
    }
  });
}

/// The field within a tube is what crowds its charge.
void NearCells::add_crowding(const Emitter& emitter, std::span<const SheathCell> cells,
                             Index first) {
  if (emitter.sheaths.empty() || emitter.sheaths.front()->crowding_drop.size() == 0) {
    return;
  }
  const auto drives = std::ssize(emitter.sheaths);
  Crowding own{first, Eigen::VectorXd::Zero(std::ssize(cells)), ComplexMatrix(drives, drives)};
  const auto parts = std::ssize(samples_.signs);
  for (Index n = 0; n < own.shares.size(); ++n) {
    if (cells[static_cast<std::size_t>(n)].probes) {
      own.shares[n] = samples_.values.middleRows((first + n) * parts, parts / 2).squaredNorm();
    }
  }
  own.shares /= own.shares.sum() + 1e-300;
  for (Index k = 0; k < own.form.size(); ++k) {
    own.form(k) = emitter.sheaths[static_cast<std::size_t>(k % drives)]->current.dot(
        emitter.sheaths[static_cast<std::size_t>(k / drives)]->crowding_drop);
  }
  crowding_.push_back(std::move(own));
}

Eigen::VectorXd NearCells::shares_in(const Cube& cube) const {
  const Vector3 middle = (cube.face - cube.side / 2) * cube.axes[0];
  Eigen::VectorXd shares = Eigen::VectorXd::Ones(std::ssize(boxes_));
  for (std::size_t n = 0; n < boxes_.size(); ++n) {
    const auto& [centre, edges, reach] = boxes_[n];
    double& share = shares[static_cast<Index>(n)];
    for (const Vector3 axis : cube.axes) {
      const double inside = cube.side / 2 - std::abs(dot(axis, centre - middle));
      if (inside < reach) {
        share *= inside < -reach
                     ? 0
                     : std::clamp(0.5 + inside / length_of(components_in(edges, axis)), 0.0, 1.0);
      }
    }
  }
  return shares;
}

void NearCells::add_form(const Eigen::VectorXd& shares, ComplexMatrix& form) const {
  if (!boxes_.empty()) {
    samples_.add_form(shares, form);
  }
  for (const Crowding& own : crowding_) {
    form += shares.segment(own.first, own.shares.size()).dot(own.shares) * own.form;
  }
}

}  // namespace creepwave::sphere
