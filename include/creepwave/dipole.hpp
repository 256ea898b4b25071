#pragma once

#include <array>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "creepwave/any_body.hpp"
#include "creepwave/field.hpp"
#include "creepwave/warning.hpp"

namespace creepwave {

struct Point3 {
  double rho = 0;
  double phi = 0;
  double z = 0;
};

/// The place at a distance from the origin, a longitude and a latitude. Throws InputError unless
/// the latitude is from -pi / 2 to pi / 2.
Point3 on_sphere(double radius, double longitude, double latitude);

enum class DipoleKind { electric, magnetic };

/// A point current: electric, in A m, or magnetic, in V m.
struct Dipole {
  DipoleKind kind = DipoleKind::electric;
  /// Along the local rho, phi and z. Its length does not matter.
  std::array<double, 3> direction{0, 0, 1};
  Point3 position;
  Complex strength = 1;
};

/// "electric-rho", "magnetic-z" or "electric:0,0.6,0.8", with no place yet. `tilt=` and `turn=` may
/// follow, after commas. Throws InputError.
Dipole parse_dipole(std::string_view text);

/// Turned where it stands, as by Wires::turned.
Dipole turned(Dipole dipole, double tilt, double turn);

/// The total field along the cylindrical rho, phi and z of its point, in V/m and A/m.
struct DipoleField {
  std::array<Complex, 3> e;
  std::array<Complex, 3> h;
  /// As FieldValue::rel_err, for E and H by their norms. The floor is 300 dB below the larger of
  /// |E| and 377 ohm |H| in free space.
  double rel_err = 0;
  /// `series`, `watson` or `extended`.
  Method method = Method::series;
};

/// The field of a dipole in or beside a body with the exact boundary. Immutable, cheap to copy, and
/// safe to share between threads. Tolerances are met down to 1e-8. Method::watson is for the shadow
/// of a body many wavelengths round; forced elsewhere it may be slow, and its `rel_err` infinite.
class DipolePlan {
 public:
  DipolePlan(const Cylinder& body, const Dipole& dipole, double frequency,
             const Options& options = {});
  DipolePlan(const AnyBody& body, const Dipole& dipole, double frequency,
             const Options& options = {});

  [[nodiscard]] const std::vector<ModelWarning>& warnings() const;

  /// The points of one call share the spectrum, above all those with the same rho, or rho and phi.
  /// `values` has the size of `points`.
  void evaluate(std::span<const Point3> points, std::span<DipoleField> values) const;
  [[nodiscard]] std::vector<DipoleField> evaluate(std::span<const Point3> points) const;
  [[nodiscard]] DipoleField evaluate(Point3 point) const;

 private:
  class State;
  std::shared_ptr<const State> state_;
};

/// Throws the InputError that evaluating these inputs would, without computing a field.
void validate_dipole(const Cylinder& body, const Dipole& dipole, double frequency,
                     std::span<const Point3> points, const Options& options = {});
void validate_dipole(const AnyBody& body, const Dipole& dipole, double frequency,
                     std::span<const Point3> points, const Options& options = {});

}  // namespace creepwave
