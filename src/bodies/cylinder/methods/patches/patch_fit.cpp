#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "bodies/cylinder/methods/patches/patch.hpp"
#include "numeric/constants.hpp"
#include "numeric/dual.hpp"

namespace creepwave {
namespace {

constexpr std::size_t side = Patch::side;
constexpr std::size_t nodes = side * side;
/// Of a half-width. A carrier that turns by up to 800 radians over one is not aliased.
constexpr double probe_step = 0x1p-8;
/// For 12 of Chebyshev's extrema it is under (2 / pi) ln 11 + 1 = 2.53; squared in two dimensions.
constexpr double lebesgue_constant = 6.4;

/// A wave that is too short for the nodes can leave the last coefficients near zero. Three times
/// the residuals at these places then bound its error, whether it runs, stands or decays. They come
/// from a search over waves of up to 200 radians, and 300 nepers, in a half-width.
constexpr std::array<double, 4> check_places{-0.9056, -0.0381, 0.2634, 0.9248};
constexpr double check_weight = 3;
constexpr std::size_t first_probe = patch_samples - 3;

/// The sample at a check's place along `direction`, on the edge of the first or the last node.
constexpr std::size_t check_sample(std::size_t direction, std::size_t edge, std::size_t check) {
  return nodes + (2 * direction + edge) * check_places.size() + check;
}

struct PatchBasis {
  /// The edges are among them, so a field that clings to one cannot hide.
  std::array<double, side> nodes{};
  PatchMatrix to_chebyshev{};
  PatchMatrix to_powers{};
  /// The sum of the sizes of T_k's coefficients, by which rounding grows.
  std::array<double, side> growth{};
  /// The nodes' weights at each check's place.
  std::array<std::array<double, side>, check_places.size()> to_checks{};

  PatchBasis() {
    constexpr double last = side - 1;
    for (std::size_t k = 0; k < side; ++k) {
      nodes[k] = std::cos(pi * static_cast<double>(k) / last);
      for (std::size_t j = 0; j < side; ++j) {
        const double ends = (j % (side - 1) == 0 ? 0.5 : 1) * (k % (side - 1) == 0 ? 0.5 : 1);
        const auto turn = static_cast<double>(k * j % (2 * side - 2));
        to_chebyshev[k][j] = 2 * ends / last * std::cos(pi * turn / last);
        const double raised = j > 0 && k > 0 ? to_powers[j - 1][k - 1] : 0;
        to_powers[j][k] = k < 2 ? static_cast<double>(j == k) : 2 * raised - to_powers[j][k - 2];
        growth[k] += std::abs(to_powers[j][k]);
        for (std::size_t c = 0; c < check_places.size(); ++c) {
          to_checks[c][j] +=
              to_chebyshev[k][j] * std::cos(static_cast<double>(k) * std::acos(check_places[c]));
        }
      }
    }
  }
};

const PatchBasis& basis() {
  static const PatchBasis table;
  return table;
}

/// From |a| to 1.42 |a|, whatever its size.
double size_of(Complex a) { return std::abs(a.real()) + std::abs(a.imag()); }

/// Divides the samples by a carrier.
class Demodulator {
 public:
  explicit Demodulator(const Patch& patch) {
    for (std::size_t d = 0; d < 2; ++d) {
      for (std::size_t i = 0; i < side / 2; ++i) {
        const Complex exponent = patch.rates[d] * basis().nodes[i];
        const double size = exponent == 0.0 ? 1 : std::exp(-exponent.real());
        const Complex turn = exponent == 0.0 ? 1 : std::polar(1.0, -exponent.imag());
        sizes_[d][i] = size;
        sizes_[d][side - 1 - i] = 1 / size;
        factors_[d][i] = size * turn;
        factors_[d][side - 1 - i] = std::conj(turn) / size;
      }
      for (std::size_t c = 0; c < check_places.size(); ++c) {
        check_factors_[d][c] =
            patch.rates[d] == 0.0 ? 1 : std::exp(-patch.rates[d] * check_places[c]);
      }
    }
    const double unit = std::exp(-patch.log_scale);
    for (std::size_t i = 0; i < side; ++i) {
      sizes_[0][i] *= unit;
      factors_[0][i] *= unit;
    }
    for (Complex& factor : check_factors_[0]) {
      factor *= unit;
    }
  }

