#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "methods/axial/axial_path.hpp"

namespace creepwave {

/// How large a channel's terms are on a stretch, at their most.
struct ChannelSummary {
  /// The root of the sum of their squares.
  FieldPair size{};
  /// At or above the orders left out.
  FieldPair cut{};
  /// At or above what the polynomials miss, in the worst column.
  FieldPair tail{};
  /// The relative rounding error of a term, in units of the roundoff.
  double roundings = 0;
};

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

/// Adds what a stretch may be wrong by, before the growth of the waves along z. `end_size` is that
/// of the spectrum where the stretch ends, and counts only if the path ends there too.
void add_stretch_errors(const DipoleJob& job, const AxialPath& path, const SampledStretch& sampled,
                        std::size_t channel, double unit_roundoff, FieldPair tail,
                        FieldPair end_size, UnitDipoleField& errors);

}  // namespace creepwave
