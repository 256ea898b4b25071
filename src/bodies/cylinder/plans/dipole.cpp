#include "creepwave/dipole.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bodies/cylinder/plans/dipole_solver.hpp"
#include "numeric/constants.hpp"
#include "numeric/dual.hpp"

namespace creepwave {

class DipolePlan::State {
 public:
  State(const Cylinder& body, const Dipole& dipole, double frequency, const Options& options)
      : solver(body, frequency, options),
        source(solver.place(dipole)),
        tolerance(options.tolerance) {
    const double k0 = solver.body().wavenumber;
    unit =
        dipole.strength * (k0 * k0 * (dipole.kind == DipoleKind::electric ? vacuum_impedance : 1));
  }

  DipoleSolver solver;
  PlacedDipole source;
  double tolerance;
  /// The E in V/m that a unit field stands for.
  Complex unit;
};

DipolePlan::DipolePlan(const Cylinder& body, const Dipole& dipole, double frequency,
                       const Options& options)
    : state_(std::make_shared<const State>(body, dipole, frequency, options)) {}

void DipolePlan::evaluate(std::span<const Point3> points, std::span<DipoleField> values) const {
  if (points.size() != values.size()) {
    throw InputError(
        fmt::format("{} points, but room for {} values", points.size(), values.size()));
  }
  state_->solver.check(state_->source, points);
  constexpr std::size_t block_points = 1 << 16;  // bounds the memory
  for (std::size_t first = 0; first < points.size(); first += block_points) {
    std::vector<DipoleRequest> requests;
    for (const Point3& point :
         points.subspan(first, std::min(block_points, points.size() - first))) {
      requests.push_back({&state_->source, state_->tolerance, DipoleRequest::Aim::norms, point});
    }
    DipoleField* value = &values[first];
    for (const DipoleResult& result : state_->solver.solve(requests)) {
      *value = {{}, {}, result.rel_err, result.method};
      for (std::size_t c = 0; c < 3; ++c) {
        value->e[c] = times(state_->unit, result.field.components[c]);
        value->h[c] = times(state_->unit / vacuum_impedance, result.field.components[3 + c]);
      }
      ++value;
    }
  }
}

std::vector<DipoleField> DipolePlan::evaluate(std::span<const Point3> points) const {
  std::vector<DipoleField> values(points.size());
  evaluate(points, values);
  return values;
}

DipoleField DipolePlan::evaluate(Point3 point) const {
  DipoleField value;
  evaluate({&point, 1}, {&value, 1});
  return value;
}

void validate_dipole(const Cylinder& body, const Dipole& dipole, double frequency,
                     std::span<const Point3> points, const Options& options) {
  const DipoleSolver solver(body, frequency, options);
  solver.check(solver.place(dipole), points);
}

}  // namespace creepwave
