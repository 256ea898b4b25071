#include "network/mounted.hpp"

#include <utility>

#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// Nodes that are s apart hold a wave of q = 2 pi / s. From an image at distance d, each gets back
/// up to q^2 K0(q d) / (pi s). The factor of 2 is a margin for neighbouring currents.
ComplexMatrix scattered_ripple(const BodyResponse& body, Point3 place, const FieldBasis& basis) {
  const std::vector<double> spacings = basis.spacings();
  if (spacings.empty()) {
    return {};
  }
  const BodyShape& shape = body.shape();
  double loss = 0;
  for (std::size_t region = 1; region <= shape.interfaces().size(); ++region) {
    loss += std::arg(body.medium(region).permittivity) + std::arg(body.medium(region).permeability);
  }
  ComplexMatrix fields = ComplexMatrix::Zero(basis.size(), basis.size());
  double least = HUGE_VAL;
  for (const PointCurrent& node : basis.nodes()) {
    least = std::min(least, shape.height_of(place, node.offset));
  }
  for (std::size_t n = 0; n < spacings.size(); ++n) {
    // What a band limit leaves of a wave past it shows in the body's own error.
    if (basis.band_limit() > 0 && 2 * pi / spacings[n] * 2 * least > basis.band_limit()) {
      continue;
    }
    const double height = shape.height_of(place, basis.nodes()[n].offset);
    // A curved surface brings the image nearer.
    const double fall =
        2 * pi / spacings[n] * height * (1 + shape.radius() / (shape.radius() + height));
    const double q = 2 * pi / (body.wavenumber() * spacings[n]);
    const auto node = static_cast<Eigen::Index>(n);
    fields(node, node) = Complex(std::min(1.0, loss), 1) * (q * q * q / (pi * pi)) *
                         std::sqrt(pi / (2 * fall)) * std::exp(-fall);
  }
  return between_moments(basis, basis, fields);
}

ScatteredField on_moments(const BodyResponse& body, Point3 place,
                          const std::shared_ptr<const FieldBasis>& basis, const Coupling& answer) {
  ScatteredField found{basis,
                       between_moments(*basis, *basis, answer.fields, answer.is_on_patterns),
                       {},
                       scattered_ripple(body, place, *basis)};
  if (answer.error_bound.size() > 0) {
    found.error_bounds.push_back(
        between_moments(*basis, *basis, answer.error_bound, answer.is_on_patterns));
  }
  return found;
}

/// For one use. It takes the answer's matrices if it can leave them on the nodes.
ScatteredField for_one_mounting(const BodyResponse& body, Point3 place,
                                const std::shared_ptr<const FieldBasis>& basis, Coupling& answer) {
  constexpr Eigen::Index large_basis = 200;
  if (!basis->is_grid() || basis->size() < large_basis) {
    return on_moments(body, place, basis, answer);
  }
  ScatteredField found{basis, std::move(answer.fields), {}, {}};
  found.is_on_nodes = true;
  found.error_bounds.push_back(std::move(answer.error_bound));
  return found;
}

double allowed_tolerance(const PlacedAntenna& antenna, double tolerance) {
  return std::clamp(tolerance, traits_of(antenna).tightest_tolerance,
                    traits_of(antenna).loosest_tolerance);
}

ScatteringEffort first_effort(double tolerance) {
  return {0.5 * tolerance, basis_log_accuracy(tolerance)};
}

/// A small basis is refused soon enough when its turn comes.
void check_work_on(const BodyResponse& body, const PlacedAntenna& antenna, const FieldBasis& basis,
                   double tolerance) {
  constexpr Eigen::Index large_basis = 100;
  if (basis.size() > large_basis) {
    body.check_work({basis.set(traits_of(antenna).kind, antenna.place()), std::nullopt, tolerance});
  }
}

MountedAntenna mount_as_it_is(const PlacedAntenna& antenna,
                              std::shared_ptr<const MultipleScattering> system) {
  MountedAntenna found{antenna, std::move(system), {}};
  const Eigen::Index ports = found.scatterer().feeds().cols();
  for (Eigen::Index port = 0; port < ports; ++port) {
    AntennaCurrent& own =
        found.ports.emplace_back(found.system->excite(ComplexColumn::Unit(ports, port)));
    if (traits_of(antenna).is_tuned) {
      own.impedance.imag(0);
      own.error.whole = own.error.real;
    }
  }
  return found;
}

/// Each port's count by their share of its impedance.
std::vector<double> cell_errors_of(const MountedAntenna& mounted) {
  std::vector<double> sums(mounted.ports.front().cell_errors.size());
  for (const AntennaCurrent& port : mounted.ports) {
    for (std::size_t c = 0; c < sums.size(); ++c) {
      sums[c] += port.cell_errors[c] / std::abs(port.impedance);
    }
  }
  return sums;
}

}  // namespace

