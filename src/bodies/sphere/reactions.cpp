#include "bodies/sphere/reactions.hpp"

#include "bodies/current_patterns.hpp"
#include "numeric/parallel.hpp"

namespace creepwave::sphere {
namespace {

/// A smooth current drives the high degrees far less than a dipole does, and a coil's least of all.
/// Where it does not, the error shows that, and its antenna asks again.
double smoothness_gain(const Interaction& interaction) {
  return interaction.sender.patterns == nullptr ? 0 : (interaction.is_inductive ? 5 : 3);
}

}  // namespace

Reactions::End::End(const TunedSphere& body, CurrentSet set)
    : patterns(set.patterns),
      elements(elements_of(
          body, {set.kind, set.place, patterns != nullptr ? patterns->nodes : set.elements})) {}

Reactions::Reactions(const Spectra& spectra, const Interaction& interaction)
    : spectra_(spectra), kind_(interaction.sender.kind), sender_(spectra.body, interaction.sender) {
  const TunedSphere& body = spectra.body;
  double log_accuracy =
      1 + error_step - std::log(interaction.tolerance) - smoothness_gain(interaction);
  if (interaction.receiver) {
    receiver_.emplace(body, *interaction.receiver);
    log_accuracy += error_step;
  }
  const Shell from = sender_.nodes.shell();
  const Shell to = receiver().nodes.shell();
  if (const double limit = interaction.sender.band_limit; limit > 0 && !receiver_) {
    const double last = body.degree_of_fall(to, from, limit);
    efforts_ = {
        {{limit, false, 1, last},
         {limit, false, std::min(last, body.degree_of_fall(to, from, limit - error_step / 2) + 1),
          last}}};
    return;
  }
  efforts_[0] = SeriesEffort::of(std::max(log_accuracy, 2 * error_step));
  const double last = body.last_degree(to, from, efforts_[0].log_accuracy);
  if (is_worth_every_degree(body, last)) {
    efforts_[0].last_degree = last;
    efforts_[1] = efforts_[0];
    efforts_[1].first_degree =
        std::min(last - 1, body.last_degree(to, from, efforts_[0].log_accuracy - error_step));
    return;
  }
  // Each pair's own window leaves an error that no smoothness cancels.
  efforts_[0] = SeriesEffort::of(log_accuracy + smoothness_gain(interaction) + 2 * error_step);
  efforts_[1] = SeriesEffort::of(efforts_[0].log_accuracy - error_step);
}

double Reactions::seconds() const {
  const TunedSphere& body = spectra_.body;
  const double last =
      efforts_[0].last_between(body, receiver().nodes.shell(), sender_.nodes.shell());
  return (receiver_ ? 1e-8 : 5e-9) * static_cast<double>(efforts_[0].rule().count_to(body, last)) *
         static_cast<double>(receiver().nodes.radii.size() * sender_.nodes.radii.size());
}

void Reactions::fill(const SeriesEffort& effort, std::size_t first, std::size_t end,
                     std::span<ComplexMatrix> matrices) const {
  const End& to = receiver();
  const bool is_split = sender_.patterns != nullptr;
  // An antenna's own matrix is symmetric.
  const std::size_t columns = receiver_ ? sender_.nodes.radii.size() : end;
  std::vector<GreatCircle> circles;
  std::vector<Arc> arcs;
  for (std::size_t k = first * columns; k < end * columns; ++k) {
    arcs.push_back(
        circles
            .emplace_back(to.nodes.directions[k / columns], sender_.nodes.directions[k % columns])
            .arc);
  }
  std::vector<PairSums> sums(arcs.size());
  sum_pairs(spectra_,
            {{to.nodes.region, std::span(to.nodes.radii).subspan(first, end - first)},
             {sender_.nodes.region, std::span(sender_.nodes.radii).first(columns)},
             arcs,
             kind_,
             is_split ? PairJob::Wanted::split_reactions : PairJob::Wanted::own_field,
             false,
             effort},
            sums);
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const std::size_t node = first + k / columns;
    if (!receiver_ && k % columns > node) {
      continue;
    }
    const std::array<Complex, 9>& parts = sums[k].parts;
    // Sums that pass the limit of the memory must not pass for small ones.
    const double validity = std::isinf(sums[k].errors.truncation[0]) ? NAN : 1;
    for (const std::size_t column : sender_.nodes.members[k % columns]) {
      const Vector3 source = components_in(circles[k].at_source, sender_.elements[column].moment);
      for (const std::size_t row : to.nodes.members[node]) {
        const Vector3 test =
            validity * components_in(circles[k].at_observer, to.elements[row].moment);
        const auto set = [&](std::size_t matrix, std::size_t mirrored, Complex value) {
          matrices[matrix](static_cast<Eigen::Index>(row), static_cast<Eigen::Index>(column)) =
              value;
          if (!receiver_) {
            matrices[mirrored](static_cast<Eigen::Index>(column), static_cast<Eigen::Index>(row)) =
                value;
          }
        };
        if (!is_split) {
          set(0, 0, dot(test, sums[k].fields_of(source)[0]));
          continue;
        }
        set(0, 0,
            test.x * source.x * parts[PairSums::rr] + test.y * source.y * parts[PairSums::tt] +
                test.z * source.z * parts[PairSums::nn]);
        set(1, 2, test.x * parts[PairSums::rq]);
        set(2, 1, source.x * parts[PairSums::qr]);
        set(3, 3, parts[PairSums::qq]);
      }
    }
  }
}

ComplexMatrix Reactions::matrix(const SeriesEffort& effort, int threads) const {
  constexpr std::size_t rows_a_job = 32;
  const End& to = receiver();
  std::vector<ComplexMatrix> matrices(
      sender_.patterns != nullptr ? 4 : 1,
      ComplexMatrix(std::ssize(to.elements), std::ssize(sender_.elements)));
  const std::size_t rows = to.nodes.radii.size();
  const std::size_t jobs = (rows + rows_a_job - 1) / rows_a_job;
  // The longest first.
  for_each_job(jobs, threads, [&](std::size_t job) {
    fill(effort, (jobs - 1 - job) * rows_a_job, std::min(rows, (jobs - job) * rows_a_job),
         matrices);
  });
  if (sender_.patterns == nullptr) {
    return std::move(matrices.front());
  }
  using Panel = CurrentPatterns::Panel;
  const double k = spectra_.body.wavenumber;
  const auto driven = [&](std::size_t first) -> ComplexMatrix {
    return (sender_.patterns->tested(&Panel::currents, matrices[first]) +
            sender_.patterns->tested(&Panel::charges, matrices[first + 1]) / k)
        .transpose();
  };
  return (to.patterns->tested(&Panel::currents, driven(0)) +
          to.patterns->tested(&Panel::charges, driven(2)) / k)
      .transpose();
}

Coupling Reactions::find(int threads) const {
  Coupling found{.fields = matrix(efforts_[0], threads),
                 .is_at_limit = efforts_[0].is_at_limit(),
                 .is_on_patterns = sender_.patterns != nullptr};
  found.error_bound = matrix(efforts_[1], threads);
  if (!efforts_[1].is_even()) {
    found.error_bound = found.fields - found.error_bound;
  }
  return found;
}

}  // namespace creepwave::sphere
