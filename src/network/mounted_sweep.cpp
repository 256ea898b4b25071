#include "network/mounted_sweep.hpp"

#include <algorithm>
#include <utility>

#include "bodies/band_checks.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

constexpr double most_magnification = 100;
/// One mesh and one basis serve a band of this ratio.
constexpr SweepRules scattering_sweep_rules{.least_degree = 8,
                                            .most_degree = 32,
                                            .least_gain = 2,
                                            .widths_a_degree = 2 / pi * most_magnification,
                                            .most_ratio = 2.2};
/// Cloth, or a phantom's shell, is too thin to resonate.
constexpr double thin_layers = 0.5;
/// Of the numbers in a band's scattered fields, which bounds the memory.
constexpr double most_band_entries = 5e7;

bool is_too_large(const FieldBasis& basis, double degree) {
  return 2 * degree * std::pow(static_cast<double>(basis.size()), 2) > most_band_entries;
}

/// Gram and Schmidt's, twice over.
RealMatrix orthonormal_span(std::span<const RealMatrix> parts) {
  RealMatrix span(parts.front().rows(), 0);
  for (const RealMatrix& part : parts) {
    for (const auto& column : part.colwise()) {
      RealMatrix rest = column;
      for (int pass = 0; pass < 2; ++pass) {
        rest -= span.lazyProduct(RealMatrix(span.transpose().lazyProduct(rest)));
      }
      if (rest.norm() > 1e-13 * column.norm()) {
        span.conservativeResize(Eigen::NoChange, span.cols() + 1);
        span.rightCols(1) = rest.normalized();
      }
    }
  }
  return span;
}

}  // namespace

MountedSweep::MountedSweep(const BodyShape& body, const PlacedAntenna& antenna,
                           std::span<const double> frequencies, const Options& options)
    : body_(body), antenna_(antenna), options_(options) {
  std::vector<double> sorted(frequencies.begin(), frequencies.end());
  std::ranges::sort(sorted);
  for (std::size_t end = 0; end < 2 && sorted.size() > 1; ++end) {
    check_work(*body.response(end == 0 ? sorted.front() : sorted.back(), options), antenna,
               options.tolerance);
  }
  SweepRules rules = scattering_sweep_rules;
  rules.least_degree =
      sorted.size() > 1 ? first_degree(sorted.front(), sorted.back()) : rules.least_degree;
  // A band of so many repays even its first doubling.
  rules.least_gain = sorted.size() >= 10 && sorted.size() <= 16 ? 1 : rules.least_gain;
  bands_ = cover_with_bands<Band>(
      sorted, rules, hazards_of(body, options.tolerance / 300, thin_layers), options.threads,
      [this](const BandTrial& trial, std::optional<Band>& band) { return fit(trial, band); });
  if (bands_.empty() && sorted.size() > 1 &&
      sorted.back() < scattering_sweep_rules.most_ratio * sorted.front()) {
    const Surroundings top = surroundings_at(sorted.back());
    if (model_of(antenna).is_inductive(top)) {
      top_ = mount(*body.response(sorted.back(), options), antenna, options.tolerance);
    } else {
      first_mesh_ = model_of(antenna).mesh(top.local_wavenumber(), options.tolerance, HUGE_VAL,
                                           options.threads);
    }
  }
}

/// The terms fall as for a singularity at the frequency 0, or as the phase of the way through the
/// body's image turns. A narrow band then needs few.
std::size_t MountedSweep::first_degree(double lowest, double highest) const {
  const double root = std::sqrt(highest / lowest);
  const double half_way =
      traits_of(antenna_).reach + model_of(antenna_).height(body_, antenna_.place()).room;
  const double fall =
      (root - 1) / (root + 1) * std::max(1.0, 2 * pi * highest / speed_of_light * half_way);
  const std::size_t half = scattering_sweep_rules.least_degree / 2;
  return std::pow(fall, half - 1) < field_share * options_.tolerance ? half : 2 * half;
}

