#pragma once

#include <span>
#include <vector>

#include "bodies/cylinder/plans/dipole_solver.hpp"
#include "bodies/cylinder/sources/currents.hpp"
#include "numeric/dense.hpp"

namespace creepwave {

/// Point currents at a place, from which their angles and heights count.
struct PlacedElements {
  DipoleKind kind = DipoleKind::electric;
  std::vector<CurrentElement> elements;
  double phi = 0;
  double z = 0;

  [[nodiscard]] std::vector<PlacedDipole> dipoles() const;
};

/// What each receiving element gets from each sending one, by receiver and then by sender.
struct Coupling {
  ComplexMatrix fields;
  RealMatrix errors;
  /// A change of the fields that is at least as large as a further error, or none.
  ComplexMatrix error_bound = {};
  /// The most that a receiver would get if it were turned the best way, or at least gets.
  double largest = 0;
};

struct ElementPair {
  const PlacedElements* sender;
  const PlacedElements* receiver;
};

/// The pairs share their work. A magnetic element counts as a small loop.
std::vector<Coupling> couple(const DipoleSolver& solver, std::span<const ElementPair> pairs,
                             double tolerance, int threads);

}  // namespace creepwave
