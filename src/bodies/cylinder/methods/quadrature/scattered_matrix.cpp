// An element along t at radius rho receives r . (Ez, i Hz) from a mode's outgoing wave H, where
//   r = (t_z H + (i t_rho beta DH - t_phi beta m H) / (rho kappa^2),
//        (i t_rho m H - t_phi DH) / (rho kappa^2))
// by mode_field-inl.hpp, and by dipole_drive-inl.hpp it drives the mode with -kappa^2 / (8 pi)
// times the same for -t_rho. The order -m turns t_phi over, and by reciprocity -beta swaps the two
// ends. The sum and the difference of the two orders are even and odd in phi, and do not mix.

#include "bodies/cylinder/methods/quadrature/scattered_matrix.hpp"

#include "bodies/cylinder/methods/quadrature/current_layout.hpp"
#include "bodies/cylinder/methods/quadrature/folded_lines.hpp"
#include "bodies/cylinder/methods/quadrature/line_grid.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/quadrature/scattered_matrix.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/methods/quadrature/quadrature_modes-inl.hpp"
#include "bodies/cylinder/methods/stretch-inl.hpp"
#include "numeric/products-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

class ScatteredMatrix {
 public:
  ScatteredMatrix(const SpectralQuadrature& quadrature, std::span<const CurrentElement> observers,
                  std::span<const CurrentElement> sources)
      : quadrature_(quadrature) {
    const auto [first, last] = std::ranges::minmax(sources, {}, &CurrentElement::phi);
    const double mirror = (first.phi + last.phi) / 2;
    ends_.emplace_back(observers, mirror);
    if (observers.data() != sources.data()) {
      ends_.emplace_back(sources, mirror);
    }
    fold();
  }

  [[nodiscard]] ComplexMatrix sum(int threads) const {
    return ends_.size() == 1 && ends_.front().is_grid() ? sum_on_grid(threads)
                                                        : sum_by_pairs(threads);
  }

 private:
  [[nodiscard]] ComplexMatrix sum_by_pairs(int threads) const {
    const std::size_t rows = ends_.front().elements.size();
    const std::size_t columns = ends_.back().elements.size();
    // The shares are fixed, so that no digit depends on the threads.
    constexpr std::size_t shares = 4;
    std::vector<std::vector<Complex>> parts(shares, std::vector<Complex>(rows * columns));
    for_each_job(shares, threads, [&](std::size_t share) HWY_ATTR {
      for (std::size_t first = share * Wide::lanes; first < quadrature_.betas().size();
           first += shares * Wide::lanes) {
        check_for_cancelling();
        const BetaLanes lanes(quadrature_.betas(), first);
        const std::vector<std::vector<Cx<Wide>>> sums = between_lines(lanes);
        for (std::size_t e = 0; e < sums.size(); ++e) {
          spread(e, sums[e], lanes, parts[share]);
        }
      }
    });
    ComplexMatrix total =
        ComplexMatrix::Zero(static_cast<Eigen::Index>(rows), static_cast<Eigen::Index>(columns));
    for (const std::vector<Complex>& part : parts) {
      for (std::size_t i = 0; i < part.size(); ++i) {
        total.data()[i] += part[i] + (ends_.size() == 1 ? part[i % rows * rows + i / rows] : 0);
      }
    }
    return total;
  }

  /// Each pair of lines has the same steps in z, so the sum over beta is a product of matrices.
  [[nodiscard]] ComplexMatrix sum_on_grid(int threads) const {
    const LinedElements& end = ends_.front();
    const auto lines = static_cast<Eigen::Index>(end.lines.size());
    const Eigen::Index along = std::ssize(end.elements) / lines;
    const std::vector<PathNode>& betas = quadrature_.betas();
    ComplexMatrix spectra = ComplexMatrix::Zero(lines * lines, std::ssize(betas));
    for_each_job((betas.size() + Wide::lanes - 1) / Wide::lanes, threads,
                 [&](std::size_t job) HWY_ATTR {
                   const BetaLanes lanes(betas, job * Wide::lanes);
                   for (const std::vector<Cx<Wide>>& sums : between_lines(lanes)) {
                     const Cx<Wide> weight = weight_of(lanes);
                     for (std::size_t pair = 0; pair < sums.size(); ++pair) {
                       const Cx<Wide> own = weight * sums[pair];
                       const std::array parts{own.re.values(), own.im.values()};
                       for (std::size_t lane = 0;
                            lane < Wide::lanes && job * Wide::lanes + lane < betas.size(); ++lane) {
                         spectra(static_cast<Eigen::Index>(pair),
                                 static_cast<Eigen::Index>(job * Wide::lanes + lane)) = {
                             parts[0][lane], parts[1][lane]};
                       }
                     }
                   }
                 });
    std::vector<double> heights;
    for (const CurrentElement& element : end.elements.first(static_cast<std::size_t>(along))) {
      heights.push_back(quadrature_.body().wavenumber * element.z);
    }
    return lines == 1 ? spread_along_line(spectra, betas, heights, threads)
                      : spread_along_lines(spectra, lines, betas, heights, threads);
  }

