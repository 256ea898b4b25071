#pragma once

#include <array>
#include <string>
#include <vector>

#include "inputs/antenna.hpp"
#include "inputs/coordinates.hpp"
#include "output/report.hpp"
#include "plot/axis.hpp"

namespace creepwave::cli {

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
  ThirdCoordinate third_;
  /// rho, phi and z.
  std::vector<text::Sequence> coordinates_;
  std::size_t size_ = 1;
};

}  // namespace creepwave::cli
