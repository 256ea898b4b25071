// The spectrum of a dipole's field on one stretch of the path: summed over the orders for each
// column of observers, and expanded in Legendre's polynomials.

#if defined(CREEPWAVE_DIPOLE_SPECTRUM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_DIPOLE_SPECTRUM_INL
#undef CREEPWAVE_DIPOLE_SPECTRUM_INL
#else
#define CREEPWAVE_DIPOLE_SPECTRUM_INL
#endif

#include <memory>
#include <vector>

#include "body/coupled_solver-inl.hpp"
#include "methods/axial/axial_path.hpp"
#include "methods/series/taper-inl.hpp"
#include "numeric/legendre-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

struct ComplexRow {
  LegendreRow re;
  LegendreRow im;
};

/// Erho, Ephi, Ez, Hrho, Hphi and Hz.
using ColumnSpectrum = std::array<ComplexRow, 6>;
/// One number for E and one for H.
using FieldPair = std::array<double, 2>;

struct RadiusSummary {
  /// The root of the sum of the squares of the terms, at its most on the stretch.
  FieldPair size{};
  /// At or above the orders left out.
  FieldPair cut{};
  /// The relative rounding error of a term, in units of the roundoff.
  double roundings = 0;
};

struct StretchSpectrum {
  Stretch stretch;
  /// Its parent's Legendre tail over its size, which shows whether halving still helps.
  double parent_roughness = HUGE_VAL;
  std::vector<ColumnSpectrum> columns;
  std::vector<RadiusSummary> radii;
};

template <class T>
HWY_INLINE Cx<T> complex_of(Complex value) {
  return {T(value.real()), T(value.imag())};
}

template <class T>
struct StretchLine {
  Cx<T> centre;
  Cx<T> half;

  explicit StretchLine(const Stretch& stretch)
      : centre(0.5 * (complex_of<T>(stretch.to) + complex_of<T>(stretch.from))),
        half(0.5 * (complex_of<T>(stretch.to) - complex_of<T>(stretch.from))) {}
};

template <class T>
class SpectrumSampler {
 public:
  using Base = BaseOf<T>;

  SpectrumSampler(const DipoleProblem& dipole, std::span<const DipoleObserver> observers,
                  const ObserverLayout& layout, const AxialPath& path, double nepers)
      : dipole_(dipole), observers_(observers), layout_(layout), path_(path), nepers_(nepers) {}

  HWY_NOINLINE void fill(StretchSpectrum& spectrum) const {
    const std::vector<Truncation> truncations = path_.truncations(spectrum.stretch);
    const std::size_t most = std::ranges::max(truncations, {}, &Truncation::orders).orders;
    const std::size_t first_region = observers_.back().region;
    const std::size_t last_region = observers_.front().region;
    const std::size_t regions = last_region - first_region + 1;
    spectrum.columns.resize(layout_.columns.size());
    spectrum.radii.resize(layout_.radii.size());
    const auto modes = std::make_unique_for_overwrite<Mode[]>(regions * most);
    const std::vector<Phases> phases = tabulate_phases(truncations);

    const StretchLine<T> line(spectrum.stretch);
    for (std::size_t node = 0; node < legendre_terms; node += T::lanes) {
      const Cx<T> one = as_complex(T(1.0));
      const Cx<T> beta = mul_add(legendre_rule().nodes.load<T>(node), line.half, line.centre);
      CoupledSolver<T> solver(dipole_, beta, (one - beta) * (one + beta), most, first_region,
                              last_region, false);
      for (std::size_t m = 0; m < most; ++m) {
        solver.solve(m);
        for (std::size_t r = 0; r < regions; ++r) {
          modes[r * most + m] = {solver.region(first_region + r).bessel,
                                 solver.region(first_region + r).hankel};
        }
      }
      for (std::size_t i = 0; i < layout_.radii.size(); ++i) {
        const std::size_t region = observer_of(layout_.radii[i].first).region;
        sample_radius({i, node, truncations[i].orders,
                       truncations[i].taper_start > 0 ? std::exp(-truncations[i].nepers) : 0,
                       &modes[(region - first_region) * most], beta},
                      solver.region(region), phases, spectrum);
      }
    }
    for (ColumnSpectrum& column : spectrum.columns) {
      for (ComplexRow& row : column) {
        legendre_analysis<T>(row.re);
        legendre_analysis<T>(row.im);
      }
    }
  }

 private:
  struct Mode {
    CoupledAmplitude<T> bessel;
    CoupledAmplitude<T> hankel;
  };

