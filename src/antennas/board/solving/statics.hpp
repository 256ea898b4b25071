#pragma once

#include "antennas/board/solving/equations.hpp"
#include "antennas/scatterer.hpp"

namespace creepwave::board {

/// A board's two static problems, factorised: that of its loops, and that of its charges. The
/// equations must outlive it.
class Statics {
 public:
  /// Linked states. The charges' currents have no part along any loop.
  struct Responses {
    RealMatrix loops;
    RealMatrix charges;
  };

  Statics(const Equations& equations, Grade grade);

  /// The loops answer all of a drive, and the charges as many columns as it has potentials.
  /// `impressed` is empty, or states whose polarisations are further fields in the media.
  [[nodiscard]] Responses respond(const Drive<RealMatrix>& drive,
                                  const RealMatrix& impressed) const;

 private:
  struct Medium {
    /// For each charge: as outward_signs, and how many of its cell's two sides are in the medium.
    Eigen::VectorXd signs;
    Eigen::VectorXd sides;
    /// For each smooth field, 1 if this grade has it.
    Eigen::VectorXd fields;
  };

  void factorise_loops();
  void factorise_charges();
  /// With only the rows that `link` fills.
  [[nodiscard]] RealMatrix loops_for(const RealBlockOf& fields) const;
  [[nodiscard]] RealMatrix total_charges(const RealMatrix& potentials,
                                         const RealMatrix& sources) const;
  [[nodiscard]] RealMatrix charges_for(const RealBlockOf& fields, const RealMatrix& potentials,
                                       const RealMatrix& impressed) const;

  const Equations& equations_;
  const Unknowns& unknowns_;
  /// Those of this grade, and 1 for each such charge.
  std::vector<Index> loops_;
  std::vector<Index> charges_;
  Eigen::VectorXd is_own_;
  std::vector<Medium> media_;
  /// The free charge is `means` times the total, and `jumps` times its normal field.
  Eigen::VectorXd means_;
  Eigen::VectorXd jumps_;
  Index pieces_;
  FactorsOf<double> of_loops_;
  FactorsOf<double> of_charges_;
};

}  // namespace creepwave::board
