// A wave whose radial function is U, and whose slope over the weight is V, carries Im(conj(U) V)
// outward.

#include "bodies/sphere/dose/flows.hpp"

#include <fmt/format.h>

#include "numeric/constants.hpp"
#include "numeric/dual.hpp"
#include "text/number.hpp"

namespace creepwave::sphere {
namespace {

Overlaps checked_overlaps(const Spectra& spectra, std::span<const Channel> channels,
                          const SeriesEffort& effort, int threads) {
  Overlaps found = overlaps_of(spectra, channels, effort, threads);
  if (!found.spectrum) {
    throw InputError(
        fmt::format("at {} the sphere's powers would need too many degrees; use fewer layers or a "
                    "smaller radius",
                    text::format_frequency(spectra.body.frequency)));
  }
  return found;
}

/// A channel's amplitude, as that of a wave elsewhere.
struct Passage {
  std::shared_ptr<const Mixtures> emitted;
  /// Null for what goes straight out.
  std::shared_ptr<const Mixtures> received;
  Row Mixture::*part;
  double phases;

  Passage(const Spectrum& spectrum, Channel channel, std::optional<std::size_t> region,
          Row Mixture::*own_part)
      : emitted(spectrum.emitted(channel.group->region, channel.side)),
        received(region ? spectrum.received(channel.group->region, channel.side, *region)
                        : nullptr),
        part(own_part),
        phases(phases_of(spectrum.body, channel.group->shell())) {}

  [[nodiscard]] Complex factor(std::size_t i, std::size_t family) const {
    return received ? ((*received)[family].*part)[i] : 1;
  }
  [[nodiscard]] double rounding(const Spectrum& spectrum, std::size_t i, std::size_t family) const {
    return roundoff *
           (recurrence_roundings(spectrum.degrees[i], phases) + (*emitted)[family].roundings[i] +
            (received ? (*received)[family].roundings[i] : 0));
  }
};

/// Adds the form of one degree and family, in which `kernel(row, column)` weighs two channels, and
/// its error for each set. `leak` is the share of the terms that is in doubt besides their
/// rounding.
template <class Kernel>
void add_form(const Overlaps& overlaps, std::span<const Passage> passages, std::size_t i,
              std::size_t family, double leak, const Kernel& kernel, Radiation& sum) {
  const ComplexMatrix& products = overlaps.products[2 * i + family];
  const Eigen::Index sets = sum.values.rows();
  const Eigen::Map<const RealMatrix> sizes(
      &overlaps.sizes[(2 * i + family) * static_cast<std::size_t>(products.rows())], sets,
      std::ssize(passages));
  for (Eigen::Index row = 0; row < std::ssize(passages); ++row) {
    for (Eigen::Index column = 0; column < std::ssize(passages); ++column) {
      const Passage& left = passages[static_cast<std::size_t>(row)];
      const Passage& right = passages[static_cast<std::size_t>(column)];
      const Complex weight =
          times(times(std::conj(left.factor(i, family)), right.factor(i, family)),
                kernel(static_cast<std::size_t>(row), static_cast<std::size_t>(column)));
      sum.values += weight * products.block(sets * row, sets * column, sets, sets);
      sum.errors += (leak + 2 * right.rounding(*overlaps.spectrum, i, family)) * modulus(weight) *
                    sizes.col(row).cwiseProduct(sizes.col(column));
    }
  }
}

/// A wave at an interface, from one side of it.
struct FaceFlow {
  Complex value;
  Complex slope;
  /// Im(conj(value) slope), without the static part that cancels in it.
  double flow;