  /// cos(m phi) and sin(m phi) for a block of orders; the orders m and -m are taken together.
  struct PhaseBlock {
    SplitArray<longest_block> cosine;
    SplitArray<longest_block> sine;
  };
  using Phases = std::vector<PhaseBlock>;

  struct Job {
    std::size_t radius;
    std::size_t node;
    std::size_t orders;
    /// What a taper lets through, or 0 without one.
    double leak;
    const Mode* modes;
    Cx<T> beta;
  };

  /// Ez, D Ez and i m Hz, which have one parity in m, then i Hz, i D Hz and m Ez.
  using Terms = std::array<Cx<T>, 6>;

  [[nodiscard]] const DipoleObserver& observer_of(std::size_t column) const {
    return observers_[layout_.columns[column].first];
  }

  HWY_NOINLINE static std::vector<SplitArray<longest_block>> weights_of(
      const Truncation& truncation) {
    using One = OneLane<T>;
    const std::vector<One> window =
        truncation.taper_start > 0 ? taper_window<One>(truncation) : std::vector<One>();
    const std::size_t start = truncation.orders - window.size();
    std::vector<SplitArray<longest_block>> weights(truncation.orders / longest_block);
    for (std::size_t m = 0; m < truncation.orders; ++m) {
      weights[m / longest_block].store(
          m % longest_block, m < start ? One(m == 0 ? 1.0 : 2.0) : 2.0 * window[m - start]);
    }
    return weights;
  }

  [[nodiscard]] HWY_NOINLINE std::vector<Phases> tabulate_phases(
      const std::vector<Truncation>& truncations) const {
    std::vector<Phases> phases(layout_.columns.size());
    for (std::size_t i = 0; i < layout_.radii.size(); ++i) {
      const std::size_t orders = truncations[i].orders;
      const std::vector<SplitArray<longest_block>> weights = weights_of(truncations[i]);
      for (std::size_t column = layout_.radii[i].first; column < layout_.radii[i].end; ++column) {
        phases[column].resize(orders / longest_block);
        const T angle(observer_of(column).angle);
        const Cx<T> turn = exact_phasor(T::lanes, angle);
        Cx<T> phase = unit_phasor(
            T(Base::generate([](std::size_t lane) { return static_cast<double>(lane); })) * angle);
        for (std::size_t m = 0; m < orders; m += T::lanes, phase = phase * turn) {
          const Cx<T> weighted =
              weights[m / longest_block].template load<T>(m % longest_block) * phase;
          phases[column][m / longest_block].cosine.store(m % longest_block, weighted.re);
          phases[column][m / longest_block].sine.store(m % longest_block, weighted.im);
        }
      }
    }
    return phases;
  }

  HWY_INLINE static void add_wave(const CoupledAmplitude<T>& amplitude, const Wave<T>& wave,
                                  Base exponent, Terms& terms) {
    const Base total = amplitude.exponent + exponent;
    const Vector2<T> weight = scaled(amplitude.mantissa, power_of_two(total, -700));
    terms[0] = mul_add(weight.e, wave.value, terms[0]);
    terms[1] = mul_add(weight.e, wave.slope, terms[1]);
    terms[3] = mul_add(weight.g, wave.value, terms[3]);
    terms[4] = mul_add(weight.g, wave.slope, terms[4]);
  }