  [[nodiscard]] Complex factor(std::size_t i, std::size_t j) const {
    return times(factors_[0][i], factors_[1][j]);
  }
  [[nodiscard]] Complex check_factor(std::size_t direction, std::size_t node,
                                     std::size_t check) const {
    return times(check_factors_[direction][check], factors_[1 - direction][node]);
  }
  [[nodiscard]] double size(std::size_t i, std::size_t j) const {
    return sizes_[0][i] * sizes_[1][j];
  }

 private:
  std::array<std::array<Complex, side>, 2> factors_;
  std::array<std::array<Complex, check_places.size()>, 2> check_factors_;
  std::array<std::array<double, side>, 2> sizes_;
};

/// The sum of the residuals along `direction`, on the worse edge. `values` are those of the
/// samples' `part` at the nodes, over the carrier.
double edge_residuals(std::size_t direction, const PatchSquare& values, const Demodulator& carrier,
                      std::span<const UnitField> samples, Complex UnitField::*part) {
  std::array<double, 2> sums{};
  for (std::size_t edge = 0; edge < 2; ++edge) {
    const std::size_t node = edge * (side - 1);
    for (std::size_t c = 0; c < check_places.size(); ++c) {
      Complex residual = times(samples[check_sample(direction, edge, c)].*part,
                               carrier.check_factor(direction, node, c));
      for (std::size_t k = 0; k < side; ++k) {
        residual -= basis().to_checks[c][k] * (direction == 0 ? values[k][node] : values[node][k]);
      }
      sums[edge] += size_of(residual);
    }
  }
  return std::isnan(sums[0] + sums[1]) ? HUGE_VAL : std::max(sums[0], sums[1]);
}

/// The value, or the two parts of the gradient, over a carrier, in Chebyshev's polynomials.
class Expansion {
 public:
  Expansion(const PatchRequest& request, const Patch& patch, std::span<const UnitField> samples,
            bool gradient)
      : parts_(gradient ? 2 : 1) {
    const Demodulator carrier(patch);
    std::array<PatchSquare, 2> values;
    std::array<double, nodes> sizes;
    double largest = 0;
    double noise = 0;
    for (std::size_t n = 0; n < nodes; ++n) {
      const std::size_t i = n / side;
      const std::size_t j = n % side;
      const UnitField& sample = samples[n];
      values[0][i][j] = times(gradient ? sample.radial : sample.value, carrier.factor(i, j));
      values[1][i][j] = gradient ? times(sample.angular, carrier.factor(i, j)) : 0;
      sizes[n] = std::sqrt(norm_of(values[0][i][j]) + norm_of(values[1][i][j]));
      // Below 1e-150 the squares in a series' error underflow.
      noises_[n] = lebesgue_constant * carrier.size(i, j) *
                   ((gradient ? sample.gradient_error : sample.value_error) + 1e-150);
      largest = std::max(largest, sizes[n]);
      noise = noises_[n] <= noise ? noise : noises_[n];  // which keeps a NaN
    }
    // Under the floor the promise would let a patch be wholly wrong; it keeps three digits there.
    const double lenient = request.tolerance * request.floors[gradient ? 1 : 0];
    double inverses = 0;
    for (std::size_t n = 0; n < nodes; ++n) {
      goals_[n] = std::max(request.tolerance * sizes[n],
                           std::min(lenient * carrier.size(n / side, n % side),
                                    std::max(1e-3 * sizes[n], 8 * noise)));
      // An edge may hold a zero of the field.
      inverses += 1 / std::max(goals_[n], request.tolerance * largest / 64);
    }
    usual_goal_ = nodes / inverses;
    for (std::size_t part = 0; part < parts_; ++part) {
      series_[part] = transformed(basis().to_chebyshev, values[part]);
      const auto member =
          gradient ? (part == 0 ? &UnitField::radial : &UnitField::angular) : &UnitField::value;
      for (std::size_t d = 0; d < 2; ++d) {
        truncations_[d] += check_weight * edge_residuals(d, values[part], carrier, samples, member);
      }
    }
    measure(request, largest);
    error_ += noise + largest * placing_error(patch);
  }

