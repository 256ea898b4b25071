#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "bodies/cylinder/methods/axial/axial_path.hpp"

namespace creepwave {

/// How large a channel's terms are on a stretch, at their most.
struct ChannelSummary {
  /// The root of the sum of their squares.
  FieldPair size{};
  /// At or above the orders left out.
  FieldPair cut{};
  /// What the window moves to the observers.
  FieldPair leak{};
  /// At or above what the polynomials miss, in the worst column.
  FieldPair tail{};
  /// The relative rounding error of a term, in units of the roundoff.
  double roundings = 0;
};

/// Beyond its model, the rounding of a spectrum can be up to this much worse, as its tail then
/// shows.
inline constexpr double unmodelled_noise = 1e3;

/// A spectrum on one stretch. Each kind of integral derives its own.
struct SampledStretch {
  Stretch stretch;
  std::vector<ChannelSummary> channels;

  virtual ~SampledStretch() = default;
};

using Sampled = std::unique_ptr<SampledStretch>;

/// Samples each stretch of the path, and halves it until polynomials follow its spectrum, or up to
/// about `most_stretches` in all. `keep` gets those that are left, in an order that no thread
/// changes.
void refine(const DipoleJob& job, const ObserverLayout& layout, const AxialPath& path,
            double unit_roundoff, std::size_t most_stretches,
            const std::function<Sampled(const Stretch&)>& sample,
            const std::function<void(Sampled)>& keep);

/// What an integral along the path may be wrong by.
struct PathErrors {
  /// Before the growth of the waves along z.
  UnitDipoleField of_path;
  FieldPair leak{};

  void add_to(UnitDipoleField& field, double growth, double weight = 1) const {
    field.add(weight * growth, of_path);
    field.add_error(0, std::abs(weight) * leak[0]);
    field.add_error(1, std::abs(weight) * leak[1]);
  }
};

/// At or above what Filon's rule misses on a stretch, for each unit of its length. `tail` is the
/// sum of the last four Legendre coefficients, and `fall` their ratio to those eight degrees
/// before. `turn` is half the radians of the wave along the stretch.
double quadrature_error(double tail, double fall, double turn, double noise);

/// Adds what a stretch may be wrong by. `end_size` is that
/// of the spectrum where the stretch ends, and counts only if the path ends there too.
void add_stretch_errors(const DipoleJob& job, const AxialPath& path, const SampledStretch& sampled,
                        std::size_t channel, double unit_roundoff, FieldPair tail,
                        FieldPair end_size, PathErrors& errors);

}  // namespace creepwave
