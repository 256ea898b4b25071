#include <fmt/format.h>

#include <algorithm>

#include "bodies/warnings.hpp"
#include "impedance/resonances.hpp"
#include "network/mounted_sweep.hpp"
#include "network/ports.hpp"
#include "numeric/constants.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

Feedpoint feedpoint_of(const MountedAntenna& mounted) {
  const AntennaCurrent& port = mounted.ports.front();
  return {vacuum_impedance * port.impedance.real(), -vacuum_impedance * port.impedance.imag(),
          port.error.whole};
}

Feedpoint with_efficiency(Feedpoint feed, const Efficiency& efficiency) {
  feed.efficiency = efficiency.value;
  feed.efficiency_rel_err = efficiency.rel_err;
  return feed;
}

/// An antenna beside the body and without it, at the rows and then at any frequency between them.
class FeedSweep {
 public:
  FeedSweep(const BodyShape& body, const PlacedAntenna& antenna,
            std::span<const double> frequencies, std::size_t rows, const Options& options)
      : body_(body),
        antenna_(antenna),
        options_(options),
        sweep_(body, antenna, frequencies, options),
        on_body_(frequencies.size()),
        free_(frequencies.size()),
        meshes_(frequencies.size()) {
    sweep_.reduce();
    std::vector<Radiator> radiators(rows);
    for_each_job(frequencies.size(), options.threads, [&](std::size_t f) {
      const MountedAntenna mounted = sweep_.mount_quickly(frequencies[f]);
      on_body_[f] = {frequencies[f], feedpoint_of(mounted)};
      meshes_[f] = mounted.scatterer().mesh();
      if (f < rows) {
        radiators[f] = Radiator(mounted);
      }
      free_[f] = {frequencies[f], without_body(mounted, f < rows)};
    });
    const std::vector<Efficiency> efficiencies =
        has_body() ? sweep_.efficiencies(radiators, options.tolerance) : std::vector<Efficiency>();
    for (std::size_t f = 0; f < rows; ++f) {
      on_body_[f].feed =
          has_body() ? with_efficiency(on_body_[f].feed, efficiencies[f]) : free_[f].feed;
    }
  }

  [[nodiscard]] bool has_body() const { return !body_.interfaces().empty(); }
  [[nodiscard]] const std::vector<FeedSample>& samples(bool on_body) const {
    return on_body ? on_body_ : free_;
  }

  [[nodiscard]] FoundResonances resonances(bool on_body) const {
    return find_resonances(samples(on_body), options_, [&](double frequency, double tolerance) {
      if (tolerance == options_.tolerance) {
        if (const std::optional<MountedAntenna> quick = sweep_.mount_reduced(frequency, on_body)) {
          return feedpoint_of(*quick);
        }
      }
      const AnyBody none = AnyBody::none();
      return feedpoint_of(mount(*(on_body ? body_ : shape_of(none)).response(frequency, options_),
                                antenna_, tolerance, mesh_above(frequency)));
    });
  }

 private:
  /// The scatterer is the same without the body, though it may need a finer mesh.
  [[nodiscard]] Feedpoint without_body(const MountedAntenna& mounted, bool is_row) const {
    const Surroundings& surroundings = mounted.scatterer().surroundings();
    const auto again = [&](std::shared_ptr<const Scatterer> scatterer, double tolerance) {
      return mount_in_field(antenna_, std::move(scatterer), nullptr, tolerance, options_.threads);
    };
    const auto in_full = [&](const MountedAntenna& own) {
      return own.is_reduced ? own.scatterer().mesh()->solve(surroundings, options_.threads)
                            : own.system->scatterer();
    };
    std::optional<MountedAntenna> free =
        has_body() ? sweep_.mount_reduced(surroundings.frequency, false) : mounted;
    if (!free) {
      free = again(in_full(mounted), 0.9 * options_.tolerance);
    }
    const double excess = lossless_efficiency(free->ports.front()).rel_err / options_.tolerance;
    if (is_row && excess > 1) {
      free = again(in_full(*free), free->ports.front().error.real / std::min(excess, 1e3));
    }
    return with_efficiency(feedpoint_of(*free), lossless_efficiency(free->ports.front()));
  }

  /// That of the next sample up, which is fine enough to start from.
  [[nodiscard]] std::shared_ptr<const AntennaMesh> mesh_above(double frequency) const {
    const auto next = std::ranges::min_element(on_body_, {}, [&](const FeedSample& sample) {
      return sample.frequency >= frequency ? sample.frequency : HUGE_VAL;
    });
    return meshes_[static_cast<std::size_t>(next - on_body_.begin())];
  }

