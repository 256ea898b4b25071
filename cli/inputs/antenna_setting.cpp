#include "inputs/antenna_setting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "inputs/setting.hpp"
#include "plot/chart.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

AnyBody read_exact_body(const Arguments& arguments, const text::Sequence& frequencies) {
  AnyBody body = read_body(arguments, frequencies);
  if (arguments.choice("boundary", {"exact", "impedance"}) == 1) {
    arguments.refuse("boundary", "an antenna needs the exact boundary");
  }
  return body;
}

}  // namespace

ArrayPlaces::ArrayPlaces(const Arguments& arguments, const std::vector<GivenAntenna>& antennas,
                         const AnyBody& body, const text::Sequence& frequencies, Drives drives)
    : z0_(arguments.has("z0") ? arguments.read("z0", PortReference::parse) : PortReference()) {
  for (const GivenAntenna& antenna : antennas) {
    if (antennas_.emplace_back(antenna, body, frequencies).size() > 1 && antennas.size() > 1) {
      throw InputError(
          fmt::format("{}: antennas that stand together need one place each; give no list or range",
                      antenna.origin()));
    }
  }
  text::in_context(arguments.origin(antennas.front().option()), [&] {
    const AntennaArray array = (*this)[0];
    ports_ = array.ports();
    if (antennas.size() == 1) {
      return;
    }
    for (const double frequency : {frequencies.highest(), frequencies.lowest()}) {
      for (const ModelWarning& warning : validate_antenna(body, array, frequency)) {
        antennas_.at(warning.antenna()).given().warn_of_placement(warning);
      }
    }
  });
  if (arguments.has("drive")) {
    read_drive(arguments, drives);
  }
}

void ArrayPlaces::read_drive(const Arguments& arguments, Drives drives) {
  seeks_worst_drive_ = text::lower(text::trim(arguments.text("drive"))) == "worst";
  if (!seeks_worst_drive_) {
    waves_ = arguments.read("drive", [&](std::string_view text) {
      return (*this)[0].driven(parse_drive(text)).waves();
    });
  } else if (drives != Drives::waves_or_worst) {
    arguments.refuse("drive",
                     "only `exposure` has a worst drive; give the waves from its column drive");
  }
}

AntennaArray ArrayPlaces::operator[](std::size_t index) const {
  std::vector<PlacedAntenna> placed;
  placed.reserve(antennas_.size());
  for (const AntennaPlaces& antenna : antennas_) {
    placed.push_back(antenna[index]);
  }
  const AntennaArray array(std::move(placed), z0_);
  return waves_.empty() ? array : array.driven(waves_);
}

bool ArrayPlaces::has_impedance() const {
  return std::ranges::any_of(antennas_, &GivenAntenna::has_impedance, &AntennaPlaces::given);
}

bool ArrayPlaces::has_point_antenna() const {
  return !std::ranges::all_of(antennas_, &GivenAntenna::has_impedance, &AntennaPlaces::given);
}

bool ArrayPlaces::has_board() const {
  return std::ranges::any_of(
      antennas_, [](const AntennaPlaces& own) { return own.given().at({}).is_board(); });
}

std::string ArrayPlaces::name() const {
  const std::string& name = first().given().name();
  if (antennas_.size() == 1) {
    return name;
  }
  const bool are_alike = std::ranges::all_of(
      antennas_, [&](const AntennaPlaces& antenna) { return antenna.given().name() == name; });
  return fmt::format("{} {}", antennas_.size(), are_alike ? "× " + name : "antennas");
}

AntennaSetting::AntennaSetting(const Arguments& arguments,
                               const std::vector<GivenAntenna>& antennas, Drives drives)
    : frequencies(read_frequencies(arguments)),
      body(read_exact_body(arguments, frequencies)),
      tx(arguments, antennas, body, frequencies, drives) {}

std::vector<Column> AntennaSetting::columns() const {
  return concatenate({{"freq_hz", Column::Kind::repeating}}, tx.first().columns());
}

void AntennaSetting::add_cells(std::size_t frequency, std::size_t place, Row& row) const {
  row.add(frequencies[frequency].value);
  tx.first().add_cells(place, row);
}

std::size_t AntennaSetting::count_held_cases(std::size_t ports) const {
  constexpr std::size_t most_cases = 100'000;
  const std::size_t cases = frequencies.size() * tx.size();
  if (cases * ports > most_cases) {
    throw InputError(fmt::format(
        "these frequencies{} and places make {} cases, and the limit is 1e5; lower their counts",
        ports > 1 ? ", ports" : "", cases * ports));
  }
  return cases;
}

std::size_t AntennaSetting::count_coils() const {
  return std::ranges::count_if(tx.antennas(), [&](const AntennaPlaces& antenna) {
    return antenna[0].is_coil(frequencies.lowest());
  });
}

std::vector<double> AntennaSetting::band(std::size_t start, std::size_t most) const {
  std::vector<double> values(std::min(most, frequencies.size() - start));
  for (std::size_t f = 0; f < values.size(); ++f) {
    values[f] = frequencies[start + f].value;
  }
  return values;
}

std::vector<Axis> AntennaSetting::axes() const {
  return concatenate({{.name = "body", .names = {join_titles(describe(body), tx.name())}},
                      frequency_axis(frequencies)},
                     tx.antennas().size() == 1 ? tx.first().axes() : std::vector<Axis>());
}

}  // namespace creepwave::cli