  /// Both polarisations of so many orders are multiplied at once.
  static constexpr std::size_t block = 16;
  static constexpr std::size_t stride = 2 * block;

  struct FoldedEnd {
    FoldedLines folded;
    /// By folded line: the place of its site in `radii_`.
    std::vector<std::size_t> radii;
    /// cos(m phi) and sin(m phi), by order and then by folded line.
    std::vector<std::array<Complex, 2>> turns;
  };

  /// Of the waves that are even in phi, and of those that are odd.
  using Parities = std::array<std::vector<Cx<Wide>>, 2>;

  /// By folded line, for a block of orders.
  struct Waves {
    Parities received;
    Parities sent_back;
  };

  /// Split lines need only half of the products, but there may be twice as many at each end.
  void fold() {
    std::array<std::vector<FoldedLines>, 2> ways;
    for (const LinedElements& end : ends_) {
      ways[0].emplace_back(end.lines, false);
      ways[1].emplace_back(end.lines, true);
    }
    const auto pairs = [](const std::vector<FoldedLines>& way) {
      return way.front().lines().size() * way.back().lines().size();
    };
    are_split_ = pairs(ways[1]) < 2 * pairs(ways[0]);
    for (FoldedLines& folded : ways[are_split_ ? 1 : 0]) {
      FoldedEnd own{std::move(folded), {}, {}};
      for (const ElementLine& line : own.folded.lines()) {
        own.radii.push_back(place_among(radii_, line.site));
      }
      for (const PathNode& order : quadrature_.orders().nodes) {
        for (const ElementLine& line : own.folded.lines()) {
          own.turns.push_back({std::cos(order.at * line.phi), std::sin(order.at * line.phi)});
        }
      }
      has_odd_waves_ &= std::ranges::any_of(own.folded.lines(), [](const ElementLine& line) {
        return line.phi != 0 || line.direction[1] != 0;
      });
      folded_ends_.push_back(std::move(own));
    }
  }

  HWY_INLINE static Cx<Wide> weight_of(const BetaLanes& lanes) {
    return (-1 / (8 * pi)) * (lanes.weight * lanes.air_kappa_squared());
  }

  /// For each end, and each block of orders.
  [[nodiscard]] std::vector<std::vector<LineRange>> reached_lines(const BetaLanes& lanes,
                                                                  std::size_t count) const {
    std::vector<std::vector<LineRange>> found;
    for (const FoldedEnd& end : folded_ends_) {
      std::vector<LineRange>& own = found.emplace_back();
      for (std::size_t first = 0; first < count; first += block) {
        own.push_back(end.folded.lines_below(quadrature_.highest_reached(lanes.first, first)));
      }
    }
    return found;
  }