  const BodyShape& body_;
  PlacedAntenna antenna_;
  Options options_;
  MountedSweep sweep_;
  std::vector<FeedSample> on_body_;
  std::vector<FeedSample> free_;
  std::vector<std::shared_ptr<const AntennaMesh>> meshes_;
};

/// A resonator that hardly couples to the feed shows there only from close by. So these lie about
/// each frequency at which one rings in free space. A body that moves it by much also blunts it.
/// Nothing if there are too many to try.
std::optional<std::vector<double>> beside_resonators(const PlacedAntenna& antenna,
                                                     std::span<const double> scan, int threads) {
  constexpr std::size_t most_resonators = 12;
  const auto resonators = model_of(antenna).fed_at_resonators();
  if (resonators.size() > most_resonators) {
    return std::nullopt;
  }
  const AnyBody none = AnyBody::none();
  const Options rough{.tolerance = 5e-3, .threads = threads};
  std::vector<double> ringing = traits_of(antenna).circuit_resonances;
  for (const auto& model : resonators) {
    const FeedSweep sweep(shape_of(none), placed(model, antenna.place()), scan, 0, rough);
    for (const Resonance& own : sweep.resonances(false).resonances) {
      ringing.push_back(own.frequency);
    }
  }
  std::ranges::sort(ringing);
  const auto is_same = [](double a, double b) { return b < 1.002 * a; };
  ringing.erase(std::unique(ringing.begin(), ringing.end(), is_same), ringing.end());
  const auto [lowest, highest] = std::ranges::minmax(scan);
  std::vector<double> beside;
  for (const double frequency : ringing) {
    for (const double share : {0.98, 0.997, 1.003, 1.02}) {
      if (share * frequency > lowest && share * frequency < highest) {
        beside.push_back(share * frequency);
      }
    }
  }
  return beside;
}

}  // namespace

Complex Feedpoint::reflection(double z0) const {
  check_port_resistance(z0);
  const Complex impedance(resistance, -reactance);
  return (impedance - z0) / (impedance + z0);
}

WithWarnings<AntennaSweep> sweep_antenna(const AnyBody& body, const PlacedAntenna& antenna,
                                         std::span<const double> frequencies,
                                         const Options& options) {
  check_options(options);
  if (!antenna.has_impedance()) {
    throw InputError(fmt::format(
        "{} is a point antenna, which has no impedance; give a wire such as wire-z:length=56mm, a "
        "loop or a deck, or ask for its power",
        text::quote(antenna.name())));
  }
  WithWarnings<AntennaSweep> found;
  for (const double frequency : frequencies) {
    add_warnings(check_antenna(*shape_of(body).response(frequency, options), antenna),
                 found.warnings);
  }
  add_warnings(material_warnings(body, frequencies), found.warnings);
  const auto with_scan = [&](std::vector<double> own) {
    const std::vector<double> scan = scanning_frequencies(own, traits_of(antenna).length);
    own.insert(own.end(), scan.begin(), scan.end());
    return own;
  };
  std::vector<double> all = with_scan({frequencies.begin(), frequencies.end()});
  std::optional<std::vector<double>> beside = std::vector<double>();
  if (all.size() > 4) {
    const auto [lowest, highest] = std::ranges::minmax(frequencies);
    beside = beside_resonators(antenna, with_scan({lowest, highest}), options.threads);
  }
  if (beside) {
    all.insert(all.end(), beside->begin(), beside->end());
  }
  const FeedSweep sweep(shape_of(body), antenna, all, frequencies.size(), without_method(options));
  for (std::size_t f = 0; f < frequencies.size(); ++f) {
    found.value.on_body.push_back(sweep.samples(true)[f].feed);
    found.value.in_free_space.push_back(sweep.samples(false)[f].feed);
  }
  const FoundResonances free = sweep.resonances(false);
  const FoundResonances own = sweep.has_body() ? sweep.resonances(true) : free;
  found.value.resonances = own.resonances;
  found.value.free_resonances = free.resonances;
  if (!own.are_all || !free.are_all || !beside) {
    found.warnings.emplace_back(ModelWarning::Subject::assumption, "resonances",
                                "the impedance has more detail than the search for resonances "
                                "follows, so narrow ones may be missing; a narrower band with more "
                                "rows shows more");
  }
  return found;
}

}  // namespace creepwave