  HWY_NOINLINE static void add_block(const std::array<Terms, longest_block>& terms,
                                     const SplitArray<longest_block>& phase, std::size_t first,
                                     Terms& sums) {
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

  HWY_NOINLINE void sample_radius(const Job& job, const typename CoupledSolver<T>::Region& medium,
                                  const std::vector<Phases>& phases,
                                  StretchSpectrum& spectrum) const {
    const Body& body = dipole_.problem.body;
    const ObserverLayout::Range columns = layout_.radii[job.radius];
    const DipoleObserver& observer = observer_of(columns.first);
    const bool has_bessel = observer.region > 0;
    const bool has_hankel = observer.region < body.core_region();
    const T rho = std::max(observer.rho, axis_clearance * body.radii.front()) *
                  LaneMedia<T>({&dipole_.problem, 1}).wavenumber();
    const Cx<T> z = rho * medium.kappa;
    const std::size_t block =
        safe_block(static_cast<double>(job.orders), 0.7 * smallest(magnitude(z)));
    RadialWaves<T> waves;
    waves.start(z,
                !has_bessel  ? Needs::hankel
                : has_hankel ? Needs::both
                             : Needs::bessel,
                job.orders, block);

    const Cx<T> zero = complex_zero<T>();
    const Terms none{zero, zero, zero, zero, zero, zero};
    std::vector<Terms> sums(columns.end - columns.first, none);
    std::array<Base, 2> squares{0.0, 0.0};
    std::array<Base, 2> last_squares = squares;
    std::array<Terms, longest_block> terms;
    for (std::size_t first = 0; first < job.orders; first += longest_block) {
      last_squares = {0.0, 0.0};
      for (std::size_t m = first; m < first + longest_block; ++m) {
        waves.move_to(m);
        Terms& term = terms[m - first] = none;
        if (has_bessel) {
          add_wave(job.modes[m].bessel, waves.bessel, -waves.exponent, term);
        }
        if (has_hankel) {
          add_wave(job.modes[m].hankel, waves.hankel, waves.exponent, term);
        }
        const auto order = static_cast<double>(m);
        term[2] = order * term[3];
        term[5] = order * term[0];
        const Base rate = waves.modulus * waves.modulus + order * order;
        for (std::size_t kind = 0; kind < 2; ++kind) {
          last_squares[kind] = mul_add(rate, norm(leading(term[3 * kind])),
                                       last_squares[kind] + norm(leading(term[3 * kind + 1])));
        }
      }
      squares = {squares[0] + last_squares[0], squares[1] + last_squares[1]};
      for (std::size_t column = columns.first; column < columns.end; ++column) {
        const PhaseBlock& phase = phases[column][first / longest_block];
        add_block(terms, dipole_.even_in_phi() ? phase.cosine : phase.sine, 0,
                  sums[column - columns.first]);
        add_block(terms, dipole_.even_in_phi() ? phase.sine : phase.cosine, 3,
                  sums[column - columns.first]);
      }
    }

    const Cx<T> unit = reciprocal(rho * medium.kappa_squared);
    for (std::size_t column = columns.first; column < columns.end; ++column) {
      store_components(sums[column - columns.first], job, medium, unit, spectrum.columns[column]);
    }
    summarise(job, medium, magnitude(unit), {squares, last_squares}, spectrum.radii[job.radius]);
  }

  /// The transverse field of a mode follows from Maxwell's equations.
  HWY_NOINLINE void store_components(Terms sums, const Job& job,
                                     const typename CoupledSolver<T>::Region& medium, Cx<T> unit,
                                     ColumnSpectrum& column) const {
    for (std::size_t i = dipole_.even_in_phi() ? 3 : 0, end = i + 3; i < end; ++i) {
      sums[i] = times_i(sums[i]);
    }
    const auto& [e, slope_e, order_g, g, slope_g, order_e] = sums;
    const Terms components{
        times_i(unit * mul_add(job.beta, slope_e, medium.permeability * order_g)),
        -(unit * mul_add(job.beta, order_e, medium.permeability * slope_g)),
        e,
        unit * mul_add(job.beta, slope_g, medium.permittivity * order_e),
        times_i(unit * mul_add(job.beta, order_g, medium.permittivity * slope_e)),
        -times_i(g)};
    for (std::size_t i = 0; i < components.size(); ++i) {
      column[i].re.store(job.node, components[i].re);
      column[i].im.store(job.node, components[i].im);
    }
  }

  /// `squares` are of Ez and of Hz, over all the terms and over the last block.
  HWY_NOINLINE void summarise(const Job& job, const typename CoupledSolver<T>::Region& medium,
                              Base unit, const std::array<std::array<Base, 2>, 2>& squares,
                              RadiusSummary& summary) const {
    const auto orders = static_cast<double>(job.orders);
    const Base own = magnitude(job.beta) + magnitude(medium.kappa);
    for (std::size_t field = 0; field < 2; ++field) {
      const Base other = magnitude(field == 0 ? medium.permeability : medium.permittivity);
      const auto size = [&](const std::array<Base, 2>& sums) HWY_ATTR {
        return 2.0 * unit * (own * sqrt(sums[field]) + other * sqrt(sums[1 - field]));
      };
      summary.size[field] = std::max(summary.size[field], largest(size(squares[0])));
      summary.cut[field] = std::max(
          summary.cut[field], job.leak > 0 ? job.leak * orders * summary.size[field]
                                           : largest(size(squares[1])) * (1 + orders / nepers_));
    }
    const Problem& problem = dipole_.problem;
    const double reach =
        std::max({problem.source_rho, observers_.back().rho, problem.body.radii.front()});
    summary.roundings = std::max(
        summary.roundings, 20 + orders / 4 + 3 * reach * problem.body.wavenumber * largest(own));
  }

  const DipoleProblem& dipole_;
  std::span<const DipoleObserver> observers_;
  const ObserverLayout& layout_;
  const AxialPath& path_;
  double nepers_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
