#pragma once

#include "bodies/sphere/dose/field_map.hpp"

namespace creepwave::sphere {

/// A cube or a square: its local axes, the radius of its outer face, and its side.
struct Cube {
  LocalAxes axes;
  double face;
  double side;
};

/// Small cells round capsules and round wires in tissue, where the map has a smoothed field. Each
/// adds the power of the true field, less that of the map's.
class NearCells {
 public:
  /// Their error falls as the square of the fineness, as for Sheath::cells.
  NearCells(const FieldMap& map, double fineness, int threads);

  [[nodiscard]] const Samples& samples() const { return samples_; }
  /// How much of each is in a cube. One that a face cuts counts in proportion.
  [[nodiscard]] Eigen::VectorXd shares_in(const Cube& cube) const;
  /// Of those shares: for one drive alone, and as a form.
  [[nodiscard]] double power(const Eigen::VectorXd& shares) const { return shares.dot(powers_); }
  void add_form(const Eigen::VectorXd& shares, ComplexMatrix& form) const;

 private:
  struct Box {
    Vector3 centre;
    std::array<Vector3, 3> edges;
    /// Half its diagonal.
    double reach;
  };
  /// The power of the charge that crowds on one antenna's wires, which its cells share.
  struct Crowding {
    Eigen::Index first;
    Eigen::VectorXd shares;
    ComplexMatrix form;
  };

  void find_fields(const FieldMap& map, const Emitter& emitter, std::span<const SheathCell> cells,
                   Eigen::Index first, int threads);
  void add_crowding(const Emitter& emitter, std::span<const SheathCell> cells, Eigen::Index first);

  std::vector<Box> boxes_;
  Samples samples_;
  std::vector<Crowding> crowding_;
  Eigen::VectorXd powers_;
};

}  // namespace creepwave::sphere
