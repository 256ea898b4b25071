#pragma once

#include <array>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "creepwave/antenna.hpp"
#include "options/arguments.hpp"
#include "output/report.hpp"
#include "plot/axis.hpp"
#include "text/sequence.hpp"

namespace creepwave::cli {

/// --tx and --tx-capsule. Commands add their own options to the group.
OptionGroup transmitter_options();
/// The same, with --rx and --rx-capsule.
OptionGroup antenna_pair_options();

/// --tx, --tx-capsule and --power, for a command in which they take the place of another source.
OptionGroup driven_antenna_options();
/// Whether --tx is given. Refuses its other options without it.
bool has_driven_antenna(const Arguments& arguments);

/// --power, the power that the transmitter accepts, or 1 W without it.
double read_power(const Arguments& arguments, std::string_view option = "power");

OptionSpec port_option();
/// --z0, in ohms.
double read_port_resistance(const Arguments& arguments);

/// Refuses frequencies that do not rise, if the output is a Touchstone file.
void check_touchstone_frequencies(const Arguments& arguments, const text::Sequence& frequencies);

/// The antenna of --tx or --rx, apart from its place. Its warnings are given.
class GivenAntenna {
 public:
  /// `option` is "tx" or "rx". The first deck with FR cards sets --freq if nothing else has, so
  /// antennas are read before the frequencies.
  GivenAntenna(Arguments& arguments, std::string option);

  [[nodiscard]] bool has_impedance() const { return antenna_.has_impedance(); }
  [[nodiscard]] PlacedAntenna at(Point3 place) const { return antenna_.at(place); }

  [[nodiscard]] const std::string& option() const { return option_; }
  /// For titles.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// For refusals: its option, and its capsule's if that is given.
  [[nodiscard]] const std::string& origin() const { return origin_; }

  [[nodiscard]] bool has_place() const { return place_.has_value(); }
  /// The values of rho, phi and z after its @, as text. Only in free space may it have none.
  [[nodiscard]] std::array<std::string, 3> coordinates(const AnyBody& body) const;
  /// As resolve_radii. A clearance may move its origin.
  std::string resolve(std::string_view radii, const AnyBody& body);

  /// Throws unless it can stand at `rho` at all the `frequencies`. The first warning of each topic
  /// is given, so that a sweep does not repeat it with other figures.
  void validate(const AnyBody& body, double rho, const text::Sequence& frequencies) const;

 private:
  std::string option_;
  std::string origin_;
  std::string name_;
  std::optional<std::string> place_;
  PlacedAntenna antenna_;
  mutable std::set<std::string> topics_;
};

/// An antenna at every combination of the rho, phi and z after its @, of which z varies fastest.
class AntennaPlaces {
 public:
  /// Checked against the limits at all the `frequencies`.
  AntennaPlaces(GivenAntenna antenna, const AnyBody& body, const text::Sequence& frequencies);

  [[nodiscard]] const GivenAntenna& given() const { return given_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Point3 place(std::size_t index) const;
  [[nodiscard]] PlacedAntenna operator[](std::size_t index) const {
    return given_.at(place(index));
  }

  /// tx_height_m, tx_rho_m, tx_phi_deg and tx_z_m, or the same for rx; none for a single place.
  [[nodiscard]] std::vector<Column> columns() const;
  void add_cells(std::size_t index, Row& row) const;

  /// The height above the outer surface, and then phi and z where they vary.
  [[nodiscard]] std::vector<Axis> axes() const;
  /// "height 5 mm", with phi and z where they vary.
  [[nodiscard]] std::string describe(std::size_t index) const;

 private:
  [[nodiscard]] std::array<text::Quantity, 3> coordinates(std::size_t index) const;
  [[nodiscard]] double height(double rho) const;

  GivenAntenna given_;
  double surface_;
  /// rho, phi and z.
  std::vector<text::Sequence> coordinates_;
  std::size_t size_ = 1;
};

/// A body with the exact boundary and a transmitter, at some frequencies and places. Rows go by
/// frequency, and then by the transmitter's place.
struct AntennaSetting {
  explicit AntennaSetting(Arguments& arguments)
      : AntennaSetting(arguments, GivenAntenna(arguments, "tx")) {}
  /// For a command with a receiver, whose deck may give the frequencies: read both antennas first.
  AntennaSetting(const Arguments& arguments, GivenAntenna transmitter);

  /// freq_hz, and the transmitter's place if it has several.
  [[nodiscard]] std::vector<Column> columns() const;
  void add_cells(std::size_t frequency, std::size_t place, Row& row) const;
  /// A title of the body and the antenna, the frequency, and the transmitter's axes.
  [[nodiscard]] std::vector<Axis> axes() const;

  /// The frequencies times the places, for a command that holds them all. Refuses over 1e5.
  [[nodiscard]] std::size_t count_held_cases() const;

  text::Sequence frequencies;
  AnyBody body;
  AntennaPlaces tx;
};

}  // namespace creepwave::cli