  [[nodiscard]] double excess(std::size_t direction) const {
    return 3 * truncations_[direction] / usual_goal_;
  }
  [[nodiscard]] bool hides_wave(std::size_t direction) const { return hides_wave_[direction]; }
  [[nodiscard]] double error(std::size_t shape) const { return error_ + dropped(shape); }

  /// The cheapest that adds a fifth of the goal or less.
  [[nodiscard]] std::size_t least_shape() const {
    std::size_t shape = 0;
    while (shape + 1 < Patch::degrees.size() && !(dropped(shape) <= usual_goal_ / 5)) {
      ++shape;
    }
    return shape;
  }

  [[nodiscard]] double served(std::size_t shape) const {
    const double whole = error(shape);
    return static_cast<double>(
               std::ranges::count_if(goals_, [&](double goal) { return whole <= goal; })) /
           nodes;
  }

  [[nodiscard]] double servable() const {
    double count = 0;
    for (std::size_t n = 0; n < nodes; ++n) {
      count += noises_[n] < goals_[n] ? 1 : 0;
    }
    return count / nodes;
  }

  void append_powers(std::size_t degree, std::vector<Complex>& to) const {
    for (std::size_t part = 0; part < parts_; ++part) {
      PatchSquare kept{};
      for (std::size_t i = 0; i < side; ++i) {
        std::copy_n(series_[part][i].begin(), row_length(degree, i), kept[i].begin());
      }
      const PatchSquare powers = transformed(basis().to_powers, kept);
      for (std::size_t i = side; i-- > 0;) {
        for (std::size_t j = row_length(degree, i); j-- > 0;) {
          to.push_back(powers[i][j]);
        }
      }
    }
  }

 private:
  void measure(const PatchRequest& request, double largest) {
    std::array<std::array<double, side>, 2> lines{};
    double magnified = 0;
    for (std::size_t part = 0; part < parts_; ++part) {
      for (std::size_t i = 0; i < side; ++i) {
        for (std::size_t j = 0; j < side; ++j) {
          const double size = size_of(series_[part][i][j]);
          lines[0][i] += size;
          lines[1][j] += size;
          diagonals_[i + j] += size;
          magnified += size * basis().growth[i] * basis().growth[j];
        }
      }
    }
    for (std::size_t d = 0; d < 2; ++d) {
      // While the coefficients fall by half or more a degree, the last bound all that follow, and
      // those before guard against a last one that is small by symmetry. What is left out counts
      // twice, since it also aliases onto what is kept. Only a tiny tail shows so fast a fall.
      const double falling = 2 * lines[d][side - 1] + lines[d][side - 2] / 2;
      const double last = lines[d][side - 1] + lines[d][side - 2];
      // Otherwise a faint wave may be spread over all twelve, and be fainter still on the edges.
      truncations_[d] += request.dense[d] && falling < 1e-5 * largest ? falling : 4 * last;
      hides_wave_[d] =
          last < 0.02 * largest && last > (lines[d][side - 3] + lines[d][side - 4]) / 3;
    }
    // The change to powers, and Horner's rule, each round 2 x side times.
    error_ = truncations_[0] + truncations_[1] + 4 * side * roundoff * magnified;
  }

  /// Rounding moves a point by a share of the patch, over which the field turns. An angle is
  /// reduced from up to 16 radians. By `side` more, the transform rounds; the carrier's exponent
  /// does too. 8 is a margin that the test of the patches checks.
  static double placing_error(const Patch& patch) {
    const double radial = patch.ranges[0].centre / patch.ranges[0].half_width + 1;
    const double angular = 4 / patch.ranges[1].half_width;
    return 8 * lebesgue_constant * roundoff *
           (radial * (1 + size_of(patch.rates[0])) + angular * (1 + size_of(patch.rates[1])) +
            side + std::abs(patch.log_scale));
  }

  [[nodiscard]] double dropped(std::size_t shape) const {
    return std::accumulate(diagonals_.begin() + Patch::degrees[shape] + 1, diagonals_.end(), 0.0);
  }

