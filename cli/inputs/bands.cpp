#include "inputs/bands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "inputs/body.hpp"
#include "text/number.hpp"
#include "text/quantity.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

/// How many bandwidths a pulse's spectrum extends each way.
constexpr double spectrum_reach = 0.75;

}  // namespace

std::vector<OptionSpec> band_options() {
  return {{"bandwidth", "FREQUENCY", "The width at half height of the raised cosine round --freq"},
          {.name = "channel",
           .value_name = "LIST",
           .help = "In place of --freq and --bandwidth: channels of IEEE 802.15.4 UWB, such as 5,9",
           .replaces = {"freq", "bandwidth"}}};
}

std::vector<PulseBand> read_channels(const Arguments& arguments) {
  std::vector<PulseBand> channels;
  if (arguments.has("channel")) {
    arguments.read("channel", [&](std::string_view text) {
      for (const std::string_view part : text::split(text, ',')) {
        channels.push_back(uwb_channel(static_cast<int>(text::parse_count(part, 0, 15))));
      }
    });
  }
  return channels;
}

Arguments with_channel_frequencies(const Arguments& arguments,
                                   const std::vector<PulseBand>& channels) {
  Arguments result(arguments.command());
  std::string centres;
  for (const PulseBand& channel : channels) {
    centres += fmt::format("{}{}Hz", centres.empty() ? "" : ",", channel.frequency);
  }
  if (!centres.empty()) {
    result.set("freq", {centres}, arguments.origin("channel"));
  }
  result.fill_from(arguments);
  return result;
}

Bands::Bands(const Arguments& arguments, const std::vector<PulseBand>& channels)
    : centres_(read_frequencies(arguments)), widths_(channels.size()) {
  std::ranges::transform(channels, widths_.begin(), &PulseBand::bandwidth);
  if (!channels.empty()) {
    return;
  }
  widths_ = {arguments.read("bandwidth", [&](std::string_view text) {
    const double width = text::parse_quantity(text, text::Dimension::frequency).value;
    if (!(width > 0 && spectrum_reach * width < centres_.lowest())) {
      throw InputError(fmt::format(
          "it must be positive and below {}, since the spectrum extends 0.75 bandwidths to each "
          "side of {}",
          text::format_frequency(centres_.lowest() / spectrum_reach),
          text::format_frequency(centres_.lowest())));
    }
    return width;
  })};
}

PulseBand Bands::operator[](std::size_t index) const {
  return {centres_[index].value, widths_[std::min(index, widths_.size() - 1)]};
}

double Bands::widest() const { return std::ranges::max(widths_); }

double Bands::narrowest() const { return std::ranges::min(widths_); }

std::string Bands::edges() const {
  double low = centres_.lowest() - spectrum_reach * narrowest();
  double high = centres_.highest() + spectrum_reach * narrowest();
  for (std::size_t i = 0; i < widths_.size(); ++i) {
    low = std::min(low, centres_[i].value - spectrum_reach * widths_[i]);
    high = std::max(high, centres_[i].value + spectrum_reach * widths_[i]);
  }
  return fmt::format("{}Hz,{}Hz", low, high);
}

}  // namespace creepwave::cli
