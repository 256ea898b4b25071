#include "bodies/warnings.hpp"
#include "links/best_transfer.hpp"
#include "links/link_solver.hpp"
#include "links/matching_loss.hpp"

namespace creepwave {
namespace {

void explain_value(const SolvedLink& link, std::vector<ModelWarning>& warnings) {
  const auto say = [&](const char* topic, const char* text) {
    if (std::ranges::count(warnings, topic, &ModelWarning::topic) == 0) {
      warnings.emplace_back(ModelWarning::Subject::values, topic, text);
    }
  };
  const Link& matched = link.port.matched;
  if (std::isnan(matched.path_gain)) {
    say("touching", link.is_crowded
                        ? "the antennas touch at a receiver's place, where the gain is nan"
                        : "a receiver is at the transmitter's own place, where the gain is nan");
  } else if (link.is_crowded && std::isinf(matched.rel_err)) {
    say("crowded",
        "rel_err is inf where no digit is certain; that is so for antennas that are only a few "
        "radii of a wire apart");
  } else if (matched.s21 == 0.0 && matched.rel_err < 1) {
    say("null",
        "a gain is -inf dB, at a null of symmetry: the transmitter's field there has no part that "
        "the receiver responds to; turn or move one of them");
  }
}

/// `result_of` makes each result from its SolvedLink.
template <class Result, class Make>
WithWarnings<std::vector<std::vector<Result>>> checked_links(const LinkJob& job,
                                                             std::span<const double> frequencies,
                                                             const Make& result_of) {
  check_options(job.options, std::array{job.tx, job.rx});
  const LinkEnds ends(job);
  WithWarnings<std::vector<std::vector<Result>>> found;
  for (const double frequency : frequencies) {
    add_warnings(check_links(job, ends, frequency), found.warnings);
  }
  add_warnings(material_warnings(job.body, frequencies), found.warnings);
  MatchingWatch matching(0);
  for (const std::vector<SolvedLink>& links : sweep_solved_links(job, ends, frequencies)) {
    std::vector<Result>& results = found.value.emplace_back();
    results.reserve(links.size());
    for (const SolvedLink& link : links) {
      results.push_back(result_of(link));
      explain_value(link, found.warnings);
      matching.add(link);
    }
  }
  matching.warn(found.warnings);
  return found;
}

}  // namespace

WithWarnings<std::vector<std::vector<TwoPort>>> checked_two_ports(
    const LinkJob& job, std::span<const double> frequencies) {
  return checked_links<TwoPort>(job, frequencies, [](const SolvedLink& link) { return link.port; });
}

WithWarnings<std::vector<std::vector<PowerTransfer>>> sweep_transfers(
    const AnyBody& body, const PlacedAntenna& tx, const PlacedAntenna& rx,
    std::span<const Point3> places, std::span<const double> frequencies, PortReference z0,
    const Options& options, bool with_losses) {
  check_transfer_end(tx, "transmitter");
  check_transfer_end(rx, "receiver");
  const LinkJob job{body, tx, rx, places, z0, without_method(options), true, true, with_losses};
  return checked_links<PowerTransfer>(job, frequencies, [&](const SolvedLink& link) {
    PowerTransfer transfer = link.parts->transfer;
    transfer.port = link.port;
    if (!with_losses) {
      transfer.losses = unknown_losses(shape_of(body), 0);
    }
    return transfer;
  });
}

WithWarnings<std::vector<std::vector<TwoPort>>> sweep_two_ports(const AnyBody& body,
                                                                const PlacedAntenna& tx,
                                                                const PlacedAntenna& rx,
                                                                std::span<const Point3> places,
                                                                std::span<const double> frequencies,
                                                                double z0, const Options& options) {
  return sweep_two_ports(body, tx, rx, places, frequencies, PortReference(z0), options);
}

WithWarnings<std::vector<std::vector<TwoPort>>> sweep_two_ports(
    const AnyBody& body, const PlacedAntenna& tx, const PlacedAntenna& rx,
    std::span<const Point3> places, std::span<const double> frequencies, PortReference z0,
    const Options& options) {
  return checked_two_ports({body, tx, rx, places, z0, without_method(options)}, frequencies);
}

std::vector<ModelWarning> validate_two_ports(const AnyBody& body, const PlacedAntenna& tx,
                                             const PlacedAntenna& rx,
                                             std::span<const Point3> places, double frequency) {
  const LinkJob job{body, tx, rx, places, {}, {}};
  std::vector<ModelWarning> warnings = check_links(job, LinkEnds(job), frequency);
  add_warnings(material_warnings(body, {&frequency, 1}), warnings);
  return warnings;
}

}  // namespace creepwave