  FaceFlow(const Spectrum& spectrum, std::size_t interface, Side side, std::size_t i,
           std::size_t family) {
    const std::size_t region = side == Side::inward ? interface : interface - 1;
    const Face& face = spectrum.regions[0][region].face(side, family);
    const double rate = side == Side::inward ? spectrum.degrees[i] + 1 : -spectrum.degrees[i];
    const Complex factor = inverse(spectrum.body.wavenumber * spectrum.body.radii[interface - 1] *
                                   spectrum.body.weight(region, family));
    value = face.value[i];
    slope = times(factor, rate * value + face.excess_slope[i]);
    flow = rate * norm_of(value) * factor.imag() +
           times(factor, times(std::conj(value), face.excess_slope[i])).imag();
  }
};

/// Outward through the outer face of a region: by all the degrees, and by those from
/// `first_doubted`.
std::array<Radiation, 2> outflow_of(const Overlaps& overlaps, std::span<const Channel> channels,
                                    std::size_t interface, double first_doubted, double leak) {
  const Spectrum& spectrum = *overlaps.spectrum;
  std::vector<Passage> passages;
  std::vector<bool> arrives;
  for (const Channel& own : channels) {
    const bool is_inward = own.side == Side::inward;
    arrives.push_back(is_inward == (own.group->region < interface));
    passages.emplace_back(
        spectrum, own,
        arrives.back() ? std::optional(is_inward ? interface : interface - 1) : std::nullopt,
        is_inward ? &Mixture::regular : &Mixture::outgoing);
  }
  const auto sets = static_cast<Eigen::Index>(channels.front().group->sets());
  std::array<Radiation, 2> sums;
  sums.fill({ComplexMatrix::Zero(sets, sets), Eigen::VectorXd::Zero(sets)});
  for (std::size_t k = 0; k < 2 * overlaps.count; ++k) {
    const std::array waves{FaceFlow(spectrum, interface, Side::inward, k / 2, k % 2),
                           FaceFlow(spectrum, interface, Side::outward, k / 2, k % 2)};
    const auto kernel = [&](std::size_t row, std::size_t column) -> Complex {
      const FaceFlow& left = waves[static_cast<std::size_t>(channels[row].side)];
      const FaceFlow& right = waves[static_cast<std::size_t>(channels[column].side)];
      if (!arrives[row] || !arrives[column]) {
        return 0;
      }
      return &left == &right ? left.flow
                             : times({0, -0.5}, times(std::conj(left.value), right.slope) -
                                                    times(std::conj(left.slope), right.value));
    };
    add_form(overlaps, passages, k / 2, k % 2, leak, kernel,
             sums[spectrum.degrees[k / 2] < first_doubted ? 0 : 1]);
  }
  sums[0].values += sums[1].values;
  sums[0].errors += sums[1].errors;
  return sums;
}

}  // namespace

std::vector<Inflow> inflows_of(const Spectra& spectra, std::span<const CurrentGroup> groups,
                               double log_accuracy, int threads) {
  const TunedSphere& body = spectra.body;
  std::vector<Channel> channels;
  double last = 0;
  double first_doubted = 0;
  for (const CurrentGroup& group : groups) {
    for (const Side side : sides_between(body, group.region, group.region)) {
      channels.push_back({&group, side});
    }
    last = std::max(last, body.last_degree(group.shell(), group.shell(), log_accuracy));
    first_doubted = std::max(
        first_doubted, body.last_degree(group.shell(), group.shell(), log_accuracy - error_step));
  }
  SeriesEffort effort = SeriesEffort::of(2 * log_accuracy);
  if (is_worth_every_degree(body, last)) {
    effort.last_degree = last;
  }
  const Overlaps overlaps = checked_overlaps(spectra, channels, effort, threads);
  const auto sets = static_cast<Eigen::Index>(groups.front().sets());
  std::vector<Inflow> found(body.media.size(), {ComplexMatrix::Zero(sets, sets)});
  for (std::size_t interface = 1; interface < found.size(); ++interface) {
    const auto [whole, doubted] = outflow_of(
        overlaps, channels, interface, effort.is_even() ? std::min(last, first_doubted) : HUGE_VAL,
        effort.is_even() ? 0 : 3 * std::exp(-effort.log_accuracy) + 1e-14);
    found[interface].values -= whole.values;
    found[interface - 1].values += whole.values;
    for (const std::size_t region : {interface - 1, interface}) {
      found[region].error += whole.errors[0] + std::abs(doubted.values(0, 0));
    }
  }
  return found;
}

Radiation radiation_of(const Spectra& spectra, std::span<const CurrentGroup> groups,
                       bool interferes, int threads) {
  const TunedSphere& body = spectra.body;
  const double infinity = HUGE_VAL;
  // Past the body's size the terms fall so fast that every digit is cheap.
  SeriesEffort effort = SeriesEffort::of(most_log_accuracy);
  std::vector<Channel> channels;
  for (const CurrentGroup& group : groups) {
    if (group.region == 0) {
      channels.push_back({&group, Side::inward});
    }
    if (group.region > 0 || interferes) {
      channels.push_back({&group, Side::outward});
    }
    effort.last_degree =
        std::max(effort.last_degree,
                 body.last_degree(group.shell(), {0, {&infinity, 1}}, effort.log_accuracy));
  }
  const Overlaps overlaps = checked_overlaps(spectra, channels, effort, threads);
  const Spectrum& spectrum = *overlaps.spectrum;
  std::vector<Passage> passages;
  for (const Channel& own : channels) {
    const bool is_direct = own.group->region == 0 && own.side == Side::outward;
    passages.emplace_back(spectrum, own, is_direct ? std::nullopt : std::optional<std::size_t>(0),
                          &Mixture::outgoing);
  }
  const auto sets = static_cast<Eigen::Index>(groups.front().sets());
  Radiation found{ComplexMatrix::Zero(sets, sets), Eigen::VectorXd::Zero(sets)};
  // 1 / xi at the surface.
  Complex scale = std::polar(1.0, pi / 2 - body.size());
  for (std::size_t i = 0; i < overlaps.count; ++i) {
    scale = times(scale, spectrum.regions[0][0].inner_step[i]);
    const auto kernel = [&](std::size_t row, std::size_t column) -> Complex {
      if (!passages[row].received && !passages[column].received) {
        return 0;
      }
      return times(passages[row].received ? std::conj(scale) : 1,
                   passages[column].received ? scale : 1);
    };
    for (std::size_t family = 0; family < 2; ++family) {
      add_form(overlaps, passages, i, family, i + 1 == overlaps.count ? 1 : 0, kernel, found);
    }
  }
  return found;
}

}  // namespace creepwave::sphere
