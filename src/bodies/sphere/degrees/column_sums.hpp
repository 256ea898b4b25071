#pragma once

// The waves of many currents, summed over the currents degree by degree. All the points in one
// direction from the centre then share that sum.

#include "bodies/response.hpp"
#include "bodies/sphere/degrees/pair_sums.hpp"

namespace creepwave::sphere {

/// Currents of one kind and form in one region, with some sets of moments.
struct CurrentGroup {
  /// All that stands at one place. Only a split current has a charge.
  struct Moment {
    ComplexVector current{};
    Complex charge;
  };

  std::size_t region = 0;
  DipoleKind kind = DipoleKind::electric;
  bool is_split = false;
  std::vector<double> radii;
  std::vector<Vector3> directions;
  /// By place, and then by set.
  std::vector<Moment> moments;

  [[nodiscard]] std::size_t sets() const { return moments.size() / radii.size(); }
  [[nodiscard]] Shell shell() const { return {region, radii}; }
};

struct ColumnJob {
  std::span<const CurrentGroup> groups;
  std::span<const Vector3> directions;
  /// Unless `has_own_radii`, every direction has all these radii. Otherwise there is one entry,
  /// with a radius for each direction.
  std::span<const Ends> depths;
  bool has_own_radii;
  SeriesEffort effort;
};

/// Without the waves of the currents in the unbounded medium.
struct ColumnFields {
  /// By direction, depth and set, along the sphere's x, y and z.
  std::vector<FieldComponents> fields;
  /// By direction and depth. They hold for any sum of the sets whose weights have the norm 1.
  std::vector<SeriesErrors> errors;
};

ColumnFields sum_columns(const Spectra& spectra, const ColumnJob& job);

/// The waves that one group sends to one side.
struct Channel {
  const CurrentGroup* group;
  Side side;
};

/// The inner products of the amplitudes of some channels' waves, over the orders of each degree.
struct Overlaps {
  std::shared_ptr<const Spectrum> spectrum;
  std::size_t count = 0;
  /// By degree and family, with the rule's weight. Rows and columns go by channel and then by set,
  /// and a row's amplitude is conjugated.
  std::vector<ComplexMatrix> products;
  /// By degree, family, channel and set: the root of what the product of that with itself would be,
  /// if nothing in it cancelled.
  std::vector<double> sizes;
};

/// Null past the limit of the memory.
Overlaps overlaps_of(const Spectra& spectra, std::span<const Channel> channels,
                     const SeriesEffort& effort, int threads);

}  // namespace creepwave::sphere
