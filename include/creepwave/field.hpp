#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "creepwave/body.hpp"
#include "creepwave/source.hpp"

namespace creepwave {

enum class Method : std::uint8_t {
  /// Point by point, the cheapest of the others that meets the tolerance.
  automatic,
  /// The modal series in double precision.
  series,
  /// The residue series of creeping waves.
  watson,
  /// The modal series in double-double precision.
  extended,
};

/// "auto", "series", "watson" or "extended".
std::string_view to_string(Method method);

struct Options {
  /// Relative error to meet, from 1e-12 to 1e-2.
  double tolerance = 1e-6;
  Method method = Method::automatic;
  /// Whether the transverse components are computed, and covered by `rel_err`.
  bool components = false;
  /// 0 uses every core. Results do not depend on it.
  int threads = 0;
};

struct Point {
  double rho = 0;
  double phi = 0;
};

/// The points at `x` and `y`, each to within a few roundings, for a fraction of atan2's time.
void polar_points(std::span<const double> x, std::span<const double> y, std::span<Point> points);

/// The total field at a point: Ez, Hrho and Hphi, or Hz, Erho and Ephi, in V/m and A/m.
struct FieldValue {
  Complex axial;
  /// Zero unless `Options::components` is set.
  Complex radial;
  Complex azimuthal;
  /// At or above the true error, relative to the larger of the value and a floor 300 dB below
  /// the source's field in free space. Above the tolerance where that was missed, and infinite
  /// where a forced method cannot converge or the observer is on the source (the value is NaN).
  double rel_err = 0;
  Method method = Method::series;
};

/// The work that depends on body, source and frequency, done once for any number of points.
/// Immutable, cheap to copy, and safe to share between threads.
class FieldPlan {
 public:
  FieldPlan(const Cylinder& body, const Source& source, double frequency,
            const Options& options = {});

  /// `values` has the size of `points`.
  void evaluate(std::span<const Point> points, std::span<FieldValue> values) const;
  [[nodiscard]] std::vector<FieldValue> evaluate(std::span<const Point> points) const;
  [[nodiscard]] FieldValue evaluate(Point point) const;

 private:
  class State;
  std::shared_ptr<const State> state_;
};

/// Every point at every frequency, with frequency varying slowest in `values`.
/// It takes a plan for each frequency, or for a few points a way that is several times faster.
void sweep(const Cylinder& body, const Source& source, std::span<const double> frequencies,
           std::span<const Point> points, std::span<FieldValue> values,
           const Options& options = {});

/// Points and values in a layout of the caller's own. Both functions may be called on several
/// threads at once, and in any order.
struct PointStream {
  std::size_t size = 0;
  /// Fills `points` with those from number `first` on. A point may be asked for more than once.
  std::function<void(std::size_t first, std::span<Point> points)> load;
  /// Takes each value once. `frequency` is an index, and the spans last only for the call.
  std::function<void(std::size_t frequency, std::size_t first, std::span<const Point> points,
                     std::span<const FieldValue> values)>
      store;
};

/// The digits of `sweep`, a few thousand points at a time. A bad point is refused when it is
/// reached.
void sweep_stream(const Cylinder& body, const Source& source, std::span<const double> frequencies,
                  const PointStream& stream, const Options& options = {});

/// Throws the InputError that evaluating these inputs would, without computing a field.
void validate(const Cylinder& body, const Source& source, double frequency,
              std::span<const Point> points, const Options& options = {});

}  // namespace creepwave