  /// For each end: the sums over the orders, by its line and then by the other's. Empty if all the
  /// modes have died away.
  [[nodiscard]] HWY_NOINLINE std::vector<std::vector<Cx<Wide>>> between_lines(
      const BetaLanes& lanes) const {
    const std::size_t count = quadrature_.most_count(lanes.first, lanes.last);
    if (count == 0) {
      return {};
    }
    std::vector<WaveSite> sites;
    sites.reserve(radii_.size());
    for (const Site site : radii_) {
      sites.push_back({site, Needs::hankel, 0});
    }
    const std::vector<std::vector<LineRange>> reached = reached_lines(lanes, count);
    for (std::size_t e = 0; e < ends_.size(); ++e) {
      for (std::size_t b = 0; b < reached[e].size(); ++b) {
        for (std::size_t l = reached[e][b].first; l < reached[e][b].end; ++l) {
          std::size_t& own = sites[folded_ends_[e].radii[l]].count;
          own = std::max(own, std::min(count, (b + 1) * block));
        }
      }
    }
    QuadratureModes modes(
        {quadrature_.body(), quadrature_.orders(), {0, 0}, {0, 0}, quadrature_.log_accuracy()},
        lanes.beta, lanes.air_kappa_squared(), sites);
    const auto zeros = [](std::size_t size) HWY_ATTR {
      const std::vector<Cx<Wide>> own(size, complex_zero<Wide>());
      return Parities{own, own};
    };
    const auto lines = [&](std::size_t e) { return folded_ends_[e].radii.size(); };
    const std::size_t last = ends_.size() - 1;
    std::vector<Waves> waves;
    for (std::size_t e = 0; e <= last; ++e) {
      waves.push_back({zeros(stride * lines(e)), zeros(stride * lines(e))});
    }
    std::vector<Parities> folded(are_split_ ? 1 : last + 1, zeros(lines(0) * lines(last)));
    const Cx<Wide> unit = reciprocal(lanes.air_kappa_squared());
    const ModeWindow window(quadrature_, lanes.beta);
    for (std::size_t index = 0; index < count; ++index) {
      modes.move_to(index);
      const Cx<Wide> weight = complex_of<Wide>(2.0 * quadrature_.orders().nodes[index].weight) *
                              window.at(modes.order());
      const auto& [ee, eg, ge, gg] = modes.reflection();
      const Matrix2<Wide> reflection{weight * ee, weight * eg, weight * ge, weight * gg};
      for (std::size_t e = 0; e <= last; ++e) {
        if (quadrature_.orders().real) {
          fill<double>(modes, index, lanes.beta, unit, reflection, folded_ends_[e],
                       reached[e][index / block], waves[e]);
        } else {
          fill<Complex>(modes, index, lanes.beta, unit, reflection, folded_ends_[e],
                        reached[e][index / block], waves[e]);
        }
      }
      if ((index + 1) % block != 0 && index + 1 < count) {
        continue;
      }
      for (std::size_t k = 0; k < 2 * folded.size(); k += has_odd_waves_ ? 1 : 2) {
        const std::size_t e = k / 2;
        const LineRange rows = reached[e][index / block];
        const LineRange columns = reached[last - e][index / block];
        add_products(
            {&waves[e].received[k % 2][rows.first * stride], rows.end - rows.first, stride},
            {&waves[last - e].sent_back[k % 2][columns.first * stride], columns.end - columns.first,
             stride},
            2 * (index % block + 1),
            &folded[e][k % 2][rows.first * lines(last - e) + columns.first],
            are_split_ && last == 0, lines(last - e));
      }
    }
    if (are_split_) {
      add_transposes(folded);
    }
    std::vector<std::vector<Cx<Wide>>> sums;
    for (std::size_t e = 0; e <= last; ++e) {
      sums.push_back(unfolded(e, folded[e]));
    }
    return sums;
  }

  /// Between split lines, a mirror in z turns beta over as reciprocity does.
  HWY_NOINLINE void add_transposes(std::vector<Parities>& sums) const {
    const FoldedLines& to = folded_ends_.front().folded;
    const FoldedLines& from = folded_ends_.back().folded;
    const std::size_t rows = to.lines().size();
    const std::size_t columns = from.lines().size();
    if (ends_.size() > 1) {
      sums.push_back(sums.front());
    }
    for (std::size_t parity = 0; parity < 2; ++parity) {
      for (std::size_t a = 0; a < rows; ++a) {
        for (std::size_t b = ends_.size() > 1 ? 0 : a + 1; b < columns; ++b) {
          sums.back()[parity][b * rows + a] =
              (to.parity(a) * from.parity(b)) * sums.front()[parity][a * columns + b];
        }
      }
    }
  }

  [[nodiscard]] HWY_NOINLINE std::vector<Cx<Wide>> unfolded(std::size_t e,
                                                            const Parities& sums) const {
    const std::size_t other = ends_.size() - 1 - e;
    const FoldedLines& from = folded_ends_[other].folded;
    const std::size_t columns = ends_[other].lines.size();
    std::vector<Cx<Wide>> found(ends_[e].lines.size() * columns, complex_zero<Wide>());
    for (std::size_t a = 0; a < ends_[e].lines.size(); ++a) {
      for (const FoldedLines::Part& row : folded_ends_[e].folded.parts_of(a)) {
        for (std::size_t b = 0; b < columns; ++b) {
          Cx<Wide>& sum = found[a * columns + b];
          for (const FoldedLines::Part& column : from.parts_of(b)) {
            const std::size_t pair = row.line * from.lines().size() + column.line;
            sum = add_multiple(row.even * column.even, sums[0][pair],
                               add_multiple(row.odd * column.odd, sums[1][pair], sum));
          }
        }
      }
    }
    return found;
  }

  HWY_INLINE static Vector2<Wide> mixed(Complex a, const Vector2<Wide>& first, Complex b,
                                        const Vector2<Wide>& second) {
    return complex_of<Wide>(a) * first + complex_of<Wide>(b) * second;
  }

  HWY_INLINE static Vector2<Wide> mixed(double a, const Vector2<Wide>& first, double b,
                                        const Vector2<Wide>& second) {
    return {add_multiple(a, first.e, b * second.e), add_multiple(a, first.g, b * second.g)};
  }

  HWY_INLINE static void put(const Vector2<Wide>& wave, Cx<Wide>* slots) {
    slots[0] = wave.e;
    slots[1] = wave.g;
  }