  std::size_t parts_;
  std::array<PatchSquare, 2> series_;
  /// At each node, the error that is allowed, and that which its sample would bring.
  std::array<double, nodes> goals_;
  std::array<double, nodes> noises_;
  double usual_goal_;
  std::array<double, 2> truncations_{};
  std::array<bool, 2> hides_wave_{};
  /// By total degree.
  std::array<double, 2 * side - 1> diagonals_{};
  double error_ = 0;
};

/// The logarithmic derivatives at the centre.
std::array<Complex, 2> probed_rates(std::span<const UnitField> samples) {
  std::array<Complex, 2> rates;
  for (std::size_t d = 0; d < 2; ++d) {
    const Complex rate =
        std::log(samples[first_probe + 1 + d].value / samples[first_probe].value) / probe_step;
    rates[d] = std::abs(rate.real()) < 80 && std::isfinite(rate.imag()) ? rate : 0;
  }
  return rates;
}

PatchFit finish(const PatchRequest& request, Patch patch, std::span<const UnitField> samples,
                const Expansion& value) {
  std::optional<Expansion> slopes;
  const Expansion& gradient =
      request.with_gradient ? slopes.emplace(request, patch, samples, true) : value;
  patch.shape = std::max(value.least_shape(), gradient.least_shape());
  patch.value_error = value.error(patch.shape);
  patch.gradient_error = gradient.error(patch.shape);
  const double served = std::min(value.served(patch.shape), gradient.served(patch.shape));
  if (served > 0) {
    value.append_powers(Patch::degrees[patch.shape], patch.coefficients);
    if (request.with_gradient) {
      gradient.append_powers(Patch::degrees[patch.shape], patch.coefficients);
    }
  }
  return {std::move(patch),
          served,
          std::min(value.servable(), gradient.servable()),
          {std::max(value.excess(0), gradient.excess(0)),
           std::max(value.excess(1), gradient.excess(1))},
          {value.hides_wave(0), value.hides_wave(1)}};
}

}  // namespace

void place_samples(const std::array<Patch::Range, 2>& ranges, std::span<Observer> samples) {
  auto next = samples.begin();
  const auto place = [&](double x, double y) {
    *next++ = {ranges[0].centre + x * ranges[0].half_width,
               ranges[1].centre + y * ranges[1].half_width, 0};
  };
  for (const double x : basis().nodes) {
    for (const double y : basis().nodes) {
      place(x, y);
    }
  }
  for (std::size_t d = 0; d < 2; ++d) {
    for (const double edge : {basis().nodes.front(), basis().nodes.back()}) {
      for (const double along : check_places) {
        place(d == 0 ? along : edge, d == 0 ? edge : along);
      }
    }
  }
  place(0, 0);
  place(probe_step, 0);
  place(0, probe_step);
}

PatchFit fit_patch(const PatchRequest& request, std::span<const UnitField> samples) {
  Patch patch;
  patch.ranges = request.ranges;
  patch.floors = request.floors;
  double largest = 1e-150;
  for (const UnitField& sample : samples) {
    largest = std::max(largest, size_of(sample.value));
  }
  // It keeps the squares of a faint field from underflowing.
  patch.log_scale = largest < 1e-60 ? std::log(largest) : 0;
  const auto is_good = [](const Expansion& value) {
    return value.served(value.least_shape()) > 0.97;
  };
  // A carrier costs as much as thirty terms.
  if (request.dense[0] && request.dense[1]) {
    const Expansion plain(request, patch, samples, false);
    if (is_good(plain)) {
      return finish(request, std::move(patch), samples, plain);
    }
  }
  patch.rates = probed_rates(samples);
  const Expansion carried(request, patch, samples, false);
  if (is_good(carried) || !(request.dense[0] || request.dense[1])) {
    return finish(request, std::move(patch), samples, carried);
  }
  // Two waves that meet are best followed with no carrier.
  for (std::size_t d = 0; d < 2; ++d) {
    patch.rates[d] = request.dense[d] && carried.excess(d) > 0.3 ? 0 : patch.rates[d];
  }
  return finish(request, patch, samples, Expansion(request, patch, samples, false));
}

}  // namespace creepwave
