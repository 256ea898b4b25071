// Links at each frequency of a sweep, and what those share.

#include <algorithm>
#include <numeric>

#include "links/end_sweeps.hpp"
#include "network/coupling_sweep.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

/// The places by their receiver, in blocks that bound the memory. Each mesh has blocks of its own.
std::vector<std::vector<std::size_t>> blocks_of(const LinkJob& job, const LinkEnds& ends) {
  const std::size_t most = has_any_mesh(job) ? 1 << 10 : 1 << 16;
  std::vector<std::size_t> order(job.places.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t place) { return ends.receivers[place]; });
  std::vector<std::vector<std::size_t>> blocks;
  for (const std::size_t place : order) {
    if (blocks.empty() || blocks.back().size() == most ||
        (has_any_mesh(job) && ends.receivers[blocks.back().back()] != ends.receivers[place])) {
      blocks.emplace_back();
    }
    blocks.back().push_back(place);
  }
  return blocks;
}

/// Each end over the frequencies of a link.
class LinkSweep {
 public:
  LinkSweep(const LinkJob& job, const LinkEnds& ends, std::span<const double> frequencies,
            EndSweeps& sweeps)
      : job_(job),
        ends_(ends),
        frequencies_(frequencies),
        blocks_(blocks_of(job, ends)),
        sweeps_(ends.antennas.size()),
        radiators_(ends.antennas.size()),
        efficiencies_(ends.antennas.size(), std::vector<Efficiency>(frequencies.size())) {
    for (std::size_t m = 0; m < sweeps_.size(); ++m) {
      if (traits_of(ends.antennas[m]).has_mesh) {
        sweeps_[m] = &sweeps.of(job, ends.antennas[m]);
        radiators_[m].resize(frequencies.size());
      }
    }
    if (has_any_mesh(job) && job.interpolates && job.options.method == Method::automatic) {
      sweep_couplings();
    }
  }

  std::vector<std::vector<SolvedLink>> solve() && {
    std::vector<std::vector<SolvedLink>> found(frequencies_.size());
    for_each_job(found.size(), job_.options.threads,
                 [&](std::size_t f) { found[f] = solve_at(f); });
    if (!job_.with_efficiencies) {
      return found;
    }
    for (std::size_t m = 0; m < sweeps_.size(); ++m) {
      if (sweeps_[m] != nullptr) {
        efficiencies_[m] = sweeps_[m]->efficiencies(radiators_[m], job_.options.tolerance);
      }
    }
    for (std::size_t f = 0; f < found.size(); ++f) {
      for (std::size_t place = 0; place < found[f].size(); ++place) {
        const Efficiency& sent = efficiencies_.front()[f];
        const Efficiency& received = efficiencies_[ends_.receivers[place]][f];
        Link& link = found[f][place].port.matched;
        link.tx_efficiency = sent.value;
        link.rx_efficiency = received.value;
        link.efficiency_rel_err = std::max(sent.rel_err, received.rel_err);
      }
    }
    return found;
  }

 private:
  /// Null for a point antenna.
  [[nodiscard]] std::shared_ptr<const MountedAntenna> from_sweep(std::size_t m,
                                                                 const BodyResponse& body) const {
    return sweeps_[m] != nullptr
               ? std::make_shared<const MountedAntenna>(sweeps_[m]->mount_at(body))
               : nullptr;
  }

  /// Of a block's receivers, among the ends.
  [[nodiscard]] std::size_t first_receiver(std::size_t b) const {
    return std::max<std::size_t>(1, ends_.receivers[blocks_[b].front()]);
  }

  [[nodiscard]] std::vector<NetworkMember> members_of(
      std::size_t b, const BodyResponse& body, std::shared_ptr<const MountedAntenna> sender) const {
    std::vector<NetworkMember> members{{job_.tx, std::move(sender)}};
    for (std::size_t m = first_receiver(b); m <= ends_.receivers[blocks_[b].back()]; ++m) {
      members.push_back({ends_.antennas[m], from_sweep(m, body)});
    }
    return members;
  }

