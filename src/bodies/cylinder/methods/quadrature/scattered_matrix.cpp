// An element along t at radius rho receives r . (Ez, i Hz) from a mode's outgoing wave H, where
//   r = (t_z H + (i t_rho beta DH - t_phi beta m H) / (rho kappa^2),
//        (i t_rho m H - t_phi DH) / (rho kappa^2))
// by mode_field-inl.hpp, and by dipole_drive-inl.hpp it drives the mode with -kappa^2 / (8 pi)
// times the same for -t_rho. The order -m turns t_phi over, and by reciprocity -beta swaps the two
// ends.

#include "bodies/cylinder/methods/quadrature/scattered_matrix.hpp"

#include "bodies/cylinder/methods/quadrature/current_layout.hpp"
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
    ends_.push_back(end_of(observers));
    if (observers.data() != sources.data()) {
      ends_.push_back(end_of(sources));
    }
  }

  [[nodiscard]] ComplexMatrix sum(int threads) const {
    return ends_.size() == 1 && is_grid(ends_.front()) ? sum_on_grid(threads)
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
    const End& end = ends_.front();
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
    return spread_along_lines(spectra, lines, betas, heights, threads);
  }

  /// Both polarisations of both signs of so many orders are multiplied at once.
  static constexpr std::size_t block = 8;
  static constexpr std::size_t stride = 4 * block;

  /// Elements that differ only in z share the sum over the orders.
  struct Line {
    std::size_t radius;
    double phi;
    std::array<double, 3> direction;

    bool operator==(const Line&) const = default;
  };

  struct End {
    std::span<const CurrentElement> elements;
    std::vector<Line> lines;
    std::vector<std::size_t> line_of;
    /// exp(i m phi) and its reciprocal, by order and then by line.
    std::vector<std::array<Complex, 2>> turns;
  };

  /// By line, for a block of orders.
  struct Waves {
    std::vector<Cx<Wide>> received;
    std::vector<Cx<Wide>> sent_back;
  };

  End end_of(std::span<const CurrentElement> elements) {
    End end{elements, {}, {}, {}};
    for (const CurrentElement& element : elements) {
      end.line_of.push_back(place_among(
          end.lines, {place_among(radii_, element.site), element.phi, element.direction}));
    }
    for (const PathNode& order : quadrature_.orders().nodes) {
      for (const Line& line : end.lines) {
        const Complex turn =
            std::polar(std::exp(-order.at.imag() * line.phi), order.at.real() * line.phi);
        end.turns.push_back({turn, creepwave::inverse(turn)});
      }
    }
    return end;
  }

  /// Whether it is one line after another, each with elements at the same few heights.
  static bool is_grid(const End& end) {
    const std::size_t along = end.elements.size() / end.lines.size();
    for (std::size_t k = 0; k < end.elements.size(); ++k) {
      if (end.line_of[k] != k / along || end.elements[k].z != end.elements[k % along].z) {
        return false;
      }
    }
    return end.lines.size() > 4 && along > 2;
  }

  HWY_INLINE static Cx<Wide> weight_of(const BetaLanes& lanes) {
    return (-1 / (8 * pi)) * (lanes.weight * lanes.air_kappa_squared());
  }

  /// For each end: the sums over the orders, by its line and then by the other's. Empty if all the
  /// modes have died away.
  [[nodiscard]] HWY_NOINLINE std::vector<std::vector<Cx<Wide>>> between_lines(
      const BetaLanes& lanes) const {
    const std::size_t count =
        quadrature_.counts(lanes.first, lanes.last, {&quadrature_.reach().observer, 1}).front();
    if (count == 0) {
      return {};
    }
    std::vector<WaveSite> sites;
    sites.reserve(radii_.size());
    for (const Site site : radii_) {
      sites.push_back({site, Needs::hankel, count});
    }
    QuadratureModes modes(
        {quadrature_.body(), quadrature_.orders(), {0, 0}, {0, 0}, quadrature_.log_accuracy()},
        lanes.beta, lanes.air_kappa_squared(), sites);
    std::vector<Waves> waves;
    std::vector<std::vector<Cx<Wide>>> sums;
    for (const End& end : ends_) {
      waves.push_back({std::vector<Cx<Wide>>(stride * end.lines.size()),
                       std::vector<Cx<Wide>>(stride * end.lines.size())});
      sums.emplace_back(ends_.front().lines.size() * ends_.back().lines.size(),
                        complex_zero<Wide>());
    }
    const Cx<Wide> unit = reciprocal(lanes.air_kappa_squared());
    for (std::size_t index = 0; index < count; ++index) {
      modes.move_to(index);
      for (std::size_t e = 0; e < ends_.size(); ++e) {
        fill(modes, index, lanes.beta, unit, ends_[e], waves[e]);
      }
      if ((index + 1) % block != 0 && index + 1 < count) {
        continue;
      }
      for (std::size_t e = 0; e < ends_.size(); ++e) {
        const std::size_t other = ends_.size() - 1 - e;
        add_products({waves[e].received.data(), ends_[e].lines.size(), stride},
                     {waves[other].sent_back.data(), ends_[other].lines.size(), stride},
                     4 * (index % block + 1), sums[e].data());
      }
    }
    return sums;
  }

  /// `unit` is 1 / kappa^2.
  HWY_NOINLINE void fill(QuadratureModes& modes, std::size_t index, Cx<Wide> beta, Cx<Wide> unit,
                         const End& end, Waves& waves) const {
    constexpr double least_exponent = -340;  // so that no product turns subnormal
    const Matrix2<Wide>& reflection = modes.reflection();
    const Complex weight = quadrature_.orders().nodes[index].weight;
    for (std::size_t l = 0; l < end.lines.size(); ++l) {
      const Line& line = end.lines[l];
      const WavesAt<Wide>& at = modes.at(line.radius);
      const Wide scale = power_of_two(at.exponent - modes.surface_exponent(), least_exponent);
      const Cx<Wide> value = scaled(at.hankel.value, scale);
      const Cx<Wide> bent = (1 / (quadrature_.body().wavenumber * radii_[line.radius].rho)) * unit;
      const Cx<Wide> slope = bent * scaled(at.hankel.slope, scale);
      const Cx<Wide> turning = bent * (modes.order() * value);
      const Cx<Wide> axial = line.direction[2] * value;
      const Vector2<Wide> radial{line.direction[0] * times_i(beta * slope),
                                 line.direction[0] * times_i(turning)};
      const Vector2<Wide> round{-line.direction[1] * (beta * turning), -line.direction[1] * slope};
      const std::array<Complex, 2>& turns = end.turns[index * end.lines.size() + l];
      for (std::size_t side = 0; side < 2; ++side) {
        const double sign = side == 0 ? 1 : -1;
        const Vector2<Wide> even{axial + sign * round.e, sign * round.g};
        const Vector2<Wide> received = complex_of<Wide>(turns[side]) * (even + radial);
        const Vector2<Wide> sent_back =
            complex_of<Wide>(times(weight, turns[1 - side])) *
            (reflection * Vector2<Wide>{even.e - radial.e, even.g - radial.g});
        const std::size_t slot = l * stride + 4 * (index % block) + 2 * side;
        waves.received[slot] = received.e;
        waves.received[slot + 1] = received.g;
        waves.sent_back[slot] = sent_back.e;
        waves.sent_back[slot + 1] = sent_back.g;
      }
    }
  }

  /// From the lines of the end `e`, and of the other, to their elements.
  HWY_NOINLINE void spread(std::size_t e, const std::vector<Cx<Wide>>& sums, const BetaLanes& lanes,
                           std::vector<Complex>& total) const {
    const End& to = ends_[e];
    const End& from = ends_[ends_.size() - 1 - e];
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
  std::vector<End> ends_;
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

double scattering_seconds(const SpectralQuadrature& quadrature,
                          std::span<const CurrentElement> observers,
                          std::span<const CurrentElement> sources) {
  const auto lines = [](std::span<const CurrentElement> elements) {
    double count = 1;
    for (std::size_t i = 1; i < elements.size(); ++i) {
      count += elements[i].site == elements[i - 1].site && elements[i].phi == elements[i - 1].phi
                   ? 0
                   : 1;
    }
    return count;
  };
  const double rows = lines(observers);
  const double columns = lines(sources);
  const auto interfaces = static_cast<double>(quadrature.body().radii.size());
  const auto pairs = static_cast<double>(observers.size() * sources.size());
  const bool is_grid = observers.data() == sources.data() && rows > 4 && pairs > 8 * rows * columns;
  return 1e-9 * (quadrature.modes() * (35 * interfaces + 10 * (rows + columns) + rows * columns) +
                 static_cast<double>(quadrature.betas().size()) * pairs / (is_grid ? 6 : 1));
}

ComplexMatrix scattered_matrix(const SpectralQuadrature& quadrature,
                               std::span<const CurrentElement> observers,
                               std::span<const CurrentElement> sources, int threads) {
  return HWY_DYNAMIC_DISPATCH(scattered_in_lanes)(quadrature, observers, sources, threads);
}

}  // namespace creepwave
#endif
