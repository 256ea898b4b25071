// The spectrum of a dipole's field on one stretch of the path: summed over the orders for each
// column of observers, and expanded in Legendre's polynomials.

#if defined(CREEPWAVE_COLUMN_SPECTRUM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_COLUMN_SPECTRUM_INL
#undef CREEPWAVE_COLUMN_SPECTRUM_INL
#else
#define CREEPWAVE_COLUMN_SPECTRUM_INL
#endif

#include <memory>
#include <optional>
#include <vector>

#include "bodies/cylinder/methods/axial/node_modes-inl.hpp"
#include "bodies/cylinder/methods/stretch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Erho, Ephi, Ez, Hrho, Hphi and Hz.
using ColumnSpectrum = std::array<ComplexRow, 6>;

struct StretchSpectrum : SampledStretch {
  std::vector<ColumnSpectrum> columns;
  std::vector<FieldPair> tails;
};

/// The errors of a column's quadrature, for each unit of the stretch's length.
inline FieldPair tail_of(const ColumnSpectrum& column, const ChannelSummary& summary,
                         double unit_roundoff, double turn) {
  FieldPair errors{};
  for (std::size_t field = 0; field < 2; ++field) {
    // Of the last four coefficients, the four before them, and the four before those.
    std::array<double, 3> sums{};
    for (std::size_t c = 3 * field; c < 3 * field + 3; ++c) {
      for (std::size_t k = 0; k < 3 * legendre_tail; ++k) {
        const Complex coefficient = column[c][legendre_terms - 1 - k];
        sums[k / legendre_tail] += std::abs(coefficient.real()) + std::abs(coefficient.imag());
      }
    }
    const double fall = std::max(sums[0] / sums[2], std::pow(sums[0] / sums[1], 2));
    const double noise = unmodelled_noise * unit_roundoff * summary.roundings * summary.size[field];
    errors[field] = sums[0] == 0 ? 0 : quadrature_error(sums[0], fall, turn, noise);
  }
  return errors;
}

template <class T>
class ColumnSampler {
 public:
  using Base = BaseOf<T>;

  ColumnSampler(const DipoleJob& job, const ObserverLayout& layout, const AxialPath& path)
      : job_(job), layout_(layout), path_(path), window_(path.window()) {}

  [[nodiscard]] HWY_NOINLINE Sampled sample(const Stretch& stretch) const {
    auto spectrum = std::make_unique<StretchSpectrum>();
    spectrum->stretch = stretch;
    spectrum->columns.resize(layout_.columns.size());
    spectrum->channels.resize(layout_.channels.size());
    const std::vector<AxialPath::Truncation> truncations = path_.truncations(stretch);
    const std::size_t most =
        std::ranges::max(truncations, {}, &AxialPath::Truncation::orders).orders;
    const std::vector<Phases> phases = tabulate_phases(truncations);

    const StretchLine<T> line(stretch);
    for (std::size_t node = 0; node < legendre_terms; node += T::lanes) {
      const NodeModes<T> modes(job_.body, layout_, window_ ? &*window_ : nullptr, line.nodes(node),
                               most);
      for (std::size_t c = 0; c < truncations.size(); ++c) {
        sample_channel(modes, c, node, truncations[c], phases, *spectrum);
      }
    }
    for (std::size_t c = 0; c < truncations.size(); ++c) {
      FieldPair& worst = spectrum->channels[c].tail;
      for (std::size_t i = layout_.channels[c].columns.first; i < layout_.channels[c].columns.end;
           ++i) {
        for (ComplexRow& row : spectrum->columns[i]) {
          legendre_analysis<T>(row.re);
          legendre_analysis<T>(row.im);
        }
        const FieldPair tail = spectrum->tails.emplace_back(tail_of(
            spectrum->columns[i], spectrum->channels[c], T::unit_roundoff, path_.turn(c, stretch)));
        worst = {std::max(worst[0], tail[0]), std::max(worst[1], tail[1])};
      }
    }
    return spectrum;
  }

 private:
  /// cos(m phi) and sin(m phi) for a block of orders; the orders m and -m are taken together.
  struct PhaseBlock {
    SplitArray<longest_block> cosine;
    SplitArray<longest_block> sine;
  };
  using Phases = std::vector<PhaseBlock>;