BandFit MountedSweep::fit(const BandTrial& trial, std::optional<Band>& band) const {
  const std::span<const double> nodes = trial.nodes.nodes();
  const auto degree = static_cast<double>(nodes.size() - 1);
  std::shared_ptr<const ScatteredField> at_top;
  if (!band) {
    const MountedAntenna top =
        mount(*body_.response(nodes.back(), options_), antenna_, options_.tolerance);
    const auto& field = top.system->field();
    band = {trial.nodes, 1, top.effort, top.scatterer().mesh(), field ? field->basis : nullptr};
    shrink_basis(*band);
    at_top = field && field->basis == band->basis && !field->is_on_nodes ? field : nullptr;
  }
  if (band->basis && is_too_large(*band->basis, degree)) {
    return BandFit::useless;
  }
  band->nodes = trial.nodes;
  // A pole's flanks are lower than its peak by its width over their distance.
  band->magnification = std::max(1.0, pi / 2 * trial.widths / degree);
  if (band->basis) {
    sample(*band, at_top.get());
  }
  // This also fits the mesh to the whole band.
  for (const double frequency : {nodes.front(), nodes[nodes.size() / 2], nodes.back()}) {
    const MountedAntenna found = mount_in_band(*band, frequency);
    band->mesh = found.scatterer().mesh();
    const auto of_tail = [&](std::size_t k) {
      return found.worst([&](const AntennaCurrent& port) { return port.field_errors[1 + k]; });
    };
    if (band->basis && !(of_tail(0) + of_tail(1) < 3 * field_share * options_.tolerance)) {
      return BandFit::useless;
    }
  }
  return BandFit::converged;
}

/// A basis that misses its share is raised by more than it needs. Where only that keeps it out of
/// the memory, a smaller one is tried, since each frequency alone takes several times as long.
void MountedSweep::shrink_basis(Band& band) const {
  constexpr double step = 0.1;
  const std::span<const double> nodes = band.nodes.nodes();
  const auto degree = static_cast<double>(nodes.size() - 1);
  if (!band.basis || !is_too_large(*band.basis, degree)) {
    return;
  }
  const auto top = body_.response(nodes.back(), options_);
  for (double own = band.effort.log_accuracy - step;
       own > basis_log_accuracy(options_.tolerance) + step; own -= step) {
    if (auto basis = scattering_basis(*top, antenna_, own); !is_too_large(*basis, degree)) {
      band.basis = std::move(basis);
      band.effort.log_accuracy = own;
      return;
    }
  }
}

/// Every other node takes its neighbour's error, and so spares the coarser quadrature.
void MountedSweep::sample(Band& band, const ScatteredField* at_top) const {
  const std::span<const double> nodes = band.nodes.nodes();
  std::vector<ScatteredField>& fields = band.whole.fields;
  fields = sample_band(
      band.nodes, std::move(fields), one_by_one(options_.threads, [&](double frequency) {
        if (at_top != nullptr && frequency == nodes.back()) {
          return *at_top;
        }
        const bool is_even = (std::ranges::find(nodes, frequency) - nodes.begin()) % 2 == 0;
        return scattered_field(*body_.response(frequency, options_), antenna_, band.basis,
                               band.effort.tolerance, is_even);
      }));
  for (std::size_t j = 1; j < fields.size(); j += 2) {
    if (fields[j].error_bounds.empty()) {
      fields[j].error_bounds = fields[j - 1].error_bounds;
    }
  }
  band.whole.find_tails(band.nodes, band.magnification);
}

void MountedSweep::Samples::find_tails(const ChebyshevBand& nodes, double magnification) {
  tails.assign(2, ComplexMatrix::Zero(fields[0].values.rows(), fields[0].values.cols()));
  for (std::size_t k = 0; k < tails.size(); ++k) {
    const std::vector<double> weights = nodes.coefficient(fields.size() - 1 - k);
    for (std::size_t j = 0; j < weights.size(); ++j) {
      tails[k] += (2 * magnification * weights[j]) * fields[j].values;
    }
  }
}