  void sweep_couplings() {
    constexpr double most_entries = 1e7;  // bounds the memory
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
      const std::vector<Seat> seats = seats_of(job_, ends_, blocks_[b], first_receiver(b) - 1);
      couplings_.emplace_back(
          CouplingSweep::Job{
              shape_of(job_.body),
              [&](const BodyResponse& body) { return members_of(b, body, from_sweep(0, body)); },
              seats, link_effort(job_, job_.options.tolerance), job_.options,
              most_entries / static_cast<double>(blocks_.size())},
          frequencies_);
    }
  }

  std::vector<SolvedLink> solve_at(std::size_t f) {
    const auto body = shape_of(job_.body).response(frequencies_[f], job_.options);
    std::shared_ptr<const MountedAntenna> sender = from_sweep(0, *body);
    // Blocks that run at once would each solve it again.
    if (!sender && blocks_.size() > 1) {
      sender = std::make_shared<const MountedAntenna>(
          mount(*body, job_.tx, link_effort(job_, job_.options.tolerance).mounting));
    }
    std::vector<SolvedLink> found(job_.places.size());
    for_each_job(blocks_.size(), has_any_mesh(job_) ? job_.options.threads : 1, [&](std::size_t b) {
      const std::vector<std::size_t>& places = blocks_[b];
      const std::size_t first = first_receiver(b);
      const std::size_t end = ends_.receivers[places.back()] + 1;
      std::vector<NetworkMember> members = members_of(b, *body, sender);
      const std::vector<SolvedLink> links =
          solve_link_block(job_, ends_, *body, members, first - 1, places,
                           couplings_.empty() ? std::nullopt : couplings_[b].at(frequencies_[f]));
      for (std::size_t k = 0; k < places.size(); ++k) {
        found[places[k]] = links[k];
      }
      // Each end's efficiency is left to the first block that has it.
      const std::size_t begin = b == 0 ? 0 : ends_.receivers[blocks_[b - 1].back()] + 1;
      for_each_job(job_.with_efficiencies ? end - begin : 0, job_.options.threads,
                   [&](std::size_t k) {
                     const std::size_t m = begin + k;
                     keep_efficiency(*body, f, m, *members[m == 0 ? 0 : m + 1 - first].mounted);
                   });
    });
    return found;
  }

  /// That of a mesh waits for its other frequencies, with which it shares its work.
  void keep_efficiency(const BodyResponse& body, std::size_t f, std::size_t m,
                       const MountedAntenna& mounted) {
    if (sweeps_[m] != nullptr) {
      radiators_[m][f] = Radiator(body.shape(), mounted);
    } else {
      efficiencies_[m][f] = efficiency_of(body, mounted.antenna, Radiator(body.shape(), mounted),
                                          job_.options.tolerance);
    }
  }

  const LinkJob& job_;
  const LinkEnds& ends_;
  std::span<const double> frequencies_;
  std::vector<std::vector<std::size_t>> blocks_;
  /// For each block, or for none.
  std::vector<CouplingSweep> couplings_;
  /// For each end, and then for each frequency. Only a mesh has the first two.
  std::vector<const MountedSweep*> sweeps_;
  std::vector<std::vector<Radiator>> radiators_;
  std::vector<std::vector<Efficiency>> efficiencies_;
};

}  // namespace

std::vector<std::vector<SolvedLink>> solve_links(const LinkJob& job, const LinkEnds& ends,
                                                 std::span<const double> frequencies) {
  EndSweeps sweeps(frequencies);
  return solve_links(job, ends, frequencies, sweeps);
}

std::vector<std::vector<SolvedLink>> solve_links(const LinkJob& job, const LinkEnds& ends,
                                                 std::span<const double> frequencies,
                                                 EndSweeps& sweeps) {
  if (job.places.empty()) {
    return std::vector<std::vector<SolvedLink>>(frequencies.size());
  }
  return LinkSweep(job, ends, frequencies, sweeps).solve();
}

}  // namespace creepwave
