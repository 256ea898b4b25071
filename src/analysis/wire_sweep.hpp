#pragma once

#include <optional>
#include <span>
#include <vector>

#include "analysis/wire_efficiency.hpp"
#include "antennas/wire/reduced_model.hpp"
#include "antennas/wire_solver.hpp"
#include "numeric/chebyshev_band.hpp"

namespace creepwave {

/// Wires at one place over some frequencies. Where those are dense the body's echo is interpolated,
/// but the wires are solved at each, so that none of their own resonances can hide.
class WireSweep {
 public:
  /// The body and the wires must outlive it. Throws InputError for what is past a limit.
  WireSweep(const Cylinder& body, const PlacedWires& wires, std::span<const double> frequencies,
            double tolerance, int threads);

  /// At any frequency between those.
  [[nodiscard]] SolvedWires solve(double frequency) const;

  /// Makes the next two quick.
  void learn_bands();
  /// As `solve`, without factors.
  [[nodiscard]] SolvedWires solve_quickly(double frequency) const;
  /// The wires in free space, where that costs little.
  [[nodiscard]] std::optional<WireSolution> free_quickly(double frequency) const;

  [[nodiscard]] std::vector<Efficiency> efficiencies(std::span<const Radiator> radiators,
                                                     double tolerance) const;

 private:
  struct Band {
    ChebyshevBand rule;
    /// What a resonance between the nodes may be, over what they show of it.
    double magnification;
    EchoEffort effort;
    std::shared_ptr<const WireMesh> mesh;
    std::vector<WireEcho> echoes = {};
    /// Chebyshev's last two coefficients, with that margin.
    std::vector<ComplexMatrix> tails = {};
    /// Beside the body, and in free space.
    std::vector<ReducedModel> guides = {};

    [[nodiscard]] WireEcho echo_at(double frequency) const;
  };

  void share(std::span<const double> sorted);
  void sample(Band& band, const std::shared_ptr<const WirePanels>& panels) const;
  /// Fits the mesh to the whole band. Returns whether the degree is enough.
  [[nodiscard]] bool try_out(Band& band) const;
  [[nodiscard]] const Band* band_of(double frequency) const;

  const Cylinder& body_;
  const PlacedWires& wires_;
  double tolerance_;
  int threads_;
  std::vector<Band> bands_;
  /// Frequencies that are too few for a band still share it, and so its near pairs' integrals.
  std::shared_ptr<const WireMesh> first_mesh_;
};

}  // namespace creepwave