  /// `unit` is 1 / kappa^2, and `reflection` has the mode's weight.
  template <class Turn>
  HWY_NOINLINE void fill(QuadratureModes& modes, std::size_t index, Cx<Wide> beta, Cx<Wide> unit,
                         const Matrix2<Wide>& reflection, const FoldedEnd& end, LineRange range,
                         Waves& waves) const {
    constexpr double least_exponent = -340;  // so that no product turns subnormal
    for (std::size_t l = range.first; l < range.end; ++l) {
      const ElementLine& line = end.folded.lines()[l];
      const WavesAt<Wide>& at = modes.at(end.radii[l]);
      const Wide scale = power_of_two(at.exponent - modes.surface_exponent(), least_exponent);
      const Cx<Wide> value = scaled(at.hankel.value, scale);
      const Cx<Wide> bent = (1 / (quadrature_.body().wavenumber * line.site.rho)) * unit;
      const Cx<Wide> slope = bent * scaled(at.hankel.slope, scale);
      const Cx<Wide> turning = bent * (modes.order() * value);
      const Cx<Wide> axial = line.direction[2] * value;
      const Vector2<Wide> radial{line.direction[0] * times_i(beta * slope),
                                 line.direction[0] * times_i(turning)};
      // Times i.
      const Vector2<Wide> round{-line.direction[1] * times_i(beta * turning),
                                -line.direction[1] * times_i(slope)};
      const std::array<Complex, 2>& turns = end.turns[index * end.radii.size() + l];
      const Turn cosine = as_turn<Turn>(turns[0]);
      const Turn sine = as_turn<Turn>(turns[1]);
      const Vector2<Wide> in{axial + radial.e, radial.g};
      const Vector2<Wide> out{axial - radial.e, -radial.g};
      const std::size_t slot = l * stride + 2 * (index % block);
      put(mixed(cosine, in, sine, round), &waves.received[0][slot]);
      put(mixed(sine, in, -cosine, round), &waves.received[1][slot]);
      const Vector2<Wide> back = reflection * out;
      const Vector2<Wide> round_back = reflection * round;
      put(mixed(cosine, back, -sine, round_back), &waves.sent_back[0][slot]);
      put(mixed(sine, back, cosine, round_back), &waves.sent_back[1][slot]);
    }
  }

  /// From the lines of the end `e`, and of the other, to their elements.
  HWY_NOINLINE void spread(std::size_t e, const std::vector<Cx<Wide>>& sums, const BetaLanes& lanes,
                           std::vector<Complex>& total) const {
    const LinedElements& to = ends_[e];
    const LinedElements& from = ends_[ends_.size() - 1 - e];
    const auto wave = [&](double z) HWY_ATTR {
      const Scaled<Cx<Wide>> own = scaled_wave((quadrature_.body().wavenumber * z) * lanes.beta);
      return scaled(own.mantissa, power_of_two(own.exponent));
    };
    const Cx<Wide> weight = weight_of(lanes);
    std::vector<Cx<Wide>> leaving;
    leaving.reserve(from.elements.size());
    for (const CurrentElement& element : from.elements) {
      leaving.push_back(weight * wave(-element.z));
    }
    const std::size_t rows = ends_.front().elements.size();
    for (std::size_t a = 0; a < to.elements.size(); ++a) {
      const Cx<Wide> arriving = wave(to.elements[a].z);
      const Cx<Wide>* row = &sums[to.line_of[a] * from.lines.size()];
      for (std::size_t b = 0; b < leaving.size(); ++b) {
        total[e == 0 ? b * rows + a : a * rows + b] +=
            sum_of_lanes(arriving * (row[from.line_of[b]] * leaving[b]));
      }
    }
  }

  const SpectralQuadrature& quadrature_;
  std::vector<Site> radii_;
  /// The observers, and the sources if they are others.
  std::vector<LinedElements> ends_;
  std::vector<FoldedEnd> folded_ends_;
  bool are_split_ = false;
  /// False if an end lies in the mirror's plane.
  bool has_odd_waves_ = true;
};

ComplexMatrix scattered_in_lanes(const SpectralQuadrature& quadrature,
                                 std::span<const CurrentElement> observers,
                                 std::span<const CurrentElement> sources, int threads) {
  return ScatteredMatrix(quadrature, observers, sources).sum(threads);
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(scattered_in_lanes);

ComplexMatrix scattered_matrix(const SpectralQuadrature& quadrature,
                               std::span<const CurrentElement> observers,
                               std::span<const CurrentElement> sources, int threads) {
  return HWY_DYNAMIC_DISPATCH(scattered_in_lanes)(quadrature, observers, sources, threads);
}

}  // namespace creepwave
#endif
