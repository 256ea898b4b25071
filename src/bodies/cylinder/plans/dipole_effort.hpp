#pragma once

#include "bodies/cylinder/plans/dipole_route.hpp"
#include "bodies/cylinder/plans/dipole_solver.hpp"

namespace creepwave {

/// How well a field meets a request.
struct Verdict {
  double rel_err;
  /// The part of it that only more digits can lessen.
  double rounding;
};

Verdict judge(const TunedCylinder& body, const DipoleRequest& request,
              const DipoleObserver& observer, const UnitDipoleField& field);

/// The attempts of one request. They end only with the most terms and digits that its method
/// allows, whatever the tolerance, so a loose one is met wherever a tight one is.
class Attempts {
 public:
  Attempts(const TunedCylinder& body, const DipoleObserver& observer, double tolerance,
           Method method);

  [[nodiscard]] const DipoleEffort& effort() const { return effort_; }

  /// After `route` has missed the tolerance. Returns whether anything is left to try.
  bool raise(const DipoleRoute& route, Verdict verdict);

 private:
  void choose_precision();

  DipoleEffort effort_;
  double tolerance_;
  Method method_;
  /// Misses of the present method and precision, and the error of the last.
  int misses_ = 0;
  double last_error_ = HUGE_VAL;
};

}  // namespace creepwave
