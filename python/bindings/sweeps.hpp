#pragma once

// Flat arrays that the Python side has sorted, so that neighbours share their work.

#include <functional>

#include "creepwave/array.hpp"
#include "jobs.hpp"
#include "warnings.hpp"

namespace creepwave::python {

/// `places` has rho, phi and z in turn for each point.
std::vector<Point3> to_points(const Input<double>& places);

/// The same antenna, moved straight up or down.
PlacedAntenna at_radius(const AnyBody& body, const PlacedAntenna& antenna, double rho);
/// The same array and drive, with its first antenna moved so.
AntennaArray with_first_at(const AnyBody& body, const AntennaArray& array, double rho);

/// Places that are each wanted at each of some frequencies.
struct PlaceSweep {
  std::span<const Point3> places;
  std::vector<double> frequencies;
  /// In a result, frequency f and place p have the index `rows[f] + p`.
  std::vector<std::size_t> rows;
};

/// Calls `solve(sweep, threads)` for each run of one frequency, or for up to `most_frequencies`
/// runs that have the same places. There is one place for each element of `frequency`.
void for_each_sweep(const Input<double>& frequency, const Input<double>& places,
                    std::size_t most_frequencies, int threads,
                    const std::function<void(const PlaceSweep&, int)>& solve);

/// Calls `solve(first, end, threads)` for each run of equal `keys`.
void for_each_run(std::span<const double> keys, int threads,
                  const std::function<void(std::size_t, std::size_t, int)>& solve);

/// What a field in three dimensions fills. `sar` is empty unless it is wanted.
struct VectorFieldArrays {
  /// E and H in turn for each point.
  const Output<Complex>& fields;
  const Output<double>& rel_err;
  const Output<Method>& methods;
  const Output<double>& sar;

  /// Takes the values at `places`, of which the first has the index `first`.
  void store(const AnyBody& body, double frequency, std::span<const Point3> places,
             std::span<const DipoleField> values, std::size_t first) const;
};

/// Fills those arrays with the field of `source`, from one `Plan` for each frequency.
template <typename Plan, typename Source>
Warnings fill_planned_field(const AnyBody& body, const Source& source, Method method,
                            const Input<double>& frequency, const Input<double>& places,
                            double tolerance, int threads, const Output<Complex>& fields,
                            const Output<double>& rel_err, const Output<Method>& methods,
                            const Output<double>& sar) {
  const VectorFieldArrays out{fields, rel_err, methods, sar};
  WarningLog log;
  for_each_sweep(frequency, places, 1, threads, [&](const PlaceSweep& sweep, int inner) {
    const double hertz = sweep.frequencies.front();
    const Plan plan(body, source, hertz, {tolerance, method, true, inner});
    if constexpr (requires { plan.warnings(); }) {
      log.add(sweep.rows.front(), plan.warnings());
    }
    out.store(body, hertz, sweep.places, plan.evaluate(sweep.places), sweep.rows.front());
  });
  return log.gathered();
}

}  // namespace creepwave::python