std::shared_ptr<const ScatteredField> MountedSweep::Samples::at(const ChebyshevBand& nodes,
                                                                double frequency) const {
  if (fields.empty()) {
    return nullptr;
  }
  const std::vector<double> weights = nodes.weights(frequency);
  // The body's errors are not smooth, and would pass through 0 between the nodes, so they are the
  // nearest one's. Interpolation magnifies them, but they are those of a far coarser answer.
  auto field = std::make_shared<ScatteredField>(
      fields[static_cast<std::size_t>(std::ranges::max_element(weights) - weights.begin())]);
  field->values.setZero();
  for (std::size_t j = 0; j < weights.size(); ++j) {
    field->values += weights[j] * fields[j].values;
  }
  field->error_bounds.insert(field->error_bounds.end(), tails.begin(), tails.end());
  return field;
}

const MountedSweep::Band* MountedSweep::band_of(double frequency) const {
  const auto band = std::ranges::find_if(bands_, [&](const Band& own) {
    return frequency >= own.nodes.nodes().front() && frequency <= own.nodes.nodes().back();
  });
  return band == bands_.end() ? nullptr : &*band;
}

Surroundings MountedSweep::surroundings_at(double frequency) const {
  return surroundings_of(*body_.response(frequency, options_), antenna_);
}

MountedAntenna MountedSweep::mount_in_band(const Band& band, double frequency) const {
  return mount_in_field(antenna_, band.mesh->solve(surroundings_at(frequency), options_.threads),
                        band.field_at(frequency), mesh_share * options_.tolerance,
                        options_.threads);
}

MountedAntenna MountedSweep::mount_at(const BodyResponse& body) const {
  if (top_) {
    return top_->scatterer().surroundings().frequency == body.frequency()
               ? *top_
               : Mounting(body, *top_, options_.tolerance).finish();
  }
  std::shared_ptr<const AntennaMesh> mesh = first_mesh_;
  if (const Band* band = band_of(body.frequency())) {
    MountedAntenna found = mount_in_band(*band, body.frequency());
    if (found.is_settled(options_.tolerance)) {
      return found;
    }
    mesh = found.scatterer().mesh();
  }
  return mount(body, antenna_, options_.tolerance, std::move(mesh));
}

void MountedSweep::reduce() {
  for_each_job(bands_.size(), options_.threads, [&](std::size_t b) { reduce(bands_[b]); });
}

void MountedSweep::reduce(Band& band) const {
  const std::span<const double> nodes = band.nodes.nodes();
  if (!band.mesh->is_reducible() || surroundings_at(nodes.front()).region > 0) {
    return;
  }
  // At five of the nodes, or at every other one if the antenna's phase changes much over the band.
  const double phase =
      traits_of(antenna_).length * 2 * pi * (nodes.back() - nodes.front()) / speed_of_light;
  const std::size_t step = phase < 2 ? (nodes.size() - 1) / 4 : 2;
  const std::size_t count = (nodes.size() - 1) / step + 1;
  std::vector<Snapshots> settings(band.basis ? 2 : 1);
  settings.front().basis = band.basis;
  // By Grade, and then the same for a rougher copy.
  std::vector<std::array<ComplexMatrix, 4>> currents(count * settings.size());
  for_each_job(count, options_.threads, [&](std::size_t j) {
    const auto scatterer = band.mesh->solve(surroundings_at(nodes[step * j]), options_.threads);
    for (std::size_t s = 0; s < settings.size(); ++s) {
      const auto system = std::make_shared<const MultipleScattering>(
          scatterer, s == 0 ? band.field_at(nodes[step * j]) : nullptr, options_.threads);
      for (std::size_t k = 0; k < (system->rougher() == nullptr ? 2 : 4); ++k) {
        currents[s * count + j][k] =
            (k < 2 ? *system : *system->rougher()).driven(static_cast<Grade>(k % 2));
      }
      if (j == count / 2) {
        settings[s].solve_in_middle = [system](const ComplexColumn& field) -> ComplexColumn {
          return system->solve(Grade::fine, field);
        };
      }
    }
  });
  for (std::size_t i = 0; i < currents.size(); ++i) {
    Snapshots& own = settings[i / count];
    for (std::size_t k = 0; k < 4; ++k) {
      for (const auto& column : currents[i][k].colwise()) {
        (k < 2 ? own.currents : own.rougher_currents)[k % 2].emplace_back(column);
      }
    }
  }
  band.models = band.mesh->reduced(band.nodes, settings, options_.threads);
  if (band.basis) {
    narrow(band);
  }
}

