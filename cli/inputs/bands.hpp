#pragma once

#include <vector>

#include "creepwave/pulse.hpp"
#include "options/arguments.hpp"
#include "text/sequence.hpp"

namespace creepwave::cli {

/// --bandwidth and --channel.
std::vector<OptionSpec> band_options();

/// The bands of pulses: those of --channel, or --bandwidth round each of --freq.
class Bands {
 public:
  /// `arguments` hold --freq, as those from `with_channel_frequencies` do.
  Bands(const Arguments& arguments, const std::vector<PulseBand>& channels);

  [[nodiscard]] const text::Sequence& centres() const { return centres_; }
  [[nodiscard]] PulseBand operator[](std::size_t index) const;
  [[nodiscard]] double widest() const;
  [[nodiscard]] double narrowest() const;
  /// As text for --freq: the lowest and the highest frequency in any pulse.
  [[nodiscard]] std::string edges() const;

 private:
  text::Sequence centres_;
  /// One for each centre, or one for all.
  std::vector<double> widths_;
};

/// None without --channel.
std::vector<PulseBand> read_channels(const Arguments& arguments);

/// The same arguments with the centres of `channels` as --freq, in place of --channel.
Arguments with_channel_frequencies(const Arguments& arguments,
                                   const std::vector<PulseBand>& channels);

}  // namespace creepwave::cli