/// The scattered field is singular only at the antenna's image.
std::shared_ptr<const FieldBasis> scattering_basis(const BodyResponse& body,
                                                   const PlacedAntenna& antenna,
                                                   double log_accuracy) {
  const double least = model_of(antenna).height(body.shape(), antenna.place()).room;
  const auto room = room_round(body.shape(), antenna);
  return model_of(antenna).scattering_basis(
      surroundings_of(body, antenna), log_accuracy,
      [&](Vector3 offset) { return room(offset) + least; }, 2 * least);
}

void check_work(const BodyResponse& body, const PlacedAntenna& antenna, double tolerance) {
  if (body.scatters() && traits_of(antenna).has_mesh) {
    const ScatteringEffort effort = first_effort(allowed_tolerance(antenna, tolerance));
    check_work_on(body, antenna, *scattering_basis(body, antenna, effort.log_accuracy),
                  effort.tolerance);
  }
}

MountedAntenna mount_in_field(const PlacedAntenna& antenna,
                              std::shared_ptr<const Scatterer> scatterer,
                              const std::shared_ptr<const ScatteredField>& field, double tolerance,
                              int threads, double enough) {
  constexpr int most_refinements = 14;
  constexpr Eigen::Index large_mesh = 250;
  // Cells far thinner than a wire can chase a flaw of the kernel at a joint, and then add error.
  constexpr int most_in_vain = 2;
  tolerance = std::max(tolerance, traits_of(antenna).tightest_tolerance);
  const Surroundings surroundings = scatterer->surroundings();
  // What is left of a coil's error creeps down for ever, and each of its meshes is dear.
  const double least_gain = traits_of(antenna).is_wound ? 0.95 : 1;
  const auto mount_once = [&](std::shared_ptr<const Scatterer> own) {
    return mount_as_it_is(
        antenna, std::make_shared<const MultipleScattering>(std::move(own), field, threads));
  };
  std::shared_ptr<const AntennaMesh> best;
  double least = HUGE_VAL;
  for (int refinement = 0, in_vain = 0;; ++refinement) {
    std::optional<MountedAntenna> found = mount_once(std::exchange(scatterer, nullptr));
    const double wanted = found->worst(&AntennaCurrent::mesh_error) / tolerance;
    const bool is_best = !best || wanted < least;
    // The first step may only bring a corner's detail to light.
    in_vain = refinement > (traits_of(antenna).is_wound ? 0 : 1) && !(wanted < least_gain * least)
                  ? in_vain + 1
                  : 0;
    if (is_best) {
      best = found->scatterer().mesh();
      least = wanted;
    }
    std::shared_ptr<const AntennaMesh> finer;
    // Beside the body's field a small coil's mesh is cheap, so it leaves that more of the error.
    const bool is_cheap = field && traits_of(antenna).is_wound && refinement == 0 &&
                          found->scatterer().feeds().rows() < 200;
    const double gain = is_cheap ? 3 * wanted : wanted;
    // A large mesh is dear, and may have the shares of the tolerance that the field leaves.
    const bool is_enough =
        found->scatterer().feeds().rows() > large_mesh && found->worst_error() <= enough;
    if (gain > 1 && !is_enough && std::isfinite(wanted) && refinement < most_refinements &&
        in_vain < most_in_vain) {
      finer = found->scatterer().mesh()->refined(cell_errors_of(*found), gain, threads);
    }
    if (!finer && is_best) {
      return *std::move(found);
    }
    found.reset();  // frees its factors before the next are made
    if (!finer) {
      return mount_once(best->solve(surroundings, threads));
    }
    scatterer = finer->solve(surroundings, threads);
  }
}

std::shared_ptr<const MountedAntenna> remount(const MountedAntenna& mounted, double tolerance,
                                              double longest, int threads) {
  const std::shared_ptr<const ScatteredField>& field = mounted.system->field();
  const double rest = mounted.worst_error() - mounted.worst(&AntennaCurrent::mesh_error);
  if (!field || !traits_of(mounted.antenna).has_mesh || !(rest < (2 - mesh_share) * tolerance)) {
    return nullptr;
  }
  const Surroundings& surroundings = mounted.scatterer().surroundings();
  const auto mesh = model_of(mounted.antenna)
                        .mesh(surroundings.local_wavenumber(),
                              allowed_tolerance(mounted.antenna, tolerance), longest, threads);
  MountedAntenna found = mount_in_field(mounted.antenna, mesh->solve(surroundings, threads), field,
                                        mesh_share * tolerance, threads);
  found.effort = mounted.effort;
  return found.worst_error() <= 2 * tolerance
             ? std::make_shared<const MountedAntenna>(std::move(found))
             : nullptr;
}

