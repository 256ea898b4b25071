#include "creepwave/field.hpp"

#include "bodies/cylinder/plans/solver.hpp"

namespace creepwave {

class FieldPlan::State : public Solver {
 public:
  using Solver::Solver;
};

std::string_view to_string(Method method) {
  switch (method) {
    case Method::series:
      return "series";
    case Method::watson:
      return "watson";
    case Method::extended:
      return "extended";
    case Method::automatic:
      break;
  }
  return "auto";
}

FieldPlan::FieldPlan(const Cylinder& body, const Source& source, double frequency,
                     const Options& options)
    : state_(std::make_shared<const State>(body, source, frequency, options)) {}

void FieldPlan::evaluate(std::span<const Point> points, std::span<FieldValue> values) const {
  state_->evaluate(points, values);
}

std::vector<FieldValue> FieldPlan::evaluate(std::span<const Point> points) const {
  std::vector<FieldValue> values(points.size());
  evaluate(points, values);
  return values;
}

FieldValue FieldPlan::evaluate(Point point) const {
  FieldValue value;
  evaluate({&point, 1}, {&value, 1});
  return value;
}

void validate(const Cylinder& body, const Source& source, double frequency,
              std::span<const Point> points, const Options& options) {
  const Problem problem(body, source, frequency);
  check_options(options);
  check_points(body, problem.body, points);
}

}  // namespace creepwave