/// A large basis's matrices would otherwise be most of the work at each frequency.
void MountedSweep::narrow(Band& band) const {
  std::vector<RealMatrix> moments;
  for (auto own =
           band.models.front()->at(surroundings_at(band.nodes.nodes().back()), options_.tolerance);
       own; own = own->rougher()) {
    moments.push_back(own->moments(*band.basis));
  }
  const auto span = std::make_shared<const RealMatrix>(orthonormal_span(moments));
  if (3 * span->cols() < span->rows() && span->cols() > 0) {
    for (const ScatteredField& field : band.whole.fields) {
      band.narrow.fields.push_back(field.on_span(span, options_.threads));
    }
    band.narrow.find_tails(band.nodes, band.magnification);
  }
}

std::optional<MountedAntenna> MountedSweep::mount_reduced(double frequency, bool on_body) const {
  const Band* band = band_of(frequency);
  if (band == nullptr || band->models.empty()) {
    return std::nullopt;
  }
  const ReducedModel& model = on_body ? *band->models.front() : *band->models.back();
  const Samples& samples = band->narrow.fields.empty() ? band->whole : band->narrow;
  MountedAntenna found =
      mount_in_field(antenna_, model.at(surroundings_at(frequency), options_.tolerance),
                     on_body ? samples.at(band->nodes, frequency) : nullptr, HUGE_VAL, 1);
  found.is_reduced = true;
  return found.is_settled(options_.tolerance) ? std::optional(std::move(found)) : std::nullopt;
}

MountedAntenna MountedSweep::mount_quickly(double frequency) const {
  std::optional<MountedAntenna> found = mount_reduced(frequency, true);
  return found ? *std::move(found) : mount_at(*body_.response(frequency, options_));
}

std::vector<Efficiency> MountedSweep::efficiencies(std::span<const Radiator> radiators,
                                                   double tolerance) const {
  const Options options{.tolerance = tolerance, .threads = options_.threads};
  std::vector<Efficiency> found(radiators.size());
  for (const Band& band : bands_) {
    std::vector<const Radiator*> members;
    for (const Radiator& radiator : radiators) {
      if (band.basis && radiator.basis == band.basis) {
        members.push_back(&radiator);
      }
    }
    // What is radiated ripples more than the scattered field, so it gets twice the nodes if those
    // repay.
    const std::span<const double> nodes = band.nodes.nodes();
    if (members.size() > nodes.size()) {
      const std::size_t fineness = members.size() > 4 * nodes.size() ? 2 : 1;
      const std::vector<Efficiency> shared = band_efficiencies(
          body_, antenna_, {nodes.front(), nodes.back(), fineness * (nodes.size() - 1)},
          std::max(1.0, band.magnification / static_cast<double>(fineness)), members, options);
      for (std::size_t k = 0; k < members.size(); ++k) {
        found[static_cast<std::size_t>(members[k] - radiators.data())] = shared[k];
      }
    }
  }
  for_each_job(found.size(), options.threads, [&](std::size_t i) {
    if (!(found[i].rel_err <= std::max(tolerance, radiators[i].lasting_error))) {
      found[i] = efficiency_of(*body_.response(radiators[i].frequency, options), antenna_,
                               radiators[i], tolerance);
    }
  });
  return found;
}

}  // namespace creepwave
