#pragma once

// See docs/methods.md, "Large batches".

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "bodies/cylinder/methods/unit_field.hpp"
#include "creepwave/field.hpp"

namespace creepwave {

/// The field over a range of rho and angle. With x and y from -1 to 1 across them, it is a
/// polynomial times the carrier exp(log_scale + rates[0] x + rates[1] y).
struct Patch {
  static constexpr std::size_t side = 12;
  /// The total degrees that have a kernel.
  static constexpr std::array<std::size_t, 6> degrees{6, 8, 10, 12, 15, 22};

  struct Range {
    double centre = 0;
    double half_width = 0;
  };

  /// Of rho, then of the angle.
  std::array<Range, 2> ranges;
  std::array<Complex, 2> rates{};
  double log_scale = 0;
  /// An index into `degrees`.
  std::size_t shape = 0;
  /// By falling power of x, then of y. For the value, and then for both parts of any gradient.
  std::vector<Complex> coefficients;
  /// Of the polynomials.
  double value_error = 0;
  double gradient_error = 0;
  /// At or below the floor of the accuracy promise throughout, for the value and the gradient.
  std::array<double, 2> floors{};
  Method method = Method::series;

  [[nodiscard]] bool has_carrier() const { return rates[0] != 0.0 || rates[1] != 0.0; }
};

/// The powers of y that go with a power of x.
constexpr std::size_t row_length(std::size_t degree, std::size_t power) {
  return power > degree ? 0 : std::min(Patch::side, degree - power + 1);
}

/// side x side nodes with the angle varying fastest, four checks on each edge, and three probes of
/// the carrier.
inline constexpr std::size_t patch_samples = Patch::side * Patch::side + 16 + 3;
void place_samples(const std::array<Patch::Range, 2>& ranges, std::span<Observer> samples);

struct PatchRequest {
  std::array<Patch::Range, 2> ranges;
  /// Whether the nodes are close enough to follow any wave of the region.
  std::array<bool, 2> dense{};
  std::array<double, 2> floors{};
  double tolerance = 0;
  bool with_gradient = false;
};

struct PatchFit {
  /// Without coefficients if it serves no node.
  Patch patch;
  /// The share of the nodes at which it meets the tolerance, and at which the samples would let it.
  double served = 0;
  double servable = 0;
  /// For each direction, the truncation over what the tolerance leaves for it.
  std::array<double, 2> excess{};
  /// And whether that comes from a faint wave that is too short for the nodes.
  std::array<bool, 2> hides_wave{};
};

PatchFit fit_patch(const PatchRequest& request, std::span<const UnitField> samples);

/// Points of one patch, in columns that are padded to whole vectors. The first two hold rho and the
/// signed angle. They are overwritten with the axial field's two parts and the relative error, and
/// then any radial and azimuthal parts.
struct PatchColumns {
  static constexpr std::size_t count(bool with_gradient) { return with_gradient ? 7 : 3; }
  double* first;
  std::size_t stride;
  std::size_t size;
};

std::size_t patch_lanes();
void evaluate_patch(const Patch& patch, const FieldScale& scale, bool with_gradient,
                    PatchColumns columns);

/// side x side values, as rows of real and imaginary parts in turn.
using PatchSquare = std::array<std::array<Complex, Patch::side>, Patch::side>;
using PatchMatrix = std::array<std::array<double, Patch::side>, Patch::side>;
/// `matrix` applied in both directions.
PatchSquare transformed(const PatchMatrix& matrix, const PatchSquare& square);

}  // namespace creepwave