  [[nodiscard]] HWY_NOINLINE std::vector<Phases> tabulate_phases(
      const std::vector<AxialPath::Truncation>& truncations) const {
    std::vector<Phases> phases(layout_.columns.size());
    for (std::size_t c = 0; c < truncations.size(); ++c) {
      const std::size_t orders = truncations[c].orders;
      for (std::size_t i = layout_.channels[c].columns.first; i < layout_.channels[c].columns.end;
           ++i) {
        phases[i].resize(orders / longest_block);
        const T angle(job_.observers[layout_.columns[i].first].angle);
        const Cx<T> turn = exact_phasor(T::lanes, angle);
        Cx<T> phase = 2.0 * unit_phasor(T(Base::generate([](std::size_t lane) {
                                          return static_cast<double>(lane);
                                        })) *
                                        angle);
        for (std::size_t m = 0; m < orders; m += T::lanes, phase = phase * turn) {
          phases[i][m / longest_block].cosine.store(m % longest_block, phase.re);
          phases[i][m / longest_block].sine.store(m % longest_block, phase.im);
        }
        phases[i][0].cosine.store(0, OneLane<T>(1.0));
      }
    }
    return phases;
  }

  HWY_NOINLINE static void add_block(const typename RadialTerms<T>::Block& terms,
                                     const SplitArray<longest_block>& phase, std::size_t first,
                                     AxialTerms<T>& sums) {
    std::array<Cx<T>, 3> partial{sums[first], sums[first + 1], sums[first + 2]};
    for (std::size_t k = 0; k < longest_block; ++k) {
      const T factor = phase.broadcast<T>(k);
      partial = {mul_add(factor, terms[k][first], partial[0]),
                 mul_add(factor, terms[k][first + 1], partial[1]),
                 mul_add(factor, terms[k][first + 2], partial[2])};
    }
    for (std::size_t i = 0; i < partial.size(); ++i) {
      sums[first + i] = partial[i];
    }
  }

  HWY_NOINLINE void sample_channel(const NodeModes<T>& modes, std::size_t c, std::size_t node,
                                   AxialPath::Truncation truncation,
                                   const std::vector<Phases>& phases,
                                   StretchSpectrum& spectrum) const {
    const ObserverLayout::Channel& channel = layout_.channels[c];
    const auto [first_column, end_column] = channel.columns;
    const bool ez_is_even = layout_.sources[channel.source].dipole.even_in_phi(2);
    RadialTerms<T> radial(modes, channel, truncation, path_.is_carried(c));
    const Cx<T> zero = complex_zero<T>();
    std::vector<AxialTerms<T>> sums(end_column - first_column,
                                    {zero, zero, zero, zero, zero, zero});
    typename RadialTerms<T>::Block terms;
    for (std::size_t first = 0; first < truncation.orders; first += longest_block) {
      radial.fill(first, terms);
      for (std::size_t i = first_column; i < end_column; ++i) {
        const PhaseBlock& phase = phases[i][first / longest_block];
        add_block(terms, ez_is_even ? phase.cosine : phase.sine, 0, sums[i - first_column]);
        add_block(terms, ez_is_even ? phase.sine : phase.cosine, 3, sums[i - first_column]);
      }
    }
    for (std::size_t i = first_column; i < end_column; ++i) {
      AxialTerms<T>& sum = sums[i - first_column];
      for (std::size_t odd = ez_is_even ? 3 : 0, end = odd + 3; odd < end; ++odd) {
        sum[odd] = times_i(sum[odd]);
      }
      const ModeField<T> field = radial.field(sum);
      for (std::size_t k = 0; k < field.size(); ++k) {
        spectrum.columns[i][k].store(node, field[k]);
      }
    }
    radial.summarise(job_.log_accuracy, window_ ? window_->shape().leak() : 0,
                     spectrum.channels[c]);
  }

  const DipoleJob& job_;
  const ObserverLayout& layout_;
  const AxialPath& path_;
  std::optional<WindowWeights<T>> window_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
