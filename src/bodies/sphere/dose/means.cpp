#include "bodies/sphere/dose/means.hpp"

#include "numeric/hermitian.hpp"
#include "numeric/reactions.hpp"

namespace creepwave::sphere {

LocalAxes Stance::axes() const {
  return local_axes({std::cos(latitude), longitude, std::sin(latitude)});
}

double Measure::error() const {
  double sum = of_currents + of_series + of_rule + of_cells + of_panels;
  for (const auto& [patch, own] : of_patches) {
    sum += own;
  }
  return sum;
}

Means::Means(const FieldMap& map, std::span<const NearCells, 2> cells, ExposureQuantity quantity,
             std::size_t nodes)
    : map_(map),
      scene_(map.scene()),
      cells_(cells),
      mass_(cube_mass(quantity)),
      usual_side_(sphere::usual_side(scene_.tissue, quantity)),
      nodes_(nodes) {}

double Means::mass_in(const Cube& cube) const {
  double mass = scene_.tissue.mass_in(cube.face, cube.side);
  for (const Emitter& emitter : scene_.emitters) {
    if (emitter.capsule_radius > 0) {
      const Vector3 centre = components_in(cube.axes, position_of(emitter.place));
      const double half = cube.side / 2;
      mass -=
          scene_.tissue.density(emitter.region) *
          ball_in_box(emitter.capsule_radius, Vector3{cube.face - cube.side, -half, -half} - centre,
                      Vector3{cube.face, half, half} - centre);
    }
  }
  return mass;
}

/// The mass only rises with the side, and about as its cube.
Cube Means::cube_at(const Stance& stance) const {
  constexpr int most_steps = 80;
  const Tissue& tissue = scene_.tissue;
  Cube cube{stance.axes(),
            mass_ > 0 ? std::clamp(stance.radius, 0.0, tissue.surface()) : tissue.surface(),
            usual_side_};
  double low = 0;
  double high = tissue.largest_side();
  for (int step = 0; step < most_steps && mass_ > 0; ++step) {
    const double share = mass_in(cube) / mass_;
    if (std::abs(share - 1) < 1e-8) {
      return cube;
    }
    (share < 1 ? low : high) = cube.side;
    const double guess = cube.side / std::cbrt(share);
    cube.side = guess > low && guess < high && step < most_steps / 2 ? guess : (low + high) / 2;
  }
  // On a very large sphere the mass itself has fewer digits.
  cube.side = mass_ > 0 && high == tissue.largest_side() ? 0 : cube.side;
  return cube;
}

ComplexMatrix Means::form_of(const Footprint& footprint) const {
  const auto drives = static_cast<Eigen::Index>(scene_.drives);
  ComplexMatrix form = ComplexMatrix::Zero(drives, drives);
  for (const auto& [key, moments] : footprint.moments) {
    const Block& block = map_.block(key[0], key[1]);
    if (drives == 1) {
      form(0) += block.terms.cwiseProduct(moments).sum();
    } else {
      block.samples.add_form(weights_of(moments), form);
    }
  }
  return form;
}

/// What flows inward is a form only for a fixed region, so the region and the drive are improved in
/// turn.
Means::Best Means::best_inward(const Cube& cube, std::size_t nodes, ComplexColumn drive) const {
  constexpr int most_steps = 60;
  Best best{0, std::move(drive)};
  for (int step = 0; step < most_steps; ++step) {
    const double before = best.power;
    const Eigensystem system(form_of(Footprint(map_, cube, nodes, &best.drive)));
    best = {system.values.maxCoeff(), system.top()};
    if (scene_.drives == 1 ||
        !(best.power > before * (1 + std::exp(-2.0 * static_cast<double>(nodes))))) {
      break;
    }
  }
  return best;
}

Means::Best Means::best_in(const Cube& cube, std::size_t nodes, const NearCells& cells,
                           bool is_thorough) const {
  const ComplexColumn one = ComplexColumn::Ones(1);
  if (scene_.is_incident && scene_.drives == 1) {
    return best_inward(cube, nodes, one);
  }
  ComplexMatrix form = form_of(Footprint(map_, cube, nodes));
  if (scene_.drives == 1) {
    return {form(0).real() + cells.power(cells.shares_in(cube)), one};
  }
  cells.add_form(cells.shares_in(cube), form);
  const Eigensystem system(form);
  if (!scene_.is_incident) {
    return {system.values.maxCoeff(), system.top()};
  }
  // The eigenvectors keep the symmetry of the array, which the best drive may break.
  std::vector<ComplexColumn> starts{system.top()};
  for (Eigen::Index k = 0; k + 1 < form.cols() && is_thorough; ++k) {
    starts.emplace_back(system.vectors.col(k));
    for (const Complex phase : {Complex(1), Complex(0, 1), Complex(-1), Complex(0, -1)}) {
      if (k + 3 >= form.cols()) {
        starts.emplace_back((system.top() + 0.7 * phase * system.vectors.col(k)).normalized());
      }
    }
  }
  Best best{-HUGE_VAL, {}};
  for (const ComplexColumn& start : starts) {
    Best own = best_inward(cube, std::min<std::size_t>(nodes, 4), start);
    best = own.power > best.power ? std::move(own) : best;
  }
  return nodes > 4 ? best_inward(cube, nodes, best.drive) : best;
}

double Means::at(const Stance& stance, bool is_rough) const {
  const Cube cube = cube_at(stance);
  return cube.side > 0
             ? best_in(cube, is_rough ? 3 : nodes_, cells_[is_rough ? 0 : 1], !is_rough).power /
                   divisor()
             : 0;
}

Measure Means::measure(const Stance& stance) const {
  const Cube cube = cube_at(stance);
  Measure found{{cube.face, stance.longitude, stance.latitude}, cube.side};
  if (cube.side == 0) {
    return found;
  }
  const Best best = best_in(cube, nodes_, cells_[1], true);
  const ComplexColumn& drive = found.drive = best.drive;
  const double unit = 1 / divisor();
  Samples::Errors errors;
  const Footprint footprint(map_, cube, nodes_ + 1 + nodes_ / 3,
                            scene_.is_incident ? &drive : nullptr);
  for (const auto& [key, moments] : footprint.moments) {
    const Samples& samples = map_.block(key[0], key[1]).samples;
    const RealMatrix terms = terms_of(samples.density(drive));
    found.value += unit * terms.cwiseProduct(moments).sum();
    samples.add_errors(unit * weights_of(moments), drive, false, errors);
    // What the last terms add. Over a whole block that is nothing, but their aliases still count.
    const RealMatrix sizes =
        unit * terms.cwiseAbs().cwiseProduct(
                   (moments.cwiseAbs().array() + 2e-3 * std::abs(moments(0))).matrix());
    const RealMatrix across = sizes.rowwise().sum().reshaped(patch_nodes, patch_nodes);
    found.of_patches[key[0]] +=
        across.sum() - across.topLeftCorner(patch_nodes - 2, patch_nodes - 2).sum();
    found.of_panels += map_.is_surface() ? 0 : sizes.rightCols(sizes.cols() > 5 ? 2 : 1).sum();
  }
  std::array<double, 2> of_cells{};
  for (std::size_t k = 0; k < 2; ++k) {
    ComplexMatrix form = ComplexMatrix::Zero(drive.size(), drive.size());
    const Eigen::VectorXd shares = unit * cells_[k].shares_in(cube);
    cells_[k].add_form(shares, form);
    of_cells[k] = drive.dot(product(form, drive)).real();
    if (k == 1 && shares.size() > 0) {
      cells_[k].samples().add_errors(shares, drive, true, errors);
    }
  }
  found.value += of_cells[1];
  found.of_cells = 1.5 * std::abs(of_cells[1] - of_cells[0]);
  found.of_rule = 2 * std::abs(found.value - unit * best.power);
  found.of_series = std::abs(errors.series);
  // The change of a split current ripples.
  const double bound = std::abs(errors.bound);
  found.of_currents = 2 * scene_.scale_error * std::abs(found.value) +
                      (std::ranges::any_of(scene_.groups, &CurrentGroup::is_split)
                           ? error_from_change(bound, errors.shift)
                           : bound);
  return found;
}

double usual_side(const Tissue& tissue, ExposureQuantity quantity) {
  const double mass = cube_mass(quantity);
  return mass > 0 ? std::min(0.9 * tissue.largest_side(),
                             std::cbrt(mass / tissue.density(tissue.first_region())))
                  : square_side(quantity);
}

}  // namespace creepwave::sphere
