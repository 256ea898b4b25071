#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "creepwave/dipole.hpp"

// Checking another solver's field against the exact one.
namespace creepwave {

/// `e` and `h` are the norms of the vectors, and so only ever magnitudes.
enum class Component : std::uint8_t { ex, ey, ez, erho, ephi, e, hx, hy, hz, hrho, hphi, h };

/// "Ex", "Erho", "E" and so on.
std::string_view to_string(Component component);

/// A field at some points and one frequency.
struct FieldData {
  std::vector<Point3> points;
  std::vector<Component> components;
  /// Peak V/m and A/m for exp(-i w t), with the component varying fastest. NaN where there is none.
  std::vector<Complex> values;
  /// Whether the values have no phase.
  bool magnitudes = false;
  /// What a user should know of how they were read.
  std::vector<std::string> warnings = {};
};

struct FieldFileOptions {
  /// The unit of the coordinates, such as "mm". It wins over one in the file, with a warning.
  std::string unit = {};
  /// Headings in place of the file's own, such as "x_mm+y_mm+Ez_re+Ez_im".
  std::string columns = {};
  /// Whether the values are for exp(+j w t). If it is not set, those of COMSOL, HFSS and CST are.
  std::optional<bool> engineering = std::nullopt;
  /// Whether a column rho counts from the origin, and goes with a latitude.
  bool is_on_sphere = false;
};

/// An export of COMSOL, HFSS or CST, the output of `creepwave field`, or any table like them.
/// Immutable, and cheap to copy.
class FieldFile {
 public:
  static FieldFile read(const std::string& path, const FieldFileOptions& options = {});
  static FieldFile parse(std::string contents, const FieldFileOptions& options = {});

  /// "COMSOL", "HFSS", "CST", or empty.
  [[nodiscard]] std::string_view solver() const;

  /// The values for one case, where the file holds several. `polarisation` is that of a line source
  /// or a plane wave, and says which component a column with no name, such as `re`, holds.
  [[nodiscard]] FieldData select(double frequency,
                                 std::optional<Polarisation> polarisation = std::nullopt) const;

 private:
  struct State;
  explicit FieldFile(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

/// Sizes are norms over the components compared. Beside E, H counts as 377 ohm times itself.
struct PointError {
  /// The size of the data, after any fit, and of the exact field.
  double data = 0;
  double exact = 0;
  /// The size of their difference, over the largest `exact` of all the points.
  double error = 0;
  /// The same over this point's `exact`. NaN in a null, where that is within its own error of 0.
  double local_error = 0;
};

struct Comparison {
  /// How many were compared. Those where either field is NaN are left out.
  std::size_t points = 0;
  /// The norm of the difference over the norm of the exact field, over all the points.
  double rms_error = 0;
  double max_error = 0;
  double median_local_error = 0;
  double max_local_error = 0;
  /// What the data were divided by: 1, or with `fit` the number that makes `rms_error` least.
  Complex factor = 1;
  /// The worst of the exact field's.
  double rel_err = 0;
  /// For each of the data's points; all NaN for one that was left out.
  std::vector<PointError> each;
  /// Points left out, and a conjugate or a factor that would fit far better.
  std::vector<std::string> warnings;
};

/// `exact` is the field at each of the data's points.
Comparison compare(const FieldData& data, std::span<const DipoleField> exact, bool fit = false);

/// For a line source or a plane wave. Unless the data hold the axial field alone, `exact` must have
/// been computed with `Options::components`.
Comparison compare(const FieldData& data, Polarisation polarisation,
                   std::span<const FieldValue> exact, bool fit = false);

}  // namespace creepwave
