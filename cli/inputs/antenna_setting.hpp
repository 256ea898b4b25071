#pragma once

#include <string>
#include <vector>

#include "creepwave/array.hpp"
#include "inputs/antenna_places.hpp"

namespace creepwave::cli {

/// What a command lets --drive be.
enum class Drives { waves, waves_or_worst };

/// Antennas that stand on the body together, fed as --drive and --z0 say. One alone may have many
/// places, and several have one each.
class ArrayPlaces {
 public:
  /// Checked against the limits, and against each other, at all the `frequencies`.
  ArrayPlaces(const Arguments& arguments, const std::vector<GivenAntenna>& antennas,
              const AnyBody& body, const text::Sequence& frequencies, Drives drives);

  [[nodiscard]] std::size_t size() const { return first().size(); }
  [[nodiscard]] AntennaArray operator[](std::size_t index) const;

  /// The only antenna that may have several places, and so give columns and axes.
  [[nodiscard]] const AntennaPlaces& first() const { return antennas_.front(); }
  [[nodiscard]] const std::vector<AntennaPlaces>& antennas() const { return antennas_; }
  [[nodiscard]] std::size_t ports() const { return ports_; }
  [[nodiscard]] PortReference z0() const { return z0_; }
  /// Whether --drive is `worst`.
  [[nodiscard]] bool seeks_worst_drive() const { return seeks_worst_drive_; }
  /// Whether any is more than a point.
  [[nodiscard]] bool has_impedance() const;
  [[nodiscard]] bool has_point_antenna() const;
  [[nodiscard]] bool has_board() const;
  /// For titles.
  [[nodiscard]] std::string name() const;

 private:
  void read_drive(const Arguments& arguments, Drives drives);

  std::vector<AntennaPlaces> antennas_;
  PortReference z0_;
  std::size_t ports_ = 0;
  /// Empty without --drive, or for the worst.
  std::vector<Complex> waves_;
  bool seeks_worst_drive_ = false;
};

/// A body with the exact boundary and its transmitters, at some frequencies and places. Rows go by
/// frequency, and then by the transmitter's place.
struct AntennaSetting {
  explicit AntennaSetting(Arguments& arguments, Drives drives = Drives::waves)
      : AntennaSetting(arguments, read_antennas(arguments, "tx"), drives) {}
  /// For a command with a receiver, whose deck may give the frequencies: read both antennas first.
  AntennaSetting(const Arguments& arguments, const std::vector<GivenAntenna>& antennas,
                 Drives drives = Drives::waves);

  /// freq_hz, and the transmitter's place if it has several.
  [[nodiscard]] std::vector<Column> columns() const;
  void add_cells(std::size_t frequency, std::size_t place, Row& row) const;
  /// A title of the body and the antennas, the frequency, and a lone transmitter's axes.
  [[nodiscard]] std::vector<Axis> axes() const;

  /// The frequencies times the places, for a command that holds them all, for each of `ports`.
  /// Refuses over 1e5 in all.
  [[nodiscard]] std::size_t count_held_cases(std::size_t ports = 1) const;
  /// How many of the antennas are coils, at the lowest frequency.
  [[nodiscard]] std::size_t count_coils() const;
  /// Up to `most` frequencies, from the index `start`.
  [[nodiscard]] std::vector<double> band(std::size_t start, std::size_t most) const;

  text::Sequence frequencies;
  AnyBody body;
  ArrayPlaces tx;
};

}  // namespace creepwave::cli
