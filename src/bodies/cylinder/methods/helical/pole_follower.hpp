#pragma once

#include <span>
#include <vector>

#include "bodies/cylinder/methods/helical/coupled_pole.hpp"

namespace creepwave {

/// A pole at beta = 0, where Ez and Hz part and the poles can be counted.
struct StartingPole {
  Complex order;
  /// Its phase index along the surface: 1 for a creeping wave, and more for a guided one.
  double index;

  StartingPole(const TunedCylinder& body, Complex found);
};

/// Follows poles from beta = 0 through the plane of alpha, where beta = sin(alpha). Each is
/// predicted from where it has been, and a step is halved unless all arrive much nearer to their
/// predictions than to one another, so none is lost or taken twice without notice.
class PoleFollower {
 public:
  struct Pole {
    StartingPole start;
    /// How near Newton's method must come, for its residue.
    double accuracy;
    /// Whether it could not be followed. The rest is then not kept up.
    bool lost = false;
    Complex order{};
    /// Of the order, and the relative one that it gives the residues.
    double order_error = 0;
    double residue_error = 0;
    std::vector<CoupledResidue> residues{};
  };

  PoleFollower(const TunedCylinder& body, const ObserverLayout& layout, std::vector<Pole> poles);

  /// From the nearest place that it has been to.
  void move_to(Complex alpha, bool with_residues);
  [[nodiscard]] std::span<const Pole> poles() const { return poles_; }

 private:
  struct Place {
    Complex alpha;
    /// For each pole, a number that changes little with alpha.
    std::vector<Complex> invariants;
  };

  [[nodiscard]] static Complex scale(const Pole& pole, Complex power);
  [[nodiscard]] std::vector<std::size_t> nearest_places(Complex alpha) const;
  [[nodiscard]] std::vector<Complex> predict(Complex alpha) const;
  [[nodiscard]] bool converge(Pole& pole, Complex alpha, Complex guess, double reach,
                              bool with_residues) const;
  void step_to(Complex alpha, bool with_residues, int halvings_left);

  const TunedCylinder& body_;
  const ObserverLayout& layout_;
  std::vector<Pole> poles_;
  std::vector<Place> places_;
};

}  // namespace creepwave