ScatteredField scattered_field(const BodyResponse& body, const PlacedAntenna& antenna,
                               const std::shared_ptr<const FieldBasis>& basis, double tolerance,
                               bool needs_error) {
  const Interaction request{
      .sender = basis->set(traits_of(antenna).kind, antenna.place()),
      .receiver = std::nullopt,
      .tolerance = tolerance,
      .is_inductive = model_of(antenna).is_inductive(surroundings_of(body, antenna)),
      .needs_error = needs_error};
  return on_moments(body, antenna.place(), basis, body.couple({&request, 1}).front());
}

Mounting::Mounting(const BodyResponse& body, const PlacedAntenna& antenna, double tolerance,
                   std::shared_ptr<const AntennaMesh> mesh, double longest)
    : body_(body),
      antenna_(antenna),
      tolerance_(allowed_tolerance(antenna, tolerance)),
      effort_(first_effort(tolerance_)) {
  if (body.scatters()) {
    basis_ = scattering_basis(body, antenna, effort_.log_accuracy);
    check_work_on(body, antenna, *basis_, effort_.tolerance);
  }
  const Surroundings surroundings = surroundings_of(body, antenna);
  mesh = mesh ? std::move(mesh)
              : model_of(antenna).mesh(surroundings.local_wavenumber(), tolerance_, longest,
                                       body.threads());
  scatterer_ = mesh->solve(surroundings, body.threads());
}

Mounting::Mounting(const BodyResponse& body, const MountedAntenna& like, double tolerance)
    : body_(body),
      antenna_(like.antenna),
      tolerance_(allowed_tolerance(antenna_, tolerance)),
      effort_(like.effort),
      basis_(body.scatters() ? like.system->field()->basis : nullptr),
      scatterer_(like.scatterer().mesh()->solve(surroundings_of(body, antenna_), body.threads())) {}

Interaction Mounting::request() const {
  Interaction request{basis_->set(traits_of(antenna_).kind, antenna_.place()), std::nullopt,
                      effort_.tolerance};
  request.is_inductive = model_of(antenna_).is_inductive(surroundings_of(body_, antenna_));
  if (!traits_of(antenna_).has_mesh) {
    request.own_resistance = scatterer_->resistances(ComplexColumn::Ones(1)).outer;
    request.moment = scatterer_->moment_factor();
  }
  return request;
}

MountedAntenna Mounting::finish() && {
  if (!body_.scatters()) {
    return mount_in_field(antenna_, std::move(scatterer_), nullptr, 0.9 * tolerance_,
                          body_.threads());
  }
  const Interaction own = request();
  return std::move(*this).finish(std::move(body_.couple({&own, 1}).front()));
}

MountedAntenna Mounting::finish(Coupling answer) && {
  constexpr int most_attempts = 5;
  const auto shortfall = [&](double error) {
    const double excess = error / (field_share * tolerance_);
    return excess > 1 ? 1 + std::min(8.0, std::log(excess)) : 0;
  };
  for (int attempt = 1;; ++attempt) {
    MountedAntenna found =
        mount_in_field(antenna_, std::move(scatterer_),
                       std::make_shared<const ScatteredField>(
                           for_one_mounting(body_, antenna_.place(), basis_, answer)),
                       mesh_share * tolerance_, body_.threads(), 0.95 * tolerance_);
    found.effort = effort_;
    double of_body = answer.is_at_limit ? 0 : shortfall(found.worst([](const AntennaCurrent& port) {
      return port.field_errors.front();
    }));
    double of_basis =
        traits_of(antenna_).has_mesh ? shortfall(found.worst(&AntennaCurrent::basis_error)) : 0;
    if (basis_->band_limit() > 0) {
      // The basis then sets the body's effort, by twice its own.
      of_basis = std::max(of_basis, std::exchange(of_body, 0)) / 2;
    }
    if (found.worst_error() <= tolerance_ || of_body + of_basis <= 0 || attempt == most_attempts) {
      return found;
    }
    effort_ = {effort_.tolerance * std::exp(-of_body), effort_.log_accuracy + 0.8 * of_basis};
    const auto before =
        std::exchange(basis_, scattering_basis(body_, antenna_, effort_.log_accuracy));
    if (of_body == 0 && basis_->size() == before->size() &&
        basis_->ripple() > std::exp(-1.9 * effort_.log_accuracy)) {
      return found;  // the basis is at its limit
    }
    const Interaction next = request();
    try {
      body_.check_work(next);
    } catch (const InputError&) {
      return found;  // with the error that it has
    }
    answer = std::move(body_.couple({&next, 1}).front());
    scatterer_ = found.system->scatterer();
  }
}

}  // namespace creepwave
