#include "creepwave/dipole.hpp"

#include "solver/dipole_solver.hpp"

namespace creepwave {

class DipolePlan::State : public DipoleSolver {
 public:
  using DipoleSolver::DipoleSolver;
};

DipolePlan::DipolePlan(const Cylinder& body, const Dipole& dipole, double frequency,
                       const Options& options)
    : state_(std::make_shared<const State>(body, dipole, frequency, options)) {}

void DipolePlan::evaluate(std::span<const Point3> points, std::span<DipoleField> values) const {
  state_->evaluate(points, values);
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
  DipoleSolver(body, dipole, frequency, options).check(points);
}

}  // namespace creepwave
